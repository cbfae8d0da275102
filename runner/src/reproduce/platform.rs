//! How a program gets at the target: its context, its declarations and its build command.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use orthodox_cases::{Api, Command, Entry, FRAME_SIDE, Feature, Limit, Scalar, enums};
use orthodox_reports::{shell_word, without_home};

use crate::plan::Profile;
use crate::replay::{Op, calls_among};
use crate::targets::{ContextKind, Reach, SystemDriver};

/// How the target was chosen.
pub(crate) struct Setting {
    /// As given to `--target`.
    pub(crate) name: String,
    pub(crate) reach: Reach,
    pub(crate) timeout: Duration,
}

/// A setting, and what it turned out to mean.
pub(super) struct Platform<'a> {
    pub(super) setting: &'a Setting,
    is_es: bool,
    /// Whether the system's driver was reached through GLX, be it by choice or for want of EGL.
    is_glx: bool,
    is_osmesa: bool,
    /// A check of window z may rest on these.
    depth_bits: i32,
    uses_glu: bool,
    /// Whether the calls use a further context or another thread.
    switches: bool,
    uses_threads: bool,
}

/// Where a program has GL's functions from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Functions {
    /// The system's header and library. Later ones are looked up by name.
    System,
    /// All are looked up by name, since the system's library would not lead to this driver.
    LookedUp,
    /// The library under test, which may have no header.
    Linked,
}

impl Setting {
    pub(super) fn platform(&self, profile: &Profile, ops: &[Op]) -> Platform<'_> {
        let uses_threads = calls_among(ops).any(|call| call.command() == Command::ChangeThread);
        let is_es = profile.capabilities.claims().api != Api::Desktop;
        Platform {
            depth_bits: profile.capabilities.limit(Limit::DepthBits).unwrap_or(0).clamp(0, 24),
            setting: self,
            is_es,
            is_glx: profile.description.access.is_glx,
            is_osmesa: profile.description.access.is_osmesa,
            uses_glu: calls_among(ops).any(|call| call.entry().feature() == Feature::Glu),
            switches: uses_threads || calls_among(ops).any(|call| call.context() > 0),
            uses_threads,
        }
    }
}

impl Platform<'_> {
    fn driver(&self) -> Option<&SystemDriver> {
        match &self.setting.reach {
            Reach::System(driver) => Some(driver),
            Reach::Library { under, .. } => under.as_ref(),
            Reach::Other => None,
        }
    }

    fn functions(&self) -> Functions {
        match &self.setting.reach {
            Reach::System(driver) if driver.egl_library.is_some() => Functions::LookedUp,
            Reach::System(_) if self.is_glx && self.is_es => Functions::LookedUp,
            Reach::System(_) => Functions::System,
            Reach::Library { .. } | Reach::Other => Functions::Linked,
        }
    }

    /// It works from any folder that holds `repro.c`.
    pub(super) fn build_command(&self) -> String {
        let own = match (&self.setting.reach, self.functions()) {
            (Reach::Library { path, .. }, _) => Some(linking(path)),
            (Reach::Other, _) => Some("YOUR_GL YOUR_CONTEXT_FUNCTIONS".into()),
            _ => None,
        };
        let system = self.driver().map(|driver| match (&driver.egl_library, self.functions()) {
            _ if self.is_glx => "-lGL -lX11".into(),
            // A bare name is for the loader to find.
            (Some(name), _) if name.components().count() == 1 => {
                shell_word(&format!("-l:{}", name.display()))
            }
            (Some(path), _) => linking(path),
            (None, Functions::System) if self.is_es => "-lEGL -lGLESv1_CM".into(),
            (None, Functions::System) => "-lEGL -lGL".into(),
            (None, _) => "-lEGL".into(),
        });
        let glu = (self.uses_glu && own.is_none()).then(|| "-l:libGLU.so.1".into());
        let threads = self.uses_threads.then(|| "-pthread".into());
        let libraries = Vec::from_iter([own, glu, system, threads].into_iter().flatten()).join(" ");
        format!("cc repro.c {libraries} -o repro && ./repro")
    }

    /// The C of `create_context` and `destroy_context`.
    pub(super) fn context(&self) -> String {
        let linked = include_str!("c/linked.c");
        let end =
            if self.is_glx { include_str!("c/glx_end.c") } else { include_str!("c/egl_end.c") };
        match (self.driver(), self.functions()) {
            (None, _) if self.is_osmesa => include_str!("c/osmesa.c").into(),
            (None, _) => linked.into(),
            (Some(driver), Functions::Linked) => {
                self.creation("create_context_beneath", driver) + "\n" + linked
            }
            (Some(driver), _) => self.creation("create_context", driver) + "\n" + end,
        }
    }

    /// The C of `use_context`, and of `on_new_thread`, where the calls need them.
    pub(super) fn switching(&self) -> String {
        let contexts = match (self.driver(), self.functions()) {
            _ if !self.switches => return String::new(),
            (None, _) if self.is_osmesa => include_str!("c/osmesa_more.c").into(),
            (None, _) | (_, Functions::Linked) => include_str!("c/linked_more.c").into(),
            (Some(driver), _) if self.is_glx => self.filled(include_str!("c/glx_more.c"), driver),
            (Some(driver), _) => self.filled(include_str!("c/egl_more.c"), driver),
        };
        let threads = if self.uses_threads { include_str!("c/thread.c") } else { "" };
        include_str!("c/contexts.c").to_owned() + &contexts + threads
    }

    /// The C condition that no context could be made.
    pub(super) fn lacks_context(&self) -> &'static str {
        match (self.driver(), self.functions()) {
            (Some(_), Functions::Linked) => "!create_context_beneath() || !create_context()",
            _ => "!create_context()",
        }
    }

    fn creation(&self, name: &str, driver: &SystemDriver) -> String {
        let template = if self.is_glx { include_str!("c/glx.c") } else { include_str!("c/egl.c") };
        self.filled(template, driver).replace("@NAME@", name)
    }

    fn filled(&self, template: &str, driver: &SystemDriver) -> String {
        let (api, bit, es_version) = match driver.context {
            ContextKind::Compatibility => ("EGL_OPENGL_API", "EGL_OPENGL_BIT", 0),
            ContextKind::Gles1 => ("EGL_OPENGL_ES_API", "EGL_OPENGL_ES_BIT", 1),
            ContextKind::Gles2 => ("EGL_OPENGL_ES_API", "EGL_OPENGL_ES2_BIT", 2),
        };
        let attributes = match (self.is_glx, es_version) {
            (_, 0) => String::new(),
            (false, version) => format!("EGL_CONTEXT_CLIENT_VERSION, {version}, "),
            (true, version) => {
                format!("0x2091, {version}, 0x2092, {}, 0x9126, 4, /* OpenGL ES */ ", 2 - version)
            }
        };
        let fields = [
            ("@API@", api.to_owned()),
            ("@BIT@", bit.into()),
            ("@ATTRIBUTES@", attributes),
            ("@SIDE@", FRAME_SIDE.to_string()),
            ("@DEPTH@", self.depth_bits.to_string()),
            ("@DEVICE@", driver.device.map_or("-1".into(), |device| device.to_string())),
        ];
        fields.iter().fold(template.into(), |text, (field, value)| text.replace(field, value))
    }

    /// Statements that look up those of the functions in `code` that are not linked.
    pub(super) fn look_ups(&self, code: &str) -> Vec<String> {
        let look_up = |function: Function| {
            let Function { name, .. } = function;
            let address = match self.is_glx {
                true => format!("glXGetProcAddressARB((const GLubyte *)\"{name}\")"),
                false => format!("eglGetProcAddress(\"{name}\")"),
            };
            let cast = function.declared_as("(*)");
            format!("{name} = ({cast}){address};\n    if (!{name}) return 2;")
        };
        functions_in(&words(code)).filter(|it| self.looks_up(it)).map(look_up).collect()
    }

    fn looks_up(&self, function: &Function) -> bool {
        use Feature::*;
        match (self.functions(), function.feature) {
            (Functions::Linked, _) | (_, Glu) => false,
            (Functions::LookedUp, _) => true,
            // The system's library is sure to export these.
            (_, Any | Floats | Desktop | VertexArrays | Es | EsCommon) => false,
            (_, DesktopOrEs11 | FloatQueries | Es10 | Es11 | Es11Common) => false,
            (_, CoreMultitexture | CoreMultitextureFloats) => !self.is_es,
            _ => true,
        }
    }

    /// The headers, and whatever `code` names of GL that they may lack.
    pub(super) fn declarations(&self, code: &str) -> String {
        let words = words(code);
        let headers = [
            ("math.h", &["INFINITY", "NAN"][..]),
            ("pthread.h", &["pthread_t"]),
            ("signal.h", &["signal"]),
            ("stddef.h", &["glBufferData"]),
            ("stdint.h", &["uintptr_t"]),
            ("stdio.h", &["puts"]),
            ("stdlib.h", &["atexit", "getenv"]),
            ("string.h", &["memset", "strstr"]),
            ("unistd.h", &["alarm"]),
            ("EGL/egl.h", &["eglInitialize"]),
            ("EGL/eglext.h", &["eglInitialize"]),
        ];
        let needed = headers.iter().filter(|(_, names)| names.iter().any(|it| words.contains(it)));
        let mut text: String = needed.map(|(header, _)| format!("#include <{header}>\n")).collect();
        let constants = enums::all().filter(|(name, _)| words.contains(name.as_str()));
        let has_header = self.functions() == Functions::System;
        if has_header {
            text += match (self.is_glx, self.is_es) {
                (true, _) => "#include <GL/glx.h>\n",
                (_, true) => "#include <GLES/gl.h>\n",
                (_, false) => "#include <GL/gl.h>\n",
            };
            let is_doubtful = |(name, value): &(String, u32)| {
                name.ends_with("_OES") || self.is_es && *value > enums::OUT_OF_MEMORY
            };
            for (name, value) in constants.filter(is_doubtful) {
                text += &format!("#ifndef {name}\n#define {name} {value:#06X}\n#endif\n");
            }
        } else {
            text += &format!("\n{}", include_str!("c/types.c"));
            if self.is_glx {
                text += include_str!("c/glx_alone.c");
            }
            text.extend(constants.map(|(name, value)| format!("#define {name} {value:#06X}\n")));
        }
        for function in functions_in(&words) {
            let name = function.name;
            if self.looks_up(&function) {
                // A header may have declared the function itself.
                text.extend(has_header.then(|| format!("#define {name} found_{name}\n")));
                text += &format!("static {};\n", function.declared_as(&format!("(*{name})")));
            } else if !has_header || function.feature == Feature::Glu {
                text += &format!("{};\n", function.declared_as(name));
            }
        }
        text
    }
}

/// The arguments that link to a library, and let the program find it again.
fn linking(library: &Path) -> String {
    let library = std::path::absolute(library).unwrap_or_else(|_| library.into());
    let folder = without_home(&library.parent().unwrap_or(&library).to_string_lossy());
    // A shell expands `~` only at the start of a word.
    let search = match folder.contains([',', '~']) {
        true => format!("-Xlinker -rpath -Xlinker {}", shell_word(&format!("{folder}/"))),
        false => format!("-Wl,-rpath,{}", shell_word(&folder)),
    };
    format!("{} {search}", shell_word(&without_home(&library.to_string_lossy())))
}

fn words(code: &str) -> BTreeSet<&str> {
    code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').collect()
}

/// A function of GL, as C has it.
struct Function {
    name: &'static str,
    feature: Feature,
    result: &'static str,
    params: String,
}

impl Function {
    fn of(entry: Entry) -> Function {
        Function {
            name: entry.name(),
            feature: entry.feature(),
            result: entry.returns().map_or("void", Scalar::c_name),
            params: entry.c_params(),
        }
    }

    fn declared_as(&self, declarator: &str) -> String {
        format!("{} {declarator}({})", self.result, self.params)
    }
}

fn functions_in(words: &BTreeSet<&str>) -> impl Iterator<Item = Function> {
    let (feature, params) = (Feature::Any, "GLenum".into());
    let get_string = Function { name: "glGetString", feature, result: "const GLubyte *", params };
    let all = Entry::ALL.iter().copied().map(Function::of).chain([get_string]);
    all.filter(|function| words.contains(function.name))
}
