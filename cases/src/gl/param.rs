//! The C types of arguments and outputs.

/// A GL scalar type. An `f64` holds every value of every one of them exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// `GLenum`
    Enum,
    /// `GLbitfield`
    Bitfield,
    /// `GLint` or `GLsizei`
    Int,
    /// `GLuint`
    Uint,
    /// `GLfloat`
    Float,
    /// `GLdouble`
    Double,
    /// `GLfixed`, held as its raw integer: 65536 stands for 1.
    Fixed,
    /// `GLboolean`
    Boolean,
    /// `GLubyte`
    Byte,
    /// Four `GLubyte`s, held as 0xRRGGBBAA on machines of either byte order.
    Pixel,
}

/// The raw `GLfixed` that stands for 1.
pub const FIXED_ONE: f64 = 65536.0;

impl Scalar {
    /// The size in memory, in bytes.
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Scalar::Boolean | Scalar::Byte => 1,
            Scalar::Double => 8,
            _ => 4,
        }
    }

    /// The C type of one value, or of one component of a pixel.
    pub fn c_name(self) -> &'static str {
        match self {
            Scalar::Enum => "GLenum",
            Scalar::Bitfield => "GLbitfield",
            Scalar::Int => "GLint",
            Scalar::Uint => "GLuint",
            Scalar::Float => "GLfloat",
            Scalar::Double => "GLdouble",
            Scalar::Fixed => "GLfixed",
            Scalar::Boolean => "GLboolean",
            Scalar::Byte | Scalar::Pixel => "GLubyte",
        }
    }

    /// The bit pattern of `value` in this type. Floats round to nearest; integers saturate.
    #[inline]
    pub fn to_bits(self, value: f64) -> u64 {
        match self {
            Scalar::Double => value.to_bits(),
            Scalar::Float => (value as f32).to_bits().into(),
            Scalar::Int | Scalar::Fixed => (value as i32).cast_unsigned().into(),
            Scalar::Boolean | Scalar::Byte => (value as u8).into(),
            Scalar::Enum | Scalar::Bitfield | Scalar::Uint | Scalar::Pixel => (value as u32).into(),
        }
    }

    /// The value of a bit pattern of this type.
    #[inline]
    pub fn value_of(self, bits: u64) -> f64 {
        match self {
            Scalar::Double => f64::from_bits(bits),
            Scalar::Float => f32::from_bits(bits as u32).into(),
            Scalar::Int | Scalar::Fixed => (bits as i32).into(),
            Scalar::Boolean | Scalar::Byte => (bits as u8).into(),
            Scalar::Enum | Scalar::Bitfield | Scalar::Uint | Scalar::Pixel => (bits as u32).into(),
        }
    }

    /// The nearest value that this type holds.
    #[inline]
    pub fn narrow(self, value: f64) -> f64 {
        match self {
            Scalar::Double | Scalar::Float => self.value_of(self.to_bits(value)),
            // Rounding is a library call, and most are whole already.
            _ if value as i64 as f64 == value => self.value_of(self.to_bits(value)),
            _ => self.value_of(self.to_bits(value.round_ties_even())),
        }
    }
}

/// One C parameter of an entry point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Param {
    /// Passed by value.
    Value(Scalar),
    /// An array of this length, which GL reads during the call.
    In(Scalar, usize),
    /// An array which GL reads in later calls. It has this length unless a call gives another.
    Kept(Scalar, usize),
    /// An array of at most this length, which GL writes during the call.
    Out(Scalar, usize),
    /// An array of at most this length, which GL writes in later calls.
    Filled(Scalar, usize),
}

impl Param {
    /// A shader's source. A call holds its bytes, and GL gets a list of one C string.
    pub const SOURCE: Param = Param::In(Scalar::Byte, 0);
    /// An optional array that is never given.
    pub const NULL: Param = Param::In(Scalar::Int, 0);

    /// An ARB program's text, with no closing zero.
    pub const TEXT: Param = Param::Kept(Scalar::Byte, 0);

    /// Any number of indices or names, of the type that the enum before them gives.
    pub const INDICES: Param = Param::In(Scalar::Uint, 0);

    /// What a buffer is filled with: any number of floats, or of bytes if it is for indices.
    pub const DATA: Param = Param::In(Scalar::Float, 0);

    /// The type of the value, or of the array's elements.
    #[inline]
    pub fn scalar(self) -> Scalar {
        let (Param::Value(scalar)
        | Param::In(scalar, _)
        | Param::Kept(scalar, _)
        | Param::Out(scalar, _)
        | Param::Filled(scalar, _)) = self;
        scalar
    }

    /// Whether each call chooses how many values this has. An entry point has at most one such
    /// parameter. With no values it is a null pointer, or the start of a bound buffer.
    #[inline]
    pub const fn has_any_length(self) -> bool {
        matches!(self, Param::Kept(..) | Param::SOURCE | Param::INDICES | Param::DATA)
    }

    /// Whether a call writes it as a C string.
    pub fn is_text(self) -> bool {
        matches!(self, Param::SOURCE | Param::TEXT)
    }

    /// Whether a call's text gives this parameter. It leaves out output pointers.
    pub(crate) fn is_written(self) -> bool {
        self.values() > 0 || self.has_any_length()
    }

    /// How many of a call's values belong to this parameter, unless the call chooses.
    #[inline]
    pub const fn values(self) -> usize {
        match self {
            Param::Value(_) => 1,
            Param::In(_, length) | Param::Kept(_, length) => length,
            Param::Out(..) | Param::Filled(..) => 0,
        }
    }
}
