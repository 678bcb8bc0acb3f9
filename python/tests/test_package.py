import os
import pickle
import random
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import motjuste
import pytest
from sklearn.model_selection import cross_val_score


def test_findings_index_the_str():
    text = "🙂 Café. It is better then ever."
    (finding,) = motjuste.Model.english().check(text)
    assert (text[finding.start : finding.end], finding.suggestions[0]) == ("then", "than")
    assert motjuste.check(text, kinds=["non-word"]) == motjuste.check(text, accept="then") == []


def test_a_path_is_read_as_its_name_says_and_never_changed(tmp_path):
    path = tmp_path / "a.md"
    path.write_text("You will recieve it.\n\n    we seperate it\n")
    assert motjuste.fix(path) == "You will receive it.\n\n    we seperate it\n"
    assert path.read_text().count("recieve") == 1


def test_failures_are_the_usual_exceptions(tmp_path):
    with pytest.raises(FileNotFoundError, match="none.model"):
        motjuste.Model.open(tmp_path / "none.model")
    with pytest.raises(FileNotFoundError):
        motjuste.train("none.txt")
    with pytest.raises(ValueError, match="not a motjuste model"):
        motjuste.Model.open(__file__)
    with pytest.raises(ValueError, match="markdown"):
        motjuste.check("a", markup="md")
    with pytest.raises(TypeError):
        motjuste.check(3)


def test_it_trains_and_learns_from_texts_and_paths(tmp_path):
    model = motjuste.train((f"Cat {n} sat on the mat." for n in range(200)), tmp_path / "m", language="xx")
    assert pickle.loads(pickle.dumps(model)).predict("sat on the", top=1)[0].word == "mat"
    (tmp_path / "a.txt").write_text("".join(f"Day {n} we ask Quorvane.\n" for n in range(40)))
    house = motjuste.Model.open(tmp_path / "m").learn(str(tmp_path / "a.txt"))
    assert (house.language, house.predict("we ask Qu", complete=True)[0].word) == ("xx", "Quorvane")


def test_it_adds_an_expert_and_reports_on_it(tmp_path):
    texts, sets = [f"On day {n} we grindle it. A warm fromble costs {n}." for n in range(100)], tmp_path / "sets.txt"
    sets.write_text("grindle fromble\n")
    model, [report] = motjuste.Model.english().train_sets(sets, texts, alarms=10)
    assert (report.members, report.examples, report.advice) == (["grindle", "fromble"], [100, 100], None)
    assert 0.9 < report.mended_interval[0] <= report.mended
    assert [finding.suggestions[0] for finding in model.check("On day 3 we fromble it.")] == ["grindle"]
    with pytest.raises(ValueError, match="too little text"):
        model.train_sets(sets, texts[:3])


def test_a_line_without_sounds_is_named(tmp_path):
    texts, sounds = [f"Cat {n} sat on the mat." for n in range(200)], tmp_path / "sounds.tsv"
    sounds.write_text("cat\n")
    with pytest.raises(ValueError, match="sounds.tsv.*line 1"):
        motjuste.train(texts, pronunciations=[sounds])


def test_training_lets_other_threads_run_and_can_be_interrupted(tmp_path):
    rng = random.Random(1)
    texts = [" ".join(rng.choices(["ka", "lo", "mi", "nu", "po", "re"], k=500)) for _ in range(1000)]
    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        motjuste.train(texts, tmp_path / "m")
    assert list(tmp_path.iterdir()) == []


def test_the_command_is_installed():
    command = [Path(sys.executable).with_name("motjuste"), "check", "--format", "short"]
    done = subprocess.run(command, input="You will recieve it.", capture_output=True, text=True)
    assert (done.returncode, '"receive"' in done.stdout) == (1, True)


def test_the_tree_is_an_estimator():
    rows = [[a, b, "x"] for a in range(3) for b in "pq"] * 10
    labels = [7 if (a == 1) != (b == "p") else 3 for a, b, _ in rows]
    assert cross_val_score(motjuste.IGTree(), rows, labels, cv=3).tolist() == [1, 1, 1]
    tree = pickle.loads(pickle.dumps(motjuste.IGTree().fit(rows, labels)))
    assert tree.classes_.tolist() == [3, 7]
    assert tree.predict_proba([[1, "q", "x"], [9, "z", "z"]]).tolist() == [[0, 1], [0.5, 0.5]]


def test_the_permit_and_a_project_s_wishes_hold(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    text = "You will recieve the colour today.\n"
    Path("vendor").mkdir()
    for name in ("a.md", "vendor/a.md"):
        Path(name).write_text(text)
    assert motjuste.fix(Path("vendor/a.md")) == text != motjuste.fix(Path("a.md"))
    assert motjuste.check(Path("vendor/a.md"), explain=True)[0].refusal == "the file is vendored"
    Path("motjuste.toml").write_text("accept = ['recieve']")
    (finding,) = motjuste.check(text, config="motjuste.toml", variant="en-US")
    assert (finding.kind, finding.suggestions) == ("variant", ["color"])


def test_a_history_remembers_forgets_and_blocks(tmp_path: Path) -> None:
    history = motjuste.History(tmp_path / "history")
    for _ in range(10):
        history.remember("We feed Zuzka her supper.")
    best = motjuste.predict("We feed Zukz", complete=True, history=history)[0]
    assert (best.word, best.replaces) == ("Zuzka", "Zukz")
    phrase = motjuste.phrase("We feed", history=history)
    assert phrase is not None and phrase.text == "Zuzka her supper"
    history.block("Zuzka")
    assert motjuste.predict("We feed", history=history)[0].word != "Zuzka"
    assert (history.forget("supper"), history.texts(), history.blocked()) == (10, [], ["Zuzka"])


def test_the_typing_aid_of_the_manual_works(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    manual = (Path(__file__).parents[2] / "docs/prediction.md").read_text(encoding="utf-8")
    steps = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert steps
    monkeypatch.chdir(tmp_path)
    exec("\n".join(steps), {})
