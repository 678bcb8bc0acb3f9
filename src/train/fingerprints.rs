//! The fingerprints of the documents that a model was trained on.
//!
//! Experts that are added later must not be tested on those. A whole model shows them by its n-grams, but a
//! pruned one does not, though it still knows them too well.

use std::io;

use igtree::store::{Reader, Writer};
use xxhash_rust::xxh3::xxh3_64;

const SECTION: &str = "corpus.fingerprints";

#[derive(Default)]
pub(super) struct Fingerprints(Vec<u32>);

fn fingerprint(document: &str) -> u32 {
    xxh3_64(document.as_bytes()) as u32
}

impl Fingerprints {
    pub fn add(&mut self, document: &str) {
        self.0.push(fingerprint(document));
    }

    /// Writes them for a model that is pruned to so many `bytes`, unless they would take over a hundredth of
    /// it. A model that is pruned so hard keeps little of any one document.
    pub fn write(&mut self, file: &mut Writer, bytes: u64) -> io::Result<()> {
        self.0.sort_unstable();
        if 100 * size_of_val(&self.0[..]) as u64 <= bytes {
            file.value(SECTION, &self.0)
        } else {
            Ok(())
        }
    }

    pub fn open(file: &Reader) -> Result<Fingerprints, igtree::Error> {
        Ok(Fingerprints(file.optional(SECTION)?.unwrap_or_default()))
    }

    /// Whether those that were opened have a document's.
    pub fn has(&self, document: &str) -> bool {
        self.0.binary_search(&fingerprint(document)).is_ok()
    }
}
