//! Writes one random program, call by call, within what the target has and the oracle can judge.

use foldhash::{HashMap, HashSet};
use orthodox_cases::{Call, Capabilities, Command, Entry, Feature, Limit, MatrixOp, Stack, enums};
use orthodox_oracle::{Advance, Machine, Obstacle, Script};

use super::part::Part;
use super::random::Random;
use super::sequences::Weights;
use super::trigger::{Trigger, Triggers};
use crate::plan::{Profile, call_with_slice, start_at, uses_matrices};
use crate::targets::Ability;

/// To undo a call, the machine goes back to a copy of itself that is at most this many calls old.
const LONGEST_REWIND: usize = 32;

/// What programs for one target may use.
pub(crate) struct Repertoire<'a> {
    pub(crate) target: &'a Capabilities,
    /// The features that it lacks, whose enums are tried as invalid ones.
    pub(crate) absent: Vec<Feature>,
    /// The stacks that can be queried or viewed.
    pub(crate) stacks: Vec<Stack>,
    /// The limits whose queries are under test.
    pub(super) limits: Vec<Limit>,
    /// Whether queries show every stack.
    sees_every_stack: bool,
    /// Whether it has direct state access.
    pub(super) names_stacks: bool,
    profile: &'a Profile,
    entries: HashMap<Command, Vec<Entry>>,
}

impl<'a> Repertoire<'a> {
    pub(crate) fn new(profile: &'a Profile) -> Repertoire<'a> {
        let target = &profile.capabilities;
        let mut entries: HashMap<_, Vec<_>> = HashMap::default();
        for &entry in Entry::ALL.iter().filter(|&&entry| target.has(entry) && !entry.is_hook()) {
            entries.entry(entry.command()).or_default().push(entry);
        }
        let is_absent = |&feature: &Feature| target.claims_are_known && !target.offers(feature);
        let optional = [Feature::ColorMatrix, Feature::ProgramMatrices, Feature::Transpose];
        Repertoire {
            target,
            absent: optional.into_iter().filter(is_absent).collect(),
            stacks: profile.seen_stacks().collect(),
            limits: Limit::ALL.iter().copied().filter(|limit| limit.is_tested()).collect(),
            sees_every_stack: profile.observers.viewer.is_none()
                && Stack::all(target).all(|stack| profile.probe.reads(stack)),
            names_stacks: entries.contains_key(&Command::NamedMatrix(MatrixOp::Load)),
            profile,
            entries,
        }
    }

    /// Whether some matrices are seen only by what they do, which takes matrices that keep vertices in view.
    pub(super) fn is_viewed(&self) -> bool {
        self.profile.observers.viewer.is_some()
    }

    /// An older agent takes only arrays of four numbers.
    pub(super) fn takes_any_array(&self) -> bool {
        self.profile.description.can(Ability::Arrays)
    }

    pub(super) fn has_context(&self, index: usize) -> bool {
        let Profile { description, observers, probe, .. } = self.profile;
        let is_plain = observers.setup.is_empty() && self.stacks.iter().all(|&it| probe.reads(it));
        is_plain && description.can(Ability::of_context(index))
    }

    pub(super) fn has(&self, command: Command) -> bool {
        self.entries.contains_key(&command)
    }
}

/// One random program.
pub(crate) struct Program {
    pub(crate) script: Result<Script<'static>, Obstacle>,
    /// Whether it leaves out the triggers of all the faults that were known.
    pub(crate) avoids_known_faults: bool,
}

/// A program in the making. A call that it cannot take is simply left out.
pub(super) struct Writer<'a> {
    pub(super) repertoire: &'a Repertoire<'a>,
    pub(super) random: Random,
    pub(super) weights: Weights,
    pub(super) machine: Machine<'a>,
    /// The machine as it was after this many calls, not long ago.
    earlier: (Machine<'a>, usize),
    pub(super) script: Script<'static>,
    /// How many calls it is to have.
    pub(super) length: usize,
    /// The name of the list that was opened last.
    pub(super) list: u32,
    /// The context that calls are made on, and how many objects have been given a name.
    pub(super) context: usize,
    pub(super) names: u8,
    pub(super) avoided: HashSet<Trigger>,
    /// For each entry point, whether any of its legal calls is avoided.
    is_suspect: Vec<bool>,
    avoids_listed_primitives: bool,
}

impl Program {
    /// The seed's program for this part, which is as long as that says unless the target has too little.
    pub(crate) fn new(
        repertoire: &Repertoire,
        triggers: &Triggers,
        seed: u64,
        part: Part,
    ) -> Program {
        let Part { index, length, .. } = part;
        let mut random = Random::new(seed, index);
        let weights = Weights::new(&mut random, part, repertoire.is_viewed());
        let (avoided, avoids_known_faults) =
            triggers.to_avoid(&mut Random::new(!seed, index), part);
        let machine = Machine::new(repertoire.target, &repertoire.absent);
        let earlier = (machine.clone(), 0);
        let is_suspect =
            |entry: &Entry| avoided.iter().any(|it| !it.fails && it.command == entry.command());
        // A list would otherwise get its glBegin, and no glEnd.
        let lacks_ends = avoided.iter().any(|it| it.command == Command::EndPrimitive);
        let mut writer = Writer {
            repertoire,
            random,
            weights,
            machine,
            earlier,
            script: Script::with_room(length, repertoire.absent.clone()),
            length,
            list: 0,
            context: 0,
            names: 0,
            is_suspect: Entry::ALL.iter().map(is_suspect).collect(),
            avoided: HashSet::from_iter(avoided),
            avoids_listed_primitives: triggers.has_listed_primitive && (part.is_long || lacks_ends),
        };
        for _ in 0..64 * length {
            if writer.made() >= length {
                break;
            }
            writer.add_sequence();
            writer.change_thread_at_the_end();
        }
        Program { script: writer.script.closed(writer.machine), avoids_known_faults }
    }
}

impl Writer<'_> {
    pub(super) fn made(&self) -> usize {
        self.script.lines.len()
    }

    /// Adds a call of any entry point for `command`, with as many of the values as that takes.
    pub(super) fn add<V: Copy + Into<f64>>(&mut self, command: Command, values: &[V]) {
        let Some(entries) = self.repertoire.entries.get(&command) else { return };
        let entry = self.random.pick(entries);
        self.add_call(call_with_slice(entry, values));
    }

    /// Puts `matrix`, or one as good, on the selected stack of a target that has no `glLoadMatrix`.
    pub(super) fn start_at(&mut self, matrix: [f64; 16]) {
        start_at(matrix, self.repertoire.target)
            .into_iter()
            .flatten()
            .for_each(|call| self.add_call(call));
    }

    pub(super) fn add_bare(&mut self, command: Command) {
        self.add::<f64>(command, &[]);
    }

    pub(super) fn add_call(&mut self, call: Call) {
        let Some(call) = call.on_context(self.context) else { return };
        let is_avoided = self.is_suspect[call.entry() as usize]
            && self.avoided.contains(&Trigger::new(&call, false));
        let was_in_list = self.machine.in_list();
        let is_listed_primitive = was_in_list
            && matches!(call.command(), Command::BeginPrimitive | Command::EndPrimitive);
        if is_avoided
            || self.made() >= self.length
            || is_listed_primitive && self.avoids_listed_primitives
            || !self.can_be_seen(&call)
        {
            return;
        }
        let (runs_list, before) = (call.command().runs_lists(), self.made());
        let is_wanted = |call: &Call, advance: Advance, machine: &Machine| {
            let is_unwanted_error = advance.may_raise
                && (!self.repertoire.profile.handles_errors()
                    || self.avoided.contains(&Trigger::failing(call, machine)));
            !advance.is_undefined && !is_unwanted_error
        };
        let advance = self.script.offer(&mut self.machine, call, is_wanted);
        if let Some(line) = self.script.lines.get(before) {
            if !was_in_list && self.machine.in_list() {
                self.list = line.call.word(0);
            }
            if self.made().is_multiple_of(LONGEST_REWIND) {
                self.earlier = (self.machine.clone(), self.made());
            }
        } else if runs_list || advance.is_ok_and(|it| was_in_list || !it.must_raise) {
            self.rewind();
        }
    }

    /// Whether the call keeps away from faulty observers, and from stacks that cannot be seen.
    fn can_be_seen(&self, call: &Call) -> bool {
        let Repertoire { target, stacks, profile, .. } = self.repertoire;
        if profile.observers.spoiling(call, |_| true).is_some()
            || self.repertoire.is_viewed() && uses_matrices(call)
        {
            return false;
        }
        if self.repertoire.sees_every_stack {
            return true;
        }
        let is_read = |stack: Stack| stacks.contains(&stack);
        match call.command() {
            Command::Matrix(_) => self.machine.selected().is_none_or(is_read),
            Command::SelectMode | Command::NamedMatrix(_) => {
                let is_named = |stack: &Stack| match *stack {
                    Stack::Texture(unit) if call.word(0) == enums::TEXTURE0 + unit => true,
                    Stack::Texture(unit) if unit != self.machine.unit() => false,
                    _ => stack.mode() == call.word(0),
                };
                Stack::all(target).filter(is_named).all(is_read)
            }
            // A view shows the texture matrix only while the first unit is active.
            Command::SelectUnit if self.repertoire.is_viewed() => {
                is_read(Stack::Texture(1)) || call.word(0) == enums::TEXTURE0
            }
            _ => true,
        }
    }

    /// Takes back the effect of a call that was tried and not kept.
    fn rewind(&mut self) {
        self.machine = self.earlier.0.clone();
        for line in &self.script.lines[self.earlier.1..] {
            self.machine.advance(&line.call).expect("the call was accepted before");
        }
    }
}
