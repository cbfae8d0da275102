//! The [`Context`] that is current in a C implementation.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{null_mut, without_provenance_mut};

use orthodox_cases::{Call, Entry, Feature, Param, Scalar};

use super::driver::Driver;
use super::signature::{Arg, Caller, MOST_PARAMS, caller};
use super::thread::OtherThread;
use crate::replay::{Context, GUARD_BYTE, Output, RawBuffer, output_stride};

type GetString = unsafe extern "system" fn(u32) -> *const c_char;

/// Room for an input array at any of its four offsets, with guards after it.
pub(crate) const INPUT_BYTES: usize = 256;

/// Writes an array of `call` from `shift` cells past the best alignment, and gives its address.
fn store(
    array: &mut RawBuffer,
    call: &Call,
    (param, values): (Param, &[f64]),
    shift: usize,
) -> *mut c_void {
    let (scalar, size) = (call.scalar_of(param), call.element_of(param).1);
    let start = shift * size.max(4);
    let room = &mut array.bytes_mut()[start..][..values.len() * size];
    match (scalar, size) {
        (Scalar::Double, _) => fill(room, values, f64::to_ne_bytes),
        (Scalar::Float, _) => fill(room, values, |it| (it as f32).to_ne_bytes()),
        (_, 1) => fill(room, values, |it| [scalar.to_bits(it) as u8]),
        (_, 2) => fill(room, values, |it| (scalar.to_bits(it) as u16).to_ne_bytes()),
        _ => fill(room, values, |it| (scalar.to_bits(it) as u32).to_ne_bytes()),
    }
    array.pointer().wrapping_add(start).cast()
}

fn fill<const N: usize>(room: &mut [u8], values: &[f64], bytes_of: impl Fn(f64) -> [u8; N]) {
    room.as_chunks_mut().0.iter_mut().zip(values).for_each(|(cell, &it)| *cell = bytes_of(it));
}

/// An implementation's entry points, and the arrays that it is given.
pub(super) struct Foreign<'a> {
    pub(super) driver: &'a mut dyn Driver,
    functions: Vec<Option<(*const c_void, Caller)>>,
    get_string: Option<GetString>,
    input: RawBuffer,
    /// The arrays whose addresses the context holds.
    kept: Vec<RawBuffer>,
    arrays_passed: usize,
    current: usize,
    /// Whether `glBegin` has been called since the functions were found.
    has_begun: bool,
    /// Where the current context has moved to.
    thread: Option<OtherThread>,
}

impl<'a> Foreign<'a> {
    /// # Safety
    /// The driver must find null, or the GL function of that name, which must stay loaded.
    pub(super) unsafe fn load(driver: &'a mut dyn Driver) -> Foreign<'a> {
        let find = |name: &CStr| driver.find(name);
        let function = |&entry: &Entry| {
            let name = CString::new(entry.name()).ok()?;
            let is_glu = entry.feature() == Feature::Glu;
            let address = if is_glu { driver.find_glu(&name) } else { find(&name) };
            Some((address, caller(entry)?)).filter(|_| !address.is_null())
        };
        Foreign {
            functions: Entry::ALL.iter().map(function).collect(),
            // SAFETY: this is the type of `glGetString`, and null becomes `None`.
            get_string: unsafe {
                std::mem::transmute::<*const c_void, Option<GetString>>(find(c"glGetString"))
            },
            input: RawBuffer::filled(GUARD_BYTE, INPUT_BYTES),
            kept: Vec::new(),
            arrays_passed: 0,
            current: 0,
            has_begun: false,
            thread: None,
            driver,
        }
    }

    /// Forgets the last context, so that a tape's replay does not depend on those before it.
    pub(super) fn reset(&mut self) {
        self.kept.clear();
        (self.arrays_passed, self.current) = (0, 0);
    }

    /// Readies the implementation to be unloaded. Gives the arrays that it may read until it has been.
    pub(super) fn finish(self) -> Vec<RawBuffer> {
        if self.has_begun {
            self.driver.flush_before_unloading();
        }
        self.kept
    }

    /// Takes the current context back to the first thread, if it has moved.
    pub(super) fn come_back(&mut self) {
        if self.thread.is_some() {
            self.with_driver(|driver| driver.release_context());
            self.thread = None;
            self.make_current(self.current);
        }
    }

    /// Works in the thread that has the current context.
    fn with_driver<T>(&mut self, work: impl FnOnce(&mut dyn Driver) -> T) -> T {
        match &self.thread {
            // SAFETY: a driver that can release its context lets another thread take it.
            Some(thread) => unsafe { thread.run(|| work(self.driver)) },
            None => work(self.driver),
        }
    }
}

impl Context for Foreign<'_> {
    fn has(&self, entry: Entry) -> bool {
        self.functions[entry as usize].is_some()
    }

    fn string(&mut self, name: u32) -> Option<String> {
        // SAFETY: `load` vouches for the function, which gives null or a C string.
        unsafe {
            let text = self.get_string?(name);
            (!text.is_null()).then(|| CStr::from_ptr(text).to_string_lossy().into_owned())
        }
    }

    fn make_current(&mut self, index: usize) -> bool {
        self.current = index;
        self.with_driver(|driver| driver.make_current(index))
    }

    fn change_thread(&mut self) -> bool {
        if !self.with_driver(|driver| driver.release_context()) {
            return false;
        }
        self.thread = Some(OtherThread::start());
        self.make_current(self.current)
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        let Some((address, caller)) = self.functions[call.entry() as usize] else {
            panic!("the target has no {}", call.entry());
        };
        let mut args = [Arg { bits: 0 }; MOST_PARAMS];
        if let [Param::Value(Scalar::Enum), Param::Out(..)] = call.entry().params() {
            (args[0].bits, args[1].pointer) = (call.word(0).into(), out.pointer().cast());
        } else if call.entry().params().iter().all(|it| matches!(it, Param::Value(_))) {
            self.has_begun |= call.entry() == Entry::Begin;
            for ((arg, param), &value) in
                args.iter_mut().zip(call.entry().params()).zip(call.values())
            {
                arg.bits = param.scalar().to_bits(value);
            }
        } else {
            return self.call_with_arrays((address, caller), call, out);
        }
        // SAFETY: as in `call_with_arrays`.
        self.with_driver(|_| unsafe { caller(address, &args) })
    }
}

impl Foreign<'_> {
    #[inline(never)]
    fn call_with_arrays(
        &mut self,
        (address, caller): (*const c_void, Caller),
        call: &Call,
        out: &mut Output,
    ) -> u32 {
        let mut args = [Arg { bits: 0 }; MOST_PARAMS];
        let (mut output, mut lent) = (out.pointer(), None::<[u8; INPUT_BYTES]>);
        let (mut source, mut sources) = (None, [null_mut()]);
        let mut further = Vec::new();
        for (at, (arg, array @ (param, values))) in args.iter_mut().zip(call.args()).enumerate() {
            match param {
                _ if call.entry().is_wide(at) => {
                    arg.pointer = without_provenance_mut(values[0] as isize as usize)
                }
                Param::Value(scalar) => arg.bits = scalar.to_bits(values[0]),
                Param::SOURCE => {
                    let string = source.insert(RawBuffer::filled(0, values.len() + 1));
                    sources[0] = store(string, call, array, 0);
                    arg.pointer = sources.as_mut_ptr().cast();
                }
                Param::In(..) | Param::Kept(..) if values.is_empty() => arg.pointer = null_mut(),
                Param::In(_, 1..) if lent.is_none() => {
                    self.arrays_passed += 1;
                    arg.pointer = store(&mut self.input, call, array, self.arrays_passed % 4);
                    lent = self.input.bytes().first_chunk().copied();
                }
                Param::In(..) | Param::Kept(..) => {
                    further.extend(matches!(param, Param::In(..)).then_some(self.kept.len()));
                    let size = values.len() * call.element_of(param).1 + INPUT_BYTES;
                    let room = self.kept.push_mut(RawBuffer::filled(GUARD_BYTE, size));
                    arg.pointer = store(room, call, array, 0);
                }
                Param::Out(scalar, length) | Param::Filled(scalar, length) => {
                    arg.pointer = output.cast();
                    output = output.wrapping_add(output_stride(length) * scalar.size());
                }
            }
        }
        // SAFETY: the caller was chosen for this entry point, and each array has the length that
        // the call gives. No slice of a buffer is alive, so GL may use the pointers that it kept.
        // A faulty implementation can still do anything, but only to a worker.
        let result = self.with_driver(|_| unsafe { caller(address, &args) });
        if let Some(string) = &mut source {
            string.bytes_mut().fill(0);
        }
        // An implementation that kept a pointer, as in a display list, now reads guards.
        further.into_iter().for_each(|at| self.kept[at].bytes_mut().fill(GUARD_BYTE));
        if let Some(lent) = lent {
            out.has_written_input = self.input.bytes() != lent;
            self.input.bytes_mut().fill(GUARD_BYTE);
        }
        result
    }
}
