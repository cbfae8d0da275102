//! The enums in random calls: mostly valid, and otherwise close to a valid one.

use orthodox_cases::enums::*;
use orthodox_cases::{Command, Limit, Stack};

use super::program::Writer;

pub(super) const MATRICES: [u32; 15] = [
    MODELVIEW_MATRIX,
    PROJECTION_MATRIX,
    TEXTURE_MATRIX,
    COLOR_MATRIX,
    CURRENT_MATRIX,
    PROGRAM_MATRIX,
    TRANSPOSE_MODELVIEW_MATRIX,
    TRANSPOSE_PROJECTION_MATRIX,
    TRANSPOSE_TEXTURE_MATRIX,
    TRANSPOSE_COLOR_MATRIX,
    TRANSPOSE_CURRENT_MATRIX,
    TRANSPOSE_PROGRAM_MATRIX,
    MODELVIEW_MATRIX_FLOAT_AS_INT_BITS,
    PROJECTION_MATRIX_FLOAT_AS_INT_BITS,
    TEXTURE_MATRIX_FLOAT_AS_INT_BITS,
];

pub(super) const INDEXED: [u32; 6] = [
    TEXTURE_MATRIX,
    TRANSPOSE_TEXTURE_MATRIX,
    TEXTURE_STACK_DEPTH,
    PROGRAM_MATRIX,
    TRANSPOSE_PROGRAM_MATRIX,
    PROGRAM_MATRIX_STACK_DEPTH,
];

const NEARLY_VALID_MODES: [u32; 14] = [
    0,
    MODELVIEW - 1,
    TEXTURE + 1,
    COLOR,
    DEPTH,
    TEXTURE0,
    TEXTURE0 + 1,
    MODELVIEW_MATRIX,
    MATRIX0,
    MATRIX0_NV,
    MODELVIEW1,
    MATRIX_PALETTE,
    MODELVIEW + 0x1_0000,
    u32::MAX,
];

impl Writer<'_> {
    /// Whether to do something that is likely to be an error.
    pub(super) fn wants_error(&mut self) -> bool {
        self.random.below(64) < self.weights.errors
    }

    /// An index below `count`, mostly at one end. Or, to be wrong, one at or just past it.
    pub(super) fn index_below(&mut self, count: u32) -> u32 {
        match self.random.below(4) {
            _ if self.wants_error() => count.saturating_add(self.random.pick(&[0, 0, 1, 8])),
            0 => count.saturating_sub(1),
            1 => self.random.below(count),
            _ => self.random.below(count.min(2)),
        }
    }

    pub(super) fn unit(&mut self) -> u32 {
        let target = self.repertoire.target;
        if !self.wants_error() {
            return TEXTURE0 + self.index_below(target.coordinate_sets());
        }
        let end = TEXTURE0.saturating_add(target.selectable_units());
        self.random.pick(&[end - 1, end, TEXTURE0 + target.coordinate_sets(), TEXTURE0 - 1, 0])
    }

    pub(super) fn mode(&mut self) -> u32 {
        let programs = self.repertoire.target.at_least(Limit::ProgramMatrices);
        match self.random.below(8) {
            _ if self.wants_error() => self.random.pick(&NEARLY_VALID_MODES),
            0 if programs > 0 => MATRIX0 + self.index_below(programs),
            1 if self.repertoire.stacks.contains(&Stack::Color) => COLOR,
            _ => self.random.pick(&[MODELVIEW, PROJECTION, TEXTURE]),
        }
    }

    /// The first argument of a direct-state command.
    pub(super) fn stack_name(&mut self) -> u32 {
        if self.random.one_in(4) { self.unit() } else { self.mode() }
    }

    pub(super) fn query_name(&mut self) -> u32 {
        let stack = self.machine.selected().unwrap_or(Stack::Texture(0));
        let other = self.random.pick(&self.repertoire.stacks);
        match self.random.below(16) {
            0 if self.wants_error() => self.random.pick(&[0, MODELVIEW, TEXTURE, 0xFFFF]),
            0..4 => stack.matrix_name(),
            4..10 => self.random.pick(&MATRICES),
            10 | 11 => stack.depth_name(),
            12 => other.depth_name(),
            // A library that has only some commands need not know the state of the others.
            13 => match self.random.pick(&self.repertoire.limits) {
                limit if self.repertoire.target.limit(limit).is_some() => limit.name(),
                _ => ACTIVE_TEXTURE,
            },
            _ => match self.random.below(8) {
                0 if self.repertoire.has(Command::SelectClientUnit) => CLIENT_ACTIVE_TEXTURE,
                1 if self.repertoire.has(Command::SaveAttribs) => ATTRIB_STACK_DEPTH,
                2 => CURRENT_MATRIX_STACK_DEPTH,
                3 => ACTIVE_TEXTURE,
                _ => MATRIX_MODE,
            },
        }
    }

    pub(super) fn attrib_mask(&mut self) -> u32 {
        let groups =
            [TRANSFORM_BIT, TEXTURE_BIT, LIGHTING_BIT, CURRENT_BIT, ENABLE_BIT, VIEWPORT_BIT];
        match self.random.below(8) {
            0 => ALL_ATTRIB_BITS,
            1 | 2 => TRANSFORM_BIT,
            3 => TEXTURE_BIT,
            _ => groups.into_iter().filter(|_| self.random.one_in(2)).sum(),
        }
    }
}
