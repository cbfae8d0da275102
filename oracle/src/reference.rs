//! Imagined targets, for when there is no real one: checking case files, and `orthodox eval`.

use std::sync::LazyLock;

use orthodox_cases::{Capabilities, Claims, Limit};

const DESKTOP_EXTENSIONS: &str = "GL_ARB_imaging GL_ARB_multitexture GL_ARB_transpose_matrix \
    GL_ARB_vertex_program GL_EXT_direct_state_access GL_OES_single_precision \
    GL_ARB_framebuffer_object";
const OES_EXTENSIONS: &str = "GL_OES_fixed_point GL_OES_single_precision GL_OES_query_matrix \
    GL_OES_draw_texture GL_OES_framebuffer_object";

/// Targets of every kind that a case can be written for. The first is desktop GL 2.1 with stacks
/// 32 deep, 8 coordinate sets and 16 units. The last ones have the least limits that are lawful.
pub fn reference_targets() -> &'static [Capabilities] {
    static TARGETS: LazyLock<Vec<Capabilities>> = LazyLock::new(|| {
        let everything = format!("{DESKTOP_EXTENSIONS} {OES_EXTENSIONS} GL_ARB_fragment_program");
        vec![
            target("2.1", DESKTOP_EXTENSIONS, roomy),
            target("OpenGL ES-CM 1.1", OES_EXTENSIONS, roomy),
            target("2.1", &everything, roomy),
            target("2.1", "", roomy),
            target("2.1", DESKTOP_EXTENSIONS, |_| 0),
            target("1.3", "", |_| 0),
            target("1.1", "", |_| 0),
            target("1.0", "", |_| 0),
            target("OpenGL ES-CM 1.1", "", |_| 0),
            target("OpenGL ES-CL 1.1", "", |_| 0),
            target("OpenGL ES-CM 1.0", "", |_| 0),
        ]
    });
    &TARGETS
}

fn roomy(limit: Limit) -> i32 {
    match limit {
        Limit::ModelviewDepth | Limit::ProjectionDepth | Limit::TextureDepth => 32,
        Limit::ColorDepth | Limit::ProgramDepth => 32,
        Limit::TextureUnits | Limit::TextureCoords => 8,
        Limit::ImageUnits | Limit::CombinedUnits => 16,
        Limit::ClipPlanes => 6,
        Limit::VertexUniforms | Limit::FragmentUniforms | Limit::ViewportSide => 4096,
        _ => 0,
    }
}

fn target(version: &str, extensions: &str, wanted: fn(Limit) -> i32) -> Capabilities {
    let claims = Claims::parse(version, extensions).expect("the version has a number");
    let mut target = Capabilities::new(claims.clone(), |_| true);
    target.has_frame = true;
    for &limit in Limit::ALL.iter().filter(|limit| claims.offer(limit.feature())) {
        let least = if limit == Limit::GreenBits { 8 } else { *limit.permitted(&claims).start() };
        target.set_limit(limit, wanted(limit).max(least));
    }
    target
}
