//! Arguments read as the wrong type, and assumptions about arrays.

use orthodox::{Entry, enums::*};
use orthodox_builtin::{Config, Extensions};
use orthodox_cases::FIXED_ONE;
use orthodox_reports::Status;

use crate::rig::arithmetic::IDENTITY;
use crate::rig::{DESKTOP, ES, Variant};

/// OES_fixed_point would excuse an overflow of 16.16.
const BARE_ES: Variant = Variant::of(Config { extensions: Extensions::empty(), ..Config::GLES1 });

fn each(values: &mut [f64], change: fn(f64) -> f64) {
    values.iter_mut().for_each(|value| *value = change(*value));
}

mutants! {
    fixed_offsets_are_read_as_unsigned: OesCore => ES.runs(|c| {
        let unsigned = |value: f64| if value < 0.0 { value + FIXED_ONE } else { value };
        c.entry(Entry::Translatex)?.any_op()?.builds(|m| m.map(unsigned))
    });
    fixed_angle_is_not_scaled: OesFixed => ES.runs(|c| {
        let [angle, x, y, z] = c.entry(Entry::RotatexOES)?.numbers();
        c.make(Entry::Rotatef, &[angle * FIXED_ONE, x, y, z])
    });
    fixed_factors_lose_their_fraction: OesCore => ES.runs(|c| {
        c.entry(Entry::Scalex)?.edit(|v| each(v, |raw| (raw / FIXED_ONE).trunc() * FIXED_ONE))
    });
    fixed_ortho_overflows_its_span: OesCore => BARE_ES.runs(|c| {
        let c = c.entry(Entry::Orthox)?.any_op()?;
        c.with_numbers(|[l, r]| (r - l).abs() >= FIXED_ONE / 2.0)?.skews(0, -1.0)
    });
    single_precision_frustum_swaps_two_planes: OesSingle =>
        DESKTOP.runs(|c| c.entry(Entry::FrustumfOES)?.edit(|v| v.swap(2, 3)));
    doubles_are_read_as_floats: LoadReplace => DESKTOP.runs(|c| {
        let doubles: [f64; 16] = c.entry(Entry::LoadMatrixd)?.numbers();
        let half = |at: usize| f32::from_bits((doubles[at / 2].to_bits() >> (at % 2 * 32)) as u32);
        c.make(Entry::LoadMatrixf, &std::array::from_fn::<_, 16, _>(half))
    });
    load_reads_fifteen_elements: LoadReplace =>
        ES.runs(|c| c.entry(Entry::LoadMatrixf)?.edit(|v| v[15] = IDENTITY[15]));
}

/// A crash is known by its function, and not by a rule.
#[test]
fn query_that_needs_an_aligned_array_crashes() {
    let variant = DESKTOP.runs(|c| {
        let cells = c.entry(Entry::GetDoublev)?.query(MODELVIEW_MATRIX)?.out.doubles();
        assert_eq!(cells.as_ptr().addr() % 16, 0, "a misaligned vector store");
        None
    });
    let results = variant.results(|_, case| case.id.starts_with("get."));
    let faults: Vec<_> =
        results.faults().into_iter().map(|it| (it.status, it.entry_points)).collect();
    assert_eq!(faults, [(Status::Crash, vec!["glGetDoublev"])]);
}
