//! Finds the items that a list can do without.

/// Up to this length, every pair of items is tried: a push may go only with its pop.
const PAIRED_LENGTH: usize = 8;
/// Of a failure that draws and is no longer than this, most calls are needed.
const DENSE_LENGTH: usize = 32;

/// Says of each index whether its item is left out.
pub(super) type Gone<'a> = &'a dyn Fn(usize) -> bool;

/// Gives the list's new length if it can do without those items.
type Attempt<'a> = &'a mut dyn FnMut(Gone) -> Option<usize>;

pub(crate) fn without<T: Clone>(items: &[T], gone: Gone) -> Vec<T> {
    items.iter().enumerate().filter(|(at, _)| !gone(*at)).map(|(_, item)| item.clone()).collect()
}

/// Leaves out ever shorter runs of a list, and then pairs.
pub(crate) fn thin(mut length: usize, attempt: Attempt) {
    // The last `settled` items have been tried singly since anything was left out.
    let (mut size, mut settled, mut last_cut) = (length, 0, 0);
    loop {
        size = size.min(length).div_ceil(2).max(1);
        let (before, mut start) = (length, 0);
        while start + settled < length {
            match attempt(&|at| (start..start + size).contains(&at)) {
                Some(shorter) => (length, settled, last_cut) = (shorter, 0, start),
                None => start += size,
            }
        }
        settled = if size == 1 { length.saturating_sub(last_cut) } else { 0 };
        if size == 1 && length == before {
            let Some(shorter) = leave_out_a_pair(length, attempt) else { return };
            (length, settled) = (shorter, 0);
        }
    }
}

/// As that, in fewer attempts where many items are needed. It works from the end, since what uses
/// a thing must go before what sets it up, and tries a longer run only after a success.
pub(super) fn thin_sparingly(mut length: usize, attempt: Attempt) {
    let mut size = length.div_ceil(2);
    while length > DENSE_LENGTH && size > 2 {
        let mut end = length;
        while end > 0 && length > DENSE_LENGTH {
            let run = end.saturating_sub(size)..end;
            length = attempt(&|at| run.contains(&at)).unwrap_or(length);
            end = run.start;
        }
        size = size.min(length).div_ceil(2);
    }

    // The first `settled` items have been tried singly since anything was left out.
    let mut settled = 0;
    loop {
        let (mut end, mut size, mut last_cut) = (length, 1, None);
        while end > settled {
            let run = end.saturating_sub(size)..end;
            match attempt(&|at| run.contains(&at)) {
                Some(shorter) => {
                    (length, settled, last_cut) = (shorter, 0, Some(run.start));
                    (end, size) = (run.start, 2 * size);
                }
                None if run.len() > 1 => size = run.len() / 2,
                None => (end, size) = (run.start, 1),
            }
        }
        match last_cut {
            Some(cut) => settled = cut,
            None => match leave_out_a_pair(length, attempt) {
                Some(shorter) => (length, settled) = (shorter, 0),
                None => return,
            },
        }
    }
}

fn leave_out_a_pair(length: usize, attempt: Attempt) -> Option<usize> {
    let end = if length <= PAIRED_LENGTH { length } else { 0 };
    let mut pairs = (0..end).flat_map(|second| (0..second).map(move |first| [first, second]));
    pairs.find_map(|pair| attempt(&|at| pair.contains(&at)))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    type Thin = fn(usize, Attempt);

    /// What is left of so many items, and after how many attempts.
    fn thinned(
        thin: Thin,
        length: usize,
        will_do: impl Fn(&[usize]) -> bool,
    ) -> (Vec<usize>, usize) {
        let (mut items, mut attempts) = (Vec::from_iter(0..length), 0);
        thin(length, &mut |gone| {
            attempts += 1;
            items = Some(without(&items, gone)).filter(|fewer| will_do(fewer))?;
            Some(items.len())
        });
        (items, attempts)
    }

    /// Some items are needed, and some others only while another is there.
    #[rstest]
    fn no_single_item_is_left_that_could_go(#[values(thin, thin_sparingly)] thin: Thin) {
        for mut random in (0..200).map(fastrand::Rng::with_seed) {
            let length = random.usize(1..120);
            let needed = Vec::from_iter((0..random.usize(..12)).map(|_| random.usize(..length)));
            let ties = [(); 12].map(|()| [(); 2].map(|()| random.usize(..length)));
            let will_do = |items: &[usize]| {
                needed.iter().all(|it| items.contains(it))
                    && ties.iter().all(|[user, used]| !items.contains(user) || items.contains(used))
            };
            let (left, _) = thinned(thin, length, will_do);
            assert!(will_do(&left));
            assert!(
                (0..left.len()).all(|gone| !will_do(&without(&left, &|at| at == gone))),
                "{left:?}"
            );
        }
    }

    #[test]
    fn a_list_that_is_all_needed_takes_one_sparing_attempt_for_each_item() {
        assert_eq!(thinned(thin_sparingly, 20, |_| false).1, 20);
    }
}
