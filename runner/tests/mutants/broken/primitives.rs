//! Lines and polygons: batches that are drawn too late, and paths that miss a matrix.

use orthodox::{Entry, enums::*};
use orthodox_cases::{Command, MatrixOp::*, Stack::*};

use super::pipeline::sees;
use super::stale_state::{batch, is};
use crate::rig::arithmetic::{IDENTITY, transposed};
use crate::rig::{DESKTOP, ES, Turn};

/// What `starts` picks waits in a batch. Other calls flush it, unless one `overtakes`.
pub(crate) fn waits(
    c: &mut Turn,
    starts: fn(&Turn) -> bool,
    overtakes: fn(&Turn) -> bool,
) -> Option<()> {
    use Command::*;
    let last = c.driver.memory.calls.last().map(|call| call.command());
    let joins = match last {
        Some(BeginPrimitive | Vertex) => matches!(c.call.command(), Vertex | EndPrimitive),
        _ if overtakes(c) => return None,
        _ => starts(c) && !c.driver.in_primitive && c.driver.nesting == 0,
    };
    if joins {
        c.driver.memory.calls.push(c.call.clone());
        return Some(());
    }
    for call in std::mem::take(&mut c.driver.memory.calls) {
        c.run(&call);
    }
    None
}

pub(crate) fn begins_polygon(c: &Turn) -> bool {
    c.call.entry() == Entry::Begin && (TRIANGLES..=POLYGON).contains(&c.call.word(0))
}

fn draws<'c, 't>(c: &'c mut Turn<'t>, mode: u32) -> Option<&'c mut Turn<'t>> {
    c.command(Command::Draw)?.when(|c| c.call.word(0) == mode)
}

mutants! {
    listed_arrays_overtake_a_translation: ApplyPrimitive =>
        DESKTOP.runs(|c| batch(c, |c| c.call.command() == Command::Draw && c.driver.nesting > 0));
    polygons_wait_past_a_translation: ApplyPrimitive =>
        DESKTOP.runs(|c| waits(c, begins_polygon, |c| is(c, Translate)));
    rectangles_wait_past_a_pop: ApplyPrimitive =>
        DESKTOP.runs(|c| waits(c, |c| c.call.entry() == Entry::Rectf, |c| is(c, Pop)));
    elements_are_drawn_with_no_projection: ApplyPrimitive =>
        ES.runs(|c| sees(c.command(Command::DrawIndexed)?, Projection, |_| IDENTITY));
    buffers_are_drawn_with_the_transposed_modelview: ApplyPrimitive => ES.runs(|c| {
        c.driver.memory.count |= u32::from(c.call.command() == Command::FillBuffer);
        sees(c.command(Command::Draw)?.when(|c| c.driver.memory.count > 0)?, Modelview, transposed)
    });
    line_loops_are_drawn_with_no_modelview: ApplyPrimitive =>
        DESKTOP.runs(|c| sees(draws(c, LINE_LOOP)?, Modelview, |_| IDENTITY));
    strips_are_not_clipped_in_depth: ApplyPrimitive => DESKTOP.runs(|c| {
        sees(draws(c, TRIANGLE_STRIP)?, Projection, |m| std::array::from_fn(|at| if at % 4 == 2 { 0.0 } else { m[at] }))
    });
}
