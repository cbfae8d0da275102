//! What a case covers: its rules, and each command in each kind of circumstance.

use std::collections::{BTreeSet, HashSet};
use std::mem::{Discriminant, discriminant};

use orthodox_cases::{Call, Capabilities, Case, Command, Entry, MatrixOp, Rule, Stack};
use orthodox_oracle::{Executed, Machine, Oracle, Script, Shared};

/// All units count as one kind of stack, and so do all program matrices.
type StackKind = Discriminant<Stack>;

/// One thing that an implementation could get wrong by itself.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Trait {
    /// The case is written for this rule.
    Rule(Rule),
    /// It is one of these, which all look for the same mistake.
    Family(String),
    /// It is the one of them that has this value of a parameter.
    Variant(String, String),
    /// A legal call of this function, with arguments that take no shortcut or with others.
    Function(Entry, bool),
    Refused(Command, Rule, Option<StackKind>),
    Recorded(Entry),
    OnStack(MatrixOp, Stack),
    /// With numbers of this shape.
    Shaped(MatrixOp, u32),
    /// With no other matrix command, selection or query between.
    Pair(Command, Command),
    /// A query, a switch or a parameter of this name.
    Named(Entry, u32),
    /// Something is sent through the matrices after a change of this stack, once or again.
    Use(Command, StackKind, bool),
    /// It is sent through them again after this change.
    UseAfter(MatrixOp, StackKind),
}

impl Trait {
    pub(super) fn weight(&self) -> usize {
        match self {
            Trait::Rule(_) => 12,
            Trait::Function(_, true) => 6,
            Trait::Family(_) => 3,
            Trait::Refused(..) | Trait::OnStack(..) | Trait::Use(..) | Trait::UseAfter(..) => 2,
            _ => 1,
        }
    }
}

pub(super) fn traits(case: &Case, script: &Script, target: &Capabilities) -> HashSet<Trait> {
    let mut traits: HashSet<_> = case.rules.iter().copied().map(Trait::Rule).collect();
    let family: String = case.id.split('.').take(2).collect();
    traits.extend(
        case.id.split('.').skip(2).map(|label| Trait::Variant(family.clone(), label.into())),
    );
    traits.insert(Trait::Family(family));
    let mut oracle = Oracle::without_numbers(target, &script.absent);
    let (mut lister, mut lists) = (Machine::new(target, &script.absent), Shared::default());
    let mut history = History::default();
    for call in script.lines.iter().map(|line| &line.call) {
        let (stack, in_list) = (oracle.machine().selected(), oracle.machine().in_list());
        let kind = stack.as_ref().map(discriminant);
        let raised = oracle.step(call).map_or(Vec::new(), |expected| expected.raised);
        traits.extend(raised.iter().map(|error| {
            Trait::Refused(
                call.command(),
                error.rule,
                kind.filter(|_| call.command().matrix_op().is_some()),
            )
        }));
        traits.extend(in_list.then_some(Trait::Recorded(call.entry())));
        _ = lister.execute(call, &mut lists, |executed| {
            if let (Executed::Command(call), true) = (executed, raised.is_empty()) {
                history.add(call, stack, &mut traits);
            }
        });
    }
    traits
}

#[derive(Default)]
struct History {
    last: Option<Command>,
    /// The stacks that have changed since something was last sent through the matrices.
    changed: Vec<(MatrixOp, Stack)>,
    has_used: bool,
}

impl History {
    fn add(&mut self, call: &Call, selected: Option<Stack>, traits: &mut HashSet<Trait>) {
        use Command::*;
        let command = call.command();
        let numbers = &call.values()[usize::from(matches!(command, NamedMatrix(_)))..];
        traits.insert(Trait::Function(
            call.entry(),
            command.matrix_op().is_some() && is_general(numbers),
        ));
        if let Some(op) = command.matrix_op() {
            traits.insert(Trait::Shaped(op, shape(op, numbers)));
        }
        if let (Matrix(op), Some(stack)) = (command, selected) {
            traits.insert(Trait::OnStack(op, stack));
            self.changed.push((op, stack));
        }
        if matches!(
            command,
            Get | GetIndexed
                | Switch { on: true }
                | NamedMatrix(_)
                | BeginPrimitive
                | Draw
                | SaveAttribs
        ) {
            traits.insert(Trait::Named(call.entry(), call.word(0)));
        }
        let is_use = command.sends_primitives()
            || command.draws_pixels()
            || matches!(command, RasterPos | SetClipPlane | SetLight | SetTexGenPlane);
        if is_use {
            let mut seen = BTreeSet::new();
            for (op, stack) in self.changed.drain(..).rev().filter(|it| seen.insert(it.1)) {
                traits.insert(Trait::Use(command, discriminant(&stack), self.has_used));
                traits.extend(self.has_used.then_some(Trait::UseAfter(op, discriminant(&stack))));
            }
            self.has_used = true;
        }
        if is_use
            || command.matrix_op().is_some()
            || matches!(command, SelectMode | SelectUnit | RestoreAttribs | Get)
        {
            traits.extend(self.last.replace(command).map(|last| Trait::Pair(last, command)));
        }
    }
}

/// Whether no two numbers are alike, and none is 0.
fn is_general(numbers: &[f64]) -> bool {
    let sizes: BTreeSet<u64> = numbers.iter().map(|it| it.abs().to_bits()).collect();
    sizes.len() == numbers.len() && !sizes.contains(&0)
}

/// The same for arguments that invite the same shortcut.
fn shape(op: MatrixOp, numbers: &[f64]) -> u32 {
    let sign = |value: f64| u32::from(value > 0.0) + 2 * u32::from(value < 0.0);
    let digits = |it: &mut dyn Iterator<Item = u32>| it.fold(0, |all, digit| 4 * all + digit);
    match (op, numbers) {
        (MatrixOp::Rotate, [angle, axis @ ..]) => {
            digits(&mut axis.iter().copied().map(sign).chain([u32::from(angle % 90.0 == 0.0)]))
        }
        (MatrixOp::Frustum | MatrixOp::Ortho, _) => digits(
            &mut numbers.chunks(2).flat_map(|it| [sign(it[1] - it[0]), u32::from(it[1] == -it[0])]),
        ),
        (_, [_, _, _]) => {
            digits(&mut numbers.iter().map(|&it| if it == 1.0 { 3 } else { sign(it) }))
        }
        (_, []) => 0,
        _ => {
            let parts: [&[usize]; 4] = [&[1, 4], &[2, 6, 8, 9], &[12, 13, 14], &[3, 7, 11]];
            let is_set = |part: &[usize]| u32::from(part.iter().any(|&at| numbers[at] != 0.0));
            digits(&mut parts.into_iter().map(is_set).chain([u32::from(numbers[15] == 1.0)]))
        }
    }
}
