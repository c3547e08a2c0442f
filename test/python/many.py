"""Runs the Python verifier many times in one process, so that each signature and pairing is worked out once.

Each line of input is a JSON list of arguments, and each line of output is the exit status and what was printed.
"""

import io
import json
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / "verifier/python"))

from allot_verify.command import main

for line in sys.stdin.buffer:
    with redirect_stdout(io.StringIO()) as stdout, redirect_stderr(io.StringIO()) as stderr:
        status = main(json.loads(line))
    print(json.dumps({"status": status, "stdout": stdout.getvalue(), "stderr": stderr.getvalue()}), flush=True)
