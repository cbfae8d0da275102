//! The kinds of call that no case makes, sent by hand to Mesa's worker and to an agent on Mesa.

use std::io::{Read, Write};
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;

use rstest::rstest;

use crate::bench::{Bench, ORTHODOX, assert_says};

/// Gives the replies to some requests.
type Way = fn(&str) -> String;

fn worker(requests: &str) -> String {
    let bench = Bench::new();
    let progress = tempfile::tempfile().unwrap();
    progress.set_len(8).unwrap();
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    let mut command = bench.command(ORTHODOX);
    command.args(["worker", "--target", "gl"]).stdin(progress).stdout(OwnedFd::from(theirs));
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
    bench.agent("cc", "-DORTHODOX_GET_PROC_ADDRESS egl_context.c -l:libEGL.so.1");
    bench.write("requests", requests);
    bench.sh("./agent < requests")
}

/// The observations that one tape of these lines gives. The description must have `name`.
fn observe(way: Way, name: &str, lines: &[&str]) -> Vec<String> {
    let ops = format!("\n{}\n", lines.join("\n"));
    let fnv = |sum: u64, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    let id = ops.bytes().fold(0xCBF2_9CE4_8422_2325, fnv);
    let replies = way(&format!("orthodox 1\ndescribe\ntape {id:x}{ops}end\n"));
    assert_says(&replies, &format!("@o> has {name}\n"));
    assert_says(replies.lines().last().unwrap(), "@o> end ");
    replies.lines().filter_map(|line| Some(line.strip_prefix("@o> r ")?.into())).collect()
}

#[rstest]
fn the_last_triangle_of_a_long_array_is_drawn(#[values(worker, agent)] way: Way) {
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
    assert_eq!(observe(way, "can:arrays", &lines), ["0 0 ffffffff*200 0*200"]);
}
