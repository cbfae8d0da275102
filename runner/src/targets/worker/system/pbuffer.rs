//! Contexts on one EGL display.

use std::ffi::{CStr, c_void};
use std::path::Path;
use std::ptr::{null, null_mut};

use anyhow::{Context as _, Result, anyhow};
use glutin_egl_sys::egl;
use glutin_egl_sys::egl::types::{EGLConfig, EGLContext, EGLDisplay, EGLSurface, EGLenum, EGLint};
use orthodox_cases::{CONTEXTS, FRAME_SIDE, LONE_CONTEXT};

use super::egl::{Egl, Place};
use super::{compiler, glu};
use crate::targets::os::loader::SystemLibrary;
use crate::targets::spec::ContextKind;
use crate::targets::worker::driver::Driver;

/// Why a display that has started gives no context.
pub(super) enum Failure {
    /// It does not claim the API.
    LacksApi,
    Broken(anyhow::Error),
}

/// A display, a config and a pbuffer, which all the contexts of one worker use in turn.
pub(super) struct Pbuffer {
    egl: &'static Egl,
    display: EGLDisplay,
    config: EGLConfig,
    surface: EGLSurface,
    kind: ContextKind,
    /// Null until each is asked for.
    contexts: [EGLContext; CONTEXTS],
    /// How many tapes have had a context.
    served: usize,
    glu: Option<SystemLibrary>,
    /// GL's own library, where `eglGetProcAddress` knows only extensions.
    client: Option<SystemLibrary>,
    place: String,
}

impl Pbuffer {
    /// Leaves a first context current, which shows that the display can make one.
    pub(super) fn open(
        egl: &'static Egl,
        display: EGLDisplay,
        kind: ContextKind,
    ) -> Result<Pbuffer, Failure> {
        let config = choose_config(egl, display, kind)?;
        let side = FRAME_SIDE as EGLenum;
        let size = [egl::WIDTH, side, egl::HEIGHT, side, egl::NONE];
        // SAFETY: the config is this display's, and the list is ended.
        let surface =
            unsafe { egl.api.CreatePbufferSurface(display, config, size.as_ptr().cast()) };
        if surface == egl::NO_SURFACE {
            return Err(Failure::Broken(egl.error("eglCreatePbufferSurface")));
        }
        let client = client_library(egl, display, kind);
        let (contexts, glu, place) = ([egl::NO_CONTEXT; _], None, String::new());
        let mut pbuffer = Pbuffer {
            egl,
            display,
            config,
            surface,
            kind,
            contexts,
            served: 0,
            glu,
            client,
            place,
        };
        match pbuffer.activate(0) {
            Ok(()) if kind == ContextKind::Compatibility => {
                Ok(Pbuffer { glu: glu::open(), ..pbuffer })
            }
            Ok(()) => Ok(pbuffer),
            Err(error) if pbuffer.is_mesa_without_es1() => Err(Failure::Broken(anyhow!(
                "this Mesa was built without ES 1, as Debian 13's is: it makes ES 2 contexts, but \
                 for ES 1.1 {error}. Use --target gl, or a Mesa built with -Dgles1=enabled"
            ))),
            Err(error) => Err(Failure::Broken(error)),
        }
    }

    pub(super) fn at(self, place: Place, notes: &[String]) -> Pbuffer {
        Pbuffer { place: [&[place.to_string()], notes].concat().join("\n"), ..self }
    }

    fn is_mesa(&self) -> bool {
        self.egl.string(self.display, egl::VENDOR).is_some_and(|it| it.starts_with("Mesa"))
    }

    /// Leaves a context that no tape gets, and that shares nothing.
    fn start_compiler(&mut self) {
        if self.kind != ContextKind::Gles1 && self.is_mesa() && self.activate(0).is_ok() {
            // SAFETY: it finds GL's functions by their names.
            unsafe { compiler::start(|name| self.find(name)) };
            self.contexts[0] = egl::NO_CONTEXT;
        }
    }

    /// Such a Mesa still has configs for ES 1, and then says that it is out of memory.
    fn is_mesa_without_es1(&self) -> bool {
        self.kind == ContextKind::Gles1
            && self.contexts[0].is_null()
            && self.is_mesa()
            && self.new_context(ContextKind::Gles2, egl::NO_CONTEXT).is_ok()
    }

    /// Makes a context current, and creates it on first use.
    fn activate(&mut self, index: usize) -> Result<()> {
        let Pbuffer { egl, display, surface, kind, .. } = *self;
        // SAFETY: EGL checks the value. Each thread has an API of its own.
        unsafe { egl.api.BindAPI(api_of(kind)) };
        if self.contexts[index].is_null() {
            let shared = if index == LONE_CONTEXT { egl::NO_CONTEXT } else { self.contexts[0] };
            self.contexts[index] = self.new_context(kind, shared)?;
        }
        let context = self.contexts[index];
        // SAFETY: the surface and the context are this display's, and alive.
        let made = unsafe { egl.api.MakeCurrent(display, surface, surface, context) };
        if made == egl::FALSE { Err(egl.error("eglMakeCurrent")) } else { Ok(()) }
    }

    /// A driver gives the latest version that is compatible with the one asked for.
    fn new_context(&self, kind: ContextKind, shared: EGLContext) -> Result<EGLContext> {
        let attributes: &[EGLenum] = match kind {
            ContextKind::Compatibility => &[egl::NONE],
            ContextKind::Gles1 => &[egl::CONTEXT_CLIENT_VERSION, 1, egl::NONE],
            ContextKind::Gles2 => &[egl::CONTEXT_CLIENT_VERSION, 2, egl::NONE],
        };

        let Pbuffer { egl, display, config, .. } = *self;
        // SAFETY: the config and the shared context are this display's, and the list is ended.
        let context =
            unsafe { egl.api.CreateContext(display, config, shared, attributes.as_ptr().cast()) };
        if context == egl::NO_CONTEXT { Err(egl.error("eglCreateContext")) } else { Ok(context) }
    }
}

impl Driver for Pbuffer {
    fn place(&self) -> &str {
        &self.place
    }

    fn find(&self, name: &CStr) -> *const c_void {
        match self.client.as_ref().map_or(null(), |library| library.find(name)) {
            // SAFETY: it is given a C string.
            none if none.is_null() => unsafe { self.egl.api.GetProcAddress(name.as_ptr()) }.cast(),
            address => address,
        }
    }

    fn create_context(&mut self) -> Result<()> {
        self.served += 1;
        if self.served == compiler::WORTH_AFTER {
            self.start_compiler();
        }
        self.activate(0).context("no context")
    }

    fn make_current(&mut self, index: usize) -> bool {
        self.activate(index).is_ok()
    }

    fn find_glu(&self, name: &CStr) -> *const c_void {
        glu::find(self.glu.as_ref(), name)
    }

    fn release_context(&mut self) -> bool {
        // SAFETY: the display is alive, and nulls release the current context.
        unsafe { self.egl.api.MakeCurrent(self.display, null(), null(), null()) != egl::FALSE }
    }

    fn destroy_context(&mut self) -> bool {
        let released = self.release_context();
        let contexts = std::mem::replace(&mut self.contexts, [egl::NO_CONTEXT; _]);
        for context in contexts.into_iter().rev().filter(|it| !it.is_null()) {
            // SAFETY: each context is this display's, and is destroyed once.
            unsafe { self.egl.api.DestroyContext(self.display, context) };
        }
        released
    }
}

fn api_of(kind: ContextKind) -> EGLenum {
    if kind == ContextKind::Compatibility { egl::OPENGL_API } else { egl::OPENGL_ES_API }
}

/// Binds the API, and finds RGBA8 without multisampling, with a depth buffer if there is one.
fn choose_config(egl: &Egl, display: EGLDisplay, kind: ContextKind) -> Result<EGLConfig, Failure> {
    let bit = match kind {
        ContextKind::Compatibility => egl::OPENGL_BIT,
        ContextKind::Gles1 => egl::OPENGL_ES_BIT,
        ContextKind::Gles2 => egl::OPENGL_ES2_BIT,
    };
    let mut count = 0;
    // SAFETY: the first call only counts, and the second has room for that many.
    let mut configs = unsafe {
        egl.api.GetConfigs(display, null_mut(), 0, &raw mut count);
        let mut configs = vec![null(); count.try_into().unwrap_or(0)];
        egl.api.GetConfigs(display, configs.as_mut_ptr(), count, &raw mut count);
        configs
    };
    if configs.is_empty() {
        return Err(Failure::Broken(anyhow!("it has no configs")));
    }
    let get = |config, name: EGLenum| {
        let mut value: EGLint = 0;
        // SAFETY: EGL checks the config, and writes one value.
        unsafe { egl.api.GetConfigAttrib(display, config, name.cast_signed(), &raw mut value) };
        value.cast_unsigned()
    };
    configs.retain(|&config| get(config, egl::RENDERABLE_TYPE) & bit != 0);
    // SAFETY: EGL checks the value.
    if configs.is_empty() || unsafe { egl.api.BindAPI(api_of(kind)) } == egl::FALSE {
        return Err(Failure::LacksApi);
    }
    let channels = [egl::RED_SIZE, egl::GREEN_SIZE, egl::BLUE_SIZE, egl::ALPHA_SIZE];
    let plain = configs.into_iter().filter(|&config| {
        get(config, egl::SURFACE_TYPE) & egl::PBUFFER_BIT != 0
            && channels.iter().all(|&channel| get(config, channel) == 8)
            && get(config, egl::SAMPLES) == 0
    });
    let rank = |&config: &EGLConfig| {
        let depth = get(config, egl::DEPTH_SIZE).abs_diff(24);
        (get(config, egl::CONFIG_CAVEAT), depth, get(config, egl::STENCIL_SIZE))
    };
    plain.min_by_key(rank).ok_or(Failure::Broken(anyhow!("it has no RGBA8 pbuffer config")))
}

/// Before EGL 1.5, the core functions may be had only from the API's own library.
fn client_library(egl: &Egl, display: EGLDisplay, kind: ContextKind) -> Option<SystemLibrary> {
    if egl.has(egl::NO_DISPLAY, "EGL_KHR_client_get_all_proc_addresses")
        || egl.has(display, "EGL_KHR_get_all_proc_addresses")
        || egl.string(display, egl::VERSION).is_some_and(|version| version.starts_with("1.5"))
    {
        return None;
    }
    let names = match kind {
        ContextKind::Compatibility => ["libGL.so.1", "libGL.so"],
        ContextKind::Gles1 => ["libGLESv1_CM.so.1", "libGLESv1_CM.so"],
        ContextKind::Gles2 => ["libGLESv2.so.2", "libGLESv2.so"],
    };
    let folder = egl.folder.as_deref().unwrap_or(Path::new(""));
    names.iter().find_map(|name| SystemLibrary::open(&folder.join(name)).ok())
}
