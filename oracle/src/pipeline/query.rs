//! A vector of the pipeline as a query reports it.

use orthodox_cases::{Call, Rule, Scalar};

use super::state::Vector;
use super::vertex::Stage;
use crate::answer::Answer;
use crate::bound::Bound;
use crate::numeric::Radius;

impl Vector {
    /// The open point that the numbers rest on. Overflow on the way is one.
    pub(super) fn openness(&self) -> Option<Rule> {
        let overflowed =
            self.balls.iter().any(|ball| ball.value != 0.0 && !ball.radius.is_bounded());
        self.open.or(overflowed.then_some(Rule::FpRange))
    }

    pub(super) fn bounds(&self, stage: &Stage) -> [Bound; 4] {
        let open = self.openness().is_some();
        self.balls.each_ref().map(|ball| {
            let radius = if open {
                Radius::UNBOUNDED
            } else {
                stage.arithmetic.rounded(ball.value, ball.radius)
            };
            Bound::around(ball.value, radius)
        })
    }

    /// The first `count` numbers as a query reports them. `rule` is that of the query itself.
    pub(crate) fn answer(&self, stage: &Stage, query: &Call, count: usize, rule: Rule) -> Answer {
        let scalar = query.entry().output().unwrap_or(Scalar::Float);
        let mut rules = self.rules.iter().copied().chain([rule]);
        let first = rules.next().unwrap_or(rule);
        let answer = Answer::cells(first, scalar, self.bounds(stage).into_iter().take(count));
        Answer { related: rules.collect(), open: self.openness(), ..answer }
    }
}
