//! `orthodox agent --context`, built and run by the lines at the top of its file.

use orthodox_reports::Results;
use orthodox_reports::Status::{Fail, Pass};
use rstest::rstest;

use crate::bench::{Bench, ORTHODOX, XVFB, assert_same_statuses, assert_says, statuses};

/// Some of each kind, drawing among them. Past its last texture stack Mesa's behaviour varies.
/// No agent is linked to GLU, and some cannot change threads.
const SAMPLE: &str = "--shard 1/60 --exclude 'tex.beyond*' --exclude 'glu.*' --exclude 'context.thread*' --timeout 60";

/// `edit` is a script for sed, for the build line. `around` starts the runner.
fn follow(bench: &Bench, context: &str, edit: &str, around: &str, flags: &str) -> Results {
    let lines = bench.sh(&format!(
        "orthodox agent --context {context} --out agent.c; sed -n '3,4s/^ \\* *//p' agent.c | sed '{edit}'"
    ));
    let (build, run) = lines.trim().split_once("\northodox ").unwrap();
    bench.sh(&format!("{build} -std=c99 -pedantic -Wall -Wextra -Werror"));
    bench.sh(&format!("{around} '{ORTHODOX}' {run} {flags} --out out || test $? = 1"));
    bench.results()
}

#[rstest]
#[case::egl("egl", "", "", "gl")]
#[case::system_gles1_egl("egl", "1s/$/ -DORTHODOX_GLES1/", "", "gles1")]
#[case::glx("glx", "", XVFB, "gl")]
#[case::osmesa("osmesa", "", "", "gl")]
#[case::sdl2("sdl2", "", XVFB, "gl")]
#[case::system_gles1_sdl2("sdl2", "1s/$/ -DORTHODOX_GLES1/", "SDL_VIDEODRIVER=offscreen", "gles1")]
#[ignore = "needs xvfb, and the headers of EGL, GLX, OSMesa and SDL 2"]
fn the_agent_sees_mesa_as_the_worker_does(
    #[case] context: &str,
    #[case] edit: &str,
    #[case] around: &str,
    #[case] target: &str,
) {
    let bench = Bench::new();
    let worker = bench.run(&format!("--target {target} {SAMPLE}"));
    assert_same_statuses(&worker, &follow(&bench, context, edit, around, SAMPLE));
}

#[test]
#[ignore = "needs the EGL headers"]
fn the_egl_agent_chooses_a_display_as_the_runner_does() {
    let bench = Bench::new();
    bench.sh("orthodox agent --context egl --out agent.c
              cc -shared -fPIC -Wl,-Bsymbolic mock_egl.c tiny_gl.c -lm -ldl -o libmock.so
              cc agent.c ./libmock.so -o agent");
    for (variables, used) in [
        ("MOCK_EGL=2g", "g"),
        ("MOCK_EGL=gs LIBGL_ALWAYS_SOFTWARE=1", "s"),
        ("MOCK_EGL=bs ORTHODOX_EGL_DEVICE=1", "s"),
        ("MOCK_EGL=Sg", "g"),
        ("MOCK_EGL=Dg", "g"),
    ] {
        let results = bench.run(&format!("trio.yaml --target 'exec:{variables} ./agent'"));
        assert_eq!(
            (statuses(&results), &*bench.read("used")),
            (vec![Pass; 3], used),
            "{variables}"
        );
    }
    let error = bench.refusal("MOCK_EGL=bs orthodox run trio.yaml --target exec:./agent");
    assert_says(&error, "eglInitialize failed");
}

#[test]
#[ignore = "needs OSMesa"]
fn osmesa_as_a_library_needs_no_glue() {
    let bench = Bench::new();
    let library = format!("--target lib:{}", bench.sh("cc -print-file-name=libOSMesa.so").trim());
    let worker = bench.run(&format!("--target gl {SAMPLE}"));
    assert_same_statuses(&worker, &bench.run(&format!("{library} {SAMPLE}")));
    bench.sh(&format!("orthodox reproduce mode.invalid.texture0 {library} --out repro.c"));
    let build =
        bench.read("repro.c").lines().find_map(|it| Some(it[it.find("cc repro.c")?..].to_owned()));
    assert_eq!(bench.try_sh(build.unwrap().trim_end_matches("*/")).status.code(), Some(1));
}

/// `.ci/run` leaves these out. `scripts/test-platforms` installs what they need, and runs them.
mod on_request {
    use super::*;

    #[rstest]
    #[ignore = "needs mingw-w64, Wine and xvfb"]
    fn wgl_under_wine_sees_mesa_as_the_worker_does(#[values("x86_64", "i686")] machine: &str) {
        let bench = Bench::new();
        let prefix = bench.path("wine").display().to_string();
        let bench = bench
            .with("WINEPREFIX", &prefix)
            .with("WINEDEBUG", "-all")
            .with("WINEDLLOVERRIDES", "mscoree,mshtml=");
        bench.write(
            "with-wine",
            "wineserver -p && wineboot -i && \"$@\"; status=$?; wineserver -k; exit $status",
        );
        let worker = bench.run(&format!("--target gl {SAMPLE}"));
        let edit = format!("s/x86_64/{machine}/");
        bench.sh("mkdir wine");
        assert_same_statuses(
            &worker,
            &follow(&bench, "wgl", &edit, &format!("{XVFB} sh with-wine"), SAMPLE),
        );
    }

    #[test]
    #[ignore = "needs Emscripten and node"]
    fn emscripten_s_matrices_are_judged() {
        let bench = Bench::new();
        bench.write(
            "a.yaml",
            "cases: [{name: a, steps: ['glScalef(1, 2, 3)', 'glRotatef(30, 1, 2, 3)',
                                       glBegin(GL_POINTS), 'glVertex3f(0, 0, 0)', glEnd()]},
                     {name: b, steps: ['glFrustum(0, 1, 0, 1, -1, 1)']}]",
        );
        // The emulation checks no argument.
        assert_eq!(
            statuses(&follow(&bench, "emscripten", "", "", "a.yaml --timeout 60")),
            [Pass, Fail]
        );
    }
}
