//! State that is kept for the process or the thread, and not for the context.

use std::mem::replace;

use orthodox::Entry;
use orthodox_cases::{Command, Stack, Stack::*};

use crate::rig::arithmetic::IDENTITY;
use crate::rig::{DESKTOP, ES, Turn};

/// Whether this is the first call since another context was current.
fn has_switched(c: &mut Turn) -> bool {
    let current = c.driver.process.current as u32;
    replace(&mut c.driver.process.memory.count, current) != current
}

fn is_global(c: &mut Turn, stack: Stack) -> Option<()> {
    if has_switched(c)
        && let Some(top) = c.driver.process.memory.matrix
    {
        c.set_top(stack, top);
    }
    c.any_op()?.on(stack)?.after(|c| c.driver.process.memory.matrix = Some(c.top(stack)))
}

mutants! {
    modelview_is_global: ContextOwnState => DESKTOP.runs(|c| is_global(c, Modelview));
    texture_matrix_is_global: ContextOwnState => ES.runs(|c| is_global(c, Texture(0)));
    mode_is_global: ContextOwnState => DESKTOP.runs(|c| {
        if has_switched(c) && let Some(select) = c.driver.process.memory.calls.last().cloned() {
            c.run(&select);
        }
        c.command(Command::SelectMode)?.after(|c| c.driver.process.memory.calls = vec![c.call.clone()])
    });
    lists_do_nothing_where_they_are_shared: ContextLists =>
        DESKTOP.runs(|c| c.entry(Entry::CallList)?.when(|c| c.driver.process.current == 1)?.ignore());
    projection_is_kept_for_each_thread: ContextThread => DESKTOP.runs(|c| {
        let threads = c.driver.process.threads;
        c.when(|c| replace(&mut c.driver.process.memory.count, threads) != threads)?.set_top(Projection, IDENTITY);
        None
    });
}
