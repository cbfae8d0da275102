//! Work that belongs in eye space, and is done in another.

use orthodox::{Entry, enums::*};
use orthodox_cases::{Command, Stack::*};

use super::pipeline::sees;
use crate::rig::arithmetic::{IDENTITY, product};
use crate::rig::{DESKTOP, ES, Turn};

/// Draws arrays with the product of both matrices on one stack, and the identity on the other.
fn in_one_step(c: &mut Turn, stack: orthodox_cases::Stack) -> Option<()> {
    let c = c.command(Command::Draw)?.when(|c| !c.driver.in_primitive)?;
    let tops = [Projection, Modelview].map(|it| (it, c.top(it)));
    let both = product(tops[0].1, tops[1].1);
    tops.iter().try_for_each(|&(it, _)| c.set_top(it, if it == stack { both } else { IDENTITY }));
    c.pass();
    tops.into_iter().try_for_each(|(it, top)| c.set_top(it, top))
}

/// Whether a call that `is_it` picks has been made.
fn has_had(c: &mut Turn, is_it: fn(&Turn) -> bool) -> bool {
    c.driver.memory.count |= u32::from(is_it(c));
    c.driver.memory.count > 0
}

mutants! {
    fog_distance_keeps_its_sign: ApplyFog => DESKTOP.runs(|c| {
        let c = c.command(Command::Draw)?.when(|c| c.get(FOG) != 0.0 && c.top(Modelview)[14] > 0.0)?;
        c.make(Entry::Disable, &[FOG]);
        c.pass();
        c.make(Entry::Enable, &[FOG])
    });
    sphere_map_ignores_the_normal: ApplyReflection => DESKTOP.runs(|c| {
        let c = c.when(|c| has_had(c, |c| c.call.entry() == Entry::TexGeni && c.call.word(2) == SPHERE_MAP))?;
        c.command(Command::SetNormal)?.ignore()
    });
    fog_goes_by_clip_z: ApplyFog =>
        ES.runs(|c| in_one_step(c.command(Command::Draw)?.when(|c| c.get(FOG) != 0.0)?, Modelview));
    point_size_goes_by_object_distance: ApplyPointSize => ES.runs(|c| {
        in_one_step(c.when(|c| has_had(c, |c| c.call.command() == Command::SetPointAttenuation))?, Projection)
    });
    cones_are_worked_out_in_clip_space: ApplySpot => DESKTOP.runs(|c| {
        in_one_step(c.when(|c| has_had(c, |c| c.call.command() == Command::SetLightNumber))?, Modelview)
    });
    selection_of_arrays_has_no_projection: ObserveSelection => DESKTOP.runs(|c| {
        if c.call.command() == Command::SetRenderMode {
            c.driver.memory.count = c.call.word(0);
        }
        sees(c.command(Command::Draw)?.when(|c| c.driver.memory.count == SELECT)?, Projection, |_| IDENTITY)
    });
}
