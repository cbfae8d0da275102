//! The C agent: the `.c` files here, joined and filled in from the table of entry points.

mod context;

use orthodox_cases::{
    CONTEXTS, Command, Entry, FEEDBACK_CAPACITY, FRAME_SIDE, Feature, LONE_CONTEXT, Param, Scalar,
    enums,
};

use super::description::{Ability, later_entries};
use super::protocol::{BUILT, CAN, CHECKSUM_FACTOR, CHECKSUM_START, KNOWS, MARK, VERSION};
use super::worker::INPUT_BYTES;
use crate::replay::{DRAIN_LIMIT, GUARD_BYTE, SECOND_ARRAY};

pub(crate) use context::AgentContext;

const PARTS: [&str; 7] = [
    include_str!("entries.c"),
    include_str!("packing.c"),
    include_str!("replies.c"),
    include_str!("doubles.c"),
    include_str!("calls.c"),
    include_str!("claims.c"),
    include_str!("requests.c"),
];

/// The text of the C file.
pub(crate) fn agent_source(context: Option<AgentContext>) -> String {
    let agent = PARTS
        .join("\n")
        .replace("/*@CONSTANTS@*/", &constants())
        .replace("/*@ENTRIES@*/", &entries());
    match context {
        Some(context) => context.around(&agent),
        None => format!("{}\n{agent}", include_str!("usage.c")),
    }
}

fn constants() -> String {
    let most_params = Entry::ALL.iter().map(|entry| entry.params().len()).max().unwrap_or(0);
    let abilities = [Ability::Arrays, Ability::Names, Ability::Packing]
        .map(|ability| format!("{CAN}{}", ability.word()));
    let knowledge = later_entries().map(|entry| format!("{KNOWS}{entry}")).chain(abilities);
    let strings = [enums::VENDOR, enums::RENDERER, enums::VERSION, enums::EXTENSIONS];
    let strings = strings.map(|name| format!("{} {name:#X}", enums::text(name)));
    let definitions = [
        format!("VERSION {VERSION}"),
        format!("MARK \"{MARK}\""),
        format!("BUILT \"{BUILT}\""),
        format!("CHECKSUM_START {CHECKSUM_START:#X}ULL"),
        format!("CHECKSUM_FACTOR {CHECKSUM_FACTOR:#X}ULL"),
        format!("GUARD_BYTE {GUARD_BYTE:#X}"),
        format!("DRAIN_LIMIT {DRAIN_LIMIT}"),
        format!("SECOND_ARRAY {SECOND_ARRAY}"),
        format!("INPUT_BYTES {INPUT_BYTES}"),
        format!("FRAME_SIDE {FRAME_SIDE}"),
        format!("FRAME_PIXELS {}", FRAME_SIDE * FRAME_SIDE),
        format!("FEEDBACK_CAPACITY {FEEDBACK_CAPACITY}"),
        format!("CONTEXTS {CONTEXTS}"),
        format!("CAN_CONTEXTS \"{CAN}{}\"", Ability::Contexts.word()),
        format!("LONE_CONTEXT {LONE_CONTEXT}"),
        format!("CAN_LONE_CONTEXT \"{CAN}{}\"", Ability::LoneContext.word()),
        format!("MOST_PARAMS {most_params}"),
        format!("KNOWLEDGE {}", joined(knowledge.map(|name| format!("\"{name}\"")), ", ")),
    ];
    joined(definitions.iter().chain(&strings).map(|text| format!("#define {text}")), "\n")
}

/// One function for each signature, one `Entry` for each entry point, and the list of those.
fn entries() -> String {
    let mut invokers: Vec<String> = Vec::new();
    let mut declarations = String::new();
    for &entry in Entry::ALL {
        let body = invoker_body(entry);
        let index = invokers.iter().position(|known| *known == body).unwrap_or(invokers.len());
        if index == invokers.len() {
            invokers.push(body);
        }
        let params = entry.params().iter().enumerate().map(|(at, &it)| param_row(entry, at, it));
        let params = joined(params.chain(["{END, 0, 0}".into()]), ", ");
        let (result, types, traits) = (result_type(entry), entry.c_params(), traits(entry));
        let row = format!("({result}, {entry}, ({types}), invoke_{index}, {traits}, {{{params}}})");
        declarations +=
            &format!("#ifdef ORTHODOX_HAS_{entry}\nREQUIRED{row}\n#else\nOPTIONAL{row}\n#endif\n");
    }
    let invokers = invokers.iter().enumerate().map(|(index, body)| {
        format!("static GLuint invoke_{index}(Proc function, const Arg *a) {{\n{body}}}\n")
    });
    let list = joined(Entry::ALL.iter().map(|entry| format!("    &entry_{entry},\n")), "");
    format!(
        "{}\n{declarations}\nstatic Entry *const entries[] = {{\n{list}}};",
        joined(invokers, "\n")
    )
}

fn invoker_body(entry: Entry) -> String {
    let args = entry.params().iter().enumerate().map(|(index, param)| {
        let field = match param {
            _ if entry.is_wide(index) => 'w',
            Param::Value(Scalar::Float) => 'f',
            Param::Value(Scalar::Double) => 'd',
            Param::Value(Scalar::Int | Scalar::Fixed) => 'i',
            Param::Value(_) => 'u',
            _ => 'p',
        };
        format!("a[{index}].{field}")
    });
    let (result, types, args) = (result_type(entry), entry.c_params(), joined(args, ", "));
    let call = format!("(({result} (ORTHODOX_APIENTRY *)({types}))function)({args})");
    let unused = if args.is_empty() { "    (void)a;\n" } else { "" };
    match entry.returns() {
        Some(_) => format!("{unused}    return (GLuint){call};\n"),
        None => format!("{unused}    {call};\n    return 0;\n"),
    }
}

fn result_type(entry: Entry) -> &'static str {
    entry.returns().map_or("void", Scalar::c_name)
}

fn param_row(entry: Entry, index: usize, param: Param) -> String {
    let (role, length) = match param {
        _ if entry.is_wide(index) => ("WIDE", 1),
        Param::Value(_) => ("VALUE", 1),
        Param::SOURCE => ("SOURCE", 0),
        Param::NULL => ("NONE", 0),
        Param::INDICES | Param::DATA => ("CHOSEN", 0),
        Param::In(_, length) => ("IN", length),
        Param::Kept(..) => ("KEPT", 0),
        Param::Out(_, length) => ("OUT", length),
        Param::Filled(_, length) => ("FILLED", length),
    };
    format!("{{{role}, {}, {length}}}", param.scalar().size())
}

fn traits(entry: Entry) -> String {
    let traits = [
        ("RETURNS", entry.returns().is_some()),
        ("ENDS_FEEDBACK", entry.command() == Command::SetRenderMode),
        ("READS_PIXELS", entry.output() == Some(Scalar::Pixel)),
        ("DESKTOP_ONLY", entry.feature() == Feature::Desktop),
    ];
    let names: Vec<_> = traits.into_iter().filter(|(_, set)| *set).map(|(name, _)| name).collect();
    if names.is_empty() { "0".into() } else { names.join(" | ") }
}

fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}
