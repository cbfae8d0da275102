//! Calls as they are written in C.

mod comma;
mod expr;
mod parser;
mod token;
mod unknown;

use std::str::FromStr;

use crate::{
    CONTEXTS, Call, Command, Entry, FIXED_ONE, MatrixOp, ObjectName, Param, Scalar, enums, excerpt,
};
pub(crate) use expr::{Expr, NoValue, Scope, Value};
use parser::{Argument, Parser};

/// A call whose arguments may depend on the target or on a repeat's counter.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Formula {
    entry: Entry,
    values: Vec<Expr>,
    /// The values, by index, that stand for object names.
    names: Vec<(usize, ObjectName)>,
    /// The index of the value that is written as `sizeof`.
    size: Option<usize>,
    result: Option<ObjectName>,
    context: usize,
}

pub(crate) fn parse_expression(text: &str, counters: &[String]) -> Result<Expr, String> {
    let mut parser = Parser::new(text, counters)?;
    let expression = parser.expression()?;
    parser.end().map(|()| expression)
}

impl Formula {
    /// The calls of a step. There is at least one.
    pub(crate) fn parse(text: &str, counters: &[String]) -> Result<Vec<Formula>, String> {
        let mut parser = Parser::new(text, counters)?;
        let mut formulas = vec![Formula::next(&mut parser)?];
        while !parser.is_at_end() {
            formulas.push(Formula::next(&mut parser)?);
        }
        Ok(formulas)
    }

    fn next(parser: &mut Parser) -> Result<Formula, String> {
        let result = parser.result_name()?;
        let name = parser.name()?;
        let entry = Entry::named(name).ok_or_else(|| unknown::call(name))?;
        let in_pairs = entry.command() == Command::SetViewport
            || matches!(entry.command().matrix_op(), Some(MatrixOp::Frustum | MatrixOp::Ortho));
        if let Some(message) = comma::decimal_comma(parser.call_tokens(), in_pairs) {
            return Err(message);
        }
        parser.expect("(")?;
        let arguments = parser.arguments().map_err(|problem| with_output_hint(entry, problem))?;
        let context = parser.context()?;
        while parser.take(";") {}
        let mut names = Vec::new();
        let size = arguments.iter().position(|it| matches!(it, Argument::Size));
        let values = spread(entry, arguments, &mut names)?;
        Ok(Formula { entry, values, names, size, result, context })
    }

    pub(crate) fn call(&self, scope: Option<Scope>) -> Result<Call, NoValue> {
        let mut values = Vec::with_capacity(self.values.len());
        let (mut raw_fixed, mut real_fixed) = (false, false);
        for (expr, scalar) in self.values.iter().zip(self.entry.value_types_for(self.values.len()))
        {
            let (value, scalar) = (expr.value(scope)?, self.entry.type_in_call(scalar, &values));
            if scalar == Scalar::Fixed && value.real() != 0.0 {
                *(if let Value::Int(_) = value { &mut raw_fixed } else { &mut real_fixed }) = true;
            }
            values.push(convert(expr, value, scalar).map_err(NoValue::Invalid)?);
        }
        if raw_fixed && real_fixed {
            return Err(NoValue::Invalid(format!("it mixes two forms of GLfixed: {FIXED_FORMS}")));
        }
        if let Some(at) = self.size {
            values[at] = Call::new(self.entry, &values).array_size() as f64;
        }
        self.link(Call::new(self.entry, &values)).map_err(NoValue::Invalid)
    }

    fn link(&self, mut call: Call) -> Result<Call, String> {
        let entry = self.entry;
        for &(index, name) in &self.names {
            call = call.with_name_at(index, name).ok_or_else(|| misplaced(name))?;
        }
        if let Some(name) = self.result {
            call = call.with_result_name(name).ok_or_else(|| format!("{entry} returns no name"))?;
        }
        call.on_context(self.context).ok_or_else(|| format!("the last context is {}", CONTEXTS - 1))
    }
}

const FIXED_FORMS: &str = "an integer is raw 16.16 as in C (65536), and a number with a point is \
                           the value that it stands for (1.0)";

fn misplaced(name: ObjectName) -> String {
    format!("`{name}` can stand only for a GLuint")
}

fn with_output_hint(entry: Entry, problem: String) -> String {
    if entry.params().contains(&Param::NULL) {
        return format!("{problem} (a step leaves out the null pointer)");
    }
    let has_output = entry.params().iter().any(|param| !param.is_written());
    match has_output && !problem.ends_with('?') {
        true => format!("{problem} (a step leaves out the output pointer)"),
        false => problem,
    }
}

/// Checks the arguments against the entry point's parameters, and spreads arrays out.
fn spread(
    entry: Entry,
    arguments: Vec<Argument>,
    names: &mut Vec<(usize, ObjectName)>,
) -> Result<Vec<Expr>, String> {
    let params = || entry.params().iter().filter(|param| param.is_written());
    let (wanted, given) = (params().count(), arguments.len());
    if wanted != given {
        let plural = if wanted == 1 { "" } else { "s" };
        let problem = format!("{entry} takes {wanted} argument{plural}, not {given}");
        return Err(with_output_hint(entry, problem));
    }
    let mut values = Vec::with_capacity(wanted);
    for (number, (param, argument)) in (1..).zip(params().zip(arguments)) {
        match (*param, argument) {
            (text, Argument::Text(bytes)) if text.is_text() => {
                values.extend(bytes.into_iter().map(|byte| Expr::Number(Value::Int(byte.into()))));
            }
            (text, _) if text.is_text() => {
                return Err(format!("argument {number} of {entry} is text in double quotes"));
            }
            (_, Argument::Text(_)) => {
                return Err(format!("argument {number} of {entry} is no text"));
            }
            (Param::Value(_), Argument::Name(name)) => {
                names.push((values.len(), name));
                values.push(Expr::Number(Value::Int(0)));
            }
            (_, Argument::Name(name)) => return Err(misplaced(name)),
            (Param::Value(Scalar::Int), Argument::Size)
                if matches!(entry.command(), Command::FillBuffer | Command::SetAssembly) =>
            {
                values.push(Expr::Number(Value::Int(0)));
            }
            (_, Argument::Size) => {
                return Err(format!("argument {number} of {entry} is no size in bytes"));
            }
            (Param::Value(Scalar::Enum), Argument::Value(expr)) => values.push(expr.into_enum()),
            (Param::Value(_), Argument::Value(expr)) => values.push(expr),
            (Param::Value(_), Argument::Array(_)) => {
                return Err(format!("argument {number} of {entry} is one value, not an array"));
            }
            (array, Argument::Value(_)) if array.has_any_length() => {
                return Err(format!("argument {number} of {entry} is numbers in braces"));
            }
            (array, Argument::Value(_)) => {
                let length = array.values();
                return Err(format!("argument {number} of {entry} is {length} numbers in braces"));
            }
            (array, Argument::Array(mut elements)) => {
                let direction = Expr::Number(Value::Int(enums::SPOT_DIRECTION.into()));
                if elements.len() == 3 && values.last() == Some(&direction) {
                    elements.push(Expr::Number(Value::Int(0)));
                }
                let (length, given) = (array.values(), elements.len());
                if given != length && !array.has_any_length() {
                    return Err(format!("{entry} takes an array of {length} numbers, not {given}"));
                }
                values.append(&mut elements);
            }
        }
    }
    Ok(values)
}

/// Converts as C does when it passes an argument, but refuses where C would lose the meaning.
fn convert(expr: &Expr, value: Value, scalar: Scalar) -> Result<f64, String> {
    let real = value.real();
    let type_name = scalar.c_name();
    match (scalar, value) {
        (Scalar::Float | Scalar::Double, _) => Ok(real),
        (Scalar::Fixed, Value::Float(_) | Value::Double(_)) => match expr {
            Expr::Number(_) if (-32768.0..32768.0).contains(&real) => Ok(real * FIXED_ONE),
            Expr::Number(_) => Err(format!("{real} does not fit a GLfixed: {FIXED_FORMS}")),
            _ => Err("arithmetic on reals needs a (GLfixed) cast, which gives raw 16.16".into()),
        },
        _ if real.fract() != 0.0 => Err(format!("a {type_name} is a whole number, not {real}")),
        (Scalar::Byte, _) if (0.0..256.0).contains(&real) => Ok(real),
        (Scalar::Byte, _) => Err(format!("{real} does not fit a {type_name}")),
        _ if (i32::MIN.into()..=u32::MAX.into()).contains(&real) => {
            Ok(scalar.value_of(u64::from(real as i64 as u32)))
        }
        _ => Err(format!("{real} does not fit a {type_name}")),
    }
}

/// Text that is not a call.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{text}`: {cause}")]
pub struct SyntaxError {
    text: String,
    cause: String,
}

impl SyntaxError {
    pub(crate) fn new(text: &str, cause: String) -> SyntaxError {
        SyntaxError { text: excerpt(text), cause }
    }
}

/// One or more calls, with or without a `;` after each.
pub fn parse_calls(text: &str) -> Result<Vec<Call>, SyntaxError> {
    let call = |formula: Formula| {
        formula.call(None).map_err(|problem| match problem {
            NoValue::Invalid(cause) => cause,
            NoValue::Later | NoValue::Lacks(_) => "a limit has a value only in a case".into(),
        })
    };
    let calls = Formula::parse(text, &[]).and_then(|all| all.into_iter().map(call).collect());
    calls.map_err(|cause| SyntaxError::new(text, cause))
}

impl FromStr for Call {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Call, SyntaxError> {
        let only = <[Call; 1]>::try_from(parse_calls(text)?).map(|[call]| call);
        only.map_err(|_| SyntaxError::new(text, "it is more than one call".into()))
    }
}
