"""What may import what, in the source and at run time."""

import ast
import sys

import pytest

from tests.cli.support import python
from tests.data import ROOT
from tests.problems import EXAMPLES

CORE = {"model", "verifier", "simplex", "solver"}
MAY_IMPORT = {
    "model": set(),
    "verifier": {"model"},
    "formats": {"model"},
    "simplex": {"model"},
    "solver": CORE,
    # Its results print themselves.
    "analysis": CORE | {"reports"},
    "reports": CORE | {"analysis"},
    "teaching": CORE | {"analysis", "reports", "formats"},
    "api": CORE | {"analysis", "reports", "formats", "teaching"},
    "cli": CORE | {"analysis", "reports", "formats", "teaching", "api"},
}
HEAVY = {"numpy", "highspy", "sympy", "matplotlib", "scipy", "rich", "jinja2"}


def imports_of(layer):
    for path in (ROOT / "exactmolp" / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


def loaded_by(*arguments):
    code = (
        "import sys; from exactmolp.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    )
    return set(python(code, *arguments).out.splitlines()[-1].split())


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_one_way(layer):
    used = {name.split(".")[1] for name in imports_of(layer) if name.startswith("exactmolp.")}
    assert used <= MAY_IMPORT[layer] | {layer}


@pytest.mark.parametrize("layer", ["model", "verifier"])
def test_the_verifier_needs_only_the_standard_library(layer):
    assert {name.split(".")[0] for name in imports_of(layer)} <= {
        "exactmolp",
        *sys.stdlib_module_names,
    }


@pytest.mark.parametrize("arguments", [("solve", "paper.lp"), ("nucleolus", "voting.json")])
def test_a_textbook_problem_loads_no_heavy_library(arguments):
    loaded = loaded_by(arguments[0], EXAMPLES / arguments[1])
    assert "exactmolp.simplex.tableau" in loaded
    assert not loaded & HEAVY


def test_verify_loads_no_solver():
    loaded = loaded_by("verify", EXAMPLES / "paper.lp", ROOT / "proofs/certificates/paper.json")
    assert "exactmolp.verifier.optimal" in loaded
    assert not loaded & {*HEAVY, "gmpy2", "exactmolp.simplex", "exactmolp.solver"}
