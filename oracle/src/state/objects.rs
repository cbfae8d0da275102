//! Buffers, shaders and programs, and what a context has chosen of them.

use std::collections::BTreeMap;
use std::rc::Rc;

use orthodox_cases::ObjectName;

use super::Context;
use crate::shader::{Kind, Shader};

/// One shader for each stage that has one, by [`Kind`].
pub(crate) type Stages = [Option<Rc<Shader>>; 2];

/// The objects of one context, or of two that share them.
#[derive(Clone, Default)]
pub(crate) struct Objects {
    /// Each with the target that it was filled through, which says what its numbers are.
    pub(crate) buffers: BTreeMap<u32, (u32, Rc<[f64]>)>,
    /// By the number of their [`ObjectName`].
    pub(crate) named: BTreeMap<u8, Named>,
    /// Each kind of ARB program has a default one, with the name 0.
    pub(crate) assemblies: [BTreeMap<u32, Option<Rc<Shader>>>; 2],
}

#[derive(Clone)]
pub(crate) enum Named {
    Shader { kind: Kind, source: Option<Rc<str>>, compiled: Option<Rc<Shader>> },
    Program { attached: Vec<ObjectName>, linked: Option<Stages> },
}

impl Objects {
    pub(crate) fn named(&self, name: Option<ObjectName>) -> Option<&Named> {
        self.named.get(&name?.number())
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Programs {
    pub(crate) in_use: Option<ObjectName>,
    /// The ARB programs, by [`Kind`].
    pub(crate) bound: [u32; 2],
    pub(crate) enabled: [bool; 2],
}

/// Where the vertex array lies.
#[derive(Clone)]
pub(crate) enum ArraySource {
    Client(Rc<[f64]>),
    Buffer(u32),
}

#[derive(Clone, Default)]
pub(crate) struct Arrays {
    pub(crate) is_enabled: bool,
    /// With how many numbers a vertex has.
    pub(crate) vertices: Option<(usize, ArraySource)>,
    pub(crate) vertex_buffer: u32,
    pub(crate) index_buffer: u32,
}

impl Context<'_> {
    /// What takes the place of fixed function in one stage.
    pub(crate) fn shader(&self, kind: Kind) -> Option<&Rc<Shader>> {
        let (programs, stage) = (&self.programs, kind as usize);
        match self.objects.named(programs.in_use) {
            Some(Named::Program { linked: Some(stages), .. }) if stages[stage].is_some() => {
                stages[stage].as_ref()
            }
            _ if programs.enabled[stage] => {
                self.objects.assemblies[stage].get(&programs.bound[stage])?.as_ref()
            }
            _ => None,
        }
    }

    pub(crate) fn has_shaders(&self) -> bool {
        self.programs.in_use.is_some() || self.programs.enabled != [false; 2]
    }
}
