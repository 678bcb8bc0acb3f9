//! All that the ranker knows of a candidate, besides its source. A model stores each weight under its feature's name,
//! so a feature may be added anywhere, but never renamed or computed in another way.

use language::{Fit, Language, View};

macro_rules! features {
    ($($(#[$doc:meta])* $name:ident / $unit:literal,)*) => {
        #[derive(Clone, Copy, Debug, Default)]
        pub(crate) struct Features {
            $($(#[$doc])* pub $name: f32,)*
            /// The part of `words_margin` that a user's own text gave. It has no weight of its own.
            pub by_memory: f32,
            /// The probability that the text is everyday prose. It scales a policy's weights for prose.
            pub prose: f32,
        }

        impl Features {
            pub const LEN: usize = [$($unit),*].len();
            pub const NAMES: [&str; Self::LEN] = [$(stringify!($name)),*];

            /// Each feature in its unit, so that all are of about one size.
            pub fn row(&self) -> [f32; Self::LEN] {
                [$(self.$name * (1.0 / $unit as f32)),*]
            }

            /// Weights for the features as they are, as weights for a row.
            pub fn weights(&self) -> [f32; Self::LEN] {
                [$(self.$name * $unit as f32),*]
            }
        }
    };
}

// A margin is a difference in log probability between the candidate and the text as written.
features! {
    /// The log rate of the slip. It is the ranker's offset, so it comes first.
    rate / 1,
    /// How far a set's rate was raised above what the counts of slips bear out.
    rate_raised / 2,
    /// Whether the model has word lists.
    has_lists / 1,

    // The context.
    /// The expert's margin in a set, and otherwise a blend of the others.
    margin / 5,
    network_margin / 5,
    /// By the expert of a change of ending, beyond which form is commoner.
    ending_margin / 3,
    /// By the first letters of the next token, for a set that hangs on those.
    onset_margin / 5,
    /// How much better the network expects the tokens on both sides, next to the candidate.
    beside_margin / 5,
    /// By a set's IGTree, beyond which member is commoner.
    tree_margin / 5,
    /// The tokens that the tree matched, and the log of how often each member stood among them.
    tree_depth / 2,
    meant_in_tree / 3,
    written_in_tree / 3,
    words_margin / 5,
    fine_margin / 5,
    coarse_margin / 5,

    /// How much likelier than anywhere the network finds the candidate here, and the text.
    meant_surprise / 4,
    written_surprise / 4,
    /// The longest contexts that the corpus has on each side of the candidate, and of the text.
    meant_seen_after / 2,
    meant_seen_before / 2,
    written_seen_after / 2,
    written_seen_before / 2,

    // The words.
    meant_log_count / 8,
    written_log_count / 8,
    /// Whether a word list has the candidate, and the written word.
    meant_trusted / 1,
    written_trusted / 1,
    /// Whether the candidate usually has capitals that the text does not.
    lacks_capital / 1,
    length / 6,
    /// Whether the written word is so rare that the rates have no list of its slips.
    obscure / 1,
    /// For a doubled word, the log of how seldom the corpus doubles it on purpose.
    seldom_doubled / 3,

    // How a candidate differs from the text, if both have the same outline. Only a model without counts
    // of slips has these.
    /// Whether the text has fewer accents, or more.
    lacks_accent / 1,
    extra_accent / 1,
    /// Whether one has a consonant twice that the other has once.
    letter_twice / 1,

    // The document.
    /// The log of how often the candidate, and the written word, stand elsewhere nearby.
    meant_recurs / 1,
    written_recurs / 1,
    /// The same for the pairs that each makes with its neighbours.
    meant_pairs_recur / 1,
    written_pairs_recur / 1,
    /// The log of the pieces of code nearby.
    code / 2,
    /// The unknown words and pieces of code next to the place, and within four tokens.
    unfamiliar_beside / 1,
    unfamiliar_near / 2,
    /// The tokens that are lacking within three, as at the ends of a paragraph.
    cut_off / 2,
    marks_beside / 1,
    capitals_beside / 1,
    capital / 1,
    /// Whether it has a capital that the sentence does not account for.
    name / 1,
    apostrophe / 1,

    // The letters of a string that may be no word.
    /// The log chance of the slip by the error model, given that there is one.
    chance / 5,
    /// Roughly the log of how often people were counted making this very misspelling.
    counted_misspelling / 4,
    /// Whether it has the candidate's letters in another order.
    anagram / 1,
    edits / 1,
    same_start / 1,
    same_end / 1,
    sounds_alike / 1,
    /// Whether a dictionary rejects the string, and accepts a common candidate that is one edit from it.
    rejected / 1,
    /// Whether it rejects the string, which has the letters of a word in use with other accents, or which
    /// training took for a misspelling although the corpus had it often.
    respelled / 1,
    /// Whether the candidate is the string with another ending.
    other_form / 1,
    /// Whether it is one part of a word with hyphens.
    part / 1,
    /// See [`Shape`](crate::spelling::shape::Shape).
    letters / 20,
    letters_each / 2,
    worst_letter / 5,
    derivation / 4,
    relatives / 3,
    head / 1,
    stem / 1,
    compound / 6,
}

impl Features {
    pub fn margin_by(&mut self, view: View) -> &mut f32 {
        match view {
            View::Words => &mut self.words_margin,
            View::FineClasses => &mut self.fine_margin,
            View::CoarseClasses => &mut self.coarse_margin,
        }
    }

    /// The margin of a candidate that no expert has judged, from those of the views and the network.
    pub fn blend(&self, language: &Language) -> f32 {
        let views = [self.words_margin, self.fine_margin, self.coarse_margin];
        language.blend(Fit { views, ..Fit::default() }.overall(), self.network_margin)
    }
}
