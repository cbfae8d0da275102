//! Versions and extensions, and the parts of GL that follow from them.

use std::collections::BTreeSet;

use super::Extension;

/// The kind of GL that a target implements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Api {
    /// Desktop GL with its fixed-function commands.
    Desktop,
    /// OpenGL ES 1, Common profile.
    EsCommon,
    /// OpenGL ES 1, Common-Lite profile, which has no floating-point entry points.
    EsLite,
}

/// What a target claims to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claims {
    /// The API.
    pub api: Api,
    /// The major and minor version.
    pub version: (u32, u32),
    /// The `GL_…` names of its extensions.
    pub extensions: BTreeSet<String>,
}

macro_rules! features {
    (|$claims:ident, $gl:ident, $any:ident, $all:ident|
     $($variant:ident $key:literal $text:literal $([$($extension:ident),*])? => $test:expr;)*) => {
        /// A part of GL that a target may or may not offer.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Feature { $(#[doc = $text] $variant,)* }

        impl Feature {
            /// Every feature.
            pub const ALL: &[Feature] = &[$(Feature::$variant),*];

            /// Its name in a case's `needs`.
            pub fn key(self) -> &'static str {
                match self { $(Feature::$variant => $key,)* }
            }

            /// What provides it, for the reason of a skip.
            pub fn provider(self) -> &'static str {
                match self { $(Feature::$variant => $text,)* }
            }

            /// The extensions that provide it, alone or together, where the version does not.
            pub fn extensions(self) -> &'static [Extension] {
                match self { $(Feature::$variant => &[$($(Extension::$extension),*)?],)* }
            }
        }

        impl Claims {
            /// Whether these claims include `feature`.
            pub fn offer(&self, feature: Feature) -> bool {
                use Feature::*;
                let $claims = self;
                let $gl = |major, minor| self.api == Api::Desktop && self.version >= (major, minor);
                let has = |extension: &Extension| self.extensions.contains(extension.name());
                let $any = || feature.extensions().iter().any(has);
                let $all = || feature.extensions().iter().all(has);
                match feature { $($variant => $test,)* }
            }
        }
    };
}

// `any` and `all` ask whether the target has the extensions in the row's brackets.
features! { |claims, gl, any, all|
    Any "any" "any GL" => true;
    Desktop "desktop" "desktop GL" => gl(1, 0);
    Es "es" "OpenGL ES 1" => !gl(1, 0);
    EsCommon "es_common" "OpenGL ES 1 Common" => claims.api == Api::EsCommon;
    Floats "floats" "floating-point entry points" => claims.api != Api::EsLite;
    VertexArrays "gl_1_1" "GL 1.1 or ES" => gl(1, 1) || claims.offer(Es);
    Gl13 "gl_1_3" "desktop GL 1.3" => gl(1, 3);
    Gl14 "gl_1_4" "desktop GL 1.4" => gl(1, 4);
    CoreMultitexture "core_multitexture" "GL 1.3 or ES" => gl(1, 3) || claims.offer(Es);
    CoreMultitextureFloats "core_multitexture_floats" "GL 1.3 or ES Common"
        => gl(1, 3) || claims.offer(EsCommon);
    ArbMultitexture "arb_multitexture" "ARB_multitexture" [ArbMultitexture] => gl(1, 0) && any();
    Multitexture "multitexture" "GL 1.3, ES or ARB_multitexture"
        [ArbMultitexture] => claims.offer(CoreMultitexture) || gl(1, 0) && any();
    ArbTransposeMatrix "arb_transpose_matrix" "ARB_transpose_matrix"
        [ArbTransposeMatrix] => gl(1, 0) && any();
    Transpose "transpose" "desktop GL 1.3 or ARB_transpose_matrix"
        [ArbTransposeMatrix] => gl(1, 3) || gl(1, 0) && any();
    ColorMatrix "color_matrix" "ARB_imaging or SGI_color_matrix"
        [ArbImaging, SgiColorMatrix] => gl(1, 0) && any();
    ProgramMatrices "program_matrices" "ARB_vertex_program or ARB_fragment_program"
        [ArbVertexProgram, ArbFragmentProgram] => gl(1, 0) && any();
    BothPrograms "both_programs" "ARB_vertex_program and ARB_fragment_program"
        [ArbVertexProgram, ArbFragmentProgram] => all();
    CoordinateSets "coordinate_sets" "desktop GL 2.0 or a fragment program or shader extension"
        [ArbFragmentProgram, ArbFragmentShader, ArbVertexShader, NvFragmentProgram]
        => gl(2, 0) || gl(1, 0) && any();
    CombinedUnits "combined_units" "desktop GL 2.0 or ARB_vertex_shader"
        [ArbVertexShader] => gl(2, 0) || gl(1, 0) && any();
    DirectStateAccess "direct_state_access" "EXT_direct_state_access"
        [ExtDirectStateAccess] => gl(1, 0) && any();
    DirectStateTranspose "direct_state_transpose" "EXT_direct_state_access with GL 1.3"
        [ExtDirectStateAccess] => gl(1, 3) && any();
    DirectStatePrograms "direct_state_programs" "EXT_direct_state_access with ARB_vertex_program"
        [ExtDirectStateAccess, ArbVertexProgram] => gl(1, 0) && all();
    RescaleNormal "rescale_normal" "GL 1.2, ES or EXT_rescale_normal"
        [ExtRescaleNormal] => gl(1, 2) || claims.offer(Es) || any();
    NormalMap "normal_map" "desktop GL 1.3 or ARB_texture_cube_map"
        [ArbTextureCubeMap] => gl(1, 3) || gl(1, 0) && any();
    MatrixGet "matrix_get" "OpenGL ES 1.1 or OES_matrix_get"
        [OesMatrixGet] => claims.offer(Es11) || any();
    OesFixedPoint "oes_fixed_point" "OES_fixed_point" [OesFixedPoint] => any();
    OesFixedTranspose "oes_fixed_transpose" "OES_fixed_point on desktop GL 1.3"
        [OesFixedPoint] => gl(1, 3) && any();
    OesSinglePrecision "oes_single_precision" "OES_single_precision"
        [OesSinglePrecision] => claims.offer(Floats) && any();
    OesQueryMatrix "oes_query_matrix" "OES_query_matrix" [OesQueryMatrix] => any();
    NvProgramMatrices "nv_program_matrices" "NV_vertex_program" [NvVertexProgram] => any();
    VertexBlend "vertex_blend" "ARB_vertex_blend or EXT_vertex_weighting"
        [ArbVertexBlend, ExtVertexWeighting] => any();
    MatrixPalette "matrix_palette" "ARB_matrix_palette or OES_matrix_palette"
        [ArbMatrixPalette, OesMatrixPalette] => any();
    Shaders "shaders" "desktop GL 2.0" => gl(2, 0);
    Buffers "buffers" "GL 1.5 or ES 1.1" => gl(1, 5) || claims.offer(Es11);
    PointParameters "point_parameters" "GL 1.4 or ES 1.1 Common" => gl(1, 4) || claims.offer(Es11Common);
    AutomaticMipmaps "automatic_mipmaps" "GL 1.4 or ES 1.1" => gl(1, 4) || claims.offer(Buffers);
    Framebuffers "framebuffers" "desktop GL 3.0 or ARB_framebuffer_object" [ArbFramebufferObject]
        => gl(3, 0) || gl(1, 0) && any();
    OesFramebuffers "oes_framebuffers" "OES_framebuffer_object" [OesFramebufferObject]
        => claims.offer(Es) && any();
    OesDrawTexture "oes_draw_texture" "OES_draw_texture" [OesDrawTexture] => claims.offer(Es) && any();
    VertexPrograms "vertex_programs" "ARB_vertex_program" [ArbVertexProgram] => gl(1, 0) && any();
    FragmentPrograms "fragment_programs" "ARB_fragment_program" [ArbFragmentProgram] => gl(1, 0) && any();
    Glu "glu" "desktop GL with GLU" => gl(1, 0);
    // ES 1.0 has no clip planes and reports only constants. Its extensions are cut down to match.
    Es10 "es_1_0" "OpenGL ES 1.0" => claims.offer(Es) && claims.version < (1, 1);
    Es11 "es_1_1" "OpenGL ES 1.1" => claims.offer(Es) && claims.version >= (1, 1);
    Es11Common "es_1_1_common" "OpenGL ES 1.1 Common" => claims.offer(Es11) && claims.offer(Floats);
    DesktopOrEs11 "desktop_or_es_1_1" "desktop GL or ES 1.1" => !claims.offer(Es10);
    FloatQueries "float_queries" "desktop GL or ES 1.1 Common" => gl(1, 0) || claims.offer(Es11Common);
    OesFixedState "oes_fixed_state" "OES_fixed_point on desktop GL or ES 1.1"
        [OesFixedPoint] => claims.offer(DesktopOrEs11) && any();
    OesSinglePlanes "oes_single_planes" "OES_single_precision on desktop GL or ES 1.1"
        [OesSinglePrecision] => claims.offer(FloatQueries) && any();
    PathRendering "path_rendering" "NV_path_rendering" [NvPathRendering] => any();
    PixelTransform "pixel_transform" "EXT_pixel_transform" [ExtPixelTransform] => any();
}

impl Claims {
    /// Reads `GL_VERSION` and `GL_EXTENSIONS`; `None` if the version has no `major.minor`.
    pub fn parse(version: &str, extensions: &str) -> Option<Claims> {
        let version = version.trim_start();
        let (api, rest) = if let Some(rest) = version.strip_prefix("OpenGL ES-CL") {
            (Api::EsLite, rest)
        } else if let Some(rest) = version.strip_prefix("OpenGL ES") {
            (Api::EsCommon, rest.trim_start_matches("-CM"))
        } else {
            (Api::Desktop, version)
        };
        let (major, rest) = rest.trim_start().split_once('.')?;
        let minor = rest.split(|c: char| !c.is_ascii_digit()).next()?;
        Some(Claims {
            api,
            version: (major.parse().ok().filter(|&major| major > 0)?, minor.parse().ok()?),
            extensions: extensions.split_whitespace().map(str::to_owned).collect(),
        })
    }
}
