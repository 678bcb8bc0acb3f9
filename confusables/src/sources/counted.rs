//! Any word that people were counted putting for another, such as `in` for `on`.

use super::listed;
use crate::candidate::Source;

pub(crate) static COUNTED: Source = Source {
    name: "counted",
    claims: |language, written, _| language.is_established(written),
    propose: |site, all| listed::propose(site, &COUNTED, 1, all),
    plant: |place| place.listed(COUNTED.name, 1),
    ..Source::PLAIN
};
