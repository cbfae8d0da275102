//! The numbers that each target chooses for itself.

use super::{Api, Claims, FRAME_SIDE, Feature, enums};
use crate::Rule;

macro_rules! limits {
    ($($variant:ident = $name:ident, $feature:ident, $rule:ident;)*) => {
        /// An implementation-dependent value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Limit { $(#[doc = concat!("`GL_", stringify!($name), "`")] $variant,)* }

        impl Limit {
            /// Every limit.
            pub const ALL: &[Limit] = &[$(Limit::$variant),*];

            /// The enum that queries it.
            pub fn name(self) -> u32 {
                match self { $(Limit::$variant => enums::$name,)* }
            }

            /// What a target must offer for the query to exist.
            pub fn feature(self) -> Feature {
                match self { $(Limit::$variant => Feature::$feature,)* }
            }

            /// The rule that bounds it.
            pub fn rule(self) -> Rule {
                match self { $(Limit::$variant => Rule::$rule,)* }
            }
        }
    };
}

limits! {
    ModelviewDepth = MAX_MODELVIEW_STACK_DEPTH, Any, StackMinDepth;
    ProjectionDepth = MAX_PROJECTION_STACK_DEPTH, Any, StackMinDepth;
    TextureDepth = MAX_TEXTURE_STACK_DEPTH, Any, StackMinDepth;
    ColorDepth = MAX_COLOR_MATRIX_STACK_DEPTH, ColorMatrix, StackMinDepth;
    ProgramDepth = MAX_PROGRAM_MATRIX_STACK_DEPTH, ProgramMatrices, ProgramDepth;
    ProgramMatrices = MAX_PROGRAM_MATRICES, ProgramMatrices, ProgramCount;
    TextureUnits = MAX_TEXTURE_UNITS, Multitexture, TexCounts;
    TextureCoords = MAX_TEXTURE_COORDS, CoordinateSets, TexCounts;
    ImageUnits = MAX_TEXTURE_IMAGE_UNITS, CoordinateSets, TexCounts;
    CombinedUnits = MAX_COMBINED_TEXTURE_IMAGE_UNITS, CombinedUnits, TexCounts;
    AttribDepth = MAX_ATTRIB_STACK_DEPTH, Desktop, AttribDepth;
    ListNesting = MAX_LIST_NESTING, Desktop, ListNesting;
    ClipPlanes = MAX_CLIP_PLANES, DesktopOrEs11, ApplyClipPlane;
    Lights = MAX_LIGHTS, Any, ApplyLight;
    GreenBits = GREEN_BITS, Any, ObservePixels;
    DepthBits = DEPTH_BITS, Any, ApplyViewport;
    VertexUniforms = MAX_VERTEX_UNIFORM_COMPONENTS, Shaders, ShaderMatrices;
    FragmentUniforms = MAX_FRAGMENT_UNIFORM_COMPONENTS, Shaders, ShaderMatrices;
    ViewportSide = MAX_VIEWPORT_DIMS, Any, ApplyViewport;
}

impl Limit {
    /// The limit that this enum queries.
    pub fn queried_by(name: u32) -> Option<Limit> {
        Limit::ALL.iter().copied().find(|limit| limit.name() == name)
    }

    /// Whether its query is under test. The others are asked only to learn which cases fit the target.
    pub fn is_tested(self) -> bool {
        !matches!(self, Limit::VertexUniforms | Limit::FragmentUniforms | Limit::ViewportSide)
    }

    /// The values that the specification permits a target with these claims.
    pub fn permitted(self, claims: &Claims) -> std::ops::RangeInclusive<i32> {
        let desktop = claims.api == Api::Desktop;
        let least = match self {
            Limit::ModelviewDepth if desktop => 32,
            Limit::ModelviewDepth | Limit::AttribDepth => 16,
            Limit::ProgramMatrices => return 8..=32,
            Limit::TextureCoords if claims.version >= (3, 0) => 8,
            Limit::TextureUnits if !claims.offer(Feature::CoreMultitexture) => 1,
            Limit::TextureUnits if claims.offer(Feature::Es10) => 1,
            Limit::ListNesting => 64,
            Limit::ClipPlanes if desktop => 6,
            Limit::ClipPlanes | Limit::ProgramDepth => 1,
            Limit::Lights => 8,
            Limit::GreenBits | Limit::DepthBits => 0,
            Limit::ProjectionDepth | Limit::TextureDepth | Limit::ColorDepth => 2,
            Limit::TextureUnits | Limit::TextureCoords | Limit::ImageUnits => 2,
            Limit::CombinedUnits => 2,
            Limit::VertexUniforms | Limit::FragmentUniforms if claims.version >= (3, 0) => 1024,
            Limit::VertexUniforms => 512,
            Limit::FragmentUniforms => 64,
            // It need only cover the display.
            Limit::ViewportSide => FRAME_SIDE as i32,
        };
        least..=i32::MAX
    }
}
