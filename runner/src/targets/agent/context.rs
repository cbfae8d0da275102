//! The window systems for which the agent comes with its context functions.

/// Where an agent's contexts come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum AgentContext {
    /// EGL, with no window system
    Egl,
    /// The X server at $DISPLAY
    Glx,
    /// OSMesa
    Osmesa,
    /// SDL 2
    Sdl2,
    /// Windows, 64-bit or 32-bit
    Wgl,
    /// Emscripten's legacy GL emulation, under node
    Emscripten,
}

const GLES1: &str = "Add -DORTHODOX_GLES1 for OpenGL ES 1.1.";

/// The macros of the agent's that a system's headers may have too.
const CLASHES: [&str; 4] = ["OPTIONAL", "REQUIRED", "VERSION", "MARK"];

struct Recipe {
    source: &'static str,
    build: &'static str,
    /// The command for `exec:`.
    start: &'static str,
    remarks: &'static [&'static str],
}

impl AgentContext {
    fn recipe(self) -> Recipe {
        let (source, build, start, remarks): (_, _, _, &[&str]) = match self {
            AgentContext::Egl => (
                include_str!("context/egl.c"),
                "cc agent.c -o agent -lEGL -pthread",
                "./agent",
                &[GLES1, "In its environment, ORTHODOX_EGL_DEVICE=N chooses a device."],
            ),
            AgentContext::Glx => (
                include_str!("context/glx.c"),
                "cc agent.c -o agent -lGL -lX11 -pthread",
                "./agent",
                &[],
            ),
            AgentContext::Osmesa => (
                include_str!("context/osmesa.c"),
                "cc agent.c -o agent -lOSMesa -pthread",
                "./agent",
                &[],
            ),
            AgentContext::Sdl2 => (
                include_str!("context/sdl2.c"),
                "cc agent.c -o agent $(sdl2-config --cflags --libs)",
                "./agent",
                &[GLES1, "With SDL_VIDEODRIVER=offscreen it needs no display."],
            ),
            AgentContext::Wgl => (
                include_str!("context/wgl.c"),
                "x86_64-w64-mingw32-gcc agent.c -o agent.exe -lopengl32 -lgdi32",
                "wine agent.exe",
                &[
                    "For a 32-bit driver, build with i686-w64-mingw32-gcc.",
                    "From WSL, the target is exec:./agent.exe.",
                ],
            ),
            AgentContext::Emscripten => (
                include_str!("context/emscripten.c"),
                "emcc agent.c -o agent.js -O1 -sLEGACY_GL_EMULATION -sNODERAWFS -sENVIRONMENT=node -sEXIT_RUNTIME -sWASM_ASYNC_COMPILATION=0",
                "node agent.js",
                &["Where Emscripten has -sGL_ENABLE_GET_PROC_ADDRESS, that must be on."],
            ),
        };
        Recipe { source, build, start, remarks }
    }

    /// The whole file: how to build it, then `agent`, then the context functions. They come last so
    /// that the agent sees none of the system's headers.
    pub(super) fn around(self, agent: &str) -> String {
        let Recipe { source, build, start, remarks } = self.recipe();
        let remarks: String = remarks.iter().map(|remark| format!(" * {remark}\n")).collect();
        let second = if source.contains("int orthodox_make_current") { "MAKE_CURRENT" } else { "" };
        let threads = if source.contains("int orthodox_release_context") { "THREADS" } else { "" };
        let options = ["NO_WEAK", "GET_PROC_ADDRESS", second, threads];
        let options = options.into_iter().filter(|it| !it.is_empty());
        let options: String = options.map(|name| format!("#define ORTHODOX_{name} 1\n")).collect();
        let clashes = CLASHES.map(|name| format!("#undef {name}\n")).concat();
        format!(
            "/* The Orthodox agent, with its context functions. As agent.c, build and run it so:
 *
 *     {build}
 *     orthodox run --target 'exec:{start}'
 *
{remarks} * Written by `orthodox agent`. Licence: MIT OR Apache-2.0.
 */

{options}
{agent}
{clashes}
{source}"
        )
    }
}
