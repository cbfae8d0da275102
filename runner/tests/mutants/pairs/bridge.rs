//! Runs a C reproducer against a variant, which stays in this process.

use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::{Command, Stdio};

use orthodox::{Call, Context, Entry, Output, Param, Scalar};
use orthodox_cases::FEEDBACK_CAPACITY;
use tempfile::TempDir;

use crate::rig::{Driver, Variant};

/// A GL library whose every function asks the test.
pub(super) struct Bridge(TempDir);

/// A compiled reproducer.
pub(super) struct Program(TempDir);

fn cc(folder: &Path, source: &str, flags: &[&str]) {
    std::fs::write(folder.join("source.c"), source).unwrap();
    let mut cc = Command::new("cc");
    let ended = cc
        .args(["-std=c99", "-Wall", "-Werror", "source.c"])
        .args(flags)
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(ended.status.success(), "{source}\n{}", String::from_utf8_lossy(&ended.stderr));
}

/// The address and the size of the array whose length a call chooses. Nothing says how many
/// vertices there are, so more are taken than any case has.
fn array_of(entry: Entry) -> &'static str {
    match entry {
        Entry::ShaderSource => "*(char **)p2, strlen(*(char **)p2)",
        Entry::ProgramStringARB => "p3, p2",
        Entry::BufferData => "p2, p1",
        Entry::CallLists => "p2, p0 * size_of(p1)",
        Entry::DrawElements => "p3, p1 * size_of(p2)",
        _ => "p3, 32 * 4",
    }
}

fn stub((index, entry): (usize, &Entry)) -> String {
    let (mut params, mut body, mut outputs) = (Vec::new(), String::new(), 0..);
    for (at, param) in entry.params().iter().enumerate() {
        let star = if matches!(param, Param::Value(_)) { "" } else { "*" };
        params.push(format!("{} {star}p{at}", param.scalar().c_name()));
        body += &match param {
            Param::Value(_) => format!("put(&p{at}, sizeof p{at}); "),
            Param::Out(_, 1) if outputs.start > 0 => String::new(),
            Param::Out(..) => format!("outputs[{}] = p{at}; ", outputs.next().unwrap()),
            _ if param.has_any_length() => format!("put_array({}); ", array_of(*entry)),
            Param::Filled(..) => format!("outputs[2] = p{at}; "),
            _ => format!("put(p{at}, {}); ", param.values() * param.scalar().size()),
        };
    }
    let (result, give) = entry.returns().map_or(("void", ""), |it| (it.c_name(), "return "));
    format!("{result} {entry}({}) {{ start({index}); {body}{give}finish(); }}\n", params.join(", "))
}

impl Bridge {
    pub(super) fn new() -> Bridge {
        let folder = tempfile::tempdir().unwrap();
        let stubs: String = Entry::ALL.iter().enumerate().map(stub).collect();
        cc(
            folder.path(),
            &(include_str!("bridge.c").to_owned() + &stubs),
            &["-c", "-w", "-o", "gl.o"],
        );
        Bridge(folder)
    }

    pub(super) fn compile(&self, reproducer: &str) -> Program {
        let folder = tempfile::tempdir().unwrap();
        cc(
            folder.path(),
            reproducer,
            &[self.0.path().join("gl.o").to_str().unwrap(), "-o", "repro"],
        );
        Program(folder)
    }
}

impl Program {
    /// Its exit status on a new context of `variant`. A panic there is a crash here.
    pub(super) fn run(&self, variant: Variant) -> Option<i32> {
        let mut command = Command::new(self.0.path().join("repro"));
        command.stdin(Stdio::piped()).stderr(Stdio::piped()).stdout(Stdio::null());
        let mut child = command.spawn().unwrap();
        let (requests, replies) = (child.stderr.take().unwrap(), child.stdin.take().unwrap());
        _ = catch_unwind(AssertUnwindSafe(|| serve(Driver::new(variant), requests, replies)));
        child.wait().unwrap().code()
    }
}

fn read_value(from: &mut impl Read, scalar: Scalar) -> io::Result<f64> {
    let mut bytes = [0; 8];
    from.read_exact(&mut bytes[..scalar.size()])?;
    let word = *bytes.first_chunk().unwrap();
    Ok(scalar.value_of(match scalar {
        Scalar::Double => u64::from_ne_bytes(bytes),
        Scalar::Pixel => u32::from_be_bytes(word).into(),
        Scalar::Boolean | Scalar::Byte => bytes[0].into(),
        _ => u32::from_ne_bytes(word).into(),
    }))
}

fn read_call(from: &mut impl Read, entry: Entry) -> io::Result<Call> {
    let mut values = Vec::new();
    for &param in entry.params() {
        if !param.has_any_length() {
            for _ in 0..param.values() {
                values.push(read_value(from, param.scalar())?);
            }
            continue;
        }
        let mut start = values.clone();
        start.resize(entry.least_values(), 0.0);
        let start = Call::new(entry, &start);
        let (scalar, size) = (start.scalar_of(param), start.element_of(param).1);
        for _ in 0..read_value(from, Scalar::Uint)? as usize / size {
            let mut bytes = [0; 4];
            from.read_exact(&mut bytes[..size])?;
            let (word, spare) = (u32::from_le_bytes(bytes), 32 - 8 * size);
            let signed = ((word << spare).cast_signed() >> spare).into();
            values.push(if scalar == Scalar::Int { signed } else { scalar.value_of(word.into()) });
        }
    }
    Ok(Call::new(entry, &values))
}

/// An array up to its last cell that was written.
fn written(bytes: &[u8], scalar: Scalar) -> Vec<u8> {
    let guard = Output::new(Scalar::Byte, 1).bytes()[0];
    let end = bytes.iter().rposition(|&byte| byte != guard).map_or(0, |at| at + 1);
    bytes[..end.next_multiple_of(scalar.size())].into()
}

/// Answers calls until the program ends.
fn serve(mut driver: Driver, mut requests: impl Read, mut replies: impl Write) -> io::Result<()> {
    let mut feedback = Output::new(Scalar::Float, FEEDBACK_CAPACITY);
    loop {
        let mut arrays: [Vec<u8>; 3] = Default::default();
        let request = read_value(&mut requests, Scalar::Int)?;
        let result = match Entry::ALL.get(request as i32 as usize) {
            None if request == -2.0 => driver.change_thread().into(),
            None if request == -3.0 => {
                driver.make_current(read_value(&mut requests, Scalar::Int)? as usize).into()
            }
            None => {
                let text = driver.string(read_value(&mut requests, Scalar::Enum)? as u32);
                arrays[0] = text.iter().flat_map(|text| text.bytes().chain([0])).collect();
                text.is_some().into()
            }
            Some(&entry) => {
                let call = read_call(&mut requests, entry)?;
                make(&mut driver, &call, &mut feedback, &mut arrays)
            }
        };
        let sized = |bytes: &Vec<u8>| [&(bytes.len() as u32).to_ne_bytes()[..], bytes].concat();
        let reply: Vec<u8> = arrays.iter().flat_map(sized).chain(result.to_ne_bytes()).collect();
        replies.write_all(&reply)?;
    }
}

fn make(driver: &mut Driver, call: &Call, feedback: &mut Output, arrays: &mut [Vec<u8>; 3]) -> u32 {
    let outputs = call.entry().params().iter().filter(|param| matches!(param, Param::Out(..)));
    let outputs: Vec<_> = outputs.collect();
    let Some(&&Param::Out(scalar, length)) = outputs.first() else {
        let result = driver.call(call, feedback);
        if call.entry() == Entry::RenderMode {
            arrays[2] = written(feedback.bytes(), Scalar::Float);
            *feedback = Output::new(Scalar::Float, FEEDBACK_CAPACITY);
        }
        return result;
    };
    let mut output = Output::new(scalar, length);
    let result = driver.call(call, &mut output);
    if outputs.len() != 2 {
        arrays[0] = written(output.bytes(), scalar);
    } else {
        let (first, second) = output.int_pair();
        for (array, ints) in arrays.iter_mut().zip([first, second]) {
            *array = written(&Vec::from_iter(ints.iter().flat_map(|it| it.to_ne_bytes())), scalar);
        }
    }
    result
}
