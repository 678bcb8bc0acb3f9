//! The hot loops, on one thread. `MOTJUSTE_MODEL` and `MOTJUSTE_TEXT` name a model and a text to
//! use in place of the built-in model and the README.

#![allow(missing_docs)]

use std::hint::black_box;

use corpora::read::{Document, Input};
use corpora::{Corpus, CorpusBuilder, Tokenizer};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use igtree::{Instances, NgramsBuilder, TreeBuilder, Weighting};
use motjuste::{Kind, Model};

fn text() -> String {
    match std::env::var_os("MOTJUSTE_TEXT") {
        Some(path) => Input::open(path.as_ref(), None)
            .and_then(|mut input| input.read_text())
            .expect("the text can be read"),
        None => include_str!("../README.md").repeat(20),
    }
}

fn corpus(text: &str) -> Corpus {
    let mut builder = CorpusBuilder::new(false);
    builder
        .push(Document { text, continues: false })
        .and_then(|()| builder.finish())
        .expect("the text has words")
}

fn learning(criterion: &mut Criterion) {
    let text = text();
    let corpus = corpus(&text);
    let (ids, positions) = (&corpus.ids, corpus.positions());
    let (train, test) = positions.split_at(positions.len() * 9 / 10);
    let windows = Instances::windows(ids, train.to_vec(), 7, 7);
    let ngrams = Instances::new(ids, train.to_vec(), vec![-1, -2, -3, -4]);
    let weigh = || TreeBuilder::new(&windows, Weighting::Gain).expect("there are instances");
    let (builder, mut group) = (weigh(), criterion.benchmark_group("learning"));
    group.sample_size(10).throughput(Throughput::Elements(positions.len() as u64));
    group.bench_function("tokenize", |bench| {
        bench.iter(|| Tokenizer::Unicode.tokens(&text).count())
    });
    group.bench_function("intern", |bench| bench.iter(|| self::corpus(&text)));
    group.throughput(Throughput::Elements(train.len() as u64));
    group.bench_function("gain", |bench| bench.iter(weigh));
    group.bench_function("partition", |bench| bench.iter(|| builder.build()));
    group.bench_function("ngrams", |bench| {
        bench.iter(|| NgramsBuilder::new(&ngrams, 0).map(|builder| builder.build()))
    });
    let tree = builder.build();
    group.throughput(Throughput::Elements(test.len() as u64));
    group.bench_function("classify", |bench| {
        bench.iter(|| {
            test.iter()
                .filter(|&&at| tree.classify(ids, at as usize).class() == ids[at as usize])
                .count()
        })
    });
}

fn using(criterion: &mut Criterion) {
    let model = std::env::var_os("MOTJUSTE_MODEL")
        .map_or_else(Model::english, |path| Model::open(path).expect("the model can be opened"));
    let (text, mut group) = (text(), criterion.benchmark_group("using"));
    group.sample_size(10).throughput(Throughput::Elements(text.split_whitespace().count() as u64));
    group.bench_function("check confusables", |bench| {
        bench.iter(|| model.checker().kinds([Kind::Confusable]).check(&text))
    });
    group.bench_function("check every kind", |bench| bench.iter(|| model.check(&text)));
    // Each context is its paragraph so far.
    let contexts: Vec<&str> =
        text.lines().flat_map(|line| line.match_indices(' ').map(|(at, _)| &line[..=at])).collect();
    let contexts: Vec<&str> =
        contexts.iter().copied().step_by(contexts.len() / 20_000 + 1).collect();
    group.throughput(Throughput::Elements(contexts.len() as u64));
    group.bench_function("predict top 3", |bench| {
        bench
            .iter(|| contexts.iter().for_each(|context| drop(black_box(model.predict(context, 3)))))
    });
}

fn on_one_thread(criterion: &mut Criterion) {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()
        .expect("no thread has been started");
    learning(criterion);
    using(criterion);
}

criterion_group!(benches, on_one_thread);
criterion_main!(benches);
