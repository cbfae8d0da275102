//! The matrices on every stack, and what has happened to each top since it was last observed.

use std::hash::{BuildHasher, Hash};
use std::rc::Rc;

use orthodox_cases::{Call, Command, MatrixOp, Rule, Stack};

use super::by_stack::ByStack;
use crate::bound::{Bound, too_wide};
use crate::numeric::{Arithmetic, Matrix, Radius};

/// What the commands since the last observation did to one stack.
#[derive(Clone, Debug)]
pub struct Change {
    /// The last of them.
    pub call: Call,
    /// How many there were.
    pub commands: usize,
    /// The rule that a wrong top or depth breaks.
    pub rule: Rule,
    /// The other rules that they come under.
    pub related: Vec<Rule>,
    /// The first open point that they reached from a specified state.
    pub opened: Option<Rule>,
    /// Whether the last one was run from a display list.
    pub listed: bool,
    /// A hash of the other commands that have come since the last product or load.
    pauses: u64,
}

impl Change {
    /// Whether `rule` is among those that the commands come under.
    pub fn involves(&self, rule: Rule) -> bool {
        self.rule == rule || self.related.contains(&rule)
    }
}

/// What the target may report for the top of a stack.
#[derive(Clone, Debug)]
pub struct Top {
    /// The elements, column by column.
    pub bounds: [Bound; 16],
    /// The summed magnitude of each element's terms.
    pub terms: [f64; 16],
    /// The rule that leaves it unspecified.
    pub open: Option<Rule>,
    /// Equal for two tops that the same commands made from the same state (`inv.repeat`).
    pub lineage: u64,
}

impl Top {
    /// Whether the allowance is too wide to reject anything, though no open point explains it.
    pub fn is_inconclusive(&self) -> bool {
        self.open.is_none() && too_wide(&self.bounds)
    }
}

#[derive(Clone)]
struct Layer {
    matrix: Rc<Matrix>,
    lineage: u64,
}

/// The command that changes a stack, with the rules that it comes under.
pub(crate) struct Origin<'c> {
    pub(crate) call: &'c Call,
    /// The rule that says what the command does.
    pub(crate) formula: Rule,
    /// The rule for the way in which it was called, unless that is the plain one.
    pub(crate) manner: Option<Rule>,
    /// What `manner` would be outside of any display list.
    pub(crate) form: Option<Rule>,
    pub(crate) listed: bool,
}

pub(crate) struct Stacks {
    pub(crate) arithmetic: Arithmetic,
    identity: Layer,
    /// Bottom first. A stack that was never touched is empty.
    stacks: ByStack<Vec<Layer>>,
    /// In the order of the stacks. There is seldom more than one.
    pub(crate) changes: Vec<(Stack, Change)>,
}

fn descend(lineage: u64, event: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one((lineage, event))
}

impl Stacks {
    pub(crate) fn new(arithmetic: Arithmetic) -> Stacks {
        let identity = Layer { matrix: Rc::new(Matrix::identity()), lineage: 0 };
        Stacks { arithmetic, identity, stacks: ByStack::default(), changes: Vec::new() }
    }

    fn layer(&self, stack: Stack) -> &Layer {
        self.stacks.get(stack).and_then(|layers| layers.last()).unwrap_or(&self.identity)
    }

    fn layers(&mut self, stack: Stack) -> &mut Vec<Layer> {
        let layers = self.stacks.entry(stack);
        if layers.is_empty() {
            layers.push(self.identity.clone());
        }
        layers
    }

    /// The top, to be changed into a matrix of this lineage.
    fn replace(&mut self, stack: Stack, lineage: u64) -> &mut Matrix {
        let top = self.layers(stack).last_mut().expect("no stack is ever empty");
        top.lineage = lineage;
        Rc::make_mut(&mut top.matrix)
    }

    pub(crate) fn change(&self, stack: Stack) -> Option<&Change> {
        self.changes.iter().find(|it| it.0 == stack).map(|it| &it.1)
    }

    pub(crate) fn matrix(&self, stack: Stack) -> &Matrix {
        &self.layer(stack).matrix
    }

    /// A lazy target may round at any other command, so that is part of the next product's lineage.
    pub(crate) fn pause(&mut self, command: Command, busy: Option<Stack>) {
        for (_, change) in self.changes.iter_mut().filter(|(stack, _)| Some(*stack) != busy) {
            change.pauses = descend(change.pauses, command);
        }
    }

    pub(crate) fn load(&mut self, stack: Stack, m: &Matrix, origin: Origin) {
        self.note(stack, &origin, origin.formula, m.open, 0);
        *self.replace(stack, descend(0, origin.call)) = m.clone();
    }

    pub(crate) fn multiply(&mut self, stack: Stack, m: &Matrix, origin: Origin) {
        let Layer { matrix: before, lineage } = self.layer(stack);
        if m.is_identity() && before.survives_multiplying(self.arithmetic) {
            return self.note(stack, &origin, Rule::FpIdentities, None, 0);
        }
        let product = before.times(self.arithmetic, m);
        let opened = product.open.filter(|_| before.open.is_none());
        let lineage = descend(*lineage, (self.pauses(stack), origin.call));
        *self.replace(stack, lineage) = product;
        self.note(stack, &origin, origin.formula, opened, 0);
    }

    pub(crate) fn push(&mut self, stack: Stack, origin: Origin) {
        let top = self.layer(stack).clone();
        self.layers(stack).push(top);
        self.note(
            stack,
            &origin,
            origin.formula,
            None,
            descend(self.pauses(stack), MatrixOp::Push),
        );
    }

    pub(crate) fn pop(&mut self, stack: Stack, origin: Origin) {
        self.layers(stack).pop();
        self.note(stack, &origin, origin.formula, None, descend(self.pauses(stack), MatrixOp::Pop));
    }

    fn pauses(&self, stack: Stack) -> u64 {
        self.change(stack).map_or(0, |change| change.pauses)
    }

    /// Adds a command to the stack's [`Change`]. `result` is the rule that says what it leaves.
    fn note(
        &mut self,
        stack: Stack,
        origin: &Origin,
        result: Rule,
        opened: Option<Rule>,
        pauses: u64,
    ) {
        let place = self.changes.binary_search_by_key(&stack, |it| it.0);
        let earlier = place.ok().map(|at| self.changes.remove(at).1);
        let commands = earlier.as_ref().map_or(0, |change| change.commands) + 1;
        let opened = earlier.as_ref().and_then(|change| change.opened).or(opened);
        let rule = origin.manner.unwrap_or(result);
        let earlier_rule = earlier.as_ref().map(|change| change.rule);
        let mut related = earlier.map(|change| change.related).unwrap_or_default();
        for other in [earlier_rule, Some(origin.formula), origin.form].into_iter().flatten() {
            if other != rule && !related.contains(&other) {
                related.push(other);
            }
        }
        let (call, listed) = (origin.call.clone(), origin.listed);
        let change = Change { call, commands, rule, related, opened, listed, pauses };
        self.changes.insert(place.unwrap_or_else(|at| at), (stack, change));
    }

    /// `exactly`: whether the query is the one that settled the matrix, and so must repeat itself.
    pub(crate) fn top(&self, stack: Stack, exactly: bool) -> Top {
        let Layer { matrix, lineage } = self.layer(stack);
        let arithmetic =
            if matrix.settled { self.arithmetic.storing(&matrix.values) } else { self.arithmetic };
        let mut bounds = [Bound::exact(0.0); 16];
        for (at, bound) in bounds.iter_mut().enumerate() {
            let (value, radius) = (matrix.values[at], matrix.radii[at]);
            *bound = if matrix.settled && (exactly || radius == Radius::ZERO) {
                Bound::exact(value)
            } else if matrix.open.is_some() {
                Bound::around(value, Radius::UNBOUNDED)
            } else {
                Bound::around(value, arithmetic.rounded(value, radius))
            };
        }
        Top { bounds, terms: matrix.terms, open: matrix.open, lineage: *lineage }
    }

    /// The lineage of a top that has just been made, if `values` are plainly right for it: they are
    /// allowed, and the allowance could reject something.
    pub(crate) fn plainly_allows(&self, stack: Stack, values: &[f64; 16]) -> Option<u64> {
        let Layer { matrix, lineage } = self.layer(stack);
        if matrix.settled {
            return (matrix.values == *values && matrix.open.is_none()).then_some(*lineage);
        }
        let (mut fits, mut is_narrow) = (matrix.open.is_none(), true);
        for (at, observed) in values.iter().enumerate() {
            let value = matrix.values[at];
            let radius = self.arithmetic.rounded(value, matrix.radii[at]).allowed;
            fits &= (value - radius <= *observed) & (*observed <= value + radius);
            is_narrow &= radius <= value.abs() / 4.0;
        }
        (fits && (is_narrow || !self.top(stack, true).is_inconclusive())).then_some(*lineage)
    }

    pub(crate) fn observe(&mut self, stack: Stack, values: [f64; 16]) {
        self.changes.retain(|it| it.0 != stack);
        let Layer { matrix, lineage } = self.layer(stack);
        if !matrix.settled || matrix.values != values {
            // A query may make a lazy target round, so it is part of the lineage.
            let (lineage, arithmetic) =
                (descend(*lineage, values.map(f64::to_bits)), self.arithmetic);
            self.replace(stack, lineage).settle(arithmetic, &values);
        }
    }
}
