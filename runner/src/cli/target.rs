//! The flags that choose a target.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};
use orthodox_reports::printable;
use regex::Regex;

use crate::discover::{Assumption, Options, discover};
use crate::plan::Profile;
use crate::targets::{
    self, Connection, ContextKind, Native, Platform, Reach, SystemDriver, Target, TargetError,
    TargetSpec,
};

const DEFAULT_TIMEOUT: &str = "10";

/// A target and how to reach it.
#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub(super) struct TargetArgs {
    /// builtin, builtin-gles1, gl, gles1, lib:PATH, exec:COMMAND or transcript:FILE
    #[arg(long, env = "ORTHODOX_TARGET", default_value = "builtin")]
    target: Kind,
    /// For lib:PATH, first make a context of the system's driver current
    #[arg(long, env = "ORTHODOX_UNDER", value_name = "API")]
    under: Option<Under>,
    #[command(flatten)]
    system: SystemArgs,
    /// Test it as this version, with these extensions too: '1.3 GL_EXT_direct_state_access', 'ES 1.1'
    #[arg(long, env = "ORTHODOX_ASSUME", value_name = "TEXT")]
    assume: Option<Assumption>,
    /// Exit with status 2 unless the renderer's or the version's string matches
    #[arg(long, env = "ORTHODOX_EXPECT_RENDERER", value_name = "REGEX")]
    expect_renderer: Option<Regex>,
    /// How long the target may go without progress
    #[arg(long, env = "ORTHODOX_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value = DEFAULT_TIMEOUT, value_parser = seconds)]
    timeout: Duration,
}

/// Which of the system's drivers to use.
#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None)]
struct SystemArgs {
    /// The EGL device, as `orthodox info` numbers them [default: the first that works]
    #[arg(long, env = "ORTHODOX_DEVICE", value_name = "N")]
    device: Option<usize>,
    /// How to reach the system's driver [default: egl, or glx where EGL is missing]
    #[arg(long, env = "ORTHODOX_PLATFORM")]
    platform: Option<Platform>,
    /// The EGL library to load, such as ANGLE's libEGL.so [default: libEGL.so.1]
    #[arg(long, env = "ORTHODOX_EGL_LIBRARY", value_name = "PATH")]
    egl_library: Option<String>,
}

impl ValueEnum for Platform {
    fn value_variants<'a>() -> &'a [Platform] {
        &[Platform::Egl, Platform::Glx]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Platform::Egl => "egl",
            Platform::Glx => "glx",
        }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Under {
    Gl,
    Gles1,
    Gles2,
}

/// The value of `--target`.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Kind {
    Builtin,
    BuiltinGles1,
    Gl,
    Gles1,
    Lib(PathBuf),
    Exec(String),
    Transcript(PathBuf),
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(text: &str) -> Result<Kind, String> {
        match (text, text.split_once(':').filter(|(_, rest)| !rest.trim().is_empty())) {
            ("builtin", _) => Ok(Kind::Builtin),
            ("builtin-gles1", _) => Ok(Kind::BuiltinGles1),
            ("gl", _) => Ok(Kind::Gl),
            ("gles1", _) => Ok(Kind::Gles1),
            (_, Some(("lib", path))) => Ok(Kind::Lib(expand_home(path))),
            (_, Some(("exec", command))) => Ok(Kind::Exec(command.into())),
            (_, Some(("transcript", path))) => Ok(Kind::Transcript(expand_home(path))),
            _ => Err("the targets are builtin, builtin-gles1, gl, gles1, lib:PATH, exec:COMMAND \
                      and transcript:FILE"
                .into()),
        }
    }
}

/// Reports write the home folder as `~`, which a shell leaves alone after `lib:`.
fn expand_home(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Builtin => f.write_str("builtin"),
            Kind::BuiltinGles1 => f.write_str("builtin-gles1"),
            Kind::Gl => f.write_str("gl"),
            Kind::Gles1 => f.write_str("gles1"),
            Kind::Lib(path) => write!(f, "lib:{}", path.display()),
            Kind::Exec(command) => write!(f, "exec:{command}"),
            Kind::Transcript(path) => write!(f, "transcript:{}", path.display()),
        }
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("give a number above 0, such as 2.5".into())
}

impl TargetArgs {
    /// As given to `--target`.
    pub(super) fn name(&self) -> String {
        self.target.to_string()
    }

    pub(super) fn spec(&self) -> TargetSpec {
        let SystemArgs { device, platform, .. } = self.system;
        let egl_library = self.egl_library().map(Path::to_owned);
        let driver = |context| SystemDriver { context, platform, device, egl_library };
        match self.target.clone() {
            Kind::Builtin => TargetSpec::Builtin,
            Kind::BuiltinGles1 => TargetSpec::BuiltinGles1,
            Kind::Gl => TargetSpec::Native(Native::System(driver(ContextKind::Compatibility))),
            Kind::Gles1 => TargetSpec::Native(Native::System(driver(ContextKind::Gles1))),
            Kind::Lib(path) => {
                let under = self.under.map(|under| {
                    driver(match under {
                        Under::Gl => ContextKind::Compatibility,
                        Under::Gles1 => ContextKind::Gles1,
                        Under::Gles2 => ContextKind::Gles2,
                    })
                });
                TargetSpec::Native(Native::Library { path, under })
            }
            Kind::Exec(command) => TargetSpec::Agent(command),
            Kind::Transcript(path) => TargetSpec::Transcript(path),
        }
    }

    /// `None` for a transcript, which answers no new tapes.
    pub(super) fn reach(&self) -> Option<Reach> {
        self.spec().reach()
    }

    /// The files that it may be read from, which no output must replace.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        let mut files = match &self.target {
            Kind::Lib(path) | Kind::Transcript(path) => vec![path.clone()],
            Kind::Exec(command) => shlex::Shlex::new(command).map(PathBuf::from).collect(),
            Kind::Builtin | Kind::BuiltinGles1 | Kind::Gl | Kind::Gles1 => Vec::new(),
        };
        files.extend(self.egl_library().map(PathBuf::from));
        files.retain(|file| file.is_file());
        files
    }

    pub(super) fn egl_library(&self) -> Option<&Path> {
        self.system.egl_library.as_deref().map(Path::new)
    }

    pub(super) fn timeout(&self) -> Duration {
        self.timeout
    }

    /// The flags that choose this target again.
    pub(super) fn words(&self) -> Vec<String> {
        let timeout = self.timeout.as_secs_f64().to_string();
        let flags = [
            ("--target", Some(self.name())),
            ("--under", self.under.and_then(value_name)),
            ("--platform", self.system.platform.and_then(value_name)),
            ("--device", self.system.device.map(|device| device.to_string())),
            ("--egl-library", self.system.egl_library.clone()),
            ("--assume", self.assume.as_ref().map(ToString::to_string)),
            ("--expect-renderer", self.expect_renderer.as_ref().map(ToString::to_string)),
            ("--timeout", Some(timeout).filter(|timeout| timeout != DEFAULT_TIMEOUT)),
        ];
        flags
            .into_iter()
            .filter_map(|(flag, value)| Some([flag.into(), value?]))
            .flatten()
            .collect()
    }

    pub(super) fn open(&self) -> Result<Box<dyn Target>, TargetError> {
        self.check().map_err(|problem| TargetError(problem.into()))?;
        let worker_args = [vec!["worker".into()], self.words()].concat();
        targets::open(self.spec(), worker_args, self.timeout)
    }

    /// Finds out what the opened target has. With `spares_errors`, no illegal call is ever made.
    pub(super) fn discover(
        &self,
        connection: &mut dyn Connection,
        spares_errors: bool,
    ) -> Result<Profile, TargetError> {
        let options = Options { assumption: self.assume.clone(), spares_errors };
        let mut profile = discover(connection, &options)?;
        if let Some(expected) = &self.expect_renderer {
            let strings = [&profile.description.renderer, &profile.description.version];
            if !strings.into_iter().flatten().any(|string| expected.is_match(string)) {
                let [renderer, version] =
                    strings.map(|string| printable(string.as_deref().unwrap_or_default()));
                return Err(TargetError(format!(
                    "--expect-renderer `{expected}` matches neither the renderer, \"{renderer}\", \
                     nor the version, \"{version}\""
                )));
            }
        }
        profile.notes.splice(..0, profile.description.access.notes.clone());
        Ok(profile)
    }

    /// One line for each of the machine's EGL devices, and one for GLX.
    pub(super) fn platforms(&self) -> Result<String, TargetError> {
        let args = [vec!["worker".into(), "--platforms".into()], self.words()].concat();
        targets::worker_greeting(args, self.timeout)
    }

    /// A flag that would have no effect is a mistake.
    fn check(&self) -> Result<(), &'static str> {
        let SystemArgs { device, platform, ref egl_library } = self.system;
        let uses_system = matches!(self.target, Kind::Gl | Kind::Gles1) || self.under.is_some();
        if self.under.is_some() && !matches!(self.target, Kind::Lib(_)) {
            Err("--under is only for --target lib:PATH")
        } else if !uses_system && (device.is_some() || platform.is_some()) {
            Err("--device and --platform are only for --target gl, --target gles1 and --under")
        } else if !uses_system && egl_library.is_some() {
            Err("--egl-library is only for --target gl, --target gles1 and --under")
        } else if egl_library.is_some() && platform == Some(Platform::Glx) {
            Err("--egl-library has no effect with --platform glx")
        } else if device.is_some() && platform == Some(Platform::Glx) {
            Err("--device chooses an EGL device; with --platform glx, $DISPLAY chooses")
        } else {
            Ok(())
        }
    }
}

fn value_name(value: impl ValueEnum) -> Option<String> {
    Some(value.to_possible_value()?.get_name().into())
}
