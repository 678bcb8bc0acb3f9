//! Line plots as SVG. They bring their own background, which follows a dark colour scheme.

use std::fmt::{self, Display, Formatter};

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 420.0;
const LEFT: f64 = 64.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 48.0;
const BOTTOM: f64 = 364.0;

/// Colours that people with any common colour blindness tell apart, on white and on black.
const COLOURS: [&str; 6] = ["#1f83d0", "#e0700a", "#12a077", "#c76ba5", "#8f8f8f", "#b59b00"];

const STYLE: &str = "\
    text{font:13px sans-serif;fill:#222}.title{font-size:15px;font-weight:bold}\
    .middle{text-anchor:middle}.end{text-anchor:end}.paper{fill:#fff}.grid{stroke:#ddd}\
    .line{fill:none;stroke-width:2;stroke-linejoin:round}\
    @media(prefers-color-scheme:dark){text{fill:#ddd}.paper{fill:#14171c}.grid{stroke:#383d45}}";

/// Each is used with every colour in turn.
const DASHES: [&str; 4] = ["none", "7 4", "2 3", "9 3 2 3"];

type Point = (f64, f64);

/// One line.
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// Its points, from left to right.
    pub points: Vec<(f64, f64)>,
}

/// A plot. Its [`Display`] is the SVG.
pub struct Plot<'a> {
    /// The title.
    pub title: &'a str,
    /// The labels of the horizontal and the vertical axis.
    pub labels: [&'a str; 2],
    /// Whether the horizontal axis is logarithmic.
    pub is_logarithmic: bool,
    /// The lines.
    pub series: Vec<Series>,
}

/// Round numbers that span some values, and the pixels that the first and the last lie at.
struct Axis {
    ticks: Vec<f64>,
    ends: [f64; 2],
}

impl Axis {
    /// An axis of up to ten ticks.
    fn new(values: impl Iterator<Item = f64> + Clone, least_step: f64, ends: [f64; 2]) -> Axis {
        let low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let high = values.reduce(f64::max).unwrap_or(1.0);
        let rough = ((high - low) / 8.0).max(least_step);
        let power = 10f64.powf(rough.log10().floor());
        let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough);
        let step = factor.unwrap_or(10.0) * power;
        let first = (low / step).floor() as i64;
        let last = ((high / step).ceil() as i64).max(first + 1);
        Axis { ticks: (first..=last).map(|tick| tick as f64 * step).collect(), ends }
    }

    fn pixel(&self, value: f64) -> f64 {
        let (low, high) = (self.ticks[0], self.ticks[self.ticks.len() - 1]);
        self.ends[0] + (self.ends[1] - self.ends[0]) * (value - low) / (high - low)
    }
}

/// A number as short as it can be written: `0.25`, `30k`, `1M`.
pub fn short(number: f64) -> String {
    let (scale, suffix) = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|(scale, _)| number.abs() >= *scale)
        .unwrap_or((1.0, ""));
    format!("{}{suffix}", (number / scale * 100.0).round() / 100.0)
}

fn escaped(text: &str) -> String {
    html_escape::encode_text(&text.replace(char::is_control, " ")).into_owned()
}

fn label(out: &mut Formatter, class: &str, (x, y): Point, text: &str) -> fmt::Result {
    writeln!(out, r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{}</text>"#, escaped(text))
}

impl Plot<'_> {
    /// The points of a series that can be drawn, in the units of the axes.
    fn scaled(&self, series: &Series) -> Vec<Point> {
        let scale = |&(x, y): &Point| (if self.is_logarithmic { x.log10() } else { x }, y);
        series.points.iter().map(scale).filter(|(x, y)| x.is_finite() && y.is_finite()).collect()
    }

    fn frame(&self, out: &mut Formatter, across: &Axis, up: &Axis) -> fmt::Result {
        writeln!(out, r#"<rect class="paper" width="100%" height="100%"/>"#)?;
        label(out, "title", (LEFT, 28.0), self.title)?;
        label(out, "middle", (LEFT.midpoint(RIGHT), BOTTOM + 42.0), self.labels[0])?;
        writeln!(out, r#"<g transform="rotate(-90)">"#)?;
        label(out, "middle", (-TOP.midpoint(BOTTOM), 18.0), self.labels[1])?;
        writeln!(out, "</g>")?;
        for &tick in &across.ticks {
            let x = across.pixel(tick);
            let value = if self.is_logarithmic { 10f64.powf(tick) } else { tick };
            writeln!(out, r#"<path class="grid" d="M{x:.1} {TOP}V{BOTTOM}"/>"#)?;
            label(out, "middle", (x, BOTTOM + 20.0), &short(value))?;
        }
        for &tick in &up.ticks {
            let y = up.pixel(tick);
            writeln!(out, r#"<path class="grid" d="M{LEFT} {y:.1}H{RIGHT}"/>"#)?;
            label(out, "end", (LEFT - 8.0, y + 4.0), &short(tick))?;
        }
        Ok(())
    }

    /// Draws the series at `index` through some pixels, and its entry in the legend.
    fn line(&self, out: &mut Formatter, index: usize, pixels: &[Point]) -> fmt::Result {
        const MOST_DOTS: usize = 11;
        const LONGEST_NAME: usize = 22;
        let colour = COLOURS[index % COLOURS.len()];
        let dashes = DASHES[index / COLOURS.len() % DASHES.len()];
        let stroke = format!(r#"class="line" stroke="{colour}" stroke-dasharray="{dashes}""#);
        let path: Vec<String> = pixels.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        writeln!(out, r#"<polyline points="{}" {stroke}/>"#, path.join(" "))?;
        if pixels.len() <= MOST_DOTS {
            for (x, y) in pixels {
                writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#)?;
            }
        }
        let spacing = ((HEIGHT - TOP) / self.series.len() as f64).min(22.0);
        let row = TOP + 8.0 + index as f64 * spacing;
        writeln!(out, r#"<path d="M{} {row:.1}h24" {stroke}/>"#, RIGHT + 16.0)?;
        let name: String = self.series[index].name.chars().take(LONGEST_NAME).collect();
        label(out, "name", (RIGHT + 46.0, row + 4.0), &name)
    }
}

impl Display for Plot<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let lines: Vec<_> = self.series.iter().map(|series| self.scaled(series)).collect();
        let points = || lines.iter().flatten();
        let least_step = if self.is_logarithmic { 1.0 } else { 0.01 };
        let across = Axis::new(points().map(|point| point.0), least_step, [LEFT, RIGHT]);
        let up = Axis::new(points().map(|point| point.1), 0.01, [BOTTOM, TOP]);

        let size = format!(r#"viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}""#);
        writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} role="img">"#)?;
        writeln!(out, "<title>{}</title><style>{STYLE}</style>", escaped(self.title))?;
        self.frame(out, &across, &up)?;
        for (index, line) in lines.iter().enumerate() {
            let pixels: Vec<_> =
                line.iter().map(|&(x, y)| (across.pixel(x), up.pixel(y))).collect();
            self.line(out, index, &pixels)?;
        }
        writeln!(out, "</svg>")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_one_point_is_enough() {
        let series =
            vec![Series { name: "<script>".into(), points: vec![(1000.0, 5.0), (0.0, f64::NAN)] }];
        let svg =
            Plot { title: "a & b", labels: ["x", "y"], is_logarithmic: true, series }.to_string();
        assert!(
            svg.contains("&lt;script&gt;")
                && svg.contains("a &amp; b")
                && svg.contains(">1k<")
                && !svg.contains("NaN"),
            "{svg}"
        );
    }
}
