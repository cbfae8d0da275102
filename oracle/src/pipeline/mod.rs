//! The matrices in use: what vertices, planes and lights become, and how that is observed.

mod clipping;
mod corner;
mod draw;
mod feedback;
mod fragment;
mod lighting;
mod number;
mod pixels;
mod query;
mod selection;
mod shading;
mod state;
mod texgen;
mod vertex;

use crate::picture::Picture;
use crate::state::{Context, Stacks};
use draw::Primitive;
pub(crate) use feedback::Feedback;
pub(crate) use selection::Selection;
use state::State;
pub(crate) use state::{Raster, Vector, switch};
pub(crate) use vertex::{SNAPPING, Stage};

/// A result, or what the oracle would have to model for it.
type Modelled<T> = Result<T, &'static str>;

/// Where primitives go.
#[derive(Default)]
pub(crate) enum Sink {
    #[default]
    Frame,
    Feedback(Feedback),
    Selection(Selection),
}

/// The state that vertices pass through, and where they end.
#[derive(Default)]
pub(crate) struct Pipeline {
    pub(crate) state: State,
    /// The attribute stack: each mask, with the state that it saved.
    pub(crate) saved: Vec<(u32, State)>,
    primitive: Primitive,
    pub(crate) feedback_size: usize,
    pub(crate) selection_size: usize,
    pub(crate) sink: Sink,
    pub(crate) picture: Picture,
    /// See [`crate::Oracle::unmodelled`].
    pub(crate) unmodelled: Option<&'static str>,
}

impl Pipeline {
    /// Something that is not modelled has gone to the sink.
    pub(crate) fn lose_track(&mut self, why: &'static str) {
        match &mut self.sink {
            Sink::Frame if self.picture.why_unknown().is_some() => {}
            Sink::Frame => self.picture = Picture::unknown(why),
            Sink::Feedback(it) => it.unmodelled = it.unmodelled.or(Some(why)),
            Sink::Selection(it) => it.unmodelled = it.unmodelled.or(Some(why)),
        }
    }
}

/// What a command's effect may change, and what it may only read.
pub(crate) struct Gl<'a> {
    pub(crate) pipeline: &'a mut Pipeline,
    pub(crate) context: &'a Context<'a>,
    pub(crate) stacks: &'a Stacks,
}

impl Gl<'_> {
    pub(crate) fn stage(&self) -> Stage<'_> {
        Stage::new(self.context.target, &self.pipeline.state, self.stacks)
    }
}
