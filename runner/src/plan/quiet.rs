//! Leaves the state unread deep inside a long run of the same few calls.
//!
//! A count of 2^16 is only worth reaching if it costs no more than its calls. Nothing is lost by it
//! where each round leaves the depths as it found them, and rounding cannot add up from one to the next.

use orthodox_cases::{Call, Command, MatrixOp};
use orthodox_oracle::Line;

/// The most calls in one round: those of a quad with its `glBegin` and `glEnd`.
const LONGEST_ROUND: usize = 6;
/// The state is read after each of this many calls of a run, and then only at its end.
const READ_CALLS: usize = 128;

pub(super) fn skip_probes_in_long_runs(lines: &mut [Line]) {
    for round in 1..=LONGEST_ROUND {
        let mut start = 0;
        while start + READ_CALLS < lines.len() {
            let repeats = |&at: &usize| lines[at].call == lines[at - round].call;
            // A run that starts here or soon after must reach this far.
            if !repeats(&(start + READ_CALLS)) {
                start += READ_CALLS + 1 - round;
                continue;
            }
            let end = start + round + (start + round..lines.len()).take_while(repeats).count();
            if end - start > READ_CALLS && is_steady(&lines[start..start + round]) {
                // The last round is read again, so that what follows is judged from a known state.
                lines[(start + READ_CALLS).min(end - round)..end - round]
                    .iter_mut()
                    .for_each(|line| line.rest = None);
            }
            start = end + 1 - round;
        }
    }
}

fn is_steady(round: &[Line]) -> bool {
    let op = |line: &Line| line.call.command().matrix_op();
    let count = |wanted| round.iter().filter(|line| op(line) == Some(wanted)).count();
    let call = |at: usize| &round[at % round.len()].call;
    let is =
        |call: &Call, ops: &[MatrixOp]| ops.iter().any(|&op| call.command() == Command::Matrix(op));
    let loads = [MatrixOp::Identity, MatrixOp::Load, MatrixOp::LoadTranspose];
    let is_bounded = |at: usize| match call(at).command() {
        Command::BeginPrimitive | Command::EndPrimitive | Command::Vertex | Command::Rect => true,
        Command::Matrix(MatrixOp::Push | MatrixOp::Pop) => true,
        Command::Matrix(_) => is(call(at), &loads) || is(call(at + round.len() - 1), &loads),
        _ => false,
    };
    count(MatrixOp::Push) == count(MatrixOp::Pop) && (0..round.len()).all(is_bounded)
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("glPushMatrix();glPopMatrix()", READ_CALLS + 2)]
    #[case("glLoadIdentity();glScalef(2, 3, 4)", READ_CALLS + 2)]
    #[case("glScalef(2, 3, 4);glScalef(0.5, 3, 4)", 1000)]
    #[case("glPopMatrix();glPopMatrix()", 1000)]
    #[case("glLoadIdentity();glCallList(1)", 1000)]
    fn only_a_steady_run_goes_unread(#[case] round: &str, #[case] read: usize) {
        let line = |call: &str| Line { call: call.parse().unwrap(), rest: Some((0, 0)) };
        let mut lines: Vec<Line> = round.split(';').cycle().take(1000).map(line).collect();
        skip_probes_in_long_runs(&mut lines);
        assert_eq!(lines.iter().filter(|line| line.rest.is_some()).count(), read);
        assert!(lines[999].rest.is_some());
    }
}
