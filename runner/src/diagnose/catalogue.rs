//! The faults that a run has shown so far, with the failures that led to each.

use std::collections::{HashMap, HashSet};

use orthodox_cases::Stack;

use super::avoid::{Trigger, Workaround};
use super::examine::Blame;
use super::fault::{Fault, fold_consequences};
use super::key::{FaultKey, Kind, Subject};
use super::signature::Signature;

/// The fault that a signature led to.
struct Precedent {
    fault: usize,
    /// The kind of stack that it was on, if the fault is known on no other.
    stack: Option<Stack>,
}

/// A fault is known by its index.
#[derive(Default)]
pub(super) struct Catalogue {
    faults: Vec<(Fault, Workaround)>,
    precedents: HashMap<Signature, Vec<Precedent>>,
}

impl Catalogue {
    /// Adds the fault that a failure was shrunk to, with the calls that set it off there.
    pub(super) fn add(
        &mut self,
        (fault, triggers): (Fault, Vec<Trigger>),
        signature: Signature,
        stack: Option<Stack>,
    ) -> usize {
        let Blame { key, line, is_pending, .. } = fault.blame;
        let is_on_one_stack = key.stack.is_some() && !fault.is_on_any_stack
            || signature.look.is_about_errors() && !signature.in_primitive;
        let is_shared = matches!(key.subject, Subject::Commands | Subject::NamedCommands);
        let line = line.filter(|_| !is_shared || key.kind == Kind::Unordered);
        let is_special = fault.is_special;
        let command = line.map(|line| fault.failure.calls[line].command());
        let mut same = (0..self.faults.len()).filter(|&at| self.faults[at].0.is_same(&fault));
        let exact = same.clone().find(|&at| self.faults[at].0.blame.key == key);
        let index = exact.or(same.next()).unwrap_or(self.faults.len());
        match self.faults.get_mut(index) {
            Some((known, _)) => known.absorb(fault),
            None => {
                let triggers = HashSet::new();
                self.faults.push((
                    fault,
                    Workaround { kind: key.kind, is_pending, is_special, command, triggers },
                ));
            }
        }
        self.faults[index].1.is_special &= is_special;
        self.faults[index].1.triggers.extend(triggers);
        let precedent = Precedent { fault: index, stack: stack.filter(|_| is_on_one_stack) };
        self.precedents.entry(signature).or_default().push(precedent);
        index
    }

    pub(super) fn has(&self, fault: &Fault) -> bool {
        self.faults.iter().any(|known| known.0.is_same(fault))
    }

    /// The fault that a failure has been shrunk to under this key.
    pub(super) fn with_key(&self, key: FaultKey) -> Option<&Fault> {
        self.faults.iter().map(|it| &it.0).find(|fault| fault.blame.key == key)
    }

    /// The faults that failures with this signature were shrunk to.
    pub(super) fn precedents(
        &self,
        signature: &Signature,
        stack: Option<Stack>,
    ) -> impl Iterator<Item = usize> {
        let all = self.precedents.get(signature).into_iter().flatten();
        all.filter(move |it| it.stack.is_none_or(|own| Some(own) == stack)).map(|it| it.fault)
    }

    /// The faults that can be avoided with no change to what a case does.
    pub(super) fn harmless_to_avoid(&self) -> impl Iterator<Item = usize> {
        (0..self.faults.len()).filter(|&fault| self.workaround(fault).keeps_meaning())
    }

    pub(super) fn workaround(&self, fault: usize) -> &Workaround {
        &self.faults[fault].1
    }

    pub(super) fn count_case(&mut self, fault: usize, id: &str) {
        self.faults[fault].0.cases.insert(id.into());
    }

    pub(super) fn into_faults(self) -> Vec<Fault> {
        fold_consequences(self.faults.into_iter().map(|(fault, _)| fault).collect())
    }
}
