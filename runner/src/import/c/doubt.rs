//! Code that may or may not run, or runs an unknown number of times, runs *in doubt*: what it
//! assigns becomes unknown, and a kept call in it is refused.

use super::run::{Flow, Ran, Run};
use super::value::Unknown;

/// A condition whose value is unknown.
#[derive(Clone, Copy)]
pub(super) struct Doubt {
    pub(super) line: u32,
    pub(super) unknown: Unknown,
    /// Variables that are made later belong to the code in doubt.
    pub(super) since: u64,
    lasts: Lasts,
}

/// To the end of what a doubt lasts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lasts {
    Branch,
    Round,
    /// Or a `switch`.
    Loop,
    Function,
    Text,
}

impl Run<'_> {
    pub(super) fn doubt(&self) -> Option<Doubt> {
        self.doubts.last().copied()
    }

    pub(super) fn start_doubt(&mut self, unknown: Unknown, lasts: Lasts) -> Ran<()> {
        self.spend(self.doubts.len())?;
        let since = self.memory.tick();
        self.doubts.push(Doubt { line: self.line, unknown, since, lasts });
        Ok(())
    }

    /// Ends the doubts of this kind that came after the first `outer`, and gives one of them.
    pub(super) fn end_doubts(&mut self, outer: usize, lasts: Lasts) -> Option<Unknown> {
        if self.doubts.len() == outer {
            return None;
        }
        self.steps += self.doubts.len() - outer;
        let ended = self.doubts.extract_if(outer.., |doubt| doubt.lasts == lasts);
        ended.map(|doubt| doubt.unknown).min_by_key(|unknown| unknown.is_not_given())
    }

    pub(super) fn in_doubt<T>(
        &mut self,
        unknown: Unknown,
        work: impl FnOnce(&mut Self) -> Ran<T>,
    ) -> Ran<T> {
        let (outer, line) = (self.doubts.len(), self.line);
        self.start_doubt(unknown, Lasts::Branch)?;
        let result = work(self)?;
        self.end_doubts(outer, Lasts::Branch);
        self.line = line;
        Ok(result)
    }

    /// Takes a jump that may or may not happen. What it would pass over is then in doubt.
    pub(super) fn may_jump(&mut self, flow: Flow, unknown: Unknown) -> Ran<()> {
        match flow {
            Flow::Next => Ok(()),
            Flow::Break | Flow::Continue if self.draws_frames && unknown.is_not_given() => {
                self.exits_passed += 1;
                Ok(())
            }
            Flow::Break => self.start_doubt(unknown, Lasts::Loop),
            Flow::Continue => self.start_doubt(unknown, Lasts::Round),
            Flow::Return(value) => {
                self.escape(&value)?;
                self.returned = Some(unknown);
                self.may_leave(unknown, Lasts::Function)
            }
        }
    }

    /// Programs leave early on errors, so a way out that only the outside world opens is not taken.
    pub(super) fn may_leave(&mut self, unknown: Unknown, lasts: Lasts) -> Ran<()> {
        if !unknown.is_not_given() {
            return self.start_doubt(unknown, lasts);
        }
        self.note("a return or an exit that depends on an unknown value is taken not to happen");
        Ok(())
    }
}
