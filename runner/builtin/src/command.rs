//! The commands that a display list can record.
//!
//! They are checked only when they run, so a list raises its errors each time it is called.

use alloc::{string::String, vec::Vec};

use crate::Gl;
use crate::context::Result;
use crate::matrix::Vector;
use crate::stack::MatrixOp;
use crate::texture::Upload;

/// Each row gives a variant of `Command`, the method that issues it, and the one that runs it.
macro_rules! commands {
    ($($(#[$doc:meta])* $variant:ident: $vis:vis fn $issue:ident($($arg:ident: $type:ty),*) => $run:ident;)*) => {
        #[derive(Clone, Debug)]
        pub(crate) enum Command { $($variant($($type),*),)* }

        impl Gl {
            $($(#[$doc])* $vis fn $issue(&mut self, $($arg: $type),*) {
                self.issue(Command::$variant($($arg),*));
            })*

            fn dispatch(&mut self, command: Command) -> Result {
                match command { $(Command::$variant($($arg),*) => self.$run($($arg),*),)* }
            }
        }
    };
}

commands! {
    /// `glMatrixMode`
    MatrixMode: pub fn matrix_mode(mode: u32) => select_mode;
    /// `glActiveTexture`
    ActiveTexture: pub fn active_texture(unit: u32) => select_unit;
    Matrix: pub(crate) fn matrix_op(mode: Option<u32>, op: MatrixOp) => change_stack;

    /// `glCallList`
    CallList: pub fn call_list(name: u32) => run_list;
    /// `glPushAttrib`
    PushAttrib: pub fn push_attrib(mask: u32) => save_attribs;
    /// `glPopAttrib`
    PopAttrib: pub fn pop_attrib() => restore_attribs;
    /// `glEnable` and `glDisable`
    Enable: pub fn set_enabled(capability: u32, on: bool) => flip_switch;

    /// `glBegin`
    Begin: pub fn begin(mode: u32) => open_primitive;
    /// `glEnd`
    End: pub fn end() => close_primitive;
    /// `glVertex`
    Vertex: pub fn vertex(position: [f32; 4]) => add_vertex;
    /// `glNormal`
    Normal: pub fn normal(normal: [f32; 3]) => set_normal;
    /// `glMultiTexCoord`, and with `GL_TEXTURE0` also `glTexCoord`
    TexCoord: pub fn multi_tex_coord(unit: u32, coords: [f32; 4]) => set_tex_coords;
    Draw: pub(crate) fn draw(mode: u32, first: i32, count: i32, fetched: Vec<Vector>) => draw_fetched;
    /// `glRasterPos`
    RasterPos: pub fn raster_pos(position: [f32; 4]) => set_raster_pos;
    /// `glWindowPos`
    WindowPos: pub fn window_pos(position: [f32; 3]) => set_window_pos;

    /// `glViewport`, with x, y, width and height
    Viewport: pub fn viewport(area: [i32; 4]) => set_viewport;
    /// `glDepthRange`, with near and far
    DepthRange: pub fn depth_range(range: [f32; 2]) => set_depth_range;
    /// `glClipPlane`
    ClipPlane: pub fn clip_plane(plane: u32, equation: [f32; 4]) => set_clip_plane;
    /// `glLight`, for `GL_POSITION`, `GL_SPOT_DIRECTION` and `GL_DIFFUSE`
    Light: pub fn light(light: u32, name: u32, values: [f32; 4]) => set_light;
    /// `glTexGeni`
    TexGenMode: pub fn tex_gen_i(coord: u32, name: u32, mode: u32) => set_tex_gen_mode;
    /// `glTexGenfv`
    TexGen: pub fn tex_gen(coord: u32, name: u32, values: [f32; 4]) => set_tex_gen;

    TexImage: pub(crate) fn upload(upload: Upload) => set_image;
    /// `glTexParameteri`, for the filters `GL_NEAREST` and `GL_LINEAR`
    TexParameter: pub fn tex_parameter(target: u32, name: u32, value: u32) => set_filter;
    /// `glClearColor`
    ClearColor: pub fn clear_color(color: [f32; 4]) => set_clear_color;
    /// `glClear`
    Clear: pub fn clear(mask: u32) => clear_frame;
    /// `glRect`, with x1, y1, x2 and y2
    Rect: pub fn rect(corners: [f32; 4]) => draw_rect;
    /// `glCallLists`, with each element of its array as a number
    CallLists: pub fn call_lists(count: i32, kind: u32, array: Vec<f64>) => run_lists;
    /// `glListBase`
    ListBase: pub fn list_base(base: u32) => set_list_base;
    /// `glFogf`
    Fog: pub fn fog(name: u32, value: f32) => set_fog;
    /// `glLightf`
    LightNumber: pub fn light_number(light: u32, name: u32, value: f32) => set_light_number;
    /// `glPointSize`
    PointSize: pub fn point_size(size: f32) => set_point_size;
    /// `glPointParameterfv`, for `GL_POINT_DISTANCE_ATTENUATION`
    PointParameter: pub fn point_parameter(name: u32, values: [f32; 3]) => set_point_parameter;
    /// `glInitNames`
    InitNames: pub fn init_names() => clear_names;
    /// `glPushName`
    PushName: pub fn push_name(name: u32) => add_name;
    /// `glLoadName`
    LoadName: pub fn load_name(name: u32) => replace_name;
    /// `glPopName`
    PopName: pub fn pop_name() => drop_name;
    /// `glBitmap`, with the origin and then the step in `moves`, and up to four rows of four bytes
    Bitmap: pub fn bitmap(size: [i32; 2], moves: [f32; 4], rows: [u8; 16]) => draw_bitmap;
    /// `glDrawPixels`, for 4×4 `GL_LUMINANCE` in `GL_UNSIGNED_BYTE`s
    DrawPixels: pub fn draw_pixels(size: [i32; 2], format: [u32; 2], greys: [u8; 16]) => draw_image;
    /// `glCopyPixels`, with x, y, width and height
    CopyPixels: pub fn copy_pixels(area: [i32; 4], buffer: u32) => copy_image;
    /// `glDrawTexiOES`, with x, y, width and height
    DrawTex: pub fn draw_tex(area: [i32; 4]) => draw_texture;
    /// `glTexSubImage2D`, for level 0 in `GL_LUMINANCE` bytes, with x, y, width and height
    TexSubImage: pub fn tex_sub_image_2d(target: u32, area: [i32; 4], texels: [u8; 16]) => change_image;
    /// `glCopyTexImage2D`, for 4×4 `GL_RGB` at level 0, from this corner
    CopyTexImage: pub fn copy_tex_image_2d(target: u32, from: [i32; 2]) => copy_whole_image;
    /// `glCopyTexSubImage2D`, for level 0, with the texels' x, y, width and height
    CopyTexSubImage: pub fn copy_tex_sub_image_2d(target: u32, area: [i32; 4], from: [i32; 2]) => copy_into_image;
    /// `glTexParameteriv`, for `GL_TEXTURE_CROP_RECT_OES`
    Crop: pub fn tex_parameter_vector(target: u32, name: u32, values: [i32; 4]) => set_crop;
    /// `glUseProgram`
    UseProgram: pub fn use_program(name: u32) => choose_program;
    /// `glBindProgramARB`
    BindProgram: pub fn bind_program(target: u32, name: u32) => choose_assembly;
    /// `glProgramStringARB`
    ProgramString: pub fn program_string(target: u32, format: u32, text: String) => load_assembly;
}

impl Gl {
    fn issue(&mut self, command: Command) {
        self.lists.record(&command);
        if self.lists.executes() {
            self.execute(command);
        }
    }

    pub(crate) fn execute(&mut self, command: Command) {
        use Command::{CallList, CallLists, End, Normal, TexCoord, Vertex};
        let placed = match command {
            Vertex(..) | Normal(..) | TexCoord(..) | CallList(..) | CallLists(..) | End() => Ok(()),
            _ => self.outside_primitive(),
        };
        let result = placed.and_then(|()| self.dispatch(command));
        self.flag(result);
    }
}
