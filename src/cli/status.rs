//! The exit status.

/// How a command ended, if it did not fail outright.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Findings = 1,
    Failed = 2,
}
