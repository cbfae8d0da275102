//! Collects each figure once a round, and prints its median and range.

use std::fmt;

use indicatif::HumanCount;

#[derive(Default)]
pub(crate) struct Table(Vec<(&'static str, Vec<f64>)>);

impl Table {
    pub(crate) fn note(&mut self, measure: &'static str, value: f64) {
        match self.0.iter_mut().find(|(known, _)| *known == measure) {
            Some((_, values)) => values.push(value),
            None => self.0.push((measure, vec![value])),
        }
    }
}

fn text(value: f64) -> String {
    match value {
        ..20.0 => format!("{value:.2}"),
        _ => HumanCount(value.round() as u64).to_string(),
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "| Measure | Median | Range |\n|---|--:|--:|")?;
        for (measure, values) in &self.0 {
            let mut values = values.clone();
            values.sort_by(f64::total_cmp);
            let [least, median, most] =
                [0, values.len() / 2, values.len() - 1].map(|at| text(values[at]));
            writeln!(out, "| {measure} | {median} | {least}–{most} |")?;
        }
        Ok(())
    }
}
