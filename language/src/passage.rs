//! A text as the models see it.

use std::collections::BTreeMap;
use std::ops::Range;

use corpora::{Case, Id, Kind, OPAQUE, UNKNOWN, ends_sentence};

use crate::topics::{self, Topic};
use crate::{Language, Slot, View, Window};

/// The tokens of a text, laid out as a corpus is: each paragraph opens with a boundary and a full
/// stop, and a boundary ends the whole.
pub struct Passage<'a> {
    /// The text as it was written.
    pub text: &'a str,
    /// The language that it is read in.
    pub language: &'a Language,
    /// What the models read of each token.
    pub slots: Vec<Slot>,
    /// Each token's bytes in the text. Those that the text does not have are empty.
    spans: Vec<Range<u32>>,
    /// The ids of the slots, side by side so that they can be counted many at a time.
    ids: Vec<Id>,
    /// What a window has in place of a slot, where a correction added or removed a token.
    resized: BTreeMap<usize, Vec<Slot>>,
}

impl<'a> Passage<'a> {
    /// Reads a text of less than 4 GB.
    pub fn new(language: &'a Language, text: &'a str) -> Passage<'a> {
        let room = text.len() / 5 + 8;
        let (slots, spans, ids) =
            (Vec::with_capacity(room), Vec::with_capacity(room), Vec::with_capacity(room));
        let mut passage = Passage { text, language, slots, spans, ids, resized: BTreeMap::new() };
        passage.open_paragraph(0);
        passage.read(0..text.len());
        passage.push(Slot::default(), text.len()..text.len());
        passage
    }

    /// Reads a text with a blank at the byte `blank`, and gives the blank's position.
    pub fn with_blank(language: &'a Language, text: &'a str, blank: usize) -> (Passage<'a>, usize) {
        let mut passage = Passage { text, ..Passage::new(language, &text[..blank]) };
        let at = passage.slots.len() - 1;
        (passage.slots[at], passage.ids[at]) = (language.slot_of(OPAQUE), OPAQUE);
        passage.read(blank..text.len());
        passage.push(Slot::default(), text.len()..text.len());
        (passage, at)
    }

    fn push(&mut self, slot: Slot, span: Range<usize>) {
        self.slots.push(slot);
        self.ids.push(slot.id);
        self.spans.push(span.start as u32..span.end as u32);
    }

    fn open_paragraph(&mut self, at: usize) {
        self.push(Slot::default(), at..at);
        self.push(self.language.slot_of(self.language.lexicon.header().stop), at..at);
    }

    fn read(&mut self, part: Range<usize>) {
        let (language, mut folded) = (self.language, String::new());
        for token in language.orthography.tokens(&self.text[part.clone()]) {
            let span = part.start + token.span.start..part.start + token.span.end;
            match token.kind {
                Kind::Break => self.open_paragraph(span.end),
                Kind::Opaque => self.push(language.slot_of(OPAQUE), span),
                _ => {
                    let written = &self.text[span.clone()];
                    language.orthography.fold_into(written, &mut folded);
                    self.push(language.slot(&folded, language.orthography.case_of(written)), span);
                }
            }
        }
    }

    /// Has the models read a folded `correction` in the place of some tokens. The text stays as it
    /// is, and so does the number of slots.
    pub fn correct(&mut self, tokens: Range<usize>, correction: &str) {
        let meant = self.language.slots(correction);
        for (at, meant) in tokens.zip(meant.iter().cycle()) {
            self.slots[at] = Slot { case: self.slots[at].case, ..*meant };
            self.ids[at] = meant.id;
        }
    }

    /// Has windows read more or fewer slots in the place of some tokens. No position moves.
    pub fn resize(&mut self, tokens: Range<usize>, meant: &[Slot]) {
        let kept = tokens.is_empty().then_some(self.slots[tokens.start]);
        self.resized.extend(tokens.clone().map(|at| (at, Vec::new())));
        self.resized.insert(tokens.start, meant.iter().copied().chain(kept).collect());
    }

    /// The positions at which a word may stand.
    pub fn positions(&self) -> Range<usize> {
        2..self.slots.len() - 1
    }

    /// The positions of the tokens that the text itself has.
    pub fn tokens(&self) -> impl Iterator<Item = usize> {
        self.positions().filter(|&at| !self.spans[at].is_empty())
    }

    /// The positions of each paragraph's own tokens.
    pub fn paragraphs(&self) -> Vec<Range<usize>> {
        let ends: Vec<usize> =
            (0..self.ids.len()).filter(|&at| self.ids[at] == corpora::BOUNDARY).collect();
        ends.windows(2).map(|pair| pair[0] + 2..pair[1]).filter(|own| !own.is_empty()).collect()
    }

    /// The bytes of some tokens in the text.
    pub fn span(&self, tokens: Range<usize>) -> Range<usize> {
        self.spans[tokens.start].start as usize..self.spans[tokens.end - 1].end as usize
    }

    /// A token as it was written.
    pub fn written(&self, at: usize) -> &'a str {
        &self.text[self.span(at..at + 1)]
    }

    /// A token as the models compare it.
    pub fn folded(&self, at: usize) -> String {
        self.language.orthography.fold(self.written(at))
    }

    /// Some tokens folded, with spaces between.
    pub fn phrase(&self, tokens: Range<usize>) -> String {
        Vec::from_iter(tokens.map(|at| self.folded(at))).join(" ")
    }

    /// Whether the corpus had a token between the same two, and pruning kept that.
    pub fn has_trigram(&self, at: usize) -> bool {
        let [before, own, after] = [at - 1, at, at + 1].map(|at| self.slots[at].symbol);
        self.language.views.ngrams(View::Words).contains(&[own, before], after)
    }

    /// Whether a token is a whole word, made of letters.
    #[inline]
    pub fn is_word(&self, at: usize) -> bool {
        let is_spelled = match self.slots[at].id {
            UNKNOWN => corpora::is_spelled(&self.folded(at)),
            id => self.language.lexicon.traits(id).is_spelled(),
        };
        is_spelled && !self.is_fragment(at)
    }

    /// Whether an elided word leans on a token, as in `l'eau`.
    pub fn follows_clitic(&self, at: usize) -> bool {
        let before = self.written(at - 1);
        self.touches_next(at - 1)
            && before.ends_with(corpora::is_apostrophe)
            && before.starts_with(char::is_alphabetic)
    }

    /// The tokens around some positions.
    pub fn window(&self, blank: Range<usize>) -> Window {
        if self.resized.is_empty() {
            return Window::around(blank, |at| self.slots[at]);
        }
        let read = |at: usize| self.resized.get(&at).map_or(&self.slots[at..=at], Vec::as_slice);
        let before = (0..blank.start).flat_map(read).rev();
        Window::between(before.copied(), (blank.end..self.slots.len()).flat_map(read).copied())
    }

    /// The last few slots before `at` in its paragraph.
    pub fn before(&self, at: usize) -> &[Slot] {
        let near = &self.slots[at.saturating_sub(5)..at];
        &near[near.iter().rposition(Slot::is_boundary).unwrap_or(0)..]
    }

    /// Whether a token stands between double quotation marks.
    pub fn is_quoted(&self, at: usize) -> bool {
        const REACH: usize = 300;
        const MARKS: [&str; 8] = ["\"", "“", "”", "„", "«", "»", "``", "''"];
        let before = (0..at).rev().take(REACH).take_while(|&at| !self.slots[at].is_boundary());
        before.filter(|&at| MARKS.contains(&self.written(at))).count() % 2 == 1
    }

    /// Whether the apostrophe at `at` closes a quotation: one that opens a word comes before it in its
    /// paragraph, with none that closes since.
    pub fn closes_quotation(&self, at: usize) -> bool {
        const REACH: usize = 300;
        let before = (1..at).rev().take(REACH).take_while(|&at| !self.slots[at].is_boundary());
        let mut marks = before.filter(|&at| matches!(self.written(at), "'" | "‘" | "’"));
        marks.next().is_some_and(|at| self.touches_next(at) && !self.touches_next(at - 1))
    }

    /// Whether a token is only a piece of a word, as in `word(s)`, `pre- and post-war` or `[T]he`.
    pub fn is_fragment(&self, at: usize) -> bool {
        let is_letters = |at: usize| {
            at < self.slots.len() && self.written(at).starts_with(char::is_alphanumeric)
        };
        let before = self.touches_next(at - 1)
            && matches!(self.written(at - 1), "(" | ")" | "]" | "*")
            && self.touches_next(at - 2)
            && is_letters(at - 2);
        let after = self.touches_next(at)
            && match self.written(at + 1) {
                "(" | "[" | "*" => self.touches_next(at + 1) && is_letters(at + 2),
                mark => mark == "-",
            };
        before || after
    }

    /// Whether an apostrophe stands at either end of a token, as where letters are left out.
    pub fn touches_apostrophe(&self, at: usize) -> bool {
        let is_apostrophe = |at: usize| self.written(at).starts_with(corpora::is_apostrophe);
        (self.touches_next(at - 1) && is_apostrophe(at - 1))
            || (self.touches_next(at) && is_apostrophe(at + 1))
    }

    /// Whether no space parts a token from the next.
    pub fn touches_next(&self, at: usize) -> bool {
        !self.spans[at].is_empty()
            && !self.spans[at + 1].is_empty()
            && self.spans[at].end == self.spans[at + 1].start
    }

    /// Whether a capital here may be the sentence's, and not the word's own.
    pub fn starts_sentence(&self, at: usize) -> bool {
        const OPENERS: [&str; 11] = ["\"", "'", "(", "[", "¿", "¡", "*", "-", "•", "_", ")"];
        let before = (0..at).rev().take(4).find(|&at| !OPENERS.contains(&&*self.folded(at)));
        before.is_none_or(|at| self.spans[at].is_empty() || ends_sentence(&self.folded(at)))
    }

    /// Whether the tokens are set off alone by quotation marks or the like, and so are mentioned
    /// and not used.
    pub fn is_mention(&self, tokens: Range<usize>) -> bool {
        let is_quote = |at: usize| matches!(&*self.folded(at), "\"" | "'" | "`" | "*" | "_" | "**");
        let close = tokens.end + usize::from(matches!(self.written(tokens.end), "," | "."));
        self.touches_next(tokens.start - 1)
            && is_quote(tokens.start - 1)
            && is_quote(close)
            && self.touches_next(close - 1)
    }

    /// Whether an editor's `[sic]` or `(sic)` follows some tokens, which are then wrong on purpose.
    pub fn is_vouched_for(&self, tokens: Range<usize>) -> bool {
        let after = (tokens.end..self.slots.len()).map(|at| self.written(at));
        let mut after = after.filter(|token| !matches!(*token, "_" | "*" | "\"" | "”"));
        let is_sic = |token: &str| token.trim_end_matches('.').eq_ignore_ascii_case("sic");
        matches!(after.next(), Some("[" | "(")) && after.next().is_some_and(is_sic)
    }

    /// Whether the words around a token are in capitals too, as in a heading or a shout.
    pub fn is_amid_capitals(&self, at: usize) -> bool {
        let near = || (at - 2..(at + 3).min(self.slots.len())).filter(move |&other| other != at);
        near().any(|other| self.slots[other].case == Case::Upper)
            && !near().any(|other| self.written(other).contains(char::is_lowercase))
    }

    /// Whether a token has capitals within it that no heading or shout accounts for.
    pub fn is_acronym(&self, at: usize) -> bool {
        let case = self.slots[at].case;
        case == Case::Mixed || (case == Case::Upper && !self.is_amid_capitals(at))
    }

    /// Whether a token has capitals that neither the word, the sentence nor the style accounts
    /// for, as a name, a title or an acronym has.
    pub fn looks_like_name(&self, at: usize) -> bool {
        let Slot { id, case, .. } = self.slots[at];
        match case {
            Case::Lower => false,
            _ if case == self.language.lexicon.traits(id).case() => false,
            Case::Title => !self.starts_sentence(at) && !self.is_amid_capitals(at),
            Case::Upper | Case::Mixed => self.is_acronym(at),
        }
    }

    /// Whether it looks so, or is a rare word that the corpus too has mostly as a name, such as `Hart`.
    pub fn is_name(&self, at: usize) -> bool {
        const COMMON_WORDS: Id = 2000;
        let (Slot { id, case, .. }, lexicon) = (self.slots[at], &self.language.lexicon);
        let is_known =
            case == Case::Title && id >= COMMON_WORDS && lexicon.traits(id).case() == case;
        self.looks_like_name(at)
            || (is_known && !self.starts_sentence(at) && !lexicon.capitalizes_nouns())
    }

    /// How often `id` stands within `reach` tokens of `at`, apart from there.
    pub fn recurrences(&self, id: Id, at: usize, reach: usize) -> usize {
        let near = &self.ids[at.saturating_sub(reach)..(at + reach + 1).min(self.ids.len())];
        near.iter().map(|&other| u32::from(other == id)).sum::<u32>() as usize
            - usize::from(self.ids[at] == id)
    }

    /// How often one term follows another within `reach` tokens of `at`, but not next to it.
    pub fn pair_recurrences(&self, [first, second]: [Id; 2], at: usize, reach: usize) -> usize {
        let count = |ids: &[Id]| {
            let pairs = ids.iter().zip(ids.get(1..).unwrap_or_default());
            pairs.map(|(&a, &b)| u32::from((a == first) & (b == second))).sum::<u32>() as usize
        };
        let end = self.ids.len();
        count(&self.ids[at.saturating_sub(reach)..at])
            + count(&self.ids[end.min(at + 2)..end.min(at + reach)])
    }

    /// What the same paragraph is about, on both sides of some `tokens`.
    pub fn topic(&self, tokens: Range<usize>) -> Topic {
        let inside = |slot: &&Slot| !slot.is_boundary();
        let left = self.slots[..tokens.start].iter().rev().take(topics::REACH).take_while(inside);
        let right = self.slots[tokens.end..].iter().take(topics::REACH).take_while(inside);
        self.language.topics.topic(&self.language.lexicon, left.chain(right))
    }
}
