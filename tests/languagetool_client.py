"""A real LanguageTool client against the server. usage: languagetool_client.py MOTJUSTE"""

import subprocess
import sys

from language_tool_python import LanguageTool

with subprocess.Popen([sys.argv[1], "serve", "--port", "0"], stderr=subprocess.PIPE, text=True) as server:
    try:
        tool = LanguageTool("en-US", remote_server=server.stderr.readline().split()[-1])
        text = "🙂 It is better then ever. You will recieve it."
        assert tool.correct(text) == "🙂 It is better than ever. You will receive it."
        tool.disabled_rules = {"CONFUSABLE_THAN_THEN"}
        assert [match.replacements[0] for match in tool.check(text)] == ["receive"]
        print("test language-tool-python ... ok")
    finally:
        server.terminate()
