use crate::language::{self, SETS};
use crate::sandbox::Sandbox;

fn corpus() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("corpus.txt", language::text(3500, 1))
        .write("=other.txt", language::text(100, 2))
        .write("sets.txt", SETS);
    sandbox
}

/// The same with the model `m`, and with errors planted in `set.jsonl`.
fn planted() -> Sandbox {
    let sandbox = corpus();
    sandbox.write("m", include_bytes!("../fixtures/v4.model"));
    sandbox.write("set.jsonl", sandbox.run("corpus plant =other.txt --sets sets.txt").bytes);
    sandbox
}

#[test]
fn a_curve_has_every_size_for_every_test_and_a_fit() {
    let sandbox = corpus();
    let command =
        "experiment curve --train - --test =other.txt --held-out 5000 --from 10K --format json";
    let lines = sandbox.pipe(command, sandbox.read("corpus.txt")).json();
    let held_out = lines.iter().filter(|line| line["test"] == "held out");
    let sizes = Vec::from_iter(held_out.filter_map(|line| line["instances"].as_u64()));
    assert_eq!(sizes[..8], [10_000, 20_000, 30_000, 40_000, 50_000, 60_000, 70_000, 80_000]);
    assert!(lines[0]["unigram_coverage"] == 1.0 && lines[lines.len() - 1]["r_squared"].is_number());
    let [table, records, plot] =
        ["csv", "jsonl", "svg"].map(|end| sandbox.text(&format!("results/curve.{end}")));
    assert!(table.starts_with("test,instances,nodes,") && table.contains("\n'=other,10000,"));
    assert_eq!(records.lines().count(), 2 * sizes.len());
    assert_eq!(plot.matches("poloto_plot poloto_imgs poloto_line").count(), 2);
}

#[test]
fn experts_beat_the_majority() {
    let sandbox = corpus();
    let rows =
        sandbox.json("experiment confusables --train corpus.txt --sets sets.txt --max-tokens 30K");
    let row = &rows[rows.len() - 1];
    assert!(row["majority"]["high"].as_f64() < row["igtree"]["low"].as_f64(), "{row}");
    assert_eq!(row["expert"]["value"], 1.0);
    let table = sandbox.text("results/confusables.csv");
    assert!(table.contains(",majority,majority_low,majority_high,"));
}

#[test]
fn planted_errors_are_scored_and_prediction_is_measured() {
    let sandbox = planted();
    let lines = sandbox.json("experiment errors set.jsonl --model m");
    let methods: Vec<_> = lines.iter().filter_map(|line| line["method"].as_str()).collect();
    assert_eq!(methods, ["statistical", "cohesion", "union", "intersection", "checker"]);
    assert!(
        lines[4]["f1"].as_f64() > Some(0.9) && lines[5]["sif"].as_f64() > Some(0.9),
        "{lines:?}"
    );
    let scores = &sandbox.json("experiment next =other.txt --model m")[0];
    assert!(
        scores["perplexity"].as_f64() < Some(5.0)
            && scores["keystrokes_saved"].as_f64() > Some(0.5),
        "{scores}"
    );
}

#[test]
fn the_scorers_count_what_is_mended_flagged_and_chosen() {
    let sandbox = Sandbox::new();
    let item = |start| {
        format!(
            r#"{{"text":"You will recieve it.","errors":[{{"start":{start},"end":16,"wrong":"recieve","right":"receive","kind":"non-word"}}]}}"#
        )
    };
    sandbox.write("set", item(9)).write("bad", item(8)).write("sets", "than then");
    sandbox.write("text", "It is much better than the last one.\nYou will recieve it.\n");
    let figure = |command: &str, field: &str| {
        sandbox.json(&format!("experiment {command}"))[0][field].clone()
    };
    assert_eq!(figure("mended set", "mended"), 1.0);
    assert_eq!(figure("alarms text", "spelling"), 1000.0 / 12.0);
    assert_eq!(["chosen", "found"].map(|field| figure("swaps text --sets sets", field)), [1.0; 2]);
    // A word is predicted from its own line, so the first does not give the second away.
    sandbox.write("twice", "zorp blick\nzorp blick\n").write("once", "zorp blick zorp blick\n");
    assert_eq!(figure("next twice", "top_k"), 0.0);
    assert_ne!(figure("next once", "keystrokes_saved"), 0.0);
    // The whole checker is scored, so a finding of any kind counts and a directive holds.
    let real = item(9).replace("non-word", "real-word");
    let silenced = real.replace(" it.", " it. # motjuste: ignore");
    sandbox.write("real", [real, silenced].join("\n"));
    let lines = sandbox.json("experiment errors real");
    assert_eq!([&lines[4]["precision"], &lines[4]["recall"]], [1.0, 0.5]);
    sandbox.write("other", r#"{"text":0,"start":9,"end":16,"suggestion":"relieve"}"#);
    assert_eq!(
        ["found", "mended"].map(|field| figure("mended set --findings other", field)),
        [1.0, 0.0]
    );
    sandbox.run("experiment mended bad").failed_with(&["bad", "line 1", "\" recieve\""]);
}

#[test]
fn other_counts_of_slips_change_what_is_mended() {
    let sandbox = Sandbox::new();
    let error = r#"{"start":10,"end":13,"wrong":"cat","right":"of","kind":"real-word"}"#;
    let text = "It is one cat the best ways.";
    sandbox.write("set", format!(r#"{{"text":"{text}","errors":[{error}]}}"#));
    sandbox.write("often", "cat\tof\t500\n").write("uncounted", "cat\tof\n");
    let mended = |flags: &str| {
        let command = format!("experiment mended set --sensitivity high --format json{flags}");
        sandbox.run(&command).json()[0]["mended"].clone()
    };
    assert_eq!([mended(""), mended(" --slips often")], [0.0, 1.0]);
    sandbox.run("experiment mended set --slips uncounted").failed_with(&["uncounted", "no count"]);
}

#[test]
fn a_policy_is_fitted_and_its_threshold_follows_the_budget() {
    let sandbox = planted();
    let plan = |alarms: f32| {
        format!(
            r#"texts = [
              {{ path = "set.jsonl", sort = "prose", mistakes = 1, right = 1, reviewed = true }},
              {{ path = "unmarked.txt", sort = "prose", pool = "prose" }},
            ]
            budgets = [{{ weight = "threshold.normal", pool = "prose", scope = "context", alarms = {alarms} }}]"#
        )
    };
    let policy =
        "threshold.low 9\nthreshold.normal 0\nthreshold.high -9\nthreshold.fix 9\nset.bias 0\n";
    sandbox.write("unmarked.txt", language::text(300, 3).replace(" vor ", " vorr "));
    sandbox.write("policy", policy);
    let fit = |plan| {
        sandbox
            .write("plan.toml", plan)
            .run("experiment policy plan.toml --policy policy --model m")
    };
    let fitted = |alarms| {
        let lines = fit(plan(alarms)).succeeded().stdout;
        let weight =
            |name| lines.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok());
        ["threshold.normal", "threshold.fix"].map(|name| weight(name).unwrap_or(f32::NAN))
    };
    let (strict, lax) = (fitted(0.1), fitted(20.0));
    assert!(strict[0] > lax[0] && strict[1] == 9.0, "{strict:?} {lax:?}");
    fit(plan(1.0).replace("set.jsonl", "absent.jsonl")).failed_with(&["absent.jsonl"]);
}
