//! Contexts on the X server's driver.

use std::ffi::{CStr, c_int, c_void};
use std::num::NonZeroU32;
use std::ptr::{NonNull, null};
use std::sync::OnceLock;

use anyhow::{Context as _, Result, anyhow};
use glutin::config::{Api, ColorBufferType, Config, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, PossiblyCurrentContext, Version,
};
use glutin::display::{Display, DisplayApiPreference};
use glutin::error::ErrorKind;
use glutin::prelude::*;
use glutin::surface::{PbufferSurface, Surface, SurfaceAttributesBuilder};
use orthodox_cases::{CONTEXTS, FRAME_SIDE, LONE_CONTEXT};
use raw_window_handle::XlibDisplayHandle;
use x11_dl::xlib;

use super::glu;
use crate::targets::os::loader::SystemLibrary;
use crate::targets::spec::ContextKind;
use crate::targets::worker::driver::Driver;

/// A display, a config and a pbuffer, which all the contexts of one worker use in turn.
pub(super) struct Glx {
    /// `None` until each is asked for.
    contexts: [Option<PossiblyCurrentContext>; CONTEXTS],
    glu: Option<SystemLibrary>,
    surface: Surface<PbufferSurface>,
    kind: ContextKind,
    config: Config,
    display: Display,
}

impl Glx {
    /// Leaves a first context current, which shows that the display can make one.
    pub(super) fn open(kind: ContextKind) -> Result<Glx> {
        let display = glx_display()?;
        let api = match kind {
            ContextKind::Compatibility => Api::OPENGL,
            ContextKind::Gles1 => Api::GLES1,
            ContextKind::Gles2 => Api::GLES2,
        };
        let config = choose_config(&display, api)?;
        let side = const { NonZeroU32::new(FRAME_SIDE as u32).unwrap() };
        let size = SurfaceAttributesBuilder::<PbufferSurface>::new().build(side, side);
        // SAFETY: the config is this display's, and a pbuffer refers to no native window.
        let surface = unsafe { display.create_pbuffer_surface(&config, &size) };
        let mut glx = Glx {
            contexts: Default::default(),
            glu: None,
            surface: surface.context("no pbuffer")?,
            kind,
            config,
            display,
        };
        glx.create_context()?;
        glx.glu = (kind == ContextKind::Compatibility).then(glu::open).flatten();
        Ok(glx)
    }

    /// Makes a context current, and creates it on first use.
    fn activate(&mut self, index: usize) -> glutin::error::Result<()> {
        if let Some(context) = &self.contexts[index] {
            return context.make_current(&self.surface);
        }
        let attributes = match self.contexts[0].as_ref().filter(|_| index != LONE_CONTEXT) {
            Some(first) => attributes(self.kind).with_sharing(first),
            None => attributes(self.kind),
        };
        // SAFETY: the config is this display's, and the only handle is that of a living context.
        let context = unsafe { self.display.create_context(&self.config, &attributes.build(None)) };
        self.contexts[index] = Some(context?.make_current(&self.surface)?);
        Ok(())
    }
}

impl Driver for Glx {
    fn place(&self) -> &str {
        "GLX"
    }

    fn find(&self, name: &CStr) -> *const c_void {
        self.display.get_proc_address(name)
    }

    fn create_context(&mut self) -> Result<()> {
        self.activate(0).context("no context")
    }

    fn make_current(&mut self, index: usize) -> bool {
        self.activate(index).is_ok()
    }

    fn find_glu(&self, name: &CStr) -> *const c_void {
        glu::find(self.glu.as_ref(), name)
    }

    fn release_context(&mut self) -> bool {
        let current = self.contexts.iter().flatten().find(|context| context.is_current());
        current.is_some_and(|context| context.make_not_current_in_place().is_ok())
    }

    fn destroy_context(&mut self) -> bool {
        let released = self.release_context();
        self.contexts = Default::default();
        released
    }
}

fn attributes(kind: ContextKind) -> ContextAttributesBuilder {
    let builder = ContextAttributesBuilder::new();
    let gles = |major, minor| ContextApi::Gles(Some(Version::new(major, minor)));
    match kind {
        // A driver gives the latest version that is compatible with the one asked for.
        ContextKind::Compatibility => builder
            .with_profile(GlProfile::Compatibility)
            .with_context_api(ContextApi::OpenGl(Some(Version::new(1, 0)))),
        ContextKind::Gles1 => builder.with_context_api(gles(1, 1)),
        ContextKind::Gles2 => builder.with_context_api(gles(2, 0)),
    }
}

/// RGBA8 without multisampling, with a depth buffer if there is one.
fn choose_config(display: &Display, api: Api) -> Result<Config> {
    let rgb8 = ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 };
    let template = ConfigTemplateBuilder::new()
        .with_api(api)
        .with_surface_type(ConfigSurfaceTypes::PBUFFER)
        .with_depth_size(0)
        .with_stencil_size(0);
    // SAFETY: the template holds no native handle.
    let configs = unsafe { display.find_configs(template.build()) };
    let plain = |config: &Config| {
        config.color_buffer_type() == Some(rgb8)
            && config.alpha_size() == 8
            && config.num_samples() == 0
    };
    let configs = configs.context("no config")?.filter(plain);
    configs.min_by_key(|config| config.depth_size().abs_diff(24)).context("no RGBA8 pbuffer config")
}

type ErrorHook = Box<dyn Fn(*mut c_void, *mut c_void) -> bool + Send + Sync>;
static GLX_ERROR_HOOK: OnceLock<ErrorHook> = OnceLock::new();

/// Xlib's own handler would end the process before glutin could report the error.
extern "C" fn on_x_error(display: *mut xlib::Display, event: *mut xlib::XErrorEvent) -> c_int {
    if let Some(hook) = GLX_ERROR_HOOK.get() {
        hook(display.cast(), event.cast());
    }
    0
}

fn glx_display() -> Result<Display> {
    let xlib = Box::leak(Box::new(xlib::Xlib::open().ok().context("cannot load libX11.so.6")?));
    // SAFETY: null asks for $DISPLAY. The connection is checked before use and is never closed,
    // and the handler passes errors to the hook, as glutin requires.
    let display = unsafe {
        let connection = NonNull::new((xlib.XOpenDisplay)(null()))
            .context("no X server answers at $DISPLAY; xvfb-run provides one")?;
        (xlib.XSetErrorHandler)(Some(on_x_error));
        let screen = (xlib.XDefaultScreen)(connection.as_ptr());
        let registrar = Box::new(|hook| drop(GLX_ERROR_HOOK.set(hook)));
        let handle = XlibDisplayHandle::new(Some(connection.cast()), screen);
        Display::new(handle.into(), DisplayApiPreference::Glx(registrar))
    };
    display.map_err(|error| match error.error_kind() {
        ErrorKind::NotFound => anyhow!("cannot load libGL.so.1"),
        _ => error.into(),
    })
}

pub(super) fn version() -> Result<String> {
    Ok(glx_display()?.version_string())
}
