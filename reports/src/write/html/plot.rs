//! Lays out the accuracy plot: one row for each command, on a logarithmic axis.

use std::collections::BTreeMap;

use crate::model::Accuracy;
use crate::numbers::rounded;

/// In pixels. Places along the axis are percentages, so that the plot fits any width.
const ROW_HEIGHT: usize = 20;
const AXIS_HEIGHT: usize = 34;

/// The powers of ten at the left end of the axis, and the range of those at its right end.
const LEAST_POWER: i32 = -2;
const MOST_POWERS: (f64, f64) = (3.0, 8.0);

/// The specification's 1 part in 10^5, in single-precision ULPs.
const ONE_OPERATION: f64 = 1e-5 / f32::EPSILON as f64;

pub(super) struct Plot<'a> {
    /// The commands with some error, worst first.
    pub(super) rows: Vec<PlotRow<'a>>,
    /// The commands with none.
    pub(super) exact: Vec<&'a str>,
    most_power: i32,
}

pub(super) struct PlotRow<'a> {
    pub(super) entry_point: &'a str,
    pub(super) calls: u64,
    pub(super) mean: f64,
    pub(super) worst: f64,
}

impl<'a> Plot<'a> {
    pub(super) fn of(accuracy: &'a BTreeMap<String, Accuracy>) -> Plot<'a> {
        let measured = accuracy.iter().filter(|(_, accuracy)| accuracy.calls > 0);
        let (exact, mut rows): (Vec<_>, Vec<_>) = measured
            .map(|(entry_point, &Accuracy { calls, worst, total })| PlotRow {
                entry_point,
                calls,
                mean: total / calls as f64,
                worst,
            })
            .partition(|row| row.worst == 0.0);
        rows.sort_by(|a, b| b.worst.total_cmp(&a.worst));
        let worst = rows.first().map_or(1.0, |row| row.worst);
        let most_power = worst.log10().ceil().max(MOST_POWERS.0).min(MOST_POWERS.1) as i32;
        Plot { rows, exact: exact.iter().map(|row| row.entry_point).collect(), most_power }
    }

    pub(super) fn height(&self) -> usize {
        AXIS_HEIGHT + self.rows.len() * ROW_HEIGHT
    }

    /// The middle of a row.
    pub(super) fn y(&self, row: usize) -> usize {
        AXIS_HEIGHT + row * ROW_HEIGHT + ROW_HEIGHT / 2
    }

    /// The place of an error on the axis. One off the scale, or NaN, sits at an end.
    pub(super) fn x(&self, ulps: &f64) -> String {
        let share =
            (ulps.log10() - f64::from(LEAST_POWER)) / f64::from(self.most_power - LEAST_POWER);
        format!("{:.1}%", if share.is_nan() { 100.0 } else { 100.0 * share.clamp(0.0, 1.0) })
    }

    pub(super) fn reference_x(&self) -> String {
        self.x(&ONE_OPERATION)
    }

    /// The place and label of each power of ten.
    pub(super) fn ticks(&self) -> Vec<(String, String)> {
        let tick = |power| match 10f64.powi(power) {
            value if power > 3 => (self.x(&value), format!("1e{power}")),
            value => (self.x(&value), rounded(value, 1)),
        };
        (LEAST_POWER..=self.most_power).map(tick).collect()
    }
}

impl PlotRow<'_> {
    pub(super) fn worst_text(&self) -> String {
        figure(self.worst)
    }

    pub(super) fn mean_text(&self) -> String {
        figure(self.mean)
    }
}

fn figure(ulps: f64) -> String {
    if ulps >= 1e4 { format!("{ulps:.1e}") } else { rounded(ulps, 2) }
}
