//! What drawn points make of the frame.

use std::ops::RangeInclusive;

use orthodox_cases::{FRAME_SIDE, Rule};

use crate::bound::{Bound, Fit};
use crate::numeric::{Ball, Radius};

/// Beyond the allowance of a window position: rasterizers snap to a subpixel grid.
const SNAP: f64 = 1.0 / 8.0;
/// A point that may land on more pixels than this shows nothing.
const WIDEST_DOT: usize = 16;

/// The lawful contents of the frame's green channel, from 0 to 1.
#[derive(Clone, Debug, Default)]
pub struct Picture {
    /// `None` until the frame is cleared, and after something is drawn that is not modelled.
    pub(crate) background: Option<Bound>,
    pub(crate) dots: Vec<Dot>,
    /// Whether a user plane decided what is drawn.
    pub(crate) clipped_by_planes: bool,
}

/// One point of size 1.
#[derive(Clone, Debug)]
pub(crate) struct Dot {
    columns: RangeInclusive<i64>,
    rows: RangeInclusive<i64>,
    green: Bound,
    color_rule: Rule,
    /// False if it may have been clipped.
    certain: bool,
}

/// The first unlawful thing in a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Blemish {
    /// The rule that it breaks.
    pub rule: Rule,
    /// What is wrong.
    pub message: String,
    /// The indices of the pixels that show it.
    pub pixels: Vec<usize>,
    /// In every lawful frame, one of those pixels has one of these greens.
    pub greens: Vec<Bound>,
}

impl Dot {
    pub(crate) fn new([x, y]: [&Ball; 2], green: Bound, color_rule: Rule, certain: bool) -> Dot {
        let span = |ball: &Ball| match ball.radius.tolerated + SNAP {
            reach if (reach + ball.value).is_finite() => {
                (ball.value - reach).floor() as i64..=(ball.value + reach).floor() as i64
            }
            _ => i64::MIN..=i64::MAX,
        };
        Dot { columns: span(x), rows: span(y), green, color_rule, certain }
    }

    fn covers(&self, pixel: usize) -> bool {
        self.columns.contains(&((pixel % FRAME_SIDE) as i64))
            && self.rows.contains(&((pixel / FRAME_SIDE) as i64))
    }

    fn pixels(&self) -> impl Iterator<Item = usize> {
        let inside = |span: &RangeInclusive<i64>| {
            (*span.start()).max(0)..(*span.end()).min(FRAME_SIDE as i64 - 1) + 1
        };
        let columns = inside(&self.columns);
        inside(&self.rows)
            .flat_map(move |y| columns.clone().map(move |x| y as usize * FRAME_SIDE + x as usize))
    }

    fn must_show(&self) -> bool {
        let inside =
            |span: &RangeInclusive<i64>| *span.start() >= 0 && *span.end() < FRAME_SIDE as i64;
        self.certain && inside(&self.columns) && inside(&self.rows)
    }
}

fn place(pixel: usize) -> String {
    format!("({}, {})", pixel % FRAME_SIDE, pixel / FRAME_SIDE)
}

impl Picture {
    /// A frame that is cleared to `green`, which it holds to within `step`.
    pub(crate) fn cleared(green: f64, step: f64) -> Picture {
        let background = (!green.is_nan()).then(|| Bound::around(green, Radius::both(step)));
        Picture { background, ..Picture::default() }
    }

    pub(crate) fn is_inconclusive(&self) -> bool {
        let vague = |dot: &Dot| dot.pixels().count() > WIDEST_DOT || dot.green.allowance() > 0.25;
        self.background.is_none() || self.dots.iter().any(vague)
    }

    /// Checks the green channel of each pixel, row by row from the bottom.
    pub fn blemish(&self, greens: &[f64]) -> Option<Blemish> {
        let background = self.background?;
        let covering = |pixel| self.dots.iter().filter(move |dot: &&Dot| dot.covers(pixel));
        let drawn = |pixel| covering(pixel).any(|dot| dot.green.fit(greens[pixel]) != Fit::Wrong);
        let stray = (0..greens.len())
            .find(|&pixel| background.fit(greens[pixel]) == Fit::Wrong && !drawn(pixel));
        let missing = self.dots.iter().find(|dot| dot.must_show() && !dot.pixels().any(drawn));
        let miscolored = stray.and_then(|pixel| Some((pixel, covering(pixel).next_back()?)));
        // A point that is there too often or not at all, rather than elsewhere, was clipped wrongly.
        let presence =
            if self.clipped_by_planes { Rule::ApplyClipPlane } else { Rule::ApplyVertex };

        let (rule, message) = match (miscolored, stray, missing) {
            (Some((pixel, dot)), ..) => {
                let (seen, wanted) = (greens[pixel], dot.green.value);
                let message =
                    format!("the point at {} has green {seen:.2}, not {wanted:.2}", place(pixel));
                (dot.color_rule, message)
            }
            (None, Some(pixel), Some(dot)) => {
                let home = place(dot.pixels().next()?);
                let message = format!("a point is drawn at {}, and none at {home}", place(pixel));
                (Rule::ApplyVertex, message)
            }
            (None, Some(pixel), None) => {
                (presence, format!("a point is drawn at {}, where none belongs", place(pixel)))
            }
            (None, None, Some(dot)) => {
                let pixel = dot.pixels().next()?;
                (presence, format!("no point is drawn at {}", place(pixel)))
            }
            (None, None, None) => return None,
        };
        let pixels: Vec<usize> = match stray {
            Some(pixel) => vec![pixel],
            None => missing?.pixels().collect(),
        };
        let near = self.dots.iter().filter(|dot| pixels.iter().any(|&pixel| dot.covers(pixel)));
        let greens = near.map(|dot| dot.green).chain(stray.map(|_| background)).collect();
        Some(Blemish { rule, message, pixels, greens })
    }
}
