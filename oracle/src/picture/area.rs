//! Sets of the frame's pixels.

use orthodox_cases::FRAME_SIDE;

/// One bit for each pixel, row by row from the bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Area([u32; FRAME_SIDE]);

impl Area {
    pub(super) const WHOLE: Area = Area([u32::MAX; _]);

    /// The pixels whose centres lie from `low` to `high` in x and y, and pass `test`.
    pub(super) fn within(low: [f64; 2], high: [f64; 2], test: impl Fn([f64; 2]) -> bool) -> Area {
        let span = |axis: usize| {
            let last = (high[axis] - 0.5).floor().min(FRAME_SIDE as f64 - 1.0);
            (low[axis] - 0.5).ceil() as usize..(last + 1.0) as usize
        };
        let mut area = Area::default();
        for row in span(1) {
            for column in span(0).filter(|&column| test([column as f64 + 0.5, row as f64 + 0.5])) {
                area.0[row] |= 1 << column;
            }
        }
        area
    }

    /// The pixels whose centres are no further than `reach` from `centre`, in x and in y.
    pub(super) fn around(centre: [f64; 2], reach: [f64; 2]) -> Area {
        let [low, high] =
            [-1.0, 1.0].map(|side| [0, 1].map(|axis| centre[axis] + side * reach[axis]));
        Area::within(low, high, |_| true)
    }

    pub(super) fn has(&self, pixel: usize) -> bool {
        self.0[pixel / FRAME_SIDE] >> (pixel % FRAME_SIDE) & 1 == 1
    }

    pub(super) fn count(&self) -> usize {
        self.0.iter().map(|row| row.count_ones() as usize).sum()
    }

    pub(super) fn with(self, other: &Area) -> Area {
        Area(std::array::from_fn(|row| self.0[row] | other.0[row]))
    }

    pub(super) fn pixels(&self) -> impl Iterator<Item = usize> {
        let rows = (0..FRAME_SIDE).filter(|&row| self.0[row] != 0);
        rows.flat_map(|row| row * FRAME_SIDE..(row + 1) * FRAME_SIDE)
            .filter(|&pixel| self.has(pixel))
    }
}
