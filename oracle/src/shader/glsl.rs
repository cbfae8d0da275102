//! GLSL 1.10 and 1.20: varyings, and a `main` of declarations and assignments.

use std::collections::BTreeMap;
use std::rc::Rc;

use orthodox_cases::limits::NESTING;
use orthodox_cases::{Rule, Stack, excerpt};

use super::tokens::Tokens;
use super::value::{FLOAT, Type, Value};
use super::{Base, Binary, Id, Kind, Node, Shader, Slot, Unary, Uniform, Unmodelled};

const ALPHABETS: [&str; 3] = ["xyzw", "rgba", "stpq"];
const VEC4: Type = Type::Vector(4);

/// The words that a compiler may refuse as a variable's name, beside those of the types.
const RESERVED: &str = "asm attribute bool break bvec2 bvec3 bvec4 cast centroid class const continue \
    default discard do double else enum extern external false fixed for goto half highp if in inline \
    inout input int interface invariant ivec2 ivec3 ivec4 long lowp main mediump namespace noinline out \
    output packed precision public return short sizeof static struct switch template this true typedef \
    uniform union unsigned using varying void volatile while \
    abs clamp dot fract ftransform length max min normalize transpose";

/// Something that can be assigned to.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Variable<'a> {
    Local(&'a str),
    Output(Slot),
}

struct Compiler<'a> {
    tokens: Tokens<'a>,
    kind: Kind,
    version: u32,
    shader: Shader,
    /// What each holds so far.
    variables: BTreeMap<Variable<'a>, (Type, Vec<Option<Id>>)>,
    depth: usize,
}

pub(crate) fn compile(kind: Kind, text: &str) -> Result<Shader, Unmodelled> {
    let (version, body) = match text.trim_start().strip_prefix("#version ") {
        None => (110, text),
        Some(rest) => match rest.split_once('\n').map(|(number, body)| (number.trim(), body)) {
            Some(("110", body)) => (110, body),
            Some(("120", body)) => (120, body),
            _ => return Err("any GLSL but 110 and 120, with a line break after the number".into()),
        },
    };
    let (shader, variables) = Default::default();
    let mut it =
        Compiler { tokens: Tokens::new(body, "//")?, kind, version, shader, variables, depth: 0 };
    while it.tokens.take("varying") {
        it.varying()?;
    }
    ["void", "main", "("].into_iter().try_for_each(|token| it.tokens.expect(token))?;
    it.tokens.take("void");
    [")", "{"].into_iter().try_for_each(|token| it.tokens.expect(token))?;
    while !it.tokens.take("}") {
        it.statement()?;
    }
    if !it.tokens.peek(0).is_empty() {
        return Err(it.tokens.unexpected());
    }
    for (variable, (_, ids)) in it.variables {
        if let Variable::Output(slot) = variable {
            it.shader.outputs.insert(slot, std::array::from_fn(|at| *ids.get(at)?));
        }
    }
    it.shader.finish(kind)
}

fn mismatch(what: &str) -> Unmodelled {
    format!("`{}` on values of these types in a shader", excerpt(what))
}

/// The matrix of a name such as `gl_ProjectionMatrixInverse`, and whether it inverts and transposes.
fn matrix_named(name: &str) -> Option<(Base, bool, bool)> {
    let (stem, form) = name.strip_prefix("gl_")?.split_once("Matrix")?;
    let base = match stem {
        "ModelView" => Base::Top(Stack::Modelview),
        "Projection" => Base::Top(Stack::Projection),
        "ModelViewProjection" => Base::Product,
        "Texture" => Base::Top(Stack::Texture(0)),
        "Normal" => return form.is_empty().then_some((Base::Corner, true, true)),
        _ => return None,
    };
    let at = ["", "Inverse", "Transpose", "InverseTranspose"].iter().position(|it| *it == form)?;
    Some((base, at % 2 == 1, at >= 2))
}

impl<'a> Compiler<'a> {
    fn new_name(&mut self) -> Result<&'a str, Unmodelled> {
        let name = self.tokens.peek(0);
        let is_taken = RESERVED.split_whitespace().any(|word| word == name)
            || ["gl_", "sampler", "mat2", "mat3", "mat4"].iter().any(|it| name.starts_with(it))
            || name.contains("__")
            || Type::named(name).is_some()
            || self.shader.varyings.contains_key(name)
            || self.variables.contains_key(&Variable::Local(name));
        if is_taken { Err(self.tokens.unexpected()) } else { self.tokens.name() }
    }

    fn varying(&mut self) -> Result<(), Unmodelled> {
        let Some(Type::Vector(size)) = Type::named(self.tokens.peek(0)) else {
            return Err(self.tokens.unexpected());
        };
        self.tokens.next();
        loop {
            let name = self.new_name()?;
            self.shader.varyings.insert(name.into(), size);
            if !self.tokens.take(",") {
                return self.tokens.expect(";");
            }
        }
    }

    fn statement(&mut self) -> Result<(), Unmodelled> {
        if let Some(kind) = Type::named(self.tokens.peek(0)) {
            self.tokens.next();
            let name = self.new_name()?;
            let ids = match self.tokens.take("=") {
                true => self.value_of_type(kind)?.into_iter().map(Some).collect(),
                false => vec![None; kind.count()],
            };
            self.variables.insert(Variable::Local(name), (kind, ids));
            return self.tokens.expect(";");
        }
        let name = self.tokens.peek(0);
        let variable = self.variable()?.ok_or_else(|| self.tokens.unexpected())?;
        let (kind, places) = self.part_of(self.variables[&variable].0)?;
        if (1..places.len()).any(|at| places[..at].contains(&places[at])) {
            return Err(mismatch(name));
        }
        let ids = match self.tokens.next() {
            "=" => self.value_of_type(kind)?,
            sign @ ("+=" | "-=" | "*=" | "/=") => {
                let (old, operand) =
                    (Value(kind, self.read(&variable, &places, name)?), self.sum()?);
                let new = self.operate(&sign[..1], old, operand)?;
                Some(new.1).filter(|_| new.0 == kind).ok_or_else(|| mismatch(sign))?
            }
            other => return Err(mismatch(other)),
        };
        for (place, id) in places.into_iter().zip(ids) {
            self.variables.entry(variable.clone()).and_modify(|it| it.1[place] = Some(id));
        }
        self.tokens.expect(";")
    }

    /// Takes the name of a local variable or an output, if one is next.
    fn variable(&mut self) -> Result<Option<Variable<'a>>, Unmodelled> {
        let name = self.tokens.peek(0);
        let (slot, kind) = match (self.kind, name, self.shader.varyings.get(name)) {
            _ if self.variables.contains_key(&Variable::Local(name)) => {
                return Ok(Some(Variable::Local(self.tokens.next())));
            }
            (Kind::Vertex, "gl_Position", _) => (Slot::Position, VEC4),
            (Kind::Vertex, "gl_ClipVertex", _) => (Slot::ClipVertex, VEC4),
            (Kind::Vertex, "gl_TexCoord", _) => (Slot::TexCoord(0), VEC4),
            (Kind::Vertex, "gl_FrontColor", _) | (Kind::Fragment, "gl_FragColor", _) => {
                (Slot::Color, VEC4)
            }
            (Kind::Vertex, _, Some(&size)) => (Slot::Varying(name.into()), Type::Vector(size)),
            _ => return Ok(None),
        };
        self.tokens.next();
        let variable = Variable::Output(self.with_unit(slot)?);
        self.variables.entry(variable.clone()).or_insert((kind, vec![None; kind.count()]));
        Ok(Some(variable))
    }

    fn with_unit(&mut self, slot: Slot) -> Result<Slot, Unmodelled> {
        Ok(if slot == Slot::TexCoord(0) {
            Slot::TexCoord(self.tokens.subscript(32)? as u32)
        } else {
            slot
        })
    }

    fn read(
        &self,
        variable: &Variable<'a>,
        places: &[usize],
        name: &str,
    ) -> Result<Vec<Id>, Unmodelled> {
        let ids: Option<_> = places.iter().map(|&at| self.variables[variable].1[at]).collect();
        ids.ok_or_else(|| format!("reading `{}` before it is written", excerpt(name)))
    }

    /// Takes any subscripts and swizzles, and gives the type and the places that they choose.
    fn part_of(&mut self, mut kind: Type) -> Result<(Type, Vec<usize>), Unmodelled> {
        let mut places: Vec<usize> = (0..kind.count()).collect();
        loop {
            places = match (kind, self.tokens.peek(0)) {
                (Type::Matrix(size), "[") => {
                    places[size * self.tokens.subscript(size)?..][..size].into()
                }
                (Type::Vector(size @ 2..), "[") => vec![places[self.tokens.subscript(size)?]],
                (Type::Vector(size @ 2..), ".") => {
                    self.tokens.next();
                    self.tokens
                        .components(&ALPHABETS, size)?
                        .into_iter()
                        .map(|at| places[at])
                        .collect()
                }
                _ => return Ok((kind, places)),
            };
            kind = Type::Vector(places.len());
        }
    }

    /// From 1.20 on, a whole number may stand for a float.
    fn converted(&self, Value(kind, ids): Value) -> Value {
        Value(if kind == Type::Int && self.version >= 120 { FLOAT } else { kind }, ids)
    }

    fn value_of_type(&mut self, kind: Type) -> Result<Vec<Id>, Unmodelled> {
        let value = self.sum()?;
        let Value(own, ids) = self.converted(value);
        if own == kind { Ok(ids) } else { Err(mismatch("=")) }
    }

    fn operate(&mut self, sign: &str, a: Value, b: Value) -> Result<Value, Unmodelled> {
        let op = match sign {
            "+" => Binary::Add,
            "-" => Binary::Subtract,
            "*" => Binary::Multiply,
            _ => Binary::Divide,
        };
        self.shader.check_size()?;
        let is_whole = a.0 == Type::Int && b.0 == Type::Int;
        let result = self.shader.binary(op, &self.converted(a), &self.converted(b));
        result.filter(|_| !is_whole).ok_or_else(|| mismatch(sign))
    }

    fn chain(
        &mut self,
        signs: [&str; 2],
        operand: fn(&mut Self) -> Result<Value, Unmodelled>,
    ) -> Result<Value, Unmodelled> {
        let mut value = operand(self)?;
        while signs.contains(&self.tokens.peek(0)) {
            let (sign, next) = (self.tokens.next(), operand(self)?);
            value = self.operate(sign, value, next)?;
        }
        Ok(value)
    }

    fn sum(&mut self) -> Result<Value, Unmodelled> {
        self.chain(["+", "-"], |it| it.chain(["*", "/"], Self::factor))
    }

    fn factor(&mut self) -> Result<Value, Unmodelled> {
        self.depth += 1;
        if self.depth > NESTING {
            return Err(format!("an expression that nests deeper than {NESTING}"));
        }
        let name = self.tokens.peek(0);
        let value = if self.tokens.take("-") {
            let value = self.factor()?;
            self.shader.unary(Unary::Negate, value)
        } else if let Some(variable) = self.variable()? {
            let (kind, places) = self.part_of(self.variables[&variable].0)?;
            Value(kind, self.read(&variable, &places, name)?)
        } else {
            let Value(kind, ids) = self.primary()?;
            let (kind, places) = self.part_of(kind)?;
            Value(kind, places.into_iter().map(|at| ids[at]).collect())
        };
        self.depth -= 1;
        Ok(value)
    }

    fn primary(&mut self) -> Result<Value, Unmodelled> {
        let name = self.tokens.peek(0);
        if self.tokens.take("(") {
            let value = self.sum()?;
            return self.tokens.expect(")").map(|()| value);
        }
        if name.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            let kind = if name.contains(['.', 'e', 'E']) { FLOAT } else { Type::Int };
            return Ok(Value(kind, vec![self.shader.add(Node::Constant(self.tokens.number()?))]));
        }
        self.tokens.name()?;
        if !self.tokens.take("(") {
            return self.built_in(name);
        }
        let mut args = Vec::new();
        while !self.tokens.take(")") {
            if !args.is_empty() {
                self.tokens.expect(",")?;
            }
            let arg = self.sum()?;
            args.push(self.converted(arg));
        }
        let result = match (Type::named(name), name, self.kind, args.len()) {
            (Some(kind), ..) => self.shader.construct(kind, &args, self.version),
            (_, "ftransform", Kind::Vertex, 0) => Some(Value::vector(
                (0..4).map(|at| self.shader.add(Node::FixedPosition(at))).collect(),
            )),
            _ => self.shader.function(name, &args, self.version),
        };
        result.ok_or_else(|| format!("the function `{}` with these arguments", excerpt(name)))
    }

    /// An input or a uniform.
    fn built_in(&mut self, name: &str) -> Result<Value, Unmodelled> {
        if let Some((mut base, inverts, transposes)) = matrix_named(name) {
            let mut name = name.to_owned();
            if let Base::Top(Stack::Texture(unit)) = &mut base {
                *unit = self.tokens.subscript(32)? as u32;
                name += &format!("[{unit}]");
            }
            let (size, rule) = if base == Base::Corner {
                (3, Rule::ShaderNormal)
            } else {
                (4, Rule::ShaderMatrices)
            };
            let of = Rc::new(Uniform { base, inverts, transposes, name, rule });
            let element = |at| Node::Element { of: of.clone(), row: at % size, column: at / size };
            let ids = (0..size * size).map(|at| self.shader.add(element(at)));
            return Ok(Value(Type::Matrix(size), ids.collect()));
        }
        let unit = (0..8).find(|unit| name == format!("gl_MultiTexCoord{unit}"));
        let (slot, size) = match (self.kind, name, unit, self.shader.varyings.get(name)) {
            (_, "gl_NormalScale", ..) => {
                return Ok(Value(FLOAT, vec![self.shader.add(Node::NormalScale)]));
            }
            (_, "gl_Color", ..) => (Slot::Color, 4),
            (Kind::Vertex, "gl_Vertex", ..) => (Slot::Position, 4),
            (Kind::Vertex, "gl_Normal", ..) => (Slot::Normal, 3),
            (Kind::Vertex, _, Some(unit), _) => (Slot::TexCoord(unit), 4),
            (Kind::Fragment, "gl_TexCoord", ..) => (self.with_unit(Slot::TexCoord(0))?, 4),
            (Kind::Fragment, .., Some(&size)) => (Slot::Varying(name.into()), size),
            _ => return Err(format!("`{}` in this kind of shader", excerpt(name))),
        };
        Ok(Value::vector(self.shader.input(&slot, size)))
    }
}
