//! Hunspell dictionaries. Their affixes and compounds give far more words than could be listed, so a
//! model stores the dictionary itself.

mod endings;
mod tidy;

use std::io;
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

use bytes::Bytes;
use corpora::read::Input;
use corpora::{Case, Cause, Encoding, Map, Orthography};
use fst::raw::Fst;
use igtree::store::{Reader, Writer};
use spellbook::{Dictionary, ParseDictionaryErrorSource};

use self::endings::Endings;

/// Whether a dictionary has a word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Entry {
    None,
    /// It has the word only with a capital, as it has a name.
    Capital,
    Lower,
}

/// One dictionary. It is parsed when it is first asked.
///
/// With many thousands of affixes, one answer takes as long as checking a hundred words. So answers are
/// kept, and a string that nobody wrote is first held against the [endings](Endings).
pub struct Hunspell {
    affixes: Bytes,
    stems: Bytes,
    parsed: OnceLock<Option<Dictionary>>,
    endings: OnceLock<Endings>,
    answers: Mutex<Map<Box<str>, Entry>>,
}

fn section(index: usize, part: &str) -> String {
    format!("hunspell.{index}.{part}")
}

impl Hunspell {
    fn new(affixes: Bytes, stems: Bytes) -> Hunspell {
        let (parsed, endings, answers) = Default::default();
        Hunspell { affixes, stems, parsed, endings, answers }
    }

    /// Reads the dictionary that a `.dic` or `.aff` file is one half of, if the other is beside it.
    pub fn read(path: &Path) -> Result<Option<Hunspell>, corpora::Error> {
        let [affixes, stems] = ["aff", "dic"].map(|end| path.with_extension(end));
        if ![&*affixes, &*stems].contains(&path) || (path == stems && !affixes.is_file()) {
            return Ok(None);
        }
        let raw = |path: &Path| std::fs::read(path).map_err(|error| Cause::Io(error).in_file(path));
        let label = match tidy::value(&raw(&affixes)?, "SET") {
            Some(label) => label,
            // Hunspell's default. It compares bytes, so dictionaries in UTF-8 get by without `SET` too.
            None if str::from_utf8(&raw(&stems)?).is_err() => "ISO8859-1".to_owned(),
            None => String::new(),
        };
        let encoding: Option<Encoding> = label.trim_start_matches("microsoft-").parse().ok();
        let is_utf8 = label.eq_ignore_ascii_case("UTF-8");
        let read = |path: &Path| {
            match Input::open(path, encoding).and_then(|mut input| input.read_text()) {
                Ok(text) => Ok(text.into_bytes()),
                // Its comments and flags may be any bytes.
                Err(Cause::Malformed { .. }) if is_utf8 => raw(path),
                Err(cause) => Err(cause.in_file(path)),
            }
        };
        let paths = [&affixes, &stems];
        let [affixes, stems] = tidy::tidy(&read(paths[0])?, &read(paths[1])?, is_utf8);
        let parsed = Dictionary::new(&affixes, &stems).map_err(|error| {
            let is_of_stems = matches!(error.source, ParseDictionaryErrorSource::Dic);
            let line = error.line_number.unwrap_or(affixes.lines().count());
            Cause::Line(line - usize::from(!is_of_stems), error.kind.to_string())
                .in_file(paths[usize::from(is_of_stems)])
        })?;
        let [affixes, stems] = [affixes, stems].map(Bytes::from);
        Ok(Some(Hunspell { parsed: Some(parsed).into(), ..Hunspell::new(affixes, stems) }))
    }

    /// Writes some dictionaries.
    pub fn write(file: &mut Writer, all: &[Hunspell]) -> io::Result<()> {
        all.iter().enumerate().try_for_each(|(index, one)| {
            file.section(&section(index, "aff"), &one.affixes)?;
            file.section(&section(index, "dic"), &one.stems)
        })
    }

    pub(crate) fn open(file: &Reader) -> Result<Vec<Hunspell>, igtree::Error> {
        let open = |index| {
            let [affixes, stems] = ["aff", "dic"].map(|part| file.section(&section(index, part)));
            Ok(Hunspell::new(affixes?, stems?))
        };
        (0..).take_while(|&index| file.has(&section(index, "aff"))).map(open).collect()
    }

    /// The bytes that it takes in a model.
    pub fn size(&self) -> u64 {
        (self.affixes.len() + self.stems.len()) as u64
    }

    /// The text of its affix file, with one space between fields.
    pub fn affixes(&self) -> &str {
        std::str::from_utf8(&self.affixes).unwrap_or("")
    }

    /// Its entries, without their flags. Some are words only with an affix.
    pub fn stems(&self) -> impl Iterator<Item = &str> {
        let lines = std::str::from_utf8(&self.stems).unwrap_or("").lines().skip(1);
        lines.filter_map(|line| line.split(['/', '\t', ' ']).next())
    }

    /// Whether it has a word as it is written.
    fn accepts(&self, word: &str) -> bool {
        let parse = || Dictionary::new(self.affixes(), std::str::from_utf8(&self.stems).ok()?).ok();
        self.parsed.get_or_init(parse).as_ref().is_some_and(|words| words.check(word))
    }

    /// Whether it has a folded word, and in which case.
    pub(crate) fn entry(&self, folded: &str, rules: &Orthography) -> Entry {
        /// At this many answers, they are all forgotten.
        const MOST_ANSWERS: usize = 100_000;
        let lock = || self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&entry) = lock().get(folded) {
            return entry;
        }
        let entry = match () {
            _ if self.accepts(folded) => Entry::Lower,
            _ if self.accepts(&rules.apply(Case::Title, folded)) => Entry::Capital,
            _ => Entry::None,
        };
        let mut answers = lock();
        if answers.len() >= MOST_ANSWERS {
            answers.clear();
        }
        answers.insert(folded.into(), entry);
        entry
    }

    /// Whether it has a folded word in any case.
    pub fn has(&self, folded: &str, rules: &Orthography) -> bool {
        self.entry(folded, rules) != Entry::None
    }

    /// Whether a folded string is worth asking about, given an automaton that has the stems.
    pub(crate) fn may_have(&self, folded: &str, stems: &Fst<Bytes>) -> bool {
        self.endings.get_or_init(|| Endings::new(self.affixes())).may_form(folded, stems)
    }
}
