//! Client state: the vertex array and the client's texture unit.

use alloc::{collections::BTreeMap, vec::Vec};

use crate::context::{Error, Result, require};
use crate::matrix::Vector;
use crate::{Api, Gl, enums};

#[derive(Clone, Debug, Default)]
pub(crate) struct Arrays {
    pub(crate) enabled: bool,
    pub(crate) client_unit: usize,
    /// How many numbers a vertex has, and how many lie from one to the next.
    layout: [usize; 2],
    /// The array's numbers, unless it lies at the start of the buffer `source`.
    data: Vec<f32>,
    source: u32,
    /// The buffers that are bound for vertices and for indices.
    bound: [u32; 2],
    pub(crate) buffers: BTreeMap<u32, Vec<f32>>,
}

impl Arrays {
    fn binding(&mut self, target: u32) -> Result<&mut u32> {
        let index = enums::position(target, enums::ARRAY_BUFFER, 2).ok_or(Error::InvalidEnum)?;
        Ok(&mut self.bound[index])
    }

    /// The contents of a buffer, or with none, `given`.
    fn numbers<'a>(&'a self, buffer: u32, given: &'a [f32]) -> &'a [f32] {
        if buffer == 0 { given } else { self.buffers.get(&buffer).map_or(&[], Vec::as_slice) }
    }

    fn vertex(&self, index: usize) -> Option<Vector> {
        let [size, step] = self.layout;
        let given = self.numbers(self.source, &self.data).get(index * step..index * step + size)?;
        let mut vertex = [0.0, 0.0, 0.0, 1.0];
        vertex[..size].copy_from_slice(given);
        (self.enabled && size > 0).then_some(vertex)
    }
}

impl Gl {
    /// `glClientActiveTexture`
    pub fn client_active_texture(&mut self, unit: u32) {
        self.immediately(|gl| {
            let unit = enums::position(unit, enums::TEXTURE0, gl.config.coordinate_sets());
            gl.arrays.client_unit = unit.ok_or(Error::InvalidEnum)?;
            Ok(())
        });
    }

    /// `glEnableClientState`, for `GL_VERTEX_ARRAY`
    pub fn enable_client_state(&mut self, array: u32) {
        self.immediately(|gl| {
            require(array == enums::VERTEX_ARRAY, Error::InvalidEnum)?;
            gl.arrays.enabled = true;
            Ok(())
        });
    }

    /// `glVertexPointer`, for `GL_FLOAT`, and on ES for `GL_FIXED` as the numbers that it means. The
    /// data is copied, and `stride` counts bytes.
    pub fn vertex_pointer(&mut self, size: i32, kind: u32, stride: i32, data: &[f32]) {
        self.immediately(|gl| {
            require((2..=4).contains(&size) && stride >= 0, Error::InvalidValue)?;
            let is_offered = match kind {
                enums::FLOAT => gl.config.api != Api::EsLite,
                enums::FIXED => gl.config.api != Api::Desktop,
                _ => false,
            };
            require(is_offered, Error::InvalidEnum)?;
            let size = size as usize;
            let step =
                if stride == 0 { size } else { (stride as usize).div_ceil(size_of::<f32>()) };
            let arrays = &mut gl.arrays;
            (arrays.layout, arrays.data, arrays.source) =
                ([size, step], data.into(), arrays.bound[0]);
            Ok(())
        });
    }

    /// `glDrawArrays`. Vertices past the end of the data are left out.
    pub fn draw_arrays(&mut self, mode: u32, first: i32, count: i32) {
        // A display list keeps the vertices, not the array.
        let indices = (first.max(0) as usize..).take(count.max(0) as usize);
        let fetched = indices.map_while(|index| self.arrays.vertex(index)).collect();
        self.draw(mode, first, count, fetched);
    }

    /// `glDrawElements`, with the indices as numbers. With a buffer bound, they are its first.
    pub fn draw_elements(&mut self, mode: u32, count: i32, indices: &[f32]) {
        let indices =
            self.arrays.numbers(self.arrays.bound[1], indices).iter().take(count.max(0) as usize);
        let fetched = indices.map_while(|&index| self.arrays.vertex(index as usize)).collect();
        self.draw(mode, 0, count, fetched);
    }

    /// `glBindBuffer`
    pub fn bind_buffer(&mut self, target: u32, name: u32) {
        self.immediately(|gl| gl.arrays.binding(target).map(|bound| *bound = name));
    }

    /// `glBufferData`, with the floats or the indices as numbers
    pub fn buffer_data(&mut self, target: u32, data: &[f32]) {
        self.immediately(|gl| {
            let name = *gl.arrays.binding(target)?;
            require(name != 0, Error::InvalidOperation)?;
            gl.arrays.buffers.insert(name, data.into());
            Ok(())
        });
    }

    pub(crate) fn draw_fetched(
        &mut self,
        mode: u32,
        first: i32,
        count: i32,
        fetched: Vec<Vector>,
    ) -> Result {
        require(first >= 0 && count >= 0, Error::InvalidValue)?;
        self.open_primitive(mode)?;
        fetched.into_iter().try_for_each(|vertex| self.add_vertex(vertex))?;
        self.close_primitive()
    }
}
