//! Training, as a list of stages. Each writes its sections as soon as it has them.

mod memory;
mod ngrams;
mod options;
mod read;
pub(crate) mod size;

use std::io;
use std::path::Path;

use corpora::tools::Suffixes;
use corpora::{Case, Corpus};
use igtree::store::Writer;

use self::memory::Limits;
pub use self::options::{Options, Progress, Sets, Source};
use self::read::{Inputs, Split};
use self::size::{Part, Room};
use crate::budget::breadth;
use crate::experts::learn::{self, Located, Plan, Text};
use crate::experts::{Experts, calibrate, discover};
use crate::language::classes::Induced;
use crate::language::lexicon::{Header, Lexicon};
use crate::language::{Language, Passage, Slot, topics};
use crate::model::{About, FORMAT};
use crate::predict::Predictor;
use crate::spelling::{self, Judges, Spelling, typos};
use crate::{Discovery, Error, Evidence, Model};

type Report<'a> = &'a (dyn Fn(Progress) + Sync);

/// Learns a model, and replaces the file at `output` with it in one step.
pub fn train(
    source: Source,
    output: Option<&Path>,
    options: &Options,
    report: Report,
) -> Result<Model, Error> {
    let failed = |cause| Error::Output {
        path: output.map_or_else(std::env::temp_dir, Path::to_owned),
        cause,
    };
    let mut run = Run::start(source, output, options, report)?;
    let sets = match options.sets {
        Sets::Auto => Some(run.discover().map_err(failed)?),
        _ => None,
    };
    let file = run.finish(sets).map_err(failed)?;
    // The table of sections is still to come.
    let needed = file.size() + 1000;
    if let Some(allowed) = options.max_size.filter(|&allowed| allowed < needed) {
        return Err(Error::Size { allowed, needed: needed + needed / 2 });
    }
    file.finish(output).map_err(igtree::Error::from).and_then(Model::new).map_err(failed)
}

/// Finds the confusable sets of a corpus, best first.
pub fn discover(
    source: Source,
    options: &Options,
    report: Report,
) -> Result<Vec<Discovery>, Error> {
    Run::start(source, None, options, report)?
        .discover()
        .map_err(|cause| Error::Output { path: std::env::temp_dir(), cause })
}

/// A model in the making.
struct Run<'a> {
    options: &'a Options,
    report: Report<'a>,
    file: Writer,
    room: Room,
    limits: Limits,
    split: Split,
    sets: Vec<Vec<String>>,
    typos: u64,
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
        let failed = |cause: io::Error| Error::Output {
            path: output.map_or_else(std::env::temp_dir, Path::to_owned),
            cause: cause.into(),
        };
        // All that can be refused without reading the corpus is refused first.
        let (inputs, file) =
            (Inputs::read(options)?, Writer::beside(output, FORMAT).map_err(failed)?);
        let room = Room::new(options.max_size, &inputs)?;
        report(Progress::Stage("Reading the corpus"));
        let (split, limits) = read::corpus(source, options, &inputs, report)?;
        let sets = inputs.sets_within(&split.corpus, options, report)?;
        let mut run =
            Run { options, report, file, room, limits, split, sets, typos: 0, slots: Vec::new() };
        run.learn_language(&inputs).map_err(failed)?;
        Ok(run)
    }

    fn stage(&self, name: &str) {
        (self.report)(Progress::Stage(name));
    }

    fn learn_language(&mut self, inputs: &Inputs) -> io::Result<()> {
        self.stage("Finding its typos");
        let suffixes = Suffixes::learn(&self.split.corpus.vocabulary);
        let trusted = inputs
            .lists
            .keys()
            .map(String::as_str)
            .chain(self.sets.iter().flatten().flat_map(|member| member.split(' ')));
        let typos::Typos { triples, merges } = match self.options.experts_only {
            true => typos::Typos::default(),
            false => typos::find(
                &self.split.corpus,
                &trusted.map(str::to_owned).collect(),
                &inputs.known,
                &suffixes,
            ),
        };
        self.split.corpus.merge(&merges);
        self.typos = merges.len() as u64;

        self.stage("Inducing word classes and topics");
        let corpus = &self.split.corpus;
        let header =
            Header::new(corpus, self.split.tokenizer, self.room.terms(), !inputs.lists.is_empty());
        let (classes, vectors) = rayon::join(
            || Induced::learn(corpus),
            || topics::learn(corpus, self.room.topics().min(header.terms as usize)),
        );
        Lexicon::write(&mut self.file, &header, corpus, &inputs.lists)?;
        classes.write(&mut self.file, &header, corpus)?;
        topics::write(&mut self.file, &vectors)?;
        self.slots = slots(corpus, &header, &classes);

        self.stage("Learning spelling");
        let sources = spelling::Sources {
            corpus,
            header: &header,
            lists: &inputs.lists,
            triples: &triples,
            known: &inputs.known,
            suffixes: &suffixes,
        };
        Spelling::write(&mut self.file, &sources, self.room.is_tight())?;

        self.stage("Counting n-grams");
        let is_needed =
            !self.options.experts_only || self.options.evidence >= Evidence::LanguageModel;
        let text = Text { corpus, slots: &self.slots };
        ngrams::write_views(
            &mut self.file,
            text,
            header.symbols,
            is_needed,
            &self.room,
            self.limits.batch,
            self.report,
        )
    }

    fn discover(&mut self) -> Result<Vec<Discovery>, igtree::Error> {
        self.stage("Discovering sets");
        let text = Text { corpus: &self.split.corpus, slots: &self.slots };
        let progress = |share| (self.report)(Progress::Share(share));
        discover::discover(
            &self.file.draft()?,
            text,
            &self.split.held_out,
            self.split.held_out_words,
            self.limits.lanes,
            &progress,
        )
    }

    /// Runs the other stages.
    fn finish(mut self, discovered: Option<Vec<Discovery>>) -> Result<Writer, igtree::Error> {
        if let Some(discovered) = discovered {
            self.sets = discovered.into_iter().map(|set| set.members).collect();
            if self.sets.is_empty() {
                (self.report)(Progress::Warning(
                    "the corpus is too small for any set to be discovered",
                ));
            }
        }
        self.stage("Growing the all-words tree");
        let (corpus, room) = (&self.split.corpus, self.room.share(&self.file, Part::AllWords));
        ngrams::write_all_words(
            &mut self.file,
            corpus,
            !self.options.experts_only,
            room,
            self.limits.batch,
        )?;

        self.stage("Training the experts");
        let sets: Vec<Located> = learn::locate(corpus, std::mem::take(&mut self.sets).into_iter());
        let room = self.room.share(&self.file, Part::Experts).map(|room| {
            if self.options.evidence == Evidence::Tree {
                [room, 0]
            } else {
                [room / 8, room - room / 8]
            }
        });
        let progress = |share| (self.report)(Progress::Share(share));
        let plan = Plan {
            evidence: self.options.evidence,
            room,
            lanes: self.limits.lanes,
            most_examples: learn::MOST_EXAMPLES,
            progress: &progress,
        };
        learn::write(&mut self.file, Text { corpus, slots: &self.slots }, &sets, &plan)?;

        self.stage("Calibrating on held-out text");
        let Run {
            mut file,
            split: Split { corpus, held_out, held_out_words, .. },
            options,
            report,
            slots,
            typos,
            ..
        } = self;
        drop((corpus, sets, slots));
        calibrate_all(&mut file, &held_out, held_out_words, options, report)?;
        file.value(
            "about",
            &About {
                language: options.language.clone(),
                held_out_words: held_out_words as u64,
                typos,
            },
        )?;
        Ok(file)
    }
}

/// What the finished model will read of each term, whether it stores the term or not.
fn slots(corpus: &Corpus, header: &Header, classes: &Induced) -> Vec<Slot> {
    let slot = |(id, term): (u32, &corpora::Term)| {
        Slot::new(id, header.symbol(id), classes.of_term[id as usize], &term.text, Case::Lower)
    };
    (0..).zip(corpus.vocabulary.terms()).map(slot).collect()
}

fn calibrate_all(
    file: &mut Writer,
    held_out: &[String],
    words: usize,
    options: &Options,
    report: Report,
) -> Result<(), igtree::Error> {
    /// Spelling has errors planted for it, and needs less text than the experts do.
    const WORDS_FOR_SPELLING: usize = 1_200_000;
    let draft = file.draft()?;
    let language = Language::open(&draft)?;
    let (experts, spelling) = (Experts::open(&draft, &language, None)?, Spelling::open(&draft)?);
    let tightened = |words: usize, power: f32| {
        (words as f32 * breadth(language.lexicon.header().tokens).powf(power)) as usize
    };
    let passages: Vec<Passage> =
        held_out.iter().map(|text| Passage::new(&language, text)).collect();
    // A long list that is not the project's own was discovered. Many of its sets will raise alarms
    // for little, so it has nearly twice the budget.
    let is_discovered = experts.all.len() >= 100 && !matches!(options.sets, Sets::Suggested(_));
    let budgeted = if is_discovered { words * 9 / 5 } else { tightened(words, 0.22) };
    file.value(
        "experts.calibration",
        &calibrate::calibrate(&experts, &passages, budgeted, is_discovered),
    )?;
    report(Progress::Share(0.3));
    let passages = if options.experts_only { &[] } else { &passages[..] };
    let sample: Vec<&Passage> =
        passages.iter().step_by(words.div_ceil(WORDS_FOR_SPELLING).max(1)).collect();
    let sampled = sample.iter().map(|passage| read::count_words(passage.text)).sum();
    file.value(
        "spelling.judges",
        &Judges::fit(&language, &spelling, &experts, &sample, tightened(sampled, 0.55)),
    )?;
    report(Progress::Share(0.8));
    Ok(file.value("predictor", &Predictor::fit(passages))?)
}
