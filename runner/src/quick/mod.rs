//! Chooses the cases of `--quick`: as much as can be covered within the bytes that a slow link has.
//!
//! The choice rests on the cases alone, and not on the target, so that it is the same everywhere.

mod traits;

use std::collections::{BinaryHeap, HashSet};

use orthodox_cases::{Call, Capabilities, Case, Claims, Feature, Limit};
use orthodox_oracle::{Script, reference_targets};

use traits::{Trait, traits};

/// What the cases may take in both directions, packed, on a small target.
const MOST_BYTES: usize = 520_000;
/// The sums of a case's two tapes and of their replies, and the lines that hold them.
const CASE_BYTES: usize = 230;
/// A call that is new in its case, with its checkpoint; and each of its numbers.
const CALL_BYTES: usize = 9;
const NUMBER_BYTES: usize = 1;
/// What a new call gives back, if that is a product or a picture.
const RESULT_BYTES: usize = 30;
/// Any call, for the time that it takes on a slow device too.
const REPEAT_BYTES: usize = 3;

/// A case as one target gets it.
struct Candidate {
    index: usize,
    bytes: usize,
    traits: HashSet<Trait>,
}

/// The indices of the chosen cases.
pub(crate) fn choose(cases: &[Case]) -> HashSet<usize> {
    let [_, es, everything, ..] = reference_targets() else { unreachable!("there are ten") };
    let (mut chosen, mut spoken_for) = (HashSet::new(), HashSet::new());
    // A later kind of target adds only cases that the earlier ones skip, and so costs those nothing.
    for (target, budget) in
        [(&plain_1_3(), MOST_BYTES), (es, MOST_BYTES), (everything, 2 * MOST_BYTES)]
    {
        let candidate = |(index, case)| {
            let script = Script::new(case, target).ok()?;
            let bytes = bytes(&script);
            let is_free = chosen.contains(&index) || spoken_for.insert(index);
            (is_free && bytes < MOST_BYTES / 32).then(|| Candidate {
                index,
                bytes,
                traits: traits(case, &script, target),
            })
        };
        let candidates: Vec<_> = cases.iter().enumerate().filter_map(candidate).collect();
        cover(&candidates, budget, &mut chosen);
    }
    chosen
}

/// Adds the case that covers the most for its bytes, until the budget is spent.
fn cover(candidates: &[Candidate], budget: usize, chosen: &mut HashSet<usize>) {
    let (taken, free): (Vec<_>, Vec<_>) =
        candidates.iter().partition(|it| chosen.contains(&it.index));
    let mut covered: HashSet<&Trait> = taken.iter().flat_map(|it| &it.traits).collect();
    let mut spent: usize = taken.iter().map(|it| it.bytes).sum();
    let worth = |it: &Candidate, covered: &HashSet<&Trait>| {
        let new = it.traits.iter().filter(|it| !covered.contains(it));
        (new.map(Trait::weight).sum::<usize>() << 20) / it.bytes
    };
    // A case's worth only falls, so one that is still the best when worked out again is the best.
    let mut queue: BinaryHeap<_> =
        (0..free.len()).map(|at| (worth(free[at], &covered), at)).collect();
    while let Some((earlier, at)) = queue.pop() {
        match worth(free[at], &covered) {
            now if now == 0 || spent + free[at].bytes > budget => {}
            now if now < earlier => queue.push((now, at)),
            _ => {
                spent += free[at].bytes;
                covered.extend(&free[at].traits);
                chosen.insert(free[at].index);
            }
        }
    }
}

/// About what a case takes. What it repeats is packed to nearly nothing.
fn bytes(script: &Script) -> usize {
    let calls: HashSet<&Call> = script.lines.iter().map(|line| &line.call).collect();
    let of_call = |call: &&Call| {
        let has_result = call.command().matrix_op().is_some() && !call.values().is_empty()
            || call.entry().answers();
        CALL_BYTES + NUMBER_BYTES * call.values().len() + if has_result { RESULT_BYTES } else { 0 }
    };
    CASE_BYTES + REPEAT_BYTES * script.lines.len() + calls.iter().map(of_call).sum::<usize>()
}

/// GL 1.3 with no extension and no GLU, and with limits as roomy as a desktop's.
fn plain_1_3() -> Capabilities {
    let claims = Claims::parse("1.3", "").expect("the version has a number");
    let mut target = Capabilities::new(claims, |entry| entry.feature() != Feature::Glu);
    target.has_frame = true;
    for &limit in Limit::ALL {
        let value = reference_targets()[0].limit(limit).filter(|_| target.offers(limit.feature()));
        value.into_iter().for_each(|value| target.set_limit(limit, value));
    }
    target
}
