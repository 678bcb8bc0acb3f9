//! A corpus as one array of ids, for training.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::interner::{Interner, ranks, require_room};
use crate::read::{self, Document};
use crate::word::normalize;
use crate::{
    BOUNDARY, Case, Cause, Error, Id, Kind, Map, OPAQUE, Orthography, Term, Vocabulary,
    ends_sentence,
};

/// The boundaries on each side of a paragraph, so that no window of 7 + 7 crosses one.
pub const PADDING: usize = 7;

/// The folded tokens of a corpus.
///
/// Each paragraph opens with the corpus's commonest full stop. What starts a paragraph is thus
/// learned from every sentence, even in a corpus that marks few paragraphs.
#[derive(Clone, Debug)]
pub struct Corpus {
    /// The tokens, with [`PADDING`] boundaries around each paragraph.
    pub ids: Vec<Id>,
    /// How each token was capitalized.
    pub cases: Vec<Case>,
    /// The positions of each document.
    pub documents: Vec<Range<u32>>,
    pub vocabulary: Vocabulary,
    /// The token that opens each paragraph.
    pub stop: Id,
}

impl Corpus {
    pub fn read(paths: &[PathBuf], options: read::Options) -> Result<Corpus, Error> {
        let mut builder = CorpusBuilder::new(options.pretokenized);
        read::documents(paths, options, &|_| {}, |document| builder.push(document))?;
        builder.finish().map_err(|cause| cause.in_files(paths))
    }

    /// The positions of the tokens that the text has, without the padding and the opening stops.
    pub fn positions(&self) -> Vec<u32> {
        let mut positions = Vec::with_capacity(self.ids.len());
        let pairs = (1..).zip(self.ids.windows(2));
        positions.extend(
            pairs.filter(|(_, pair)| pair[0] != BOUNDARY && pair[1] != BOUNDARY).map(|(at, _)| at),
        );
        positions
    }

    /// Replaces the first term of each pair with the second, and numbers the terms anew.
    pub fn merge(&mut self, pairs: &[(Id, Id)]) {
        let mut terms = self.vocabulary.terms().to_vec();
        let mut targets: Vec<Id> = (0..terms.len() as Id).collect();
        for &(from, to) in pairs {
            terms[to as usize].count += std::mem::take(&mut terms[from as usize].count);
            terms[to as usize].lower += std::mem::take(&mut terms[from as usize].lower);
            targets[from as usize] = to;
        }
        self.vocabulary = renumber(terms, &mut targets);
        self.ids.iter_mut().chain([&mut self.stop]).for_each(|id| *id = targets[*id as usize]);
    }
}

/// Sorts the terms by count, without those that never occur, and brings `targets` into line.
fn renumber(terms: Vec<Term>, targets: &mut [Id]) -> Vocabulary {
    let ranks = ranks(&terms.iter().map(|term| term.count).collect::<Vec<_>>(), RESERVED.len());
    targets.iter_mut().for_each(|target| *target = ranks[*target as usize]);
    let mut ranked: Vec<_> =
        ranks.into_iter().zip(terms).filter(|(id, term)| *id <= OPAQUE || term.count > 0).collect();
    ranked.sort_unstable_by_key(|(id, _)| *id);
    Vocabulary::new(ranked.into_iter().map(|(_, term)| term).collect())
}

/// The names of the reserved ids. No token can have a space in it.
const RESERVED: [(&str, Kind); 3] =
    [("< boundary >", Kind::Break), ("< unknown >", Kind::Opaque), ("< opaque >", Kind::Opaque)];

/// Stands for the opening stop until it is known. No token is unknown while a corpus is read.
const OPENING: Id = crate::UNKNOWN;

/// One way that a token is written.
#[derive(Clone, Copy)]
struct Spelling {
    kind: Kind,
    case: Case,
    ends_sentence: bool,
    count: u32,
    /// How often it follows a word, where a capital is the word's own and not the sentence's.
    within: u32,
}

pub struct CorpusBuilder {
    orthography: Arc<Orthography>,
    /// Tokens as they are written. Each is folded once, at the end.
    interner: Interner,
    spellings: Vec<Spelling>,
    ids: Vec<Id>,
    documents: Vec<Range<u32>>,
    after_word: bool,
}

impl CorpusBuilder {
    pub fn new(pretokenized: bool) -> CorpusBuilder {
        CorpusBuilder::with(Orthography::plain(pretokenized))
    }

    /// An empty corpus of a language that is written so.
    pub fn with(orthography: Orthography) -> CorpusBuilder {
        let mut builder = CorpusBuilder {
            orthography: Arc::new(orthography),
            interner: Interner::default(),
            spellings: Vec::new(),
            ids: vec![BOUNDARY; PADDING],
            documents: Vec::new(),
            after_word: false,
        };
        for (name, kind) in RESERVED {
            builder.intern(name, 0..name.len(), kind);
        }
        builder
    }

    /// How the text is cut into tokens.
    pub fn orthography(&self) -> &Orthography {
        &self.orthography
    }

    /// Finds the elided words of the text so far, and parts them from the words after. Those that are
    /// `kept` stay whole.
    pub fn part_clitics(&mut self, kept: &[&str]) {
        let mut counts = Map::<String, u32>::default();
        for (written, spelling) in self.interner.strings.iter().zip(&self.spellings) {
            if spelling.kind == Kind::Word && spelling.case == Case::Lower {
                *counts.entry(self.orthography.fold(written)).or_default() += spelling.count;
            }
        }
        Arc::make_mut(&mut self.orthography).learn_clitics(&counts, kept);
        if self.orthography.clitics.is_empty() {
            return;
        }
        let parts: Vec<Vec<Id>> = (0..self.spellings.len()).map(|id| self.part(id)).collect();
        let old = std::mem::take(&mut self.ids);
        let mut ends =
            self.documents.iter_mut().flat_map(|span| [&mut span.start, &mut span.end]).peekable();
        for at in 0..=old.len() {
            while let Some(end) = ends.next_if(|end| **end as usize == at) {
                *end = self.ids.len() as u32;
            }
            match old.get(at) {
                Some(&id) if parts[id as usize].is_empty() => self.ids.push(id),
                Some(&id) => self.ids.extend(&parts[id as usize]),
                None => {}
            }
        }
    }

    /// The spellings that one is parted into, if any. They take over its count.
    fn part(&mut self, id: usize) -> Vec<Id> {
        let (written, rules) = (self.interner.strings[id].clone(), self.orthography.clone());
        if self.spellings[id].kind != Kind::Word || rules.clitic(&written).is_none() {
            return Vec::new();
        }
        let Spelling { count, within, .. } = self.spellings[id];
        (self.spellings[id].count, self.spellings[id].within) = (0, 0);
        let parts = rules.tokens(&written).map(|token| {
            let within = if token.span.start == 0 { within } else { count };
            let part = self.intern(&written, token.span, token.kind);
            self.spellings[part as usize].count += count;
            self.spellings[part as usize].within += within;
            part
        });
        parts.collect()
    }

    /// The positions so far, and the distinct spellings.
    pub fn size(&self) -> (usize, usize) {
        (self.ids.len(), self.spellings.len())
    }

    #[inline]
    fn intern(&mut self, text: &str, span: Range<usize>, kind: Kind) -> Id {
        let id = self.interner.intern(text, span.clone());
        if id as usize == self.spellings.len() {
            let (case, ends_sentence) =
                (self.orthography.case_of(&text[span.clone()]), ends_sentence(&text[span]));
            self.spellings.push(Spelling { kind, case, ends_sentence, count: 0, within: 0 });
        }
        id
    }

    /// Ends the open paragraph, if there is one.
    pub fn end_paragraph(&mut self) {
        if self.ids.last() != Some(&BOUNDARY) {
            self.ids.extend([BOUNDARY; PADDING]);
        }
        self.after_word = false;
    }

    pub fn push(&mut self, document: Document) -> Result<(), Cause> {
        require_room(self.ids.len() + 4 * document.text.len() + 4 * PADDING)?;
        if !document.continues {
            self.end_paragraph();
        }
        let start = self.ids.len() as u32;
        for token in self.orthography.clone().tokens(document.text) {
            let id = match token.kind {
                Kind::Break => {
                    self.end_paragraph();
                    continue;
                }
                Kind::Opaque => OPAQUE,
                kind => self.intern(document.text, token.span, kind),
            };
            if self.ids.last() == Some(&BOUNDARY) {
                self.ids.push(OPENING);
            }
            self.ids.push(id);
            let spelling = &mut self.spellings[id as usize];
            spelling.count += 1;
            spelling.within +=
                u32::from(std::mem::replace(&mut self.after_word, token.kind == Kind::Word));
        }
        self.documents.push(start..self.ids.len() as u32);
        Ok(())
    }

    /// Folds the tokens and numbers them by frequency.
    pub fn finish(mut self) -> Result<Corpus, Cause> {
        self.end_paragraph();
        let CorpusBuilder { interner, spellings, mut ids, documents, orthography, .. } = self;
        if spellings.iter().all(|spelling| spelling.kind != Kind::Word) {
            return Err(Cause::Empty);
        }
        let (terms, mut targets) = fold_spellings(interner, &spellings, &orthography);
        let stops = (0..spellings.len()).filter(|&index| spellings[index].ends_sentence);
        let stop = stops.max_by_key(|&index| spellings[index].count).unwrap_or(OPAQUE as usize);
        targets[OPENING as usize] = targets[stop];
        let vocabulary = renumber(terms, &mut targets);
        ids.shrink_to_fit();
        let cases = ids.iter().map(|&id| spellings[id as usize].case).collect();
        ids.iter_mut().for_each(|id| *id = targets[*id as usize]);
        Ok(Corpus { ids, cases, documents, vocabulary, stop: targets[stop] })
    }
}

/// The terms, and for each spelling the index of its term.
fn fold_spellings(
    written: Interner,
    spellings: &[Spelling],
    rules: &Orthography,
) -> (Vec<Term>, Vec<Id>) {
    let mut folded = Interner::default();
    let (mut terms, mut strongest, mut targets) = (Vec::<Term>::new(), Vec::new(), Vec::new());
    for (written, spelling) in written.strings.into_iter().zip(spellings) {
        let text = rules.fold(&written);
        let index = folded.intern(&text, 0..text.len()) as usize;
        if index == terms.len() {
            terms.push(Term {
                usual: text.as_str().into(),
                text: text.into(),
                kind: spelling.kind,
                count: 0,
                lower: 0,
            });
            strongest.push((0, false, 0));
        }
        let (term, is_lower) = (&mut terms[index], spelling.case == Case::Lower);
        term.count += spelling.count;
        term.lower += if is_lower { spelling.count } else { 0 };
        let strength = (spelling.within, is_lower, spelling.count);
        if strength > strongest[index] {
            strongest[index] = strength;
            term.usual = normalize(&written).collect::<String>().into();
        }
        targets.push(index as Id);
    }
    (terms, targets)
}
