//! Another form of the same word that no common ending gives, as in `have went` or `she don't`.

use super::listed;
use crate::candidate::Source;

pub(crate) static FORM: Source = Source {
    name: "form",
    share: 0.02,
    propose: |site, all| listed::propose(site, &FORM, 1, all),
    plant: |place| place.listed(FORM.name, 1),
    ..Source::PLAIN
};
