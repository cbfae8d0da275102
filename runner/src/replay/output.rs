//! Guarded memory for what a call writes through its pointers.

use orthodox_cases::Scalar;

use super::buffer::RawBuffer;
use super::tape::Observation;

/// Fills unwritten output. As a float, a double or a boolean it is no lawful answer to any query.
pub(crate) const GUARD_BYTE: u8 = 0x7B;
/// The cell at which a second output array starts.
pub(crate) const SECOND_ARRAY: usize = 32;
/// How many cells lie from the start of an output of `length` to that of the call's next output.
/// Single values lie side by side, and so read as one array.
pub(crate) fn output_stride(length: usize) -> usize {
    if length == 1 { 1 } else { SECOND_ARRAY }
}

/// Watched bytes before the output.
const LEAD: usize = 32;
/// Unwatched bytes after the guards, so that a wild write does not end in the runner's own data.
const CUSHION: usize = 4096;

/// The bit pattern of a cell that nothing wrote.
pub(crate) fn guard_bits(scalar: Scalar) -> u64 {
    u64::from_ne_bytes([GUARD_BYTE; 8]) >> (64 - 8 * scalar.size())
}

/// How many cells are watched for an array of `length`: enough to show doubles written for floats.
pub(crate) fn watched_cells(length: usize) -> usize {
    2 * length + 16
}

/// The memory behind a call's output pointer.
///
/// The slices are longer than any right answer, so that a write too many shows as a finding.
pub struct Output {
    storage: RawBuffer,
    scalar: Scalar,
    start: usize,
    end: usize,
    /// Whether the call changed an input array too. Only C is lent one that it could change.
    pub(crate) has_written_input: bool,
}

impl Output {
    /// Room for an array of `length`, with nothing written yet. It lets a test call a
    /// [`Context`](super::Context) by itself.
    pub fn new(scalar: Scalar, length: usize) -> Output {
        let mut output = Output::with_room_for(scalar, length);
        output.arm(scalar, length, 0);
        output
    }

    pub(super) fn with_room_for(scalar: Scalar, length: usize) -> Output {
        let bytes = 2 * LEAD + watched_cells(length) * scalar.size() + CUSHION;
        let storage = RawBuffer::filled(0, bytes);
        Output { storage, scalar, start: LEAD, end: LEAD, has_written_input: false }
    }

    /// Lays guards for an array that starts `shift` cells (below 4) off the best alignment.
    pub(super) fn arm(&mut self, scalar: Scalar, length: usize, shift: usize) {
        self.scalar = scalar;
        self.start = LEAD + shift * scalar.size();
        self.end = self.start + watched_cells(length) * scalar.size();
        self.storage.bytes_mut()[..self.end].fill(GUARD_BYTE);
    }

    /// The output with the guards on both sides. Equal windows give equal observations.
    pub(super) fn window(&self) -> &[u8] {
        &self.storage.bytes()[self.start - LEAD..self.end]
    }

    pub(super) fn observe(&self, result: u32) -> Observation {
        let (lead, body) = self.window().split_at(LEAD);
        // Most of it is untouched, so that is passed over in blocks.
        let blocks = body.as_rchunks::<16>().1.iter().rev();
        let intact = 16 * blocks.take_while(|&&block| block == [GUARD_BYTE; 16]).count();
        let rest = &body[..body.len() - intact];
        let touched = rest.iter().rposition(|&byte| byte != GUARD_BYTE).map_or(0, |at| at + 1);
        let body = &body[..touched.next_multiple_of(self.scalar.size())];
        let words = body.as_chunks().0.iter().copied();
        let cells = match self.scalar {
            Scalar::Double => bytemuck::cast_slice(body).to_vec(),
            Scalar::Boolean | Scalar::Byte => body.iter().copied().map(u64::from).collect(),
            Scalar::Pixel => words.map(|word| u32::from_be_bytes(word).into()).collect(),
            _ => words.map(|word| u32::from_ne_bytes(word).into()).collect(),
        };
        Observation { result, underrun: lead != [GUARD_BYTE; LEAD], cells }
    }

    /// The output's address. A C implementation may keep it, and write there in later calls.
    pub(crate) fn pointer(&self) -> *mut u8 {
        self.storage.pointer().wrapping_add(self.start)
    }

    /// The output as `GLboolean`s, or as the components of pixels.
    pub fn bytes(&mut self) -> &mut [u8] {
        &mut self.storage.bytes_mut()[self.start..self.end]
    }

    fn cells<T: bytemuck::Pod>(&mut self) -> &mut [T] {
        assert_eq!(size_of::<T>(), self.scalar.size(), "the output is {}", self.scalar.c_name());
        bytemuck::cast_slice_mut(self.bytes())
    }

    /// The output as `GLfloat`s. For `glRenderMode` it is the feedback buffer.
    pub fn floats(&mut self) -> &mut [f32] {
        self.cells()
    }

    /// The output as `GLdouble`s. The three results of `gluProject` are the first three.
    pub fn doubles(&mut self) -> &mut [f64] {
        self.cells()
    }

    /// The output as `GLint`s or `GLfixed`s. For `glRenderMode` it is the selection buffer.
    pub fn ints(&mut self) -> &mut [i32] {
        self.cells()
    }

    /// The mantissas and the exponents of `glQueryMatrixxOES`.
    pub fn int_pair(&mut self) -> (&mut [i32], &mut [i32]) {
        self.ints().split_at_mut(SECOND_ARRAY)
    }
}
