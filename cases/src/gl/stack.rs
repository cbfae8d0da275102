//! The matrix stacks, and the enums that select and query them.

use std::fmt;

use super::{Capabilities, Feature, Limit, enums};

/// One matrix stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stack {
    /// `GL_MODELVIEW`
    Modelview,
    /// `GL_PROJECTION`
    Projection,
    /// `GL_COLOR`
    Color,
    /// `GL_TEXTURE` with this unit active
    Texture(u32),
    /// `GL_MATRIXi_ARB`
    Program(u32),
}

impl Stack {
    /// Every stack of a target, in ascending order.
    pub fn all(target: &Capabilities) -> impl Iterator<Item = Stack> + use<> {
        [Stack::Modelview, Stack::Projection]
            .into_iter()
            .chain(target.offers(Feature::ColorMatrix).then_some(Stack::Color))
            .chain((0..target.coordinate_sets()).map(Stack::Texture))
            .chain((0..target.at_least(Limit::ProgramMatrices).min(32)).map(Stack::Program))
    }

    /// The matrix mode that selects it.
    pub fn mode(self) -> u32 {
        match self {
            Stack::Modelview => enums::MODELVIEW,
            Stack::Projection => enums::PROJECTION,
            Stack::Color => enums::COLOR,
            Stack::Texture(_) => enums::TEXTURE,
            Stack::Program(index) => enums::MATRIX0 + index,
        }
    }

    /// The query for its top matrix. A texture or program stack must be selected first.
    pub fn matrix_name(self) -> u32 {
        match self {
            Stack::Modelview => enums::MODELVIEW_MATRIX,
            Stack::Projection => enums::PROJECTION_MATRIX,
            Stack::Color => enums::COLOR_MATRIX,
            Stack::Texture(_) => enums::TEXTURE_MATRIX,
            Stack::Program(_) => enums::CURRENT_MATRIX,
        }
    }

    /// The OES_matrix_get query for its top matrix.
    pub fn bits_name(self) -> Option<u32> {
        match self {
            Stack::Modelview => Some(enums::MODELVIEW_MATRIX_FLOAT_AS_INT_BITS),
            Stack::Projection => Some(enums::PROJECTION_MATRIX_FLOAT_AS_INT_BITS),
            Stack::Texture(_) => Some(enums::TEXTURE_MATRIX_FLOAT_AS_INT_BITS),
            Stack::Color | Stack::Program(_) => None,
        }
    }

    /// The query for its depth.
    pub fn depth_name(self) -> u32 {
        match self {
            Stack::Modelview => enums::MODELVIEW_STACK_DEPTH,
            Stack::Projection => enums::PROJECTION_STACK_DEPTH,
            Stack::Color => enums::COLOR_MATRIX_STACK_DEPTH,
            Stack::Texture(_) => enums::TEXTURE_STACK_DEPTH,
            Stack::Program(_) => enums::CURRENT_MATRIX_STACK_DEPTH,
        }
    }

    /// The limit on its depth.
    pub fn capacity(self) -> Limit {
        match self {
            Stack::Modelview => Limit::ModelviewDepth,
            Stack::Projection => Limit::ProjectionDepth,
            Stack::Color => Limit::ColorDepth,
            Stack::Texture(_) => Limit::TextureDepth,
            Stack::Program(_) => Limit::ProgramDepth,
        }
    }
}

impl fmt::Display for Stack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stack::Modelview => f.write_str("modelview"),
            Stack::Projection => f.write_str("projection"),
            Stack::Color => f.write_str("color"),
            Stack::Texture(unit) => write!(f, "texture {unit}"),
            Stack::Program(index) => write!(f, "program {index}"),
        }
    }
}
