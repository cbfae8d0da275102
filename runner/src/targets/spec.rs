//! Which target is meant, as plain data.

use std::path::PathBuf;

/// A target and where to find it.
#[derive(Clone, Debug)]
pub(crate) enum TargetSpec {
    Builtin,
    BuiltinGles1,
    Native(Native),
    /// The shell command that starts an agent.
    Agent(String),
    Transcript(PathBuf),
}

/// A C implementation on this machine, which a worker loads.
#[derive(Clone, Debug)]
pub(crate) enum Native {
    System(SystemDriver),
    /// A shared library, and the context that it needs beneath it.
    Library {
        path: PathBuf,
        under: Option<SystemDriver>,
    },
}

/// Contexts of one of the system's drivers. What is not given is the first that works.
#[derive(Clone, Debug)]
pub(crate) struct SystemDriver {
    pub(crate) context: ContextKind,
    pub(crate) platform: Option<Platform>,
    /// The index of an EGL device.
    pub(crate) device: Option<usize>,
    /// The EGL to load in place of the system's.
    pub(crate) egl_library: Option<PathBuf>,
}

/// The kind of context to ask a driver for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ContextKind {
    Compatibility,
    Gles1,
    Gles2,
}

impl ContextKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            ContextKind::Compatibility => "OpenGL compatibility",
            ContextKind::Gles1 => "OpenGL ES 1.1",
            ContextKind::Gles2 => "OpenGL ES 2",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Platform {
    Egl,
    Glx,
}

/// How a C program would get at a live target.
pub(crate) enum Reach {
    /// Through EGL or GLX.
    System(SystemDriver),
    /// By linking to it, with the context that it needs beneath it.
    Library { path: PathBuf, under: Option<SystemDriver> },
    /// By linking to something that only the user knows.
    Other,
}

impl TargetSpec {
    /// `None` for a transcript, which answers no new tapes.
    pub(crate) fn reach(self) -> Option<Reach> {
        Some(match self {
            TargetSpec::Native(Native::System(driver)) => Reach::System(driver),
            TargetSpec::Native(Native::Library { path, under }) => Reach::Library { path, under },
            TargetSpec::Builtin | TargetSpec::BuiltinGles1 | TargetSpec::Agent(_) => Reach::Other,
            TargetSpec::Transcript(_) => return None,
        })
    }
}

impl Native {
    /// The driver beneath a translation layer.
    pub(crate) fn under(&self) -> Option<&SystemDriver> {
        match self {
            Native::Library { under, .. } => under.as_ref(),
            Native::System(_) => None,
        }
    }

    /// The driver that it is, or that lies beneath it.
    pub(crate) fn system_driver(&self) -> Option<&SystemDriver> {
        if let Native::System(driver) = self { Some(driver) } else { self.under() }
    }
}
