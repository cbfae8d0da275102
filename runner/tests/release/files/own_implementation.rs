//! How a crate tests its own implementation. Copy this into `tests/`, with `harness = false`.
//!
//! The implementation here has three stacks and a handful of GL 1.1's entry points. The cases that
//! need more are ignored, each with its reason.

use std::array::from_fn;
use std::process::ExitCode;

use orthodox::{Call, Context, Entry, Output, enums};

type Matrix = [f32; 16];

const IDENTITY: Matrix = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];
const CAPACITY: usize = 32;

struct Tiny {
    /// Modelview, projection and texture, in the order of their enums.
    stacks: [Vec<Matrix>; 3],
    mode: u32,
    error: u32,
}

impl Tiny {
    fn new() -> Tiny {
        Tiny { stacks: from_fn(|_| vec![IDENTITY]), mode: enums::MODELVIEW, error: enums::NO_ERROR }
    }

    fn change(&mut self, call: &Call) -> Result<(), u32> {
        let stack = &mut self.stacks[(self.mode - enums::MODELVIEW) as usize];
        let depth = stack.len();
        let top = stack[depth - 1];
        let argument = || call.reals::<16>(0).map(|value| value as f32);
        match call.entry() {
            Entry::MatrixMode if (enums::MODELVIEW..=enums::TEXTURE).contains(&call.word(0)) => {
                self.mode = call.word(0)
            }
            Entry::LoadIdentity => stack[depth - 1] = IDENTITY,
            Entry::LoadMatrixf => stack[depth - 1] = argument(),
            Entry::MultMatrixf => {
                let m = argument();
                stack[depth - 1] =
                    from_fn(|at| (0..4).map(|k| top[4 * k + at % 4] * m[at / 4 * 4 + k]).sum());
            }
            Entry::PushMatrix if depth == CAPACITY => return Err(enums::STACK_OVERFLOW),
            Entry::PushMatrix => stack.push(top),
            Entry::PopMatrix if depth == 1 => return Err(enums::STACK_UNDERFLOW),
            Entry::PopMatrix => stack.truncate(depth - 1),
            _ => return Err(enums::INVALID_ENUM),
        }
        Ok(())
    }

    fn get(&self, name: u32, out: &mut [f32]) -> Result<(), u32> {
        match name {
            enums::MATRIX_MODE => out[0] = self.mode as f32,
            enums::MODELVIEW_STACK_DEPTH..=enums::TEXTURE_STACK_DEPTH => {
                out[0] = self.stacks[(name - enums::MODELVIEW_STACK_DEPTH) as usize].len() as f32;
            }
            enums::MODELVIEW_MATRIX..=enums::TEXTURE_MATRIX => {
                let stack = &self.stacks[(name - enums::MODELVIEW_MATRIX) as usize];
                out[..16].copy_from_slice(&stack[stack.len() - 1]);
            }
            enums::MAX_MODELVIEW_STACK_DEPTH
            | enums::MAX_PROJECTION_STACK_DEPTH
            | enums::MAX_TEXTURE_STACK_DEPTH => {
                out[0] = CAPACITY as f32;
            }
            _ => return Err(enums::INVALID_ENUM),
        }
        Ok(())
    }
}

impl Context for Tiny {
    fn has(&self, entry: Entry) -> bool {
        use Entry::*;
        matches!(
            entry,
            MatrixMode
                | LoadIdentity
                | LoadMatrixf
                | MultMatrixf
                | PushMatrix
                | PopMatrix
                | GetFloatv
                | GetError
        )
    }

    fn string(&mut self, name: u32) -> Option<String> {
        Some(match name {
            enums::VERSION => "1.1".into(),
            enums::EXTENSIONS => String::new(),
            _ => "Tiny".into(),
        })
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        let result = match call.entry() {
            Entry::GetError => return std::mem::take(&mut self.error),
            Entry::GetFloatv => self.get(call.word(0), out.floats()),
            _ => self.change(call),
        };
        if self.error == enums::NO_ERROR {
            self.error = result.err().unwrap_or(enums::NO_ERROR);
        }
        0
    }
}

fn main() -> ExitCode {
    orthodox::test_main(Tiny::new)
}
