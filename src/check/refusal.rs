//! The grounds on which a fix is refused.

use std::fmt;

use corpora::Doubt;
use serde::{Serialize, Serializer};

use crate::Origin;

/// Why a finding is not fixed unasked. It displays and serializes as a clause, whose wording may
/// change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal(pub(crate) NoFixReason);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoFixReason {
    Edit(confusables::NoFixReason),
    Regional,
    OnlyByMemory,
    UnknownType,
    Zipped,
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
            NoFixReason::Edit(reason) => return reason.fmt(out),
            NoFixReason::Regional => "a region's spelling may be that of a name or a quotation",
            NoFixReason::OnlyByMemory => "only your own text speaks for it",
            NoFixReason::UnknownType => "the file's type is unknown",
            NoFixReason::Zipped => "a .docx, .odt or .epub file is never rewritten",
            NoFixReason::File(origin) => return write!(out, "the file is {origin}"),
            NoFixReason::GeneratedPart => "that part of the file is generated",
            NoFixReason::Place(doubt) => return doubt.fmt(out),
            NoFixReason::LineBreak => "it has a line break inside",
            NoFixReason::InCode => "the code has the same word",
            NoFixReason::InDirective => "a directive names the same word",
            NoFixReason::BesideCorrection => "its correction stands beside it",
        })
    }
}

impl Serialize for Refusal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
