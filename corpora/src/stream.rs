//! Texts as one array of unfolded tokens, which is what the paper's experiments learn from.

use std::ops::Range;
use std::path::PathBuf;

use crate::interner::{Interner, ranks, require_room};
use crate::word::normalize;
use crate::{BOUNDARY, Cause, Error, Id, Kind, Tokenizer, read};

/// Several texts over one vocabulary, so that one can be learned and the others tested.
#[derive(Clone, Debug)]
pub struct Stream {
    /// The tokens, with padding around each text and, unless it was pretokenized, each paragraph.
    pub ids: Vec<Id>,
    /// The token for each id, commonest first. The padding is `_`.
    pub tokens: Vec<Box<str>>,
    /// For each text, the runs of positions that hold its tokens.
    texts: Vec<Vec<Range<u32>>>,
}

impl Stream {
    /// The runs of positions that hold the text that was read as number `text`, from 0.
    pub fn runs(&self, text: usize) -> &[Range<u32>] {
        &self.texts[text]
    }
}

pub struct StreamBuilder {
    options: read::Options,
    padding: usize,
    interner: Interner,
    ids: Vec<Id>,
    texts: Vec<Vec<Range<u32>>>,
}

impl StreamBuilder {
    /// An empty stream with room for windows of `padding` tokens on each side.
    pub fn new(options: read::Options, padding: usize) -> StreamBuilder {
        let mut interner = Interner::default();
        interner.intern("_", 0..1);
        StreamBuilder {
            options,
            padding,
            interner,
            ids: vec![BOUNDARY; padding],
            texts: Vec::new(),
        }
    }

    /// Adds the corpus at `paths` as the next text.
    pub fn read(&mut self, paths: &[PathBuf], progress: &dyn Fn(f64)) -> Result<(), Error> {
        let pretokenized = self.options.pretokenized;
        let (mut runs, mut start) = (Vec::new(), self.ids.len());
        let padding = self.padding;
        let mut end_run = |ids: &mut Vec<Id>| {
            if ids.len() > start {
                runs.push(start as u32..ids.len() as u32);
                ids.resize(ids.len() + padding, BOUNDARY);
                start = ids.len();
            }
        };
        read::documents(paths, self.options, progress, |document| {
            let text = document.text;
            require_room(self.ids.len() + (padding + 2) * (text.len() + 2))?;
            if pretokenized {
                let offset = |token: &str| token.as_ptr() as usize - text.as_ptr() as usize;
                let spans = text
                    .split_ascii_whitespace()
                    .map(|token| offset(token)..offset(token) + token.len());
                self.ids.extend(spans.map(|span| self.interner.intern(text, span)));
                return Ok(());
            }
            for token in Tokenizer::Unicode.tokens(text) {
                if token.kind == Kind::Break {
                    end_run(&mut self.ids);
                } else if text[token.span.clone()].is_ascii() {
                    self.ids.push(self.interner.intern(text, token.span));
                } else {
                    let normal: String = normalize(&text[token.span]).collect();
                    self.ids.push(self.interner.intern(&normal, 0..normal.len()));
                }
            }
            Ok(())
        })?;
        end_run(&mut self.ids);
        if runs.is_empty() {
            return Err(Cause::Empty.in_files(paths));
        }
        self.texts.push(runs);
        Ok(())
    }

    /// Numbers the tokens by frequency, which changes no result but makes learning faster.
    pub fn finish(self) -> Stream {
        let StreamBuilder { interner: Interner { strings, .. }, mut ids, texts, .. } = self;
        let mut counts = vec![0; strings.len()];
        ids.iter().for_each(|&id| counts[id as usize] += 1);
        let ranks = ranks(&counts, 1);
        ids.iter_mut().for_each(|id| *id = ranks[*id as usize]);
        ids.shrink_to_fit();
        let mut tokens = vec![Box::default(); strings.len()];
        ranks.iter().zip(strings).for_each(|(&rank, token)| tokens[rank as usize] = token);
        Stream { ids, tokens, texts }
    }
}
