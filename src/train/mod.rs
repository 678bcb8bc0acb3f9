//! Training, as a list of stages. Each writes its sections as soon as it has them.

mod error;
pub(crate) mod examples;
mod fingerprints;
mod held_out;
pub(crate) mod learn;
mod memory;
mod ngrams;
mod options;
mod read;
mod refit;
pub(crate) mod set_report;
pub(crate) mod sets;
mod size;
pub(crate) mod trainer;

use std::collections::BTreeSet;
use std::io;
use std::path::Path;

use confusables::rates::Rates;
use confusables::{discover, estimate, rejected};
use corpora::read::Slip;
use corpora::tools::Suffixes;
use corpora::{Case, Corpus, Id};
use igtree::store::Writer;
use language::doubles::Doubles;
use language::network::{self, Shape};
use language::predict::{Capitals, Offensive};
use language::register::Register;

pub use self::error::Error;
use self::error::unwritten;
use self::memory::Limits;
use self::options::Report;
pub use self::options::{Options, Sets, Source};
use self::read::{Inputs, Split};
pub use self::refit::{copy, refit};
use self::size::{Part, SizeBudget};
use crate::Model;
use crate::Progress;
use crate::model::{About, FORMAT};
use confusables::experts::learn::{self as experts, Plan};
use confusables::experts::located::locate;
use confusables::experts::{Endings, Onsets};
use confusables::screen::{self, Screen};
use confusables::spelling::error_model::Triple;
use confusables::spelling::{self, Spelling, typos};
use confusables::{Discovery, Policy};
use language::classes::Induced;
use language::lexicon::{COMPLETE, Header, Lexicon};
use language::{Hunspell, Language, Slot, Text, topics};

/// Learns a model, and replaces the file at `output` with it in one step.
pub fn train(
    source: Source,
    output: Option<&Path>,
    options: &Options,
    report: Report,
) -> Result<Model, Error> {
    let failed = |cause| unwritten(output, cause);
    let mut run = Run::start(source, output, options, report)?;
    if matches!(options.sets, Sets::Auto) {
        let kept =
            run.discover().map_err(failed)?.into_iter().filter(|one| one.rejection.is_none());
        run.sets = kept.map(|set| set.members).collect();
        if run.sets.is_empty() {
            report(Progress::Warning("the corpus is too small for any set to be discovered"));
        }
    }
    let file = run.finish().map_err(failed)?;
    // The table of sections is still to come.
    let needed = file.size() + 1000;
    if let Some(allowed) = options.max_size.filter(|&allowed| allowed < needed) {
        return Err(Error::Size { allowed, needed: needed + needed / 2 });
    }
    file.finish(output).map_err(igtree::Error::from).and_then(Model::read).map_err(failed)
}

/// Finds the confusable sets of a corpus and the pairs that are none, the likeliest first.
pub fn discover(
    source: Source,
    options: &Options,
    report: Report,
) -> Result<Vec<Discovery>, Error> {
    Run::start(source, None, options, report)?.discover().map_err(|cause| unwritten(None, cause))
}

/// A model in the making.
struct Run<'a> {
    options: &'a Options,
    report: Report<'a>,
    file: Writer,
    size: SizeBudget,
    limits: Limits,
    split: Split,
    sets: Vec<Vec<String>>,
    typos: u64,
    /// If the word lists are a dictionary, the letters that the corpus had before that was believed. A word
    /// with a letter that the alphabet lacks passes for foreign.
    dictionary_alphabet: Option<Vec<char>>,
    counted: Vec<Slip>,
    policy: Option<Policy>,
    /// The size of the context network, if there is to be one.
    network: Option<Shape>,
    /// What the models read of each term.
    slots: Vec<Slot>,
}

impl<'a> Run<'a> {
    /// Runs the stages that do not depend on the sets.
    fn start(
        source: Source,
        output: Option<&Path>,
        options: &'a Options,
        report: Report<'a>,
    ) -> Result<Run<'a>, Error> {
        let failed = |cause: io::Error| unwritten(output, cause.into());
        // All that can be refused without reading the corpus is refused first.
        let mut inputs = Inputs::read(options)?;
        let file = Writer::beside(output, FORMAT).map_err(failed)?;
        let size = SizeBudget::new(options.max_size, &inputs)?;
        report(Progress::Stage("Reading the corpus"));
        let (split, limits) = read::corpus(source, options, &inputs, report)?;
        if !options.experts_only {
            inputs.tell_of_sounds(report);
        }
        inputs.list_dictionaries(&split.corpus);
        inputs.warn_of_swapped_columns(&split.corpus, report);
        let sets = inputs.sets_within(&split.corpus, options, report)?;
        let mut run = Run {
            options,
            report,
            file,
            size,
            limits,
            split,
            sets,
            typos: 0,
            dictionary_alphabet: None,
            counted: inputs.counted.clone(),
            policy: inputs.policy.clone(),
            network: None,
            slots: Vec::new(),
        };
        if let Some(bytes) = options.max_size {
            run.split.fingerprints.write(&mut run.file, bytes).map_err(failed)?;
        }
        run.learn_language(&inputs).map_err(failed)?;
        // Counts of slips would show which spellings people correct.
        if inputs.counted.is_empty() && !inputs.lists.is_empty() {
            confusables::variants::write(&mut run.file, &run.split.corpus)
                .map_err(|cause| unwritten(output, cause))?;
        }
        Ok(run)
    }

    fn stage(&self, name: &str) {
        (self.report)(Progress::Stage(name));
    }

    fn learn_language(&mut self, inputs: &Inputs) -> io::Result<()> {
        self.stage("Finding its typos");
        let suffixes = Suffixes::learn(&self.split.corpus.vocabulary);
        let triples = self.mend_typos(inputs, &suffixes)?;

        self.stage("Inducing word classes and topics");
        let header = self.write_terms(inputs)?;

        self.stage("Learning spelling");
        let sources = spelling::Sources {
            corpus: &self.split.corpus,
            header: &header,
            lists: &inputs.lists,
            triples: &triples,
            known: &inputs.known,
            suffixes: &suffixes,
            forms: &inputs.forms,
            sounds: &inputs.sounds,
        };
        Spelling::write(&mut self.file, &sources, self.size.is_tight())?;

        let network = Shape::new(header.tokens, header.symbols, self.size.network());
        self.network = network.filter(|_| self.options.has_network());
        let slips =
            4 * self.size.slips().min(20 * header.terms as usize) + 3 * header.terms as usize;
        let with_screen =
            |shape: Shape| shape.bytes() + screen::Size::new(shape, &self.slots).bytes();
        self.size.reserve(self.network.map_or(0, with_screen) + slips as u64);

        self.stage("Counting n-grams");
        self.write_ngrams(&header)
    }

    /// Counts the corpus's typos as the words that were meant, and gives the slips that they show.
    fn mend_typos(&mut self, inputs: &Inputs, suffixes: &Suffixes) -> io::Result<Vec<Triple>> {
        if self.options.experts_only {
            return Ok(Vec::new());
        }
        let listed = inputs.lists.keys().map(String::as_str);
        let members = self.sets.iter().flatten().flat_map(|member| member.split(' '));
        let trusted: corpora::Set<String> = listed.chain(members).map(str::to_owned).collect();
        let typos = typos::find(&self.split.corpus, &trusted, &inputs.known, suffixes);
        self.split.corpus.merge(&typos.merges);
        self.typos = typos.merges.len() as u64;
        self.believe_dictionary(inputs, suffixes)?;
        if !inputs.dictionaries.is_empty() {
            // One use in the corpus is no evidence against a dictionary.
            let words = self.split.corpus.vocabulary.words();
            let strays =
                words.filter(|(_, term)| term.count == 1 && !trusted.contains(&*term.text));
            let merges: Vec<_> = strays.map(|(id, _)| (id, corpora::UNKNOWN)).collect();
            self.split.corpus.merge(&merges);
        }
        Ok(typos.triples)
    }

    /// If the word lists are a dictionary, mends the misspellings that the corpus has often.
    fn believe_dictionary(&mut self, inputs: &Inputs, suffixes: &Suffixes) -> io::Result<()> {
        let Split { corpus, orthography, held_out, .. } = &mut self.split;
        // Where slips were counted, those say which of the words that plain lists lack are misspelled.
        let has_counts = !inputs.counted.is_empty() && inputs.dictionaries.is_empty();
        if has_counts || !rejected::is_dictionary(corpus, &inputs.lists) {
            return Ok(());
        }
        let spared = self.sets.iter().flatten().flat_map(|member| member.split(' ')).collect();
        let header = Header::new(corpus, orthography.tokenizer, usize::MAX, true);
        let known = (&inputs.sounds, suffixes);
        let found =
            rejected::misspellings(corpus, &inputs.lists, &spared, known, header.established_from);
        let merges = Vec::from_iter(found.iter().map(|&(wrong, right, _)| (wrong, right)));
        let text = |id| &*corpus.vocabulary.term(id).text;
        let mends = merges.iter().filter(|(_, right)| *right != corpora::UNKNOWN);
        held_out
            .mend(orthography, &mends.map(|&(wrong, right)| (text(wrong), text(right))).collect());
        let proven = found.iter().filter(|one| one.2 != rejected::Proof::Length);
        let overruled = BTreeSet::from_iter(proven.map(|one| text(one.0)));
        self.file.value(spelling::OVERRULED, &overruled)?;
        corpus.merge(&merges);
        self.typos += merges.len() as u64;
        self.dictionary_alphabet = Some(header.alphabet);
        Ok(())
    }

    /// Writes what is known of each term: its text and count, its classes and its topic.
    fn write_terms(&mut self, inputs: &Inputs) -> io::Result<Header> {
        let Split { corpus, orthography, .. } = &self.split;
        let mut header =
            Header::new(corpus, orthography.tokenizer, self.size.terms(), !inputs.lists.is_empty());
        if let Some(alphabet) = self.dictionary_alphabet.take() {
            header.alphabet = alphabet;
            self.file.value(COMPLETE, &true)?;
        }
        let with_topics = self.size.topics().min(header.terms as usize);
        let (classes, vectors) =
            rayon::join(|| Induced::learn(corpus), || topics::learn(corpus, with_topics));
        self.file.value("orthography", orthography)?;
        Hunspell::write(&mut self.file, &inputs.dictionaries)?;
        Lexicon::write(&mut self.file, &header, corpus, &inputs.lists)?;
        classes.write(&mut self.file, &header, corpus)?;
        self.file.section(topics::SECTION, &vectors)?;
        Doubles::write(&mut self.file, corpus, header.terms)?;
        Register::write(&mut self.file, corpus, header.terms)?;
        if !self.size.is_tight() {
            Capitals::write(&mut self.file, corpus, header.terms)?;
        }
        if !inputs.offensive.is_empty() {
            Offensive::write(&mut self.file, inputs.offensive.clone())?;
        }
        self.slots = slots(corpus, &header, &classes);
        Ok(header)
    }

    fn write_ngrams(&mut self, header: &Header) -> io::Result<()> {
        let Run { file, size, limits, report, split: Split { corpus, .. }, .. } = self;

        let text = Text { corpus, slots: &self.slots };

        ngrams::write_views(file, text, header.symbols, size, limits.batch, report)
    }

    fn discover(&mut self) -> Result<Vec<Discovery>, igtree::Error> {
        self.stage("Discovering sets");
        let Split { corpus, held_out, .. } = &self.split;
        let text = Text { corpus, slots: &self.slots };
        let progress = |share| (self.report)(Progress::Share(share));
        discover::discover(&self.file.draft()?, text, &held_out.texts, self.limits.lanes, &progress)
    }

    /// Runs the other stages.
    fn finish(mut self) -> Result<Writer, igtree::Error> {
        self.stage("Estimating how often words slip");
        self.write_rates()?;

        if let Some(shape) = self.network {
            self.stage("Training the context network");
            self.write_network(shape)?;
            self.stage("Training the screen");
            self.write_screen(shape)?;
        }
        self.size.reserve(0);
        self.stage("Growing the all-words tree");
        let corpus = &self.split.corpus;
        // A tree that nothing will ask gets only the first position.
        let positions = if self.options.experts_only {
            vec![corpora::PADDING as u32 + 1]
        } else {
            corpus.positions()
        };
        let room = self.size.share(&self.file, Part::AllWords);
        language::all_words::write(&mut self.file, corpus, positions, room, self.limits.batch)?;

        self.stage("Training the experts");
        self.write_experts()?;

        self.stage("Calibrating on held-out text");
        // Whoever names a set says that people confuse it. Where slips were counted, those give all the rates.
        let has_budgets =
            !self.are_sets_discovered() && self.counted.is_empty() && !self.options.experts_only;
        let Split { corpus, held_out, .. } = self.split;
        drop((corpus, self.slots));
        held_out.fit(&mut self.file, self.options, self.policy, has_budgets, self.report)?;
        let about = About {
            language: self.options.language.clone(),
            held_out_words: held_out.words as u64,
            typos: self.typos,
        };
        self.file.value("about", &about)?;
        Ok(self.file)
    }

    /// A long list of sets is most likely the output of an earlier discovery.
    fn are_sets_discovered(&self) -> bool {
        match self.options.sets {
            Sets::Auto => true,
            Sets::File(_) => self.sets.len() >= confusables::MANY_SETS,
            Sets::None | Sets::Suggested(_) => false,
        }
    }

    fn write_rates(&mut self) -> Result<(), igtree::Error> {
        let draft = self.file.draft()?;
        let (language, spelling) = (Language::open(&draft)?, Spelling::open(&draft)?);
        let most = if self.options.experts_only { 0 } else { self.size.slips() };
        let plan = estimate::Plan {
            sets: &self.sets,
            are_sets_discovered: self.are_sets_discovered(),
            counted: &self.counted,
            most,
            words: estimate::Plan::WORDS,
        };
        Ok(estimate::learn(&mut self.file, &language, &spelling, &plan)?)
    }

    fn write_network(&mut self, shape: Shape) -> Result<(), igtree::Error> {
        let corpus = &self.split.corpus;
        let ids = |set: &Vec<String>| {
            set.iter().filter_map(|member| corpus.vocabulary.id(member)).collect()
        };
        let sets: Vec<Vec<Id>> = self.sets.iter().map(ids).collect();
        let mut members = sets.concat();
        members.sort_unstable();
        let plan = network::Plan {
            shape,
            rivals: &Rates::open(&self.file.draft()?)?.rivals(&sets, shape.words),
            members: &members,
            progress: &|share| (self.report)(Progress::Share(share)),
        };
        Ok(network::learn(&mut self.file, Text { corpus, slots: &self.slots }, &plan)?)
    }

    fn write_screen(&mut self, shape: Shape) -> Result<(), igtree::Error> {
        let (draft, corpus) = (self.file.draft()?, &self.split.corpus);
        let sources = screen::Sources {
            language: &Language::open(&draft)?,
            rates: &Rates::open(&draft)?,
            sets: &self.sets,
            text: Text { corpus, slots: &self.slots },
        };
        Ok(Screen::learn(&mut self.file, screen::Size::new(shape, &self.slots), sources)?)
    }

    fn write_experts(&mut self) -> Result<(), igtree::Error> {
        let (corpus, are_pure) = (&self.split.corpus, self.options.pure_experts);
        let plan = Plan {
            are_pure,
            room: self.size.share(&self.file, Part::Endings),
            lanes: self.limits.lanes,
            most_examples: experts::MOST_EXAMPLES,
            progress: &|share| (self.report)(Progress::Share(share)),
        };
        let (sets, text) =
            (locate(corpus, self.sets.iter().cloned()), Text { corpus, slots: &self.slots });
        if !are_pure && !self.options.experts_only {
            let suffixes = Spelling::open(&self.file.draft()?)?.suffixes;
            Endings::write(&mut self.file, text, &suffixes, &plan)?;
            Onsets::write(&mut self.file, corpus, &sets)?;
        }
        let room = self.size.share(&self.file, Part::Experts);
        // Discovery puts each of the commonest words in many sets.
        let most_examples = if self.are_sets_discovered() && self.counted.is_empty() {
            experts::FEWER_EXAMPLES
        } else {
            plan.most_examples
        };
        Ok(experts::write(&mut self.file, text, &sets, &Plan { room, most_examples, ..plan })?)
    }
}

/// What the finished model will read of each term, whether it stores the term or not.
fn slots(corpus: &Corpus, header: &Header, classes: &Induced) -> Vec<Slot> {
    let slot = |(id, term): (u32, &corpora::Term)| {
        Slot::new(id, header.symbol(id), classes.of_term[id as usize], &term.text, Case::Lower)
    };
    (0..).zip(corpus.vocabulary.terms()).map(slot).collect()
}
