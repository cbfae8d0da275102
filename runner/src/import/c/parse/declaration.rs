//! The grammar of types, declarations and functions.

use std::rc::Rc;

use orthodox_cases::limits::NESTING;

use super::unreadable::POTENT_ATTRIBUTES;
use super::{Meaning, Parsed, Parser};
use crate::import::c::is_among;
use crate::import::c::language::{Language, is_control_word};
use crate::import::c::number::{Number, Numeric};
use crate::import::c::tree::{Declaration, Expr, Form, Function, Span, Storage};
use crate::import::c::types::{Length, Type};

/// A word of a declaration that names no type.
fn is_qualifier(word: &str) -> bool {
    matches!(word, "const" | "constexpr" | "static" | "extern" | "typedef" | "volatile")
        || matches!(word, "register" | "inline" | "__inline" | "__inline__")
        || matches!(word, "restrict" | "__restrict" | "__restrict__")
}

/// A word that may make a type together with others.
fn is_basic(word: &str) -> bool {
    matches!(word, "char" | "short" | "int" | "long" | "signed" | "unsigned" | "float" | "double")
}

/// What stands before the names of a declaration.
struct Specifiers<'a> {
    of: Type,
    is_const: bool,
    qualifiers: Vec<&'a str>,
    /// The constants of an `enum` that is defined there.
    constants: Vec<Declaration>,
}

/// One name of a declaration, with its type.
struct Declarator<'a> {
    /// With the index of its token.
    name: Option<(&'a Rc<str>, usize)>,
    of: Type,
    is_const: bool,
    is_reference: bool,
    /// For a function, the index of the `(` of its parameters.
    parameters: Option<usize>,
}

fn basic_type(words: &[&str]) -> Type {
    let has = |word| words.contains(&word);
    let widths = [("char", 8), ("short", 16), ("long", 64)];
    let bits = widths.iter().find(|(word, _)| has(word)).map_or(32, |&(_, bits)| bits);
    Type::Number(match () {
        () if has("double") && has("long") => return Type::Other,
        () if has("double") => Numeric::Double,
        () if has("float") => Numeric::Float,
        () if has("unsigned") => Numeric::Unsigned(bits),
        () => Numeric::Signed(bits),
    })
}

impl<'a> Parser<'a> {
    /// The type of this name, and whether it is `const`.
    fn named_type(&self, name: &str) -> Option<(Type, bool)> {
        match self.meaning(name) {
            Some(Meaning::Type(of, is_const)) => Some((of.clone(), *is_const)),
            Some(Meaning::Symbol(_)) => None,
            None if matches!(name, "void" | "GLvoid") => Some((Type::Void, false)),
            None => Some((Type::Number(Numeric::named(name)?), false)),
        }
    }

    pub(super) fn is_type(&self, ahead: usize) -> bool {
        let word = self.peek(ahead);
        is_qualifier(word)
            || is_basic(word)
            || matches!(word, "struct" | "union" | "enum" | "__attribute__")
            || self.named_type(word).is_some()
    }

    /// Whether it may be a type or a macro from a header.
    pub(super) fn is_foreign_name(&self, ahead: usize) -> bool {
        let word = self.peek(ahead);
        self.is_name(ahead) && self.meaning(word).is_none() && !self.is_type(ahead)
    }

    /// A type from a header shows by the name after it, as in `Foo a` and `Foo *a =`.
    pub(super) fn starts_declaration(&self) -> bool {
        let name = (1..NESTING).find(|&ahead| !matches!(self.peek(ahead), "*" | "&")).unwrap_or(1);
        // A word before a call of GL is prose, and must not make a prototype of it.
        let is_call = self.peek(name + 1) == "(" && self.peek(name).starts_with("gl");
        let is_foreign = self.is_name(name) && !self.starts_line(name) && self.is_foreign_name(0);
        self.is_type(0) || is_foreign && !is_call && !is_control_word(self.peek(0))
    }

    fn skip_attributes(&mut self) -> Parsed<()> {
        while self.take("__attribute__") {
            let start = self.next;
            self.skip();
            let is_potent = |word: &str| is_among(word.trim_matches('_'), POTENT_ATTRIBUTES);
            if self.tokens[start..self.next].iter().any(|token| is_potent(&token.text)) {
                return Err(self.problem("this attribute is not followed"));
            }
        }
        Ok(())
    }

    fn specifiers(&mut self) -> Parsed<Specifiers<'a>> {
        let (mut qualifiers, mut basic, mut constants) = (Vec::new(), Vec::new(), Vec::new());
        let (mut named, mut has_foreign) = (None, false);
        loop {
            self.skip_attributes()?;
            let word = self.peek(0);
            let has_type = named.is_some() || !basic.is_empty();
            // As `APIENTRY` does in `void APIENTRY draw(…)`.
            let marks_function = self.is_name(1) && !word.contains(char::is_lowercase);
            if is_qualifier(word) {
                qualifiers.push(word);
            } else if is_basic(word) {
                basic.push(word);
            } else if matches!(word, "struct" | "union" | "enum") {
                named = Some((self.tagged_type(&mut constants)?, false));
                continue;
            } else if !has_type && let Some(found) = self.named_type(word) {
                named = Some(found);
            } else if self.is_foreign_name(0) && (marks_function || !has_type && !has_foreign) {
                has_foreign |= !marks_function || !has_type && !self.is_type(1);
            } else {
                break;
            }
            self.next += 1;
        }
        let (of, is_const) = match named {
            _ if has_foreign => (Type::Other, false),
            Some(named) if basic.is_empty() => named,
            None if !basic.is_empty() => (basic_type(&basic), false),
            _ => return Err(self.unexpected("a type")),
        };
        let is_const = is_const || qualifiers.iter().any(|word| word.starts_with("const"));
        Ok(Specifiers { of, is_const, qualifiers, constants })
    }

    /// A `struct`, a `union` or an `enum`.
    fn tagged_type(&mut self, constants: &mut Vec<Declaration>) -> Parsed<Type> {
        let is_enum = self.peek(0) == "enum";
        self.next += 1;
        self.skip_attributes()?;
        let tag = if self.is_name(0) { format!("enum {}", self.name()?) } else { String::new() };
        if self.peek(0) != "{" {
            let known = self.named_type(&tag).filter(|_| is_enum);
            return Ok(known.map_or(Type::Other, |(of, _)| of));
        }
        let start = self.next;
        self.skip();
        let body = &self.tokens[start..self.next];
        if !is_enum {
            let has_code = body.windows(2).any(|pair| {
                pair[0].is("=")
                    || pair[1].is("{") && is_among(&pair[0].text, ") } const override noexcept")
            });
            if has_code {
                self.next = start;
                return Err(self.problem("a `struct` with methods or default values is not C"));
            }
            return Ok(Type::Other);
        }
        // In C, GCC and Clang make an `enum` unsigned unless a constant is negative.
        let may_be_negative = body.iter().any(|token| token.is("-") || token.is("~"));
        let is_unsigned = !may_be_negative && self.program.language == Language::C;
        let of = Type::Number(if is_unsigned { Numeric::Unsigned(32) } else { Numeric::Untyped });
        self.give_meaning(tag.into(), Meaning::Type(of.clone(), false));
        self.next = start + 1;
        self.enumerators(constants).map(|()| of)
    }

    /// After the `{`.
    fn enumerators(&mut self, constants: &mut Vec<Declaration>) -> Parsed<()> {
        while !self.take("}") {
            let (span, name) = (Span::new(self.next..self.next + 1), self.name()?);
            let made = |form| Expr { span, form };
            let number = |value| made(Form::Number(Number::int(value)));
            let value = match constants.last() {
                _ if self.take("=") => self.choice()?,
                Some(last) => {
                    made(Form::Binary("+", [made(Form::Name(last.id)), number(1)].into()))
                }
                None => number(0),
            };
            constants.push(Declaration {
                id: self.declare(name, false),
                name: span,
                of: Type::Number(Numeric::INT),
                is_const: true,
                storage: Storage::Enumerator,
                value: Some(value),
            });
            if self.peek(0) != "}" {
                self.expect(",")?;
            }
        }
        Ok(())
    }

    /// The stars, the name if there is one, and the lengths or the parameters.
    fn declarator(&mut self, mut of: Type, mut is_const: bool) -> Parsed<Declarator<'a>> {
        while self.take("*") {
            self.deepen()?;
            (of, is_const) = (Type::Pointer(of.into()), false);
            while is_qualifier(self.peek(0)) {
                is_const |= self.peek(0) == "const";
                self.next += 1;
            }
        }
        let is_reference = self.take("&");
        // In `float (*rows)[4]`, what follows the parentheses applies first.
        let (mut name, mut inner) = (None, None);
        if self.peek(0) == "(" && matches!(self.peek(1), "*" | "&") {
            inner = Some(self.next + 1);
            self.skip();
        } else if self.is_name(0) {
            name = Some((self.name()?, self.next - 1));
        }
        let (mut lengths, mut parameters) = (Vec::new(), None);
        while self.take("[") {
            self.deepen()?;
            self.next += (0..).take_while(|&ahead| is_qualifier(self.peek(ahead))).count();
            let length = self.expression_before("]")?;
            lengths.push(length.map_or(Length::Open, |length| Length::Written(length.into())));
            self.expect("]")?;
        }
        of = lengths.into_iter().rfold(of, |element, length| Type::Array((element, length).into()));
        if self.peek(0) == "(" {
            (of, parameters) = (Type::Function(of.into()), Some(self.next));
            self.skip();
        }
        self.skip_attributes()?;
        if of.depth() > NESTING {
            return Err(self.problem(&format!("a type nests deeper than the limit of {NESTING}")));
        }
        let Some(inner) = inner else {
            return Ok(Declarator { name, of, is_const, is_reference, parameters });
        };
        let end = std::mem::replace(&mut self.next, inner);
        let declarator = self.nested(|parser| parser.declarator(of, is_const))?;
        self.expect(")")?;
        self.next = end;
        Ok(declarator)
    }

    /// A type with at most one name, as in a cast or a parameter.
    fn typed_name(&mut self) -> Parsed<Declarator<'a>> {
        let Specifiers { of, is_const, .. } = self.specifiers()?;
        self.nested(|parser| parser.declarator(of, is_const))
    }

    pub(super) fn type_name(&mut self) -> Parsed<Type> {
        match self.typed_name()? {
            Declarator { of, name: None, is_reference: false, .. } => Ok(of),
            _ => Err(self.unexpected("a type")),
        }
    }

    /// Makes its name known from here on.
    fn declared(&mut self, declarator: Declarator<'a>, qualifiers: &[&str]) -> Declaration {
        let Declarator { name, of, is_const, is_reference, .. } = declarator;
        let (id, name) = match name {
            Some((name, at)) => {
                (self.declare(name, qualifiers.contains(&"extern")), Span::new(at..at + 1))
            }
            None => (self.new_symbol(&"".into(), false), Span::default()),
        };
        let is_static = qualifiers.contains(&"static");
        let storage = if is_static { Storage::Static } else { Storage::Plain };
        let storage = if is_reference { Storage::Reference } else { storage };
        Declaration { id, name, of, is_const, storage, value: None }
    }

    /// With their `;`.
    pub(super) fn declarations(&mut self) -> Parsed<Vec<Declaration>> {
        let Specifiers { of, is_const, qualifiers, constants: mut all } = self.specifiers()?;
        while self.peek(0) != ";" {
            let declarator = self.nested(|parser| parser.declarator(of.clone(), is_const))?;
            let Some((name, at)) = declarator.name else { return Err(self.unexpected("a name")) };
            if qualifiers.contains(&"typedef") {
                let mut lengths = self.tokens[at + 1..self.next].iter();
                let may_vary = lengths.any(|token| self.meaning(&token.text).is_some());
                if may_vary && self.scopes.len() > 1 {
                    return Err(self.problem("a `typedef` whose length may vary is not followed"));
                }
                self.give_meaning(name.clone(), Meaning::Type(declarator.of, declarator.is_const));
            } else if let Some(open) = declarator.parameters {
                if self.tokens[open - 1].starts_line && name.starts_with("gl") {
                    return Err(self.problem("the line before this call lacks its `;`"));
                }
                // It is a prototype, unless these are the arguments of a constructor.
                let end = std::mem::replace(&mut self.next, open);
                self.scoped(Self::parameters)?;
                self.next = end;
            } else {
                let mut declaration = self.declared(declarator, &qualifiers);
                if self.take("=") {
                    declaration.value = Some(self.assignment()?);
                }
                if declaration.value.is_some() || !qualifiers.contains(&"extern") {
                    all.push(declaration);
                }
            }
            if !self.take(",") {
                break;
            }
        }
        all.shrink_to_fit();
        self.end_statement().map(|()| all)
    }

    /// With their parentheses.
    fn parameters(&mut self) -> Parsed<Vec<Declaration>> {
        self.expect("(")?;
        let mut parameters = Vec::new();
        while self.peek(0) != ")" && !self.take("...") {
            let mut declarator = self.typed_name()?;
            declarator.is_const &= !matches!(declarator.of, Type::Array(_));
            if !declarator.is_reference {
                declarator.of = declarator.of.decayed();
            }
            if !matches!(declarator.of, Type::Void) {
                parameters.push(self.declared(declarator, &[]));
            }
            if !self.take(",") {
                break;
            }
        }
        self.expect(")").map(|()| parameters)
    }

    /// As before C89: `(a, b) float a; int b;`.
    fn old_parameters(&mut self) -> Parsed<Vec<Declaration>> {
        self.expect("(")?;
        let mut names = vec![self.name()?];
        while self.take(",") {
            names.push(self.name()?);
        }
        self.expect(")")?;
        let mut parameters = Vec::new();
        while self.starts_declaration() {
            parameters.extend(self.declarations()?);
        }
        let places: foldhash::HashMap<_, _> = names.iter().copied().zip(0..).collect();
        let place = |parameter: &Declaration| places.get(&self.program.symbols[parameter.id].name);
        if parameters.len() != names.len() || parameters.iter().any(|one| place(one).is_none()) {
            return Err(self.unexpected("the type of each parameter"));
        }
        parameters.sort_by_key(place);
        parameters.iter_mut().for_each(|parameter| parameter.of = parameter.of.decayed());
        Ok(parameters)
    }

    /// Takes a function's definition, if one starts here.
    pub(super) fn take_function(&mut self) -> Parsed<bool> {
        let start = self.next;
        match self.scoped(Self::function) {
            Ok(function) => self.program.functions.push(function),
            Err(_) => self.go_back(start)?,
        }
        Ok(self.next > start)
    }

    fn function(&mut self) -> Parsed<Function> {
        let has_type = self.starts_declaration();
        let mut result = Type::Other;
        if has_type {
            result = self.specifiers()?.of;
            while result.depth() < NESTING && self.take("*") {
                result = Type::Pointer(result.into());
                self.take("const");
            }
            // A method is read like a function, whose members the text does not declare.
            self.next += if self.peek(1) == "::" { 2 } else { 0 };
        }
        let (name, open) = (self.name()?, self.next);
        self.skip();
        let is_old = has_type && self.starts_declaration() && self.peek(0) != "const";
        if !is_old && !matches!(self.peek(0), "{" | "const") {
            return Err(self.unexpected("a function"));
        }
        self.next = open;
        let parameters = if is_old { self.old_parameters() } else { self.parameters() }?;
        // Without a type, it may be a macro for a loop, or a call that lacks its `;`.
        let are_named = parameters.iter().all(|parameter| parameter.name != Span::default());
        let is_test = name.starts_with("TEST");
        if !has_type && !is_test && (!are_named || name.starts_with("gl") || is_control_word(name))
        {
            return Err(self.unexpected("a function"));
        }
        self.take("const");
        if self.peek(0) != "{" {
            return Err(self.unexpected("`{`"));
        }
        self.labels.clear();
        let parameters = if is_test { Vec::new() } else { parameters };
        let (id, name) = (self.global(name), Span::new(open - 1..open));
        Ok(Function { id, name, result, parameters, body: self.statement()? })
    }
}
