//! `glGet` and its relatives. None of them allocates.

use crate::context::{Error, Result, require};
use crate::enums::*;
use crate::stack::StackId;
use crate::{Gl, Params, light};

/// More than all the built-in uniforms of the largest configuration take.
const UNIFORM_COMPONENTS: u32 = 1 << 16;

/// The ways to read a stack.
#[derive(Clone, Copy)]
enum View {
    Top,
    Transposed,
    Bits,
    Depth,
}

impl Gl {
    /// `glGetBooleanv`, `glGetIntegerv`, `glGetFixedv`, `glGetFloatv` and `glGetDoublev`
    pub fn get(&mut self, name: u32, params: Params) {
        self.immediately(|gl| gl.read(name, gl.attribs.texturing.active_unit, params));
    }

    /// `glGet…IndexedvEXT`
    pub fn get_indexed(&mut self, name: u32, index: u32, params: Params) {
        self.immediately(|gl| gl.read_indexed(name, index as usize, params));
    }

    /// `glQueryMatrixxOES`. Finite elements are reported exactly, and the others are flagged.
    pub fn query_matrix(&mut self, mantissas: &mut [i32], exponents: &mut [i32]) -> u32 {
        // Scaling a fraction below 1 by 2³⁰ keeps all of its 24 bits, and fits a `GLfixed`.
        const SHIFT: i32 = 30;
        self.immediately(|gl| {
            let top = gl.stacks.find(gl.current_stack()?)?.top;
            let mut invalid = 0;
            for (i, (mantissa, exponent)) in
                mantissas.iter_mut().zip(exponents).take(16).enumerate()
            {
                (*mantissa, *exponent) = (0, 0);
                if !top.0[i].is_finite() {
                    invalid |= 1 << i;
                } else if top.0[i] != 0.0 {
                    let (fraction, power) = libm::frexpf(top.0[i]);
                    *mantissa = libm::ldexpf(fraction, SHIFT) as i32;
                    *exponent = power - SHIFT + 16;
                }
            }
            Ok(invalid)
        })
    }

    fn read(&mut self, name: u32, unit: usize, params: Params) -> Result {
        if let Some((stack, view)) = self.stack_query(name, unit) {
            return self.read_stack(stack, view, params);
        }
        if let Some(limit) = self.limit(name) {
            params.numbers(&[limit; 2][..if name == MAX_VIEWPORT_DIMS { 2 } else { 1 }]);
            return Ok(());
        }
        require(!self.config.is_es_1_0(), Error::InvalidEnum)?;
        let desktop = self.config.is_desktop();
        let multitexture = self.config.has_multitexture();
        let current = &self.attribs.current;
        match name {
            MATRIX_MODE => params.name(self.attribs.transform.mode),
            ACTIVE_TEXTURE if multitexture => params.name(TEXTURE0 + unit as u32),
            CLIENT_ACTIVE_TEXTURE if multitexture => {
                params.name(TEXTURE0 + self.arrays.client_unit as u32);
            }
            VERTEX_ARRAY if self.config.version >= (1, 1) => params.flag(self.arrays.enabled),
            ATTRIB_STACK_DEPTH if desktop => params.count(self.saved_attribs.len()),
            CURRENT_RASTER_POSITION if desktop => params.numbers(&current.raster.position),
            CURRENT_RASTER_POSITION_VALID if desktop => params.flag(current.raster_is_valid),
            CURRENT_RASTER_DISTANCE if desktop => params.numbers(&[current.raster.distance]),
            CURRENT_RASTER_COLOR if desktop => params.color(&current.raster.color),
            CURRENT_RASTER_TEXTURE_COORDS if desktop => {
                params.numbers(current.raster.tex_coords.get(unit).ok_or(Error::InvalidOperation)?);
            }
            _ => params.flag(*self.switch(name, unit)?),
        }
        Ok(())
    }

    fn read_indexed(&mut self, name: u32, index: usize, params: Params) -> Result {
        let programs = self.config.has_indexed_program_matrices();
        let (program_view, count) = match name {
            PROGRAM_MATRIX if programs => (Some(View::Top), self.config.program_matrices()),
            TRANSPOSE_PROGRAM_MATRIX if programs => {
                (Some(View::Transposed), self.config.program_matrices())
            }
            PROGRAM_MATRIX_STACK_DEPTH if programs => {
                (Some(View::Depth), self.config.program_matrices())
            }
            TEXTURE_MATRIX
            | TRANSPOSE_TEXTURE_MATRIX
            | TEXTURE_STACK_DEPTH
            | CURRENT_RASTER_TEXTURE_COORDS
            | TEXTURE_GEN_S..=TEXTURE_GEN_Q => (None, self.config.coordinate_sets()),
            TEXTURE_2D => (None, self.config.image_units()),
            _ => return Err(Error::InvalidEnum),
        };
        require(index < count, Error::InvalidValue)?;
        match program_view {
            Some(view) => self.read_stack(StackId::Program(index), view, params),
            None => self.read(name, index, params),
        }
    }

    fn stack_query(&self, name: u32, unit: usize) -> Option<(StackId, View)> {
        let color = || self.config.has_color_matrix().then_some(StackId::Color);
        let current = || self.current_stack().ok().filter(|_| self.config.has_program_matrices());
        Some(match name {
            MODELVIEW_MATRIX => (StackId::Modelview, View::Top),
            TRANSPOSE_MODELVIEW_MATRIX => (StackId::Modelview, View::Transposed),
            MODELVIEW_MATRIX_FLOAT_AS_INT_BITS => (StackId::Modelview, View::Bits),
            MODELVIEW_STACK_DEPTH => (StackId::Modelview, View::Depth),
            PROJECTION_MATRIX => (StackId::Projection, View::Top),
            TRANSPOSE_PROJECTION_MATRIX => (StackId::Projection, View::Transposed),
            PROJECTION_MATRIX_FLOAT_AS_INT_BITS => (StackId::Projection, View::Bits),
            PROJECTION_STACK_DEPTH => (StackId::Projection, View::Depth),
            TEXTURE_MATRIX => (StackId::Texture(unit), View::Top),
            TRANSPOSE_TEXTURE_MATRIX => (StackId::Texture(unit), View::Transposed),
            TEXTURE_MATRIX_FLOAT_AS_INT_BITS => (StackId::Texture(unit), View::Bits),
            TEXTURE_STACK_DEPTH => (StackId::Texture(unit), View::Depth),
            COLOR_MATRIX => (color()?, View::Top),
            TRANSPOSE_COLOR_MATRIX => (color()?, View::Transposed),
            COLOR_MATRIX_STACK_DEPTH => (color()?, View::Depth),
            CURRENT_MATRIX => (current()?, View::Top),
            TRANSPOSE_CURRENT_MATRIX => (current()?, View::Transposed),
            CURRENT_MATRIX_STACK_DEPTH => (current()?, View::Depth),
            _ => return None,
        })
    }

    fn read_stack(&mut self, id: StackId, view: View, params: Params) -> Result {
        let offered = match view {
            View::Top | View::Depth => !self.config.is_es_1_0(),
            View::Transposed => self.config.has_transpose(),
            View::Bits => self.config.has_matrix_bits(),
        };
        require(offered, Error::InvalidEnum)?;
        let stack = self.stacks.find(id)?;
        match view {
            View::Top => params.numbers(&stack.top.0),
            View::Transposed => params.numbers(&stack.top.transposed().0),
            View::Bits => params.numbers(&stack.top.0.map(|value| value.to_bits().cast_signed())),
            View::Depth => params.count(stack.depth()),
        }
        Ok(())
    }

    fn limit(&self, name: u32) -> Option<u32> {
        let config = &self.config;
        let limits = &config.limits;
        Some(match name {
            MAX_MODELVIEW_STACK_DEPTH => limits.modelview_depth,
            MAX_PROJECTION_STACK_DEPTH => limits.projection_depth,
            MAX_TEXTURE_STACK_DEPTH => limits.texture_depth,
            MAX_COLOR_MATRIX_STACK_DEPTH if config.has_color_matrix() => limits.color_depth,
            MAX_PROGRAM_MATRIX_STACK_DEPTH if config.has_program_matrices() => limits.program_depth,
            MAX_PROGRAM_MATRICES if config.has_program_matrices() => limits.program_matrices,
            MAX_TEXTURE_UNITS if config.has_multitexture() => limits.texture_units,
            MAX_TEXTURE_COORDS if config.has_split_units() => limits.coordinate_sets,
            MAX_TEXTURE_IMAGE_UNITS if config.has_split_units() => limits.image_units,
            MAX_COMBINED_TEXTURE_IMAGE_UNITS if config.has_combined_units() => limits.image_units,
            MAX_ATTRIB_STACK_DEPTH if config.is_desktop() => limits.attrib_depth,
            MAX_LIST_NESTING if config.is_desktop() => limits.list_nesting,
            MAX_CLIP_PLANES if !config.is_es_1_0() => limits.clip_planes,
            MAX_VERTEX_UNIFORM_COMPONENTS | MAX_FRAGMENT_UNIFORM_COMPONENTS
                if config.has_shaders() =>
            {
                UNIFORM_COMPONENTS
            }
            MAX_VIEWPORT_DIMS => i32::MAX as u32,
            MAX_LIGHTS => light::COUNT as u32,
            GREEN_BITS => 8,
            DEPTH_BITS => 24,
            SAMPLE_BUFFERS if config.has_multisample() => 0,
            _ => return None,
        })
    }
}
