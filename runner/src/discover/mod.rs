//! Finds out what a target has, and which ways of seeing its state can be trusted.
//!
//! Queries are what a small implementation most often lacks or gets wrong, so each is tried before any
//! case relies on it.

mod claims;
mod counts;
mod drawing;
mod errors;
mod initial;
mod limits;
mod matrices;
mod notes;
mod offline;
mod state;
pub(crate) mod survey;
mod trial;

use std::collections::BTreeMap;

use crate::plan::{Observers, Profile};
use crate::targets::{Connection, Description, TargetError};
pub(crate) use claims::Assumption;
pub(crate) use offline::{NextTrip, for_tapes};
use state::Discovery;
use trial::Bench;

/// The user's say in how a target is tested.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) assumption: Option<Assumption>,
    /// Whether no call may be made that could raise an error.
    pub(crate) spares_errors: bool,
}

pub(crate) fn discover(
    connection: &mut dyn Connection,
    options: &Options,
) -> Result<Profile, TargetError> {
    let description = connection.describe()?;
    match description.access.recording.is_none() {
        true => {
            Ok(try_observers(Bench::new(connection, &description), &description, options)?.profile)
        }
        false => offline::for_run(connection, &description, options),
    }
}

fn try_observers<'a>(
    bench: Bench<'a>,
    description: &Description,
    options: &Options,
) -> Result<Discovery<'a>, TargetError> {
    let assumption = options.assumption.as_ref();
    let stated = claims::tested_as(description, assumption)?;
    // The query of a guessed limit may be an error.
    let guessed =
        claims::with_guessed_units(description, assumption).filter(|_| !options.spares_errors);
    let mut it = try_limits(bench, guessed.clone().unwrap_or_else(|| stated.clone()), options)?;
    if guessed.is_some() && it.profile.capabilities.coordinate_sets() < 2 {
        it = try_limits(it.bench, stated, options)?;
    }
    it.try_frame()?;
    it.try_points()?;
    it.try_matrix_queries()?;
    it.try_counts()?;
    it.try_initial_state()?;
    it.choose_viewer()?;
    it.try_illegal_calls()?;

    let has_strings = description.version.is_some() || description.renderer.is_some();
    if it.has_answered || has_strings {
        it.profile.notes.extend(notes::notes(&it.profile, it.starts_wrong));
    } else {
        // With no context current, every call does nothing. That is no fault of any query.
        it.profile.observers = Observers::default();
        it.profile.capabilities.has_frame = false;
        it.profile.capabilities.unanswered.extend(&it.profile.missing_queries);
        it.profile.has_tried_observers = false;
        it.profile.notes.clear();
    }
    it.profile.missing_queries.sort_unstable();
    Ok(it)
}

fn try_limits<'a>(
    bench: Bench<'a>,
    profile: Profile,
    options: &Options,
) -> Result<Discovery<'a>, TargetError> {
    let mut it = Discovery {
        bench,
        profile: Profile { spares_errors: options.spares_errors, ..profile },
        pop_restores: BTreeMap::new(),
        has_answered: false,
        starts_wrong: false,
    };
    it.try_get_error()?;
    it.try_limits()?;
    Ok(it)
}
