//! Calls that have to do with each other.

use orthodox_cases::{Call, Command};

use crate::diagnose::steps::reads_pipeline;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    /// Lists, `glBegin` and `glEnd`.
    Structure,
    Matrices,
    Selectors,
    Attributes,
    /// Those of the matrices, the selectors and the errors.
    Queries,
    /// All that puts the matrices to use.
    Pipeline,
}

impl Family {
    pub(super) fn of(call: &Call) -> Family {
        use Command::*;
        match call.command() {
            OpenList | CloseList | RunList | RunLists | SetListBase | ForgetLists => {
                Family::Structure
            }
            BeginPrimitive | EndPrimitive => Family::Structure,
            command if command.matrix_op().is_some() => Family::Matrices,
            SelectMode | SelectUnit | SelectClientUnit => Family::Selectors,
            SaveAttribs | RestoreAttribs => Family::Attributes,
            command if reads_pipeline(call) || command.is_about_shaders() => Family::Pipeline,
            _ if call.entry().answers() => Family::Queries,
            _ => Family::Pipeline,
        }
    }
}

/// Whether two calls that are each needed may yet be left out together, as a push with its pop.
pub(super) fn may_go_together(first: &Call, second: &Call) -> bool {
    match [first, second].map(Family::of) {
        [Family::Selectors, _] | [_, Family::Selectors] => true,
        [Family::Pipeline, _] => first.command() == second.command(),
        [one, other] => one == other,
    }
}
