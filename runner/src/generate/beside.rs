//! The sequences of what lies beside one context's matrix commands: lists by name, GLU, and other
//! contexts and threads.

use orthodox_cases::Command::*;
use orthodox_cases::enums::*;
use orthodox_cases::{Call, Entry, GluOp, MatrixOp};

use super::program::Writer;
use super::sequences::LISTS;

/// A thread takes over for no more than so many last calls.
const LAST_CALLS: usize = 12;

impl Writer<'_> {
    pub(super) fn run_several_lists(&mut self) {
        // A list that called these could come to call itself.
        if !self.repertoire.has(RunLists) || self.machine.in_list() {
            return;
        }
        self.define_list();
        let kind = self.random.pick(&[
            BYTE,
            UNSIGNED_BYTE,
            SHORT,
            UNSIGNED_SHORT,
            INT,
            UNSIGNED_INT,
            FLOAT,
            TWO_BYTES,
            THREE_BYTES,
            FOUR_BYTES,
        ]);
        let is_signed = matches!(kind, BYTE | SHORT | INT | FLOAT);
        let base = self.random.pick(&[0, 1, if is_signed { 100 } else { 0 }]);
        let count = 1 + self.random.below(3);
        let mut values = vec![f64::from(count), kind.into()];
        for _ in 0..count {
            let other = 1 + self.random.below(LISTS);
            let name = self.random.pick(&[self.list.clamp(1, LISTS), other]);
            values.extend((TWO_BYTES..=kind).map(|_| 0.0));
            values.push(f64::from(name) - f64::from(base));
        }
        self.add(SetListBase, &[base]);
        self.add(RunLists, &values);
    }

    pub(super) fn use_glu(&mut self) {
        let random = &mut self.random;
        let viewport = [(); 4].map(|()| f64::from(1 + random.below(200)));
        let (a, b) = (random.point(), random.point());
        let (command, values) = match random.below(6) {
            0 => (
                Glu(GluOp::Perspective),
                vec![
                    random.between(10.0, 150.0),
                    random.between(0.5, 2.0),
                    random.between(0.1, 2.0),
                    random.between(3.0, 99.0),
                ],
            ),
            1 => (Glu(GluOp::LookAt), [&a[..3], &[b[0], b[1], -4.0], &[b[2], 1.0, 0.0]].concat()),
            2 => (Glu(GluOp::Ortho2D), random.gentle_operands(MatrixOp::Ortho)),
            3 => (
                Glu(GluOp::PickMatrix),
                [[a[0] * 99.0, a[1] * 99.0, 50.0 * a[3], 30.0 * b[3]], viewport].concat(),
            ),
            choice => {
                let matrices = [(); 2].map(|()| random.gentle_operands(MatrixOp::Load)).concat();
                (
                    if choice == 4 { Project } else { Unproject },
                    [&a[..3], &matrices, &viewport].concat(),
                )
            }
        };
        self.add(command, &values);
    }

    pub(super) fn visit_another_context(&mut self) {
        let other = 1 + self.random.index(2);
        if self.weights.switches
            && self.repertoire.has_context(other)
            && !self.machine.in_primitive()
            && !self.machine.in_list()
        {
            self.add_bare(Wait);
            self.context = other;
            self.commands(6);
            if self.machine.in_primitive() {
                self.add_bare(EndPrimitive);
            }
            self.context = 0;
            self.add_bare(Wait);
        }
    }

    pub(super) fn change_thread_at_the_end(&mut self) {
        let can = self.repertoire.target.has(Entry::ThreadHook) && !self.machine.in_primitive();
        if can && self.weights.switches && self.made() + LAST_CALLS >= self.length {
            self.weights.switches = false;
            self.add_call(Call::bare(Entry::ThreadHook));
        }
    }
}
