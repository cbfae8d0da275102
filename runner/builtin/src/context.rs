//! A context's state, and its error flag.

use alloc::vec::Vec;

use crate::array::Arrays;
use crate::attrib::Attribs;
use crate::feedback::Feedback;
use crate::frame::Frame;
use crate::list::Lists;
use crate::program::Programs;
use crate::select::Select;
use crate::stack::Stacks;
use crate::texture::Image;
use crate::vertex::Vertex;
use crate::{Config, enums};

/// Why a command was ignored.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub(crate) enum Error {
    InvalidEnum = enums::INVALID_ENUM,
    InvalidValue = enums::INVALID_VALUE,
    InvalidOperation = enums::INVALID_OPERATION,
    StackOverflow = enums::STACK_OVERFLOW,
    StackUnderflow = enums::STACK_UNDERFLOW,
}

pub(crate) type Result<T = ()> = core::result::Result<T, Error>;

pub(crate) fn require(condition: bool, otherwise: Error) -> Result {
    if condition { Ok(()) } else { Err(otherwise) }
}

/// One GL context.
#[derive(Clone, Debug)]
pub struct Gl {
    pub(crate) config: Config,
    pub(crate) stacks: Stacks,
    pub(crate) attribs: Attribs,
    /// Each `glPushAttrib` mask, with all attributes as they were then.
    pub(crate) saved_attribs: Vec<(u32, Attribs)>,
    /// The mode of the `glBegin` that has not ended yet.
    pub(crate) primitive: Option<u32>,
    /// Its vertices that are still needed.
    pub(crate) corners: Vec<Vertex>,
    pub(crate) lists: Lists,
    pub(crate) arrays: Arrays,
    pub(crate) feedback: Feedback,
    pub(crate) select: Select,
    pub(crate) programs: Programs,
    /// The image of the default texture object, which all units share.
    pub(crate) image: Option<Image>,
    pub(crate) frame: Frame,
    error: Option<Error>,
}

impl Gl {
    /// A context in its initial state.
    pub fn new(config: Config) -> Gl {
        Gl {
            stacks: Stacks::new(&config),
            attribs: Attribs::new(&config),
            saved_attribs: Vec::new(),
            primitive: None,
            corners: Vec::new(),
            lists: Lists::default(),
            arrays: Arrays::default(),
            feedback: Feedback::default(),
            select: Select::default(),
            programs: Programs::default(),
            image: None,
            frame: Frame::default(),
            error: None,
            config,
        }
    }

    /// What the context was made with.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Exchanges the lists, buffers, shaders and programs with those of `other`. Two contexts share
    /// theirs if this is done whenever one takes over from the other.
    pub fn swap_objects(&mut self, other: &mut Gl) {
        self.lists.swap_defined(&mut other.lists);
        core::mem::swap(&mut self.arrays.buffers, &mut other.arrays.buffers);
        core::mem::swap(&mut self.programs.objects, &mut other.programs.objects);
    }

    /// `glGetError`
    pub fn get_error(&mut self) -> u32 {
        self.immediately(|gl| Ok(gl.error.take().map_or(enums::NO_ERROR, |error| error as u32)))
    }

    /// `glFlush` and `glFinish`. No work is ever pending.
    pub fn finish(&mut self) {
        self.immediately(|_| Ok(()));
    }

    /// Runs a command that no display list records, and that is illegal inside `glBegin`.
    pub(crate) fn immediately<T: Default>(&mut self, run: impl FnOnce(&mut Gl) -> Result<T>) -> T {
        let result = self.outside_primitive().and_then(|()| run(self));
        self.flag(result)
    }

    pub(crate) fn outside_primitive(&self) -> Result {
        require(self.primitive.is_none(), Error::InvalidOperation)
    }

    /// Keeps the first error. A command that failed gives 0.
    pub(crate) fn flag<T: Default>(&mut self, result: Result<T>) -> T {
        result.unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            T::default()
        })
    }
}
