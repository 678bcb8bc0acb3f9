//! Rewriting a dictionary that Hunspell reads into one that a strict parser reads too.
//!
//! Hunspell takes flags as bytes, whatever the encoding, and makes do with malformed ones. Here each
//! distinct flag becomes one letter, comments and morphology are dropped, and all is UTF-8, with words
//! normalized as tokens are.

use corpora::Map;

/// The directives whose value is one flag.
const OF_ONE_FLAG: &str = "CIRCUMFIX COMPOUNDBEGIN COMPOUNDEND COMPOUNDFLAG COMPOUNDFORBIDFLAG \
    COMPOUNDMIDDLE COMPOUNDPERMITFLAG COMPOUNDROOT FORBIDDENWORD FORCEUCASE KEEPCASE NEEDAFFIX \
    NOSUGGEST ONLYINCOMPOUND PFX SFX SUBSTANDARD WARN";

/// How a run of flags is written.
#[derive(Clone, Copy)]
enum Notation {
    Bytes(usize),
    Letters(usize),
    Numbers,
}

struct Flags {
    notation: Notation,
    /// Whether entries name their flags by the number of an `AF` line.
    has_aliases: bool,
    /// Whether `ICONV` lines bring words into a form of its own, as in Korean.
    converts_input: bool,
    letters: Map<Vec<u8>, char>,
    last: char,
    /// The kind and the flag of the last affix.
    affix: (String, Option<Vec<u8>>),
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).split(|&byte| byte == b'\n')
}

fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty())
}

/// The value of the first line with a directive.
pub(super) fn value(affixes: &[u8], directive: &str) -> Option<String> {
    let mut own = lines(affixes).filter(|line| fields(line).next() == Some(directive.as_bytes()));
    own.find_map(|line| fields(line).nth(1)).map(text)
}

impl Flags {
    /// Letters in the form that folded words have. A field cannot be left empty.
    fn plain(&self, bytes: &[u8]) -> String {
        let plain: String = corpora::normalize(&text(bytes)).collect();
        if plain.is_empty() || self.converts_input { text(bytes) } else { plain }
    }

    fn rewrite(&mut self, run: &[u8]) -> String {
        let number = |digits: &[u8]| {
            let digits = digits.iter().take_while(|byte| byte.is_ascii_digit());
            digits.skip_while(|&&digit| digit == b'0').copied().collect()
        };
        let flags: Vec<Vec<u8>> = match self.notation {
            _ if run.is_empty() => Vec::new(),
            Notation::Bytes(len) => run.chunks(len).map(Vec::from).collect(),
            Notation::Letters(len) => {
                let all: Vec<char> = text(run).chars().collect();
                all.chunks(len).map(|flag| String::from_iter(flag).into()).collect()
            }
            Notation::Numbers => run.split(|&byte| byte == b',').map(number).collect(),
        };
        let Flags { letters, last, .. } = self;
        let mut unused = || {
            *last = (*last..=char::MAX).skip(1).find(|next| next.is_alphabetic()).unwrap_or(*last);
            *last
        };
        flags.into_iter().map(|flag| *letters.entry(flag).or_insert_with(&mut unused)).collect()
    }

    /// A word or an affix, with any flags that follow its slash.
    fn entry(&mut self, entry: &[u8], may_be_alias: bool) -> String {
        let is_slash = |&at: &usize| entry[at] == b'/' && !entry[..at].ends_with(b"\\");
        let Some(at) = (0..entry.len()).find(is_slash) else { return self.plain(entry) };
        let run = entry[at + 1..].split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let flags = if may_be_alias && self.has_aliases { text(run) } else { self.rewrite(run) };
        format!("{}/{flags}", self.plain(&entry[..at]))
    }

    /// A pattern of flags, such as `A*B` or `(aa)?(bb)`.
    fn rule(&mut self, rule: &[u8]) -> String {
        let parts = rule.split(|byte| b"()".contains(byte));
        let parts = parts.flat_map(|part| part.split_inclusive(|byte| b"*?".contains(byte)));
        let rewrite = |part: &[u8]| match part {
            [run @ .., mark @ (b'*' | b'?')] => self.rewrite(run) + &text(&[*mark]),
            run => self.rewrite(run),
        };
        parts.map(rewrite).collect()
    }

    /// A line of the affix file. The first line of a table only counts the others.
    fn directive(&mut self, line: &[u8], is_first: bool) -> String {
        let flag = fields(line).nth(1).map(Vec::from);
        let is_row = flag == self.affix.1 && fields(line).count() > 3;
        let name = match &*fields(line).next().map(text).unwrap_or_default() {
            "PSEUDOROOT" => "NEEDAFFIX".to_owned(),
            name if ["", "FLAG", "AM"].contains(&name) || name.starts_with('#') => {
                return "#".into();
            }
            // Hunspell knows the rows of a table by their flag, even where `SFX` is mistyped.
            name if name.len() == 3 && name != "PFX" && name != "SFX" && is_row => {
                self.affix.0.clone()
            }
            name => name.to_owned(),
        };
        if name == "PFX" || name == "SFX" {
            self.affix = (name.clone(), flag);
        }
        let has_flag = OF_ONE_FLAG.split(' ').any(|other| other == name);
        let rewrite = |(at, field): (usize, &[u8])| match (&*name, at) {
            (_, 0) => name.clone(),
            (_, 1) if has_flag => self.rewrite(field).chars().take(1).collect(),
            ("AF", 1) if !is_first => self.rewrite(field),
            ("COMPOUNDRULE", 1) if !is_first => self.rule(field),
            ("CHECKCOMPOUNDPATTERN", 1 | 2) => self.entry(field, false),
            ("PFX" | "SFX", 3) => self.entry(field, true),
            ("PFX" | "SFX", 2 | 4) if !field.contains(&b'[') => self.plain(field),
            _ => text(field),
        };
        fields(line).take(5).enumerate().map(rewrite).collect::<Vec<_>>().join(" ")
    }
}

/// The two halves of a dictionary, tidied. The affixes gain one line at the top, and the other lines
/// keep their order. Unless it `is_utf8` by its own word, it has been decoded from single bytes.
pub(super) fn tidy(affixes: &[u8], stems: &[u8], is_utf8: bool) -> [String; 2] {
    let of_len = if is_utf8 { Notation::Bytes } else { Notation::Letters };
    let notation = match value(affixes, "FLAG").as_deref() {
        Some("num") => Notation::Numbers,
        Some("long") => of_len(2),
        Some("UTF-8") => Notation::Letters(1),
        _ => of_len(1),
    };
    let [has_aliases, converts_input] = ["AF", "ICONV"].map(|name| value(affixes, name).is_some());
    let (letters, affix) = Default::default();
    let mut flags = Flags { notation, has_aliases, converts_input, letters, last: '@', affix };

    let (mut directives, mut seen) = (vec!["FLAG UTF-8".to_owned()], corpora::Set::default());
    directives
        .extend(lines(affixes).map(|line| flags.directive(line, seen.insert(fields(line).next()))));
    let mut entries = vec![lines(stems).count().to_string()];
    for line in lines(stems).skip(1) {
        // Morphology follows a tab, or starts as ` po:` does.
        let ends = |&at: &usize| matches!(line[at..], [b'\t', ..] | [b' ', _, _, b':', ..]);
        let end = (0..line.len()).find(ends).unwrap_or(line.len());
        entries.push(flags.entry(line[..end].trim_ascii_end(), true));
    }
    [directives, entries].map(|lines| lines.join("\n"))
}
