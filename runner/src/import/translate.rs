//! Says what each traced call means for the matrices.

use orthodox_cases::{Call, Command, Entry, enums, excerpt, registry};

use super::Refusal;
use super::c::is_glu_matrix_function;
use super::dump::Record;
use super::lists::number;

/// A traced call that bears on the matrices.
pub(super) enum Meaning<'a> {
    Call(Call),
    /// A call with the same effect on the matrices as the one traced, and what was replaced.
    StandIn(Call, &'static str),
    ListBase(u32),
    CallLists,
    Create {
        context: &'a str,
        shares: &'a str,
    },
    Share {
        context: &'a str,
        shares: &'a str,
    },
    MakeCurrent(&'a str),
    Destroy(&'a str),
}

/// Calls that make a context, with the place of the argument that names one to share lists with.
const CREATORS: [(&str, usize); 8] = [
    ("glXCreateContext", 2),
    ("glXCreateNewContext", 3),
    ("glXCreateContextAttribsARB", 2),
    ("glXCreateContextWithConfigSGIX", 3),
    ("eglCreateContext", 2),
    ("wglCreateContext", 1),
    ("wglCreateContextAttribsARB", 1),
    ("CGLCreateContext", 1),
];
/// In these, and in the calls that destroy one, the context is the last argument.
const SELECTORS: [&str; 7] = [
    "glXMakeCurrent",
    "glXMakeContextCurrent",
    "glXMakeCurrentReadSGI",
    "eglMakeCurrent",
    "wglMakeCurrent",
    "wglMakeContextCurrentARB",
    "CGLSetCurrentContext",
];
const DESTROYERS: [&str; 4] =
    ["glXDestroyContext", "eglDestroyContext", "wglDeleteContext", "CGLDestroyContext"];
const COPIERS: [&str; 3] = ["glXCopyContext", "wglCopyContext", "CGLCopyContext"];

/// `None` for a call that cannot affect the matrices.
pub(super) fn meaning<'a>(record: &Record<'a>) -> Result<Option<Meaning<'a>>, Refusal> {
    let name = record.name;
    if is_glu_matrix_function(name) {
        return Err(Refusal(format!(
            "apitrace does not record {name}; if this is C, name the file *.c"
        )));
    }
    let entry = Entry::named(name).filter(|entry| entry.affects_matrices());
    let creator = CREATORS.iter().find(|(creator, _)| *creator == name);
    let others = ["glListBase", "glCallLists", "wglShareLists"];
    if entry.is_none()
        && creator.is_none()
        && !SELECTORS.iter().chain(&DESTROYERS).chain(&others).any(|&other| other == name)
    {
        return refuse_unmodelled(name).map(|()| None);
    }
    if !record.is_whole() {
        return Err(Refusal(format!("the arguments of {name} are never closed")));
    }
    let values = record.values();
    if let Some(entry) = entry {
        return gl_call(entry, &values).map(Some);
    }
    let argument = |at: usize| values.get(at).copied().unwrap_or("NULL");
    let last = argument(values.len().saturating_sub(1));
    Ok(Some(match (name, creator) {
        _ if ["False", "FALSE", "EGL_FALSE"].contains(&record.result) => return Ok(None),
        ("CGLCreateContext", Some(&(_, at))) => {
            Meaning::Create { context: last, shares: argument(at) }
        }
        (_, Some(&(_, at))) => Meaning::Create { context: record.result, shares: argument(at) },
        ("wglShareLists", _) => Meaning::Share { context: last, shares: argument(0) },
        ("glListBase", _) => Meaning::ListBase(number(last)?),
        ("glCallLists", _) => Meaning::CallLists,
        _ if SELECTORS.contains(&name) => Meaning::MakeCurrent(last),
        _ => Meaning::Destroy(last),
    }))
}

/// Refuses a function that is not in the table of entry points, if it changes matrices.
pub(super) fn refuse_unmodelled(name: &str) -> Result<(), Refusal> {
    let foreign = name.starts_with("glMatrix") && !name.starts_with("glMatrixIndex")
        || name.starts_with("glLoadPaletteFromModelView");
    match foreign || COPIERS.contains(&name) {
        true => Err(Refusal(format!(
            "{} changes matrices in a way that the oracle does not model",
            excerpt(name)
        ))),
        false => Ok(()),
    }
}

/// Whether a matrix mode is that of an extension for vertex blending, palettes or NV's programs.
pub(super) fn is_unmodelled_stack(mode: u32) -> bool {
    [enums::MODELVIEW1, enums::MATRIX_PALETTE].contains(&mode)
        || (enums::MODELVIEW2..enums::MODELVIEW2 + 30).contains(&mode)
        || (enums::MATRIX0_NV..enums::MATRIX0_NV + 8).contains(&mode)
}

/// The primitives that came after `GL_POLYGON`.
pub(super) const NEWER_PRIMITIVES: std::ops::RangeInclusive<u32> = 0xA..=0xE;

fn gl_call(entry: Entry, traced: &[&str]) -> Result<Meaning<'static>, Refusal> {
    let mut values: Vec<String> = traced.iter().map(|value| in_c(value)).collect();
    let first = traced.first().copied().unwrap_or_default();
    let known = first.starts_with("GL_").then(|| enum_value(first));
    let names_a_stack = matches!(entry.command(), Command::SelectMode | Command::NamedMatrix(_));
    let stand_in = match (entry.command(), known) {
        (_, Some(Some(mode))) if names_a_stack && is_unmodelled_stack(mode) => {
            return Err(Refusal(format!("the oracle does not model the stack {}", excerpt(first))));
        }
        (Command::BeginPrimitive, Some(Some(mode))) if NEWER_PRIMITIVES.contains(&mode) => {
            Some(("GL_POINTS", "newer primitives are written as GL_POINTS"))
        }
        // The registry has a name for each mode and unit, so this is none of them.
        (command, Some(None)) if names_a_stack || command == Command::SelectUnit => {
            Some(("0", "an invalid enum whose name is unknown is written as 0"))
        }
        _ => None,
    };
    if let Some((value, _)) = stand_in {
        values[0] = value.into();
    }
    let text = format!("{entry}({})", values.join(", "));
    let call =
        text.parse().map_err(|error: orthodox_cases::SyntaxError| Refusal(error.to_string()))?;
    Ok(match stand_in {
        Some((_, note)) => Meaning::StandIn(call, note),
        None => Meaning::Call(call),
    })
}

/// apitrace prints a value under any name that it has, however unlikely in that place.
pub(super) fn enum_value(name: &str) -> Option<u32> {
    enums::value(name).or_else(|| registry::enum_value(name))
}

/// A value or an array as a step spells it.
fn in_c(value: &str) -> String {
    const MARKS: [char; 4] = ['{', '}', ',', '|'];
    let mut text = String::with_capacity(value.len());
    for piece in value.split_inclusive(MARKS) {
        let number = piece.trim_end_matches(MARKS);
        match number.trim() {
            "-0" => text += "-0.0",
            "inf" | "1.#INF" => text += "INFINITY",
            "-inf" | "-1.#INF" => text += "-INFINITY",
            "nan" | "-nan" | "-nan(ind)" | "nan(snan)" | "1.#QNAN" | "-1.#QNAN" | "-1.#IND" => {
                text += "NAN"
            }
            // At the 16 digits of a dump, the largest double rounds up and out of range.
            "1.797693134862316e+308" => text += "1.7976931348623157e+308",
            "-1.797693134862316e+308" => text += "-1.7976931348623157e+308",
            name if name.starts_with("GL_") => {
                text += &enum_value(name).map_or(name.into(), |value| value.to_string())
            }
            _ => text += number,
        }
        text += &piece[number.len()..];
    }
    text
}
