//! What headers and libraries define: constants, mathematics, and what each function may do.

use std::f64::consts;
use std::ops::Range;
use std::rc::Rc;

use orthodox_cases::{Command, Entry, registry, suggestion};

use super::language::Language;
use super::number::{Number, Numeric};
use super::tree::Span;
use super::value::{Unknown, Value, Why, first_unknown};
use super::{glu, is_among};
use crate::import::translate::{enum_value, refuse_unmodelled};

pub(super) fn constant(name: &str) -> Option<Number> {
    use Number::{Double, Float, Whole};
    Some(match name {
        "NULL" | "nullptr" | "false" | "FALSE" | "EXIT_SUCCESS" => Number::int(0),
        "true" | "TRUE" | "EXIT_FAILURE" => Number::int(1),
        "__STDC__" | "__linux__" | "__unix__" | "__x86_64__" | "__LP64__" => Number::int(1),
        "__GNUC__" => Number::int(12),
        "INT_MAX" | "INT32_MAX" | "RAND_MAX" => Number::int(i32::MAX),
        "INT_MIN" | "INT32_MIN" => Number::int(i32::MIN),
        "UINT_MAX" | "UINT32_MAX" => Whole(Numeric::Unsigned(32), u32::MAX.into()),
        "NAN" => Float(f32::NAN),
        "INFINITY" | "HUGE_VALF" => Float(f32::INFINITY),
        "FLT_MAX" => Float(f32::MAX),
        "FLT_MIN" => Float(f32::MIN_POSITIVE),
        "FLT_EPSILON" => Float(f32::EPSILON),
        "HUGE_VAL" => Double(f64::INFINITY),
        "DBL_MAX" => Double(f64::MAX),
        "DBL_MIN" => Double(f64::MIN_POSITIVE),
        "DBL_EPSILON" => Double(f64::EPSILON),
        "M_PI" => Double(consts::PI),
        "M_PI_2" => Double(consts::FRAC_PI_2),
        "M_PI_4" => Double(consts::FRAC_PI_4),
        "M_1_PI" => Double(consts::FRAC_1_PI),
        "M_E" => Double(consts::E),
        "M_SQRT2" => Double(consts::SQRT_2),
        "M_SQRT1_2" => Double(consts::FRAC_1_SQRT_2),
        _ => {
            let value = enum_value(name)?;
            Whole(if value >> 31 == 0 { Numeric::INT } else { Numeric::Unsigned(32) }, value.into())
        }
    })
}

/// Macros that only the compilers of other systems define.
const OTHER_SYSTEMS: &str = "__APPLE__ __MACH__ __ANDROID__ __EMSCRIPTEN__ __MINGW32__ __MINGW64__ \
    __CYGWIN__ __WIN32__ __FreeBSD__ __OpenBSD__ __NetBSD__ __HAIKU__ __BEOS__ __sgi __sun __VMS";

/// Whether the compiler or the system's headers may well define this macro.
pub(super) fn may_be_predefined(name: &str) -> bool {
    let starts = ["__", "_POSIX", "GL_", "GLU", "GLX_", "EGL_", "M_", "FLT_", "DBL_"];
    let is_reserved = starts.iter().any(|start| name.starts_with(start))
        || ["_MAX", "_MIN"].iter().any(|end| name.ends_with(end))
        || is_among(name, "linux unix _LP64 CHAR_BIT EOF assert bool offsetof");
    is_reserved && !is_among(name, OTHER_SYSTEMS)
}

/// The result of a [`Foreign::Mathematics`].
pub(super) fn mathematics(
    name: &str,
    values: &[Value],
    language: Language,
    span: Span,
) -> Result<Number, Unknown> {
    if let Some(unknown) = first_unknown(values) {
        return Err(unknown);
    }
    let numbers = Result::<Vec<_>, _>::from_iter(values.iter().map(Value::number))?;
    computed(name, &numbers, language).ok_or(Why::Unfollowed.at(span))
}

fn computed(name: &str, numbers: &[Number], language: Language) -> Option<Number> {
    let (&first, &last) = numbers.first().zip(numbers.last())?;
    match (name, numbers.len()) {
        // For all but an `int`, C's `abs` differs from that of C++.
        ("abs", 1) => Numeric::INT.exactly(first.whole()?.abs()),
        ("min" | "max", 2) => {
            let is_first = first.binary(if name == "min" { "<" } else { ">" }, last)?.is_true();
            first.of().common(last.of()).convert(if is_first { first } else { last })
        }
        (_, count) => {
            let (formula, of) = formula(name, count)?;
            // C++ may choose the form for floats by itself.
            let are_floats = first.of() == Numeric::Float && last.of() == Numeric::Float;
            if language == Language::Cpp && are_floats && of == Numeric::Double {
                return None;
            }
            let (x, y) = (of.convert(first)?.real(), of.convert(last)?.real());
            of.convert(Number::Double(formula(x, y)))
        }
    }
}

type Formula = fn(f64, f64) -> f64;

/// A function of `math.h`, with the type that it works in.
pub(super) fn formula(name: &str, arguments: usize) -> Option<(Formula, Numeric)> {
    let float = || Some((double_formula(name.strip_suffix('f')?, arguments)?, Numeric::Float));
    double_formula(name, arguments).map(|formula| (formula, Numeric::Double)).or_else(float)
}

fn double_formula(name: &str, arguments: usize) -> Option<Formula> {
    Some(match (name, arguments) {
        ("sin", 1) => |x, _| x.sin(),
        ("cos", 1) => |x, _| x.cos(),
        ("tan", 1) => |x, _| x.tan(),
        ("asin", 1) => |x, _| x.asin(),
        ("acos", 1) => |x, _| x.acos(),
        ("atan", 1) => |x, _| x.atan(),
        ("sqrt", 1) => |x, _| x.sqrt(),
        ("exp", 1) => |x, _| x.exp(),
        ("log", 1) => |x, _| x.ln(),
        ("floor", 1) => |x, _| x.floor(),
        ("ceil", 1) => |x, _| x.ceil(),
        ("round", 1) => |x, _| x.round(),
        ("trunc", 1) => |x, _| x.trunc(),
        ("fabs", 1) => |x, _| x.abs(),
        ("atan2", 2) => f64::atan2,
        ("hypot", 2) => f64::hypot,
        ("pow", 2) => f64::powf,
        // In two halves, since the power of two alone may overflow.
        ("ldexp", 2) => {
            |x, y| x * (y / 2.0).trunc().exp2() * (y.trunc() - (y / 2.0).trunc()).exp2()
        }
        ("fmod", 2) => |x, y| x % y,
        ("fmin", 2) => f64::min,
        ("fmax", 2) => f64::max,
        _ => return None,
    })
}

/// What a function that the text does not define may do.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Foreign {
    Mathematics,
    /// It may write through its arguments from this one on.
    Gl {
        writes_from: usize,
    },
    /// One of GLU's that change a matrix.
    Glu,
    /// It deals with the window system or the outside world, and leaves the matrices as they were.
    System {
        writes_from: usize,
    },
    /// It computes something from its arguments, and may write through these.
    Standard {
        written: Range<usize>,
    },
    Assert,
    Exit,
    Refused(Rc<str>),
    Unknown,
}

const READS_ONLY: usize = usize::MAX;

const SYSTEM_PREFIXES: &str = "glu glfw glew glad glX egl wgl CGL SDL_ OSMesa xcb_";
const SYSTEM_READERS: &str = "printf fprintf puts fputs putchar perror fflush fopen fclose fwrite \
    free malloc calloc getenv getchar sleep usleep srand clock gluBuild2DMipmaps \
    atexit signal setenv fputc vprintf vfprintf va_start va_end fseek ftell feof fgetc getc";
const SYSTEM_WRITERS: &str = "scanf fscanf fgets fread realloc time gettimeofday clock_gettime";
const STANDARD_READERS: &str = "strlen strcmp strncmp strcasecmp strchr strrchr strstr memcmp memchr \
    atoi atol atof rand random drand48 toupper tolower isdigit isalpha isalnum isspace isupper \
    islower isnan isinf isfinite isnormal signbit fpclassify labs llabs lround llround lrint rint \
    nearbyint cbrt log2 log10 log1p exp2 expm1 sinh cosh tanh copysign nextafter remainder fma fdim";
const STANDARD_WRITERS: &str =
    "memcpy memmove memset bzero strcpy strncpy strcat sprintf snprintf qsort";
const STANDARD_SPLITTERS: &str = "sscanf strtod strtol strtoul modf frexp sincos";

impl Foreign {
    pub(super) fn named(name: &str) -> Foreign {
        let is_xlib = matches!(name.as_bytes(), [b'X', b'A'..=b'Z', b'a'..=b'z', ..]);
        let has_prefix = |list: &str| list.split(' ').any(|start| name.starts_with(start));
        let is_form_of = |list| {
            is_among(name, list)
                || name.strip_suffix('f').is_some_and(|double| is_among(double, list))
        };
        if (1..=2).any(|arguments| formula(name, arguments).is_some())
            || is_among(name, "abs min max")
        {
            Foreign::Mathematics
        } else if glu::changes_matrices(name) {
            Foreign::Glu
        } else if let Some(cause) = refusal(name) {
            Foreign::Refused(cause.into())
        } else if registry::has_function(name) || entry_named(name).is_some() {
            let writes = ["Get", "Gen", "Read", "Query", "Are", "Create"]
                .iter()
                .any(|verb| name.contains(&format!("gl{verb}")));
            Foreign::Gl {
                writes_from: if writes || name.ends_with("Buffer") { 0 } else { READS_ONLY },
            }
        } else if is_among(name, "gluProject gluUnProject") {
            Foreign::System { writes_from: 6 }
        } else if is_among(name, SYSTEM_READERS) {
            Foreign::System { writes_from: READS_ONLY }
        } else if has_prefix(SYSTEM_PREFIXES) || is_xlib || is_among(name, SYSTEM_WRITERS) {
            Foreign::System { writes_from: 0 }
        } else if is_form_of(STANDARD_READERS) {
            Foreign::Standard { written: 0..0 }
        } else if is_form_of(STANDARD_WRITERS) {
            Foreign::Standard { written: 0..1 }
        } else if is_form_of(STANDARD_SPLITTERS) {
            Foreign::Standard { written: 1..usize::MAX }
        } else if is_among(name, "exit _exit _Exit quick_exit abort") {
            Foreign::Exit
        } else if name.starts_with("__builtin_") {
            Foreign::Standard { written: 0..usize::MAX }
        } else if name == "assert" {
            Foreign::Assert
        } else {
            Foreign::Unknown
        }
    }
}

/// Why no call of this function can be imported, if none can.
fn refusal(name: &str) -> Option<String> {
    if entry_named(name).is_some() {
        None
    } else if is_among(name, "longjmp siglongjmp fork fesetround")
        || is_among(name, "glutStrokeCharacter glutStrokeString")
    {
        Some(format!("what `{name}` does to the matrix calls is not followed"))
    } else if registry::has_function(name) {
        refuse_unmodelled(name).err().map(|refusal| refusal.to_string())
    } else {
        misspelt(name).map(|hint| format!("unknown call `{name}`{hint}"))
    }
}

/// A hint, if the name is close to that of a function of GL's or GLU's that changes matrices.
fn misspelt(name: &str) -> Option<String> {
    if !name.get(..2)?.eq_ignore_ascii_case("gl") || name.starts_with("glm") {
        return None;
    }
    let is_of_matrices = |entry: &&Entry| {
        entry.command().matrix_op().is_some() || entry.command() == Command::SelectMode
    };
    let known = Entry::ALL.iter().filter(is_of_matrices).map(|entry| entry.name());
    let known = known.chain(glu::FUNCTIONS.map(|(name, _)| name));
    let hint = suggestion(name, known.filter(|known| known.len().abs_diff(name.len()) <= 2));
    Some(hint).filter(|hint| !hint.is_empty())
}

/// Loaders and wrappers put a prefix on GL's names, as in `qglRotatef` and `gl4es_glRotatef`.
pub(super) fn entry_named(name: &str) -> Option<Entry> {
    let start = name
        .as_bytes()
        .windows(3)
        .rposition(|start| start.starts_with(b"gl") && start[2].is_ascii_uppercase())?;
    Entry::named(&name[start..]).filter(|entry| !entry.is_hook())
}

pub(super) fn changes_matrices(name: &str) -> bool {
    let only_draws =
        |entry: Entry| matches!(entry.command(), Command::BeginPrimitive | Command::EndPrimitive);
    match entry_named(name) {
        Some(entry) => entry.affects_matrices() && !only_draws(entry) || entry == Entry::CallLists,
        None => {
            glu::changes_matrices(name)
                || refuse_unmodelled(name).is_err()
                || matches!(name, "glutStrokeCharacter" | "glRotate" | "glTranslate" | "glScale")
        }
    }
}

/// Whether a call of it may be kept, or bear on one that is, though it changes no matrix.
pub(super) fn is_kept_beside_matrices(name: &str) -> bool {
    let is_query = |entry: Entry| {
        matches!(entry.command(), Command::Get | Command::GetIndexed | Command::QueryMatrix)
    };
    entry_named(name).is_some_and(is_query) || name == "glListBase"
}

/// As `glutDisplayFunc` and `glfwSetKeyCallback` do.
pub(super) fn registers_callback(name: &str) -> bool {
    name.starts_with("glut") && name.ends_with("Func")
        || matches!(name, "glutCreateMenu" | "signal")
        || name.starts_with("glfwSet") && name.ends_with("Callback")
}

/// As `glfwSwapBuffers`, `SDL_GL_SwapWindow` and `vglSwapBuffers` do.
pub(super) fn shows_frame(function: &str) -> bool {
    if function.len() < "glswap".len() {
        return false;
    }
    let name = function.to_ascii_lowercase().replace('_', "");
    ["swapbuffer", "swapwindow", "sdlflip", "glswap"].iter().any(|part| name.contains(part))
}
