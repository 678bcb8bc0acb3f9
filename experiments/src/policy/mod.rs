//! Fitting a policy on mistakes that people made, against false alarms in text that is right.
//!
//! 1. The weights `register.*` learn to tell manuals from prose.
//! 2. The other weights are regressed on the candidates at marked mistakes and at right words.
//! 3. Mistakes are far thicker among those examples than in real text. So the odds are calibrated on
//!    what a check finds in reviewed text.
//! 4. Each threshold is set where its budget of false alarms is spent.

mod document;
mod fit;
mod plan;

pub use self::fit::{Error, Fitter, Subject, Text};
pub use self::plan::{Entry, Plan};
