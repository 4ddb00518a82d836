//! Space against time as an SVG: a panel for encoding and one for decoding, on logarithmic axes.
//!
//! The chart brings its own background, so it is legible on any page, and turns dark where the
//! viewer prefers that. Families differ in shape as well as in colour.

mod labels;

use labels::{Point, Rect};
use prefixcode::Scheme;

const WIDTH: f64 = 1000.0;
const HEIGHT: f64 = 540.0;
const PANEL: Rect = Rect { left: 66.0, top: 96.0, width: 428.0, height: 352.0 };
/// How far the second panel lies to the right of the first.
const PANEL_STEP: f64 = 486.0;
/// A label's width for each letter: that of the widest common sans-serif font, at 11.5 pixels.
const LETTER_WIDTH: f64 = 6.4;

/// The coder that users would otherwise write. Each panel draws a line at its time.
pub const BASELINE: &str = "classic-canonical";

/// Each group of coders has a name for the legend, and a marker as an SVG path around the origin.
/// The first five groups are the families of schemes, by their numbers. The classes `f0` to `f6` in
/// the style sheet give the groups their colours.
const GROUPS: [(&str, &str); 7] = [
    ("tree", "M-2-6h4v4h4v4h-4v4h-4v-4h-4v-4h4z"),
    ("canonical", "M-4.5-4.5h9v9h-9z"),
    ("alphabetic", "M0-6l6 10.5h-12z"),
    ("balanced", "M0-6.5l6.5 6.5l-6.5 6.5l-6.5-6.5z"),
    ("wavelet matrix", "M-5.3 0a5.3 5.3 0 1 0 10.6 0a5.3 5.3 0 1 0-10.6 0z"),
    ("classic coders", "M0 6l6-10.5h-12z"),
    ("paper's coders", "M-5-6l10.5 6l-10.5 6z"),
];
const CLASSIC_GROUP: usize = 5;
const PAPER_GROUP: usize = 6;
/// The groups in the order of the legend: the classic coders, our families, the paper's coders.
const LEGEND_ORDER: [usize; 7] = [CLASSIC_GROUP, 1, 4, 2, 3, 0, PAPER_GROUP];

const STYLE: &str = "\
text{font-family:Helvetica,Arial,sans-serif;font-size:12px;fill:#57606a}
.card{fill:#fff;stroke:#d0d7de}.grid{stroke:#e9ecef}.frame{fill:none;stroke:#afb8c1}
.leader{stroke:#8c959f}.marker{stroke:#fff;stroke-width:.8}
.title{font-size:17px;font-weight:bold;fill:#1f2328}
.panel{font-size:14px;font-weight:bold;fill:#1f2328}.label{font-size:11.5px}
.f0{fill:#57606a}.f1{fill:#b35900}.f2{fill:#00785a}.f3{fill:#a23b8f}.f4{fill:#0b62c4}
.f5{fill:#cf222e}.f6{fill:#7d6608}.baseline{stroke:#cf222e;stroke-dasharray:5 4}
@media (prefers-color-scheme:dark){
text{fill:#9ea7b3}.card{fill:#0d1117;stroke:#30363d}.grid{stroke:#1f252d}.frame{stroke:#484f58}
.marker{stroke:#0d1117}.title,.panel{fill:#e6edf3}
.f0{fill:#b1bac4}.f1{fill:#f0a04b}.f2{fill:#46c79f}.f3{fill:#e18fd2}.f4{fill:#6cb2ff}
.f5{fill:#ff7b72}.f6{fill:#d4c05a}.baseline{stroke:#ff7b72}}";

/// One coder on the chart.
pub struct Coder<'a> {
    /// The name of a scheme, or of a coder that a benchmark sets beside them, such as
    /// `classic-canonical` or `paper-wmm`.
    pub name: &'a str,
    pub model_bits: f64,
    pub encode_ns: f64,
    pub decode_ns: f64,
}

/// The whole chart as an SVG document.
pub fn draw(subtitle: &str, results: &[Coder<'_>]) -> String {
    let has_baseline = results.iter().any(|result| result.name == BASELINE);
    let title = match has_baseline {
        true => "Space against time, beside the classic canonical coder",
        false => "Space against time for each scheme",
    };
    let subtitle = escape(subtitle);
    let mut svg = Svg(Vec::new());
    svg.add(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{HEIGHT}\" \
         viewBox=\"0 0 {WIDTH} {HEIGHT}\" role=\"img\">\n\
         <title>{title}</title>\n<desc>{subtitle}</desc>\n<style>\n{STYLE}\n</style>"
    ));
    svg.rect("card", Rect { left: 0.5, top: 0.5, width: WIDTH - 1.0, height: HEIGHT - 1.0 }, 8);
    svg.text("title", (20.0, 32.0), "start", title);
    svg.text("", (20.0, 53.0), "start", &subtitle);
    svg.text("", (WIDTH - 20.0, 32.0), "end", "Lower left is better");
    if has_baseline {
        let note = format!("Below the dashed line is faster than {BASELINE}");
        svg.text("f5", (WIDTH - 20.0, PANEL.top - 10.0), "end", &note);
    }

    let space = Axis::spanning(results.iter().map(|result| result.model_bits));
    let time =
        Axis::spanning(results.iter().flat_map(|result| [result.encode_ns, result.decode_ns]));
    let panel = |svg: &mut Svg, name, left, nanoseconds: fn(&Coder<'_>) -> f64| {
        let panel = Panel { area: Rect { left, ..PANEL }, space: &space, time: &time };
        svg.text("panel", (left, PANEL.top - 10.0), "start", name);
        panel.axes(svg);
        panel.points(svg, results, nanoseconds);
    };
    panel(&mut svg, "Encoding", PANEL.left, |result| result.encode_ns);
    panel(&mut svg, "Decoding", PANEL.left + PANEL_STEP, |result| result.decode_ns);
    svg.add(format!("<g transform=\"translate(24 {}) rotate(-90)\">", PANEL.centre().1));
    svg.text("", (0.0, 0.0), "middle", "nanoseconds a symbol");
    svg.add("</g>".into());

    let (mut x, y) = (26.0, HEIGHT - 22.0);
    for group in LEGEND_ORDER {
        if results.iter().any(|result| group_of(result) == group) {
            let name = GROUPS[group].0;
            svg.marker(group, (x, y - 4.0));
            svg.text("", (x + 12.0, y), "start", name);
            x += 31.0 + LETTER_WIDTH * name.len() as f64;
        }
    }
    let method = format!("plain streams, one thread, {} kernel", prefixcode::kernel());
    svg.text("", (WIDTH - 20.0, y), "end", &method);
    svg.0.join("\n") + "\n</svg>\n"
}

fn group_of(result: &Coder<'_>) -> usize {
    match result.name.parse::<Scheme>() {
        // The tens digit of a scheme's id is its family.
        Ok(scheme) => scheme.id() as usize / 10,
        Err(_) if result.name.starts_with("paper-") => PAPER_GROUP,
        Err(_) => CLASSIC_GROUP,
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A logarithmic axis. Its ends are ten to the powers `low` and `high`.
struct Axis {
    low: f64,
    high: f64,
}

impl Axis {
    /// An axis that holds `values` with a margin for their labels. It spans at least a factor of
    /// ten, so that it has two ticks or more.
    fn spanning(values: impl Iterator<Item = f64> + Clone) -> Self {
        let low = values.clone().fold(f64::INFINITY, f64::min).log10();
        let high = values.fold(0.0, f64::max).log10();
        let margin = (0.1 * (high - low)).max(0.5 - (high - low) / 2.0);
        Self { low: low - margin, high: high + margin }
    }

    /// How far along the axis `value` lies, from 0 to 1.
    fn share(&self, value: f64) -> f64 {
        (value.log10() - self.low) / (self.high - self.low)
    }

    /// The round values on the axis, each as its [`Axis::share`] and its text.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let multiples: &[f64] = match self.high - self.low {
            ..2.2 => &[1.0, 2.0, 5.0],
            ..4.5 => &[1.0, 3.0],
            _ => &[1.0],
        };
        let powers = self.low.floor() as i32..=self.high.ceil() as i32;
        let ticks = powers.flat_map(move |power| {
            multiples.iter().map(move |multiple| {
                let value = multiple * 10f64.powi(power);
                let decimals = power.min(0).unsigned_abs() as usize;
                (self.share(value), format!("{value:.decimals$}"))
            })
        });
        ticks.filter(|(share, _)| (0.0..=1.0).contains(share))
    }
}

struct Panel<'a> {
    area: Rect,
    space: &'a Axis,
    time: &'a Axis,
}

impl Panel<'_> {
    fn at(&self, across: f64, up: f64) -> Point {
        (self.area.left + across * self.area.width, self.area.bottom() - up * self.area.height)
    }

    fn axes(&self, svg: &mut Svg) {
        for (share, text) in self.space.ticks() {
            let (x, y) = self.at(share, 0.0);
            svg.line("grid", (x, y), self.at(share, 1.0));
            svg.text("", (x, y + 17.0), "middle", &text);
        }
        for (share, text) in self.time.ticks() {
            let (x, y) = self.at(0.0, share);
            svg.line("grid", (x, y), self.at(1.0, share));
            svg.text("", (x - 6.0, y + 4.0), "end", &text);
        }
        svg.rect("frame", self.area, 0);
        let (x, y) = self.at(0.5, 0.0);
        svg.text("", (x, y + 37.0), "middle", "size of the code in memory, bits a distinct symbol");
    }

    fn points(&self, svg: &mut Svg, results: &[Coder<'_>], nanoseconds: fn(&Coder<'_>) -> f64) {
        let point = |it: &Coder<'_>| {
            self.at(self.space.share(it.model_bits), self.time.share(nanoseconds(it)))
        };
        let points: Vec<Point> = results.iter().map(point).collect();
        let baseline = results.iter().find(|result| result.name == BASELINE).map(point);
        let rule = baseline.map(|(_, y)| Rect { top: y, height: 0.0, ..self.area });
        if let Some(rule) = rule {
            svg.line("baseline", (rule.left, rule.top), (rule.right(), rule.top));
        }
        let widths: Vec<f64> =
            results.iter().map(|it| LETTER_WIDTH * it.name.len() as f64).collect();
        let labels = labels::place(self.area, &points, &widths, rule);
        for (&point, label) in points.iter().zip(&labels) {
            if let Some(end) = label.leader(point, &points) {
                svg.line("leader", point, end);
            }
        }
        for ((result, &point), label) in results.iter().zip(&points).zip(&labels) {
            svg.marker(group_of(result), point);
            // The viewer's font may be narrower than the label's box. Anchoring the text on the
            // side of the point keeps the two together.
            let (x, anchor) = match (label.centre().0 - point.0) / label.width {
                ..-0.25 => (label.right(), "end"),
                0.25.. => (label.left, "start"),
                _ => (label.centre().0, "middle"),
            };
            let class = format!("label f{}", group_of(result));
            svg.text(&class, (x, label.bottom() - 3.5), anchor, &escape(result.name));
        }
    }
}

/// The elements of the drawing so far.
struct Svg(Vec<String>);

impl Svg {
    fn add(&mut self, element: String) {
        self.0.push(element);
    }

    /// `text` must be escaped already.
    fn text(&mut self, class: &str, (x, y): Point, anchor: &str, text: &str) {
        self.add(format!(
            "<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" \
             text-anchor=\"{anchor}\">{text}</text>"
        ));
    }

    fn line(&mut self, class: &str, (x1, y1): Point, (x2, y2): Point) {
        self.add(format!("<path class=\"{class}\" d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\"/>"));
    }

    fn rect(&mut self, class: &str, Rect { left, top, width, height }: Rect, radius: u8) {
        self.add(format!(
            "<rect class=\"{class}\" x=\"{left}\" y=\"{top}\" width=\"{width}\" \
             height=\"{height}\" rx=\"{radius}\"/>"
        ));
    }

    fn marker(&mut self, group: usize, (x, y): Point) {
        self.add(format!(
            "<path class=\"marker f{group}\" transform=\"translate({x:.1} {y:.1})\" d=\"{}\"/>",
            GROUPS[group].1
        ));
    }
}
