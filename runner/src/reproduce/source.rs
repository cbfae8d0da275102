//! The whole C file: its comment, its declarations and its `main`.

use orthodox_cases::{Scalar, enums};
use orthodox_reports::{Status, printable, public_target_name, without_home};

use super::platform::Platform;
use super::search::Demonstration;
use super::statements::Statements;
use crate::judge::{Check, Finding};
use crate::plan::{Profile, count_queries};

/// Comments are wrapped at this many characters, far below any compiler's limit on a line.
const WIDTH: usize = 92;

/// What the opening comment says of the fault.
pub(super) struct Heading<'a> {
    pub(super) title: &'a str,
    pub(super) finding: &'a Finding,
    /// The case that it comes from.
    pub(super) case: String,
}

pub(super) fn program(
    demonstration: &Demonstration,
    heading: &Heading,
    profile: &Profile,
    platform: &Platform,
) -> String {
    let statements = Statements::new(demonstration);
    let (helpers, main) =
        (statements.helpers(), main(demonstration, heading.finding, profile, platform));
    let look_ups = platform.look_ups(&[&*helpers, &main, &statements.lines.join("\n")].join("\n"));
    let lines = statements.opening.iter().chain(&look_ups).chain(&statements.lines);
    let body: String = lines.map(|line| format!("    {line}\n").replace("    \n", "\n")).collect();
    let code = [
        platform.context(),
        platform.switching(),
        helpers,
        format!(
            "/* Gives 1 if the fault is there. */\nstatic int shows_fault(void) {{\n{body}}}\n"
        ),
        main,
    ];
    let code = code.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n");
    format!("{}\n{}\n{code}", comment(heading, profile, platform), platform.declarations(&code))
}

/// Text that cannot end a comment, open one, or join lines, and that any compiler can read.
fn comment_text(text: &str) -> String {
    let mut safe = String::new();
    for character in printable(text).chars() {
        if matches!(
            (safe.chars().next_back(), character),
            (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?')
        ) {
            safe.push(' ');
        }
        safe.push(character);
    }
    safe
}

/// One paragraph of the opening comment, with its lines after the first indented past `label`.
fn paragraph(label: &str, text: &str) -> String {
    let mut lines = vec![String::new()];
    for word in comment_text(text).split_whitespace() {
        match lines
            .last_mut()
            .filter(|line| line.is_empty() || label.len() + line.len() + word.len() < WIDTH)
        {
            Some(line) => *line += &format!("{}{word}", if line.is_empty() { "" } else { " " }),
            None => lines.push(word.into()),
        }
    }
    // A backslash at the end of a line would join the next to it.
    let line = |(at, line): (usize, &String)| {
        let label = if at == 0 { label.into() } else { " ".repeat(label.len()) };
        format!(" * {label}{line}{}\n", if line.ends_with('\\') { " ." } else { "" })
    };
    lines.iter().enumerate().map(line).collect()
}

fn comment(heading: &Heading, profile: &Profile, platform: &Platform) -> String {
    let (finding, info) =
        (heading.finding, profile.info(&public_target_name(&platform.setting.name)));
    let rule = finding.rule;
    let mut fields = match finding.status {
        Status::Fail => {
            vec![("Rule:    ", format!("{rule} ({}). {}", rule.section(), rule.sentence()))]
        }
        _ => vec![(
            "Rule:    ",
            "No call may stop GL, whatever its arguments (§2.1.1, §2.5).".into(),
        )],
    };
    fields.push((
        "Finding: ",
        format!("{}: {}.", finding.call_text(), without_home(&finding.message)),
    ));
    fields.extend(finding.cause.map(|cause| ("Likely:  ", cause.sentence().into())));
    fields.push(("Target:  ", format!("{}: {}, {}", info.name, info.renderer, info.version)));
    fields.push(("Case:    ", heading.case.clone()));
    let fields: String = fields.iter().map(|(label, text)| paragraph(label, text)).collect();
    format!(
        "/*{} *\n{fields} *\n *     {}\n *\n \
         * Exits 1 while the fault is there, 0 once it is not, and 2 if it cannot run.\n \
         * A bare § cites the OpenGL 2.1 specification.\n */",
        paragraph("", heading.title).trim_start_matches(" *"),
        comment_text(&platform.build_command())
    )
}

fn main(
    demonstration: &Demonstration,
    finding: &Finding,
    profile: &Profile,
    platform: &Platform,
) -> String {
    let mut lines = Vec::new();
    let survives = demonstration.check == Check::Survives;
    if finding.status == Status::Timeout {
        lines.push("signal(SIGALRM, on_signal);".into());
        lines.push(format!("alarm({});", platform.setting.timeout.as_secs_f64().ceil()));
    }
    lines.extend(survives.then(|| "watch();".into()));
    let lacks_context = platform.lacks_context();
    let leave = if survives { "_Exit(2)" } else { "return 2" };
    lines.push(format!(
        "if ({lacks_context}) {{\n        fputs(\"cannot make a context\\n\", stderr);\n        {leave};\n    }}"
    ));
    lines.push("int status = shows_fault();".into());
    let conditions = conditions(demonstration, profile);
    if !conditions.is_empty() {
        let block = conditions.join("\n    ").replace('\n', "\n    ");
        lines.push(format!("if (status == 1) {{\n        {block}\n    }}"));
    }
    lines.push("puts(status == 0 ? \"in this respect it is lawful\"\n         : status == 1 ? \"the fault is there\" : \"a function is missing\");".into());
    lines.push("fflush(stdout);".into());
    lines.push("destroy_context();".into());
    lines.push(if survives { "_Exit(status);" } else { "return status;" }.into());
    let body: String = lines.iter().map(|line| format!("    {line}\n")).collect();
    format!("int main(void) {{\n{body}}}\n")
}

const HOLD_A_LARGE_NUMBER: &str = "GLfloat held[16] = {0};
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    glTranslatef(65536, 0, 0);
    glGetFloatv(GL_MODELVIEW_MATRIX, held);";

/// Statements that pass an implementation whose limits or extensions the check was not written for.
fn conditions(demonstration: &Demonstration, profile: &Profile) -> Vec<String> {
    let withdraw = |test: &str, unlike: &str| {
        format!(
            "if ({test}) {{\n        puts(\"This was written for {unlike}, and does not apply here.\");\n        status = 0;\n    }}"
        )
    };
    let mut lines = Vec::new();
    for (at, &(limit, value)) in demonstration.limits.iter().enumerate() {
        let Some(query) = count_queries(&profile.capabilities, limit.name())
            .into_iter()
            .find(|query| profile.observers.trusts(query))
        else {
            continue;
        };
        let (entry, name, variable) =
            (query.entry(), enums::text(limit.name()), format!("limit{}", at + 1));
        let type_name = entry.output().map_or("GLint", Scalar::c_name);
        lines.push(format!("{type_name} {variable} = {value};\n    {entry}({name}, &{variable});"));
        lines.push(withdraw(&format!("{variable} != {value}"), &format!("a {name} of {value}")));
    }
    let extensions: Vec<_> = demonstration.absent.iter().flat_map(|it| it.extensions()).collect();
    if !extensions.is_empty() {
        lines.push("const char *extensions = (const char *)glGetString(GL_EXTENSIONS);".into());
    }
    for extension in extensions {
        let test = format!("extensions && strstr(extensions, \"{}\")", extension.name());
        lines.push(withdraw(&test, &format!("a GL without {extension}")));
    }
    if demonstration.needs_floats {
        lines.push(HOLD_A_LARGE_NUMBER.into());
        lines.push(withdraw("held[12] != 65536", "matrices in floating point"));
    }
    lines
}
