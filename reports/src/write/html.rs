//! `report.html`.

use std::io::{self, Write};

use askama::Template;

use crate::compare::Comparison;
use crate::model::Results;

#[derive(Template)]
#[template(ext = "html", source = "<!doctype html><meta charset=utf-8><pre>{{ text }}</pre>")]
struct Page<'a> {
    text: &'a str,
}

pub(crate) fn report(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let mut text = Vec::new();
    super::markdown::report(results, &mut text)?;
    Page { text: &String::from_utf8_lossy(&text) }.write_into(out)
}

pub(crate) fn comparison(comparison: &Comparison<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut text = Vec::new();
    super::markdown::comparison(comparison, &mut text)?;
    Page { text: &String::from_utf8_lossy(&text) }.write_into(out)
}
