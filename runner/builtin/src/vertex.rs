//! The way of a vertex from object to window coordinates.

use alloc::vec::Vec;
use core::array::from_fn;

use crate::attrib::{ClipPlane, Point, Viewport};
use crate::context::{Error, Result, require};
use crate::frame::WHITE;
use crate::glsl::Variables;
use crate::matrix::{Vector, dot, length, unit, xyz};
use crate::{Gl, Params, enums};

/// A vertex that is transformed and lit, and not yet clipped.
#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub(crate) eye: Vector,
    pub(crate) clip: Vector,
    pub(crate) color: Vector,
    pub(crate) tex_coords: Vec<Vector>,
    /// What a vertex shader has written under names of its own.
    pub(crate) varyings: Variables,
}

impl Viewport {
    /// The window depth that lies `fraction` of the way from near to far.
    fn depth(&self, fraction: f32) -> f32 {
        let [near, far] = self.depth_range;
        near + fraction * (far - near)
    }

    fn window(&self, clip: Vector) -> Vector {
        let [left, bottom, width, height] = self.area.map(|edge| edge as f32);
        let [x, y, z] = xyz(clip).map(|part| (part / clip[3] + 1.0) / 2.0);
        [left + x * width, bottom + y * height, self.depth(z), clip[3]]
    }
}

impl Gl {
    pub(crate) fn set_viewport(&mut self, area @ [.., width, height]: [i32; 4]) -> Result {
        require(width >= 0 && height >= 0, Error::InvalidValue)?;
        self.attribs.viewport.area = area;
        Ok(())
    }

    pub(crate) fn set_depth_range(&mut self, range: [f32; 2]) -> Result {
        self.attribs.viewport.depth_range = range.map(|depth| depth.clamp(0.0, 1.0));
        Ok(())
    }

    pub(crate) fn find_clip_plane(&mut self, plane: u32) -> Result<&mut ClipPlane> {
        let planes = &mut self.attribs.transform.clip_planes;
        let index = enums::position(plane, enums::CLIP_PLANE0, planes.len());
        Ok(&mut planes[index.ok_or(Error::InvalidEnum)?])
    }

    pub(crate) fn set_clip_plane(&mut self, plane: u32, equation: Vector) -> Result {
        let in_eye_space = self.stacks.modelview.top.apply_inverse(equation);
        self.find_clip_plane(plane)?.equation = in_eye_space;
        Ok(())
    }

    /// `glGetClipPlane`
    pub fn get_clip_plane(&mut self, plane: u32, params: Params) {
        self.immediately(|gl| {
            gl.find_clip_plane(plane).map(|found| params.numbers(&found.equation))
        });
    }

    pub(crate) fn set_normal(&mut self, normal: [f32; 3]) -> Result {
        self.attribs.current.normal = normal;
        Ok(())
    }

    /// GL defines no error for a unit that has no coordinates.
    pub(crate) fn set_tex_coords(&mut self, unit: u32, coords: Vector) -> Result {
        let sets = &mut self.attribs.current.tex_coords;
        if let Some(set) = enums::position(unit, enums::TEXTURE0, sets.len()) {
            sets[set] = coords;
        }
        Ok(())
    }

    pub(crate) fn set_raster_pos(&mut self, object: Vector) -> Result {
        let point = self.point(object);
        point.iter().for_each(|point| self.select.hit(point.position[2]));
        let current = &mut self.attribs.current;
        current.raster_is_valid = point.is_some();
        if let Some(point) = point {
            current.raster = point;
        }
        Ok(())
    }

    pub(crate) fn set_window_pos(&mut self, [x, y, z]: [f32; 3]) -> Result {
        let current = &mut self.attribs.current;
        current.raster_is_valid = true;
        current.raster = Point {
            position: [x, y, self.attribs.viewport.depth(z.clamp(0.0, 1.0)), 1.0],
            distance: 0.0,
            color: WHITE,
            tex_coords: current.tex_coords.clone(),
        };
        Ok(())
    }

    /// `None` if the vertex is clipped.
    fn point(&self, object: Vector) -> Option<Point> {
        let vertex @ Vertex { eye, clip, .. } = self.transform(object);
        let in_view = clip[3] > 0.0 && xyz(clip).iter().all(|part| part.abs() <= clip[3]);
        let keeps = |plane: &ClipPlane| !plane.enabled || dot(plane.equation, eye) >= 0.0;
        let is_kept = in_view && self.attribs.transform.clip_planes.iter().all(keeps);
        is_kept.then(|| self.project(vertex))
    }

    pub(crate) fn project(&self, Vertex { eye, clip, color, tex_coords, .. }: Vertex) -> Point {
        let position = self.attribs.viewport.window(clip);
        Point { position, distance: length(xyz(eye)), color, tex_coords }
    }

    pub(crate) fn transform(&self, object: Vector) -> Vertex {
        self.shade_vertex(object).unwrap_or_else(|| self.fixed_function(object))
    }

    pub(crate) fn fragment_color(&self, vertex: &Vertex) -> Vector {
        self.shade_fragment(vertex).unwrap_or_else(|| {
            let [red, green, blue, alpha] = self.textured(vertex.color, &vertex.tex_coords);
            let left = self.attribs.fog.factor(vertex.eye[2].abs());
            [red * left, green * left, blue * left, alpha]
        })
    }

    pub(crate) fn fixed_function(&self, object: Vector) -> Vertex {
        let eye = self.stacks.modelview.top.apply(object);
        let normal = self.eye_normal();
        let lighting = &self.attribs.lighting;
        let tex_coords = self.stacks.texture.iter().enumerate().map(|(set, stack)| {
            let generators = &self.attribs.texturing.generators[set];
            stack.top.apply(from_fn(|i| {
                let generated = generators[i].generate(i, object, eye, normal);
                generated.unwrap_or(self.attribs.current.tex_coords[set][i])
            }))
        });
        Vertex {
            eye,
            clip: self.stacks.projection.top.apply(eye),
            color: if lighting.enabled { lighting.shade(eye, normal) } else { WHITE },
            tex_coords: tex_coords.collect(),
            varyings: Variables::new(),
        }
    }

    pub(crate) fn rescale_factor(&self) -> f32 {
        length(xyz(self.stacks.modelview.top.apply_inverse([0.0, 0.0, 1.0, 0.0]))).recip()
    }

    fn eye_normal(&self) -> [f32; 3] {
        let modelview = &self.stacks.modelview.top;
        let [x, y, z] = self.attribs.current.normal;
        let normal = xyz(modelview.linear_part().apply_inverse([x, y, z, 0.0]));
        if self.attribs.transform.normalize {
            unit(normal).unwrap_or(normal)
        } else if self.attribs.transform.rescale_normal {
            normal.map(|part| part * self.rescale_factor())
        } else {
            normal
        }
    }
}
