//! A candidate as a row of numbers: its features, and then a one or a zero for each source.

use std::array::from_fn;

use crate::candidate::Source;
use crate::features::Features;
use crate::sources;

pub(super) const LEN: usize = Features::LEN + sources::ALL.len();

pub(super) type Row = [f32; LEN];

/// Joins the values of the features to one for each source.
pub(super) fn join<T: Copy>(features: [T; Features::LEN], of: impl Fn(&Source) -> T) -> [T; LEN] {
    from_fn(|at| features.get(at).copied().unwrap_or_else(|| of(sources::ALL[at - Features::LEN])))
}

/// The name of each place in a row.
pub(super) fn names() -> [&'static str; LEN] {
    join(Features::NAMES, |source| source.name)
}

#[inline]
pub(super) fn of(source: &Source, features: &Features) -> Row {
    join(features.row(), |other| f32::from(other == source))
}
