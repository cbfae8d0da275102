//! The allowance is sound, and it has teeth.

mod lawful;

use std::array::from_fn;

use lawful::{IDENTITY, Machine, Matrix, Rotating, Rounding, Summing};
use orthodox_cases::{Call, Entry, Scalar, Stack, enums};
use orthodox_oracle::{Fit, Oracle, Top, Written, operand, reference_targets};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn oracle() -> Oracle<'static> {
    Oracle::new(&reference_targets()[0], &[])
}

fn step(oracle: &mut Oracle, call: &Call) -> Top {
    oracle.step(call).expect("the call is modelled");
    oracle.top(Stack::Modelview).expect("the oracle computes")
}

fn machine() -> impl Strategy<Value = Machine> {
    let fixed = [
        Rounding::Single,
        Rounding::Double,
        Rounding::Chopped,
        Rounding::Always(1.0),
        Rounding::Always(-1.0),
    ];
    let rounding = prop_oneof![select(fixed.to_vec()), any::<u64>().prop_map(Rounding::Erratic)];
    let summing =
        select(vec![Summing::Forward, Summing::Reversed, Summing::Pairwise, Summing::Fused]);
    let rotating = select(vec![Rotating::Textbook, Rotating::Projector, Rotating::Quaternion]);
    (rounding, summing, rotating).prop_map(|(rounding, summing, rotating)| Machine {
        rounding: rounding.into(),
        summing,
        rotating,
    })
}

/// Round numbers, ordinary ones, and ones of any magnitude.
fn number() -> impl Strategy<Value = f64> + Clone {
    prop_oneof![
        2 => select(vec![0.0, 1.0, -1.0, 2.0, 0.5]),
        5 => -4.0..4.0,
        1 => (-1.0..1.0, -45..20).prop_map(|(mantissa, exponent): (f64, i32)| mantissa * 2f64.powi(exponent)),
    ]
}

fn call() -> impl Strategy<Value = Call> {
    let of = |entries: [Entry; 2], count: usize| {
        let values = prop::collection::vec(number(), count);
        (select(entries.to_vec()), values).prop_map(|(entry, values)| Call::new(entry, &values))
    };
    let angle =
        prop_oneof![-720.0..720.0, (-16..16).prop_map(|n| f64::from(45 * n)), -9999.0..9999.0];
    let rotate = (angle, [number(), number(), number()])
        .prop_map(|(a, [x, y, z])| Call::new(Entry::Rotated, &[a, x, y, z]));
    // Planes that are far from the origin and close together cancel in r − l.
    let pair = || {
        (number(), number(), select(vec![1.0, 1.0, 1e-3]))
            .prop_map(|(low, gap, scale)| [low, low + gap * scale])
    };
    let planes = (select(vec![Entry::Frustum, Entry::Ortho]), [pair(), pair(), pair()]);
    prop_oneof![
        1 => of([Entry::LoadMatrixf, Entry::LoadMatrixd], 16),
        1 => of([Entry::MultMatrixf, Entry::MultMatrixd], 16),
        1 => of([Entry::Translatef, Entry::Translated], 3),
        1 => of([Entry::Scalef, Entry::Scaled], 3),
        3 => rotate,
        2 => planes.prop_map(|(entry, [x, y, z])| Call::new(entry, [x, y, z.map(f64::abs)].as_flattened())),
    ]
}

/// Between `least` and twice that in magnitude.
fn sizeable(least: f64) -> impl Strategy<Value = f64> {
    (least..2.0 * least, any::<bool>())
        .prop_map(|(size, negative)| if negative { -size } else { size })
}

/// Calls in which nothing cancels, and no sine is small beside the slack that sines are given.
fn well_conditioned() -> impl Strategy<Value = Call> {
    let plane = || (0.5..2.0, 4.0..8.0).prop_map(|(low, high): (f64, f64)| [low, high]);
    prop_oneof![
        prop::array::uniform16(sizeable(0.5)).prop_map(|m| Call::new(Entry::MultMatrixf, &m)),
        (select(vec![Entry::Translatef, Entry::Scalef]), prop::array::uniform3(sizeable(2.0)))
            .prop_map(|(entry, v)| Call::new(entry, &v)),
        (select(vec![Entry::Frustum, Entry::Ortho]), [plane(), plane(), plane()])
            .prop_map(|(entry, planes)| Call::new(entry, planes.as_flattened())),
        (40.0..180.0, prop::array::uniform3(sizeable(1.0)))
            .prop_map(|(a, [x, y, z])| Call::new(Entry::Rotatef, &[a, x, y, z])),
    ]
}

/// The summed magnitude of the terms of each element of a call's own matrix.
fn terms_of(call: &Call) -> Matrix {
    let m = operand(call).expect("the call multiplies");
    let &[angle, x, y, z] = call.values() else { return m.map(f64::abs) };
    let u = [x, y, z].map(|component| component.abs() / x.hypot(y).hypot(z));
    let (s, c) = angle.to_radians().sin_cos();
    from_fn(|at| match (at % 4, at / 4) {
        (3, _) | (_, 3) => m[at],
        (row, column) if row == column => u[row] * u[row] * (1.0 - c) + c.abs(),
        (row, column) => u[row] * u[column] * (1.0 - c) + u[3 - row - column] * s.abs(),
    })
}

/// Checks that each element fails if it is off by 0.2% of its terms' magnitude, and gives how many
/// it checked. The slack for sine and cosine is absolute, so a rotation's element counts as well
/// conditioned only if its own terms average 0.4 or more.
fn check_teeth(before: &Matrix, call: &Call, top: &Top) -> usize {
    let own = terms_of(call);
    let least = if call.entry() == Entry::Rotatef { 0.4 } else { 0.0 };
    let mut checked = 0;
    for (at, bound) in top.bounds.iter().enumerate() {
        let pairs = (0..4).map(|k| (before[4 * k + at % 4].abs(), own[at / 4 * 4 + k]));
        let terms: f64 = pairs.clone().map(|(c, m)| c * m).sum();
        let reach: f64 = pairs.filter(|&(_, m)| m != 0.0).map(|(c, _)| c).sum();
        if terms > least * reach {
            checked += 1;
            for error in [0.002 * terms, -0.002 * terms] {
                assert_eq!(bound.fit(bound.value + error), Fit::Wrong, "element {at} after {call}");
            }
        }
    }
    checked
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn lawful_arithmetic_passes(machine in machine(), calls in prop::collection::vec(call(), 1..12), stepwise: bool) {
        let (mut oracle, mut stored) = (oracle(), IDENTITY);
        for call in &calls {
            let outcome = oracle.step(call).expect("the call is modelled");
            if outcome.raised.iter().all(|raised| raised.optional) {
                stored = machine.apply(&stored, call);
            }
            // The conversion of a query is one more operation, though it gives the same every time.
            let reported = stored.map(|value| f64::from(value as f32));
            let top = oracle.top(Stack::Modelview).expect("the oracle computes");
            for (at, bound) in top.bounds.iter().enumerate() {
                prop_assert_eq!(bound.fit(reported[at]), Fit::Allowed, "element {} after {} is {}: {:?}", at, call, reported[at], bound);
            }
            if stepwise {
                oracle.observe(Stack::Modelview, reported, Scalar::Float);
            }
        }
    }

    #[test]
    fn a_plane_through_a_lawful_inverse_passes(
        machine in machine(),
        calls in prop::collection::vec(prop_oneof![call(), well_conditioned()], 1..4),
        plane in prop::array::uniform4(number()),
    ) {
        let (mut oracle, mut stored) = (oracle(), IDENTITY);
        for call in &calls {
            if oracle.step(call).expect("the call is modelled").raised.iter().all(|raised| raised.optional) {
                stored = machine.apply(&stored, call);
            }
        }
        oracle.observe(Stack::Modelview, stored.map(|value| f64::from(value as f32)), Scalar::Float);
        let name = f64::from(enums::CLIP_PLANE0);
        oracle.step(&Call::new(Entry::ClipPlane, &[&[name], &plane[..]].concat())).expect("it is modelled");
        let answer = oracle.step(&Call::new(Entry::GetClipPlane, &[name])).expect("it is modelled").answer;
        let Some(Written::Cells(_, bounds)) = answer.map(|answer| answer.output) else { panic!("no cells") };
        for (bound, value) in bounds.iter().zip(machine.times_inverse(plane, &stored)) {
            prop_assert_eq!(bound.fit(value), Fit::Allowed, "{} against {:?}", value, bound);
        }
    }

    #[test]
    fn an_element_off_by_a_five_hundredth_fails(start in prop::array::uniform16(sizeable(0.5)), call in well_conditioned()) {
        let mut oracle = oracle();
        let before = step(&mut oracle, &Call::new(Entry::LoadMatrixf, &start)).bounds.map(|bound| bound.value);
        oracle.observe(Stack::Modelview, before, Scalar::Float);
        let top = step(&mut oracle, &call);
        prop_assert!(!top.is_inconclusive());
        let least = if call.entry() == Entry::Rotatef { 12 } else { 16 };
        prop_assert!(check_teeth(&before, &call, &top) >= least);
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn the_teeth_last_through_a_thousand_rotations(
        turns in prop::collection::vec((40.0..180.0, prop::array::uniform3(sizeable(1.0))), 1000),
    ) {
        let machine = Machine { rounding: Rounding::Single.into(), summing: Summing::Forward, rotating: Rotating::Textbook };
        let (mut stepwise, mut blind, mut stored) = (oracle(), oracle(), IDENTITY);
        let mut checked = 0;
        for (angle, [x, y, z]) in turns {
            let call = Call::new(Entry::Rotatef, &[angle, x, y, z]);
            let top = step(&mut stepwise, &call);
            checked += check_teeth(&stored, &call, &top);
            stored = machine.apply(&stored, &call);
            prop_assert_eq!(from_fn(|at| top.bounds[at].fit(stored[at])), [Fit::Allowed; 16]);
            stepwise.observe(Stack::Modelview, stored, Scalar::Float);
            step(&mut blind, &call);
        }
        prop_assert!(checked > 9900, "only {} of the 10,000 nonzero elements were well conditioned", checked);
        // The same chain with no observation on the way shows nothing, and says so.
        prop_assert!(blind.top(Stack::Modelview).expect("the oracle computes").is_inconclusive());
    }
}
