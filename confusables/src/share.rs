//! A share that was measured on a sample.

use serde::Serialize;

/// A share of some cases, with its 95% Wilson interval. Of no cases, all three are NaN.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Share {
    /// The share in the sample, from 0 to 1.
    pub value: f64,
    /// The least that the true share is likely to be.
    pub low: f64,
    /// The most that it is likely to be.
    pub high: f64,
}

impl Share {
    /// The share that `part` is of `whole`.
    pub fn new(part: usize, whole: usize) -> Share {
        const Z: f64 = 1.96;
        let (n, value) = (whole as f64, part as f64 / whole as f64);
        let (centre, spread) = (
            value + Z * Z / (2.0 * n),
            Z * (value * (1.0 - value) / n + Z * Z / (4.0 * n * n)).sqrt(),
        );
        let [low, high] =
            [centre - spread, centre + spread].map(|end| (end / (1.0 + Z * Z / n)).clamp(0.0, 1.0));
        Share { value, low, high }
    }
}
