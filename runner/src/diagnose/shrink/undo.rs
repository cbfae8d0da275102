//! The calls that put a used context back into its initial state.

use std::collections::BTreeSet;

use orthodox_cases::enums::*;
use orthodox_cases::{Call, Capabilities, Command, Entry, FRAME_SIDE, Feature, Stack};
use orthodox_oracle::Machine;

use super::{call_with_reals, entries};
use crate::plan::unit_setter;

const NEAREST_MIPMAP_LINEAR: u32 = 0x2702;
/// More names than `glGenLists` gives in a program.
const RESERVED_LISTS: u32 = 256;

/// `None` if `calls` do something that cannot be undone. Arrays, buffers and shaders are left.
pub(super) fn undoing<'c>(
    calls: impl Iterator<Item = &'c Call>,
    target: &Capabilities,
    absent: &[Feature],
) -> Option<Vec<Call>> {
    let (mut machine, mut units) = (Machine::new(target, absent), BTreeSet::from([TEXTURE0]));
    let mut resets = Resets { target, calls: Vec::new() };
    let mut uses_feedback = false;
    for call in calls {
        machine.advance(call).ok().filter(|it| !it.is_undefined && call.context() == 0)?;
        units.insert(TEXTURE0 + machine.unit());
        uses_feedback |= call.command() == Command::SetRenderMode;
        resets.add(call)?;
    }
    (!machine.in_list() && !machine.in_primitive()).then_some(())?;

    let select_unit = |unit| unit_setter(target).map(|entry| Call::new(entry, &[unit]));
    let times = |count: usize, entry| std::iter::repeat_n(Call::bare(entry), count);
    let mut undoing =
        Vec::from_iter(uses_feedback.then(|| Call::new(Entry::RenderMode, &[RENDER])));
    undoing.extend(times(machine.attrib_depth(), Entry::PopAttrib).chain(select_unit(TEXTURE0)));
    for stack in Stack::all(target) {
        if let Stack::Texture(unit) = stack {
            undoing.extend(select_unit(TEXTURE0 + unit));
        }
        undoing.push(Call::new(Entry::MatrixMode, &[stack.mode()]));
        undoing.extend(times(machine.depth(stack) as usize - 1, Entry::PopMatrix));
        undoing.push(Call::bare(Entry::LoadIdentity));
    }
    undoing.push(Call::new(Entry::MatrixMode, &[MODELVIEW]));
    // The raster position takes the current values with it.
    resets.calls.sort_by_key(|call| call.command() == Command::WindowPos);
    for unit in units.into_iter().rev() {
        undoing.extend(select_unit(unit).into_iter().chain(resets.calls.iter().cloned()));
    }
    undoing.iter().all(|call| target.has(call.entry())).then_some(undoing)
}

/// The calls that set initial values, under an identity modelview matrix.
struct Resets<'a> {
    target: &'a Capabilities,
    calls: Vec<Call>,
}

impl Resets<'_> {
    /// Adds those for what `call` sets.
    fn add(&mut self, call: &Call) -> Option<()> {
        use Command::*;
        let (command, word) = (call.command(), |at| call.word(at));
        let side = FRAME_SIDE as u32;
        match command {
            Switch { on: true } => self.set(Switch { on: false }, &[word(0)]),
            SelectClientUnit => self.set(command, &[TEXTURE0]),
            OpenList => self.set(ForgetLists, &[word(0), 1]),
            ReserveLists => self.set(ForgetLists, &[1, RESERVED_LISTS]),
            SetListBase | UseShaders | SetClearColor => self.set(command, &[]),
            SetViewport => self.set(command, &[0, 0, side, side]),
            SetDepthRange => self.set(command, &[0, 1]),
            SetNormal => self.set(command, &[0, 0, 1]),
            SetTexCoord => self.set(command, &[0, 0, 0, 1]),
            SetUnitTexCoord => self.set(command, &[word(0), 0, 0, 0, 1]),
            SetClipPlane | UseAssembly | UseBuffer => self.set(command, &[word(0)]),
            SetLight | SetLightNumber | SetTexGenMode | SetTexGenPlane | SetFilter => {
                let names = [word(0), word(1)].map(f64::from);
                self.set_reals(command, &[&names, initial(word(0), word(1))?].concat())
            }
            SetFog | SetPointAttenuation => {
                self.set_reals(command, &[&[word(0).into()], initial(0, word(0))?].concat())
            }
            SetPointSize => self.set(command, &[1]),
            SetTexels | CopyTexels => {
                self.set(SetTexels, &[word(0), word(1), RGBA, 0, 0, 0, RGBA, UNSIGNED_BYTE])
            }
            RasterPos | WindowPos | DrawBitmap => self.set(WindowPos, &[]),
            SetCrop => self.set(command, &[word(0), word(1)]),
            ChangeThread => None,
            _ => Some(()),
        }
    }

    fn set(&mut self, command: Command, words: &[u32]) -> Option<()> {
        self.set_reals(command, &Vec::from_iter(words.iter().map(|&it| f64::from(it))))
    }

    /// The values that are not given are 0.
    fn set_reals(&mut self, command: Command, values: &[f64]) -> Option<()> {
        let entry = *entries(command, self.target).first()?;
        let padded = values.iter().copied().chain([0.0; 32]).take(entry.least_values());
        let call = call_with_reals(entry, padded);
        if !self.calls.contains(&call) {
            self.calls.push(call);
        }
        Some(())
    }
}

/// The initial value of a parameter, of a light or a coordinate if it has such an `owner`.
fn initial(owner: u32, parameter: u32) -> Option<&'static [f64]> {
    Some(match (owner, parameter) {
        (_, POSITION) => &[0.0, 0.0, 1.0],
        (_, SPOT_DIRECTION) => &[0.0, 0.0, -1.0],
        (_, SPOT_CUTOFF) => &[180.0],
        (_, TEXTURE_GEN_MODE) => &[EYE_LINEAR as f64],
        (S, OBJECT_PLANE | EYE_PLANE) => &[1.0],
        (T, OBJECT_PLANE | EYE_PLANE) => &[0.0, 1.0],
        (_, OBJECT_PLANE | EYE_PLANE | SPOT_EXPONENT) => &[],
        (_, TEXTURE_MIN_FILTER) => &[NEAREST_MIPMAP_LINEAR as f64],
        (_, TEXTURE_MAG_FILTER) => &[LINEAR as f64],
        (_, FOG_MODE) => &[EXP as f64],
        (_, POINT_DISTANCE_ATTENUATION) => &[1.0],
        _ => return None,
    })
}
