//! A fault: its smallest failure, and the cases that it explains.

use std::collections::BTreeSet;
use std::time::Instant;

use orthodox_cases::enums::POINTS;
use orthodox_cases::{Case, Command};

use super::avoid::Trigger;
use super::examine::Blame;
use super::extent::Extent;
use super::failure::find_failures;
use super::key::{FaultKey, Kind, Subject, Topic};
use super::likeness::Change;
use super::shader::Shown;
use super::shrink::{LONG, Shrinker};
use super::steps::{draws, stands_for_list, steps};
use super::{Cure, Failure};
use crate::judge::Finding;
use crate::plan::{ObserverFault, Profile};
use crate::targets::{Cheaply, Connection};

/// One cause of failures.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) failure: Failure,
    pub(crate) blame: Blame,
    /// Whether it shows on other stacks than that of its failure.
    pub(super) is_on_any_stack: bool,
    /// Whether the command at fault is right for ordinary arguments.
    pub(super) is_special: bool,
    /// False if its shrinking was cut short, so that its key says little.
    pub(crate) is_finished: bool,
    /// The keys of the failures that were found to be this fault.
    pub(super) also: Vec<FaultKey>,
    /// The id of the case that it was shrunk from.
    pub(super) example: String,
    pub(super) cases: BTreeSet<String>,
}

impl From<&ObserverFault> for Failure {
    fn from(fault: &ObserverFault) -> Failure {
        Failure { calls: fault.calls.clone(), absent: Vec::new(), finding: fault.into() }
    }
}

impl Fault {
    fn new(failure: Failure, blame: Blame) -> Fault {
        let (also, example, cases) = Default::default();
        Fault {
            failure,
            blame,
            is_on_any_stack: false,
            is_special: false,
            is_finished: true,
            also,
            example,
            cases,
        }
    }

    /// The fault of the observer whose rule a finding is under, as its trial showed it.
    pub(crate) fn of_observer(finding: &Finding, profile: &Profile) -> Option<Fault> {
        let blame = Blame::of_observer(finding, profile)?;
        let fault =
            profile.observers.faults.iter().find(|it| it.observer.rule() == finding.rule)?;
        Some(Fault::new(fault.into(), blame))
    }

    /// The fault behind a failure, and the failure as it was once it had been cut down.
    pub(crate) fn find(
        connection: &mut dyn Connection,
        profile: &Profile,
        failure: Failure,
        deadline: Option<Instant>,
    ) -> (Fault, Failure) {
        Fault::find_uncured(connection, profile, failure, deadline, &[]).expect("there is no cure")
    }

    /// As that, unless the failure turns out on the way to be of a fault with one of these cures.
    pub(crate) fn find_uncured(
        connection: &mut dyn Connection,
        profile: &Profile,
        failure: Failure,
        deadline: Option<Instant>,
        cures: &[Cure],
    ) -> Option<(Fault, Failure)> {
        let search = |connection: &mut dyn Connection| {
            let mut shrinker = Shrinker::new(connection, profile, failure.clone()).until(deadline);
            let stages: [fn(&mut Shrinker); 2] = [|it| it.cut_coarsely(), |it| it.cut_finely()];
            for stage in stages {
                shrinker.take_stage(stage);
                (!shrinker.is_cured_by(cures)).then_some(())?;
            }
            let cut = shrinker.best().clone();
            Some((Fault::examine(shrinker), cut))
        };
        let found = search(&mut Cheaply(connection))?;
        if found.0.is_confirmed(&found.0.failure, connection, profile) {
            Some(found)
        } else {
            search(connection)
        }
    }

    /// Whether a failure of this fault that was seen in a cheap replay also shows in a new process.
    pub(super) fn is_confirmed(
        &self,
        failure: &Failure,
        connection: &mut dyn Connection,
        profile: &Profile,
    ) -> bool {
        if !profile.description.access.reloads || matches!(self.blame.key.kind, Kind::Observer(_)) {
            return true;
        }
        let case = Case::of_calls(String::new(), failure.calls.clone(), &failure.absent);
        find_failures(connection, profile, &case, failure.finding.pass)
            .is_ok_and(|run| run.failures.iter().any(|it| Change::Fewer.keeps(failure, it)))
    }

    fn examine(mut shrinker: Shrinker) -> Fault {
        let blame = shrinker.examine();
        let is_on_any_stack = blame.key.stack.is_some() && shrinker.shows_on_other_stacks();
        if let Some(fault) = Fault::of_observer(&shrinker.best().finding, shrinker.profile) {
            return fault;
        }
        let fault = Fault::new(shrinker.best().clone(), blame);
        let is_effect = matches!(fault.blame.key.kind, Kind::Effect(_));
        let is_special = is_effect && matches!(fault.extent(&mut shrinker), Extent::Special);
        let is_finished = !shrinker.was_stopped();
        Fault { is_on_any_stack, is_special, is_finished, failure: shrinker.finish(), ..fault }
    }

    /// Whether `other` is this fault, or only follows from it.
    pub(crate) fn explains(&self, other: &Fault) -> bool {
        let (own, new) = (&self.failure.finding, &other.failure.finding);
        let is_involved =
            own.status == new.status && (own.rule == new.rule || new.related.contains(&own.rule));
        self.is_same(other) || self.leads_to(other) || !other.is_finished && is_involved
    }

    pub(super) fn is_same(&self, other: &Fault) -> bool {
        self.blame.is_same_fault(&other.blame) || self.blame.key.is_akin_to(&other.blame.key)
    }

    /// Takes in another showing of this fault, and keeps the failure that says more in fewer calls.
    pub(super) fn absorb(&mut self, mut other: Fault) {
        let rank = |it: &Fault| {
            let finding = &it.failure.finding;
            // Legal calls show the greater harm.
            let is_legal = !matches!(it.blame.key.kind, Kind::Answer(_) | Kind::Listed { .. })
                || finding.raised.is_none();
            (
                it.blame.key.cause.is_none(),
                it.blame.key.subject != Subject::Commands,
                !is_legal,
                std::cmp::Reverse(finding.status),
                !it.is_on_any_stack,
                it.failure.calls.len(),
            )
        };
        if rank(&other) < rank(self) {
            std::mem::swap(self, &mut other);
        }
        self.take_cases(other);
    }

    fn take_cases(&mut self, other: Fault) {
        self.cases.extend(other.cases);
        for key in other.also.into_iter().chain([other.blame.key]) {
            if key != self.blame.key && !self.also.contains(&key) {
                self.also.push(key);
            }
        }
    }

    /// The calls of `cut` that set this fault off, where this fault is its plainest form.
    pub(super) fn triggers_in(&self, cut: &Failure, profile: &Profile) -> Vec<Trigger> {
        let Some(own) = self.blame.line.map(|line| &self.failure.calls[line]) else {
            return Vec::new();
        };
        let steps = steps(&cut.calls, &profile.capabilities, &cut.absent);
        let made = 0..cut.finding.position.min(cut.calls.len());
        let is_form = |at: &usize| match (own.command(), cut.calls[*at].command()) {
            (Command::Switch { .. }, _) => cut.calls[*at] == *own,
            (own, other) => {
                own == other || own.matrix_op().is_some_and(|op| other.matrix_op() == Some(op))
            }
        };
        let is_change = |at: &usize| cut.calls[*at].command().matrix_op().is_some();

        let is_at_once = !matches!(
            self.blame.key.kind,
            Kind::Stale | Kind::Unordered | Kind::Applied(_) | Kind::Flags
        );
        let blamed =
            cut.finding.line.filter(|&line| is_at_once && !stands_for_list(&cut.calls[line]));
        let line = blamed
            .or(made.clone().rfind(is_form))
            .or(made.clone().rfind(is_change))
            .or(made.last());
        line.map(|at| Trigger::new(&cut.calls[at], &steps[at])).into_iter().collect()
    }

    /// Whether `other` only follows from this fault.
    fn leads_to(&self, other: &Fault) -> bool {
        let op = |it: &Fault| it.failure.calls[it.blame.line?].command().matrix_op();
        match (self.blame.key.kind, other.blame.key.kind) {
            (Kind::Stale, Kind::Applied(Topic::ShaderAgain | Topic::ShaderRebound)) => {
                op(self) == op(other)
            }
            (
                Kind::Applied(Topic::Shader(shown)),
                Kind::Applied(Topic::ShaderAgain | Topic::ShaderRebound),
            ) => Shown::by(&other.failure).is_some_and(|it| it.0 == shown),
            (Kind::Unordered, Kind::Unordered) => other.is_long() && !self.is_long(),
            _ => self.misplaces_vertex_of(other),
        }
    }

    /// Such a failure is mostly one that shrinking could not finish with.
    fn is_long(&self) -> bool {
        self.failure.calls.len() > LONG
    }

    /// Whether `other` needs a vertex that this fault puts in the wrong place.
    fn misplaces_vertex_of(&self, other: &Fault) -> bool {
        let sender = |it: &Fault| {
            it.failure.calls.iter().rfind(|call| draws(call)).map(|call| match call.command() {
                Command::DrawIndexed => Command::Draw,
                Command::Rect => Command::EndPrimitive,
                other => other,
            })
        };
        let is_use = matches!(other.blame.key.kind, Kind::Applied(topic) if !matches!(topic, Topic::Stored | Topic::Position | Topic::TextureMatrix));
        let last_draw = |it: &Fault| {
            it.failure.calls.iter().rfind(|call| call.command().sends_primitives()).cloned()
        };
        let is_same_draw =
            last_draw(self).is_some_and(|it| it.word(0) != POINTS && Some(it) == last_draw(other));
        let follows = match other.blame.key.kind {
            Kind::Stale => other.is_long(),
            Kind::Listed { .. } | Kind::Applied(Topic::Selection) => is_same_draw,
            _ => false,
        };
        let changes_a_matrix =
            other.failure.calls.iter().any(|it| it.command().matrix_op().is_some());
        self.blame.key.kind == Kind::Applied(Topic::Position)
            && (is_use && changes_a_matrix || follows)
            && sender(self) == sender(other)
    }
}

/// Gives the cases of each fault that only follows from another to that one.
pub(super) fn fold_consequences(faults: Vec<Fault>) -> Vec<Fault> {
    let mut faults = join_kin(faults);
    let mut at = 0;
    while at < faults.len() {
        match (0..faults.len()).find(|&cause| faults[cause].leads_to(&faults[at])) {
            Some(cause) => {
                let consequence = faults.remove(at);
                faults[if cause > at { cause - 1 } else { cause }].take_cases(consequence);
            }
            None => at += 1,
        }
    }
    faults
}

/// Makes one fault of all those in shaders' matrices that a chain of kinship links.
fn join_kin(faults: Vec<Fault>) -> Vec<Fault> {
    let mut families: Vec<Fault> = Vec::new();
    for mut fault in faults {
        let keys = |it: &Fault| [&it.also[..], &[it.blame.key]].concat();
        let own = keys(&fault);
        let is_kin = |it: &mut Fault| keys(it).iter().any(|a| own.iter().any(|b| a.is_akin_to(b)));
        families.extract_if(.., is_kin).for_each(|kin| fault.absorb(kin));
        families.push(fault);
    }
    families
}
