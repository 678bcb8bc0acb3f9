//! Hunspell dictionaries. Their affixes and compounds give far more words than could be listed, so a
//! model stores the dictionary itself.

use std::io;
use std::path::Path;
use std::sync::OnceLock;

use bytes::Bytes;
use corpora::read::Input;
use corpora::{Case, Cause, Encoding, Orthography};
use igtree::store::{Reader, Writer};
use spellbook::Dictionary;

/// One dictionary. It is parsed when it is first asked.
pub struct Hunspell {
    affixes: Bytes,
    stems: Bytes,
    parsed: OnceLock<Option<Dictionary>>,
}

fn section(index: usize, part: &str) -> String {
    format!("hunspell.{index}.{part}")
}

impl Hunspell {
    /// Reads the dictionary that a `.dic` or `.aff` file is one half of, if the other is beside it.
    pub fn read(path: &Path) -> Result<Option<Hunspell>, corpora::Error> {
        let [affixes, stems] = ["aff", "dic"].map(|end| path.with_extension(end));
        if ![&*affixes, &*stems].contains(&path) || (path == stems && !affixes.is_file()) {
            return Ok(None);
        }
        let bytes = std::fs::read(&affixes).map_err(|error| Cause::Io(error).in_file(&affixes))?;
        let head = String::from_utf8_lossy(&bytes);
        let label =
            head.lines().find_map(|line| line.trim_start_matches('\u{feff}').strip_prefix("SET"));
        let encoding: Option<Encoding> =
            label.and_then(|label| label.trim().trim_start_matches("microsoft-").parse().ok());
        let text = |path: &Path| {
            Input::open(path, encoding)
                .and_then(|mut input| input.read_text())
                .map_err(|cause| cause.in_file(path))
        };
        let (affixes, stems) = (text(&affixes)?, text(&stems)?);
        let parsed = Dictionary::new(&affixes, &stems)
            .map_err(|error| Cause::Other(error.to_string()).in_file(path))?;
        Ok(Some(Hunspell {
            affixes: affixes.into(),
            stems: stems.into(),
            parsed: Some(parsed).into(),
        }))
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
            Ok(Hunspell { affixes: affixes?, stems: stems?, parsed: OnceLock::new() })
        };
        (0..).take_while(|&index| file.has(&section(index, "aff"))).map(open).collect()
    }

    /// The bytes that it takes in a model.
    pub fn size(&self) -> u64 {
        (self.affixes.len() + self.stems.len()) as u64
    }

    /// Its entries, without their flags. Some are words only with an affix.
    pub fn stems(&self) -> impl Iterator<Item = &str> {
        let lines = std::str::from_utf8(&self.stems).unwrap_or("").lines().skip(1);
        lines.filter_map(|line| line.split(['/', '\t', ' ']).next())
    }

    /// Whether it has a folded word in any case.
    pub fn has(&self, folded: &str, rules: &Orthography) -> bool {
        let parse = || {
            Dictionary::new(
                std::str::from_utf8(&self.affixes).ok()?,
                std::str::from_utf8(&self.stems).ok()?,
            )
            .ok()
        };
        // A word with a capital is also looked up without it.
        self.parsed
            .get_or_init(parse)
            .as_ref()
            .is_some_and(|words| words.check(&rules.apply(Case::Title, folded)))
    }
}
