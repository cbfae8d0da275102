//! A command that writes to its input array.

use orthodox_reports::{Grade, Results};
use rstest::rstest;

use crate::bench::{Bench, Via};

#[rstest]
fn a_product_left_in_the_array_is_one_fault(#[values(Via::Library, Via::Agent)] via: Via) {
    let bench = Bench::new().with("TINY_FAULT", "writes_input");
    bench.run(&format!("--target {} --filter 'entry.*'", bench.tiny(via)));
    let report = Results::read(&bench.path("out/results.json")).unwrap();
    let wrong = report.commands.unwrap().into_iter().filter(|(_, row)| row.result == Grade::Wrong);
    assert_eq!(Vec::from_iter(wrong.map(|(name, _)| name)), ["glMultMatrixf"]);
    let faults = report.faults.unwrap();
    let titles = Vec::from_iter(faults.iter().map(|fault| &fault.title));
    assert_eq!(titles, ["glMultMatrixf writes to the const array that it is given"]);
}

#[test]
fn its_reproducer_fails_for_that_alone() {
    let bench = Bench::new().with("TINY_FAULT", "writes_input");
    bench.run(&format!("--target {} --filter 'every.input_array*'", bench.tiny(Via::Library)));
    bench.sh("cc -std=c99 -Wall -Wextra -pedantic -Werror out/faults/1.c ./libtiny.so -o repro");
    assert_eq!(bench.try_sh("./repro").status.code(), Some(1));
    bench.sh("TINY_FAULT= ./repro");
}
