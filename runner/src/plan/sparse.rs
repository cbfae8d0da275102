//! A cheaper stepwise pass, for long random programs.
//!
//! After most calls it glances only at what they could have changed, and now and then it reads the
//! whole state. The judge takes the rest to be as it was. If it is not, the next whole reading is
//! wrong, and the full pass must find the call.

use orthodox_cases::{Call, Command, MatrixOp, Stack, enums};
use orthodox_reports::Pass;

use super::{Item, Plan, Profile, Stretch};
use crate::replay::{Op, Places, Tape};

/// The whole state is read after this many calls, or as soon after as it can be.
const PERIOD: usize = 256;

impl Profile {
    /// Whether the target's queries show all that any plan does.
    pub(crate) fn can_glance(&self) -> bool {
        self.observers.viewer.is_none() && self.observers.setup.is_empty() && self.reads_errors()
    }
}

impl Plan<'_> {
    /// `None` unless the target [can glance](Profile::can_glance).
    pub(crate) fn sparse_tape(&self) -> Option<Tape> {
        self.profile.can_glance().then_some(())?;
        let lines = &self.script.lines;
        let (mut ops, mut room) = (Vec::with_capacity(lines.len() * 5 / 2), Vec::new());
        // How many calls had been made at the last checkpoint, and at the last whole reading.
        let (mut made, mut seen, mut all_seen) = (0, 0, 0);
        let mut later = &self.script.meant[..];
        for stretch in self.stretches(Pass::Stepwise) {
            made += usize::from(matches!(stretch, Stretch::Call(..)));
            let Stretch::Checkpoint { mode, unit, context, .. } = stretch else {
                self.add_ops(stretch, &mut ops);
                continue;
            };
            let meant;
            (meant, later) = later.split_at(later.iter().take_while(|it| it.0 < made).count());
            let may_glance = seen > 0
                && made < lines.len().min(all_seen + PERIOD)
                && lines[seen - 1..made].iter().all(|line| line.call.context() == context);
            let only_call = (made == seen + 1).then(|| &lines[seen].call);
            let sight = Sight { plan: self, mode, unit, only_call, meant };
            match may_glance.then(|| sight.places(&mut room)).flatten() {
                Some((places, selects)) => {
                    ops.push(Op::Glance(places));
                    if selects {
                        self.add_restoring(mode, unit, context, &mut ops);
                    }
                }
                None => {
                    self.add_ops(stretch, &mut ops);
                    all_seen = made;
                }
            }
            seen = made;
        }
        Some(Tape { probe: self.profile.probe.calls.clone(), ops })
    }
}

/// The calls since the last checkpoint, and the selectors that they leave.
struct Sight<'a> {
    plan: &'a Plan<'a>,
    mode: u32,
    unit: u32,
    only_call: Option<&'a Call>,
    meant: &'a [(usize, Stack)],
}

impl Sight<'_> {
    /// The probe's calls that read what may have changed, and whether any of them selects a stack.
    /// `None` if it takes the whole probe. `places` is room to work in.
    fn places(&self, places: &mut Vec<usize>) -> Option<(Places, bool)> {
        use Command::*;
        let probe = &self.plan.profile.probe;
        let one = |item| Some((Places::of(probe.index_of(item).as_slice())?, false));
        let op = match self.only_call.map(Call::command) {
            Some(SelectMode) => return one(Item::Mode),
            Some(SelectUnit) => return one(Item::Unit),
            Some(command) if leaves_the_state(command) => return Some((Places::of(&[])?, false)),
            Some(command) => command.matrix_op(),
            None => None,
        };
        // A wrong one is as a rule the selected stack, so that is read unless it is a plain command's.
        let is_plain = op.is_some() && !self.meant.is_empty();
        let selected = self.selected().filter(|_| !is_plain);
        let stacks = || self.meant.iter().map(|it| it.1).chain(selected);
        let selects = stacks().any(|stack| !self.is_in_sight(stack));
        if selects && self.unit >= self.plan.profile.capabilities.coordinate_sets() {
            return None;
        }

        places.clear();
        if !is_plain {
            places.extend([Item::Mode, Item::Unit].into_iter().filter_map(|it| probe.index_of(it)));
        }
        let moves = matches!(op, None | Some(MatrixOp::Push | MatrixOp::Pop));
        for stack in stacks() {
            if selects {
                places.extend(probe.selector_of(stack));
            }
            places.push(probe.index_of(Item::Top(stack))?);
            places.extend(probe.index_of(Item::Depth(stack)).filter(|_| moves));
        }
        if !is_plain {
            places.sort_unstable();
            places.dedup();
        }
        Some((Places::of(places)?, selects))
    }

    fn selected(&self) -> Option<Stack> {
        let has_stack = self.unit < self.plan.profile.capabilities.coordinate_sets();
        match self.mode {
            enums::MODELVIEW => Some(Stack::Modelview),
            enums::PROJECTION => Some(Stack::Projection),
            enums::COLOR => Some(Stack::Color),
            enums::TEXTURE => has_stack.then_some(Stack::Texture(self.unit)),
            mode => mode.checked_sub(enums::MATRIX0).map(Stack::Program),
        }
    }

    /// Whether its queries read it with the selectors as they are.
    fn is_in_sight(&self, stack: Stack) -> bool {
        match stack {
            Stack::Texture(unit) => unit == self.unit,
            Stack::Program(_) => stack.mode() == self.mode,
            _ => true,
        }
    }
}

/// Whether it is a common command that has nothing to do with the stacks or the selectors.
fn leaves_the_state(command: Command) -> bool {
    use Command::*;
    matches!(command, Get | GetIndexed | QueryMatrix | ReadError | GetPlane | GetLight | GetTexGen)
        || matches!(command, SelectClientUnit | Switch { .. } | SaveAttribs | SetViewport | Wait)
        || matches!(command, SetNormal | SetTexCoord | SetUnitTexCoord | RasterPos | WindowPos)
        || matches!(command, SetClipPlane | SetLight | SetTexGenMode | SetTexGenPlane)
}
