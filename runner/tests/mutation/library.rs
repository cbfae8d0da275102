//! What `scripts/mutate` adds to the built-in implementation, to make it a library for `judge.rs`.

use std::prelude::v1::*;
use std::slice;

use orthodox_cases::{Call, Entry};

use crate::adapter::Builtin;
use crate::{Api, Config, Extensions, Limits};

/// All that the runner's `builtin.rs` needs of the runner, so that no mutant has to link that.
pub trait Context {
    fn has(&self, entry: Entry) -> bool;
    fn string(&mut self, name: u32) -> Option<String>;
    fn make_current(&mut self, index: usize) -> bool;
    fn change_thread(&mut self) -> bool;
    fn call(&mut self, call: &Call, out: &mut Output) -> u32;
}

pub struct Output(*mut u8, usize);

impl Output {
    fn cells<T>(&mut self) -> &mut [T] {
        unsafe { slice::from_raw_parts_mut(self.0.cast(), self.1 / size_of::<T>()) }
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        self.cells()
    }

    pub fn floats(&mut self) -> &mut [f32] {
        self.cells()
    }

    pub fn doubles(&mut self) -> &mut [f64] {
        self.cells()
    }

    pub fn ints(&mut self) -> &mut [i32] {
        self.cells()
    }

    pub fn int_pair(&mut self) -> (&mut [i32], &mut [i32]) {
        self.ints().split_at_mut(32)
    }
}

const fn desktop(version: (u32, u32), extensions: Extensions) -> Config {
    Config { version, extensions, ..Config::DESKTOP }
}

/// Each version and extension is both present and absent in some of these.
const CONFIGS: [Config; 9] = [
    Config::DESKTOP,
    Config::GLES1,
    Config { api: Api::EsLite, extensions: Extensions::empty(), ..Config::GLES1 },
    Config { version: (1, 0), extensions: Extensions::empty(), ..Config::GLES1 },
    desktop((1, 0), Extensions::empty()),
    desktop((1, 1), Extensions::ARB_MULTITEXTURE.union(Extensions::ARB_TRANSPOSE_MATRIX)),
    desktop((1, 3), Extensions::empty()),
    desktop((1, 4), Extensions::ARB_FRAGMENT_PROGRAM.union(Extensions::EXT_DIRECT_STATE_ACCESS)),
    Config { limits: Limits::LEAST, ..desktop((2, 0), Extensions::empty()) },
];

#[unsafe(no_mangle)]
static KINDS: usize = CONFIGS.len();

#[unsafe(no_mangle)]
extern "C" fn create(kind: usize) -> Box<Builtin> {
    Box::new(Builtin::new(CONFIGS[kind]))
}

#[unsafe(no_mangle)]
extern "C" fn destroy(_: Box<Builtin>) {}

#[unsafe(no_mangle)]
extern "C" fn has(gl: &Builtin, entry: usize) -> bool {
    gl.has(Entry::ALL[entry])
}

/// Gives the length, or -1 for no string.
#[unsafe(no_mangle)]
extern "C" fn string(gl: &mut Builtin, name: u32, out: &mut [u8; 1024]) -> isize {
    let Some(text) = gl.string(name) else { return -1 };
    out[..text.len()].copy_from_slice(text.as_bytes());
    text.len() as isize
}

#[unsafe(no_mangle)]
unsafe extern "C" fn call(
    gl: &mut Builtin,
    entry: usize,
    values: *const f64,
    count: usize,
    out: *mut u8,
    bytes: usize,
) -> u32 {
    let call = Call::new(Entry::ALL[entry], unsafe { slice::from_raw_parts(values, count) });
    gl.call(&call, &mut Output(out, bytes))
}
