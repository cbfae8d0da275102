//! Bounds on input, far above real use, which keep a mistake from costing minutes or gigabytes.

/// The size of one case file, in bytes.
pub const FILE_BYTES: u64 = 256 << 20;
/// Scalars, lists and mappings in one file, with aliases counted at their full size.
pub const NODES: usize = 2_000_000;
/// The depth of YAML nesting, of `$names` within `$names`, of includes and of parentheses.
pub const NESTING: usize = 32;
/// Characters in one step, after its `$names` are replaced.
pub const STEP_CHARS: usize = 16_384;
/// Cases in one run, after parameters are expanded.
pub const CASES: usize = 100_000;
/// Steps that `$names`, aliases and parameters may add in one run, beyond those written out.
pub const EXPANDED_STEPS: usize = 1_000_000;
/// Calls in one case, after repeats are unrolled.
pub const CALLS: usize = 250_000;
/// Calls that one case's display lists may run.
pub const LIST_CALLS: usize = 1_000_000;
/// Calls in one run, with repeats unrolled and display lists run.
pub const RUN_CALLS: usize = 10_000_000;
/// Digits that `orthodox eval` gives.
pub const DIGITS: usize = 10_000;
/// Digits times calls in one `orthodox eval`, with display lists run.
pub const DIGIT_CALLS: usize = 500_000;
