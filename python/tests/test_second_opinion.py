"""The real pretrained model, through every door. The first test downloads it."""

import json
import os
import re
import subprocess
import sys
import urllib.request

import motjuste
import pytest

COMMAND = [sys.executable, "-m", "motjuste"]
# The built-in model alone flags `proof`, and misses `brake`.
RIGHT = "Allow the dough to proof at room temperature."
WRONG = "Take a brake from work."
TEXT = f"{RIGHT}\n\n{WRONG}\n"
HINT = 4


def run(*arguments, text="", **options):
    return subprocess.run([*COMMAND, *arguments], input=text, capture_output=True, text=True, timeout=600, **options)


def words(output):
    return [json.loads(line)["word"] for line in output.stdout.splitlines()]


def test_the_flag_downloads_and_the_model_then_serves_offline():
    assert words(run("check", "--format=json", text=TEXT)) == ["proof"]
    assert words(run("check", "--format=json", "--second-opinion", text=TEXT)) == ["brake"]
    offline = run("check", "--second-opinion", "--explain", text=TEXT, env=os.environ | {"HF_HUB_OFFLINE": "1"})
    assert "the second opinion favours it" in offline.stdout


@pytest.mark.parametrize("arguments", [["check"], ["serve", "--port=0"], ["serve", "--port=0", "--second-opinion"]])
def test_a_key_and_the_server_never_download(tmp_path, arguments):
    (tmp_path / "motjuste.toml").write_text("second-opinion = true\n")
    output = run(*arguments, text=TEXT, cwd=tmp_path, env=os.environ | {"HF_HUB_CACHE": str(tmp_path / "hub")})
    assert (output.returncode, output.stdout) == (2, "")
    assert "motjuste check --second-opinion" in output.stderr
    assert not (tmp_path / "hub").exists()


def test_python_asks_by_a_keyword_or_by_a_configuration(tmp_path):
    config = tmp_path / "motjuste.toml"
    config.write_text("second-opinion = true\n")
    for options, word in [
        ({"second_opinion": True}, "brake"),
        ({"config": config}, "brake"),
        ({"config": config, "second_opinion": False}, "proof"),
    ]:
        assert [finding.word for finding in motjuste.check(TEXT, **options)] == [word]
    with pytest.raises(FileNotFoundError, match="config.json"):
        motjuste.check(TEXT, second_opinion=tmp_path)


def test_the_server_asks():
    with subprocess.Popen([*COMMAND, "serve", "--port=0", "--second-opinion"], stderr=subprocess.PIPE) as server:
        try:
            address = re.search(r"http://[\d.:]+", server.stderr.readline().decode())[0]
            body, headers = json.dumps({"text": TEXT}).encode(), {"Content-Type": "application/json"}
            with urllib.request.urlopen(urllib.request.Request(f"{address}/v1/check", body, headers)) as reply:
                assert [finding["word"] for finding in json.load(reply)["findings"]] == ["brake"]
        finally:
            server.kill()


def test_an_editor_gets_findings_at_once_and_the_opinion_later():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "lsp", "--no-config", "--second-opinion"], **pipes) as server:

        def send(method, params, **more):
            body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more})
            server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
            server.stdin.flush()

        def receive():
            length = int(server.stdout.readline().split()[1])
            return json.loads(server.stdout.read(2 + length))

        send("initialize", {"capabilities": {}}, id=1)
        receive()
        document = {"uri": "untitled:a", "languageId": "plaintext", "version": 1, "text": TEXT}
        send("textDocument/didOpen", {"textDocument": document})
        for line in (0, 2):
            shown = [one for one in receive()["params"]["diagnostics"] if one["severity"] != HINT]
            assert [one["range"]["start"]["line"] for one in shown] == [line]
