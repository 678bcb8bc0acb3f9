//! What a language's letters sound like and where they lie on its keyboard: all that is given of it
//! before its corpus is read. A letter that is not mentioned is simply like no other.
//!
//! Each language has a file in `languages/`, which its models store. A line is one of these:
//!
//! ```text
//! keys qwertyuiop asdfghjkl zxcvbnm   the rows of a keyboard
//! alike f ph v                        spellings of one sound, or of close ones; the first is plainest
//! soft c s e i y                      c sounds as s before e, i or y
//! mute-after-vowel gh                 letters that are not heard after a vowel
//! mute-within h w                     letters that are heard only at the start of a word
//! heard dt$ t                         a step from spelling to sound; $ is the end of the word
//! heard ...ent$ e                     the same, after as many letters as there are dots, or more
//! swap ll y                           ll is written for y; _ is nothing, and ^ and $ are the ends
//! ```
//!
//! The steps are taken in order, and words that come out the same are homophones. Training adds the
//! swaps. If it is given pronunciations, a [`Voice`] says the words, and no steps are needed.

use unicode_normalization::char::decompose_canonical;

use super::voice::Voice;

/// The file for a language tag.
pub(crate) fn of_language(tag: Option<&str>) -> &'static str {
    match &*tag.and_then(|tag| tag.split(['-', '_']).next()).unwrap_or("").to_ascii_lowercase() {
        "de" => include_str!("../../languages/de.txt"),
        "en" => include_str!("../../languages/en.txt"),
        "fr" => include_str!("../../languages/fr.txt"),
        "nl" => include_str!("../../languages/nl.txt"),
        "ru" => include_str!("../../languages/ru.txt"),
        "tr" => include_str!("../../languages/tr.txt"),
        _ => include_str!("../../languages/und.txt"),
    }
}

/// A letter without its accents.
#[inline]
pub(crate) fn base(letter: char) -> char {
    let mut base = None;
    decompose_canonical(letter, |part| base = base.or(Some(part)));
    base.unwrap_or(letter)
}

/// A word or phrase without its accents and spaces.
pub(crate) fn bare(phrase: &str) -> String {
    phrase.chars().filter(|&letter| letter != ' ').map(base).collect()
}

/// How many of its letters have accents.
pub(crate) fn accents(phrase: &str) -> usize {
    phrase.chars().filter(|&letter| base(letter) != letter).count()
}

/// A word or phrase without its accents, spaces and doubled consonants. An umlaut stays: it makes another
/// vowel, which nobody leaves out in haste.
pub(crate) fn outline(phrase: &str) -> String {
    let plain = |letter| if "äöü".contains(letter) { letter } else { base(letter) };
    with_single_consonants(phrase.chars().filter(|&letter| letter != ' ').map(plain))
}

/// Whether two strings differ in nothing but accents.
pub(crate) fn have_same_letters(a: &str, b: &str) -> bool {
    a.chars().map(base).eq(b.chars().map(base))
}

#[inline]
pub(crate) fn is_vowel(letter: char) -> bool {
    match letter {
        'a' | 'e' | 'i' | 'o' | 'u' | 'y' => true,
        _ => !letter.is_ascii() && "aeiouyæøıаеиоуыэюяіαεηιουω".contains(base(letter)),
    }
}

/// Whether a word is another with one sound more, of the sort that quick speech drops: a vowel that
/// glides off another, as in `mas` and `mais`, or a last consonant, as in `está` and `estar`.
pub(crate) fn differ_faintly(a: &str, b: &str) -> bool {
    let mut both = [a, b].map(|word| Vec::from_iter(word.chars()));
    both.sort_by_key(Vec::len);
    let [short, long] = both;
    let at = short.iter().zip(&long).take_while(|(a, b)| a == b).count();
    match (&short[at..], &long[at..]) {
        (rest, [more, same @ ..]) if rest == same && at > 0 => {
            is_vowel(long[at - 1]) && is_vowel(*more) != rest.is_empty()
        }
        // A last vowel may need an accent only where no consonant follows it.
        (&[accented], &[vowel, last]) => {
            base(accented) == vowel && is_vowel(vowel) && !is_vowel(last)
        }
        _ => false,
    }
}

/// The runs of vowels in a word.
pub(crate) fn vowels(word: &str) -> Vec<&str> {
    word.split(|letter| !is_vowel(letter)).filter(|run| !run.is_empty()).collect()
}

/// For each keyboard, each letter with its column and row.
#[derive(Clone, Default)]
pub(crate) struct Keyboards(Vec<Vec<(char, f32, f32)>>);

impl Keyboards {
    /// How many keys apart two letters are, if one keyboard has both.
    pub fn distance(&self, a: char, b: char) -> Option<f32> {
        self.0.iter().find_map(|keys| {
            let place = |letter| keys.iter().find(|key| key.0 == letter);
            let ((_, ax, ay), (_, bx, by)) = place(a).zip(place(b))?;
            Some((ax - bx).abs().max((ay - by).abs()))
        })
    }
}

#[derive(Default)]
pub(crate) struct Phonics {
    pub keyboards: Keyboards,
    /// The spellings of each sound, the plainest first.
    pub alike: Vec<Vec<String>>,
    /// The spellings that a key replaces, in the order in which they are tried.
    rules: Vec<Rule>,
    /// What is written, and what is heard for it.
    steps: Vec<(String, String)>,
    /// What is written, and what may have been meant.
    pub swaps: Vec<(String, String)>,
    voice: Option<Voice>,
}

struct Rule {
    spelling: String,
    sound: String,
    place: Place,
}

enum Place {
    Anywhere,
    Before(Vec<String>),
    AfterVowel,
    Within,
}

impl Phonics {
    /// Reads a language's file. A line that means nothing is passed over.
    pub fn parse(text: &str) -> Phonics {
        const ROW_SHIFT: f32 = 0.4;
        let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect::<Vec<_>>();
        let rule =
            |from: &str, to: &str, place| Rule { spelling: from.into(), sound: to.into(), place };
        let mut phonics = Phonics::default();
        for line in text.lines() {
            let rules = &mut phonics.rules;
            match &line.split_whitespace().collect::<Vec<_>>()[..] {
                ["keys", rows @ ..] => {
                    let mut keyboard = Vec::new();
                    for (row, keys) in (0..).map(|row| row as f32).zip(rows) {
                        let columns = (0..).map(|column| column as f32 + row * ROW_SHIFT);
                        keyboard.extend(keys.chars().zip(columns).map(|(key, x)| (key, x, row)));
                    }
                    phonics.keyboards.0.push(keyboard);
                }
                ["alike", all @ ..] if all.len() > 1 => {
                    let consonants = all.iter().filter(|spelling| !spelling.contains(is_vowel));
                    rules.extend(consonants.map(|one| rule(one, all[0], Place::Anywhere)));
                    phonics.alike.push(owned(all));
                }
                ["soft", spelling, sound, next @ ..] => {
                    rules.push(rule(spelling, sound, Place::Before(owned(next))))
                }
                ["mute-after-vowel", all @ ..] => {
                    rules.extend(all.iter().map(|one| rule(one, "", Place::AfterVowel)))
                }
                ["mute-within", all @ ..] => {
                    rules.extend(all.iter().map(|one| rule(one, "", Place::Within)))
                }
                ["heard", written, heard @ ..] => {
                    phonics.steps.push(((*written).into(), heard.concat()))
                }
                ["swap", written, meant] => {
                    phonics.swaps.push((written.replace('_', ""), meant.replace('_', "")))
                }
                _ => {}
            }
        }
        phonics.rules.sort_by_key(|rule| match rule.place {
            Place::Before(_) | Place::AfterVowel => 0,
            Place::Anywhere => usize::MAX - rule.spelling.len(),
            Place::Within => usize::MAX,
        });
        phonics
    }

    pub fn with(self, voice: Option<Voice>) -> Phonics {
        Phonics { voice, ..self }
    }

    pub fn has_voice(&self) -> bool {
        self.voice.is_some()
    }

    /// What words that sound roughly alike have in common: their phones if there is a voice, and
    /// otherwise their consonants, each in one spelling.
    pub fn key(&self, word: &str) -> String {
        const VOWEL: char = '*';
        if self.has_voice() {
            let mut phones = Vec::from_iter(self.heard(word).chars());
            phones.dedup();
            return String::from_iter(phones);
        }
        let (mut key, mut rest, mut last) = (String::new(), word, None);
        while let Some(letter) = rest.chars().next() {
            let fits = |Rule { spelling, place, .. }: &&Rule| {
                spelling.as_bytes()[0] == rest.as_bytes()[0]
                    && rest.starts_with(spelling)
                    && match place {
                        Place::Anywhere => true,
                        Place::Before(next) => {
                            next.iter().any(|next| rest[spelling.len()..].starts_with(next))
                        }
                        Place::AfterVowel => last == Some(VOWEL),
                        Place::Within => last.is_some(),
                    }
            };
            let own = &rest[..letter.len_utf8()];
            let (sound, spelling) = match self.rules.iter().find(fits) {
                Some(rule) => (&*rule.sound, &*rule.spelling),
                None if is_vowel(letter) => ("*", own),
                None if !letter.is_alphabetic() => ("", own),
                None => (own, own),
            };
            for sound in sound.chars().map(base) {
                let is_kept = last != Some(sound) && (sound != VOWEL || last.is_none());
                key.extend(is_kept.then_some(sound));
                last = Some(sound);
            }
            rest = &rest[spelling.len()..];
        }
        key
    }

    /// How a word or phrase is said. To the steps, accents and apostrophes are not heard.
    pub fn heard(&self, phrase: &str) -> String {
        let say = |word: &str| {
            self.voice.as_ref().map_or_else(|| self.by_steps(word), |voice| voice.say(word))
        };
        phrase.split(' ').map(say).collect()
    }

    fn by_steps(&self, word: &str) -> String {
        let mut heard = word.replace('\'', "");
        for (written, sound) in &self.steps {
            let end = written.trim_start_matches('.');
            let least = (written.len() - end.len()).max(sound.is_empty().into());
            heard = match end.strip_suffix('$').map(|end| heard.strip_suffix(end)) {
                Some(Some(stem)) if stem.chars().count() >= least => [stem, sound].concat(),
                Some(_) => continue,
                None => heard.replace(written, sound),
            };
        }
        heard.chars().map(base).collect()
    }

    /// Whether two words are said the same.
    pub fn are_heard_alike(&self, a: &str, b: &str) -> bool {
        self.heard(a) == self.heard(b)
    }

    /// Whether a writer who goes by ear may put one string for another. A voice tells apart accents and
    /// spaces that writers do not. A swap only stands in for a voice, since it does not know where it holds.
    pub fn is_by_ear(&self, written: &str, meant: &str) -> bool {
        let heard = |phrase: &str| with_single_consonants(self.heard(phrase).chars());
        let are_alike = |a: &str, b: &str| heard(a) == heard(b);
        are_alike(written, meant)
            || match self.has_voice() {
                true => are_alike(&bare(written), &bare(meant)),
                false => self.respellings(written).any(|other| other == meant),
            }
    }

    /// Whether they [differ faintly](differ_faintly), and not by a mere ending such as a plural's. A few rules
    /// for the language are too rough a guide to that.
    pub fn is_misheard(&self, a: &str, b: &str) -> bool {
        self.has_voice() && differ_faintly(a, b) && !a.starts_with(b) && !b.starts_with(a)
    }

    /// Whether two words [go by ear](Phonics::is_by_ear), or have the same consonants and letters for vowels.
    pub fn are_homophones(&self, a: &str, b: &str) -> bool {
        self.is_by_ear(a, b) || (self.key(a) == self.key(b) && vowels(a) == vowels(b))
    }

    /// The strings that one swap makes of a word.
    pub fn respellings(&self, word: &str) -> impl Iterator<Item = String> {
        let marked = format!("^{word}$");
        self.swaps.iter().flat_map(move |(written, meant)| {
            let swap = |(at, _)| [&marked[..at], meant, &marked[at + written.len()..]].concat();
            let all =
                marked.match_indices(written).map(swap).map(|one| one.replace(['^', '$'], ""));
            Vec::from_iter(all.filter(|one| !one.is_empty()))
        })
    }
}

/// A doubled consonant is seldom heard. A doubled vowel may be, as in the Dutch `een` and `en`.
fn with_single_consonants(letters: impl Iterator<Item = char>) -> String {
    let mut letters = Vec::from_iter(letters);
    letters.dedup_by(|next, kept| next == kept && !is_vowel(*kept));
    String::from_iter(letters)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(tag: &str) -> Phonics {
        Phonics::parse(of_language(Some(tag)))
    }

    #[test]
    fn an_outline_drops_accents_spaces_and_doubled_consonants_but_keeps_the_vowels() {
        let outlines = ["está", "dass", "por que", "würde", "één"].map(outline);
        assert_eq!(outlines, ["esta", "das", "porque", "würde", "een"]);
    }

    #[test]
    fn words_that_sound_alike_share_a_key() {
        for (tag, a, b) in [
            ("en", "nife", "knife"),
            ("en", "fisiks", "physics"),
            ("en", "nite", "night"),
            ("en-GB", "sertin", "certain"),
            ("ru", "зделать", "сделать"),
        ] {
            assert_eq!(of(tag).key(a), of(tag).key(b), "{a} {b}");
        }
        assert_ne!(of("en").key("pin"), of("en").key("tin"));
    }

    #[test]
    fn each_language_has_its_own_homophones() {
        for (tag, a, b) in [
            ("fr", "voter", "votées"),
            ("fr", "c'est", "s'est"),
            ("fr", "vote", "votent"),
            ("nl", "word", "wordt"),
            ("ru", "учится", "учиться"),
            ("de", "seit", "seid"),
            ("de", "mehr", "meer"),
        ] {
            assert!(of(tag).are_heard_alike(a, b) && !of("es").are_heard_alike(a, b), "{a} {b}");
        }
        assert!(of("es").are_heard_alike("el", "él") && !of("fr").are_heard_alike("vote", "voté"));
        assert!(!of("fr").are_heard_alike("un", "une"));
    }
}
