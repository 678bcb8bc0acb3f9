use std::io::Write;
use std::process::Command;

use crate::sandbox::{Sandbox, utf16};

const ROWS: &str = "sunny calm walk\nsunny windy walk\nrainy calm read\nrainy windy read\ncloudy calm walk\ncloudy windy read\n";

#[test]
fn rows_are_classified_however_they_were_saved() {
    let sandbox = Sandbox::new();
    sandbox.write("rows", ROWS).run("igtree train rows --output tree").succeeded();
    let rows = "cloudy windy read\nrainy foggy walk\n";
    let tested = sandbox.pipe("igtree test tree - --distribution --depth --classes", rows);
    assert_eq!(
        tested.stdout,
        "cloudy windy read read { read 1 } 2\nrainy foggy walk read { read 2 } 1\n"
    );
    tested.said("read      1      50.0%  100.0%").said("accuracy: 0.500000 (1/2)\n");
    let answers = |files| sandbox.json(&format!("igtree test {files} --distribution"));
    for saved in [
        ROWS.replace(' ', ",").replace('\n', ".\n").into_bytes(),
        ROWS.replace(' ', ", ").into(),
        utf16(&ROWS.replace(' ', ",").replace('\n', ",\r\n\r\n")),
    ] {
        sandbox.write("saved", saved).run("igtree train saved --output other").succeeded();
        assert_eq!(answers("other rows"), answers("tree rows"));
        assert_eq!(answers("tree saved"), answers("tree rows"));
    }
    sandbox.write("rows", ROWS.repeat(5));
    assert_eq!(sandbox.json("igtree cross-validate rows --folds 5")[0]["accuracy"], 1.0);
}

#[test]
fn uneven_rows_are_named() {
    let sandbox = Sandbox::new();
    let train = |rows| sandbox.write("rows", rows).run("igtree train rows --output tree");
    train("\n").failed_with(&["rows: ", "no rows"]);
    train("a b c\n\na c\n").failed_with(&["rows: ", "line 3", "expected 2 features, found 1"]);
    sandbox.run("igtree test rows rows").failed_with(&["rows", "not an IGTree file"]);
}

#[test]
fn a_tree_remembers_its_separator() {
    let sandbox = Sandbox::new();
    sandbox.write("rows", "oak\ttall\ttree\nred clover\tlow\therb\n");
    sandbox.run("igtree train rows -o tree").failed_with(&["rows", "line 2", "--separator tab"]);
    sandbox.run("igtree train rows -o tree --separator tab").succeeded();
    let tested = sandbox.run("igtree test tree rows").stdout;
    assert_eq!(tested, "oak\ttall\ttree\ttree\nred clover\tlow\therb\therb\n");
}

#[test]
fn arff_has_the_values_of_its_plain_rows_or_is_refused_by_name() {
    let (sandbox, header) = (Sandbox::new(), "@relation r\n@attribute a {'x y',z}\n@data\n");
    let train = |text: String| sandbox.write("rows", text).run("igtree train rows -o tree");
    train(format!("{header}'x y',\"p,q\",yes\nz,?,no\n")).succeeded();
    let row = &sandbox.json("igtree test tree rows")[0];
    assert_eq!(row["features"].to_string(), r#"["x y","p,q"]"#);
    train(format!("{header}{{0 z, 2 no}}\n")).failed_with(&["line 4", "ARFF", "sparse"]);
    train(format!("{header}'x y,p,yes\n")).failed_with(&["line 4", "ARFF", "never closed"]);
    train("@relation r\nz,p,no\n".into()).failed_with(&["rows", "ARFF", "@data"]);
}

#[test]
fn a_tree_of_the_first_format_still_works() {
    let sandbox = Sandbox::new();
    sandbox.write("tree", include_bytes!("../fixtures/v1.tree"));
    sandbox.pipe("igtree test tree -", ROWS).said("(6/6)");
    let feature = &sandbox.json("igtree info tree")[0]["features"][0];
    assert!((feature["gain"].as_f64().unwrap() - 2.0 / 3.0).abs() < 1e-9 && feature["values"] == 3);
}

/// Tokens with a skewed distribution, each of which depends somewhat on the one before.
fn tokens(count: usize, rng: &mut fastrand::Rng) -> Vec<String> {
    let next = |&last: &u32| {
        Some(if rng.bool() {
            (last * 7 + rng.u32(..3)) % 300
        } else {
            (rng.f32().powi(4) * 300.0) as u32
        })
    };
    std::iter::successors(Some(0), next).take(count).map(|id| format!("w{id}")).collect()
}

fn windows(tokens: &[String]) -> String {
    let padded: Vec<&str> =
        ["_"; 7].into_iter().chain(tokens.iter().map(String::as_str)).chain(["_"; 7]).collect();
    padded
        .windows(15)
        .map(|window| [&window[..7], &window[8..], &window[7..8]].concat().join(" ") + "\n")
        .collect()
}

#[test]
fn timbl_grows_the_same_tree_and_gives_the_same_answers() {
    let (sandbox, mut rng) = (Sandbox::new(), fastrand::Rng::with_seed(7));
    let (train, test) = (tokens(20_000, &mut rng), tokens(3000, &mut rng));
    sandbox
        .write("train", windows(&train))
        .write("test", windows(&test))
        .write("a.txt", train.join(" "))
        .write("b.txt", test.join(" "));
    let last_column = |rows: &str| {
        Vec::from_iter(rows.lines().map(|row| row.split_whitespace().last().unwrap().to_owned()))
    };
    for (flag, weighting) in [("-w2", "gain"), ("-w1", "gain-ratio")] {
        let Ok(timbl) = Command::new("timbl")
            .args(["-a1", flag, "-F", "Columns", "-f", "train", "-t", "test", "-o", "out"])
            .current_dir(sandbox.path(""))
            .output()
        else {
            // This goes past the harness's capture, so that the skip is seen.
            return writeln!(std::io::stderr(), "skipped: timbl is not installed").unwrap();
        };
        let log = String::from_utf8_lossy(&timbl.stdout);
        let size = log.split_once("Size of InstanceBase = ").unwrap().1;
        let nodes: u64 = size.split_once(' ').unwrap().0.parse().unwrap();
        let answers = last_column(&sandbox.text("out"));
        let tree = sandbox.json(&format!("igtree train train -o tree --weighting {weighting}"));
        assert_eq!(tree[0]["nodes"], nodes);
        assert_eq!(last_column(&sandbox.run("igtree test tree test").stdout), answers);
        let words = "experiment words --train a.txt --test b.txt --pretokenized --predictions ours";
        assert_eq!(sandbox.json(&format!("{words} --weighting {weighting}"))[0]["nodes"], nodes);
        assert_eq!(last_column(&sandbox.text("ours")), answers);
    }
}

#[test]
fn each_of_timbls_formats_gives_its_rows_back_with_a_class() {
    for (rows, first) in [
        ("a,b,X.\na,c,Y.\n", "a,b,X,X"),
        ("\",b,X\na,c,Y\n", "\",b,X,X"),
        ("new york\tb\tX\nold\tc\tY\n", "new york\tb\tX\tX"),
        ("% of all\n% in two\n", "% of all all"),
        ("% of all\nsome of it\n", "% of all all"),
        (
            "% Birds, by size\n\n@RELATION b\n@attribute a string\n@Data\n% none\n'it\\'s, 5%', b ,X % why\nc,\"d\",Y\n",
            "'it\\'s, 5%', b ,X,X",
        ),
        ("sunny;hot;no\nrain;mild;yes\n", "sunny;hot;no;no"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("rows", rows).run("igtree train rows --output tree").succeeded();
        assert_eq!(sandbox.run("igtree test tree rows").stdout.lines().next(), Some(first));
    }
}
