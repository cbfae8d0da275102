//! What each call of a failure does, by the specification.

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Capabilities, Command, Feature, Rule, Stack};
use orthodox_oracle::{ExpectedError, Oracle};

/// One call in its circumstances.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The error that it must raise.
    pub(super) error: Option<ExpectedError>,
    /// Whether it may raise one, be that due or not.
    pub(super) may_fail: bool,
    /// The stack that it changes or reads.
    pub(super) stack: Option<Stack>,
    pub(super) in_primitive: bool,
    /// Whether it stands between a `glNewList` and its `glEndList`.
    pub(super) in_list: bool,
    /// The selectors before it.
    pub(super) mode: u32,
    pub(super) unit: u32,
}

/// Why a call is illegal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Offence {
    InPrimitive,
    /// The active unit has no matrix stack.
    NoStack,
    /// Its arguments, or the depth of its stack.
    Own,
}

impl Step {
    pub(super) fn offence(&self) -> Option<Offence> {
        Some(match self.error?.rule {
            _ if self.in_primitive => Offence::InPrimitive,
            Rule::TexBeyondCoords | Rule::TexBeyondQuery => Offence::NoStack,
            _ => Offence::Own,
        })
    }
}

/// One for each of `calls`, which a plan has accepted.
pub(super) fn steps(calls: &[Call], target: &Capabilities, absent: &[Feature]) -> Vec<Step> {
    let mut oracle = Oracle::without_numbers(target, absent);
    let step = |call: &Call| {
        let before = oracle.machine();
        let (mode, unit, in_primitive) = (before.mode(), before.unit(), before.in_primitive());
        let in_list = before.in_list() && call.command() != Command::CloseList;
        let stack = match call.command() {
            Command::Matrix(_) | Command::Glu(_) | Command::QueryMatrix => before.selected(),
            Command::NamedMatrix(_) => stack_named(call.word(0), unit),
            Command::Get => queried_stack(call.word(0), unit, before.selected()),
            Command::GetIndexed => {
                let index = call.word(1);
                queried_stack(call.word(0), index, Some(Stack::Program(index)))
            }
            _ => None,
        };
        let raised = oracle.step(call).map_or(Vec::new(), |expectation| expectation.raised);
        let may_fail = !raised.is_empty();
        let error = raised.into_iter().find(|error| !error.optional);
        Step { error, may_fail, stack, in_primitive, in_list, mode, unit }
    };
    calls.iter().map(step).collect()
}

fn stack_named(name: u32, unit: u32) -> Option<Stack> {
    Some(match name {
        MODELVIEW => Stack::Modelview,
        PROJECTION => Stack::Projection,
        COLOR => Stack::Color,
        TEXTURE => Stack::Texture(unit),
        _ if (TEXTURE0..TEXTURE0 + 32).contains(&name) => Stack::Texture(name - TEXTURE0),
        _ if (MATRIX0..MATRIX0 + 32).contains(&name) => Stack::Program(name - MATRIX0),
        _ => return None,
    })
}

/// What a query tells of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    Matrix,
    Transpose,
    Bits,
    Depth,
}

impl Reading {
    const ALL: [Reading; 4] = [Reading::Matrix, Reading::Transpose, Reading::Bits, Reading::Depth];

    /// The name that reads this of `stack`, once that is selected.
    pub(super) fn name(self, stack: Stack) -> Option<u32> {
        Some(match (self, stack) {
            (Reading::Matrix, _) => stack.matrix_name(),
            (Reading::Depth, _) => stack.depth_name(),
            (Reading::Bits, _) => stack.bits_name()?,
            (Reading::Transpose, Stack::Modelview) => TRANSPOSE_MODELVIEW_MATRIX,
            (Reading::Transpose, Stack::Projection) => TRANSPOSE_PROJECTION_MATRIX,
            (Reading::Transpose, Stack::Color) => TRANSPOSE_COLOR_MATRIX,
            (Reading::Transpose, Stack::Texture(_)) => TRANSPOSE_TEXTURE_MATRIX,
            (Reading::Transpose, Stack::Program(_)) => TRANSPOSE_CURRENT_MATRIX,
        })
    }

    /// What a query name reads, and of which stack. The first stands for all of its kind.
    pub(super) fn of(name: u32) -> Option<(Reading, Stack)> {
        use Stack::*;
        let name = match name {
            PROGRAM_MATRIX => CURRENT_MATRIX,
            TRANSPOSE_PROGRAM_MATRIX => TRANSPOSE_CURRENT_MATRIX,
            PROGRAM_MATRIX_STACK_DEPTH => CURRENT_MATRIX_STACK_DEPTH,
            other => other,
        };
        let of = |stack| Reading::ALL.map(|reading| (reading, stack));
        let mut all =
            [Modelview, Projection, Color, Texture(0), Program(0)].into_iter().flat_map(of);
        all.find(|&(reading, stack)| reading.name(stack) == Some(name))
    }
}

fn queried_stack(name: u32, unit: u32, current: Option<Stack>) -> Option<Stack> {
    match Reading::of(name)?.1 {
        Stack::Texture(_) => Some(Stack::Texture(unit)),
        Stack::Program(_) => current,
        stack => Some(stack),
    }
}

/// Whether a call is part of sending a vertex through the matrices.
pub(super) fn draws(call: &Call) -> bool {
    use Command::*;
    matches!(call.command(), BeginPrimitive | Vertex | EndPrimitive | RasterPos)
        || call.command().sends_primitives()
}

/// Whether a call reads what the matrices made of a vertex, a plane or a light.
pub(super) fn reads_pipeline(call: &Call) -> bool {
    use Command::*;
    match call.command() {
        Get => (CURRENT_RASTER_COLOR..=CURRENT_RASTER_DISTANCE).contains(&call.word(0)),
        other => matches!(other, GetPlane | GetLight | GetTexGen | ReadFrame | SetRenderMode),
    }
}

/// Whether a call moves pixels or texels, which no matrix has a part in.
pub(super) fn moves_pixels(call: &Call) -> bool {
    use Command::*;
    call.command().draws_pixels()
        || matches!(call.command(), SetSomeTexels | CopyTexels | CopySomeTexels | MakeMipmaps)
}

/// Whether a call is made on a further context, or moves one to another thread.
pub(super) fn switches(call: &Call) -> bool {
    call.context() > 0 || call.command() == Command::ChangeThread
}

/// Whether a finding at this call may be about any command of a list.
pub(super) fn stands_for_list(call: &Call) -> bool {
    call.command().runs_lists() || call.command() == Command::CloseList
}
