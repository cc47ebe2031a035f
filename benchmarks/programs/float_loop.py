"""The floating-point baseline: the same stage loop on one warm HiGHS model. Reads a VLP file.

It gets every trick of ours that applies to floats: no BLAS threads, no garbage collection,
interior points for a hard first stage, and the primal simplex after pinning. It keeps HiGHS's
default tolerances, which are looser and quicker than ours.
"""

import gc
import gzip
import json
import os
import sys

gc.disable()
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import highspy  # noqa: E402
import numpy as np  # noqa: E402

STATUS = highspy.HighsModelStatus
PATIENCE = 2000


def read_vlp(path: str) -> tuple[highspy.Highs, int, int, int]:
    """HiGHS with (P) of the first stage; the sign of the sense; counts of rows and objectives."""
    with (gzip.open if path.endswith(".gz") else open)(path, "rt") as file:
        lines = [line for line in file.read().splitlines() if line]
    header = next(line for line in lines if line[0] == "p").split()
    sign = 1 if header[2] == "min" else -1
    rows, columns, count = int(header[3]), int(header[4]), int(header[6])
    sides = {
        "i": np.array([[-np.inf, np.inf]] * rows + [[-np.inf, 0]] * count),
        "j": np.array([[0.0, 0.0]] * columns + [[-np.inf, np.inf]]),
    }
    for letter, index, kind, *values in (line.split() for line in lines if line[0] in "ij"):
        lower = float(values[0]) if kind in "lds" else -np.inf
        sides[letter][int(index) - 1] = lower, float(values[-1]) if kind in "uds" else np.inf
    a, o = (
        np.fromstring(" ".join(line[1:] for line in lines if line[0] == letter), sep=" ").reshape(
            -1, 3
        )
        for letter in "ao"
    )
    t = np.column_stack([np.arange(count) + rows + 1, np.full((count, 2), (columns + 1, -1))])
    entries = np.vstack([a, o * (1, 1, sign) + (rows, 0, 0), t])
    entries = entries[np.argsort(entries[:, 0], kind="stable")]
    starts = np.searchsorted(entries[:, 0], np.arange(rows + count) + 1).astype(np.int32)
    highs = highspy.Highs()
    highs.silent()
    highs.addVars(columns + 1, *sides["j"].T.copy())
    highs.changeColCost(columns, 1)
    indices = entries[:, 1].astype(np.int32) - 1
    highs.addRows(
        rows + count, *sides["i"].T.copy(), len(entries), starts, indices, entries[:, 2].copy()
    )
    return highs, sign, rows, count


def solve_first_stage(highs: highspy.Highs) -> None:
    highs.setOptionValue("simplex_iteration_limit", PATIENCE)
    highs.run()
    highs.setOptionValue("simplex_iteration_limit", 2**31 - 1)
    if highs.getModelStatus() == STATUS.kIterationLimit:
        highs.clearSolver()
        highs.setOptionValue("solver", "ipm")
        highs.run()
    highs.setOptionValue("solver", "simplex")
    highs.setOptionValue("simplex_strategy", 4)


def stage_loop(highs: highspy.Highs, sign: int, rows: int, count: int) -> dict[str, object]:
    t, theta = highs.getNumCol() - 1, []
    free = np.arange(rows, rows + count, dtype=np.int32)
    solve_first_stage(highs)
    while highs.getModelStatus() == STATUS.kOptimal:
        level = highs.getObjectiveValue()
        pins = -np.array(highs.getSolution().row_dual)[free] > 1e-9
        pinned, free = free[pins], free[~pins]
        theta += [sign * level] * len(pinned)
        if not len(free):
            return {"status": "optimal", "theta": theta}
        for row in pinned.tolist():
            highs.changeCoeff(row, t, 0)
        highs.changeRowsBounds(len(pinned), pinned, *np.full((2, len(pinned)), level))
        highs.run()
    status = highs.modelStatusToString(highs.getModelStatus()).lower()
    return {"status": "gave up" if theta and status != "unbounded" else status}


print(json.dumps(stage_loop(*read_vlp(sys.argv[1]))))
