"""A basis held as an exact sparse factorisation.

Only the *kernel* needs factorising: the rows whose logical is nonbasic, on the basic structural
columns. Most of it is triangular and is solved by substitution; the rest is the *nucleus*.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from exactmolp.simplex.arithmetic import ONE, Integer, Rational, over_one_denominator, rational
from exactmolp.simplex.nucleus import Nucleus
from exactmolp.simplex.program import Program, Sparse
from exactmolp.simplex.rules import squared_length
from exactmolp.simplex.watch import Watch

Lines = Mapping[int, dict[int, int]] | Sequence[dict[int, int]]
# Pairs of an equation and the unknown that it settles.
Pivots = list[tuple[int, int]]


class _Factors(NamedTuple):
    row_singletons: Pivots
    nucleus: Nucleus
    column_singletons: Pivots


class Factorisation:
    edges_worth_measuring = 1

    def __init__(self, program: Program, watch: Watch) -> None:
        """Start from the basis of all logical variables."""
        self._program = program
        self._watch = watch
        self._basic = set(program.rows)
        self._factors: _Factors | None = None

    @property
    def basic(self) -> Collection[int]:
        return self._basic

    def adopt(self, suggested: Iterable[int]) -> None:
        """Take as much of any set of variables as is independent, and fill up with logicals."""
        program = self._program
        self._basic = {v for v in suggested if 0 <= v < program.width or v in program.rows}
        self._factors = None
        self._factorise()

    def basic_changes(self, changes: Sparse) -> Sparse:
        """How the basic variables move when the nonbasic ones move by these amounts."""
        program, factors = self._program, self._factorise()
        numerators, denominator = over_one_denominator(changes.values())
        # What is left of each equation s_i − Σ a_ij x_j = 0 once the known changes are put in.
        rest: Sparse = {}
        for variable, value in zip(changes, numerators, strict=True):
            if variable < program.width:
                _subtract(rest, program.columns[variable], value)
            else:
                rest[variable] = rest.get(variable, 0) + value
        solution, rest, scale = _solve(rest, program.columns, *factors, transposed=False)
        denominator *= scale
        solution.update({logical: -value for logical, value in rest.items() if value})
        return _divided(solution, denominator)

    def column(self, nonbasic: int) -> Sparse:
        return self.basic_changes({nonbasic: ONE})

    def express(self, weights: Mapping[int, Rational]) -> Sparse:
        if not weights:
            return {}
        program = self._program
        row_singletons, nucleus, column_singletons = self._factorise()
        numerators, denominator = over_one_denominator(weights.values())
        rest: Sparse = {}
        for variable, weight in zip(weights, numerators, strict=True):
            if variable < program.width:
                rest[variable] = rest.get(variable, 0) + weight
            else:
                _subtract(rest, program.rows[variable], -weight)
        duals, rest, scale = _solve(
            rest, program.rows, column_singletons, nucleus, row_singletons, transposed=True
        )
        return _divided(duals | rest, denominator * scale)

    def edge_length(self, nonbasic: int) -> Rational:
        return squared_length(self.column(nonbasic).values())

    def exchange(self, leaving: int, entering: int) -> None:
        self._basic.remove(leaving)
        self._basic.add(entering)
        self._factors = None

    def row_added(self, logical: int) -> None:
        self._basic.add(logical)

    def row_removed(self, logical: int) -> None:
        self._basic.remove(logical)

    def entry_removed(self, logical: int, nonbasic: int, entry: int) -> None:
        """The factors hold basic columns only."""

    def _factorise(self) -> _Factors:
        while self._factors is None:
            program = self._program
            rows = program.rows.keys() - self._basic
            columns = self._basic - program.rows.keys()
            column_singletons = _peel(columns, rows, program.columns, program.rows)
            row_singletons = _peel(rows, columns, program.rows, program.columns)
            matrix = {
                i: {j: entry for j, entry in program.rows[i].items() if j in columns}
                for i in sorted(rows)
            }
            nucleus = Nucleus(matrix, self._watch)
            spare_rows, spare_columns = rows - nucleus.rows, columns - nucleus.columns
            if spare_rows or spare_columns:
                self._basic = (self._basic | spare_rows) - spare_columns
            else:
                self._factors = _Factors(row_singletons, nucleus, column_singletons)
        return self._factors


def _peel(lines: set[int], crossing: set[int], entries: Lines, crossing_entries: Lines) -> Pivots:
    """Remove each line that has one entry left, with the line that crosses it there."""
    counts = {line: len(crossing.intersection(entries[line])) for line in lines}
    ready = [line for line, count in counts.items() if count == 1]
    pivots = []
    for line in ready:
        if counts[line] == 1:
            (other,) = crossing.intersection(entries[line])
            pivots.append((line, other))
            lines.remove(line)
            crossing.remove(other)
            for touched in lines.intersection(crossing_entries[other]):
                counts[touched] -= 1
                if counts[touched] == 1:
                    ready.append(touched)
    return pivots


def _solve(
    rest: Sparse, lines: Lines, first: Pivots, nucleus: Nucleus, last: Pivots, transposed: bool
) -> tuple[Sparse, Sparse, Integer]:
    """Solve the kernel's equations, and return what is left of those outside it as well.

    Both are to be divided by the third result. Scaling by the nucleus's denominator keeps every
    later gcd short.
    """
    solution: Sparse = {}
    _substitute(first, lines, rest, solution)
    core, scale = nucleus.solve(rest, transposed)
    if scale != 1:
        rest = {equation: value * scale for equation, value in rest.items() if value}
        solution = {unknown: value * scale for unknown, value in solution.items()}
    for unknown, value in core.items():
        _subtract(rest, lines[unknown], value)
    _substitute([(other, line) for line, other in reversed(last)], lines, rest, solution)
    return solution | core, rest, scale


def _substitute(pivots: Pivots, lines: Lines, rest: Sparse, solution: Sparse) -> None:
    for equation, unknown in pivots:
        if value := rest.get(equation):
            line = lines[unknown]
            pivot = line[equation]
            value = value * pivot if pivot in (1, -1) else rational(value, pivot)
            solution[unknown] = value
            _subtract(rest, line, value)


def _subtract(total: Sparse, line: dict[int, int], factor: Rational) -> None:
    so_far = total.get
    for index, entry in line.items():
        total[index] = so_far(index, 0) - entry * factor


def _divided(values: Sparse, denominator: Integer) -> Sparse:
    unit = rational(1, denominator)
    return {index: value * unit for index, value in values.items() if value}
