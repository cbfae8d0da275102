//! Which pixels one point, line or polygon may color, and which it must.

use orthodox_cases::{FRAME_SIDE, Rule};

use super::area::Area;
use crate::bound::{Bound, Fit};
use crate::numeric::Ball;

/// Beyond the allowance of a window position: rasterizers snap to a subpixel grid.
const SNAP: f64 = 1.0 / 8.0;

/// Lines and polygons are drawn only to show the matrices, so a rasterizer may be this many pixels out.
const EDGE_SLACK: f64 = 1.5;

/// A centre that is this far inside a polygon stays so, however the edges are snapped.
const SURELY_INSIDE: f64 = 0.25;

/// A line must show near a place every so many pixels, and not nearer than this to its ends.
const LINE_STEP: f64 = 2.0;

type Place = [f64; 2];

/// The color that something is drawn in.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Paint {
    /// It has one of these.
    pub(crate) greens: Vec<Bound>,
    pub(crate) rule: Rule,
    /// What a shader has made it from.
    pub(crate) shows: Option<String>,
}

impl Paint {
    pub(super) fn fits(&self, green: f64) -> bool {
        self.greens.iter().any(|it| it.fit(green) != Fit::Wrong)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Point,
    /// A point that is at least `width` wide, if the target has points as wide.
    Square {
        centre: Place,
        doubt: Place,
        width: f64,
    },
    Pixel,
    Line,
    Polygon,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub(super) shape: Shape,
    pub(super) paint: Paint,
    /// The pixels that it may color.
    pub(super) possible: Area,
    /// Those that every rasterizer colors.
    pub(super) sure: Area,
    /// It colors a pixel in each of these.
    pub(super) somewhere: Vec<Area>,
}

/// The corners of a line or a convex polygon in the window, and how far each may be off.
#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) corners: Vec<Place>,
    pub(crate) error: f64,
}

impl Outline {
    /// How far a place lies inside it, or below 0, outside.
    fn depth(&self, [x, y]: Place) -> f64 {
        let (mut distance, mut sides) = (f64::INFINITY, [false; 2]);
        for (from, to) in self.corners.iter().zip(self.corners.iter().cycle().skip(1)) {
            let ([dx, dy], [px, py]) =
                ([to[0] - from[0], to[1] - from[1]], [x - from[0], y - from[1]]);
            let (squared, across) = (dx * dx + dy * dy, dx * py - dy * px);
            // Clipping can leave two corners so close that the edge between them has no direction.
            let along =
                if squared > 1e-12 { ((px * dx + py * dy) / squared).clamp(0.0, 1.0) } else { 0.0 };
            distance = distance.min(((px - along * dx).powi(2) + (py - along * dy).powi(2)).sqrt());
            if squared > 1e-12 {
                sides = [sides[0] || across <= 1e-9, sides[1] || across >= -1e-9];
            }
        }
        if sides[0] == sides[1] { -distance } else { distance }
    }

    fn pixels_deeper_than(&self, least: f64) -> Area {
        let margin = (-least).max(0.0);
        let end = |pick: fn(f64, f64) -> f64, side: f64| {
            let ends =
                |axis: usize| self.corners.iter().map(move |corner| corner[axis] + side * margin);
            [0, 1].map(|axis| ends(axis).fold(-side * f64::INFINITY, pick))
        };
        Area::within(end(f64::min, -1.0), end(f64::max, 1.0), |place| self.depth(place) >= least)
    }
}

fn is_in_frame(centre: Place, reach: Place) -> bool {
    (0..2).all(|axis| centre[axis] >= reach[axis] && centre[axis] + reach[axis] < FRAME_SIDE as f64)
}

impl Mark {
    /// A point of size 1. It is not `certain` if it may have been clipped.
    pub(crate) fn point(place: [&Ball; 2], paint: Paint, certain: bool) -> Mark {
        let (centre, doubt) =
            (place.map(|it| it.value), place.map(|it| it.radius.tolerated + SNAP));
        let possible = match (centre[0] + centre[1] + doubt[0] + doubt[1]).is_finite() {
            true => Area::around(centre, doubt.map(|it| it + 0.5)),
            false => Area::WHOLE,
        };
        let must_show = certain && is_in_frame(centre, doubt);
        let (sure, somewhere) = match possible.count() {
            1 if must_show => (possible, Vec::new()),
            _ => (Area::default(), Vec::from_iter(must_show.then_some(possible))),
        };
        Mark { shape: Shape::Point, paint, possible, sure, somewhere }
    }

    /// One pixel of a bitmap or a rectangle: the one that holds this place.
    pub(crate) fn pixel(place: [&Ball; 2], paint: Paint, certain: bool) -> Mark {
        Mark { shape: Shape::Pixel, ..Mark::point(place, paint, certain) }
    }

    /// A point whose size lies between two. A target may round it to a whole number, or not.
    /// `room` is how far its centre is from the viewport's edge, beyond which it need not be drawn.
    pub(crate) fn square(
        place: [&Ball; 2],
        [least, most]: [f64; 2],
        room: f64,
        paint: Paint,
        certain: bool,
    ) -> Mark {
        let point = Mark::point(place, paint, certain);
        let (centre, doubt) =
            (place.map(|it| it.value), place.map(|it| it.radius.tolerated + SNAP));
        let width = if certain { least.min(least.round()).min(2.0 * room) } else { 0.0 };
        let possible = Area::around(centre, doubt.map(|it| it + most.max(most.round()) / 2.0));
        let shape = Shape::Square { centre, doubt, width };
        Mark { shape, possible: possible.with(&point.possible), ..point }
    }

    /// The mark as a target draws it whose points are at most this wide.
    pub(super) fn up_to(&self, widest: f64) -> Mark {
        let Shape::Square { centre, doubt, width } = self.shape else { return self.clone() };
        let sure = Area::around(centre, doubt.map(|it| width.min(widest) / 2.0 - it));
        Mark { sure: sure.with(&self.sure), ..self.clone() }
    }

    /// `outer` is all that clipping may leave of it, and `inner` what it must.
    pub(crate) fn line(outer: &Outline, inner: &Outline, paint: Paint) -> Mark {
        let mut somewhere = Vec::new();
        if let [from, to] = inner.corners[..] {
            let (length, reach) =
                ((to[0] - from[0]).hypot(to[1] - from[1]), inner.error + EDGE_SLACK);
            let steps = (1..).map(|step| inner.error + f64::from(step) * LINE_STEP);
            for along in steps.take_while(|along| *along <= length - LINE_STEP - inner.error) {
                let place =
                    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * along / length);
                somewhere.extend(
                    is_in_frame(place, [reach; 2]).then(|| Area::around(place, [reach; 2])),
                );
            }
        }
        Mark {
            shape: Shape::Line,
            paint,
            possible: possible(outer),
            sure: Area::default(),
            somewhere,
        }
    }

    /// As [`Mark::line`].
    pub(crate) fn polygon(outer: &Outline, inner: &Outline, paint: Paint) -> Mark {
        let (possible, sure) =
            (possible(outer), inner.pixels_deeper_than(inner.error + EDGE_SLACK));
        let must_show =
            sure.count() == 0 && inner.pixels_deeper_than(inner.error + SURELY_INSIDE).count() > 0;
        Mark {
            shape: Shape::Polygon,
            paint,
            possible,
            sure,
            somewhere: must_show.then_some(possible).into_iter().collect(),
        }
    }

    pub(super) fn must_show(&self) -> bool {
        self.sure.count() + self.somewhere.len() > 0
    }

    pub(super) fn noun(&self) -> &'static str {
        match self.shape {
            Shape::Point | Shape::Square { .. } => "point",
            Shape::Pixel => "pixel",
            Shape::Line => "line",
            Shape::Polygon => "polygon",
        }
    }
}

fn possible(outer: &Outline) -> Area {
    match outer.error.is_finite() {
        true => outer.pixels_deeper_than(-outer.error - EDGE_SLACK),
        false => Area::WHOLE,
    }
}
