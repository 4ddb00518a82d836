//! Places a label near each point of a chart, so that no label covers another or any point.
//!
//! Every spot of a fine grid is tried for each label in turn, and the cheapest free one is taken:
//! near its point, clear of other points, with a leader line that crosses nothing. Later passes
//! let each label move now that the others are known. A free spot always exists, as the labels
//! cover a small part of the panel.

pub type Point = (f64, f64);

pub const LABEL_HEIGHT: f64 = 14.0;
/// Half the side of the square that is kept clear around a point.
const MARKER_REACH: f64 = 7.5;
/// The distance in pixels between the spots that are tried.
const GRID_STEP: usize = 3;
const PASSES: usize = 3;
/// A label further than this from its point gets a leader line.
const LEADERLESS_GAP: f64 = 12.0;

#[derive(Clone, Copy)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    fn around((x, y): Point, reach: f64) -> Self {
        Self { left: x - reach, top: y - reach, width: 2.0 * reach, height: 2.0 * reach }
    }

    pub fn right(&self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }

    pub fn centre(&self) -> Point {
        (self.left + self.width / 2.0, self.top + self.height / 2.0)
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right()
            && other.left < self.right()
            && self.top < other.bottom()
            && other.top < self.bottom()
    }

    fn nearest(&self, (x, y): Point) -> Point {
        (x.clamp(self.left, self.right()), y.clamp(self.top, self.bottom()))
    }

    fn distance(&self, point: Point) -> f64 {
        let (x, y) = self.nearest(point);
        (x - point.0).hypot(y - point.1)
    }

    /// Where the leader line from `point` to this label ends. A label needs one only if it is far
    /// from `point`, or about as near to another of `points`.
    pub fn leader(&self, point: Point, points: &[Point]) -> Option<Point> {
        let gap = self.distance(point);
        let contested =
            points.iter().any(|&other| other != point && self.distance(other) < gap + 2.0);
        (gap > LEADERLESS_GAP || contested).then(|| self.nearest(point))
    }

    /// Whether the line between two points passes through this box, judged at a few places on it.
    fn is_crossed(&self, from: Point, to: Point) -> bool {
        (2..=16).map(|step| f64::from(step) / 16.0).any(|part| {
            let at = (from.0 + part * (to.0 - from.0), from.1 + part * (to.1 - from.1));
            self.nearest(at) == at
        })
    }
}

/// Finds a box inside `area` for the label of each of `points`. Label `i` is `widths[i]` wide,
/// and none covers `keep_clear`.
pub fn place(area: Rect, points: &[Point], widths: &[f64], keep_clear: Option<Rect>) -> Vec<Rect> {
    let mut labels: Vec<Option<Rect>> = vec![None; points.len()];
    for at in (0..points.len()).cycle().take(PASSES * points.len()) {
        labels[at] = None;
        let width = widths[at];
        let steps = |room: f64| {
            (2..(room as usize).saturating_sub(1)).step_by(GRID_STEP).map(|step| step as f64)
        };
        let mut best = f64::INFINITY;
        let mut chosen = Rect { width, height: LABEL_HEIGHT, ..area };
        for left in steps(area.width - width).map(|step| area.left + step) {
            for top in steps(area.height - LABEL_HEIGHT).map(|step| area.top + step) {
                let spot = Rect { left, top, width, height: LABEL_HEIGHT };
                // The cost is at least the distance, so this test rules most spots out cheaply.
                let is_clear = keep_clear.is_none_or(|clear| !clear.overlaps(&spot));
                if is_clear && spot.distance(points[at]) < best {
                    let cost = cost(spot, points[at], points, &labels);
                    if cost < best {
                        (best, chosen) = (cost, spot);
                    }
                }
            }
        }
        labels[at] = Some(chosen);
    }
    labels.into_iter().flatten().collect()
}

/// How bad `spot` is for the label of `point`, given the other `labels` so far. The unit is a pixel
/// of distance from the point.
fn cost(spot: Rect, point: Point, points: &[Point], labels: &[Option<Rect>]) -> f64 {
    let markers = points.iter().map(|&other| Rect::around(other, MARKER_REACH));
    if markers.chain(labels.iter().flatten().copied()).any(|taken| taken.overlaps(&spot)) {
        return f64::INFINITY;
    }
    let (gap, end, centre) = (spot.distance(point), spot.nearest(point), spot.centre());
    // A label reads best level with its point, and next best centred above or below it.
    let mut cost =
        gap + (0.6 * (centre.1 - point.1).abs()).min(9.0 + 0.1 * (centre.0 - point.0).abs());
    for (&other, label) in points.iter().zip(labels).filter(|&(&other, _)| other != point) {
        // A label close to another point could be taken for that point's.
        cost += 2.0 * (gap.min(LEADERLESS_GAP) + 8.0 - spot.distance(other)).max(0.0);
        let crossings = [
            Rect::around(other, MARKER_REACH / 2.0).is_crossed(point, end),
            label.is_some_and(|label| label.is_crossed(point, end)),
            label.is_some_and(|label| spot.is_crossed(other, label.nearest(other))),
        ];
        cost += 60.0 * crossings.into_iter().filter(|&crosses| crosses).count() as f64;
    }
    cost
}
