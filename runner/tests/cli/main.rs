//! The `orthodox` binary, used as a user would.

mod ci_tools;
mod diagnosis;
mod docs;
mod export;
mod import;
mod never_green;
mod run;
mod safe_files;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const ORTHODOX: &str = env!("CARGO_BIN_EXE_orthodox");

/// An empty folder to work in.
struct Desk(TempDir);

#[derive(Debug)]
struct Ran {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Desk {
        Desk(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Runs a script in which `orthodox` is the binary under test.
    fn sh(&self, script: &str) -> Ran {
        let folder = PathBuf::from(ORTHODOX).with_file_name("");
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command
            .args(["-c", script])
            .current_dir(self.0.path())
            .env("PATH", path)
            .stdin(Stdio::null());
        let output = command.env_remove("ORTHODOX_TARGET").output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// The output of a script that must exit with `status`.
    #[track_caller]
    fn expect(&self, status: i32, script: &str) -> Ran {
        let ran = self.sh(script);
        assert_eq!(ran.status, Some(status), "{script}\n{}\n{}", ran.stdout, ran.stderr);
        ran
    }

    /// Builds `libtoy.so`, whose `glScalef` ignores z, and writes `toy.yaml` with a case that
    /// passes, one that fails and one that is skipped.
    fn with_toy() -> Desk {
        let desk = Desk::new();
        desk.write("toy.c", include_str!("toy.c"));
        desk.expect(0, "cc -shared -fPIC toy.c -o libtoy.so");
        desk.write(
            "toy.yaml",
            "cases:
              - {name: flat, rules: [scale.matrix], steps: ['glScalef(2, 3, 1)']}
              - {name: deep, rules: [scale.matrix], steps: ['glScalef(2, 3, 4)']}
              - {name: empty, rules: [stack.underflow], needs: [gl_1_3], steps: [glPopMatrix()]}",
        );
        desk
    }
}
