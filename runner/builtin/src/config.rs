//! What kind of GL a context is, and what follows from that.

use alloc::{format, string::String, vec::Vec};

use crate::enums;

/// A kind of GL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Api {
    /// Desktop GL.
    Desktop,
    /// OpenGL ES 1, Common profile.
    EsCommon,
    /// OpenGL ES 1, Common-Lite profile. It still computes in floating point.
    EsLite,
}

bitflags::bitflags! {
    /// A set of extensions.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Extensions: u32 {
        /// Coordinate sets counted apart from image units, and program matrices.
        const ARB_FRAGMENT_PROGRAM = 1 << 0;
        /// The color matrix.
        const ARB_IMAGING = 1 << 1;
        /// Texture units before GL 1.3.
        const ARB_MULTITEXTURE = 1 << 2;
        /// Row-major loads, products and queries before GL 1.3.
        const ARB_TRANSPOSE_MATRIX = 1 << 3;
        /// Program matrices.
        const ARB_VERTEX_PROGRAM = 1 << 4;
        /// Commands and queries that name their stack.
        const EXT_DIRECT_STATE_ACCESS = 1 << 5;
        /// The `xOES` entry points.
        const OES_FIXED_POINT = 1 << 6;
        /// Matrices queried as bit patterns.
        const OES_MATRIX_GET = 1 << 7;
        /// `glQueryMatrixxOES`.
        const OES_QUERY_MATRIX = 1 << 8;
        /// The `fOES` entry points.
        const OES_SINGLE_PRECISION = 1 << 9;
        /// `glDrawTexiOES`.
        const OES_DRAW_TEXTURE = 1 << 10;
        /// Of it, only blits within the frame and `glGenerateMipmap`. So no default claims it.
        const ARB_FRAMEBUFFER_OBJECT = 1 << 11;
        /// Of it, only `glGenerateMipmapOES`. So no default claims it.
        const OES_FRAMEBUFFER_OBJECT = 1 << 12;
    }
}

/// The numbers that an implementation chooses. Each applies only where the API has its query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// `GL_MAX_MODELVIEW_STACK_DEPTH`
    pub modelview_depth: u32,
    /// `GL_MAX_PROJECTION_STACK_DEPTH`
    pub projection_depth: u32,
    /// `GL_MAX_TEXTURE_STACK_DEPTH`
    pub texture_depth: u32,
    /// `GL_MAX_COLOR_MATRIX_STACK_DEPTH`
    pub color_depth: u32,
    /// `GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB`
    pub program_depth: u32,
    /// `GL_MAX_PROGRAM_MATRICES_ARB`
    pub program_matrices: u32,
    /// `GL_MAX_TEXTURE_UNITS`
    pub texture_units: u32,
    /// `GL_MAX_TEXTURE_COORDS`
    pub coordinate_sets: u32,
    /// `GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS`, and `GL_MAX_TEXTURE_IMAGE_UNITS` too
    pub image_units: u32,
    /// `GL_MAX_ATTRIB_STACK_DEPTH`
    pub attrib_depth: u32,
    /// `GL_MAX_LIST_NESTING`
    pub list_nesting: u32,
    /// `GL_MAX_CLIP_PLANES`
    pub clip_planes: u32,
}

impl Limits {
    /// No two depths are equal and some units have no stack, so that a mix-up shows.
    pub const DEFAULT: Limits = Limits {
        projection_depth: 6,
        texture_depth: 5,
        color_depth: 4,
        program_depth: 3,
        texture_units: 4,
        coordinate_sets: 4,
        image_units: 8,
        ..Limits::LEAST
    };

    /// The least that desktop GL 2.1 permits.
    pub const LEAST: Limits = Limits {
        modelview_depth: 32,
        projection_depth: 2,
        texture_depth: 2,
        color_depth: 2,
        program_depth: 1,
        program_matrices: 8,
        texture_units: 2,
        coordinate_sets: 2,
        image_units: 2,
        attrib_depth: 16,
        list_nesting: 64,
        clip_planes: 6,
    };
}

/// Everything that is chosen before a context is made.
///
/// ```
/// use orthodox_builtin::{Config, Extensions};
///
/// let plain = Config { version: (1, 1), extensions: Extensions::empty(), ..Config::DESKTOP };
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// The kind of GL.
    pub api: Api,
    /// The major and minor version.
    pub version: (u32, u32),
    /// The extensions that are advertised and honoured.
    pub extensions: Extensions,
    /// The limits that are reported and enforced.
    pub limits: Limits,
}

impl Config {
    /// Desktop GL 2.1. It leaves out OES_fixed_point, which would loosen the accuracy owed.
    pub const DESKTOP: Config = Config {
        api: Api::Desktop,
        version: (2, 1),
        extensions: Extensions::ARB_FRAGMENT_PROGRAM
            .union(Extensions::ARB_IMAGING)
            .union(Extensions::ARB_MULTITEXTURE)
            .union(Extensions::ARB_TRANSPOSE_MATRIX)
            .union(Extensions::ARB_VERTEX_PROGRAM)
            .union(Extensions::EXT_DIRECT_STATE_ACCESS)
            .union(Extensions::OES_SINGLE_PRECISION),
        limits: Limits::DEFAULT,
    };

    /// OpenGL ES 1.1, Common profile.
    pub const GLES1: Config = Config {
        api: Api::EsCommon,
        version: (1, 1),
        extensions: Extensions::OES_FIXED_POINT
            .union(Extensions::OES_DRAW_TEXTURE)
            .union(Extensions::OES_MATRIX_GET)
            .union(Extensions::OES_QUERY_MATRIX)
            .union(Extensions::OES_SINGLE_PRECISION),
        limits: Limits::DEFAULT,
    };

    /// What `glGetString` answers, or `None` for an unknown name.
    pub fn string(&self, name: u32) -> Option<String> {
        let (major, minor) = self.version;
        let profile = match self.api {
            Api::Desktop => "",
            Api::EsCommon => "OpenGL ES-CM ",
            Api::EsLite => "OpenGL ES-CL ",
        };
        let spell = |(flag, _): (&str, _)| {
            let (vendor, rest) = flag.split_at("ARB".len());
            format!("GL_{vendor}{}", rest.to_ascii_lowercase())
        };
        Some(match name {
            enums::VENDOR => "Orthodox".into(),
            enums::RENDERER => "Orthodox built-in".into(),
            enums::VERSION => format!("{profile}{major}.{minor}"),
            enums::EXTENSIONS => {
                self.extensions.iter_names().map(spell).collect::<Vec<_>>().join(" ")
            }
            _ => return None,
        })
    }

    pub(crate) fn is_desktop(&self) -> bool {
        self.api == Api::Desktop
    }

    fn desktop_since(&self, major: u32, minor: u32) -> bool {
        self.is_desktop() && self.version >= (major, minor)
    }

    pub(crate) fn desktop_with(&self, any_of: Extensions) -> bool {
        self.is_desktop() && self.extensions.intersects(any_of)
    }

    pub(crate) fn has_multitexture(&self) -> bool {
        !self.is_desktop()
            || self.desktop_since(1, 3)
            || self.desktop_with(Extensions::ARB_MULTITEXTURE)
    }

    pub(crate) fn has_multisample(&self) -> bool {
        !self.is_desktop() || self.desktop_since(1, 3)
    }

    pub(crate) fn has_internal_formats(&self) -> bool {
        !self.is_desktop() || self.desktop_since(1, 1)
    }

    pub(crate) fn has_transpose(&self) -> bool {
        self.desktop_since(1, 3) || self.desktop_with(Extensions::ARB_TRANSPOSE_MATRIX)
    }

    pub(crate) fn has_color_matrix(&self) -> bool {
        self.desktop_with(Extensions::ARB_IMAGING)
    }

    pub(crate) fn has_program_matrices(&self) -> bool {
        self.desktop_with(Extensions::ARB_VERTEX_PROGRAM | Extensions::ARB_FRAGMENT_PROGRAM)
    }

    pub(crate) fn has_indexed_program_matrices(&self) -> bool {
        self.desktop_with(Extensions::ARB_VERTEX_PROGRAM)
    }

    /// Whether coordinate sets and image units are counted apart from texture units.
    pub(crate) fn has_split_units(&self) -> bool {
        self.has_combined_units() || self.desktop_with(Extensions::ARB_FRAGMENT_PROGRAM)
    }

    pub(crate) fn has_combined_units(&self) -> bool {
        self.desktop_since(2, 0)
    }

    pub(crate) fn has_rescale_normal(&self) -> bool {
        !self.is_desktop() || self.desktop_since(1, 2)
    }

    pub(crate) fn has_normal_map(&self) -> bool {
        self.desktop_since(1, 3)
    }

    /// ES 1.0 has no clip planes, and no queries of state that changes.
    pub(crate) fn is_es_1_0(&self) -> bool {
        !self.is_desktop() && self.version < (1, 1)
    }

    pub(crate) fn has_shaders(&self) -> bool {
        self.desktop_since(2, 0)
    }

    pub(crate) fn clip_planes(&self) -> usize {
        if self.is_es_1_0() { 0 } else { self.limits.clip_planes as usize }
    }

    pub(crate) fn has_matrix_bits(&self) -> bool {
        !self.is_desktop() && self.version >= (1, 1)
            || self.extensions.contains(Extensions::OES_MATRIX_GET)
    }

    /// How many units can texture a fragment. There is always one.
    pub(crate) fn texture_units(&self) -> usize {
        if self.has_multitexture() { self.limits.texture_units.max(1) as usize } else { 1 }
    }

    /// How many units have a matrix stack. There is always one.
    pub(crate) fn coordinate_sets(&self) -> usize {
        let own = self.limits.coordinate_sets.max(1) as usize;
        if self.has_split_units() { own } else { self.texture_units() }
    }

    pub(crate) fn image_units(&self) -> usize {
        if self.has_split_units() { self.limits.image_units as usize } else { self.texture_units() }
    }

    pub(crate) fn selectable_units(&self) -> usize {
        self.coordinate_sets().max(self.image_units())
    }

    pub(crate) fn program_matrices(&self) -> usize {
        if self.has_program_matrices() { self.limits.program_matrices as usize } else { 0 }
    }
}
