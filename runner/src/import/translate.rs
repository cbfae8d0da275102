//! Says what each traced call means for the matrices.

use orthodox_cases::{Call, Command, Entry, enums, excerpt};

use super::Refusal;
use super::dump::Record;

/// A traced call that bears on the matrices.
pub(super) enum Meaning<'a> {
    Call(Call),
    /// A call with the same effect on the matrices as the one traced, and what was replaced.
    StandIn(Call, &'static str),
    ListBase(u32),
    /// `glCallLists`, with its offsets if the dump has them.
    CallLists(Option<Vec<u32>>),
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
    let entry = Entry::named(name).filter(|entry| entry.affects_matrices());
    let creator = CREATORS.iter().find(|(creator, _)| *creator == name);
    let others = ["glListBase", "glCallLists", "wglShareLists"];
    if entry.is_none()
        && creator.is_none()
        && !SELECTORS.iter().chain(&DESTROYERS).chain(&others).any(|&other| other == name)
    {
        let foreign = name.starts_with("glMatrix") && !name.starts_with("glMatrixIndex");
        return match foreign || COPIERS.contains(&name) {
            true => Err(Refusal(format!(
                "{} changes matrices in a way that the oracle does not model",
                excerpt(name)
            ))),
            false => Ok(None),
        };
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
    let number = |text: &str| {
        let value = text.trim().parse::<i64>().map(|value| value as u32);
        value.map_err(|_| Refusal(format!("`{}` is not a list's number", excerpt(text))))
    };
    Ok(Some(match (name, creator) {
        _ if ["False", "FALSE", "EGL_FALSE"].contains(&record.result) => return Ok(None),
        ("CGLCreateContext", Some(&(_, at))) => {
            Meaning::Create { context: last, shares: argument(at) }
        }
        (_, Some(&(_, at))) => Meaning::Create { context: record.result, shares: argument(at) },
        ("wglShareLists", _) => Meaning::Share { context: last, shares: argument(0) },
        ("glListBase", _) => Meaning::ListBase(number(last)?),
        ("glCallLists", _) => {
            let offsets = last.strip_prefix('{').and_then(|list| list.strip_suffix('}'));
            let offsets = offsets.filter(|_| !argument(1).ends_with("_BYTES"));
            Meaning::CallLists(
                offsets.map(|list| list.split(',').map(number).collect()).transpose()?,
            )
        }
        _ if SELECTORS.contains(&name) => Meaning::MakeCurrent(last),
        _ => Meaning::Destroy(last),
    }))
}

fn gl_call(entry: Entry, values: &[&str]) -> Result<Meaning<'static>, Refusal> {
    let mut values: Vec<String> = values.iter().map(|value| in_c(value)).collect();
    let first = values.first().map_or("", String::as_str);
    let known = enums::value(first);
    let unnamed = first.starts_with("GL_") && known.is_none();
    let names_a_stack = matches!(entry.command(), Command::SelectMode | Command::NamedMatrix(_));
    let foreign = ["MATRIX_PALETTE", "_NV", "GL_MODELVIEW1", "GL_MODELVIEW2", "GL_MODELVIEW3"];
    let blends =
        known.is_some_and(|mode| (enums::MODELVIEW2..enums::MODELVIEW2 + 30).contains(&mode));
    // The dump prints each value under some name, and that is all there is to go by.
    let stand_in = match entry.command() {
        _ if names_a_stack && (blends || foreign.iter().any(|part| first.contains(part))) => {
            return Err(Refusal(format!("the oracle does not model the stack {}", excerpt(first))));
        }
        _ if names_a_stack && unnamed => Some(("0", "invalid matrix modes are written as 0")),
        Command::SelectUnit if unnamed => {
            Some(("GL_TEXTURE31", "texture units above 31 are written as unit 31"))
        }
        Command::BeginPrimitive if unnamed => {
            Some(("GL_POINTS", "newer primitives are written as GL_POINTS"))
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

/// A value or an array with the numbers that C spells differently respelt.
fn in_c(value: &str) -> String {
    let respelt = value.split_inclusive(['{', '}', ',']).flat_map(|piece| {
        let number = piece.trim_end_matches(['{', '}', ',']);
        let spelling = match number.trim() {
            "-0" => "-0.0",
            "inf" | "1.#INF" => "INFINITY",
            "-inf" | "-1.#INF" => "-INFINITY",
            "nan" | "-nan" | "-nan(ind)" | "1.#QNAN" | "-1.#IND" => "NAN",
            _ => number,
        };
        [spelling, &piece[number.len()..]]
    });
    respelt.collect()
}
