//! Feedback: points and polygons reported as numbers instead of drawn.

use alloc::vec::Vec;

use crate::attrib::Point;
use crate::context::{Error, require};
use crate::{Gl, Params, enums};

#[derive(Clone, Debug, Default)]
pub(crate) struct Feedback {
    /// The size of the buffer, once there is one.
    size: Option<usize>,
    /// What has been fed back, while that is the render mode.
    values: Option<Vec<f32>>,
}

impl Feedback {
    pub(crate) fn is_on(&self) -> bool {
        self.values.is_some()
    }

    pub(crate) fn add_point(&mut self, point: Point) {
        self.add(&[enums::POINT_TOKEN as f32], &[point]);
    }

    pub(crate) fn add_line(&mut self, ends: &[Point]) {
        self.add(&[enums::LINE_TOKEN as f32], ends);
    }

    pub(crate) fn add_polygon(&mut self, corners: &[Point]) {
        self.add(&[enums::POLYGON_TOKEN as f32, corners.len() as f32], corners);
    }

    fn add(&mut self, header: &[f32], points: &[Point]) {
        // One primitive past the end is enough to show the overflow.
        if let Some(values) = self.values.as_mut().filter(|values| Some(values.len()) <= self.size)
        {
            values.extend(header);
            for point in points {
                values.extend([point.position, point.color, point.tex_coords[0]].as_flattened());
            }
        }
    }

    /// Ends feedback, and gives the number of values or −1 if they did not fit.
    fn deliver(&mut self, buffer: &mut [f32]) -> i32 {
        let values = self.values.take().unwrap_or_default();
        let fitting = values.len().min(self.size.unwrap_or(0));
        Params::Float(buffer).numbers(&values[..fitting]);
        if fitting == values.len() { fitting as i32 } else { -1 }
    }
}

impl Gl {
    pub(crate) fn renders(&self) -> bool {
        !self.feedback.is_on() && !self.select.is_on
    }

    /// `glFeedbackBuffer`, for `GL_4D_COLOR_TEXTURE`. The buffer itself goes to [`Gl::render_mode`].
    pub fn feedback_buffer(&mut self, size: i32, kind: u32) {
        self.immediately(|gl| {
            require(!gl.feedback.is_on(), Error::InvalidOperation)?;
            require(kind == enums::FEEDBACK_4D_COLOR_TEXTURE, Error::InvalidEnum)?;
            gl.feedback.size = Some(size.try_into().map_err(|_| Error::InvalidValue)?);
            Ok(())
        });
    }

    /// `glRenderMode`. If the mode was `GL_FEEDBACK` or `GL_SELECT`, it fills `buffer`.
    pub fn render_mode(&mut self, mode: u32, buffer: &mut [f32]) -> i32 {
        self.immediately(|gl| {
            let feeds_back = mode == enums::FEEDBACK;
            let selects = mode == enums::SELECT;
            require(feeds_back || selects || mode == enums::RENDER, Error::InvalidEnum)?;
            require(!selects || gl.select.size.is_some(), Error::InvalidOperation)?;
            require(!feeds_back || gl.feedback.size.is_some(), Error::InvalidOperation)?;
            let count = if gl.select.is_on {
                gl.select.deliver(buffer)
            } else {
                gl.feedback.deliver(buffer)
            };
            gl.select.is_on = selects;
            gl.feedback.values = feeds_back.then(Vec::new);
            Ok(count)
        })
    }
}
