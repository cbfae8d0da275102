//! How much of a target's limits a shader takes.

use std::collections::BTreeMap;

use orthodox_cases::{Capabilities, Limit, Stack};

use super::{Base, Kind, Node, Shader, Slot};

/// The least `GL_MAX_VARYING_FLOATS`.
const VARYING_FLOATS: usize = 32;
/// The least `GL_MAX_PROGRAM_PARAMETERS_ARB` and `GL_MAX_PROGRAM_ATTRIBS_ARB`, by [`Kind`].
const PARAMETERS: [usize; 2] = [96, 24];
const ATTRIBUTES: [usize; 2] = [16, 10];

impl Kind {
    pub(crate) fn uniform_limit(self) -> Limit {
        if self == Kind::Vertex { Limit::VertexUniforms } else { Limit::FragmentUniforms }
    }
}

impl Shader {
    /// The components of a GLSL shader's uniforms. An array counts up to its last element in use
    /// (§2.15.3), and as at least `shortest_array` elements.
    pub(crate) fn uniform_components(&self, shortest_array: u32) -> u32 {
        let mut sizes = BTreeMap::new();
        for node in &self.nodes {
            let (name, size) = match node {
                Node::Element { of, .. } => match of.base {
                    Base::Top(Stack::Texture(unit)) => {
                        let array = of.name.split('[').next().unwrap_or_default();
                        (array, 16 * shortest_array.max(unit + 1))
                    }
                    Base::Corner => (&*of.name, 9),
                    _ => (&*of.name, 16),
                },
                Node::NormalScale => ("gl_NormalScale", 1),
                Node::FixedPosition(_) => ("gl_ModelViewProjectionMatrix", 16),
                _ => continue,
            };
            let most = sizes.entry(name).or_insert(0);
            *most = size.max(*most);
        }
        sizes.values().sum()
    }

    /// What a GLSL shader may take too much of, on a target that keeps its arrays whole.
    pub(crate) fn glsl_may_exceed(
        &self,
        kind: Kind,
        target: &Capabilities,
    ) -> Option<&'static str> {
        let uniforms = self.uniform_components(target.coordinate_sets());
        let passed_on = |slot: &Slot| match slot {
            Slot::Color | Slot::Varying(_) | Slot::ClipVertex => 4,
            Slot::TexCoord(_) | Slot::Position | Slot::Normal => 0,
        };
        let slots: Vec<&Slot> = match kind {
            Kind::Vertex => self.outputs.keys().collect(),
            Kind::Fragment => self.inputs.iter().collect(),
        };
        let units = slots.iter().map(|slot| match slot {
            Slot::TexCoord(unit) => *unit as usize + 1,
            _ => 0,
        });
        let varyings =
            4 * units.max().unwrap_or(0) + slots.into_iter().map(passed_on).sum::<usize>();
        if uniforms > target.at_least(kind.uniform_limit()) {
            Some("uniform components")
        } else if varyings > VARYING_FLOATS {
            Some("varyings")
        } else {
            None
        }
    }

    /// What an ARB program may take too much of.
    pub(crate) fn assembly_may_exceed(&self, kind: Kind) -> Option<&'static str> {
        if self.parameters > PARAMETERS[kind as usize] {
            Some("program parameters")
        } else if self.inputs.len() > ATTRIBUTES[kind as usize] {
            Some("program attributes")
        } else {
            None
        }
    }
}
