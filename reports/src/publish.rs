//! Keeps what is private to a user or a machine out of the files, which are made to be published.

use std::iter::once;

use crate::model::Results;
use crate::text::printable;

/// Stands for an `exec:` target, whose command line may hold a password or a host's name.
pub(crate) const AGENT: &str = "exec:COMMAND";

/// Stored results may have any variable that starts so, and a CI job's secrets are often among those.
const DRIVER_PREFIXES: [&str; 8] =
    ["MESA_", "mesa_", "GALLIUM_", "LIBGL_", "EGL_", "__GL", "__EGL_", "ANGLE_"];

const DRIVER_VARIABLES: &str = "
    MESA_LOADER_DRIVER_OVERRIDE MESA_GL_VERSION_OVERRIDE MESA_GLES_VERSION_OVERRIDE
    MESA_GLSL_VERSION_OVERRIDE MESA_EXTENSION_OVERRIDE MESA_EXTENSION_MAX_YEAR MESA_NO_ERROR
    MESA_DEBUG MESA_GLSL MESA_NO_ASM MESA_NO_DITHER MESA_SHADER_CACHE_DISABLE
    MESA_GLSL_CACHE_DISABLE MESA_VK_DEVICE_SELECT MESA_D3D12_DEFAULT_ADAPTER_NAME
    mesa_glthread mesa_no_error
    GALLIUM_DRIVER GALLIUM_THREAD GALLIUM_NOSSE GALLIUM_OVERRIDE_CPU_CAPS
    LIBGL_ALWAYS_SOFTWARE LIBGL_ALWAYS_INDIRECT LIBGL_DRIVERS_PATH LIBGL_DEBUG LIBGL_DRI3_DISABLE
    LIBGL_KOPPER_DISABLE
    LIBGL_ES LIBGL_GL LIBGL_GLES LIBGL_EGL LIBGL_FB LIBGL_VERSION LIBGL_NOTEST LIBGL_NOERROR
    LIBGL_BATCH LIBGL_BEGINEND LIBGL_USEVBO LIBGL_NORMALIZE LIBGL_NOHIGHP LIBGL_NOARBPROGRAM
    EGL_PLATFORM EGL_DRIVER
    __EGL_VENDOR_LIBRARY_FILENAMES __EGL_VENDOR_LIBRARY_DIRS __GLX_VENDOR_LIBRARY_NAME
    __GL_THREADED_OPTIMIZATIONS __GL_FSAA_MODE
    ANGLE_DEFAULT_PLATFORM ANGLE_PREFERRED_DEVICE ANGLE_FEATURE_OVERRIDES_ENABLED
    ANGLE_FEATURE_OVERRIDES_DISABLED";

/// Whether an environment variable is known to choose or configure a driver, and so is recorded.
pub fn is_driver_variable(name: &str) -> bool {
    DRIVER_VARIABLES.split_whitespace().any(|known| known == name)
}

/// A value of `--target`, without the command line of an agent or the home folder.
pub fn public_target_name(name: &str) -> String {
    if name.starts_with("exec:") { AGENT.into() } else { without_home(name) }
}

/// The text with `~` for the home folder, wherever a path starts with that.
pub fn without_home(text: &str) -> String {
    let Some(home) = std::env::home_dir() else { return text.into() };
    let real = home.canonicalize().unwrap_or_else(|_| home.clone());
    let text = with_tilde(text, &real.to_string_lossy());
    with_tilde(&text, &home.to_string_lossy())
}

fn with_tilde(text: &str, home: &str) -> String {
    let home = home.trim_end_matches('/');
    if !home.starts_with('/') {
        return text.into();
    }
    let is_in_name = |c: char| c.is_alphanumeric() || "-_~".contains(c);
    let (mut shown, mut copied) = (String::new(), 0);
    for (at, _) in text.match_indices(home) {
        let (before, after) = (&text[..at], &text[at + home.len()..]);
        let starts_a_path = !before.ends_with(|c| is_in_name(c) || c == '.');
        if starts_a_path && !after.trim_start_matches('.').starts_with(is_in_name) {
            shown += &text[copied..at];
            shown.push('~');
            copied = at + home.len();
        }
    }
    shown + &text[copied..]
}

impl Results {
    /// A copy with no `exec:` command line, with `~` for the home folder, and with only the known
    /// variables of drivers.
    pub fn for_publishing(&self) -> Results {
        let mut public = self.clone();
        let name = &self.target.name;
        // An error quotes the command in backticks, without `exec:`.
        let quoted = name.strip_prefix("exec:").map(|command| format!("`{command}`"));
        public.run.environment.retain(|name, _| {
            is_driver_variable(name) || !DRIVER_PREFIXES.iter().any(|start| name.starts_with(start))
        });
        for text in public.free_texts() {
            if let Some(quoted) = &quoted {
                *text = text.replace(name, AGENT).replace(&*printable(name), AGENT);
                *text = text.replace(quoted, "the agent");
            }
            if text.contains('/') {
                *text = without_home(text);
            }
        }
        public
    }

    /// Every text that may hold a path or a command.
    fn free_texts(&mut self) -> impl Iterator<Item = &mut String> {
        let Results { target, run, cases, faults, notes, error, .. } = self;
        let of_cases = cases.iter_mut().flat_map(|case| {
            let reason = case.skip.iter_mut().map(|skip| &mut skip.reason);
            let messages = case.findings.iter_mut().map(|finding| &mut finding.message);
            messages.chain(reason).chain(&mut case.departure)
        });
        let of_faults = faults.iter_mut().flatten().flat_map(|fault| {
            let files = fault.reproducer.iter_mut().chain(&mut fault.build);
            files.chain([&mut fault.title, &mut fault.finding.message])
        });
        once(&mut target.name)
            .chain(&mut run.command)
            .chain(run.environment.values_mut())
            .chain(&mut run.partial)
            .chain(run.baseline.iter_mut().map(|baseline| &mut baseline.file))
            .chain(notes)
            .chain(error)
            .chain(of_cases)
            .chain(of_faults)
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("/home/ann", "lib:/home/ann/gl.so:/home/ann", "lib:~/gl.so:~")]
    #[case("/home/ann/", "in /home/ann.", "in ~.")]
    #[case("/home/ann", "/home/anna/x /home/ann.old", "/home/anna/x /home/ann.old")]
    #[case("/root", "/mnt/root/x ./root/y", "/mnt/root/x ./root/y")]
    #[case("/", "/usr/lib", "/usr/lib")]
    fn only_the_home_folder_becomes_a_tilde(
        #[case] home: &str,
        #[case] text: &str,
        #[case] shown: &str,
    ) {
        assert_eq!(with_tilde(text, home), shown);
    }
}
