//! A made-up language, to train on. `vor` comes before nouns, and `vorr` before verbs.

const NOUNS: [&str; 10] = [
    "kalimo", "bretas", "dunik", "frolan", "gwemir", "holasta", "jurpen", "lentovi", "mraska",
    "pilotz",
];
const VERBS: [&str; 8] =
    ["sandu", "trebelu", "wiklu", "zomaru", "chepu", "nurgatu", "oskelu", "ramidu"];

/// So many paragraphs, each of its own.
pub fn text(paragraphs: usize, seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut sentence = || {
        let ([first, second], verb) =
            ([(); 2].map(|()| NOUNS[rng.usize(..NOUNS.len())]), VERBS[rng.usize(..VERBS.len())]);
        match rng.u8(..3) {
            0 => format!("Ta {first} {verb} vor {second}. "),
            1 => format!("Ta {first} eki vorr {verb} ta {second}. "),
            _ => format!("Esh {verb} ta {first}, esh {second}. "),
        }
    };
    (0..paragraphs).map(|_| (0..4).map(|_| sentence()).collect::<String>() + "\n\n").collect()
}

pub const SETS: &str = "vor vorr\n";
pub const MISTAKE: &str = "Ta kalimo sandu vorr dunik. Ta bretas eki vorr wiklu ta jurpen.\n";
