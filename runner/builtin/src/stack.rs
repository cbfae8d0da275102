//! The matrix stacks, the selectors that choose one, and the commands that change it.

use alloc::{vec, vec::Vec};

use crate::context::{Error, Result, require};
use crate::matrix::Matrix;
use crate::{Config, Gl, enums};

/// A stack that grows on demand, so that a deep one costs nothing until it is used.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    pub(crate) top: Matrix,
    below: Vec<Matrix>,
    capacity: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum MatrixOp {
    Load(Matrix),
    Mult(Matrix),
    Rotate(f64, [f64; 3]),
    Frustum([f64; 6]),
    Ortho([f64; 6]),
    Push,
    Pop,
}

impl Stack {
    fn new(capacity: u32) -> Stack {
        Stack { top: Matrix::IDENTITY, below: Vec::new(), capacity: capacity as usize }
    }

    pub(crate) fn depth(&self) -> usize {
        self.below.len() + 1
    }

    fn multiply(&mut self, factor: &Matrix) {
        self.top = self.top.times(factor);
    }

    fn change(&mut self, op: MatrixOp) -> Result {
        let has_volume = |[l, r, b, t, n, f]: [f64; 6]| l != r && b != t && n != f;
        match op {
            MatrixOp::Load(matrix) => self.top = matrix,
            MatrixOp::Mult(matrix) => self.multiply(&matrix),
            MatrixOp::Rotate(degrees, axis) => {
                if let Some(rotation) = Matrix::rotation(degrees, axis) {
                    self.multiply(&rotation);
                }
            }
            MatrixOp::Frustum(planes @ [.., near, far]) => {
                let behind_eye = near <= 0.0 || far <= 0.0;
                require(has_volume(planes) && !behind_eye, Error::InvalidValue)?;
                self.multiply(&Matrix::frustum(planes));
            }
            MatrixOp::Ortho(planes) => {
                require(has_volume(planes), Error::InvalidValue)?;
                self.multiply(&Matrix::ortho(planes));
            }
            MatrixOp::Push => {
                require(self.depth() < self.capacity, Error::StackOverflow)?;
                self.below.push(self.top);
            }
            MatrixOp::Pop => self.top = self.below.pop().ok_or(Error::StackUnderflow)?,
        }
        Ok(())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Stacks {
    pub(crate) modelview: Stack,
    pub(crate) projection: Stack,
    color: Stack,
    pub(crate) texture: Vec<Stack>,
    pub(crate) program: Vec<Stack>,
}

impl Stacks {
    pub(crate) fn new(config: &Config) -> Stacks {
        let limits = &config.limits;
        Stacks {
            modelview: Stack::new(limits.modelview_depth),
            projection: Stack::new(limits.projection_depth),
            color: Stack::new(limits.color_depth),
            texture: vec![Stack::new(limits.texture_depth); config.coordinate_sets()],
            program: vec![Stack::new(limits.program_depth); config.program_matrices()],
        }
    }

    /// Fails for a texture unit that has no stack.
    pub(crate) fn find(&mut self, id: StackId) -> Result<&mut Stack> {
        let stack = match id {
            StackId::Modelview => Some(&mut self.modelview),
            StackId::Projection => Some(&mut self.projection),
            StackId::Color => Some(&mut self.color),
            StackId::Texture(unit) => self.texture.get_mut(unit),
            StackId::Program(index) => self.program.get_mut(index),
        };
        stack.ok_or(Error::InvalidOperation)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum StackId {
    Modelview,
    Projection,
    Color,
    Texture(usize),
    Program(usize),
}

impl Gl {
    /// The matrix commands, on the stack that the matrix mode selects when they run.
    pub fn matrix(&mut self) -> Selection<'_> {
        Selection { gl: self, mode: None }
    }

    /// The `glMatrix…EXT` commands, on the stack of a matrix mode or of `GL_TEXTUREi`.
    pub fn matrix_ext(&mut self, mode: u32) -> Selection<'_> {
        Selection { gl: self, mode: Some(mode) }
    }

    fn stack_of_mode(&self, mode: u32) -> Result<StackId> {
        match mode {
            enums::MODELVIEW => Ok(StackId::Modelview),
            enums::PROJECTION => Ok(StackId::Projection),
            enums::TEXTURE => Ok(StackId::Texture(self.attribs.texturing.active_unit)),
            enums::COLOR if self.config.has_color_matrix() => Ok(StackId::Color),
            _ => enums::position(mode, enums::MATRIX0, self.stacks.program.len())
                .map(StackId::Program)
                .ok_or(Error::InvalidEnum),
        }
    }

    fn unit_named(&self, name: u32) -> Result<usize> {
        enums::position(name, enums::TEXTURE0, self.config.selectable_units())
            .ok_or(Error::InvalidEnum)
    }

    pub(crate) fn current_stack(&self) -> Result<StackId> {
        self.stack_of_mode(self.attribs.transform.mode)
    }

    pub(crate) fn select_mode(&mut self, mode: u32) -> Result {
        self.stack_of_mode(mode)?;
        self.attribs.transform.mode = mode;
        Ok(())
    }

    pub(crate) fn select_unit(&mut self, name: u32) -> Result {
        self.attribs.texturing.active_unit = self.unit_named(name)?;
        Ok(())
    }

    pub(crate) fn change_stack(&mut self, mode: Option<u32>, op: MatrixOp) -> Result {
        let id = match mode {
            None => self.current_stack(),
            Some(mode) => {
                self.stack_of_mode(mode).or_else(|_| self.unit_named(mode).map(StackId::Texture))
            }
        };
        self.stacks.find(id?)?.change(op)
    }
}

/// A choice of stack, waiting for its command. See [`Gl::matrix`] and [`Gl::matrix_ext`].
#[derive(Debug)]
#[must_use = "choosing a stack does nothing by itself"]
pub struct Selection<'a> {
    gl: &'a mut Gl,
    mode: Option<u32>,
}

impl Selection<'_> {
    fn issue(self, op: MatrixOp) {
        self.gl.matrix_op(self.mode, op);
    }

    /// `glLoadIdentity`
    pub fn load_identity(self) {
        self.issue(MatrixOp::Load(Matrix::IDENTITY));
    }

    /// `glLoadMatrix`
    pub fn load(self, columns: [f32; 16]) {
        self.issue(MatrixOp::Load(Matrix(columns)));
    }

    /// `glLoadTransposeMatrix`
    pub fn load_transpose(self, rows: [f32; 16]) {
        self.issue(MatrixOp::Load(Matrix(rows).transposed()));
    }

    /// `glMultMatrix`
    pub fn mult(self, columns: [f32; 16]) {
        self.issue(MatrixOp::Mult(Matrix(columns)));
    }

    /// `glMultTransposeMatrix`
    pub fn mult_transpose(self, rows: [f32; 16]) {
        self.issue(MatrixOp::Mult(Matrix(rows).transposed()));
    }

    /// `glRotate`. A zero axis leaves the matrix alone.
    pub fn rotate(self, degrees: f64, axis: [f64; 3]) {
        self.issue(MatrixOp::Rotate(degrees, axis));
    }

    /// `glTranslate`
    pub fn translate(self, offset: [f32; 3]) {
        self.issue(MatrixOp::Mult(Matrix::translation(offset)));
    }

    /// `glScale`
    pub fn scale(self, factors: [f32; 3]) {
        self.issue(MatrixOp::Mult(Matrix::scaling(factors)));
    }

    /// `glFrustum`, with left, right, bottom, top, near and far
    pub fn frustum(self, planes: [f64; 6]) {
        self.issue(MatrixOp::Frustum(planes));
    }

    /// `glOrtho`, with left, right, bottom, top, near and far
    pub fn ortho(self, planes: [f64; 6]) {
        self.issue(MatrixOp::Ortho(planes));
    }

    /// `glPushMatrix`
    pub fn push(self) {
        self.issue(MatrixOp::Push);
    }

    /// `glPopMatrix`
    pub fn pop(self) {
        self.issue(MatrixOp::Pop);
    }
}
