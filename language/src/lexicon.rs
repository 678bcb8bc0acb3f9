//! The vocabulary, stored: each term's text, count and traits, and the trusted words.

use std::io;

use bytes::Bytes;
use corpora::{Case, Corpus, Id, Kind, Map, OPAQUE, Orthography, Term, Tokenizer, UNKNOWN};
use fst::raw::Fst;
use igtree::Symbol;
use igtree::store::{Reader, Writer};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::array::{Array, Index, starts};
use crate::hunspell::Entry;
use crate::traits::Traits;
use crate::{Added, Hunspell};

/// The figures that the lexicon's tables are read by.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Header {
    /// How the corpus was cut into tokens.
    pub tokenizer: Tokenizer,
    /// The token that opens each paragraph.
    pub stop: Id,
    /// The size of the corpus.
    pub tokens: u64,
    /// The terms that are stored. Rarer ones count as [`UNKNOWN`].
    pub terms: u32,
    /// The terms with contexts of their own. Rarer ones share those of [`UNKNOWN`].
    pub symbols: u32,
    /// The tokens that share them.
    pub rare_tokens: u64,
    /// The letters of its words.
    pub alphabet: Vec<char>,
    /// How often a word that no list has must occur to be taken for a word.
    pub established_from: u32,
}

impl Header {
    /// The header for a lexicon that keeps up to `most_terms` of a corpus.
    pub fn new(corpus: &Corpus, tokenizer: Tokenizer, most_terms: usize, has_lists: bool) -> Self {
        // A word seen once teaches most as an example of an unknown word, unless text is very
        // short.
        const LEAST_TOKENS_TO_POOL: u64 = 200_000;
        let terms = corpus.vocabulary.terms();
        let count = |terms: &[Term]| terms.iter().map(|term| u64::from(term.count)).sum::<u64>();
        let (tokens, stored) = (count(terms), terms.len().min(most_terms));
        let reserved = OPAQUE as usize + 1;
        let recurring = reserved + terms[reserved..].partition_point(|term| term.count > 1);
        let symbols = if tokens < LEAST_TOKENS_TO_POOL { stored } else { recurring.min(stored) };
        // Where lists have the ordinary words, what they lack is a name, jargon, or a typo.
        let least = if has_lists { 3 + tokens.isqrt() / 400 } else { 2 + tokens.isqrt() / 1500 };
        Header {
            tokenizer,
            stop: if (corpus.stop as usize) < stored { corpus.stop } else { UNKNOWN },
            tokens,
            terms: stored as u32,
            symbols: symbols as u32,
            rare_tokens: count(&terms[symbols..]) + u64::from(terms[UNKNOWN as usize].count),
            alphabet: corpus.vocabulary.alphabet(),
            established_from: least as u32,
        }
    }

    /// Whether a word is beyond doubt a word.
    #[inline]
    pub fn establishes(&self, count: u32, is_trusted: bool) -> bool {
        is_trusted || count >= self.established_from
    }

    fn id_bits(&self) -> u32 {
        u32::BITS - self.terms.leading_zeros()
    }

    /// What stands for a term in the n-gram models.
    #[inline]
    pub fn symbol(&self, id: Id) -> Symbol {
        if id < self.symbols { id } else { UNKNOWN }
    }
}

/// The word lists that a model is told to trust: for each folded word, a bit for each list that has
/// it.
pub type WordLists = Map<String, u32>;

/// The section that says that the word lists have nearly all the words of the corpus.
pub const COMPLETE: &str = "lexicon.complete";

/// The terms of a model.
pub struct Lexicon {
    header: Header,
    /// The folded terms, then the usual forms that their case alone does not give.
    text: Bytes,
    starts: Array,
    /// For those terms, the number of the usual form in `text`.
    usual: Index,
    counts: Array,
    traits: Bytes,
    /// Marked ids by the XXH3 of their text, with linear probing. Zero is an empty place.
    table: Array,
    /// The words in the order of their text.
    sorted: Array,
    trusted: fst::Map<Bytes>,
    dictionaries: Vec<Hunspell>,
    is_complete: bool,
    /// How words are folded.
    pub(crate) rules: Orthography,
    /// The terms of a user's own text.
    pub added: Added,
}

/// Where a term is looked for in a table of so many `places`, and the mark that its entry has
/// beside the id. The mark spares a look at the text of most other terms.
#[inline]
fn place(folded: &str, places: usize, id_bits: u32) -> (usize, u32) {
    let hash = xxh3_64(folded.as_bytes());
    let first = (u128::from(hash) * places as u128) >> 64;
    (first as usize, u32::from(hash as u8).unbounded_shl(id_bits))
}

/// Opens an automaton. It cannot be walked safely unless it is whole.
pub(crate) fn automaton(
    file: &Reader,
    name: &str,
    what: &str,
) -> Result<Fst<Bytes>, igtree::Error> {
    let whole = Fst::new(file.section(name)?).ok().filter(|fst| fst.verify().is_ok());
    whole.ok_or_else(|| igtree::Error::Damaged(format!("{what} cannot be read")))
}

impl Lexicon {
    /// Writes the terms that `header` keeps, and the word lists.
    pub fn write(
        file: &mut Writer,
        header: &Header,
        corpus: &Corpus,
        lists: &WordLists,
    ) -> io::Result<()> {
        let (terms, dropped) = corpus.vocabulary.terms().split_at(header.terms as usize);
        let is_irregular = |term: &Term| Case::of(&term.usual).apply(&term.text) != *term.usual;
        let irregular = (0..).zip(terms).filter(|(_, term)| is_irregular(term));
        let usual = irregular.clone().map(|(_, term)| &*term.usual);
        let strings = terms.iter().map(|term| &*term.text).chain(usual);
        file.value("lexicon", header)?;
        file.section("lexicon.text", strings.clone().collect::<String>().as_bytes())?;
        Array::new(starts(strings.map(str::len))).store(file, "lexicon.starts")?;
        Index::write(file, "lexicon.usual", irregular.map(|(id, _)| id).zip(header.terms..))?;

        let mut counts: Vec<u32> = terms.iter().map(|term| term.count).collect();
        counts[UNKNOWN as usize] += dropped.iter().map(|term| term.count).sum::<u32>();
        Array::new(counts).store(file, "lexicon.counts")?;
        let traits = terms.iter().map(|term| Traits::of(term, lists.contains_key(&*term.text)).0);
        file.section("lexicon.traits", &Vec::from_iter(traits))?;

        let mut table = vec![0; terms.len() * 3 / 2];
        for (id, term) in (0..).zip(terms).skip(OPAQUE as usize + 1) {
            let (first, mark) = place(&term.text, table.len(), header.id_bits());
            let mut places = (first..).map(|place| place % table.len());
            let place = places.find(|&place| table[place] == 0).expect("the table has room");
            table[place] = mark | id;
        }
        Array::new(table).store(file, "lexicon.table")?;
        let mut sorted: Vec<Id> =
            (0..header.terms).filter(|&id| terms[id as usize].kind == Kind::Word).collect();
        sorted.sort_unstable_by_key(|&id| &terms[id as usize].text);
        Array::new(sorted).store(file, "lexicon.sorted")?;

        let mut trusted = Vec::from_iter(lists.iter().map(|(word, &lists)| (word, lists.into())));
        trusted.sort_unstable();
        let trusted = fst::Map::from_iter(trusted).map_err(io::Error::other)?;
        file.section("lexicon.trusted", trusted.as_fst().as_bytes())
    }

    /// Opens the lexicon of a model file.
    pub fn open(file: &Reader) -> Result<Lexicon, igtree::Error> {
        let header: Header = file.value("lexicon")?;

        let lexicon = Lexicon {
            dictionaries: Hunspell::open(file)?,
            is_complete: file.has(COMPLETE),
            rules: file.value("orthography")?,
            added: Added::open(file, header.terms)?,
            header,
            text: file.section("lexicon.text")?,
            starts: Array::open(file, "lexicon.starts")?,
            usual: Index::open(file, "lexicon.usual")?,
            counts: Array::open(file, "lexicon.counts")?,
            traits: file.section("lexicon.traits")?,
            table: Array::open(file, "lexicon.table")?,
            sorted: Array::open(file, "lexicon.sorted")?,
            trusted: automaton(file, "lexicon.trusted", "its word list")?.into(),
        };
        let Header { terms, alphabet, .. } = &lexicon.header;
        let is_whole = *terms as usize == lexicon.traits.len() && alphabet.len() < 256;
        let damaged = || igtree::Error::Damaged("its vocabulary has the wrong size".into());
        is_whole.then_some(lexicon).ok_or_else(damaged)
    }

    /// Its sizes and rules.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// A term's folded form, without a check that it is UTF-8.
    #[inline]
    pub fn bytes(&self, id: Id) -> &[u8] {
        if self.is_added(id) { self.added.folded(id) } else { self.stored(id) }
    }

    #[inline]
    fn stored(&self, number: u32) -> &[u8] {
        self.text.get(self.starts.span(number as usize)).unwrap_or_default()
    }

    /// Whether a term comes from a user's own text.
    #[inline]
    pub fn is_added(&self, id: Id) -> bool {
        id >= self.header.terms
    }

    /// A term's folded form.
    #[inline]
    pub fn text(&self, id: Id) -> &str {
        std::str::from_utf8(self.bytes(id)).unwrap_or_default()
    }

    /// How a term is usually written within a sentence.
    pub fn usual(&self, id: Id) -> String {
        match self.usual.get(id).next() {
            _ if self.is_added(id) => String::from_utf8_lossy(self.added.usual(id)).into_owned(),
            Some(usual) => String::from_utf8_lossy(self.stored(usual)).into_owned(),
            None => self.traits(id).case().apply(self.text(id)),
        }
    }

    /// How a folded word or phrase is usually written, whether it is known or not.
    pub fn usual_form(&self, phrase: &str) -> String {
        let usual = |word: &str| self.id(word).map_or_else(|| word.to_owned(), |id| self.usual(id));
        phrase.split(' ').map(usual).collect::<Vec<_>>().join(" ")
    }

    /// The id of a folded token, if it is known.
    #[inline]
    pub fn id(&self, folded: &str) -> Option<Id> {
        let found = self.stored_id(folded);
        // An added term takes the place of one that the corpus had too seldom.
        if self.added.ids().is_empty() || found.is_some_and(|id| self.is_established(id)) {
            return found;
        }
        self.added.id(folded).or(found)
    }

    #[inline]
    fn stored_id(&self, folded: &str) -> Option<Id> {
        let (places, id_bits) = (self.table.len(), self.header.id_bits());
        let (first, mark) = place(folded, places, id_bits);
        for place in (first..places).chain(0..first) {
            let id = Some(self.table.get(place)).filter(|&entry| entry != 0)? ^ mark;
            if id.unbounded_shr(id_bits) == 0 && self.stored(id) == folded.as_bytes() {
                return Some(id);
            }
        }
        None
    }

    /// What stands for a term in the n-gram models.
    #[inline]
    pub fn symbol(&self, id: Id) -> Symbol {
        self.header.symbol(id)
    }

    /// How often the corpus had a term.
    #[inline]
    pub fn count(&self, id: Id) -> u32 {
        if self.is_added(id) {
            return self.added.count(id).saturating_add(self.header.established_from);
        }
        self.counts.get(id as usize)
    }

    #[inline]
    pub(crate) fn is_established(&self, id: Id) -> bool {
        self.header.establishes(self.count(id), self.traits(id).is_trusted())
    }

    /// How often the corpus had a folded word.
    pub fn count_of(&self, folded: &str) -> u32 {
        self.id(folded).map_or(0, |id| self.count(id))
    }

    /// ln(1 + count), with an unknown word as never seen.
    pub fn log_count(&self, id: Id) -> f32 {
        if id == UNKNOWN { 0.0 } else { (1.0 + self.count(id) as f32).ln() }
    }

    /// What else is known of a term.
    #[inline]
    pub fn traits(&self, id: Id) -> Traits {
        self.traits.get(id as usize).map_or_else(|| self.added.traits(id), |&bits| Traits(bits))
    }

    /// Whether a word list has a folded word, even if the corpus does not.
    pub fn is_trusted(&self, folded: &str) -> bool {
        self.trusted.contains_key(folded)
            || (corpora::is_spelled(folded)
                && self.dictionaries.iter().any(|one| one.has(folded, &self.rules)))
    }

    /// The same for a string that nobody wrote. Nearly all of those are no words, and this is far quicker
    /// to say so, though it may miss a rare form.
    pub fn may_suggest(&self, folded: &str) -> bool {
        self.may_have(folded) && self.is_trusted(folded)
    }

    /// The first, quick half of that.
    pub fn may_have(&self, folded: &str) -> bool {
        let stems = self.trusted.as_fst();
        stems.contains_key(folded)
            || self.dictionaries.iter().any(|one| one.may_have(folded, stems))
    }

    /// Whether the dictionaries have a folded word only with a capital, as a name.
    pub fn needs_capital(&self, folded: &str) -> bool {
        let entries = self.dictionaries.iter().map(|one| one.entry(folded, &self.rules));
        entries.max() == Some(Entry::Capital)
    }

    /// Whether one of them has it without capitals.
    pub fn has_in_lower_case(&self, folded: &str) -> bool {
        self.dictionaries.iter().any(|one| one.entry(folded, &self.rules) == Entry::Lower)
    }

    /// Whether its word lists have nearly all the words of its corpus, and so have a say on what is no word too.
    pub fn has_dictionary(&self) -> bool {
        self.is_complete
    }

    /// Whether the word lists lack a folded token that has a spelling. They never have an elided word.
    pub fn rejects(&self, folded: &str) -> bool {
        let is_trusted = |id| self.traits(id).is_trusted();
        corpora::is_spelled(folded)
            && !folded.ends_with('\'')
            && !self.id(folded).map_or_else(|| self.is_trusted(folded), is_trusted)
    }

    /// A bit for each word list that has a folded word.
    pub fn lists_with(&self, folded: &str) -> u64 {
        self.trusted.get(folded).unwrap_or(0)
    }

    /// Whether the lists disagree on two words, as they do on `colour` and `color`.
    pub fn are_regional_variants(&self, a: &str, b: &str) -> bool {
        self.trusted.get(a).zip(self.trusted.get(b)).is_some_and(|(a, b)| a != b)
    }

    /// Whether so many common words take a capital that one is no sign of a name, as in German.
    pub fn capitalizes_nouns(&self) -> bool {
        (300..1300).step_by(5).filter(|&id| self.traits(id).case() == Case::Title).count() > 50
    }

    /// Whether it was given any word list.
    pub fn has_lists(&self) -> bool {
        !self.trusted.is_empty()
    }

    /// Whether it has so little text, and no word list, that many good words are new to it.
    pub fn knows_little(&self) -> bool {
        const ENOUGH_TOKENS: u64 = 30_000_000;
        !self.has_lists() && self.header.tokens < ENOUGH_TOKENS
    }

    /// How many words it has from word lists.
    pub fn trusted_words(&self) -> usize {
        self.trusted.len()
    }

    /// The words that start with a folded prefix.
    pub fn starting_with(&self, prefix: &str) -> impl Iterator<Item = Id> {
        let prefix = prefix.as_bytes();
        let from = self.sorted.partition_point(|id| self.bytes(id) < prefix);
        let is_not_past = |text: &[u8]| text < prefix || text.starts_with(prefix);
        self.sorted.range(from..self.sorted.partition_point(|id| is_not_past(self.bytes(id))))
    }
}
