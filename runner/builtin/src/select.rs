//! Selection: which primitives are in view, and how deep.

use alloc::vec::Vec;

use crate::Gl;
use crate::context::{Error, Result, require};

const NAME_DEPTH: usize = 64;

#[derive(Clone, Debug, Default)]
pub(crate) struct Select {
    /// The size of the buffer, once there is one.
    pub(crate) size: Option<usize>,
    pub(crate) is_on: bool,
    names: Vec<u32>,
    /// The least and greatest depth since the names last changed.
    depths: Option<[f32; 2]>,
    values: Vec<u32>,
    hits: i32,
}

impl Select {
    pub(crate) fn hit(&mut self, z: f32) {
        let [least, greatest] = self.depths.unwrap_or([z; 2]);
        self.depths = self.is_on.then_some([least.min(z), greatest.max(z)]);
    }

    fn record(&mut self) {
        if let Some(depths) = self.depths.take().filter(|_| Some(self.values.len()) <= self.size) {
            self.values.push(self.names.len() as u32);
            self.values
                .extend(depths.map(|z| libm::round(f64::from(z) * f64::from(u32::MAX)) as u32));
            self.values.extend(&self.names);
            self.hits += 1;
        }
    }

    /// Ends selection, and gives the number of hits or −1 if they did not fit.
    pub(crate) fn deliver(&mut self, buffer: &mut [f32]) -> i32 {
        self.record();
        let fresh = Select { size: self.size, ..Select::default() };
        let Select { size, values, hits, .. } = core::mem::replace(self, fresh);
        let cells = buffer.iter_mut().take(size.unwrap_or(0));
        cells.zip(&values).for_each(|(cell, &value)| *cell = f32::from_bits(value));
        if Some(values.len()) > size { -1 } else { hits }
    }
}

impl Gl {
    /// `glSelectBuffer`. The buffer itself goes to [`Gl::render_mode`], which stores each `GLuint`
    /// there as the bits of a float.
    pub fn select_buffer(&mut self, size: i32) {
        self.immediately(|gl| {
            require(!gl.select.is_on, Error::InvalidOperation)?;
            gl.select.size = Some(size.try_into().map_err(|_| Error::InvalidValue)?);
            Ok(())
        });
    }

    fn rename(&mut self, change: impl FnOnce(&mut Vec<u32>) -> Result) -> Result {
        self.select.record();
        if self.select.is_on { change(&mut self.select.names) } else { Ok(()) }
    }

    pub(crate) fn clear_names(&mut self) -> Result {
        self.rename(|names| {
            names.clear();
            Ok(())
        })
    }

    pub(crate) fn add_name(&mut self, name: u32) -> Result {
        self.rename(|names| {
            require(names.len() < NAME_DEPTH, Error::StackOverflow).map(|()| names.push(name))
        })
    }

    pub(crate) fn replace_name(&mut self, name: u32) -> Result {
        self.rename(|names| names.last_mut().map(|top| *top = name).ok_or(Error::InvalidOperation))
    }

    pub(crate) fn drop_name(&mut self) -> Result {
        self.rename(|names| names.pop().map(drop).ok_or(Error::StackUnderflow))
    }
}
