//! Writes seeded C programs that mix types, scopes, pointers and jumps.
//!
//! Some have undefined behaviour or depend on the order of evaluation. Some hide a value in a
//! structure, so that the code which depends on it runs in doubt. Those may be refused.

use fastrand::Rng;

const WHOLE_TYPES: [&str; 10] = [
    "char",
    "unsigned char",
    "short",
    "uint16_t",
    "int",
    "unsigned",
    "long",
    "uint64_t",
    "size_t",
    "bool",
];
const WHOLES: [&str; 14] =
    ["0", "1", "2", "3", "7", "-1", "-5", "255", "010", "3u", "5L", "0xFFFFFFFF", "2ULL", "'a'"];
const REALS: [&str; 6] = ["0.1", "0.1f", "2.5f", "-1.75", "1e3", "0x1.8p1"];

struct Writer {
    rng: Rng,
    /// Ends each global name, so that many programs fit in one file.
    suffix: u64,
    in_main: bool,
}

pub(super) fn program(seed: u64) -> String {
    let mut writer = Writer { rng: Rng::with_seed(seed), suffix: seed, in_main: false };
    let [global, element, result, parameter] = [(); 4].map(|()| writer.pick(&WHOLE_TYPES));
    let (locals, body, value) = (writer.locals(), writer.statement(2), writer.whole(2));
    let helper = format!(
        "static {result} f{seed}({parameter} n) {{ {locals}\n{body}\nreturn n + {value}; }}"
    );
    writer.in_main = true;
    let body = Vec::from_iter((0..6).map(|_| writer.statement(3))).join("\n");
    format!(
        "{global} g{seed} = 2; {element} t{seed}[4] = {{1, [2] = 9}}; struct {{ int on; }} s{seed} = {{{}}};
        #define M{seed}(a, b) a - b
        {helper}
        int main(void) {{ {}\n{body}\nglScaled(a, b, x); glScalef(g{seed}, t{seed}[1], y); return 0; }}\n",
        seed % 2,
        writer.locals(),
    )
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn locals(&mut self) -> String {
        let (first, second) = (self.pick(&WHOLE_TYPES), self.pick(&WHOLE_TYPES));
        let (storage, real) = (self.pick(&["", "static"]), self.pick(&["float", "double"]));
        let (a, b) = (self.pick(&WHOLES), self.pick(&WHOLES));
        format!(
            "{first} a = {a}, *p = &a; {storage} {second} b = {b}; {real} x = 0.3; float y = 7;"
        )
    }

    fn whole_place(&mut self) -> String {
        match self.rng.u8(..6) {
            0 => format!("g{}", self.suffix),
            1 => format!("t{}[b & 3]", self.suffix),
            _ => self.pick(&["a", "b", "(*p)"]).into(),
        }
    }

    fn whole(&mut self, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.rng.bool() { self.pick(&WHOLES).into() } else { self.whole_place() };
        };
        let (left, right) = (self.whole(depth), self.whole(depth));
        match self.rng.u8(..40) {
            0..12 => {
                format!("({left} {} {right})", self.pick(&["+", "-", "*", "&", "|", "^", ","]))
            }
            12..16 => format!("({left} {} ({right} | 1))", self.pick(&["/", "%"])),
            16..19 => format!("({left} {} ({right} & 15))", self.pick(&["<<", ">>"])),
            19..24 => {
                let operator = self.pick(&["<", ">=", "==", "!=", "&&", "||"]);
                format!("({left} {operator} {})", self.any(depth))
            }
            24..27 => format!("({} {left})", self.pick(&["-", "~", "!", "+"])),
            27..30 => format!("(({}){left})", self.pick(&WHOLE_TYPES)),
            30..33 => format!("({} ? {left} : {right})", self.any(depth)),
            33 => format!("sizeof({})", self.any(depth)),
            34 => format!("(M{}({left}, {right}) * 2)", self.suffix),
            35 => format!("((long){})", self.any(depth)),
            _ => left,
        }
    }

    fn any(&mut self, depth: u8) -> String {
        let Some(inner) = depth.checked_sub(1) else {
            return if self.rng.bool() { self.pick(&REALS) } else { self.pick(&["x", "y"]) }.into();
        };
        let (left, right) = (self.any(inner), self.whole(inner));
        match self.rng.u8(..8) {
            0..2 => format!("({left} {} {right})", self.pick(&["+", "*"])),
            2 => format!("({left} {} {})", self.pick(&["-", "*", "/"]), self.any(0)),
            3 => format!("(({}){right})", self.pick(&["float", "double"])),
            4 => format!("({} ? {left} : {right})", self.whole(inner)),
            _ => self.whole(depth),
        }
    }

    fn condition(&mut self) -> String {
        if self.rng.u8(..12) == 0 { format!("s{}.on", self.suffix) } else { self.whole(1) }
    }

    fn statement(&mut self, depth: u8) -> String {
        let inner = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 9 } else { 17 }) {
            0..2 => format!("glScaled({}, {}, {});", self.any(3), self.whole(3), self.any(1)),
            2..4 => {
                let operator = self.pick(&["=", "+=", "-=", "*=", "^=", "|="]);
                format!("{} {operator} {};", self.whole_place(), self.whole(2))
            }
            4 => format!(
                "{} {} {};",
                self.pick(&["x", "y"]),
                self.pick(&["=", "+=", "*="]),
                self.any(2)
            ),
            5 => format!("y = {}{};", self.whole_place(), self.pick(&["++", "--"])),
            6 if self.in_main => {
                let (argument, other) = (self.whole(1), self.whole(0));
                format!("x = f{}({argument}) + {other};", self.suffix)
            }
            6 => format!("if ({}) return {};", self.condition(), self.whole(1)),
            7 => format!("x += --{};", self.whole_place()),
            8 => format!("{} = {} < {};", self.whole_place(), self.any(1), self.any(1)),
            9..11 => format!(
                "if ({}) {{ {} }} else {}",
                self.condition(),
                self.statement(inner),
                self.statement(inner)
            ),
            11..13 => {
                let (first, test, last) =
                    (self.statement(inner), self.condition(), self.statement(inner));
                let jump = self.pick(&["break", "continue"]);
                format!("for (int i = 0; i < 3; i++) {{ {first} if ({test}) {jump}; {last} }}")
            }
            13 => {
                let (first, test, last) =
                    (self.statement(inner), self.condition(), self.statement(inner));
                format!(
                    "do {{ {first} if ({test}) {}; {last} }} while (0);",
                    self.pick(&["break", "continue"])
                )
            }
            14 => {
                let (test, [one, two, three]) =
                    (self.condition(), [(); 3].map(|()| self.statement(inner)));
                format!(
                    "switch ({test}) {{ case 1: {one} default: {two} break; case -1: {three} }}"
                )
            }
            _ => {
                let (of, name) = (self.pick(&WHOLE_TYPES), self.pick(&["a", "b"]));
                format!(
                    "{{ {of} {name} = {}; {} {} }}",
                    self.pick(&WHOLES),
                    self.statement(inner),
                    self.statement(inner)
                )
            }
        }
    }
}
