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

const STYLE: &str = "text{font:13px sans-serif;fill:#222}.title{font-size:15px;font-weight:bold}.paper{fill:#fff}.grid{stroke:#ddd}\
@media(prefers-color-scheme:dark){text{fill:#ddd}.paper{fill:#14171c}.grid{stroke:#383d45}}";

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

/// Round numbers that span some values, four to ten of them.
fn ticks(values: impl Iterator<Item = f64> + Clone, least_step: f64) -> Vec<f64> {
    let (low, high) =
        (values.clone().reduce(f64::min).unwrap_or(0.0), values.reduce(f64::max).unwrap_or(1.0));
    let rough = ((high - low) / 8.0).max(least_step);
    let power = 10f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0) * power;
    let first = (low / step).floor() as i64;
    (first..=((high / step).ceil() as i64).max(first + 1)).map(|tick| tick as f64 * step).collect()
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

impl Display for Plot<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let scaled = |series: &Series| {
            let points = series
                .points
                .iter()
                .map(|&(x, y)| (if self.is_logarithmic { x.log10() } else { x }, y));
            points.filter(|(x, y)| x.is_finite() && y.is_finite()).collect::<Vec<_>>()
        };
        let lines: Vec<_> = self.series.iter().map(scaled).collect();
        let across = ticks(
            lines.iter().flatten().map(|point| point.0),
            if self.is_logarithmic { 1.0 } else { 0.01 },
        );
        let up = ticks(lines.iter().flatten().map(|point| point.1), 0.01);
        let place = |value: f64, ticks: &[f64], from: f64, to: f64| {
            from + (to - from) * (value - ticks[0]) / (ticks[ticks.len() - 1] - ticks[0])
        };
        let (x, y) =
            (|value| place(value, &across, LEFT, RIGHT), |value| place(value, &up, BOTTOM, TOP));

        let (title, [bottom, side]) = (escaped(self.title), self.labels.map(escaped));
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}" role="img">"#
        )?;
        writeln!(
            out,
            r#"<title>{title}</title><style>{STYLE}</style><rect class="paper" width="100%" height="100%"/>"#
        )?;
        writeln!(out, r#"<text class="title" x="{LEFT}" y="28">{title}</text>"#)?;
        writeln!(
            out,
            r#"<text x="{}" y="{}" text-anchor="middle">{bottom}</text>"#,
            LEFT.midpoint(RIGHT),
            BOTTOM + 42.0
        )?;
        writeln!(
            out,
            r#"<text transform="translate(18 {}) rotate(-90)" text-anchor="middle">{side}</text>"#,
            TOP.midpoint(BOTTOM)
        )?;
        for &tick in &across {
            let (x, label) =
                (x(tick), short(if self.is_logarithmic { 10f64.powf(tick) } else { tick }));
            writeln!(
                out,
                r#"<path class="grid" d="M{x:.1} {TOP}V{BOTTOM}"/><text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#,
                BOTTOM + 20.0
            )?;
        }
        for &tick in &up {
            let (y, label) = (y(tick), short(tick));
            writeln!(
                out,
                r#"<path class="grid" d="M{LEFT} {y:.1}H{RIGHT}"/><text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#,
                LEFT - 8.0,
                y + 4.0
            )?;
        }
        for (index, (series, points)) in self.series.iter().zip(&lines).enumerate() {
            let (colour, dashes) = (
                COLOURS[index % COLOURS.len()],
                ["none", "7 4", "2 3", "9 3 2 3"][index / COLOURS.len() % 4],
            );
            let stroke = format!(
                r#"fill="none" stroke="{colour}" stroke-width="2" stroke-linejoin="round" stroke-dasharray="{dashes}""#
            );
            let path: Vec<String> =
                points.iter().map(|point| format!("{:.1},{:.1}", x(point.0), y(point.1))).collect();
            writeln!(out, r#"<polyline points="{}" {stroke}/>"#, path.join(" "))?;
            for point in points.iter().filter(|_| points.len() < 12) {
                writeln!(
                    out,
                    r#"<circle cx="{:.1}" cy="{:.1}" r="3" fill="{colour}"/>"#,
                    x(point.0),
                    y(point.1)
                )?;
            }
            let row =
                TOP + 8.0 + index as f64 * ((HEIGHT - TOP) / self.series.len() as f64).min(22.0);
            let name = escaped(&series.name.chars().take(22).collect::<String>());
            writeln!(
                out,
                r#"<path d="M{} {row:.1}h24" {stroke}/><text x="{}" y="{:.1}">{name}</text>"#,
                RIGHT + 16.0,
                RIGHT + 46.0,
                row + 4.0
            )?;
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
