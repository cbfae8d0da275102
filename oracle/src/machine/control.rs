//! Begin and End, display lists, and the attribute stack.

use orthodox_cases::enums::{self, INVALID_ENUM, INVALID_OPERATION, INVALID_VALUE};
use orthodox_cases::{Call, Command, Limit, Rule};

use super::{Decision, Effect, Machine, Recording, Refusal, SavedSelectors};

impl Machine<'_> {
    pub(super) fn control(&self, call: &Call) -> Result<Decision, Refusal> {
        let go = Decision::PROCEED;
        let negative = |index: usize| call.values()[index] < 0.0;
        Ok(match call.command() {
            Command::BeginPrimitive => match call.word(0) {
                10..=14 => return Err(Refusal::unmodelled("adjacency and patch primitives")),
                primitive => go.unless(primitive > 14, INVALID_ENUM, Rule::BeginCommands),
            },
            Command::EndPrimitive => {
                go.unless(!self.in_primitive(), INVALID_OPERATION, Rule::BeginCommands)
            }
            Command::OpenList => {
                let known = [enums::COMPILE, enums::COMPILE_AND_EXECUTE].contains(&call.word(1));
                go.unless(call.word(0) == 0, INVALID_VALUE, Rule::ListDefine)
                    .unless(!known, INVALID_ENUM, Rule::ListDefine)
                    .unless(self.in_list(), INVALID_OPERATION, Rule::ListDefine)
            }
            Command::CloseList => go.unless(!self.in_list(), INVALID_OPERATION, Rule::ListDefine),
            Command::RunList => go.unless(call.word(0) == 0, INVALID_VALUE, Rule::ListZero),
            Command::ReserveLists => go.unless(negative(0), INVALID_VALUE, Rule::ListDefine),
            Command::ForgetLists => go.unless(negative(1), INVALID_VALUE, Rule::ListDefine),
            Command::SaveAttribs => {
                let full = self.reaches(self.attribs.len() as u32, Limit::AttribDepth)?;
                go.unless(full, enums::STACK_OVERFLOW, Rule::AttribDepth)
            }
            _ => match self.attribs.last() {
                None => go.unless(true, enums::STACK_UNDERFLOW, Rule::AttribDepth),
                Some(saved) => self.restoring(saved),
            },
        })
    }

    /// The mode may be restored before or after the unit, so either unit can be the one that fails.
    fn restoring(&self, saved: &SavedSelectors) -> Decision {
        if saved.mask & enums::TRANSFORM_BIT == 0 {
            return Decision::to(Effect::Proceed);
        }
        let restored = if saved.mask & enums::TEXTURE_BIT == 0 { self.unit } else { saved.unit };
        self.entering(saved.mode, self.unit_stack(self.unit.max(restored)).is_none())
    }

    pub(super) fn commit_control(&mut self, call: &Call) {
        match call.command() {
            Command::BeginPrimitive => self.primitive = Some(call.word(0)),
            Command::EndPrimitive => self.primitive = None,
            Command::OpenList => {
                self.recording = Some(Recording {
                    name: call.word(0),
                    runs_too: call.word(1) == enums::COMPILE_AND_EXECUTE,
                    calls: Vec::new(),
                    has_primitive: false,
                });
            }
            Command::CloseList => {
                self.lists.extend(self.recording.take().map(|list| (list.name, list.calls.into())));
            }
            Command::ForgetLists => {
                let names = self.lists.range(call.word(0)..).map(|(&name, _)| name);
                let doomed: Vec<u32> =
                    names.take_while(|name| name - call.word(0) < call.word(1)).collect();
                for name in doomed {
                    self.lists.remove(&name);
                }
            }
            Command::SaveAttribs => {
                self.attribs.push(SavedSelectors {
                    mask: call.word(0),
                    mode: self.mode,
                    unit: self.unit,
                });
            }
            Command::RestoreAttribs => {
                let Some(saved) = self.attribs.pop() else { return };
                if saved.mask & enums::TRANSFORM_BIT != 0 {
                    self.mode = saved.mode;
                }
                if saved.mask & enums::TEXTURE_BIT != 0 {
                    self.unit = saved.unit;
                }
            }
            _ => {}
        }
    }
}
