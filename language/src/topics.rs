//! What words are about: each word's vector over the documents that it occurs in, reduced to its
//! strongest directions (latent semantic analysis). Words are related if their vectors are close.
//!
//! Only Zesch's cohesion and the mining of revisions use them. They add nothing to a check or a
//! prediction.

use std::mem::replace;
use std::ops::Range;

use bytes::Bytes;
use corpora::{Corpus, Id, Term};
use igtree::store::Reader;

use crate::Slot;
use crate::lexicon::Lexicon;
use crate::vector::add_scaled;

/// The length of a word's vector.
pub const DIMENSIONS: usize = 48;

/// The commonest tokens are grammar, and are about nothing.
pub const STOP_WORDS: usize = 150;

/// The tokens on each side of a word that give its topic.
pub(crate) const REACH: usize = 40;

type Vector = [f32; DIMENSIONS];

fn dot(a: &Vector, b: &Vector) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn to_unit(vector: Vector) -> Vector {
    let scale = dot(&vector, &vector).sqrt().max(1e-20).recip();
    vector.map(|x| x * scale)
}

/// The section that holds the vectors of the `most` commonest content words.
pub fn learn(corpus: &Corpus, most: usize) -> Vec<u8> {
    const LEAST_COUNT: u32 = 12;
    const ROUNDS: usize = 5;
    // A book is about many things, so it counts as many documents.
    const PAGE: usize = 400;
    const ENOUGH_PAGES: usize = 100_000;
    let terms = corpus.vocabulary.terms().get(STOP_WORDS..).unwrap_or_default();
    let terms = &terms[..terms.partition_point(|term| term.count >= LEAST_COUNT).min(most)];
    // Between raw counts, which common words rule, and correspondence analysis, which rare ones do.
    let weight = |term: &Term| f32::from(term.is_spelled()) * (term.count as f32).powf(-0.33);
    let weights: Vec<f32> = terms.iter().map(weight).collect();
    let ids = |document: &Range<u32>| &corpus.ids[document.start as usize..document.end as usize];
    let pages = corpus.documents.iter().flat_map(|document| ids(document).chunks(PAGE));
    let pages = pages.step_by(corpus.ids.len().div_ceil(PAGE * ENOUGH_PAGES));

    // Subspace iteration: multiply by the word-by-document matrix and its transpose, and tidy up.
    let mut rng = fastrand::Rng::with_seed(0);
    let mut vectors: Vec<Vector> =
        terms.iter().map(|_| [(); DIMENSIONS].map(|()| rng.f32() - 0.5)).collect();
    let (mut last_page, mut page_number, mut words) = (vec![0; terms.len()], 0u32, Vec::new());
    for _ in 0..ROUNDS {
        let mut next = vec![[0.0; DIMENSIONS]; terms.len()];
        for page in pages.clone() {
            page_number += 1;
            words.clear();
            words.extend(page.iter().filter_map(|&id| (id as usize).checked_sub(STOP_WORDS)));
            words.retain(|&word| {
                word < terms.len() && replace(&mut last_page[word], page_number) != page_number
            });
            let mut topic = [0.0; DIMENSIONS];
            words.iter().for_each(|&word| add_scaled(&mut topic, weights[word], &vectors[word]));
            words.iter().for_each(|&word| add_scaled(&mut next[word], weights[word], &topic));
        }
        vectors = next;
        orthonormalize(&mut vectors);
    }
    // The strongest direction is frequency itself.
    vectors.iter_mut().for_each(|vector| vector[0] = 0.0);
    vectors.into_iter().flat_map(to_unit).map(|x| (x * SCALE).round() as i8 as u8).collect()
}

const SCALE: f32 = 127.0;

/// Gram-Schmidt, on the columns.
fn orthonormalize(rows: &mut [Vector]) {
    for column in 0..DIMENSIONS {
        let mut overlaps = [0.0; DIMENSIONS];
        rows.iter().for_each(|row| add_scaled(&mut overlaps, row[column], row));
        let square = overlaps[column].max(1e-20);
        overlaps[..=column].fill(0.0);
        for row in &mut *rows {
            let own = row[column];
            add_scaled(row, -own / square, &overlaps);
            row[column] = own / square.sqrt();
        }
    }
}

/// The name of the section that [`learn`] gives.
pub const SECTION: &str = "topics";

/// The vectors of the content words.
pub struct Topics {
    vectors: Bytes,
}

/// What some words are about together.
pub struct Topic(Vector);

impl Topics {
    /// Opens the vectors of a model file.
    pub fn open(file: &Reader) -> Result<Topics, igtree::Error> {
        Ok(Topics { vectors: file.section(SECTION)? })
    }

    #[inline]
    fn vector(&self, id: Id) -> Option<Vector> {
        let bytes: &[u8; DIMENSIONS] =
            self.vectors.as_chunks().0.get((id as usize).checked_sub(STOP_WORDS)?)?;
        Some(bytes.map(|byte| f32::from(byte as i8) * SCALE.recip()))
    }

    /// Whether a term has a vector.
    pub fn has(&self, id: Id) -> bool {
        (STOP_WORDS..STOP_WORDS + self.vectors.len() / DIMENSIONS).contains(&(id as usize))
    }

    /// The topic of some tokens. The rarer a word, the more it says; and a few words say less
    /// than many, so their topic is shorter than a unit.
    pub fn topic<'a>(&self, lexicon: &Lexicon, slots: impl Iterator<Item = &'a Slot>) -> Topic {
        let (mut sum, scale) = ([0.0; DIMENSIONS], lexicon.header().tokens as f32 * 1e-4);
        for (slot, vector) in slots.filter_map(|slot| Some((slot, self.vector(slot.id)?))) {
            add_scaled(&mut sum, scale / (scale + lexicon.count(slot.id) as f32), &vector);
        }
        let scale = (dot(&sum, &sum) + 1.0).sqrt().recip();
        Topic(sum.map(|x| x * scale))
    }

    /// How close a word is to a topic, from -1 to 1. A word without a vector is at 0.
    pub fn cohesion(&self, topic: &Topic, id: Id) -> f32 {
        self.vector(id).map_or(0.0, |vector| dot(&topic.0, &vector))
    }

    /// How close two words are, from -1 to 1.
    pub fn relatedness(&self, a: Id, b: Id) -> f32 {
        self.vector(a).map_or(0.0, |vector| self.cohesion(&Topic(vector), b))
    }
}
