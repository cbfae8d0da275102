//! Contexts of the system's driver, through EGL or GLX.

mod choice;
mod compiler;
mod egl;
mod glu;
mod glx;
mod pbuffer;

use std::path::Path;

use anyhow::{Result, bail};

use super::driver::Driver;
use crate::targets::spec::{Platform, SystemDriver};
use choice::Choice;
use egl::Egl;
use glx::Glx;

const INSTALL: &str = "Install EGL and a driver. Mesa's needs no GPU and no display:
  Debian, Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri
  Fedora: dnf install libglvnd-egl mesa-libEGL mesa-dri-drivers
If yours is installed under another name, give it as --egl-library PATH.";

/// Leaves a first context current. GLX serves where it is asked for, or where no driver answers
/// through EGL.
pub(super) fn open(driver: &SystemDriver) -> Result<Box<dyn Driver>> {
    let mut tried = Vec::new();
    let mut use_glx = driver.platform == Some(Platform::Glx);
    let mut is_installed = driver.egl_library.is_some();
    if !use_glx {
        let choice = match Egl::load(driver.egl_library.as_deref()) {
            Ok(egl) => choice::choose(egl, driver)?,
            Err(error) => Choice::NoDriver(vec![format!("EGL: {error:#}")]),
        };
        match choice {
            Choice::Made(pbuffer) => return Ok(pbuffer),
            Choice::NoContext(lines) => (tried, is_installed) = (lines, true),
            Choice::NoDriver(lines) => {
                tried = lines;
                use_glx = driver.platform.is_none() && driver.device.is_none() && !is_installed;
            }
        }
    }
    if use_glx {
        match Glx::open(driver.context) {
            Ok(glx) => return Ok(Box::new(glx)),
            Err(error) => tried.push(format!("GLX: {error:#}")),
        }
    }
    let advice = if is_installed { String::new() } else { format!("\n{INSTALL}") };
    let (api, tried) = (driver.context.name(), tried.join("\n  "));
    bail!("no driver gave an {api} context. Tried:\n  {tried}{advice}")
}

/// One line for each of EGL's displays, and one for GLX.
pub(super) fn platforms(egl_library: Option<&Path>) -> String {
    let mut lines = match Egl::load(egl_library) {
        Ok(egl) => choice::list(egl),
        Err(error) => vec![format!("EGL: not available: {error:#}")],
    };
    lines.push(match glx::version() {
        Ok(version) => format!("GLX: available ({version})"),
        Err(error) => format!("GLX: not available: {error:#}"),
    });
    lines.join("\n")
}
