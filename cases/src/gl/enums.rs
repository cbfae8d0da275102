//! The GL enums that cases can name, without their `GL_` prefix and vendor suffix.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

macro_rules! enums {
    ($table:ident: $($name:ident $($suffix:literal)? = $value:literal),* $(,)?) => {
        $(#[doc = concat!("`GL_", stringify!($name), $($suffix,)? "`")]
        pub const $name: u32 = $value;)*
        const $table: &[(&str, u32)] =
            &[$((concat!("GL_", stringify!($name) $(, $suffix)?), $value)),*];
    };
}

enums! { NAMES:
    INVALID_ENUM = 0x0500, INVALID_VALUE = 0x0501, INVALID_OPERATION = 0x0502,
    STACK_OVERFLOW = 0x0503, STACK_UNDERFLOW = 0x0504, OUT_OF_MEMORY = 0x0505,
    INVALID_FRAMEBUFFER_OPERATION = 0x0506,

    VENDOR = 0x1F00, RENDERER = 0x1F01, VERSION = 0x1F02, EXTENSIONS = 0x1F03,

    MODELVIEW = 0x1700, PROJECTION = 0x1701, TEXTURE = 0x1702, COLOR = 0x1800,
    DEPTH = 0x1801, STENCIL = 0x1802, TEXTURE0 = 0x84C0, MATRIX0 "_ARB" = 0x88C0,
    MATRIX0_NV = 0x8630, MODELVIEW1 "_ARB" = 0x850A, MODELVIEW2 "_ARB" = 0x8722,
    MATRIX_PALETTE "_ARB" = 0x8840,

    MATRIX_MODE = 0x0BA0, ACTIVE_TEXTURE = 0x84E0, CLIENT_ACTIVE_TEXTURE = 0x84E1,
    MODELVIEW_MATRIX = 0x0BA6, PROJECTION_MATRIX = 0x0BA7, TEXTURE_MATRIX = 0x0BA8,
    COLOR_MATRIX = 0x80B1, CURRENT_MATRIX "_ARB" = 0x8641, PROGRAM_MATRIX "_EXT" = 0x8E2D,
    TRANSPOSE_MODELVIEW_MATRIX = 0x84E3, TRANSPOSE_PROJECTION_MATRIX = 0x84E4,
    TRANSPOSE_TEXTURE_MATRIX = 0x84E5, TRANSPOSE_COLOR_MATRIX = 0x84E6,
    TRANSPOSE_CURRENT_MATRIX "_ARB" = 0x88B7, TRANSPOSE_PROGRAM_MATRIX "_EXT" = 0x8E2E,
    MODELVIEW_MATRIX_FLOAT_AS_INT_BITS "_OES" = 0x898D,
    PROJECTION_MATRIX_FLOAT_AS_INT_BITS "_OES" = 0x898E,
    TEXTURE_MATRIX_FLOAT_AS_INT_BITS "_OES" = 0x898F,
    MODELVIEW_STACK_DEPTH = 0x0BA3, PROJECTION_STACK_DEPTH = 0x0BA4, TEXTURE_STACK_DEPTH = 0x0BA5,
    COLOR_MATRIX_STACK_DEPTH = 0x80B2, CURRENT_MATRIX_STACK_DEPTH "_ARB" = 0x8640,
    PROGRAM_MATRIX_STACK_DEPTH "_EXT" = 0x8E2F, ATTRIB_STACK_DEPTH = 0x0BB0,

    MAX_MODELVIEW_STACK_DEPTH = 0x0D36, MAX_PROJECTION_STACK_DEPTH = 0x0D38,
    MAX_TEXTURE_STACK_DEPTH = 0x0D39, MAX_COLOR_MATRIX_STACK_DEPTH = 0x80B3,
    MAX_PROGRAM_MATRIX_STACK_DEPTH "_ARB" = 0x862E, MAX_PROGRAM_MATRICES "_ARB" = 0x862F,
    MAX_TEXTURE_UNITS = 0x84E2, MAX_TEXTURE_COORDS = 0x8871, MAX_TEXTURE_IMAGE_UNITS = 0x8872,
    MAX_COMBINED_TEXTURE_IMAGE_UNITS = 0x8B4D, MAX_ATTRIB_STACK_DEPTH = 0x0D35,
    MAX_LIST_NESTING = 0x0B31, MAX_CLIP_PLANES = 0x0D32, MAX_LIGHTS = 0x0D31,
    GREEN_BITS = 0x0D53, DEPTH_BITS = 0x0D56, SAMPLE_BUFFERS = 0x80A8, MULTISAMPLE = 0x809D,

    COMPILE = 0x1300, COMPILE_AND_EXECUTE = 0x1301,

    CURRENT_RASTER_COLOR = 0x0B04, CURRENT_RASTER_TEXTURE_COORDS = 0x0B06,
    CURRENT_RASTER_POSITION = 0x0B07, CURRENT_RASTER_POSITION_VALID = 0x0B08,
    CURRENT_RASTER_DISTANCE = 0x0B09,
    LIGHTING = 0x0B50, NORMALIZE = 0x0BA1, RESCALE_NORMAL = 0x803A, TEXTURE_2D = 0x0DE1,
    CLIP_PLANE0 = 0x3000, LIGHT0 = 0x4000, POSITION = 0x1203, SPOT_DIRECTION = 0x1204,
    TEXTURE_GEN_S = 0x0C60, TEXTURE_GEN_T = 0x0C61, TEXTURE_GEN_R = 0x0C62, TEXTURE_GEN_Q = 0x0C63,
    S = 0x2000, T = 0x2001, R = 0x2002, Q = 0x2003,
    TEXTURE_GEN_MODE = 0x2500, OBJECT_PLANE = 0x2501, EYE_PLANE = 0x2502,
    EYE_LINEAR = 0x2400, OBJECT_LINEAR = 0x2401, NORMAL_MAP = 0x8511,
    RENDER = 0x1C00, FEEDBACK = 0x1C01, POINT_TOKEN = 0x0701,
    VERTEX_ARRAY = 0x8074, FLOAT = 0x1406, UNSIGNED_BYTE = 0x1401, RGBA = 0x1908,
    LUMINANCE = 0x1909, TEXTURE_MAG_FILTER = 0x2800, TEXTURE_MIN_FILTER = 0x2801, NEAREST = 0x2600,
    FIXED = 0x140C, DIFFUSE = 0x1201,

    BYTE = 0x1400, SHORT = 0x1402, UNSIGNED_SHORT = 0x1403, INT = 0x1404, UNSIGNED_INT = 0x1405,
    ARRAY_BUFFER = 0x8892, ELEMENT_ARRAY_BUFFER = 0x8893, STATIC_DRAW = 0x88E4,
    DYNAMIC_DRAW = 0x88E8, LIST_BASE = 0x0B32, SELECT = 0x1C02,
    SPHERE_MAP = 0x2402, REFLECTION_MAP = 0x8512,
    FOG = 0x0B60, FOG_DENSITY = 0x0B62, FOG_START = 0x0B63, FOG_END = 0x0B64, FOG_MODE = 0x0B65,
    EXP = 0x0800, EXP2 = 0x0801, LINEAR = 0x2601, POINT_DISTANCE_ATTENUATION = 0x8129,
    SPOT_EXPONENT = 0x1205, SPOT_CUTOFF = 0x1206, CONSTANT_ATTENUATION = 0x1207,
    LINEAR_ATTENUATION = 0x1208, QUADRATIC_ATTENUATION = 0x1209,
    RGB = 0x1907, GENERATE_MIPMAP = 0x8191, TEXTURE_CROP_RECT "_OES" = 0x8B9D,
    FRAGMENT_SHADER = 0x8B30, VERTEX_SHADER = 0x8B31, COMPILE_STATUS = 0x8B81, LINK_STATUS = 0x8B82,
    VERTEX_PROGRAM "_ARB" = 0x8620, FRAGMENT_PROGRAM "_ARB" = 0x8804,
    PROGRAM_FORMAT_ASCII "_ARB" = 0x8875,
    MAX_FRAGMENT_UNIFORM_COMPONENTS = 0x8B49, MAX_VERTEX_UNIFORM_COMPONENTS = 0x8B4A,
    MAX_VIEWPORT_DIMS = 0x0D3A, PIXEL_TRANSFORM_2D "_EXT" = 0x8330,
}

enums! { BITS:
    CURRENT_BIT = 0x1, POINT_BIT = 0x2, LINE_BIT = 0x4, POLYGON_BIT = 0x8,
    POLYGON_STIPPLE_BIT = 0x10, PIXEL_MODE_BIT = 0x20, LIGHTING_BIT = 0x40, FOG_BIT = 0x80,
    DEPTH_BUFFER_BIT = 0x100, ACCUM_BUFFER_BIT = 0x200, STENCIL_BUFFER_BIT = 0x400,
    VIEWPORT_BIT = 0x800, TRANSFORM_BIT = 0x1000, ENABLE_BIT = 0x2000, COLOR_BUFFER_BIT = 0x4000,
    HINT_BIT = 0x8000, EVAL_BIT = 0x1_0000, LIST_BIT = 0x2_0000, TEXTURE_BIT = 0x4_0000,
    SCISSOR_BIT = 0x8_0000, MULTISAMPLE_BIT = 0x2000_0000,
}

// These share their values with other names, so a value alone never prints as one of them.
enums! { AMBIGUOUS:
    NO_ERROR = 0, NONE = 0, FALSE = 0, TRUE = 1, ALL_ATTRIB_BITS = 0xFFFF_FFFF,
    MODELVIEW0 "_ARB" = 0x1700,
}

/// `GL_POINTS`
pub const POINTS: u32 = 0;
/// `GL_LINES`
pub const LINES: u32 = 1;
/// `GL_LINE_LOOP`
pub const LINE_LOOP: u32 = 2;
/// `GL_LINE_STRIP`
pub const LINE_STRIP: u32 = 3;
/// `GL_TRIANGLES`
pub const TRIANGLES: u32 = 4;
/// `GL_TRIANGLE_STRIP`
pub const TRIANGLE_STRIP: u32 = 5;
/// `GL_TRIANGLE_FAN`
pub const TRIANGLE_FAN: u32 = 6;
/// `GL_QUADS`
pub const QUADS: u32 = 7;
/// `GL_QUAD_STRIP`
pub const QUAD_STRIP: u32 = 8;
/// `GL_POLYGON`
pub const POLYGON: u32 = 9;
/// `GL_2_BYTES`
pub const TWO_BYTES: u32 = 0x1407;
/// `GL_3_BYTES`
pub const THREE_BYTES: u32 = 0x1408;
/// `GL_4_BYTES`
pub const FOUR_BYTES: u32 = 0x1409;
/// `GL_4D_COLOR_TEXTURE`
pub const FEEDBACK_4D_COLOR_TEXTURE: u32 = 0x0604;

/// The names that no Rust constant can have.
const WITH_DIGITS: &[(&str, u32)] = &[
    ("GL_4D_COLOR_TEXTURE", FEEDBACK_4D_COLOR_TEXTURE),
    ("GL_2_BYTES", TWO_BYTES),
    ("GL_3_BYTES", THREE_BYTES),
    ("GL_4_BYTES", FOUR_BYTES),
];

/// The primitives of `glBegin`, in the order of their values.
pub(super) const PRIMITIVES: [&str; 10] = [
    "GL_POINTS",
    "GL_LINES",
    "GL_LINE_LOOP",
    "GL_LINE_STRIP",
    "GL_TRIANGLES",
    "GL_TRIANGLE_STRIP",
    "GL_TRIANGLE_FAN",
    "GL_QUADS",
    "GL_QUAD_STRIP",
    "GL_POLYGON",
];

/// Numbered families: prefix, numbers, suffix, and the first number's value.
const FAMILIES: [(&str, std::ops::Range<u32>, &str, u32); 6] = [
    ("GL_TEXTURE", 0..32, "", TEXTURE0),
    ("GL_MATRIX", 0..32, "_ARB", MATRIX0),
    ("GL_MATRIX", 0..8, "_NV", MATRIX0_NV),
    ("GL_MODELVIEW", 2..32, "_ARB", MODELVIEW2),
    ("GL_CLIP_PLANE", 0..6, "", CLIP_PLANE0),
    ("GL_LIGHT", 0..8, "", LIGHT0),
];

/// The names that a value prints as.
fn printable() -> impl Iterator<Item = (String, u32)> {
    let numbered = FAMILIES.into_iter().flat_map(|(prefix, numbers, suffix, first)| {
        (numbers.zip(first..)).map(move |(n, value)| (format!("{prefix}{n}{suffix}"), value))
    });
    let plain = NAMES.iter().chain(WITH_DIGITS);
    plain.map(|&(name, value)| (name.to_owned(), value)).chain(numbered)
}

/// Every name, as GL's headers spell it, with its value.
pub fn all() -> impl Iterator<Item = (String, u32)> {
    let others = BITS.iter().chain(AMBIGUOUS).copied().chain(PRIMITIVES.into_iter().zip(0..));
    printable().chain(others.map(|(name, value)| (name.to_owned(), value)))
}

fn without_suffix(name: &str) -> &str {
    let suffixes = ["_ARB", "_EXT", "_OES", "_SGI"];
    suffixes.iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name)
}

/// The value of a `GL_…` name, with or without an ARB, EXT, OES or SGI suffix.
pub fn value(name: &str) -> Option<u32> {
    static VALUES: LazyLock<HashMap<String, u32>> = LazyLock::new(|| {
        all().map(|(name, value)| (without_suffix(&name).to_owned(), value)).collect()
    });
    VALUES.get(without_suffix(name)).copied()
}

/// A value as C text: its name if it has one, else a number.
pub fn text(value: u32) -> Cow<'static, str> {
    static TEXTS: LazyLock<HashMap<u32, String>> =
        LazyLock::new(|| printable().map(|(name, value)| (value, name)).collect());
    match TEXTS.get(&value) {
        Some(name) => name.as_str().into(),
        None if value == 0 => "0".into(),
        None => format!("{value:#06X}").into(),
    }
}

/// An error code as C text.
pub fn error_text(code: u32) -> Cow<'static, str> {
    if code == NO_ERROR { "GL_NO_ERROR".into() } else { text(code) }
}

/// A mask of `…_BIT` values as C text.
pub(super) fn mask_text(mask: u32) -> String {
    let set = || BITS.iter().filter(|(_, bit)| mask & bit != 0);
    if mask == ALL_ATTRIB_BITS {
        "GL_ALL_ATTRIB_BITS".into()
    } else if mask != 0 && set().map(|(_, bit)| bit).sum::<u32>() == mask {
        set().map(|(name, _)| *name).collect::<Vec<_>>().join(" | ")
    } else {
        format!("{mask:#X}")
    }
}
