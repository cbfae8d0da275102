//! What drawing makes of the frame. Only pixels that every lawful rasterizer agrees on are judged.

mod area;
mod mark;

use orthodox_cases::{FRAME_SIDE, Rule};

use crate::bound::{Bound, Fit};
use crate::numeric::Radius;
use area::Area;
use mark::Shape;
pub(crate) use mark::{Mark, Outline, Paint};

/// A point that may land on more pixels than this shows nothing.
const WIDEST_DOT: usize = 16;

/// Nor does one whose green may be further off than this, beyond a step of a frame with 3 bits or more.
pub(crate) const WIDEST_GREEN: f64 = 0.25;
const WIDEST_STEP: f64 = 0.15;

/// More than this in one frame would only hide one another.
const MOST_MARKS: usize = 4096;

/// The lawful contents of the frame's green channel, from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    /// The green that it was cleared to, or else what is not modelled about it.
    background: Result<Bound, &'static str>,
    marks: Vec<Mark>,
    /// The rule by which things have their places.
    pub(crate) rule: Rule,
    /// Whether a user plane decided what is drawn.
    pub(crate) clipped_by_planes: bool,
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

impl Default for Picture {
    fn default() -> Picture {
        Picture::unknown("a frame that has not been cleared")
    }
}

fn place(pixel: usize) -> String {
    format!("({}, {})", pixel % FRAME_SIDE, pixel / FRAME_SIDE)
}

impl Picture {
    pub(crate) fn unknown(why: &'static str) -> Picture {
        Picture {
            background: Err(why),
            marks: Vec::new(),
            rule: Rule::ApplyVertex,
            clipped_by_planes: false,
        }
    }

    /// A frame that is cleared to `green`, which it holds to within `step`.
    pub(crate) fn cleared(green: f64, step: f64) -> Picture {
        let background = (!green.is_nan()).then(|| Bound::around(green, Radius::both(step)));
        Picture { background: background.ok_or("clearing to NaN"), ..Picture::default() }
    }

    pub(crate) fn why_unknown(&self) -> Option<&'static str> {
        self.background.err()
    }

    pub(crate) fn add(&mut self, mark: Mark) {
        if self.marks.len() == MOST_MARKS {
            *self =
                Picture::unknown("more than 4096 points, lines, polygons and pixels in a frame");
        } else if mark.possible.count() > 0 && self.marks.last() != Some(&mark) {
            self.marks.push(mark);
        }
    }

    pub(crate) fn is_inconclusive(&self) -> bool {
        let Ok(background) = self.background else { return true };
        let widest_green = WIDEST_GREEN + background.allowance().min(WIDEST_STEP);
        let is_vague = |mark: &Mark| {
            matches!(mark.shape, Shape::Point | Shape::Pixel) && mark.possible.count() > WIDEST_DOT
                || mark.paint.greens.iter().any(|green| green.allowance() > widest_green)
        };
        let outlines =
            || self.marks.iter().filter(|it| matches!(it.shape, Shape::Line | Shape::Polygon));
        let is_any_sure = outlines().next().is_none() || outlines().any(Mark::must_show);
        self.marks.iter().any(is_vague) || !is_any_sure
    }

    /// The marks that may show in a pixel, the last first, and whether the background may.
    fn layers(&self, pixel: usize) -> (impl Iterator<Item = &Mark>, bool) {
        let last_sure = self.marks.iter().rposition(|mark| mark.sure.has(pixel));
        let marks = self.marks[last_sure.unwrap_or(0)..].iter().rev();
        (marks.filter(move |mark| mark.possible.has(pixel)), last_sure.is_none())
    }

    /// Every green that a pixel may have.
    pub(crate) fn greens_at(&self, pixel: usize) -> Result<Vec<Bound>, &'static str> {
        let (background, (marks, is_bare)) = (self.background?, self.layers(pixel));
        Ok(marks
            .flat_map(|it| &it.paint.greens)
            .copied()
            .chain(is_bare.then_some(background))
            .collect())
    }

    /// A lawful frame to show beside the observed `greens`. Where a target may choose, it is as
    /// like them as it can be. `None` if the frame's contents are not known.
    pub fn nearest(&self, greens: &[f64]) -> Option<Vec<f64>> {
        let background = self.background.ok()?;
        let mut frame = vec![background.value; greens.len()];
        for mark in self.marks.iter().map(|mark| mark.up_to(f64::INFINITY)) {
            let is_marked = |pixel: &usize| {
                greens.get(*pixel).is_some_and(|it| background.fit(*it) == Fit::Wrong)
            };
            let room = if mark.shape == Shape::Point { 1 } else { usize::MAX };
            let marked = mark.possible.pixels().filter(is_marked).take(room);
            let unmet =
                mark.somewhere.iter().filter(|area| !area.pixels().any(|it| is_marked(&it)));
            let middles = unmet.filter_map(|area| area.pixels().nth(area.count() / 2));
            for pixel in
                mark.sure.pixels().chain(marked).chain(middles).filter(|&it| it < greens.len())
            {
                frame[pixel] = mark.paint.greens[0].value;
            }
        }
        Some(frame)
    }

    /// Checks the green channel of each pixel, row by row from the bottom.
    pub fn blemish(&self, greens: &[f64]) -> Option<Blemish> {
        let width =
            |mark: &Mark| if let Shape::Square { width, .. } = mark.shape { width } else { 0.0 };
        let widest = self.marks.iter().map(width).fold(0.0, f64::max);
        if widest <= 1.0 {
            return self.first_blemish(greens);
        }
        // A target need have no point wider than 1, but must stop at one width for them all.
        let up_to = |limit: f64| {
            let marks = self.marks.iter().map(|mark| mark.up_to(limit)).collect();
            Picture { marks, ..*self }.first_blemish(greens)
        };
        up_to(widest)
            .filter(|_| (1..widest.ceil() as u32).all(|limit| up_to(limit.into()).is_some()))
    }

    fn first_blemish(&self, greens: &[f64]) -> Option<Blemish> {
        let background = self.background.ok()?;
        let touched =
            self.marks.iter().fold(Area::default(), |area, mark| area.with(&mark.possible));
        let is_blank = |pixel: usize| background.fit(greens[pixel]) != Fit::Wrong;
        let is_drawn = |pixel| {
            touched.has(pixel) && self.layers(pixel).0.any(|it| it.paint.fits(greens[pixel]))
        };
        let stray = (0..greens.len()).find(|&pixel| !is_blank(pixel) && !is_drawn(pixel));
        let missing = self.marks.iter().find_map(|mark| {
            let hole = mark.sure.pixels().find(|&pixel| is_blank(pixel) && !is_drawn(pixel));
            let area = || mark.somewhere.iter().find(|area| !area.pixels().any(is_drawn));
            Some((mark, hole.map(|it| vec![it]).or_else(|| Some(area()?.pixels().collect()))?))
        });
        // A shader may make a point as dark as the background.
        let dark = missing.as_ref().filter(|it| it.0.paint.shows.is_some()).map(|it| it.1[0]);
        let miscolored =
            stray.or(dark).and_then(|pixel| Some((pixel, self.layers(pixel).0.next()?)));
        // What is there too often or not at all, rather than elsewhere, was clipped wrongly.
        let presence = if self.clipped_by_planes { Rule::ApplyClipPlane } else { self.rule };
        let (rule, message) = match (miscolored, stray, &missing) {
            (Some((pixel, mark)), ..) => {
                let (noun, seen, wanted) = (mark.noun(), greens[pixel], mark.paint.greens[0].value);
                let shows = mark
                    .paint
                    .shows
                    .as_ref()
                    .map_or(String::new(), |it| format!(", which shows {it},"));
                let pixel = place(pixel);
                let digits = if (seen - wanted).abs() < 0.02 { 3 } else { 2 };
                let green = format!("green {seen:.digits$}, not {wanted:.digits$}");
                (mark.paint.rule, format!("the {noun} at {pixel}{shows} has {green}"))
            }
            (None, Some(pixel), Some((mark, home))) => {
                let (noun, pixel, home) = (mark.noun(), place(pixel), place(home[0]));
                (self.rule, format!("a {noun} is drawn at {pixel}, and none at {home}"))
            }
            (None, Some(pixel), None) => {
                let noun = self.marks.last().map_or("pixel", Mark::noun);
                (presence, format!("a {noun} is drawn at {}, where none belongs", place(pixel)))
            }
            (None, None, Some((mark, home))) => {
                (presence, format!("no {} is drawn at {}", mark.noun(), place(home[0])))
            }
            (None, None, None) => return None,
        };
        let (pixels, greens) = match stray {
            Some(pixel) => (vec![pixel], self.greens_at(pixel).ok()?),
            None => {
                let pixels = missing?.1;
                let near = self
                    .marks
                    .iter()
                    .filter(|it| pixels.iter().any(|&pixel| it.possible.has(pixel)));
                let greens = near.flat_map(|it| &it.paint.greens).copied().collect();
                (pixels, greens)
            }
        };
        Some(Blemish { rule, message, pixels, greens })
    }
}
