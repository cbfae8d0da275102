//! The extensions that decide what a target offers.

macro_rules! extensions {
    ($($variant:ident $name:literal)*) => {
        /// An extension that some [`Feature`](super::Feature) rests on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Extension { $(#[doc = concat!("`GL_", $name, "`")] $variant,)* }

        impl Extension {
            /// Its name in `GL_EXTENSIONS`, such as `GL_ARB_imaging`.
            pub fn name(self) -> &'static str {
                match self { $(Extension::$variant => concat!("GL_", $name),)* }
            }
        }

        /// As prose names it, such as `ARB_imaging`.
        impl std::fmt::Display for Extension {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self { $(Extension::$variant => $name,)* })
            }
        }
    };
}

extensions! {
    ArbFragmentProgram "ARB_fragment_program"
    ArbFragmentShader "ARB_fragment_shader"
    ArbImaging "ARB_imaging"
    ArbMatrixPalette "ARB_matrix_palette"
    ArbMultitexture "ARB_multitexture"
    ArbTextureCubeMap "ARB_texture_cube_map"
    ArbTransposeMatrix "ARB_transpose_matrix"
    ArbVertexBlend "ARB_vertex_blend"
    ArbVertexProgram "ARB_vertex_program"
    ArbVertexShader "ARB_vertex_shader"
    ExtDirectStateAccess "EXT_direct_state_access"
    ExtRescaleNormal "EXT_rescale_normal"
    ExtVertexWeighting "EXT_vertex_weighting"
    NvFragmentProgram "NV_fragment_program"
    NvVertexProgram "NV_vertex_program"
    OesFixedPoint "OES_fixed_point"
    OesMatrixGet "OES_matrix_get"
    OesMatrixPalette "OES_matrix_palette"
    OesQueryMatrix "OES_query_matrix"
    OesSinglePrecision "OES_single_precision"
    SgiColorMatrix "SGI_color_matrix"
    ArbFramebufferObject "ARB_framebuffer_object"
    OesDrawTexture "OES_draw_texture"
    OesFramebufferObject "OES_framebuffer_object"
    ExtPixelTransform "EXT_pixel_transform"
    NvPathRendering "NV_path_rendering"
}
