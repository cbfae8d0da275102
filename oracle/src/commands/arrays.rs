//! Vertex arrays, and the buffers that may hold them.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Command, Entry, FIXED_ONE, Feature};

use super::Decision;
use super::begin_end::can_draw;
use super::decision::{modelled, starts_with};
use super::vertices::homogeneous;
use crate::refusal::Refusal;
use crate::state::{ArraySource, Context};

pub(super) fn enable_client_state(call: &Call) -> Result<Decision, Refusal> {
    modelled(call, starts_with(call, &[VERTEX_ARRAY]))?;
    Ok(Decision::NOTHING.updating(|context, _| context.arrays.is_enabled = true))
}

pub(super) fn vertex_pointer(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let kind = if call.word(1) == FIXED { FIXED } else { FLOAT };
    context.require(if kind == FIXED { Feature::Es } else { Feature::Floats })?;
    // With a buffer bound, the pointer is an offset into its floats.
    let is_placed = match context.arrays.vertex_buffer {
        0 => true,
        _ => kind == FLOAT && call.array_size() == 0,
    };
    modelled(call, is_placed && (2..=4).any(|size| starts_with(call, &[size, kind, 0])))?;
    Ok(Decision::NOTHING.updating(|context, call| {
        let one = if call.word(1) == FIXED { FIXED_ONE } else { 1.0 };
        let source = match context.arrays.vertex_buffer {
            0 => ArraySource::Client(call.values()[3..].iter().map(|value| value / one).collect()),
            name => ArraySource::Buffer(name),
        };
        context.arrays.vertices = Some((call.word(0) as usize, source));
    }))
}

pub(super) fn bind_buffer(call: &Call) -> Result<Decision, Refusal> {
    modelled(call, [ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER].contains(&call.word(0)))?;
    Ok(Decision::NOTHING.updating(|context, call| match call.word(0) {
        ARRAY_BUFFER => context.arrays.vertex_buffer = call.word(1),
        _ => context.arrays.index_buffer = call.word(1),
    }))
}

fn bound_to(context: &Context, target: u32) -> u32 {
    match target {
        ARRAY_BUFFER => context.arrays.vertex_buffer,
        ELEMENT_ARRAY_BUFFER => context.arrays.index_buffer,
        _ => 0,
    }
}

pub(super) fn buffer_data(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    let is_usual = [STATIC_DRAW, DYNAMIC_DRAW].contains(&call.word(call.values().len() - 1));
    let is_whole = call.values()[1] == call.array_size() as f64;
    modelled(call, bound_to(context, call.word(0)) != 0 && is_usual && is_whole)?;
    Ok(Decision::NOTHING.updating(|context, call| {
        let (target, values) = (call.word(0), call.values());
        let contents = (target, values[2..values.len() - 1].into());
        context.objects.buffers.insert(bound_to(context, target), contents);
    }))
}

/// Whether an array of this type can hold the values, and GL can make whole numbers of them.
pub(super) fn fit(kind: u32, values: &[f64]) -> bool {
    let range = match kind {
        BYTE => -128.0..128.0,
        SHORT => -32768.0..32768.0,
        UNSIGNED_SHORT => 0.0..65536.0,
        FLOAT => -16_777_216.0..16_777_216.0,
        _ => return true,
    };
    values.iter().all(|value| range.contains(value))
}

fn contents<'c>(context: &'c Context, name: u32, target: u32) -> &'c [f64] {
    context.objects.buffers.get(&name).filter(|it| it.0 == target).map_or(&[], |it| &it.1)
}

/// The vertices of a draw, in order. `None` if no array is enabled.
pub(super) fn fetched(context: &Context, call: &Call) -> Result<Option<Vec<[f64; 4]>>, Refusal> {
    let (size, numbers) = match &context.arrays.vertices {
        Some((size, ArraySource::Client(numbers))) => (*size, &numbers[..]),
        Some((size, ArraySource::Buffer(name))) => (*size, contents(context, *name, ARRAY_BUFFER)),
        None => (4, &[][..]),
    };
    let vertex = |index: usize| Some(homogeneous(numbers.get(size * index..size * (index + 1))?));
    let [_, second, third] = call.reals(0);
    let vertices: Option<Vec<_>> = match call.command() {
        _ if second < 0.0 || third < 0.0 => None,
        Command::Draw => (second as usize..(second + third) as usize).map(vertex).collect(),
        _ => indices(context, call)
            .and_then(|all| all.iter().map(|&it| vertex(it as usize)).collect()),
    };
    let is_desktop = context.target.offers(Feature::Desktop);
    modelled(call, call.word(0) <= if is_desktop { POLYGON } else { TRIANGLE_FAN })?;
    match vertices {
        Some(vertices) => Ok(context.arrays.is_enabled.then_some(vertices)),
        None if call.entry() == Entry::DrawArrays && starts_with(call, &[POINTS, 0, 1]) => Ok(None),
        // Past the end of an array, the target would read whatever lies there.
        None => Err(Refusal::unmodelled_call(call)),
    }
}

fn indices<'c>(context: &'c Context, call: &'c Call) -> Option<&'c [f64]> {
    let (kind, given) = (call.word(2), &call.values()[3..]);
    let all = match (context.arrays.index_buffer, kind) {
        (0, UNSIGNED_BYTE | UNSIGNED_SHORT) => given,
        (0, UNSIGNED_INT) if context.target.offers(Feature::Desktop) => given,
        (name @ 1.., UNSIGNED_BYTE) if given.is_empty() => {
            contents(context, name, ELEMENT_ARRAY_BUFFER)
        }
        _ => return None,
    };
    all.get(..call.word(1) as usize).filter(|indices| fit(kind, indices))
}

/// `glDrawArrays` and `glDrawElements`.
pub(super) fn draw(context: &Context, call: &Call) -> Result<Decision, Refusal> {
    can_draw(context)?;
    fetched(context, call)?;
    Ok(Decision::pipeline(|gl, call| match fetched(gl.context, call) {
        Ok(Some(vertices)) => gl.draw(call.word(0), &vertices),
        _ if call.word(2) == 0 => {}
        // What that does is no matter of the matrices.
        _ => gl.pipeline.lose_track("a draw with no vertex array"),
    }))
}
