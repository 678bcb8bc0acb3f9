//! `motjuste igtree`: the bare learner, on any column file.

mod arff;
mod columns;
mod scores;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use experiments::classes::Scores;
use igtree::{Classifier, FeatureStats, Table, Weighting};
use serde_json::json;

use self::columns::Columns;
use crate::cli::args::{FormatArg, weighting};
use crate::cli::output::{self, count};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Learn a tree from rows whose last column is the class
    Train {
        #[command(flatten)]
        learning: Learning,
        /// Where to write the tree
        #[arg(long, short, value_name = "TREE")]
        output: PathBuf,
    },
    /// Print each row with its predicted class, and the accuracy on standard error
    Test(TestArgs),
    /// Show a tree's size, and each feature's gain, gain ratio and value count
    Info {
        /// The tree
        tree: PathBuf,
        #[command(flatten)]
        format: FormatArg,
    },
    /// Test on each part of a file in turn, after training on the rest
    CrossValidate {
        #[command(flatten)]
        learning: Learning,
        /// How many parts; row n is in part n modulo this
        #[arg(long, value_name = "N", default_value_t = 10)]
        #[arg(value_parser = clap::value_parser!(u32).range(2..))]
        folds: u32,
    },
}

#[derive(clap::Args)]
pub struct Learning {
    /// The rows, or - for standard input
    file: PathBuf,
    /// What orders the features
    #[arg(long, value_parser = weighting(), default_value = "gain")]
    weighting: Weighting,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    format: FormatArg,
}

#[derive(clap::Args)]
pub struct TestArgs {
    /// The tree
    tree: PathBuf,
    /// The rows, or - for standard input
    file: PathBuf,
    /// Add the class counts of the node that answered
    #[arg(long)]
    distribution: bool,
    /// Add how many features matched
    #[arg(long)]
    depth: bool,
    /// Report precision and recall for each class too
    #[arg(long)]
    classes: bool,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    format: FormatArg,
}

fn open(path: &Path) -> Result<Classifier> {
    Classifier::open(path).with_context(|| path.display().to_string())
}

fn describe(out: &mut impl Write, classifier: &Classifier, is_json: bool) -> io::Result<()> {
    let tree = classifier.tree();
    let order: Vec<usize> = tree.order().iter().map(|feature| feature + 1).collect();
    if is_json {
        let feature = |FeatureStats { gain, gain_ratio, values, .. }: &FeatureStats| json!({ "gain": gain, "gain_ratio": gain_ratio, "values": values });
        let record = json!({
            "instances": tree.instances(),
            "nodes": tree.nodes(),
            "order": order,
            "features": tree.features().iter().map(feature).collect::<Vec<_>>(),
        });
        return output::json(out, &record);
    }
    let rows = (1..).zip(tree.features()).map(|(column, stats)| {
        let [gain, ratio] = [stats.gain, stats.gain_ratio].map(|bits| format!("{bits:.6}"));
        vec![count(column), count(stats.values), gain, ratio]
    });
    output::table(out, &["feature", "values", "gain", "gain ratio"], rows)?;
    let [instances, nodes] = [tree.instances(), tree.nodes()].map(count);
    let order = Vec::from_iter(order.iter().map(usize::to_string)).join(" ");
    writeln!(out, "{instances} instances, {nodes} nodes, feature order {order}")
}

fn test(args: TestArgs) -> Result<()> {
    let (classifier, mut out, mut scores) =
        (open(&args.tree)?, output::stdout(), Scores::default());
    let is_terminal = io::stdout().is_terminal();
    args.columns.read(&args.file, Some(&classifier), &mut |row| {
        let answer = classifier.classify(row.features)?;
        scores.add(row.class, answer.class, args.classes);
        if args.format.is_json() {
            let mut record = json!({
                "features": row.features,
                "class": row.class,
                "predicted": answer.class,
                "depth": answer.depth,
            });
            if args.distribution {
                record["distribution"] = answer.counts().collect();
            }
            return Ok(output::json(&mut out, &record)?);
        }
        let mut line = format!("{}{}{}", row.line, row.separator, answer.class);
        if args.distribution {
            let counts = answer.counts().map(|(class, count)| format!("{class} {count}"));
            line += &format!(" {{ {} }}", counts.collect::<Vec<_>>().join(", "));
        }
        if args.depth {
            line += &format!(" {}", answer.depth);
        }
        Ok(writeln!(out, "{}", if is_terminal { output::visible(&line) } else { line })?)
    })?;
    out.flush()?;
    Ok(scores::print(&scores, &mut io::stderr(), false)?)
}

fn cross_validate(table: &Table, folds: usize, weighting: Weighting) -> Result<Scores> {
    ensure!(table.len() >= folds, "its {} rows are too few for {folds} folds", table.len());
    let mut scores = Scores::default();
    for fold in 0..folds {
        let mut rest = Table::new();
        table
            .rows()
            .enumerate()
            .filter(|(index, _)| index % folds != fold)
            .try_for_each(|(_, (features, class))| rest.push(&features, class))?;
        let classifier = Classifier::train(&rest, weighting)?;
        for (features, class) in table.rows().skip(fold).step_by(folds) {
            scores.add(class, classifier.classify(&features)?.class, true);
        }
    }
    Ok(scores)
}

fn train(Learning { file, weighting, columns, format }: Learning, output: &Path) -> Result<()> {
    ensure!(
        !output.exists() || output.canonicalize().ok() != file.canonicalize().ok(),
        "{}: the tree would replace the file that it is learned from",
        output.display()
    );
    let (table, separator) = columns.table(&file)?;
    let classifier = Classifier::train(&table, weighting)?.with_separator(separator);
    classifier.save(output).with_context(|| output.display().to_string())?;
    if format.is_json() {
        Ok(describe(&mut io::stdout(), &classifier, true)?)
    } else {
        Ok(describe(&mut io::stderr(), &classifier, false)?)
    }
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Train { learning, output } => train(learning, &output),
        Command::Test(args) => test(args),
        Command::Info { tree, format } => {
            Ok(describe(&mut io::stdout(), &open(&tree)?, format.is_json())?)
        }
        Command::CrossValidate {
            learning: Learning { file, weighting, columns, format },
            folds,
        } => {
            let scores = cross_validate(&columns.table(&file)?.0, folds as usize, weighting)
                .with_context(|| file.display().to_string())?;
            Ok(scores::print(&scores, &mut io::stdout(), format.is_json())?)
        }
    }
}
