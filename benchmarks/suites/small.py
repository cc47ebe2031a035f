"""Small problems: the tableau beside other exact codes, start-up, and the choice of engine."""

import json
import sys
from fractions import Fraction
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import exactmolp as em
from benchmarks.instances import dense_lp
from benchmarks.measuring import ROOT, require, run_once, run_ours, summarise, time_call

Arrays = tuple[list[int], list[list[int]], list[int]]


def _tableau(arrays: Arrays) -> Fraction:
    return em.solve(em.Problem.from_arrays(*arrays), engine="tableau").theta[0]


def _cddlib(arrays: Arrays) -> Fraction:
    import cdd.gmp

    costs, matrix, sides = arrays
    rows = [[side, *(-entry for entry in row)] for row, side in zip(matrix, sides, strict=True)]
    rows += [[0, *(int(j == k) for k in range(len(costs)))] for j in range(len(costs))]
    program = cdd.gmp.linprog_from_array([*rows, [0, *costs]], cdd.LPObjType.MIN)
    cdd.gmp.linprog_solve(program)
    return program.obj_value


def _sympy(arrays: Arrays) -> Fraction:
    from sympy.core.cache import clear_cache
    from sympy.solvers.simplex import linprog

    clear_cache()
    return Fraction(str(linprog(*arrays)[0]))


def dense(data: Path, scratch: Path) -> None:
    peers = {name: peer for name, peer in (("cdd", _cddlib), ("sympy", _sympy)) if find_spec(name)}
    for size in 30, 60:
        ratios: dict[str, dict[str, float]] = {name: {} for name in peers}
        for seed in range(5):
            arrays = dense_lp(size, seed)
            ours, value = time_call(partial(_tableau, arrays))
            line = f"{size}×{size}, seed {seed}: {ours:.3f} s"
            for name, peer in peers.items():
                theirs, their_value = time_call(partial(peer, arrays))
                require(value == their_value, f"{name} disagrees")
                ratios[name][f"seed {seed}"] = theirs / ours
                line += f"  {name} {theirs:.3f} s"
            print(line)
        for name in peers:
            summarise(f"{name} / ours at {size}×{size}", ratios[name])


def startup(data: Path, scratch: Path) -> None:
    ours = [sys.executable, "-m", "exactmolp", "solve", ROOT / "examples" / "paper.lp"]
    numpy = [sys.executable, "-c", "import numpy"]
    pairs = [(run_once(ours, 60), run_once(numpy, 60)) for _ in range(21)]
    require(all(run.status == 0 for pair in pairs for run in pair), "a command failed")
    summarise(
        "the paper's example / importing NumPy",
        {f"run {k}": a.seconds / b.seconds for k, (a, b) in enumerate(pairs, 1)},
    )


def engines(data: Path, scratch: Path) -> None:
    """Where the guided engine, with its imports, overtakes the tableau."""
    paths = {}
    for size in 30, 50, 70, 90:
        paths[f"dense {size}"] = scratch / f"dense{size}.json"
        arrays = dict(zip(("c", "A_ub", "b_ub"), dense_lp(size, 0), strict=True))
        paths[f"dense {size}"].write_text(json.dumps(arrays))
    real = [*data.glob("netlib/*.gz"), *data.glob("molp/inner/*.gz")]
    paths |= {path.name: path for path in real if path.stat().st_size < 6000}
    problems = {name: em.read(path) for name, path in paths.items()}
    cells = {
        name: (len(p.rows) + len(p.objectives)) * len(p.variables) for name, p in problems.items()
    }
    for name in sorted(cells, key=cells.__getitem__):
        if cells[name] < 20_000:
            tableau, guided = (
                run_ours("solve", paths[name], "--engine", e) for e in ("tableau", "guided")
            )
            require(tableau.theta == guided.theta, f"the engines disagree on {name}")
            ratio = tableau.seconds / guided.seconds
            print(f"{name:24}{cells[name]:7} cells  tableau / guided {ratio:.2f}")
