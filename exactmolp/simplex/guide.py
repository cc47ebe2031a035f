"""The guided engine: start the exact method from a basis that a floating-point solver suggests."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from exactmolp.simplex.arithmetic import ZERO, Rational
from exactmolp.simplex.factorisation import Factorisation
from exactmolp.simplex.method import Simplex
from exactmolp.simplex.outcomes import Outcome
from exactmolp.simplex.program import Program
from exactmolp.simplex.watch import Watch


class Suggestion(NamedTuple):
    basic: Sequence[int]
    # Roughly where each variable is, in the user's units; it picks a nonbasic variable's bound.
    values: Sequence[float]


class Guide(Protocol):
    """Nothing that a guide says is trusted."""

    def suggest(self) -> Suggestion | None: ...

    def bounds_changed(self, variable: int) -> None: ...

    def entry_removed(self, logical: int, column: int) -> None: ...


GuideMaker = Callable[[Program, Watch], Guide]


class GuidedSimplex(Simplex):
    def __init__(self, program: Program, watch: Watch, make_guide: GuideMaker) -> None:
        self._factorisation = Factorisation(program, watch)
        super().__init__(program, self._factorisation, watch)
        self._guide = make_guide(program, watch)

    def solve(self) -> Outcome:
        with self.watch.timing("guide"):
            suggestion = self._guide.suggest()
        if suggestion is not None:
            self._adopt(suggestion)
        return super().solve()

    def _adopt(self, suggestion: Suggestion) -> None:
        program = self.program
        self._factorisation.adopt(suggestion.basic)
        basic = self._factorisation.basic
        resting = {}
        for v, (lower, upper) in enumerate(zip(program.lower, program.upper, strict=True)):
            if (lower or upper) and v not in basic:
                if lower is None or (
                    upper is not None
                    and upper != lower
                    and suggestion.values[v] * program.scale[v] * 2 > lower + upper
                ):
                    lower = upper
                if lower:
                    resting[v] = lower
        self.values = [ZERO] * len(program.lower)
        for variable, value in (resting | self._factorisation.basic_values(resting)).items():
            self.values[variable] = value

    def remove_entry(self, logical: int, nonbasic: int) -> None:
        super().remove_entry(logical, nonbasic)
        self._guide.entry_removed(logical, nonbasic)

    def set_bounds(self, variable: int, lower: Rational | None, upper: Rational | None) -> None:
        super().set_bounds(variable, lower, upper)
        self._guide.bounds_changed(variable)
