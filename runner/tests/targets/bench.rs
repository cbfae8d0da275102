//! A folder in which a test builds targets and runs the binary.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use orthodox_reports::{Results, Status, TargetInfo};
use tempfile::TempDir;

pub(crate) const ORTHODOX: &str = env!("CARGO_BIN_EXE_orthodox");
const STRICT: &str = "-std=c99 -pedantic -Wall -Wextra -Werror";

/// The two ways to reach `tiny_gl.c`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Via {
    Library,
    Agent,
}

/// It starts with a copy of the fixtures. No process may be left in it at the end.
pub(crate) struct Bench {
    folder: TempDir,
    environment: Vec<(String, String)>,
}

impl Bench {
    pub(crate) fn new() -> Bench {
        let bench = Bench { folder: TempDir::new().unwrap(), environment: Vec::new() };
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/targets/fixtures");
        for file in fs::read_dir(fixtures).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), bench.path(file.file_name())).unwrap();
        }
        bench
    }

    pub(crate) fn with(mut self, variable: &str, value: &str) -> Bench {
        self.environment.push((variable.into(), value.into()));
        self
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for (variable, _) in std::env::vars().filter(|(name, _)| name.starts_with("ORTHODOX_")) {
            command.env_remove(variable);
        }
        command.current_dir(&self.folder).envs(self.environment.iter().cloned());
        command
    }

    /// Runs a shell script, in which `orthodox` is the binary.
    pub(crate) fn try_sh(&self, script: &str) -> Output {
        let script = format!("set -e; orthodox() {{ \"$0\" \"$@\"; }}; {script}");
        self.command("sh").args(["-c", &script, ORTHODOX]).output().unwrap()
    }

    /// Gives the stdout of a script that must succeed.
    pub(crate) fn sh(&self, script: &str) -> String {
        let output = self.try_sh(script);
        assert!(output.status.success(), "{script}: {output:?}");
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// Gives the stderr of a script that must exit with status 2.
    pub(crate) fn refusal(&self, script: &str) -> String {
        let output = self.try_sh(script);
        assert_eq!(output.status.code(), Some(2), "{script}: {output:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    /// Builds `./agent` with a compiler, from these further sources and flags.
    pub(crate) fn agent(&self, compiler: &str, inputs: &str) {
        self.sh(&format!(
            "orthodox agent --out agent.c; {compiler} {STRICT} agent.c {inputs} -o agent"
        ));
    }

    /// Builds `libtiny.so`, with these further flags.
    pub(crate) fn library(&self, flags: &str) {
        self.sh(&format!("cc {STRICT} -shared -fPIC tiny_gl.c -lm {flags} -o libtiny.so"));
    }

    /// Builds `libtiny.so` without the exports that these patterns match.
    pub(crate) fn library_without(&self, hidden: &str, flags: &str) {
        self.write("exports", format!("{{ local: {hidden}; }};"));
        self.library(&format!("-Wl,--version-script=exports {flags}"));
    }

    /// Builds `tiny_gl.c`, and gives its value for `--target`.
    pub(crate) fn tiny(&self, via: Via) -> &'static str {
        match via {
            Via::Library => {
                self.library("");
                "lib:libtiny.so"
            }
            Via::Agent => {
                self.agent("cc", "tiny_gl.c -lm");
                "exec:./agent"
            }
        }
    }

    /// The results of `orthodox run` with these arguments. Nothing but progress may reach its stderr.
    pub(crate) fn run(&self, args: &str) -> Results {
        let output = self.try_sh(&format!("rm -rf out; orthodox run --out out {args}"));
        let said = String::from_utf8_lossy(&output.stderr);
        let is_progress = |line: &str| {
            matches!(
                Vec::from_iter(line.split(' '))[..],
                [_, "of", _, "cases" | "cases," | "failures", ..]
            )
        };
        assert!(said.lines().all(is_progress), "{args}\n{said}");
        let results = self.results();
        assert_eq!(output.status.code(), Some(results.fails().into()), "{args}");
        results
    }

    pub(crate) fn results(&self) -> Results {
        Results::read(&self.path("out/results.json")).unwrap()
    }

    /// What `orthodox info` says with these arguments, but for the target's name.
    pub(crate) fn info(&self, args: &str) -> TargetInfo {
        let info = serde_json::from_str(&self.sh(&format!("orthodox info --json {args}"))).unwrap();
        TargetInfo { name: String::new(), ..info }
    }

    fn processes(&self) -> usize {
        let folder = self.folder.path().canonicalize().unwrap();
        let processes = fs::read_dir("/proc").unwrap().flatten();
        processes
            .filter(|it| fs::read_link(it.path().join("cwd")).is_ok_and(|cwd| cwd == folder))
            .count()
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            wait_until("every process has ended", || self.processes() == 0);
        }
    }
}

pub(crate) fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub(crate) fn statuses(results: &Results) -> Vec<Status> {
    results.cases.iter().map(|case| case.status).collect()
}

pub(crate) fn assert_same_statuses(left: &Results, right: &Results) {
    assert_eq!(left.cases.len(), right.cases.len());
    assert!(statuses(left).contains(&Status::Pass));
    for (left, right) in left.cases.iter().zip(&right.cases) {
        assert_eq!((&left.id, left.status), (&right.id, right.status), "{left:?}\n{right:?}");
    }
}

/// Checks that two runs differ in no case, down to the numbers in their findings.
pub(crate) fn assert_same_cases(left: &Results, right: &Results) {
    assert_same_statuses(left, right);
    for (left, right) in left.cases.iter().zip(&right.cases) {
        let mut right = right.clone();
        right.seconds = left.seconds;
        // An agent ends behind a shell, so the rest of a crash's message differs.
        for (left, right) in left.findings.iter().zip(&mut right.findings) {
            let place = |message: &str| message.split("; it ").next().map(str::to_owned);
            if left.status == Status::Crash && place(&left.message) == place(&right.message) {
                right.message.clone_from(&left.message);
            }
        }
        // As text, so that NaN equals NaN.
        assert_eq!(format!("{left:?}"), format!("{right:?}"));
    }
}

#[track_caller]
pub(crate) fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in: {text}");
}

/// A server that resets signals `xvfb-run`, which may then take its own clean-up to have failed.
pub(crate) const XVFB: &str = "xvfb-run -a -s '-noreset -screen 0 640x480x24'";
