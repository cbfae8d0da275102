//! The short runs of calls that programs are made of.

use orthodox_cases::Command::*;
use orthodox_cases::MatrixOp::{self, *};
use orthodox_cases::enums::*;
use orthodox_cases::{Limit, Stack};

use super::names::INDEXED;
use super::part::Part;
use super::program::Writer;
use super::random::Random;

type Sequence = fn(&mut Writer);

/// Each sequence with its usual weight. The first few are single commands, which the others enclose.
const SEQUENCES: [(Sequence, u32); 18] = [
    (|writer| writer.matrix_command(), 400),
    (|writer| writer.select_mode(), 60),
    (|writer| writer.select_unit(), 40),
    (|writer| writer.query(), 100),
    (|writer| writer.add_bare(ReadError), 20),
    (|writer| writer.run_list(), 16),
    (|writer| writer.rare_command(), 16),
    (|writer| writer.push_and_pop(), 30),
    (|writer| writer.primitive(), 12),
    (|writer| writer.attributes(), 12),
    (|writer| writer.define_list(), 12),
    (|writer| writer.repeat_earlier_commands(), 12),
    (|writer| writer.use_matrices(), 8),
    (|writer| writer.reach_a_limit(), 2),
    (|writer| writer.push_two_stacks(), 6),
    (|writer| writer.run_several_lists(), 6),
    (|writer| writer.use_glu(), 8),
    (|writer| writer.visit_another_context(), 6),
];
const SINGLE_COMMANDS: usize = 7;
/// The sequences from here on are left out where matrices are seen only by drawing.
const FOR_VIEWS: usize = 15;

pub(super) const LOADS: [MatrixOp; 4] = [Load, Load, LoadTranspose, Identity];
pub(super) const PRODUCTS: [MatrixOp; 9] =
    [Mult, Mult, MultTranspose, Rotate, Rotate, Translate, Scale, Frustum, Ortho];

/// How many lists a program keeps. Each calls only lower names, so none calls itself.
pub(super) const LISTS: u32 = 4;
/// A deeper stack would take the whole program to fill.
pub(super) const DEEPEST: u32 = 300;

/// One program's own weights. Leaving some things out lets others pile up into rare states.
pub(super) struct Weights {
    sequences: Vec<(Sequence, u32)>,
    products: Vec<(MatrixOp, u32)>,
    /// Of 64 choices, how many are meant to be wrong.
    pub(super) errors: u32,
    /// Of 8 matrix commands, how many name their stack.
    named: u32,
    has_extremes: bool,
    pub(super) draws: bool,
    /// Whether it uses further contexts and threads, which are slow to make.
    pub(super) switches: bool,
}

impl Weights {
    pub(super) fn new(random: &mut Random, part: Part, is_viewed: bool) -> Weights {
        let mut factor = |kept: bool| random.pick(&[0, 1, 1, 1, 3]).max(kept.into());
        let (has_scenes, draws_points) = (!is_viewed && part.has_scenes, part.draws_points);
        let sequences =
            SEQUENCES[..if is_viewed { FOR_VIEWS } else { SEQUENCES.len() }].iter().enumerate();
        let sequences =
            sequences.map(|(at, &(sequence, weight))| (sequence, weight * factor(at == 0)));
        let mut sequences: Vec<_> = sequences.collect();
        sequences
            .extend(draws_points.then_some(((|writer| writer.use_matrices()) as Sequence, 24)));
        sequences.extend(has_scenes.then_some(((|writer| writer.scene()) as Sequence, 400)));
        Weights {
            sequences,
            products: PRODUCTS.iter().map(|&op| (op, factor(op == Translate))).collect(),
            errors: random.pick(&[0, 2, 4, 12]),
            named: random.pick(&[0, 1, 2, 6]),
            has_extremes: random.one_in(3),
            draws: draws_points || has_scenes,
            switches: !is_viewed && part.switches,
        }
    }
}

impl Writer<'_> {
    pub(super) fn add_sequence(&mut self) {
        self.random.weighted(&self.weights.sequences)(self);
    }

    /// Up to `most` single commands.
    pub(super) fn commands(&mut self, most: u32) {
        for _ in 0..=self.random.below(most) {
            self.random.weighted(&self.weights.sequences[..SINGLE_COMMANDS])(self);
        }
    }

    /// Whether the next matrix command is to name its stack.
    pub(super) fn names_stack(&mut self) -> bool {
        self.repertoire.names_stacks && self.random.below(8) < self.weights.named
    }

    fn any_stack(&mut self) -> Option<u32> {
        self.names_stack().then(|| self.stack_name())
    }

    /// Adds a matrix command for the stack with this name, or else for the selected one.
    pub(super) fn operate(&mut self, name: Option<u32>, op: MatrixOp, operands: &[f64]) {
        match name {
            Some(name) => {
                let mut values = [name.into(); 17];
                values[1..][..operands.len()].copy_from_slice(operands);
                self.add(NamedMatrix(op), &values[..=operands.len()]);
            }
            None => match <[f64; 16]>::try_from(operands) {
                Ok(matrix) if op == Load && !self.repertoire.has(Matrix(Load)) => {
                    self.start_at(matrix)
                }
                _ => self.add(Matrix(op), operands),
            },
        }
    }

    fn operate_at_random(&mut self, name: Option<u32>, op: MatrixOp) {
        // A view needs a matrix that keeps some vertices in sight, so any other is soon replaced.
        let is_viewed = self.repertoire.is_viewed() && !matches!(op, Identity | Push | Pop);
        if is_viewed && op != Frustum && self.random.one_in(2) {
            let operands = self.random.gentle_operands(op);
            return self.operate(name, op, &operands);
        }
        let mut operands = self.random.operands(op);
        let is_extreme = self.weights.has_extremes && self.random.one_in(48);
        if is_extreme {
            self.random.make_one_extreme(&mut operands);
        }
        self.operate(name, op, &operands);
        if is_extreme {
            // Nothing could be said of what later commands made of this matrix.
            self.query();
        }
        if is_extreme || is_viewed {
            self.operate(name, Identity, &[]);
        }
    }

    /// Loads are frequent, which keeps the matrices in range and well conditioned.
    fn matrix_command(&mut self) {
        let op = match self.random.below(16) {
            0 => Push,
            1 => Pop,
            2..6 => self.random.pick(&LOADS),
            _ => self.random.weighted(&self.weights.products),
        };
        let name = self.any_stack();
        self.operate_at_random(name, op);
    }

    fn select_mode(&mut self) {
        let mode = self.mode();
        self.add(SelectMode, &[mode]);
    }

    fn select_unit(&mut self) {
        let (command, unit) =
            (self.random.pick(&[SelectUnit, SelectUnit, SelectClientUnit]), self.unit());
        self.add(command, &[unit]);
        if self.machine.unit() >= self.repertoire.target.coordinate_sets() {
            // Little works on a unit without a stack, so do not stay long.
            self.matrix_command();
            self.query();
            self.add(SelectUnit, &[TEXTURE0]);
        }
    }

    fn query(&mut self) {
        match self.random.below(6) {
            0 if self.repertoire.has(QueryMatrix) => self.add_bare(QueryMatrix),
            1 if self.repertoire.has(GetIndexed) => {
                let target = self.repertoire.target;
                let at = self.random.index(INDEXED.len());
                let counts = [target.coordinate_sets(), target.at_least(Limit::ProgramMatrices)];
                let index = self.index_below(counts[at / 3]);
                self.add(GetIndexed, &[INDEXED[at], index]);
            }
            _ => {
                let name = self.query_name();
                self.add(Get, &[name]);
            }
        }
    }

    fn run_list(&mut self) {
        let end = if self.machine.in_list() { self.list } else { LISTS + 1 };
        let name = self.random.below(end);
        if name > 0 || self.wants_error() {
            self.add(RunList, &[name]);
        }
    }

    /// A command that is seldom needed, or is out of its place.
    fn rare_command(&mut self) {
        let name = self.random.below(LISTS + 1);
        match self.random.below(8) {
            0 | 1 => self.add_bare(Wait),
            2 => self.add(ReserveLists, &[name]),
            3 => self.add(ForgetLists, &[name, 1]),
            4 => self.observe(),
            _ if !self.wants_error() => {}
            5 => {
                let command = self.random.pick(&[EndPrimitive, CloseList, RestoreAttribs]);
                self.add_bare(command);
            }
            6 => self.add(OpenList, &[name, if name == 0 { COMPILE } else { 0 }]),
            _ => self.add(BeginPrimitive, &[0xFFFF]),
        }
    }

    fn push_and_pop(&mut self) {
        let name = self.any_stack();
        self.operate(name, Push, &[]);
        self.commands(4);
        self.operate(name, Pop, &[]);
    }

    /// Works on one stack while another is pushed, as a 2D overlay does.
    fn push_two_stacks(&mut self) {
        let outer = self.machine.mode();
        self.operate(None, Push, &[]);
        self.select_mode();
        self.push_and_pop();
        self.add(SelectMode, &[outer]);
        self.operate(None, Pop, &[]);
    }

    fn primitive(&mut self) {
        let kind = self.random.below(10);
        self.add(BeginPrimitive, &[kind]);
        match self.random.below(16) {
            0 => self.attributes(),
            1 => self.add(BeginPrimitive, &[kind]),
            2 => self.add(OpenList, &[1, COMPILE]),
            _ => self.commands(2),
        }
        self.add_bare(EndPrimitive);
        if self.machine.in_list() && self.random.one_in(2) {
            self.add_bare(CloseList);
        }
    }

    fn attributes(&mut self) {
        let mask = self.attrib_mask();
        self.add(SaveAttribs, &[mask]);
        self.select_mode();
        self.select_unit();
        if self.random.one_in(4) {
            self.attributes();
        }
        self.commands(3);
        self.add_bare(RestoreAttribs);
    }

    pub(super) fn define_list(&mut self) {
        let name = 1 + self.random.below(LISTS);
        let mode = self.random.pick(&[COMPILE, COMPILE, COMPILE_AND_EXECUTE]);
        self.add(OpenList, &[name, mode]);
        match self.random.below(12) {
            0 => self.attributes(),
            1 => self.primitive(),
            2 => self.push_and_pop(),
            3 if self.wants_error() => self.add(OpenList, &[name, mode]),
            3..6 => self.run_list(),
            _ => {}
        }
        self.commands(3);
        self.add_bare(CloseList);
        if self.random.one_in(2) {
            self.commands(2);
        }
        self.add(RunList, &[name]);
    }

    /// Repeats earlier matrix commands bit for bit, which a target may have cached.
    fn repeat_earlier_commands(&mut self) {
        let start = self.made().saturating_sub(self.random.pick(&[1, 2, 4, 12]));
        let earlier = self.script.lines[start..]
            .iter()
            .map(|line| &line.call)
            .filter(|call| call.command().matrix_op().is_some());
        for call in earlier.take(4).cloned().collect::<Vec<_>>() {
            self.add_call(call);
        }
    }

    fn reach_a_limit(&mut self) {
        match self.random.below(8) {
            0 => self.fill_attributes(),
            1 => self.nest_lists(),
            2 if self.random.one_in(2) => self.use_at_each_depth(),
            3 if self.random.one_in(4) => self.fill_queue(),
            _ => self.fill_stack(),
        }
    }

    /// More products than a queue may hold, with no query. They undo each other, so that a lost one shows.
    fn fill_queue(&mut self) {
        const ROUND: [(MatrixOp, [f64; 3]); 4] = [
            (Translate, [1.0, 2.0, -1.0]),
            (Scale, [2.0, 0.5, -1.0]),
            (Scale, [0.5, 2.0, -1.0]),
            (Translate, [-1.0, -2.0, 1.0]),
        ];
        let count = self.random.pick(&[256, 256, 1024, 4096]) + 4 + self.random.index(4);
        if self.made() + count < self.length {
            self.operate(None, Identity, &[]);
            ROUND.iter().cycle().take(count).for_each(|(op, by)| self.operate(None, *op, by));
            self.add(Get, &[self.machine.selected().unwrap_or(Stack::Modelview).matrix_name()]);
        }
    }

    /// Pushes past the top of a stack, with different matrices on the way, and pops past its bottom.
    fn fill_stack(&mut self) {
        self.select_mode();
        let stack = self.machine.selected().unwrap_or(Stack::Modelview);
        let depth = self.repertoire.target.at_least(stack.capacity()).min(DEEPEST);
        let name = self.names_stack().then_some(stack.mode());
        for _ in 0..depth {
            self.operate(name, Push, &[]);
            if self.random.one_in(2) {
                let op = self.random.pick(&[Load, Translate]);
                self.operate_at_random(name, op);
            }
        }
        self.commands(2);
        (0..depth).for_each(|_| self.operate(name, Pop, &[]));
    }

    fn fill_attributes(&mut self) {
        let depth = self.repertoire.target.at_least(Limit::AttribDepth).min(DEEPEST);
        for _ in 0..=depth {
            self.add(SaveAttribs, &[TRANSFORM_BIT]);
            self.select_mode();
        }
        (0..=depth).for_each(|_| self.add_bare(RestoreAttribs));
    }

    /// A chain of lists, as deep as every target must follow or less.
    fn nest_lists(&mut self) {
        let last = LISTS + self.random.pick(&[3, 8, 64]);
        for name in LISTS + 1..=last {
            self.add(OpenList, &[name, COMPILE]);
            if name > LISTS + 1 {
                self.add(RunList, &[name - 1]);
            } else {
                self.matrix_command();
            }
            self.add_bare(CloseList);
        }
        self.add(RunList, &[last]);
    }
}
