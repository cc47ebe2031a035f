"""Stopping a run, and watching one. The problem is far too large to finish meanwhile."""

import json
import os
import signal
import subprocess

import pytest

from benchmarks.instances import dense_lp
from tests.cli.support import COMMAND, ENVIRONMENT, run

pty = pytest.importorskip("pty")


@pytest.fixture
def slow(tmp_path):
    path = tmp_path / "slow.json"
    path.write_text(json.dumps(dict(zip(("c", "A_ub", "b_ub"), dense_lp(500, 1), strict=True))))
    return path


def test_a_time_limit_is_status_3_and_keeps_an_earlier_file(slow, tmp_path):
    saved = tmp_path / "proof.json"
    saved.write_text("earlier")
    ran = run("solve", slow, "--engine", "tableau", "--time-limit", "0.7", "--certificate", saved)
    assert (ran.status, ran.out, saved.read_text()) == (3, "", "earlier")
    assert "time limit" in ran.err


def test_a_terminal_shows_progress_and_ctrl_c_leaves_nothing(slow, tmp_path):
    reader, writer = pty.openpty()
    arguments = ["solve", slow, "--engine", "tableau", "--certificate", tmp_path / "proof.json"]
    with subprocess.Popen(
        [*COMMAND, *arguments],
        env=ENVIRONMENT,
        stderr=writer,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(writer)
        shown = b""
        while b"stage 1" not in shown:
            shown += os.read(reader, 1024)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(reader, 1024)
    os.close(reader)
    assert process.returncode == 130
    assert b"Traceback" not in shown
    assert list(tmp_path.iterdir()) == [slow]
