//! The `expect` step.

use super::names::Names;
use super::yaml::{Body, Node, Problem};
use crate::syntax::{Value, parse_expression};
use crate::{Pin, Pinned, Stack, excerpt};

const KEYS: [&str; 10] = [
    "error",
    "mode",
    "modelview",
    "projection",
    "texture",
    "color",
    "modelview_depth",
    "projection_depth",
    "texture_depth",
    "color_depth",
];
const STACKS: [Stack; 4] = [Stack::Modelview, Stack::Projection, Stack::Texture(0), Stack::Color];

pub(super) fn pins(node: &Node, names: &Names) -> Result<Vec<Pin>, Problem> {
    let [error, mode, per_stack @ ..] = node.fields("`expect`", KEYS)?;
    let (matrices, depths) = per_stack.split_at(STACKS.len());
    let mut pins = Vec::new();
    pins.extend(error.map(|code| word(code, names)).transpose()?.map(Pin::Error));
    pins.extend(mode.map(|mode| word(mode, names)).transpose()?.map(Pin::Mode));
    for ((stack, top), depth) in STACKS.into_iter().zip(matrices).zip(depths) {
        if let Some(top) = top {
            pins.push(Pin::Matrix(stack, matrix(top, names)?));
        }
        if let Some(depth) = depth {
            pins.push(Pin::Depth(stack, word(depth, names)?));
        }
    }
    if pins.is_empty() { Err(node.problem("`expect` is empty")) } else { Ok(pins) }
}

fn constant(text: &str) -> Result<Value, String> {
    let value = parse_expression(text, &[])?.value(None);
    value.map_err(|_| format!("`{}` is not a constant", excerpt(text)))
}

fn word(node: &Node, names: &Names) -> Result<u32, Problem> {
    let text = node.text("this pin")?;
    match names.fill(text).and_then(|text| constant(&text)).map_err(|cause| node.problem(cause))? {
        Value::Int(value) if u32::try_from(value).is_ok() => Ok(value as u32),
        _ => Err(node.problem(format!("`{}` is no enum or depth", excerpt(text)))),
    }
}

fn matrix(node: &Node, names: &Names) -> Result<Box<[Pinned; 16]>, Problem> {
    let form = "a pinned matrix is one list of 16 numbers in [ ], column by column";
    let Body::List(items) = &names.follow(node).map_err(|cause| node.problem(cause))?.body else {
        return Err(node.problem(form));
    };
    let number = |item: &Node| {
        let text = names.fill(item.as_text().ok_or(form)?)?;
        Ok(Pinned { value: constant(&text)?.real(), rounding: rounding(&text) })
    };
    let numbers: Result<Vec<_>, String> = items.iter().map(number).collect();
    let numbers = numbers.map_err(|cause| node.problem(cause))?;
    numbers.try_into().map_err(|_| node.problem(format!("{form}, not {}", items.len())))
}

fn rounding(text: &str) -> f64 {
    let fraction = text.split_once('.').map_or("", |(_, fraction)| fraction);
    match fraction.len() {
        3.. if text.parse::<f64>().is_ok() && fraction.bytes().all(|b| b.is_ascii_digit()) => {
            0.5 * 0.1f64.powf(fraction.len() as f64)
        }
        _ => 0.0,
    }
}
