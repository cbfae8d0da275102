//! `observe.selection`

use orthodox_cases::{Rule, Scalar};

use super::state::Processed;
use crate::answer::{Answer, Written};
use crate::bound::Bound;
use crate::numeric::Ball;

/// The least and the greatest window z of some primitives, each as the range that it may lie in.
type Depths = [[f64; 2]; 2];

/// What selection mode has gathered.
#[derive(Default)]
pub(crate) struct Selection {
    size: usize,
    cells: Vec<Bound>,
    records: u32,
    names: Vec<u32>,
    /// Of what has hit since the names last changed.
    hit: Option<Depths>,
    /// Whether something was drawn that may or may not have been clipped away.
    is_uncertain: bool,
    pub(crate) unmodelled: Option<&'static str>,
}

impl Selection {
    pub(crate) fn new(size: usize) -> Selection {
        Selection { size, ..Selection::default() }
    }

    pub(crate) fn add_point(&mut self, vertex: &Processed) {
        let [x, y, z, _] = vertex.position.balls.clone();
        let point = [[x, y, z]];
        let left = |is_kept: bool| &point[..usize::from(is_kept)];
        self.add(left(vertex.kept != Some(false)), left(vertex.kept == Some(true)));
    }

    /// `outer` has the corners of the most that clipping may leave, and `inner` those of the least.
    pub(super) fn add(&mut self, outer: &[[Ball; 3]], inner: &[[Ball; 3]]) {
        if inner.is_empty() {
            self.is_uncertain |= !outer.is_empty();
            return;
        }
        let [[mut lowest, mut low], [mut high, mut highest]] =
            self.hit.unwrap_or([[1.0; 2], [0.0; 2]]);
        for [below, above] in outer.iter().map(|corner| corner[2].ends()) {
            (lowest, highest) = (lowest.min(below), highest.max(above));
        }
        for [below, above] in inner.iter().map(|corner| corner[2].ends()) {
            (low, high) = (low.min(above), high.max(below));
        }
        self.hit = Some([[lowest, low], [high, highest]]);
    }

    /// Writes the record of any hit under the old names, and takes the new.
    pub(crate) fn rename(&mut self, names: &[u32]) {
        if let Some(depths) = self.hit.take().filter(|_| self.cells.len() <= self.size) {
            let scaled = |z: f64| (z.clamp(0.0, 1.0) * f64::from(u32::MAX)).round();
            let depth = |[low, high]: [f64; 2]| {
                Bound::between(scaled(low), scaled(low.midpoint(high)), scaled(high))
            };
            self.cells.push(Bound::exact(self.names.len() as f64));
            self.cells.extend(depths.map(depth));
            self.cells.extend(self.names.iter().map(|&name| Bound::exact(name.into())));
            self.records += 1;
        }
        self.names = names.into();
    }

    pub(crate) fn answer(&mut self) -> Answer {
        self.rename(&[]);
        let (result, output) = match self.cells.len() {
            _ if self.is_uncertain || self.unmodelled.is_some() => (None, Written::Anything),
            0 => (Some(0), Written::Nothing),
            count => (
                Some(if count > self.size { u32::MAX } else { self.records }),
                Written::Cells(Scalar::Uint, self.cells[..count.min(self.size)].into()),
            ),
        };
        let related = vec![Rule::ApplyVertex, Rule::ApplyPrimitive, Rule::ApplyClipPlane];
        Answer { result, related, ..Answer::new(Rule::ObserveSelection, output) }
    }
}
