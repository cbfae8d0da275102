//! Implementations with little room for shaders and viewports, which they enforce.

use orthodox::{Entry, Suite, enums::*};
use orthodox_builtin::Limits;
use orthodox_cases::Command;
use orthodox_reports::{Results, Status};
use rstest::rstest;

use crate::broken::shaders::reads;
use crate::frames::reports;
use crate::rig::{DESKTOP, Turn, Variant, describe};

const EIGHT_UNITS: Variant = DESKTOP.limited(Limits { coordinate_sets: 8, ..Limits::DEFAULT });

pub(crate) const LEAST_OF_ALL: Variant =
    DESKTOP.limited(Limits::LEAST).runs(|c| with_room(c, 64, 0));
pub(crate) const LIKE_I915: Variant = EIGHT_UNITS.runs(|c| with_room(c, 128, 0));
pub(crate) const WHOLE_ARRAYS: Variant = EIGHT_UNITS.runs(|c| with_room(c, 64, 8));

/// How many components the built-in matrices in a shader take.
fn components(text: &str, shortest_array: usize) -> usize {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"_[".contains(c));
    let mut matrices: Vec<&str> = words.filter(|word| word.contains("Matrix")).collect();
    matrices.sort_unstable();
    matrices.dedup();
    let length = |word: &str| match word.split_once('[') {
        Some((name, index)) if name.contains("Texture") => {
            shortest_array.max(index.parse::<usize>().unwrap() + 1)
        }
        _ => 1,
    };
    matrices.into_iter().map(|word| 16 * length(word)).sum()
}

/// Has the least viewport and vertex shader, and this much room in a fragment shader.
fn with_room(c: &mut Turn, room: usize, shortest_array: usize) -> Option<()> {
    if c.query(MAX_VIEWPORT_DIMS).is_some() {
        c.out.ints()[..2].fill(32);
        return Some(());
    }
    reports(c, MAX_VERTEX_UNIFORM_COMPONENTS, 512)
        .or_else(|| reports(c, MAX_FRAGMENT_UNIFORM_COMPONENTS, room as i32))
        .or_else(|| {
            c.entry(Entry::Viewport)?.edit(|v| v[2..].iter_mut().for_each(|it| *it = it.min(32.0)))
        })
        .or_else(|| refuses_large_shaders(c, room, shortest_array))
}

fn refuses_large_shaders(c: &mut Turn, room: usize, shortest_array: usize) -> Option<()> {
    if c.call.command() == Command::SetSource {
        let text = c.call.source()?;
        let room = if text.contains("gl_FragColor") { room } else { 512 };
        c.driver.memory.count = (components(&text, shortest_array) > room).into();
    }
    c.command(Command::CompileSource)?.when(|c| c.driver.memory.count == 1)?.ignore()
}

fn unit_cases(variant: Variant) -> Results {
    variant.results(|_, case| case.id.starts_with("shader.unit.") && case.id.ends_with("fragment"))
}

fn count(results: &Results, status: Status) -> usize {
    results.cases.iter().filter(|case| case.status == status).count()
}

#[rstest]
#[case::least(LEAST_OF_ALL, 1, 0)]
#[case::least_with_eight_units(EIGHT_UNITS.runs(|c| with_room(c, 64, 0)), 3, 0)]
#[case::like_i915(LIKE_I915, 7, 0)]
#[case::whole_arrays(WHOLE_ARRAYS, 0, 3)]
#[case::unreported(EIGHT_UNITS.runs(|c| match c.query(MAX_FRAGMENT_UNIFORM_COMPONENTS) {
    Some(c) => c.raise(INVALID_ENUM),
    None => refuses_large_shaders(c, 128, 0),
}), 1, 6)]
fn the_units_that_fit_are_tested(
    #[case] variant: Variant,
    #[case] passes: usize,
    #[case] gaps: usize,
) {
    let results = unit_cases(variant);
    assert!(results.faults().is_empty(), "{}", describe(&results));
    let skips = results.cases.iter().filter_map(|case| case.skip.as_ref());
    assert_eq!((count(&results, Status::Pass), skips.filter(|it| it.gap).count()), (passes, gaps));
}

#[rstest]
#[case::has_less_than_it_reports(EIGHT_UNITS.runs(|c| refuses_large_shaders(c, 128, 0)), 6)]
#[case::mixes_up_units(EIGHT_UNITS.runs(|c| {
    with_room(c, 128, 0).or_else(|| reads(c.entry(Entry::ShaderSource)?, &[("[7]", "[6]")]))
}), 1)]
fn little_room_excuses_no_fault(#[case] variant: Variant, #[case] failures: usize) {
    assert_eq!(count(&unit_cases(variant), Status::Fail), failures);
}

#[test]
fn a_viewport_that_would_be_clamped_is_not_set() {
    let results = LEAST_OF_ALL.results(|_, case| case.id.contains("viewport"));
    assert!(
        results.faults().is_empty() && count(&results, Status::Pass) > 0,
        "{}",
        describe(&results)
    );
}

/// A fragment program is sure of only 24 parameters, and a shader of only 32 floats of varyings.
#[rstest]
#[case::parameters(format!(
    "'glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof, \
     \"!!ARBfp1.0 PARAM m[] = {{{}}}; MOV result.color, m[24]; END\")'",
    Vec::from_iter((0..25).map(|at| at.to_string())).join(", ")
))]
#[case::varyings(format!(
    "name1 = glCreateShader(GL_VERTEX_SHADER), 'glShaderSource(name1, 1, \
     \"varying vec4 a, b, c, d, e, f, g, h, i; void main() {{ gl_Position = gl_Vertex; {} }}\")', \
     glCompileShader(name1)",
    String::from_iter(('a'..='i').map(|name| format!("{name} = gl_Vertex; ")))
))]
fn a_user_s_large_shader_need_not_build(#[case] steps: String) {
    let suite = Suite::parse("a.yaml".as_ref(), &format!("cases: [{{name: a, steps: [{steps}]}}]"));
    let refusing = DESKTOP.runs(|c| {
        let builds = matches!(c.call.entry(), Entry::ProgramStringARB | Entry::CompileShader);
        c.when(|_| builds)?.raise(INVALID_OPERATION)
    });
    assert_eq!(count(&refusing.run_suite(&suite), Status::Skip), 1);
}
