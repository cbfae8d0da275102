//! Says what is wrong with a name that a step cannot use.

use super::expr::Expr;
use crate::{Entry, excerpt, registry, suggestion};

pub(super) fn call(name: &str) -> String {
    if registry::has_function(name) {
        format!(
            "`{name}` is a GL function that Orthodox does not model; leave it out, as \
             `orthodox import FILE.c` does"
        )
    } else {
        let hint = suggestion(name, Entry::ALL.iter().map(|entry| entry.name()));
        format!("unknown call `{}`{hint}", excerpt(name))
    }
}

pub(super) fn value(name: &str) -> String {
    if let Some(value) = registry::enum_value(name) {
        return format!(
            "`{name}` is a GL enum that Orthodox does not model; to pass it as an invalid one, \
             write {value:#06X}"
        );
    }
    let hint = match name.to_ascii_lowercase().as_str() {
        "inf" => "; did you mean `INFINITY`?".into(),
        _ => suggestion(name, Expr::names()),
    };
    format!("unknown enum or name `{}`{hint}", excerpt(name))
}
