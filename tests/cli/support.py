import json
import os
import subprocess
import sys
from typing import NamedTuple

from tests.data import ROOT

COMMAND = [sys.executable, "-m", "exactmolp"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"}


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


def run(*arguments, command=COMMAND, **more):
    settings = {"env": ENVIRONMENT, "capture_output": True, "encoding": "utf-8", "timeout": 300}
    done = subprocess.run([*command, *map(str, arguments)], **settings | more)
    assert "Traceback" not in done.stderr
    return Ran(done.returncode, done.stdout, done.stderr)


def python(code, *arguments):
    return run("-c", code, *arguments, command=[sys.executable])
