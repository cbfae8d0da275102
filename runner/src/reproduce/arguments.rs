//! One call as C: its arrays, texts and names, and the context and thread that it is made on.

use orthodox_cases::{Call, Param, number_text};

use super::statements::{Helper, Statements};
use crate::replay::output_stride;

impl Statements<'_> {
    pub(super) fn switch_for(&mut self, call: &Call) {
        if std::mem::replace(&mut self.context, call.context()) != call.context() {
            self.add(&[], format!("if (!use_context({})) return 2;", call.context()));
        }
    }

    pub(super) fn change_thread(&mut self, call: &Call) {
        self.switch_for(call);
        self.threads += 1;
        let (count, context) = (self.threads, self.context);
        self.opening.extend((count == 1).then(|| "static int threads;".into()));
        self.opening.push(format!("if (threads == {count}) goto thread{count};"));
        self.add(&[], format!("threads++;\n    return on_new_thread({context});\nthread{count}:;"));
    }

    /// The call as an expression, after any array that it takes has been declared.
    pub(super) fn call_text(&mut self, call: &Call, output: &str) -> String {
        self.switch_for(call);
        let (mut args, mut written, lent) = (Vec::new(), 0, self.arrays_lent);
        for ((param, values), text) in call.args().zip(call.value_texts()) {
            args.push(match param {
                Param::Value(_) => text.unwrap_or_default(),
                _ if param.is_text() => self.text(param, &call.source().unwrap_or_default()),
                Param::In(..) | Param::Kept(..) if values.is_empty() => "NULL".into(),
                // As in a replay, only a call's first array is moved about.
                Param::In(..) | Param::Kept(..) => {
                    let is_lent = matches!(param, Param::In(_, 1..)) && self.arrays_lent == lent;
                    self.array(call, (param, values), is_lent)
                }
                Param::Out(scalar, length) => {
                    self.helpers.insert(Helper::Output);
                    let before = written;
                    written += output_stride(length);
                    match before {
                        0 => output.into(),
                        _ => format!("({} *){output} + {before}", scalar.c_name()),
                    }
                }
                Param::Filled(..) => {
                    self.helpers.insert(Helper::Feedback);
                    "guarded_feedback()".into()
                }
            });
        }
        let result = call.result_name().map(|name| {
            let declaration = format!("static GLuint {name};");
            if !self.opening.contains(&declaration) {
                self.opening.extend([declaration, format!("(void){name};")]);
            }
            format!("{name} = ")
        });
        format!("{}{}({})", result.unwrap_or_default(), call.entry(), args.join(", "))
    }

    fn text(&mut self, param: Param, source: &str) -> String {
        self.arrays += 1;
        let name = format!("text{}", self.arrays);
        let line =
            |line: &str| format!("\n        \"{}\"", line.chars().map(escaped).collect::<String>());
        let lines: String = source.split_inclusive([';', '\n']).map(line).collect();
        let lines = if lines.is_empty() { " \"\"".into() } else { lines };
        self.add(&[], format!("static const char *const {name} ={lines};"));
        if param == Param::SOURCE { format!("&{name}") } else { name }
    }

    fn array(&mut self, call: &Call, (param, values): (Param, &[f64]), is_lent: bool) -> String {
        self.arrays += 1;
        let (scalar, name) = (call.scalar_of(param), format!("array{}", self.arrays));
        let texts: Vec<_> = values.iter().map(|&value| number_text(scalar, value)).collect();
        let columns: Vec<_> = texts.chunks(4).map(|column| column.join(", ")).collect();
        let body = match columns.concat().len() > 56 {
            true => format!("\n        {}", columns.join(",\n        ")),
            false => columns.join(",  "),
        };
        self.add(&[], format!("static const {} {name}[] = {{{body}}};", call.element_of(param).0));
        if !self.demonstration.minds_memory || !is_lent {
            return name;
        }
        self.helpers.insert(Helper::Lend);
        self.arrays_lent += 1;
        format!("lend({name}, sizeof {name}, {})", self.arrays_lent % 4 * scalar.size().max(4))
    }
}

/// A byte of a C string. A `?` could start a trigraph.
fn escaped(byte: char) -> String {
    match byte {
        '"' | '\\' | '?' => format!("\\{byte}"),
        ' '..='~' => byte.into(),
        _ => format!("\\{:03o}", u32::from(byte)),
    }
}
