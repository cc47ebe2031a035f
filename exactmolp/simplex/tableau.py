"""The dense tableau, kept free of fractions.

Each basic variable is a row of integers over a denominator, one entry for each nonbasic variable.
A pivot is Bareiss's step, whose division is exact because every entry is a minor of the
constraint matrix. A row with a zero in the pivot column is not touched, so its denominator is
the determinant of the basis at the last pivot that changed it.
"""

from collections.abc import Collection, Mapping

from exactmolp.simplex.arithmetic import Integer, Rational, integer, over_one_denominator, rational
from exactmolp.simplex.program import Program, Sparse
from exactmolp.simplex.rules import LENGTH_BITS


class Tableau:
    edges_worth_measuring = 12

    def __init__(self, program: Program) -> None:
        """Start from the basis of all logical variables."""
        self._program = program
        self._nonbasic = list(range(program.width))
        self._position = {variable: variable for variable in self._nonbasic}
        self._determinant = integer(1)
        self._rows: dict[int, tuple[list[Integer], Integer]] = {}
        for logical in program.rows:
            self.row_added(logical)

    @property
    def basic(self) -> Collection[int]:
        return self._rows.keys()

    def column(self, nonbasic: int) -> Sparse:
        at = self._position[nonbasic]
        return {
            variable: rational(row[at], denominator)
            for variable, (row, denominator) in self._rows.items()
            if row[at]
        }

    def express(self, weights: Mapping[int, Rational]) -> Sparse:
        integers, scale = over_one_denominator(weights.values())
        total = self._combine(dict(zip(weights, integers, strict=True)))
        denominator = scale * self._determinant
        return {
            variable: rational(entry, denominator)
            for variable, entry in zip(self._nonbasic, total, strict=True)
            if entry
        }

    def edge_length(self, nonbasic: int) -> Rational:
        at = self._position[nonbasic]
        rates = [(row[at] << LENGTH_BITS) // below for row, below in self._rows.values() if row[at]]
        return sum([rate * rate for rate in rates], 4**LENGTH_BITS)

    def exchange(self, leaving: int, entering: int) -> None:
        at = self._position.pop(entering)
        pivot_row, old_determinant = self._current(leaving), self._determinant
        # Keep the determinant positive, so that every entry has the sign of its rate.
        sign = 1 if pivot_row[at] > 0 else -1
        pivot = sign * pivot_row[at]
        solved = [-sign * entry for entry in pivot_row]
        solved[at] = sign * old_determinant
        del self._rows[leaving]
        for variable, (row, denominator) in self._rows.items():
            if factor := row[at]:
                row[at] = 0
                row = [
                    (entry * pivot + factor * other) // denominator
                    for entry, other in zip(row, solved, strict=True)
                ]
                self._rows[variable] = row, pivot
        self._rows[entering] = solved, pivot
        self._determinant = pivot
        self._nonbasic[at] = leaving
        self._position[leaving] = at

    def row_added(self, logical: int) -> None:
        self._rows[logical] = self._combine(self._program.rows[logical]), self._determinant

    def row_removed(self, logical: int) -> None:
        del self._rows[logical]

    def entry_removed(self, logical: int, nonbasic: int, entry: int) -> None:
        """The old logical is the new one plus entry × the nonbasic variable: substitute that."""
        at = self._position[nonbasic]
        if logical in self._rows:
            row, denominator = self._rows[logical]
            row[at] -= entry * denominator
        else:
            source = self._position[logical]
            for row, _ in self._rows.values():
                row[at] += entry * row[source]

    def _current(self, variable: int) -> list[Integer]:
        """The variable's row over the present determinant."""
        row, denominator = self._rows[variable]
        if denominator != self._determinant:
            row = [entry * self._determinant // denominator for entry in row]
            self._rows[variable] = row, self._determinant
        return row

    def _combine(self, weights: Mapping[int, Integer]) -> list[Integer]:
        total = [integer(0)] * len(self._nonbasic)
        for variable, weight in weights.items():
            if variable in self._rows:
                row = self._current(variable)
                total = [so_far + weight * entry for so_far, entry in zip(total, row, strict=True)]
            else:
                total[self._position[variable]] += weight * self._determinant
        return total
