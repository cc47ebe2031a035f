"""The floating-point guide: a copy of the program in HiGHS, which suggests bases."""

from collections.abc import Sequence
from itertools import accumulate, chain
from math import inf
from typing import Any

import highspy
import numpy as np

from exactmolp.simplex.arithmetic import Rational
from exactmolp.simplex.guide import Suggestion
from exactmolp.simplex.program import Program, Sparse
from exactmolp.simplex.watch import Watch

_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "solver": "simplex",
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "small_matrix_value": 1e-12,
    "large_matrix_value": 1e30,
    "infinite_bound": 1e30,
    "infinite_cost": 1e30,
}
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_STATUS = highspy.HighsModelStatus


class HighsGuide:
    """Rows are never deleted from the copy, so a logical's row is its number less the width."""

    def __init__(self, program: Program, watch: Watch) -> None:
        self._program = program
        self._watch = watch
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._copied = 0
        self._changed_bounds: set[int] = set()
        self._costs: Sparse = {}

    def bounds_changed(self, variable: int) -> None:
        self._changed_bounds.add(variable)

    def entry_removed(self, logical: int, column: int) -> None:
        if logical < self._copied:
            self._highs.changeCoeff(logical - self._program.width, column, 0.0)

    def suggest(self) -> Suggestion | None:
        self._synchronise()
        self._run()
        return self._suggestion()

    def _run(self) -> Any:
        remaining = self._watch.remaining()
        if remaining is not None:
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + max(remaining, 0))
        self._highs.run()
        self._watch.check()
        return self._highs.getModelStatus()

    def _suggestion(self) -> Suggestion | None:
        if not self._highs.getNumNz() or not self._highs.getInfo().basis_validity:
            return None
        status, basic = self._highs.getBasicVariables()
        if status != highspy.HighsStatus.kOk:
            return None
        solution = self._highs.getSolution()
        basic = np.where(basic < 0, self._program.width - 1 - basic, basic).tolist()
        return Suggestion(basic, solution.col_value + solution.row_value)

    def _synchronise(self) -> None:
        program, highs = self._program, self._highs
        if not self._copied:
            highs.addVars(program.width, *self._bounds(range(program.width)))
            self._copied = program.width
        if changed := sorted(v for v in self._changed_bounds if v < self._copied):
            rows = np.array(changed, dtype=np.int32) - program.width
            highs.changeRowsBounds(len(rows), rows, *self._bounds(changed))
        self._changed_bounds.clear()
        if new := range(self._copied, len(program.lower)):
            self._add_rows(new)
            self._copied = new.stop
        if program.costs != self._costs:
            self._costs = dict(program.costs)
            self._set_costs()

    def _add_rows(self, logicals: range) -> None:
        program = self._program
        rows = [program.rows.get(logical, {}) for logical in logicals]
        scales = program.scale[logicals.start :]
        entries = [
            entry / scale for row, scale in zip(rows, scales, strict=True) for entry in row.values()
        ]
        self._highs.addRows(
            len(rows),
            *self._bounds(logicals),
            len(entries),
            np.fromiter(accumulate(map(len, rows), initial=0), np.int32),
            np.fromiter(chain.from_iterable(rows), np.int32),
            np.array(entries),
        )

    def _set_costs(self) -> None:
        program = self._program
        costs = np.zeros(program.width)
        for variable, cost in program.costs.items():
            for j, entry in program.rows.get(variable, {variable: 1}).items():
                costs[j] += float(cost * entry)
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def _bounds(self, variables: Sequence[int]) -> tuple[Any, Any]:
        program = self._program
        lower = [_to_float(program.lower[v], program.scale[v], -inf) for v in variables]
        upper = [_to_float(program.upper[v], program.scale[v], inf) for v in variables]
        return np.array(lower), np.array(upper)


def _to_float(bound: Rational | None, scale: int, absent: float) -> float:
    if bound is None:
        return absent
    try:
        return float(bound if scale == 1 else bound / scale)
    except OverflowError:
        return absent
