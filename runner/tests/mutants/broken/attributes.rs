//! glPushAttrib and glPopAttrib.

use orthodox::{Entry, enums::*};
use orthodox_builtin::Limits;
use orthodox_cases::Stack;

use crate::rig::{DESKTOP, Turn};

/// A pop leaves the selector that `setter` sets at `now`.
fn not_restored(c: &mut Turn, setter: Entry, now: u32) -> Option<()> {
    c.entry(Entry::PopAttrib)?.when(|c| !c.driver.in_primitive)?.after(|c| c.make(setter, &[now]))
}

/// A push of the `given` group saves the `also` group too.
fn saves_too(c: &mut Turn, given: u32, also: u32) -> Option<()> {
    let mask = c.entry(Entry::PushAttrib)?.call.word(0);
    c.when(|_| mask & given != 0)?.make(Entry::PushAttrib, &[mask | also])
}

mutants! {
    mode_is_not_restored: AttribMode =>
        DESKTOP.runs(|c| not_restored(c, Entry::MatrixMode, c.driver.mode));
    unit_is_not_restored: AttribActiveTexture =>
        DESKTOP.runs(|c| not_restored(c, Entry::ActiveTexture, TEXTURE0 + c.driver.unit));
    enable_bit_saves_the_mode: AttribMode =>
        DESKTOP.runs(|c| saves_too(c, ENABLE_BIT, TRANSFORM_BIT));
    transform_bit_saves_the_unit: AttribActiveTexture =>
        DESKTOP.runs(|c| saves_too(c, TRANSFORM_BIT, TEXTURE_BIT));
    a_push_saves_the_projection: AttribNoMatrices => DESKTOP.runs(|c| match c.call.entry() {
        _ if c.driver.in_primitive => None,
        Entry::PushAttrib => c.after(|c| c.driver.memory.matrix = Some(c.top(Stack::Projection))),
        Entry::PopAttrib => c.after(|c| c.set_top(Stack::Projection, c.driver.memory.matrix?)),
        _ => None,
    });
    a_pop_transforms_the_light_again: AttribNoRetransform => DESKTOP.runs(|c| match c.call.entry() {
        Entry::Lightfv => c.after(|c| c.driver.memory.calls.push(c.call.clone())),
        Entry::PopAttrib => c.after(|c| c.driver.memory.calls.clone().iter().all(|set| c.run(set))),
        _ => None,
    });
    attribute_stack_is_too_shallow: AttribDepth =>
        DESKTOP.limited(Limits { attrib_depth: 15, ..Limits::DEFAULT });
}
