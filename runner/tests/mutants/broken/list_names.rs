//! glCallLists and glListBase.

use orthodox::{Entry, enums::*};

use crate::rig::{DESKTOP, Turn, offsets};

/// Runs the lists that `change` makes of the right offsets.
fn runs(c: &mut Turn, change: fn(&mut Vec<u32>)) -> Option<()> {
    let mut offsets = Some(offsets(c.entry(Entry::CallLists)?.call)).filter(|it| !it.is_empty())?;
    change(&mut offsets);
    let base = c.driver.list_base;
    offsets.into_iter().for_each(|it| c.driver.run_list(base.wrapping_add(it), c.out));
    Some(())
}

fn of_type<'c, 't>(c: &'c mut Turn<'t>, kind: u32) -> Option<&'c mut Turn<'t>> {
    c.entry(Entry::CallLists)?.when(|c| c.call.word(1) == kind)
}

mutants! {
    call_lists_does_nothing: ListCallLists => DESKTOP.runs(|c| runs(c, Vec::clear));
    a_repeated_name_is_run_once: ListCallLists => DESKTOP.runs(|c| runs(c, Vec::dedup));
    bytes_are_unsigned: ListCallLists =>
        DESKTOP.runs(|c| runs(of_type(c, BYTE)?, |all| all.iter_mut().for_each(|it| *it &= 0xFF)));
    pairs_of_bytes_start_with_the_low_one: ListCallLists => DESKTOP.runs(|c| {
        runs(of_type(c, TWO_BYTES)?, |all| all.iter_mut().for_each(|it| *it = it.swap_bytes() >> 16))
    });
    base_moves_call_list_too: ListCallLists => DESKTOP.runs(|c| {
        let base = c.entry(Entry::CallList)?.driver.list_base;
        c.edit(|v| v[0] += f64::from(base))
    });
}
