//! The commands that move pixels or texels, between matrix commands that they must not disturb.

use orthodox_cases::Command::*;
use orthodox_cases::MatrixOp::Translate;
use orthodox_cases::enums::*;

use super::program::Writer;
use super::usage::USED_MODES;

impl Writer<'_> {
    pub(super) fn move_pixels(&mut self) {
        let (mode, unit) = (self.random.pick(&USED_MODES), self.random.pick(&[0, 0, 1]));
        let bytes: Vec<u32> = (0..16).map(|_| self.random.below(256)).collect();
        let filled = |header: &[u32]| [header, &bytes].concat();
        let all = [
            (DrawBitmap, filled(&[6, 4, 1, 2, 7, 1])),
            (DrawImage, filled(&[4, 4, LUMINANCE, UNSIGNED_BYTE])),
            (CopyImage, vec![4, 4, 4, 4, COLOR]),
            (Blit, vec![4, 4, 8, 8, 20, 2, 24, 6, COLOR_BUFFER_BIT, NEAREST]),
            (SetSomeTexels, filled(&[TEXTURE_2D, 0, 1, 0, 2, 3, LUMINANCE, UNSIGNED_BYTE])),
            (CopyTexels, vec![TEXTURE_2D, 0, RGB, 4, 4, 4, 4, 0]),
            (CopySomeTexels, vec![TEXTURE_2D, 0, 1, 0, 4, 4, 2, 3]),
            (MakeMipmaps, vec![TEXTURE_2D]),
            (DrawTexture, vec![20, 2, 0, 8, 4]),
        ];
        let offered: Vec<_> = all.iter().filter(|it| self.repertoire.has(it.0)).collect();
        let Some((command, values)) = offered.get(self.random.index(offered.len())) else { return };
        self.draw_by(|writer| {
            writer.add(SelectUnit, &[TEXTURE0 + unit]);
            writer.set_texels();
            match command {
                CopySomeTexels => writer.add(CopyTexels, &all[5].1),
                DrawTexture => writer.add(SetCrop, &[TEXTURE_2D, TEXTURE_CROP_RECT, 0, 0, 4, 4]),
                _ => {}
            }
            let [x, y, ..] = writer.random.point();
            writer.add(RasterPos, &[x / 2.0, y / 2.0, 0.0, 1.0]);
            writer.add(SelectMode, &[mode]);
            writer.add(*command, values);
            writer.change_gently(mode, Translate);
            writer.dot();
        });
    }
}
