//! Queries that convert wrongly, or write too much or too little.

use orthodox::{Entry, enums::*};
use orthodox_cases::{FIXED_ONE, Stack::*};

use crate::rig::{DESKTOP, ES, Turn};

/// The modelview matrix comes back as integers that `convert` makes.
fn converts(c: &mut Turn, entry: Entry, convert: fn(f64) -> i32) -> Option<()> {
    let top = c.entry(entry)?.query(MODELVIEW_MATRIX)?.top(Modelview);
    c.out.ints()[..16].copy_from_slice(&top.map(convert));
    Some(())
}

mutants! {
    integers_are_truncated: GetInteger =>
        DESKTOP.runs(|c| converts(c, Entry::GetIntegerv, |value| value as i32));
    negative_integers_round_up: GetInteger =>
        ES.runs(|c| converts(c, Entry::GetIntegerv, |value| (value + 0.5) as i32));
    integers_are_scaled_like_colors: GetInteger => DESKTOP.runs(|c| {
        converts(c, Entry::GetIntegerv, |value| (value * f64::from(i32::MAX)) as i32)
    });
    large_integers_wrap: GetClamp =>
        DESKTOP.runs(|c| converts(c, Entry::GetIntegerv, |value| value.round() as i64 as i32));
    large_fixed_values_wrap: GetClamp => ES.runs(|c| {
        converts(c, Entry::GetFixedv, |value| (value * FIXED_ONE).round() as i64 as i32)
    });
    fixed_elements_are_not_scaled: GetFixed =>
        ES.runs(|c| converts(c, Entry::GetFixedv, |value| value.round() as i32));
    fixed_mode_is_scaled: GetFixed => ES.runs(|c| {
        c.entry(Entry::GetFixedv)?.query(MATRIX_MODE)?.after(|c| c.out.ints()[0] <<= 16)
    });
    active_unit_always_reads_as_the_first: QueryUnit => DESKTOP.runs(|c| {
        let c = c.entry(Entry::GetIntegerv)?.query(ACTIVE_TEXTURE)?;
        c.after(|c| c.out.ints()[0] = TEXTURE0.cast_signed())
    });
    color_booleans_are_true_after_the_first: GetBoolean => DESKTOP.runs(|c| {
        c.entry(Entry::GetBooleanv)?.query(COLOR_MATRIX)?.after(|c| c.out.bytes()[1..16].fill(1))
    });
    texture_bits_are_rounded_integers: GetBits => ES.runs(|c| {
        c.query(TEXTURE_MATRIX_FLOAT_AS_INT_BITS)?.edit(|v| v[0] = TEXTURE_MATRIX.into())
    });
    query_matrix_exponents_are_one_off: GetQueryMatrix => ES.runs(|c| {
        let c = c.entry(Entry::QueryMatrixxOES)?;
        c.after(|c| c.out.int_pair().1[..16].iter_mut().for_each(|exponent| *exponent += 1))
    });
    depth_as_a_double_counts_from_zero: GetMatrix => DESKTOP.runs(|c| {
        let c = c.entry(Entry::GetDoublev)?.query(PROJECTION_STACK_DEPTH)?;
        c.after(|c| c.out.doubles()[0] -= 1.0)
    });
    doubles_write_one_too_many: GetMatrix => DESKTOP.runs(|c| {
        c.entry(Entry::GetDoublev)?.query(PROJECTION_MATRIX)?.after(|c| c.out.doubles()[16] = 0.0)
    });
    boolean_depth_writes_a_whole_int: GetMatrix => ES.runs(|c| {
        let c = c.entry(Entry::GetBooleanv)?.query(TEXTURE_STACK_DEPTH)?;
        c.after(|c| c.out.bytes()[1..4].fill(0))
    });
    transposed_floats_write_one_too_few: GetTranspose => DESKTOP.runs(|c| {
        let unwritten = c.entry(Entry::GetFloatv)?.query(TRANSPOSE_COLOR_MATRIX)?.out.floats()[15];
        c.after(|c| c.out.floats()[15] = unwritten)
    });
    current_matrix_is_never_the_projection: ProgramCurrent, OtherStack => DESKTOP.runs(|c| {
        c.query(CURRENT_MATRIX)?.on(Projection)?.edit(|v| v[0] = MODELVIEW_MATRIX.into())
    });
}
