//! GLSL's numbers, vectors and matrices, and what its operators and functions make of them.

use super::{Binary, Id, Node, Shader, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    /// Only ever a literal.
    Int,
    /// With one component, a float.
    Vector(usize),
    Matrix(usize),
}

/// Its numbers are column by column.
#[derive(Clone, Debug)]
pub(super) struct Value(pub(super) Type, pub(super) Vec<Id>);

pub(super) const FLOAT: Type = Type::Vector(1);

impl Type {
    pub(super) fn named(name: &str) -> Option<Type> {
        Some(match name.as_bytes() {
            b"float" => FLOAT,
            [b'v', b'e', b'c', size @ b'2'..=b'4'] => Type::Vector((size - b'0').into()),
            [b'm', b'a', b't', size @ b'2'..=b'4'] => Type::Matrix((size - b'0').into()),
            _ => return None,
        })
    }

    pub(super) fn count(self) -> usize {
        match self {
            Type::Int => 1,
            Type::Vector(size) => size,
            Type::Matrix(size) => size * size,
        }
    }
}

impl Value {
    pub(super) fn vector(ids: Vec<Id>) -> Value {
        Value(Type::Vector(ids.len()), ids)
    }

    /// Its rows, if it stands on the left of a product. A vector is one row.
    fn rows(&self) -> Vec<Vec<Id>> {
        let count = if let Type::Matrix(size) = self.0 { size } else { 1 };
        (0..count).map(|row| self.1.iter().copied().skip(row).step_by(count).collect()).collect()
    }
}

/// Each of these gives `None` for types that it does not take.
impl Shader {
    pub(super) fn unary(&mut self, op: Unary, Value(kind, ids): Value) -> Value {
        Value(kind, ids.into_iter().map(|id| self.add(Node::Unary(op, id))).collect())
    }

    pub(super) fn binary(&mut self, op: Binary, a: &Value, b: &Value) -> Option<Value> {
        let kind = match (a.0, b.0) {
            (Type::Int, _) | (_, Type::Int) => return None,
            (FLOAT, other) | (other, FLOAT) => other,
            (Type::Matrix(_), _) | (_, Type::Matrix(_)) if op == Binary::Multiply => {
                return self.product(a, b);
            }
            (one, other) => Some(one).filter(|_| one == other)?,
        };
        let at = |value: &Value, at: usize| value.1[at % value.1.len()];
        let ids = (0..kind.count()).map(|i| self.add(Node::Binary(op, at(a, i), at(b, i))));
        Some(Value(kind, ids.collect()))
    }

    fn product(&mut self, a: &Value, b: &Value) -> Option<Value> {
        let (kind, size) = match (a.0, b.0) {
            (Type::Matrix(m), kind @ (Type::Matrix(n) | Type::Vector(n))) if m == n => (kind, n),
            (kind @ Type::Vector(m), Type::Matrix(n)) if m == n => (kind, n),
            _ => return None,
        };
        let (rows, mut ids) = (a.rows(), Vec::new());
        for column in b.1.chunks(size) {
            ids.extend(rows.iter().map(|row| self.dot(row, column)));
        }
        Some(Value(kind, ids))
    }

    pub(super) fn construct(&mut self, kind: Type, parts: &[Value], version: u32) -> Option<Value> {
        let mut square = |size: usize, element: &dyn Fn(usize, usize) -> Option<Id>| {
            let ids = (0..size * size).map(|at| (at % size, at / size)).map(|(row, column)| {
                element(row, column)
                    .unwrap_or_else(|| self.add(Node::Constant(f64::from(row == column))))
            });
            ids.collect()
        };
        let ids = match (kind, parts) {
            (Type::Matrix(size), [Value(Type::Matrix(given), ids)]) if version >= 120 => {
                square(size, &|row, column| {
                    (row.max(column) < *given).then(|| ids[given * column + row])
                })
            }
            (Type::Matrix(size), [Value(Type::Int | FLOAT, ids)]) => {
                square(size, &|row, column| (row == column).then_some(ids[0]))
            }
            (_, [Value(Type::Int | FLOAT, ids)]) => vec![ids[0]; kind.count()],
            _ if parts.iter().any(|part| matches!(part.0, Type::Matrix(_))) => return None,
            _ => {
                let ids: Vec<Id> = parts.iter().flat_map(|part| &part.1).copied().collect();
                // The last part may be longer than is needed, but not wholly unused.
                (ids.len() - parts.last()?.1.len() < kind.count()).then_some(())?;
                ids.get(..kind.count())?.into()
            }
        };
        Some(Value(kind, ids))
    }

    pub(super) fn function(&mut self, name: &str, args: &[Value], version: u32) -> Option<Value> {
        if let ("transpose", [matrix @ Value(Type::Matrix(_), _)], 120..) = (name, args, version) {
            return Some(Value(matrix.0, matrix.rows().concat()));
        }
        args.iter().all(|arg| matches!(arg.0, Type::Vector(_))).then_some(())?;
        let fits = |x: &Value, limit: &Value| limit.0 == x.0 || limit.0 == FLOAT;
        match (name, args) {
            ("abs", [x]) => Some(self.unary(Unary::Abs, x.clone())),
            ("fract", [x]) => Some(self.unary(Unary::Fract, x.clone())),
            ("min", [x, y]) if fits(x, y) => self.binary(Binary::Min, x, y),
            ("max", [x, y]) if fits(x, y) => self.binary(Binary::Max, x, y),
            ("clamp", [x, low, high]) if fits(x, low) && low.0 == high.0 => {
                let raised = self.binary(Binary::Max, x, low)?;
                self.binary(Binary::Min, &raised, high)
            }
            ("dot", [x, y]) if x.0 == y.0 => Some(Value::vector(vec![self.dot(&x.1, &y.1)])),
            ("length", [x]) => {
                let squared = Value::vector(vec![self.dot(&x.1, &x.1)]);
                Some(self.unary(Unary::Sqrt, squared))
            }
            ("normalize", [x]) => {
                let length = self.function("length", args, version)?;
                self.binary(Binary::Divide, x, &length)
            }
            _ => None,
        }
    }
}
