//! `motjuste experiment evidence`.

use std::io::Write;

use anyhow::Result;
use confusables::Evidence;
use experiments::record::Recorder;
use experiments::sets::{Study, mean};
use serde::Serialize;

use super::confusables::{StudyArgs, train_experts};
use crate::cli::output::{self, percent};
use crate::cli::progress::Stages;

/// The mean accuracy over the sets, with some kinds of evidence.
#[derive(Serialize)]
struct Step<'a> {
    evidence: &'static str,
    test: &'a str,
    accuracy: f64,
}

fn name(evidence: Evidence) -> &'static str {
    match evidence {
        Evidence::Tree => "IGTree",
        Evidence::Spans => "+ spans",
        Evidence::Classes => "+ classes",
        Evidence::Suffixes => "+ suffixes",
        Evidence::WideContext => "+ wide context",
        Evidence::LanguageModel => "+ language model",
        Evidence::Topic => "+ topic",
        Evidence::Network => "+ network",
    }
}

pub fn run(args: StudyArgs) -> Result<()> {
    let (stages, sets, mut out) = (Stages::default(), args.sets()?, output::stdout());
    let data = args.data.read(true, &stages)?;
    let study = Study::new(data.stream, &sets);
    let (mut recorder, mut steps) = (Recorder::new(&args.results.output, "evidence")?, Vec::new());
    // Only the experts of formats 1 and 2 weigh the topic.
    for evidence in Evidence::ALL.into_iter().filter(|&evidence| evidence != Evidence::Topic) {
        stages.begin(name(evidence));
        let model = train_experts(&study.pages(&data.train), &sets, evidence)?;
        let rows = study.rows(data.learner, &data.train, Some(&model), false, &data.tests)?;
        for test in &data.tests {
            let accuracy = mean(rows.iter().filter(|row| row.test == test.name), |row| row.expert);
            let step = Step { evidence: name(evidence), test: &test.name, accuracy };
            recorder.record(&step)?;
            steps.push(step);
        }
    }
    stages.clear();
    if args.results.format.is_json() {
        steps.iter().try_for_each(|step| output::json(&mut out, step))?;
    } else {
        let mut headings = vec!["evidence"];
        headings.extend(data.tests.iter().map(|test| test.name.as_str()));
        let row = |steps: &[Step]| {
            let accuracies = steps.iter().map(|step| percent(step.accuracy));
            [steps[0].evidence.into()].into_iter().chain(accuracies).collect()
        };
        output::table(&mut out, &headings, steps.chunks(data.tests.len()).map(row))?;
    }
    Ok(out.flush()?)
}
