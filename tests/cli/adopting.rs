//! Baselines, changed lines and the summary.

use std::fs;

use crate::sandbox::{Sandbox, utf16};

const PARAGRAPHS: [&str; 3] = [
    "You will recieve a letter from the bank. It is better then the last one.",
    "We keep each of them in a seperate box, and then we recieve another one.",
    "Open the the door. You will recieve a letter from the bank.",
];
const NEW: &str = "Nobody did recieve any of the parcels.\n\n";
const CHECK: &str = "check --format json --baseline known .";

fn recorded() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("docs/a.md", PARAGRAPHS.join("\n\n"))
        .write("b.rs", format!("// {}\n", PARAGRAPHS[0]));
    sandbox.run("check --comments --write-baseline known .").succeeded();
    sandbox
}

#[test]
fn the_manual_leads_from_the_first_run_to_a_green_one() {
    let sandbox = Sandbox::new();
    sandbox.write("adopting.md", include_str!("../../docs/adopting.md"));
    for name in ["README.md", "docs/travel.md"] {
        let text = fs::read(format!("examples/handbook/{name}")).unwrap();
        sandbox.write(&format!("adopting.in/{name}"), text);
    }
    trycmd::TestCases::new().case(sandbox.path("adopting.md")).run();
    let written = sandbox.text("adopting.in/motjuste.baseline");
    assert!(include_str!("../../docs/adopting.md").contains(&written), "{written}");
}

#[test]
fn a_baseline_outlasts_moves_and_rewrapping_and_covers_no_new_slip() {
    let sandbox = recorded();
    assert!(sandbox.text("known").lines().skip(2).is_sorted());
    let moved = [PARAGRAPHS[2], "All is well.", PARAGRAPHS[1], PARAGRAPHS[0]].join("\n\n");
    let edited = moved.replace("of them in a", "letter in its");
    for text in [&moved, &moved.replace(' ', "\r\n"), &edited] {
        let outcome = sandbox.write("docs/a.md", text).run(CHECK).succeeded();
        assert!(!outcome.stderr.contains("no longer"), "{outcome:?}");
    }
    sandbox.write("b.rs", format!("// {}\n", PARAGRAPHS[0].replace(' ', "\n// ")));
    sandbox.run("check --baseline known b.rs").succeeded();
    let findings = sandbox.write("docs/a.md", format!("{NEW}{moved}")).run(CHECK).findings();
    assert_eq!(findings, ["1:12 recieve>receive"]);
    let copied = format!("{moved}\n\nYou will recieve a letter from the bank.");
    assert_eq!(sandbox.write("docs/a.md", copied).run(CHECK).findings(), ["9:10 recieve>receive"]);
}

#[test]
fn new_misspellings_bring_no_other_findings_with_them() {
    let doubtful = "We hope to loose. He past the test. The whether was fine. I need some advise. \
        She lead the way. It was a peace of it. Take a brake. They sat on the sofa and talk.\n\n";
    let slips = "I beleive it.\n\nIt is neccessary.\n\nThey are seperate.\n\nIt is definately so.\n\nWe recieve it.\n";
    let sandbox = Sandbox::new();
    let text = format!("{doubtful}{}", "So it is. ".repeat(9));
    let old = sandbox.findings("a.txt", &text).len();
    sandbox.run("check --write-baseline known .").succeeded();
    assert!(sandbox.findings("a.txt", format!("{text}\n\n{slips}")).len() >= old + 5);
    assert_eq!(sandbox.run(CHECK).json().len(), 5);
}

#[test]
fn an_entry_stays_with_its_own_slip_and_covers_no_other() {
    let sentence = "We will recieve a box today.";
    for (old, new, is_covered) in [
        (sentence, "We will receive a box today. We will recieve no more.", false),
        (sentence, "We will get a box today. We will recieve no more.", false),
        (sentence, "They receive a box today. We will recieve no more.", false),
        (sentence, "We will recieve no more.", true),
        ("# Seperate rooms", "# Seperate rooms for guests", true),
        ("# Seperate rooms", "# Seperate rooms (old)\n\nWe have separate rooms.", true),
        ("# Seperate rooms", "# Separate rooms\n\nWe have seperate rooms.", false),
        ("# Seperate rooms", "# Two seperate rooms", true),
        ("# Seperate rooms", "# Seperate tables", false),
        ("Steps\n\n- Recieve\n- Pay", "Steps\n\n- Order\n- Recieve\n- Pay", true),
        ("Steps\n\n- Recieve\n- Pay", "Steps\n\n- Receive\n- Pay\n\n# Recieve", false),
        ("Steps\n\n- Recieve\n- Pay", "Steps\n\nYou will recieve it.", false),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.md", old).run("check --write-baseline known .").said("Recorded 1 finding");
        sandbox.run(CHECK).succeeded();
        assert_eq!(sandbox.write("a.md", new).run(CHECK).json().is_empty(), is_covered, "{new}");
    }
}

#[test]
fn a_baseline_without_entries_hides_nothing() {
    let sandbox = Sandbox::new();
    let text = "We recieve teh seperate lettr tomorow. We hope to loose. He past the test. \
        The whether was fine. I need some advise. She lead the way. Take a brake.";
    let all = sandbox.write("known", "# motjuste baseline, format 1\n").findings("a.md", text);
    assert_eq!(sandbox.run(CHECK).findings(), all);
}

#[test]
fn writers_of_one_baseline_lose_nothing() {
    let sandbox = Sandbox::new();
    let start = |number| {
        sandbox.write(&format!("{number}.md"), NEW);
        sandbox.command(&format!("check --write-baseline known {number}.md")).spawn().unwrap()
    };
    for writer in [1, 2, 3, 4, 5].map(start) {
        assert!(writer.wait_with_output().unwrap().status.success());
    }
    assert_eq!(sandbox.text("known").matches("recieve").count(), 5);
}

#[test]
fn entries_that_no_longer_match_are_counted_and_dropped_on_writing() {
    let sandbox = recorded();
    sandbox.write("motjuste.toml", "baseline = 'known'");
    sandbox.write("docs/a.md", PARAGRAPHS[..2].join("\n\n"));
    sandbox.run("check docs").succeeded().said("2 entries of the baseline no longer");
    // The entries of a file that is not checked stay, until that file is gone.
    sandbox.run("check --write-baseline known docs").said("Recorded 6 findings");
    fs::remove_file(sandbox.path("b.rs")).unwrap();
    sandbox.run("check docs").said("2 entries");
    sandbox.run("check --write-baseline known").said("Recorded 4 findings");
}

#[test]
fn fixing_leaves_what_the_baseline_has() {
    let (sandbox, old) = (recorded(), PARAGRAPHS.join("\n\n"));
    sandbox
        .write("docs/a.md", format!("{NEW}{old}"))
        .run("check --fix --baseline known .")
        .succeeded();
    assert_eq!(sandbox.text("docs/a.md"), NEW.replace("recieve", "receive") + &old);
}

#[test]
fn a_baseline_of_format_1_is_read_however_it_was_saved() {
    let (sandbox, baseline) = (Sandbox::new(), include_str!("../fixtures/v1.baseline"));
    sandbox.write("docs/100% café.md", "You will recieve a letter from us. Open the the door.");
    for saved in [
        baseline.into(),
        baseline.replace("\trecieve\t", "\t\"recieve\"\t").into(),
        utf16(&baseline.replace('\n', "\r\n")),
    ] {
        assert!(!sandbox.write("known", saved).run(CHECK).succeeded().stderr.contains("no longer"));
    }
    sandbox.run("check --write-baseline new .").succeeded();
    assert!(baseline.starts_with(&sandbox.text("new")));
}

#[test]
fn a_damaged_baseline_is_named_and_no_other_file_is_replaced() {
    let sandbox = recorded();
    let sound = sandbox.text("known");
    for (text, problem) in [
        (format!("{sound}<<<<<<< HEAD\n"), "merge conflict"),
        (sound.replace('\t', " "), "line 3"),
        (sound.replace("format 1", "format 2"), "later release"),
        (String::new(), "not a baseline"),
    ] {
        sandbox.write("known", text).run(CHECK).failed_with(&["known", problem]);
    }
    sandbox
        .write("known", format!("{sound}=======\n"))
        .run("check --write-baseline known .")
        .succeeded();
    assert_eq!(sandbox.text("known"), sound);
    sandbox.run("check --write-baseline docs/a.md .").failed_with(&["a.md", "not a baseline"]);
    assert_eq!(sandbox.text("docs/a.md"), PARAGRAPHS.join("\n\n"));
}

fn committed() -> Sandbox {
    let sandbox = Sandbox::new();
    let text = "You will recieve a letter. It is better\nthan the last one.\n";
    for name in ["same.md", "staged.md", "d/edited.md", "old.md"] {
        sandbox.write(name, format!("{name}\n\n{text}"));
    }
    sandbox.commit();
    sandbox
}

#[test]
fn since_reports_and_fixes_only_the_lines_that_differ() {
    let sandbox = committed();
    sandbox.run("check --since HEAD .").succeeded();
    let edited = sandbox.text("d/edited.md").replace("than", "then").replace('\n', "\r\n");
    sandbox.write("d/edited.md", &edited).write("new/untracked.md", NEW);
    sandbox.write("staged.md", sandbox.text("staged.md") + "\n" + NEW).git("add staged.md");
    sandbox.git("mv old.md renamed.md");
    assert_eq!(
        sandbox.check("--since HEAD").findings(),
        ["4:1 then>than", "1:12 recieve>receive", "6:12 recieve>receive"]
    );
    sandbox.run("check --fix --since HEAD... d same.md").succeeded();
    assert_eq!(sandbox.text("d/edited.md"), edited.replace("then", "than"));
    assert!(sandbox.text("same.md").contains("recieve"));
}

#[test]
fn since_says_what_to_do_without_the_revision() {
    let sandbox = committed();
    sandbox.run("check --since nowhere .").failed_with(&["nowhere", "no such revision"]);
    sandbox.git("commit -qm second --allow-empty");
    sandbox.git("clone -q --no-local --depth 1 . shallow");
    sandbox
        .run("check --since HEAD~1 shallow")
        .failed_with(&["shallow clone", "git fetch --unshallow"]);
    Sandbox::new().run("check --since HEAD .").failed_with(&["--since", "git"]);
}

#[test]
fn many_findings_get_the_commonest_words_and_the_next_step() {
    let sandbox = Sandbox::new();
    assert!(!sandbox.write("a.md", PARAGRAPHS[0]).run("check .").stderr.contains("commonest"));
    let many = sandbox.write("b.md", [PARAGRAPHS[0]; 11].join("\n\n")).run("check .");
    many.said("The commonest: recieve (12), then (12).").said("--write-baseline");
}
