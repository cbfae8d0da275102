//! Display lists.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::{mem, ops::Range};

use crate::command::Command;
use crate::context::{Error, Result, require};
use crate::{Gl, enums};

#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    defined: BTreeMap<u32, Vec<Command>>,
    /// Names from `glGenLists`, as ranges because one call may ask for billions.
    reserved: Vec<Range<u64>>,
    open: Option<OpenList>,
}

#[derive(Clone, Debug)]
struct OpenList {
    name: u32,
    executes: bool,
    commands: Vec<Command>,
}

fn names(first: u32, count: u32) -> Range<u64> {
    first.into()..u64::from(first) + u64::from(count)
}

/// The offsets that `glCallLists` makes of an array.
fn offsets(count: i32, kind: u32, array: &[f64]) -> Result<impl Iterator<Item = u32>> {
    let count = usize::try_from(count).map_err(|_| Error::InvalidValue)?;
    let bytes = match kind {
        enums::BYTE..=enums::FLOAT => 1,
        enums::TWO_BYTES..=enums::FOUR_BYTES => 2 + kind - enums::TWO_BYTES,
        _ => return Err(Error::InvalidEnum),
    };
    let join = |bytes: &[f64]| bytes.iter().fold(0_u32, |high, &low| high << 8 | low as i64 as u32);
    Ok(array.chunks_exact(bytes as usize).take(count).map(join))
}

impl Lists {
    pub(crate) fn swap_defined(&mut self, other: &mut Lists) {
        mem::swap(&mut self.defined, &mut other.defined);
        mem::swap(&mut self.reserved, &mut other.reserved);
    }

    /// Adds `command` to the open list, if there is one.
    pub(crate) fn record(&mut self, command: &Command) {
        if let Some(open) = &mut self.open {
            open.commands.push(command.clone());
        }
    }

    /// Whether commands take effect as they are issued.
    pub(crate) fn executes(&self) -> bool {
        self.open.as_ref().is_none_or(|open| open.executes)
    }

    /// The first of the lowest `count` consecutive names that are free.
    fn find_free(&self, count: u32) -> Option<u32> {
        let singles = self.defined.keys().chain(self.open.as_ref().map(|open| &open.name));
        let mut taken: Vec<_> =
            singles.map(|&name| names(name, 1)).chain(self.reserved.iter().cloned()).collect();
        taken.sort_unstable_by_key(|range| range.start);
        let mut first = 1;
        for range in taken {
            if range.start < first + u64::from(count) {
                first = first.max(range.end);
            }
        }
        (first + u64::from(count) <= 1 << 32).then_some(first as u32)
    }
}

impl Gl {
    /// `glNewList`
    pub fn new_list(&mut self, name: u32, mode: u32) {
        self.immediately(|gl| {
            let executes = mode == enums::COMPILE_AND_EXECUTE;
            require(name != 0, Error::InvalidValue)?;
            require(executes || mode == enums::COMPILE, Error::InvalidEnum)?;
            require(gl.lists.open.is_none(), Error::InvalidOperation)?;
            gl.lists.open = Some(OpenList { name, executes, commands: Vec::new() });
            Ok(())
        });
    }

    /// `glEndList`
    pub fn end_list(&mut self) {
        self.immediately(|gl| {
            let list = gl.lists.open.take().ok_or(Error::InvalidOperation)?;
            gl.lists.defined.insert(list.name, list.commands);
            Ok(())
        });
    }

    /// `glGenLists`
    pub fn gen_lists(&mut self, count: i32) -> u32 {
        self.immediately(|gl| {
            let count = u32::try_from(count).map_err(|_| Error::InvalidValue)?;
            let first = gl.lists.find_free(count).filter(|_| count > 0);
            gl.lists.reserved.extend(first.map(|first| names(first, count)));
            Ok(first.unwrap_or(0))
        })
    }

    /// `glDeleteLists`
    pub fn delete_lists(&mut self, first: u32, count: i32) {
        self.immediately(|gl| {
            let gone = names(first, count.try_into().map_err(|_| Error::InvalidValue)?);
            gl.lists.defined.retain(|&name, _| !gone.contains(&name.into()));
            let either_side = |range: &Range<u64>| {
                [range.start..range.end.min(gone.start), range.start.max(gone.end)..range.end]
            };
            let pieces = gl.lists.reserved.iter().flat_map(either_side);
            gl.lists.reserved = pieces.filter(|piece| !piece.is_empty()).collect();
            Ok(())
        });
    }

    pub(crate) fn set_list_base(&mut self, base: u32) -> Result {
        self.attribs.list_base = base;
        Ok(())
    }

    /// The calls of single lists that `glCallLists` comes to.
    fn spread(&self, count: i32, kind: u32, array: &[f64]) -> Result<Vec<Command>> {
        let names = offsets(count, kind, array)?.map(|it| it.wrapping_add(self.attribs.list_base));
        Ok(names.filter(|&name| name != 0).map(Command::CallList).collect())
    }

    pub(crate) fn run_lists(&mut self, count: i32, kind: u32, array: Vec<f64>) -> Result {
        self.spread(count, kind, &array)?.into_iter().for_each(|call| self.execute(call));
        Ok(())
    }

    /// A call past the nesting limit is ignored. From then on so is a call of a list that is still
    /// running, or one that calls itself twice would take 2⁶⁴ steps.
    pub(crate) fn run_list(&mut self, name: u32) -> Result {
        require(name != 0, Error::InvalidValue)?;
        // No recorded command defines or deletes a list, so none can miss the table.
        let defined = mem::take(&mut self.lists.defined);
        let start =
            |name| (name, Vec::new(), defined.get(&name).map_or(&[][..], Vec::as_slice).iter());
        let mut running = vec![start(name)];
        let mut met_limit = false;
        while let Some((_, waiting, commands)) = running.last_mut() {
            match waiting.pop().or_else(|| commands.next().cloned()) {
                Some(Command::CallList(inner @ 1..)) => {
                    if running.len() >= self.config.limits.list_nesting as usize {
                        met_limit = true;
                    } else if !met_limit || running.iter().all(|&(outer, ..)| outer != inner) {
                        running.push(start(inner));
                    }
                }
                Some(Command::CallLists(count, kind, array)) => {
                    let calls = self.spread(count, kind, &array);
                    waiting.extend(self.flag(calls).into_iter().rev());
                }
                Some(command) => self.execute(command),
                None => drop(running.pop()),
            }
        }
        self.lists.defined = defined;
        Ok(())
    }
}
