//! Calls a C function whose type is known only from the table of entry points.

use std::ffi::c_void;

use orthodox_cases::{Entry, Param, Scalar};

/// The most parameters that a signature has.
pub(super) const MOST_PARAMS: usize = 10;

/// One argument. The parameter's [`Kind`] says which field holds it.
#[derive(Clone, Copy)]
pub(super) union Arg {
    pub(super) bits: u64,
    pub(super) pointer: *mut c_void,
}

/// Calls the function at an address, which must have the signature that this was chosen for.
pub(super) type Caller = unsafe fn(*const c_void, &[Arg; MOST_PARAMS]) -> u32;

/// The C types that calling conventions tell apart: unsigned, int, float, double, pointer, void.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    U,
    I,
    F,
    D,
    P,
    V,
}

impl Kind {
    fn of(param: Param) -> Kind {
        match param {
            Param::Value(Scalar::Float) => Kind::F,
            Param::Value(Scalar::Double) => Kind::D,
            Param::Value(Scalar::Int | Scalar::Fixed) => Kind::I,
            Param::Value(_) => Kind::U,
            _ => Kind::P,
        }
    }
}

#[rustfmt::skip]
macro_rules! kind {
    (type U) => { u32 };
    (type I) => { i32 };
    (type F) => { f32 };
    (type D) => { f64 };
    (type P) => { *mut c_void };
    (type V) => { () };
    (pass U $arg:expr) => { $arg.bits as u32 };
    (pass I $arg:expr) => { $arg.bits as i32 };
    (pass F $arg:expr) => { f32::from_bits($arg.bits as u32) };
    (pass D $arg:expr) => { f64::from_bits($arg.bits) };
    (pass P $arg:expr) => { $arg.pointer };
    (give U $call:expr) => { $call };
    (give I $call:expr) => { $call.cast_unsigned() };
    (give V $call:expr) => {{ $call; 0 }};
}

macro_rules! signatures {
    ($($result:ident($($param:ident)*))*) => {
        &[$((Kind::$result, &[$(Kind::$param),*], |address, _args| {
            type Function = unsafe extern "system" fn($(kind!(type $param)),*) -> kind!(type $result);
            let mut _rest = _args.iter();
            // SAFETY: the caller vouches for the signature, and has set each argument's field.
            unsafe {
                let function = std::mem::transmute::<*const c_void, Function>(address);
                kind!(give $result function($(kind!(pass $param _rest.next().unwrap())),*))
            }
        })),*]
    };
}

const SIGNATURES: &[(Kind, &[Kind], Caller)] = signatures! {
    V() V(U) V(P) V(U U) V(U I) V(U P) V(U U I) V(U U P) V(U I I) V(I U P) V(I U I P) V(U I P P)
    V(I I I) V(I I I I) V(U I I I I) V(I I I I I I) V(I I I I U U P) V(U I I I I I U U P)
    V(F F) V(F F F) V(F F F F) V(F F F F F F) V(U F F F) V(U F F F F)
    V(D D) V(D D D) V(D D D D) V(D D D D D D) V(U D D D) V(U D D D D) V(U D D D D D D)
    V(F) V(I P) V(U F) V(U U F) V(U I U P) V(U U I P) V(U P P U) V(I I U U P) V(I I I I U)
    V(I I I I I) V(I I F F F F P) V(U I U I I I I I) V(U I I I I I I I) V(I I I I I I I I U U)
    V(D D D D P) V(D D D D D D D D D) I(D D D P P P P P P)
    U() U(U) U(I) U(P P) I(U)
};

pub(super) fn caller(entry: Entry) -> Option<Caller> {
    let result = entry.returns().map_or(Kind::V, |scalar| Kind::of(Param::Value(scalar)));
    let kind = |(at, &param)| if entry.is_wide(at) { Kind::P } else { Kind::of(param) };
    let params = || entry.params().iter().enumerate().map(kind);
    let fits = |kinds: &[Kind]| kinds.iter().copied().eq(params());
    SIGNATURES.iter().find(|known| known.0 == result && fits(known.1)).map(|known| known.2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_point_has_a_signature() {
        let lacking: Vec<_> = Entry::ALL.iter().filter(|&&e| caller(e).is_none()).collect();
        assert!(lacking.is_empty(), "add the signatures of {lacking:?}");
        assert!(SIGNATURES.iter().all(|(_, params, _)| params.len() <= MOST_PARAMS));
    }
}
