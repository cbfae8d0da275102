//! Each command's errors, effect and rules, in one file for each section of the specification.
//!
//! Commands that only put the matrices to use are here to observe them, not to be tested. So each
//! of those is modelled for the arguments that serve that end, and refused for the rest.

mod arrays;
mod attributes;
mod begin_end;
mod clipping;
mod decision;
mod enables;
mod feedback;
mod fragments;
mod framebuffer;
mod glu;
mod lighting;
pub(crate) mod lists;
pub(crate) mod matrices;
mod pixels;
mod programs;
pub(crate) mod queries;
mod raster;
mod rules;
mod selection;
mod selectors;
mod shaders;
mod texgen;
pub(crate) mod textures;
mod vertices;
mod viewport;

use orthodox_cases::enums::{COMPILE_STATUS, LINK_STATUS};
use orthodox_cases::{Call, Command, Rule};

use crate::refusal::Refusal;
use crate::state::Context;
pub(crate) use decision::{Decision, Effect, Route};
pub use rules::RulesAtStake;

/// What `call` would come to if it were executed now.
#[inline]
pub(crate) fn decide(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    match context.primitive {
        Some(_) => Ok(begin_end::inside(call.entry(), outside_primitives(context, call)?)),
        None => outside_primitives(context, call),
    }
}

#[deny(clippy::wildcard_enum_match_arm)]
fn outside_primitives(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    use Command::*;
    Ok(match call.command() {
        Matrix(op) => matrices::on_selected_stack(context, call, op)?,
        NamedMatrix(op) => matrices::on_named_stack(context, call, op)?,
        // The commonest are returned as they are, which spares a copy.
        SelectMode => return selectors::matrix_mode(context, call),
        SelectUnit => return selectors::active_texture(context, call),
        SelectClientUnit => selectors::client_active_texture(context, call)?,

        // The error flags are followed apart, since they depend on what the target has reported.
        ReadError => Decision::NOTHING,
        Get => return queries::get(context, call),
        GetIndexed => queries::get_indexed(context, call)?,
        QueryMatrix => queries::query_matrix(context),
        Wait => Decision::NOTHING,

        BeginPrimitive => begin_end::begin(context, call)?,
        Rect => begin_end::rect(context)?,
        EndPrimitive => begin_end::end(context),
        OpenList => lists::new_list(context, call),
        CloseList => lists::end_list(context),
        RunList => lists::call_list(call),
        RunLists => lists::call_lists(call)?,
        SetListBase => lists::list_base(),
        ReserveLists => lists::gen_lists(call),
        ForgetLists => lists::delete_lists(call),
        SaveAttribs => attributes::push_attrib(context)?,
        RestoreAttribs => attributes::pop_attrib(context),
        Switch { on: true } => enables::enable(context, call)?,
        Switch { on: false } => enables::disable(context, call)?,

        Vertex => vertices::vertex(context, call)?,
        SetNormal => vertices::normal(),
        SetTexCoord => vertices::tex_coord(),
        SetUnitTexCoord => vertices::multi_tex_coord(context, call)?,
        EnableArray => arrays::enable_client_state(call)?,
        SetVertexArray => arrays::vertex_pointer(context, call)?,
        Draw | DrawIndexed => arrays::draw(context, call)?,
        UseBuffer => arrays::bind_buffer(call)?,
        FillBuffer => arrays::buffer_data(context, call)?,
        SetViewport => viewport::viewport(context, call)?,
        SetDepthRange => viewport::depth_range(),
        SetTexGenMode => texgen::tex_gen_mode(context, call)?,
        SetTexGenPlane => texgen::tex_gen_plane(context, call)?,
        GetTexGen => texgen::get_tex_gen(context, call)?,
        SetClipPlane => clipping::clip_plane(context, call)?,
        GetPlane => clipping::get_clip_plane(context, call)?,
        RasterPos => raster::raster_pos(context, call)?,
        WindowPos => raster::window_pos(context, call)?,
        SetLight => lighting::light(call)?,
        SetLightNumber => lighting::light_number(call)?,
        GetLight => lighting::get_light(call)?,
        SetFog => fragments::fog(call)?,
        SetPointSize => fragments::point_size(call)?,
        SetPointAttenuation => fragments::point_parameter(call)?,
        SetTexels => textures::tex_image(context, call)?,
        SetSomeTexels => textures::tex_sub_image(context, call)?,
        CopyTexels => textures::copy_tex_image(context, call)?,
        CopySomeTexels => textures::copy_tex_sub_image(context, call)?,
        MakeMipmaps => textures::generate_mipmap(context, call)?,
        SetFilter => textures::tex_parameter(context, call)?,
        SetCrop => textures::crop(context, call)?,
        DrawBitmap => pixels::bitmap(context, call)?,
        DrawImage => pixels::draw_pixels(context, call)?,
        CopyImage => pixels::copy_pixels(context, call)?,
        Blit => pixels::blit(context, call)?,
        DrawTexture => pixels::draw_texture(context, call)?,
        SetClearColor => framebuffer::clear_color(),
        ClearFrame => framebuffer::clear(call)?,
        ReadFrame => framebuffer::read_pixels(context, call)?,
        SetFeedbackBuffer => feedback::feedback_buffer(context, call)?,
        SetRenderMode => feedback::render_mode(context, call)?,

        SetSelectBuffer => selection::select_buffer(context, call)?,
        ClearNames | AddName | ReplaceName | DropName => selection::change_names(context, call)?,

        NewShader => shaders::create_shader(context, call)?,
        SetSource => shaders::shader_source(context, call)?,
        CompileSource => shaders::compile_shader(context, call)?,
        GetShader => shaders::get_status(context, call, COMPILE_STATUS)?,
        NewProgram => shaders::create_program(context, call)?,
        Attach => shaders::attach_shader(context, call)?,
        Link => shaders::link_program(context, call)?,
        UseShaders => shaders::use_program(context, call)?,
        GetProgram => shaders::get_status(context, call, LINK_STATUS)?,
        UseAssembly => programs::bind_program(context, call)?,
        SetAssembly => programs::program_string(context, call)?,

        ChangeThread => {
            context.check_can_be_released()?;
            Decision::NOTHING.under(RulesAtStake::state(Rule::ContextThread))
        }

        Glu(op) => glu::multiply(context, call, op)?,
        Project => glu::project(),
        Unproject => glu::unproject(),
    })
}
