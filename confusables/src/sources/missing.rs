//! A word that is left out, as in `it can detected`.

use corpora::read::EMPTY_WORD;

use super::listed;
use crate::Kind;
use crate::candidate::Source;

pub(crate) static MISSING: Source = Source {
    name: "missing",
    kind: Kind::Missing,
    share: 0.13,
    reads_all_tokens: true,
    claims: |_, written, _| written == EMPTY_WORD,
    propose: |site, all| listed::propose(site, &MISSING, 0, all),
    plant: |place| place.listed(MISSING.name, 1),
    ..Source::PLAIN
};
