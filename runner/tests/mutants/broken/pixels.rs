//! Commands that draw a quad with matrices of their own, and do not put all back.

use orthodox::{Entry, enums::*};
use orthodox_cases::Stack::*;

use crate::rig::arithmetic::IDENTITY;
use crate::rig::{DESKTOP, ES};

mutants! {
    bitmap_leaves_the_modelview_mode: PixelsNoMatrices =>
        DESKTOP.runs(|c| c.entry(Entry::Bitmap)?.after(|c| c.make(Entry::MatrixMode, &[MODELVIEW])));
    copy_pixels_loses_the_projection: PixelsNoMatrices =>
        DESKTOP.runs(|c| c.entry(Entry::CopyPixels)?.after(|c| c.set_top(Projection, IDENTITY)));
    mipmaps_lose_the_first_texture_matrix: PixelsNoMatrices => DESKTOP
        .extended(orthodox_builtin::Extensions::ARB_FRAMEBUFFER_OBJECT)
        .runs(|c| c.entry(Entry::GenerateMipmap)?.after(|c| c.set_top(Texture(0), IDENTITY)));
    texture_copy_leaves_the_first_unit_active: PixelsNoMatrices =>
        ES.runs(|c| c.entry(Entry::CopyTexSubImage2D)?.after(|c| c.make(Entry::ActiveTexture, &[TEXTURE0])));
    draw_tex_is_moved_by_the_modelview: PixelsPlace => ES.runs(|c| {
        let shift = c.entry(Entry::DrawTexiOES)?.top(Modelview)[12] * 16.0;
        c.edit(|v| v[0] += shift)
    });
}
