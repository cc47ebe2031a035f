import io
import json
import subprocess
import sys

import pytest

import exactmolp as em
from exactmolp.cli.main import main
from tests.data import ROOT
from tests.teaching.cases import PAPER, WYNDOR

PAPER_FILE = str(ROOT / "examples" / "paper.lp")


def test_the_command_prints_what_python_does(capsys):
    flags = ["--pivots", "--rule", "bland", "--simplex", "dual", "--style", "dictionary"]
    assert main(["explain", PAPER_FILE, *flags, "--method", "dual"]) == 0
    how = {"rule": "bland", "simplex": "dual", "style": "dictionary", "method": "dual"}
    assert capsys.readouterr().out == f"{em.explain(PAPER, pivots=True, **how)}\n"


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.html", "<!DOCTYPE"), ("a.TEX", r"\documentclass"), ("a.md", "# A"), ("a.txt", "A worked")],
)
def test_the_extension_chooses_the_medium(name, start, tmp_path):
    assert main(["explain", PAPER_FILE, "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def printed(monkeypatch, encoding, is_terminal):
    class Stream(io.TextIOWrapper):
        def isatty(self):
            return is_terminal

    stream = Stream(io.BytesIO(), encoding, newline="\n")
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setenv("COLUMNS", "80")
    assert main(["explain", PAPER_FILE, "--pivots"]) == 0
    return stream.buffer.getvalue()


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_redirect_gets_utf_8(encoding, monkeypatch):
    assert printed(monkeypatch, encoding, False).decode() == f"{em.explain(PAPER, pivots=True)}\n"


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_a_terminal_gets_plain_spellings_of_what_it_cannot_show(encoding, monkeypatch):
    text = printed(monkeypatch, encoding, True).decode(encoding)
    assert ("x - y ≤ 1" if encoding == "cp437" else "x - y <= 1") in text and "Pi = {u1}" in text
    assert "\\" not in text and max(map(len, text.splitlines())) <= 80


def test_an_unknown_extension_is_bad_input(tmp_path, capsys):
    assert main(["explain", PAPER_FILE, "-o", str(tmp_path / "a.pdf")]) == 2
    assert ".html, .tex" in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_a_game_takes_the_game_options(tmp_path, capsys):
    (tmp_path / "game.txt").write_text("4 6 8")
    assert main(["explain", str(tmp_path / "game.txt"), "--order", "binary", "--cost"]) == 0
    assert "(x1, x2) = (3, 5)" in capsys.readouterr().out


def test_solve_reports_sensitivity_and_dual_writes_a_problem(tmp_path, capsys):
    WYNDOR.write(tmp_path / "glass.lp")
    assert main(["solve", str(tmp_path / "glass.lp"), "--sensitivity", "--json"]) == 0
    side = json.loads(capsys.readouterr().out)["sensitivity"]["sides"][1]
    assert (side["shadow_price"], side["low"], side["high"]) == ("3/2", "6", "18")
    assert main(["dual", PAPER_FILE, "--stage", "2"]) == 0
    assert em.solve(em.parse(capsys.readouterr().out)).theta == (-2,)


def test_explaining_in_a_terminal_loads_no_heavy_library():
    script = (
        "import sys, exactmolp as em; str(em.explain(em.read(sys.argv[1])));"
        "print(sorted({'sympy', 'numpy', 'highspy', 'jinja2'} & set(sys.modules)))"
    )
    output = subprocess.check_output([sys.executable, "-c", script, PAPER_FILE], cwd=ROOT)
    assert output.strip() == b"[]"
