//! Intervals, and the log-linear fit of a learning curve.

pub use confusables::Share;
use serde::Serialize;

/// Accuracy as a straight line over the logarithm of the training size.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct LogLinear {
    /// The gain for ten times the data.
    pub slope: f64,
    /// The line's accuracy at one instance.
    pub intercept: f64,
    /// The share of the variance that the line explains.
    pub r_squared: f64,
}

impl LogLinear {
    /// Below about this size a curve is not yet straight.
    pub const FROM: usize = 50_000;

    /// Fits the sizes and accuracies from [`LogLinear::FROM`] up, if there are three or more.
    pub fn fit(points: impl Iterator<Item = (usize, f64)>) -> Option<LogLinear> {
        let points: Vec<[f64; 2]> = points
            .filter(|&(size, _)| size >= Self::FROM)
            .map(|(size, accuracy)| [(size as f64).log10(), accuracy])
            .collect();
        let means = [0, 1]
            .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
        let moment = |a: usize, b: usize| {
            points.iter().map(|point| (point[a] - means[a]) * (point[b] - means[b])).sum::<f64>()
        };
        let slope = moment(0, 1) / moment(0, 0);
        (points.len() >= 3).then(|| LogLinear {
            slope,
            intercept: means[1] - slope * means[0],
            r_squared: slope * moment(0, 1) / moment(1, 1),
        })
    }

    /// The size at which the line reaches `accuracy`, if it rises.
    pub fn size_for(&self, accuracy: f64) -> Option<f64> {
        (self.slope > 0.0).then(|| 10f64.powf((accuracy - self.intercept) / self.slope))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_wilsons() {
        let share = Share::new(81, 263);
        assert!(
            (share.low - 0.2553).abs() < 1e-4 && (share.high - 0.3662).abs() < 1e-4,
            "{share:?}"
        );
    }

    #[test]
    fn the_fit_ignores_small_sizes_and_extrapolates() {
        let fit = LogLinear::fit(
            [(10, 0.9), (100_000, 0.2), (1_000_000, 0.28), (10_000_000, 0.36)].into_iter(),
        )
        .unwrap();
        assert!((fit.slope - 0.08).abs() < 1e-9 && (fit.r_squared - 1.0).abs() < 1e-9);
        assert!((fit.size_for(0.44).unwrap() / 1e8 - 1.0).abs() < 1e-6);
    }
}
