//! The arithmetic of ARB vertex and fragment programs, run straight from their text.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::array::from_fn;

use crate::Gl;
use crate::matrix::{Vector, dot, xyz};
use crate::vertex::Vertex;
use crate::words::Words;

/// One of a vertex's vectors.
#[derive(Clone, Copy)]
enum Member {
    Position,
    Color,
    TexCoord(usize),
}

impl Member {
    fn of(self, vertex: &mut Vertex) -> Option<&mut Vector> {
        match self {
            Member::Position => Some(&mut vertex.clip),
            Member::Color => Some(&mut vertex.color),
            Member::TexCoord(unit) => vertex.tex_coords.get_mut(unit),
        }
    }
}

struct Run<'a> {
    words: Words<'a>,
    gl: &'a Gl,
    input: Vertex,
    output: Vertex,
    registers: BTreeMap<&'a str, Vec<Vector>>,
    results: BTreeMap<&'a str, Member>,
}

/// Runs the program of one stage. For a vertex, `input.clip` is its position in object coordinates.
/// `None` if it does not load.
pub(crate) fn run(stage: usize, text: &str, gl: &Gl, input: &Vertex) -> Option<Vertex> {
    let words = Words::new(text.strip_prefix(["!!ARBvp1.0", "!!ARBfp1.0"][stage])?);
    let (registers, results) = Default::default();
    let mut run =
        Run { words, gl, input: input.clone(), output: input.clone(), registers, results };
    while !run.words.skip(&["END"]) {
        run.statement()?;
        run.words.need(";")?;
    }
    Some(run.output)
}

impl Run<'_> {
    fn statement(&mut self) -> Option<()> {
        match self.words.next() {
            "OPTION" => {
                self.words.need("ARB_position_invariant")?;
                let fixed = self.gl.fixed_function(self.input.clip);
                (self.output.eye, self.output.clip) = (fixed.eye, fixed.clip);
            }
            "TEMP" => loop {
                self.registers.insert(self.words.next(), vec![[0.0; 4]]);
                if !self.words.skip(&[","]) {
                    break;
                }
            },
            "OUTPUT" => {
                let name = self.words.next();
                let member = self.words.skip(&["=", "result"]).then(|| self.member())??;
                self.results.insert(name, member);
            }
            "ATTRIB" | "PARAM" => {
                let name = self.words.next();
                let is_array = self.words.skip(&["[", "]"]) || self.words.index()? > 0;
                self.words.need("=")?;
                let mut rows = Vec::new();
                while is_array && self.words.skip(&[if rows.is_empty() { "{" } else { "," }]) {
                    rows.extend(self.binding()?);
                }
                let rows =
                    if is_array { self.words.need("}").map(|()| rows) } else { self.binding() };
                self.registers.insert(name, rows?);
            }
            opcode => self.instruction(opcode)?,
        }
        Some(())
    }

    fn member(&mut self) -> Option<Member> {
        self.words.need(".")?;
        match self.words.next() {
            "position" => Some(Member::Position),
            "color" => Some(Member::Color),
            "texcoord" => self.words.index().map(Member::TexCoord),
            _ => None,
        }
    }

    fn number(&mut self) -> Option<f32> {
        let sign = if self.words.skip(&["-"]) { -1.0 } else { 1.0 };
        Some(sign * self.words.next().parse::<f32>().ok()?)
    }

    fn binding(&mut self) -> Option<Vec<Vector>> {
        let mut vector = [0.0, 0.0, 0.0, 1.0];
        if self.words.skip(&["state", ".", "matrix", "."]) {
            return self.matrix_rows();
        } else if self.words.skip(&["vertex", ".", "normal"]) {
            vector[..3].copy_from_slice(&self.gl.attribs.current.normal);
        } else if self.words.skip(&["vertex"]) || self.words.skip(&["fragment"]) {
            vector = *self.member()?.of(&mut self.input)?;
        } else if self.words.peek() == "{" {
            for (part, before) in vector.iter_mut().zip(["{", ",", ",", ","]) {
                *part = if self.words.skip(&[before]) { self.number()? } else { *part };
            }
            self.words.need("}")?;
        } else {
            vector = [self.number()?; 4];
        }
        Some(vec![vector])
    }

    fn matrix_rows(&mut self) -> Option<Vec<Vector>> {
        let stacks = &self.gl.stacks;
        let mut matrix = match (self.words.next(), self.words.index()?) {
            ("modelview", 0) => stacks.modelview.top,
            ("projection", 0) => stacks.projection.top,
            ("mvp", 0) => stacks.projection.top.times(&stacks.modelview.top),
            ("texture", unit) => stacks.texture.get(unit)?.top,
            ("program", index) => stacks.program.get(index)?.top,
            _ => return None,
        };
        if self.words.skip(&[".", "inverse"]) {
            matrix = matrix.inverse();
        } else if self.words.skip(&[".", "transpose"]) {
            matrix = matrix.transposed();
        } else if self.words.skip(&[".", "invtrans"]) {
            matrix = matrix.inverse().transposed();
        }
        if !self.words.skip(&[".", "row", "["]) {
            return Some(matrix.rows().into());
        }
        let first: usize = self.words.next().parse().ok()?;
        let last = if self.words.skip(&[".."]) { self.words.next().parse().ok()? } else { first };
        self.words.need("]")?;
        Some(matrix.rows().get(first..=last)?.into())
    }

    fn source(&mut self) -> Option<Vector> {
        self.words.need(",")?;
        let sign = if self.words.skip(&["-"]) { -1.0 } else { 1.0 };
        let vector = match self.registers.contains_key(self.words.peek()) {
            true => *self.registers[self.words.next()].get(self.words.index()?)?,
            false => *self.binding()?.first()?,
        };
        let order = self.components()?;
        Some(from_fn(|at| sign * vector[order[at % order.len()]]))
    }

    fn components(&mut self) -> Option<Vec<usize>> {
        match self.words.skip(&["."]) {
            true => self.words.swizzle().filter(|order| !order.is_empty()),
            false => Some(vec![0, 1, 2, 3]),
        }
    }

    fn instruction(&mut self, opcode: &str) -> Option<()> {
        let name = self.words.next();
        let result =
            if name == "result" { Some(self.member()?) } else { self.results.get(name).copied() };
        let mask = self.components()?;
        let mut sources = Vec::new();
        while self.words.peek() == "," {
            sources.push(self.source()?);
        }
        let value = match (opcode, &sources[..]) {
            ("MOV", &[a]) => a,
            ("ABS", [a]) => a.map(f32::abs),
            ("FRC", [a]) => a.map(|it| it - libm::floorf(it)),
            ("RCP", [a]) => a.map(f32::recip),
            ("ADD", [a, b]) => from_fn(|i| a[i] + b[i]),
            ("SUB", [a, b]) => from_fn(|i| a[i] - b[i]),
            ("MUL", [a, b]) => from_fn(|i| a[i] * b[i]),
            ("MIN", [a, b]) => from_fn(|i| a[i].min(b[i])),
            ("MAX", [a, b]) => from_fn(|i| a[i].max(b[i])),
            ("MAD", [a, b, c]) => from_fn(|i| a[i] * b[i] + c[i]),
            ("DP3", &[a, b]) => [dot(xyz(a), xyz(b)); 4],
            ("DPH", &[a, b]) => [dot(xyz(a), xyz(b)) + b[3]; 4],
            ("DP4", &[a, b]) => [dot(a, b); 4],
            _ => return None,
        };
        let register = match result {
            Some(member) => member.of(&mut self.output)?,
            None => self.registers.get_mut(name)?.first_mut()?,
        };
        mask.into_iter().for_each(|at| register[at] = value[at]);
        Some(())
    }
}
