//! The assembly of ARB_vertex_program and ARB_fragment_program.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::rc::Rc;

use orthodox_cases::{Rule, Stack, excerpt};

use super::tokens::Tokens;
use super::{Base, Binary, Id, Kind, Node, Shader, Slot, Unary, Uniform, Unmodelled};

/// What every fragment program may have. A vertex program may have more.
const MOST_INSTRUCTIONS: usize = 48;
const MOST_TEMPORARIES: usize = 12;

type Register = [Id; 4];

#[derive(Clone)]
enum Name {
    Temporary([Option<Id>; 4]),
    Output(Slot),
    Single(Register),
    Array(Vec<Register>),
}

struct Assembler<'a> {
    tokens: Tokens<'a>,
    kind: Kind,
    shader: Shader,
    names: BTreeMap<&'a str, Name>,
    instructions: usize,
}

pub(crate) fn assemble(kind: Kind, text: &str) -> Result<Shader, Unmodelled> {
    let header = if kind == Kind::Vertex { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    let body = text.strip_prefix(header).filter(|body| body.starts_with(char::is_whitespace));
    let body = body.ok_or_else(|| format!("a program that does not start with {header}"))?;
    let (shader, names) = Default::default();
    let mut it =
        Assembler { tokens: Tokens::new(body, "#")?, kind, shader, names, instructions: 0 };
    if kind == Kind::Vertex && it.tokens.take("OPTION") {
        it.tokens.expect("ARB_position_invariant")?;
        it.tokens.expect(";")?;
        let position = from_fn(|at| Some(it.shader.add(Node::FixedPosition(at))));
        it.shader.outputs.insert(Slot::Position, position);
        it.shader.is_invariant = true;
    }
    while !it.tokens.take("END") {
        it.statement()?;
        it.tokens.expect(";")?;
        it.shader.check_size()?;
    }
    let temporaries = it.names.values().filter(|it| matches!(it, Name::Temporary(_))).count();
    if it.instructions > MOST_INSTRUCTIONS || temporaries > MOST_TEMPORARIES {
        return Err(format!(
            "a program of more than {MOST_INSTRUCTIONS} instructions or {MOST_TEMPORARIES} temporaries"
        ));
    }
    it.shader.finish(kind)
}

impl<'a> Assembler<'a> {
    fn new_name(&mut self) -> Result<&'a str, Unmodelled> {
        let name = self.tokens.peek(0);
        let is_reserved = name.len() >= 3 && !name.contains(char::is_lowercase)
            || ["fragment", "program", "result", "state", "texture", "vertex"].contains(&name);
        match is_reserved || self.names.contains_key(name) {
            true => Err(self.tokens.unexpected()),
            false => self.tokens.name(),
        }
    }

    fn statement(&mut self) -> Result<(), Unmodelled> {
        let word = self.tokens.name()?;
        if !["TEMP", "ATTRIB", "OUTPUT", "PARAM"].contains(&word) {
            return self.instruction(word);
        }
        loop {
            let name = self.new_name()?;
            let meaning = match word {
                "TEMP" => Name::Temporary([None; 4]),
                "PARAM" if self.tokens.take("[") => Name::Array(self.array()?),
                _ => {
                    self.tokens.expect("=")?;
                    match word {
                        "ATTRIB" => Name::Single(self.attribute()?),
                        "OUTPUT" => Name::Output(self.result()?),
                        _ => Name::Single(self.parameters(false)?[0]),
                    }
                }
            };
            self.names.insert(name, meaning);
            if word != "TEMP" || !self.tokens.take(",") {
                return Ok(());
            }
        }
    }

    /// What follows the `[` of a declaration.
    fn array(&mut self) -> Result<Vec<Register>, Unmodelled> {
        let length = (self.tokens.peek(0) != "]").then(|| self.tokens.index(25)).transpose()?;
        ["]", "=", "{"].into_iter().try_for_each(|token| self.tokens.expect(token))?;
        let mut registers = self.parameters(true)?;
        while self.tokens.take(",") {
            registers.extend(self.parameters(true)?);
        }
        self.tokens.expect("}")?;
        match length.is_none_or(|length| length == registers.len()) {
            true => Ok(registers),
            false => Err("an array that is given another number of rows than it has".into()),
        }
    }

    fn constant(&mut self) -> Result<Id, Unmodelled> {
        let sign = if self.tokens.take("-") { -1.0 } else { 1.0 };
        Ok(self.shader.add(Node::Constant(sign * self.tokens.number()?)))
    }

    /// A constant or a binding. Only in an array may it come to several registers.
    fn parameters(&mut self, in_array: bool) -> Result<Vec<Register>, Unmodelled> {
        if self.tokens.take("state") {
            return self.matrix_rows(in_array).inspect(|rows| self.shader.parameters += rows.len());
        }
        self.shader.parameters += 1;
        if !self.tokens.take("{") {
            return Ok(vec![[self.constant()?; 4]]);
        }
        let mut given = vec![self.constant()?];
        while given.len() < 4 && self.tokens.take(",") {
            given.push(self.constant()?);
        }
        self.tokens.expect("}")?;
        let mut rest = |at| self.shader.add(Node::Constant(f64::from(at == 3)));
        Ok(vec![from_fn(|at| given.get(at).copied().unwrap_or_else(|| rest(at)))])
    }

    fn unit(&mut self) -> Result<u32, Unmodelled> {
        Ok(if self.tokens.peek(0) == "[" { self.tokens.subscript(32)? as u32 } else { 0 })
    }

    fn matrix_rows(&mut self, in_array: bool) -> Result<Vec<Register>, Unmodelled> {
        [".", "matrix", "."].into_iter().try_for_each(|token| self.tokens.expect(token))?;
        let stem = self.tokens.name()?;
        let base = match stem {
            "modelview" => Base::Top(Stack::Modelview),
            "projection" => Base::Top(Stack::Projection),
            "mvp" => Base::Product,
            "texture" => Base::Top(Stack::Texture(self.unit()?)),
            "program" => Base::Top(Stack::Program(self.tokens.subscript(32)? as u32)),
            _ => return Err(format!("state.matrix.{}", excerpt(stem))),
        };
        let mut name = match base {
            Base::Top(Stack::Texture(at) | Stack::Program(at)) => {
                format!("state.matrix.{stem}[{at}]")
            }
            _ => format!("state.matrix.{stem}"),
        };
        let modifier =
            ["inverse", "transpose", "invtrans"].into_iter().find(|it| self.tokens.take_member(it));
        name.extend(modifier.map(|it| format!(".{it}")));
        let rows = if self.tokens.take_member("row") {
            self.tokens.expect("[")?;
            let first = self.tokens.index(4)?;
            let last =
                if in_array && self.tokens.take("..") { self.tokens.index(4)? } else { first };
            self.tokens.expect("]")?;
            Some(first..=last).filter(|rows| !rows.is_empty())
        } else {
            in_array.then_some(0..=3)
        };
        let rows = rows.ok_or_else(|| format!("these rows of {name} at that place"))?;
        let [inverts, transposes] =
            ["inv", "trans"].map(|part| modifier.is_some_and(|it| it.contains(part)));
        let of = Rc::new(Uniform { base, inverts, transposes, name, rule: Rule::ProgramBindings });
        let row =
            |row| from_fn(|column| self.shader.add(Node::Element { of: of.clone(), row, column }));
        Ok(rows.map(row).collect())
    }

    fn attribute(&mut self) -> Result<Register, Unmodelled> {
        self.tokens.expect(if self.kind == Kind::Vertex { "vertex" } else { "fragment" })?;
        self.tokens.expect(".")?;
        let slot = match (self.kind, self.tokens.name()?) {
            (_, "color") => Slot::Color,
            (_, "texcoord") => Slot::TexCoord(self.unit()?),
            (Kind::Vertex, "position") => Slot::Position,
            (Kind::Vertex, "normal") => Slot::Normal,
            (_, other) => return Err(format!("the attribute `{}`", excerpt(other))),
        };
        Ok(from_fn(|at| self.shader.add(Node::Input(slot.clone(), at))))
    }

    fn result(&mut self) -> Result<Slot, Unmodelled> {
        ["result", "."].into_iter().try_for_each(|token| self.tokens.expect(token))?;
        Ok(match (self.kind, self.tokens.name()?) {
            (_, "color") => Slot::Color,
            (Kind::Vertex, "texcoord") => Slot::TexCoord(self.unit()?),
            (Kind::Vertex, "position") if !self.shader.is_invariant => Slot::Position,
            (_, other) => return Err(format!("the result `{}` in this program", excerpt(other))),
        })
    }

    fn components(&mut self) -> Result<Option<Vec<usize>>, Unmodelled> {
        let alphabets = &["xyzw", "rgba"][..if self.kind == Kind::Vertex { 1 } else { 2 }];
        self.tokens.take(".").then(|| self.tokens.components(alphabets, 4)).transpose()
    }

    /// A source after its comma. Its first `needed` numbers must have been written.
    fn source(&mut self, needed: &[usize], is_scalar: bool) -> Result<Register, Unmodelled> {
        self.tokens.expect(",")?;
        let (is_negated, word) = (self.tokens.take("-"), self.tokens.peek(0));
        let register = match self.names.get(word).cloned() {
            Some(name) => match (self.tokens.next(), name) {
                (_, Name::Temporary(ids)) => ids,
                (_, Name::Single(ids)) => ids.map(Some),
                (_, Name::Array(rows)) => rows[self.tokens.subscript(rows.len())?].map(Some),
                (_, Name::Output(_)) => return Err("reading a result".into()),
            },
            None if ["vertex", "fragment"].contains(&word) => self.attribute()?.map(Some),
            None => self.parameters(false)?[0].map(Some),
        };
        let order = match (self.components()?.as_deref(), is_scalar) {
            (Some(&[only]), _) => [only; 4],
            (Some(&[x, y, z, w]), false) => [x, y, z, w],
            (None, false) => [0, 1, 2, 3],
            _ => return Err(format!("this swizzle of `{}`", excerpt(word))),
        };
        // What an instruction does not use need not have been written.
        let mut ids = [self.shader.add(Node::Constant(0.0)); 4];
        for &at in needed {
            let unwritten = || format!("reading `{}` before it is written", excerpt(word));
            ids[at] = register[order[at]].ok_or_else(unwritten)?;
        }
        Ok(if is_negated {
            ids.map(|id| self.shader.add(Node::Unary(Unary::Negate, id)))
        } else {
            ids
        })
    }

    fn instruction(&mut self, opcode: &str) -> Result<(), Unmodelled> {
        self.instructions += 1;
        let word = self.tokens.peek(0);
        let output = match self.names.get(word).cloned() {
            Some(Name::Temporary(_)) => self.tokens.name().map(|_| None)?,
            Some(Name::Output(slot)) => self.tokens.name().map(|_| Some(slot))?,
            _ => Some(self.result()?),
        };
        let mask = self.components()?.unwrap_or(vec![0, 1, 2, 3]);
        if !mask.is_sorted_by(|a, b| a < b) {
            return Err("a write mask that is out of order".into());
        }
        let value = self.operation(opcode, &mask)?;
        let register = match (output, self.names.get_mut(word)) {
            (None, Some(Name::Temporary(register))) => register,
            (slot, _) => self.shader.outputs.entry(slot.expect("it is no temporary")).or_default(),
        };
        mask.into_iter().for_each(|at| register[at] = Some(value[at]));
        Ok(())
    }

    fn operation(&mut self, opcode: &str, mask: &[usize]) -> Result<Register, Unmodelled> {
        let (first, second): (&[usize], &[usize]) = match opcode {
            "DP3" => (&[0, 1, 2], &[0, 1, 2]),
            "DPH" => (&[0, 1, 2], &[0, 1, 2, 3]),
            "DP4" => (&[0, 1, 2, 3], &[0, 1, 2, 3]),
            _ => (mask, mask),
        };
        let a = self.source(first, opcode == "RCP")?;
        let one = self.shader.add(Node::Constant(1.0));
        let each = |it: &mut Self, op, a: Register, b: Register| {
            from_fn(|at| it.shader.add(Node::Binary(op, a[at], b[at])))
        };
        let op = match opcode {
            "MOV" => return Ok(a),
            "ABS" => return Ok(a.map(|id| self.shader.add(Node::Unary(Unary::Abs, id)))),
            "FRC" => return Ok(a.map(|id| self.shader.add(Node::Unary(Unary::Fract, id)))),
            "RCP" => return Ok(each(self, Binary::Divide, [one; 4], a)),
            "DP3" | "DPH" | "DP4" => {
                let b = self.source(second, false)?;
                let a = if opcode == "DPH" { [a[0], a[1], a[2], one] } else { a };
                return Ok([self.shader.dot(&a, &b[..second.len()]); 4]);
            }
            "ADD" => Binary::Add,
            "SUB" => Binary::Subtract,
            "MUL" | "MAD" => Binary::Multiply,
            "MIN" => Binary::Min,
            "MAX" => Binary::Max,
            _ => return Err(format!("the instruction `{}`", excerpt(opcode))),
        };
        let b = self.source(second, false)?;
        let result = each(self, op, a, b);
        if opcode != "MAD" {
            return Ok(result);
        }
        let c = self.source(mask, false)?;
        Ok(each(self, Binary::Add, result, c))
    }
}
