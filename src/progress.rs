//! What long work reports while it runs.

/// A report from training, learning or a download, while it runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// A stage begins, and the one before is done.
    Stage(&'a str),
    /// This share of the stage is done.
    Share(f64),
    /// Something is amiss, but the work goes on.
    Warning(&'a str),
    /// Something is worth knowing.
    Note(&'a str),
}
