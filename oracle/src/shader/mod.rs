//! Shaders and ARB programs, as far as they show the matrices: arithmetic with no branch.
//!
//! Both languages become one list of operations on single numbers. Whatever else a text holds is
//! refused, so the oracle takes no text that a lawful compiler could reject.

mod arb;
mod glsl;
mod size;
mod tokens;
mod value;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use orthodox_cases::{Rule, Stack};

pub(crate) use arb::assemble;
pub(crate) use glsl::compile;

/// More operations than this are no way of showing a matrix.
const MOST_NODES: usize = 20_000;

/// Completes "the oracle does not model …".
pub(crate) type Unmodelled = String;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Vertex,
    Fragment,
}

/// A vector that goes into a stage, or comes out of one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Slot {
    Position,
    Normal,
    Color,
    TexCoord(u32),
    ClipVertex,
    Varying(Rc<str>),
}

/// What a built-in matrix is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Top(Stack),
    /// The projection times the modelview.
    Product,
    /// The modelview's upper-left 3×3.
    Corner,
}

/// A built-in matrix, as a text names it.
#[derive(Debug)]
pub(crate) struct Uniform {
    pub(crate) base: Base,
    pub(crate) inverts: bool,
    pub(crate) transposes: bool,
    pub(crate) name: String,
    pub(crate) rule: Rule,
}

/// The index of an earlier [`Node`].
pub(crate) type Id = usize;

#[derive(Debug)]
pub(crate) enum Node {
    Constant(f64),
    Input(Slot, usize),
    Element {
        of: Rc<Uniform>,
        row: usize,
        column: usize,
    },
    NormalScale,
    /// One clip coordinate, as fixed function has it.
    FixedPosition(usize),
    Dot(Vec<[Id; 2]>),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unary {
    Negate,
    Abs,
    Fract,
    Sqrt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
}

/// One stage's text, understood.
#[derive(Debug, Default)]
pub(crate) struct Shader {
    pub(crate) nodes: Vec<Node>,
    pub(crate) inputs: BTreeSet<Slot>,
    pub(crate) outputs: BTreeMap<Slot, [Option<Id>; 4]>,
    /// Each declared varying, with its number of components.
    pub(crate) varyings: BTreeMap<Rc<str>, usize>,
    /// Whether it has `ARB_position_invariant`, and so is clipped by user planes.
    pub(crate) is_invariant: bool,
    /// How many vectors of constants and state an ARB program names, with repeats.
    parameters: usize,
}

impl Shader {
    fn add(&mut self, node: Node) -> Id {
        if let Node::Input(slot, _) = &node {
            self.inputs.insert(slot.clone());
        }
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn check_size(&self) -> Result<(), Unmodelled> {
        match self.nodes.len() > MOST_NODES {
            true => Err(format!("a shader of more than {MOST_NODES} operations")),
            false => Ok(()),
        }
    }

    fn input(&mut self, slot: &Slot, count: usize) -> Vec<Id> {
        (0..count).map(|at| self.add(Node::Input(slot.clone(), at))).collect()
    }

    fn dot(&mut self, a: &[Id], b: &[Id]) -> Id {
        self.add(Node::Dot(a.iter().zip(b).map(|(&a, &b)| [a, b]).collect()))
    }

    fn finish(self, kind: Kind) -> Result<Shader, Unmodelled> {
        let (slot, what) = match kind {
            Kind::Vertex => (Slot::Position, "position"),
            Kind::Fragment => (Slot::Color, "color"),
        };
        match self.outputs.get(&slot).is_some_and(|ids| ids.iter().all(Option::is_some)) {
            true => Ok(self),
            false => Err(format!("a shader that does not write all of its {what}")),
        }
    }

    /// The stacks that a target must have for it, be it for their matrices or their coordinates.
    pub(crate) fn stacks(&self) -> impl Iterator<Item = Stack> {
        let named = self.nodes.iter().filter_map(|node| match node {
            Node::Element { of, .. } => {
                if let Base::Top(stack) = of.base {
                    Some(stack)
                } else {
                    None
                }
            }
            _ => None,
        });
        let slots = self.inputs.iter().chain(self.outputs.keys());
        named.chain(slots.filter_map(|slot| {
            if let Slot::TexCoord(unit) = *slot { Some(Stack::Texture(unit)) } else { None }
        }))
    }
}
