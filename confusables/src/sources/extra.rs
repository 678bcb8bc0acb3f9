//! A word too many, as in `we discussed about it`.

use corpora::read::EMPTY_WORD;

use super::listed;
use crate::Kind;
use crate::candidate::Source;

pub(crate) static EXTRA: Source = Source {
    name: "extra",
    kind: Kind::Extra,
    share: 0.07,
    claims: |_, _, meant| meant == EMPTY_WORD,
    propose: |site, all| listed::propose(site, &EXTRA, 1, all),
    plant: |place| place.listed(EXTRA.name, 0),
    ..Source::PLAIN
};
