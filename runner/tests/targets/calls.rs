//! Calls beyond those of the suite, for Mesa's worker and for an agent on Mesa.

use std::io::{Read, Write};
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;

use orthodox_reports::Status::Pass;
use rstest::rstest;

use crate::bench::{Bench, ORTHODOX, assert_says, statuses};

fn worker_for(bench: &Bench, target: &str, requests: &str) -> String {
    let progress = tempfile::tempfile().unwrap();
    progress.set_len(8).unwrap();
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    let mut command = bench.command(ORTHODOX);
    command.args(["worker", "--target", target]).stdin(progress).stdout(OwnedFd::from(theirs));
    let mut child = command.spawn().unwrap();
    drop(command);
    ours.write_all(requests.as_bytes()).unwrap();
    ours.shutdown(Shutdown::Write).unwrap();
    let mut replies = String::new();
    ours.read_to_string(&mut replies).unwrap();
    assert!(child.wait().unwrap().success(), "{replies}");
    replies
}

fn agent(requests: &str) -> String {
    let bench = Bench::new();
    bench.agent(
        "cc",
        "-DORTHODOX_GET_PROC_ADDRESS -DORTHODOX_MAKE_CURRENT egl_context.c -l:libEGL.so.1",
    );
    bench.write("requests", requests);
    bench.sh("./agent < requests")
}

/// The observations that one tape of these lines gives. The description must have `name`.
fn observe(name: &str, lines: &[&str]) -> Vec<String> {
    let ops = format!("\n{}\n", lines.join("\n"));
    let fnv = |sum: u64, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    let id = ops.bytes().fold(0xCBF2_9CE4_8422_2325, fnv);
    let replies = agent(&format!("orthodox 1\ndescribe\ntape {id:x}{ops}end\n"));
    assert_says(&replies, &format!("@o> has {name}\n"));
    assert_says(replies.lines().last().unwrap(), "@o> end ");
    replies.lines().filter_map(|line| Some(line.strip_prefix("@o> r ")?.into())).collect()
}

#[test]
fn a_worker_passes_on_a_long_array_and_a_long_text() {
    let (unseen, padding) = ("9, 9, ".repeat(600), " ".repeat(2500));
    let steps = [
        "name1 = glCreateShader(GL_VERTEX_SHADER)",
        &format!(
            r#"glShaderSource(name1, 1, "{padding}void main() {{ gl_Position = gl_Vertex; gl_FrontColor = gl_Color; }}")"#
        ),
        "glCompileShader(name1)",
        "glGetShaderiv(name1, GL_COMPILE_STATUS)",
        "glViewport(0, 0, 32, 32)",
        "glClear(GL_COLOR_BUFFER_BIT)",
        "glEnableClientState(GL_VERTEX_ARRAY)",
        &format!("glVertexPointer(2, GL_FLOAT, 0, {{{unseen}-0.9, 0, 0.9, 0, 0, -0.9}})"),
        "glDrawArrays(GL_TRIANGLES, 0, 603)",
        "glReadPixels(0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE)",
    ];
    let bench = Bench::new();
    bench.write("a.yaml", format!("cases: [{{name: a, steps: ['{}']}}]", steps.join("', '")));
    assert_eq!(statuses(&bench.run("a.yaml --target gl")), [Pass]);
}

#[test]
fn the_last_triangle_of_a_long_array_is_drawn() {
    let unseen = [9.0; 6 * 200].into_iter();
    let lower_half = [-9.0, 0.0, 9.0, 0.0, 0.0, -9.0_f32];
    let array: String = unseen.chain(lower_half).map(|x| format!(" {:x}", x.to_bits())).collect();
    let lines = [
        "glClear 4000",
        "glEnableClientState 8074",
        &format!("glVertexPointer 2 1406 0{array}"),
        "glDrawArrays 4 0 25b",
        "glReadPixels 0 0 20 20 1908 1401",
    ];
    assert_eq!(observe("can:arrays", &lines), ["0 0 ffffffff*200 0*200"]);
}

#[test]
fn each_shader_gets_its_own_text() {
    let source = |name, text: &str| {
        let bytes: String = text.bytes().map(|byte| format!(" {byte:x}")).collect();
        format!("glShaderSource {name} 1{bytes}")
    };
    let good = format!("// {}\nvoid main() {{ gl_Position = ftransform(); }}", "long ".repeat(500));
    let lines = [
        "set 2 glCreateShader 8b31",
        "set 1 glCreateShader 8b31",
        &source("n1", &good),
        &source("n2", "void main() { nonsense; }"),
        "glCompileShader n1",
        "glCompileShader n2",
        // GL_COMPILE_STATUS twice, and GL_SHADER_SOURCE_LENGTH.
        "glGetShaderiv n1 8b81",
        "glGetShaderiv n2 8b81",
        "glGetShaderiv n1 8b88",
    ];
    let length = format!("0 0 {:x}", good.len() + 1);
    assert_eq!(observe("knows:glShaderSource", &lines)[2..], ["0 0 1", "0 0 0", &length]);
}

#[test]
fn a_second_context_shares_lists_and_has_its_own_stacks() {
    let lines = [
        "set ff glGenLists 1",
        "glNewList nff 1300",
        "glPushMatrix",
        "glEndList",
        "on 1 glCallList nff",
        "on 1 glCallList nff",
        "glGetIntegerv ba3",
        "on 1 glGetIntegerv ba3",
    ];
    assert_eq!(observe("can:contexts", &lines)[1..], ["0 0 1", "0 0 3"]);
}

#[rstest]
fn a_library_has_a_second_context_only_if_it_says_so(#[values(false, true)] offers: bool) {
    let bench = Bench::new();
    bench.write("second.c", "int orthodox_make_current(int index) { return index == 1; }\n");
    bench.library(if offers { "second.c" } else { "" });
    let replies = worker_for(&bench, "lib:libtiny.so", "orthodox 1\ndescribe\n");
    assert_says(&replies, "has can:names");
    assert_eq!(replies.contains("has can:contexts"), offers);
}

#[rstest]
#[case("glCompileShader(1)", "an object that is not ready")]
#[case("name1 = glGenLists(1)", "the names that glGenLists gives")]
#[case("gluPerspective(0, 1, 1, 2)", "gluPerspective")]
#[case("glVertexPointer(4, GL_FLOAT, 8, {1, 2, 3, 4})", "glVertexPointer")]
fn the_oracle_refuses_what_it_does_not_model(#[case] call: &str, #[case] what: &str) {
    let refusal = Bench::new().refusal(&format!("orthodox eval '{call}'"));
    assert_says(&refusal, "does not model");
    assert_says(&refusal, what);
}
