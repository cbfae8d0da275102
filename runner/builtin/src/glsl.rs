//! GLSL with no branches, loops, functions or lookups, run straight from its text.

use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

use crate::Gl;
use crate::matrix::Matrix;
use crate::words::Words;

const DEEPEST: usize = 64;

/// A float, a vector or a square matrix.
#[derive(Clone, Debug)]
pub(crate) struct Value {
    /// Column by column.
    pub(crate) numbers: Vec<f32>,
    columns: usize,
}

pub(crate) type Variables = BTreeMap<String, Value>;

impl Value {
    pub(crate) fn vector(numbers: &[f32]) -> Value {
        Value { numbers: numbers.into(), columns: 1 }
    }

    fn zero(type_name: &str) -> Option<Value> {
        let (columns, rows) = match type_name.as_bytes() {
            b"float" => (1, 1),
            [b'v', b'e', b'c', size @ b'2'..=b'4'] => (1, usize::from(size - b'0')),
            [b'm', b'a', b't', size @ b'2'..=b'4'] => {
                (usize::from(size - b'0'), usize::from(size - b'0'))
            }
            _ => return None,
        };
        Some(Value { numbers: vec![0.0; columns * rows], columns })
    }

    fn rows(&self) -> usize {
        self.numbers.len() / self.columns
    }

    fn filled(mut self, element: impl Fn(usize, usize) -> f32) -> Value {
        let rows = self.rows();
        self.numbers
            .iter_mut()
            .enumerate()
            .for_each(|(at, it)| *it = element(at % rows, at / rows));
        self
    }

    fn at(&self, row: usize, column: usize) -> f32 {
        self.numbers[(column * self.rows() + row) % self.numbers.len()]
    }

    /// Number by number. A float goes with each of the other's.
    fn zip(&self, other: &Value, op: impl Fn(f32, f32) -> f32) -> Option<Value> {
        let [a, b] = [self, other].map(|it| it.numbers.len());
        let larger = if a < b { other } else { self };
        (a == b || a.min(b) == 1).then(|| {
            larger.clone().filled(|row, column| op(self.at(row, column), other.at(row, column)))
        })
    }

    fn times(&self, other: &Value) -> Option<Value> {
        let size = self.columns.max(other.columns);
        if size == 1 || self.numbers.len().min(other.numbers.len()) == 1 {
            return self.zip(other, |a, b| a * b);
        }
        (self.rows() == other.rows()).then(|| match self.columns {
            1 => self
                .clone()
                .filled(|at, _| (0..size).map(|k| self.numbers[k] * other.at(k, at)).sum()),
            _ => other.clone().filled(|row, column| {
                (0..size).map(|k| self.at(row, k) * other.at(k, column)).sum()
            }),
        })
    }

    fn dot(&self, other: &Value) -> Option<Value> {
        Some(Value::vector(&[self.zip(other, |a, b| a * b)?.numbers.iter().sum()]))
    }

    fn map(&self, op: impl Fn(f32) -> f32) -> Option<Value> {
        self.zip(self, |a, _| op(a))
    }

    fn constructed(self, parts: &[Value]) -> Option<Value> {
        let (all, size) =
            (Vec::from_iter(parts.iter().flat_map(|it| it.numbers.clone())), self.columns);
        Some(match parts {
            [given] if size > 1 && given.columns > 1 => {
                self.filled(|row, column| match row.max(column) < given.columns {
                    true => given.at(row, column),
                    false => f32::from(row == column),
                })
            }
            _ if all.len() == 1 => {
                self.filled(|row, column| if size == 1 || row == column { all[0] } else { 0.0 })
            }
            _ => Value { numbers: all.get(..self.numbers.len())?.into(), ..self },
        })
    }
}

struct Run<'a> {
    words: Words<'a>,
    gl: &'a Gl,
    variables: Variables,
    depth: usize,
}

/// Runs a shader on `variables`, which hold its inputs and its built-in outputs. `None` if it does not
/// compile: as there is no branch, that does not depend on their values.
pub(crate) fn run(text: &str, gl: &Gl, variables: Variables) -> Option<Variables> {
    let mut run = Run { words: Words::new(text), gl, variables, depth: 0 };
    while run.words.skip(&["varying"]) {
        let zero = Value::zero(run.words.next())?;
        loop {
            run.variables.entry(run.words.next().into()).or_insert(zero.clone());
            if !run.words.skip(&[","]) {
                break;
            }
        }
        run.words.need(";")?;
    }
    let is_main = run.words.skip(&["void", "main", "(", ")", "{"])
        || run.words.skip(&["void", "main", "(", "void", ")", "{"]);
    while is_main && !run.words.skip(&["}"]) {
        run.statement()?;
    }
    (is_main && run.words.next().is_empty()).then_some(run.variables)
}

impl Run<'_> {
    fn name(&mut self) -> Option<String> {
        let name = self.words.next();
        let is_array = name == "gl_TexCoord" || name.starts_with("gl_TextureMatrix");
        Some(if is_array { format!("{name}[{}]", self.words.index()?) } else { name.into() })
    }

    fn statement(&mut self) -> Option<()> {
        let declared = Value::zero(self.words.peek()).inspect(|_| _ = self.words.next());
        let name = self.name()?;
        let mut whole = declared.or_else(|| self.variables.get(&name).cloned())?;
        if !self.words.skip(&[";"]) {
            let (old, places) = self.part(&whole)?;
            let sign = if self.words.peek() == "=" { "" } else { self.words.next() };
            let operand = self.words.need("=").and_then(|()| self.sum())?;
            let new = if sign.is_empty() { operand } else { operate(sign, &old, &operand)? };
            self.words.need(";").filter(|()| new.numbers.len() == places.len())?;
            places
                .into_iter()
                .zip(new.numbers)
                .for_each(|(place, number)| whole.numbers[place] = number);
        }
        self.variables.insert(name, whole);
        Some(())
    }

    /// What subscripts and swizzles choose of a value, and its places there.
    fn part(&mut self, whole: &Value) -> Option<(Value, Vec<usize>)> {
        let (mut places, mut columns) = (Vec::from_iter(0..whole.numbers.len()), whole.columns);
        loop {
            places = if self.words.peek() == "[" {
                places.chunks(columns).nth(self.words.index()?)?.into()
            } else if self.words.skip(&["."]) {
                self.words
                    .swizzle()?
                    .into_iter()
                    .map(|at| places.get(at).copied())
                    .collect::<Option<_>>()?
            } else {
                let numbers: Vec<f32> = places.iter().map(|&at| whole.numbers[at]).collect();
                return (!places.is_empty()).then_some((Value { numbers, columns }, places));
            };
            columns = 1;
        }
    }

    fn sum(&mut self) -> Option<Value> {
        let mut value = self.product()?;
        while matches!(self.words.peek(), "+" | "-") {
            value = operate(self.words.next(), &value, &self.product()?)?;
        }
        Some(value)
    }

    fn product(&mut self) -> Option<Value> {
        let mut value = self.term()?;
        while matches!(self.words.peek(), "*" | "/") {
            value = operate(self.words.next(), &value, &self.term()?)?;
        }
        Some(value)
    }

    fn term(&mut self) -> Option<Value> {
        self.depth += 1;
        let name = self.name().filter(|_| self.depth < DEEPEST)?;
        let value = match &*name {
            "-" => self.term()?.map(|it| -it)?,
            "(" => self.sum().filter(|_| self.words.skip(&[")"]))?,
            _ if name.starts_with(|first: char| first.is_ascii_digit() || first == '.') => {
                Value::vector(&[name.parse().ok()?])
            }
            _ if self.words.skip(&["("]) => {
                let mut args = Vec::new();
                while !self.words.skip(&[")"]) {
                    args.push((args.is_empty() || self.words.skip(&[","])).then(|| self.sum())??);
                }
                self.call(&name, &args)?
            }
            _ => self.variables.get(&name).cloned().or_else(|| self.uniform(&name))?,
        };
        self.depth -= 1;
        Some(self.part(&value)?.0)
    }

    fn call(&self, name: &str, args: &[Value]) -> Option<Value> {
        match (name, args) {
            ("ftransform", []) => self.uniform("gl_ProjectionMatrix")?.times(
                &self.uniform("gl_ModelViewMatrix")?.times(self.variables.get("gl_Vertex")?)?,
            ),
            ("abs", [x]) => x.map(f32::abs),
            ("fract", [x]) => x.map(|it| it - libm::floorf(it)),
            ("min", [x, y]) => x.zip(y, f32::min),
            ("max", [x, y]) => x.zip(y, f32::max),
            ("clamp", [x, low, high]) => x.zip(low, f32::max)?.zip(high, f32::min),
            ("dot", [x, y]) => x.dot(y),
            ("length", [x]) => x.dot(x)?.map(libm::sqrtf),
            ("normalize", [x]) => operate("/", x, &self.call("length", args)?),
            ("transpose", [m]) => Some(m.clone().filled(|row, column| m.at(column, row))),
            _ => Value::zero(name)?.constructed(args),
        }
    }

    fn uniform(&self, name: &str) -> Option<Value> {
        let stacks = &self.gl.stacks;
        let whole = |matrix: Matrix| Value { numbers: matrix.0.into(), columns: 4 };
        let (name, unit) =
            name.strip_suffix(']').and_then(|it| it.split_once('[')).unwrap_or((name, "0"));
        let (matrix, form) = match name.split_once("Matrix") {
            _ if name == "gl_NormalScale" => {
                return Some(Value::vector(&[self.gl.rescale_factor()]));
            }
            Some(("gl_Normal", "")) => {
                let matrix = stacks.modelview.top.linear_part().inverse().transposed();
                return Value::zero("mat3")?.constructed(&[whole(matrix)]);
            }
            Some(("gl_ModelView", form)) => (stacks.modelview.top, form),
            Some(("gl_Projection", form)) => (stacks.projection.top, form),
            Some(("gl_ModelViewProjection", form)) => {
                (stacks.projection.top.times(&stacks.modelview.top), form)
            }
            Some(("gl_Texture", form)) => {
                (stacks.texture.get(unit.parse::<usize>().ok()?)?.top, form)
            }
            _ => return None,
        };
        Some(whole(match form {
            "" => matrix,
            "Inverse" => matrix.inverse(),
            "Transpose" => matrix.transposed(),
            "InverseTranspose" => matrix.inverse().transposed(),
            _ => return None,
        }))
    }
}

fn operate(sign: &str, a: &Value, b: &Value) -> Option<Value> {
    match sign {
        "+" => a.zip(b, |a, b| a + b),
        "-" => a.zip(b, |a, b| a - b),
        "*" => a.times(b),
        "/" => a.zip(b, |a, b| a / b),
        _ => None,
    }
}
