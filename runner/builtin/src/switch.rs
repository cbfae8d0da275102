//! What `glEnable` and `glDisable` switch.

use crate::context::{Error, Result};
use crate::{Gl, enums};

impl Gl {
    /// The flag behind `capability`, in texture unit `unit` if each has its own.
    pub(crate) fn switch(&mut self, capability: u32, unit: usize) -> Result<&mut bool> {
        Ok(match capability {
            enums::LIGHTING => &mut self.attribs.lighting.enabled,
            enums::FOG => &mut self.attribs.fog.enabled,
            enums::VERTEX_PROGRAM | enums::FRAGMENT_PROGRAM => {
                let stage = self.assembly_stage(capability)?;
                &mut self.attribs.assembly_is_on[stage]
            }
            enums::NORMALIZE => &mut self.attribs.transform.normalize,
            enums::RESCALE_NORMAL if self.config.has_rescale_normal() => {
                &mut self.attribs.transform.rescale_normal
            }
            enums::TEXTURE_2D => {
                self.attribs.texturing.enabled.get_mut(unit).ok_or(Error::InvalidOperation)?
            }
            enums::TEXTURE_GEN_S..=enums::TEXTURE_GEN_Q if self.config.is_desktop() => {
                let coord = enums::S + (capability - enums::TEXTURE_GEN_S);
                &mut self.attribs.texturing.generator(unit, coord)?.enabled
            }
            enums::LIGHT0.. => &mut self.attribs.lighting.find(capability)?.enabled,
            _ => &mut self.find_clip_plane(capability)?.enabled,
        })
    }

    pub(crate) fn flip_switch(&mut self, capability: u32, on: bool) -> Result {
        *self.switch(capability, self.attribs.texturing.active_unit)? = on;
        Ok(())
    }
}
