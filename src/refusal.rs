//! The grounds on which a fix is refused.

use std::fmt;

use confusables::Caveat;
use corpora::Doubt;
use serde::{Serialize, Serializer};

use crate::Origin;

/// Why a finding is not fixed unasked. It displays and serializes as a clause, whose wording may
/// change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal(pub(crate) Ground);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    Edit(Caveat),
    Regional,
    OnlyByMemory,
    UnknownType,
    File(Origin),
    GeneratedPart,
    Place(Doubt),
    LineBreak,
    InCode,
    InDirective,
    BesideCorrection,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self.0 {
            Ground::Edit(caveat) => return caveat.fmt(out),
            Ground::Regional => "a region's spelling may be that of a name or a quotation",
            Ground::OnlyByMemory => "only your own text speaks for it",
            Ground::UnknownType => "the file's type is unknown",
            Ground::File(origin) => return write!(out, "the file is {origin}"),
            Ground::GeneratedPart => "that part of the file is generated",
            Ground::Place(doubt) => return doubt.fmt(out),
            Ground::LineBreak => "it has a line break inside",
            Ground::InCode => "the code has the same word",
            Ground::InDirective => "a directive names the same word",
            Ground::BesideCorrection => "its correction stands beside it",
        })
    }
}

impl Serialize for Refusal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
