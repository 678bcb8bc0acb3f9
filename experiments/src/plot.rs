//! Line plots as SVG. They bring their own background, which follows a dark colour scheme.

use std::fmt::{self, Display, Formatter};

use poloto::build::{markers, plot};
use poloto::ticks::TickDistribution;

/// Colours that people with any common colour blindness tell apart, on white and on black.
const COLOURS: [&str; 6] = ["#1f83d0", "#e0700a", "#12a077", "#c76ba5", "#8f8f8f", "#b59b00"];

/// Each is used with every colour in turn.
const DASHES: [&str; 4] = ["none", "7 5", "1 5", "9 5 1 5"];

/// What is changed in poloto's light theme.
const STYLE: &str = "\
    .poloto_background{fill:#fff}.poloto_grid{stroke:#8886}.poloto_name{font-size:17px}\
    .poloto_text.poloto_legend{font-size:14px}.poloto_imgs.poloto_ticks{stroke:gray;stroke-width:1}\
    @media(prefers-color-scheme:dark){.poloto_text{fill:#ddd}.poloto_background{fill:#14171c}}";

pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// Its points, from left to right.
    pub points: Vec<(f64, f64)>,
}

/// A plot. Its [`Display`] is the SVG.
pub struct Plot<'a> {
    pub title: &'a str,
    /// The labels of the horizontal and the vertical axis.
    pub labels: [&'a str; 2],
    /// Whether the horizontal axis is logarithmic.
    pub is_logarithmic: bool,
    pub series: Vec<Series>,
}

/// A number as short as it can be written: `0.25`, `30k`, `1M`.
pub fn short(number: f64) -> String {
    let (scale, suffix) = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|(scale, _)| number.abs() >= *scale)
        .unwrap_or((1.0, ""));
    format!("{}{suffix}", (number / scale * 100.0).round() / 100.0)
}

/// The style sheet for a plot of `count` lines.
fn style(count: usize) -> String {
    let lines = (0..count).map(|index| {
        let colour = COLOURS[index % COLOURS.len()];
        let dashes = DASHES[index / COLOURS.len() % DASHES.len()];
        format!(".poloto{index}.poloto_stroke{{stroke:{colour};stroke-dasharray:{dashes}}}")
    });
    [poloto::render::Theme::light().get_str(), STYLE, &lines.collect::<String>()].concat()
}

impl Display for Plot<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let scale = |&(x, y): &(f64, f64)| (if self.is_logarithmic { x.log10() } else { x }, y);
        let points = |series: &Series| -> Vec<_> {
            series.points.iter().map(scale).filter(|(x, y)| (x + y).is_finite()).collect()
        };
        let text = |text: &str| text.replace(char::is_control, " ");
        let lines = self.series.iter().map(|series| plot(text(&series.name)).line(points(series)));

        // The horizontal axis has a tick at each power of ten, or else eight equal steps.
        let across = || self.series.iter().flat_map(points).map(|(x, _)| x);
        let low = across().reduce(f64::min).unwrap_or(0.0).floor();
        let high = across().fold(low + 1.0, f64::max).ceil();
        let steps = if self.is_logarithmic { high - low } else { 8.0 };
        let ticks = (0..=steps as u32).map(|step| low + (high - low) * f64::from(step) / steps);
        let label = |&x: &f64| short(if self.is_logarithmic { 10f64.powf(x) } else { x });

        // The page is larger than the frame, so that a long legend fits.
        let page = [960.0, (80.0 + 50.0 * self.series.len() as f64).max(500.0)];
        let svg = poloto::frame()
            .with_viewbox([860.0, 500.0])
            .with_tick_lines([true, true])
            .num_css_class(None)
            .build()
            .data(poloto::plots!(markers([low, high], []), lines.collect::<Vec<_>>()))
            .map_xticks(|_| TickDistribution::new(ticks).with_tick_fmt(label))
            .build_and_label((text(self.title), text(self.labels[0]), text(self.labels[1])))
            .append_to(poloto::header().with_dim(page).with_viewbox(page))
            .render_string()?;
        let style = format!("<style>{}</style></svg>", style(self.series.len()));
        out.write_str(&svg.replace("</svg>", &style))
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
        assert!(svg.contains("&lt;script&gt;") && svg.contains("a &amp; b"), "{svg}");
        assert!(svg.contains(">1k<") && !svg.contains("NaN"), "{svg}");
    }
}
