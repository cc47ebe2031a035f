"""Pivot rules, and the guard that makes every one of them terminate."""

from collections.abc import Callable, Collection
from heapq import nlargest

from exactmolp.simplex.arithmetic import Rational
from exactmolp.simplex.outcomes import Rule
from exactmolp.simplex.program import Sparse

# Measuring an edge costs a column of the tableau, so only the most promising ones are measured.
_EDGES_MEASURED = 12


def choose(rule: Rule, gains: Sparse, weight: Callable[[int], Rational] | None = None) -> int:
    """One of the candidates, given what each gains per unit. Ties go to the lowest number."""
    if rule == "bland":
        return min(gains)
    if rule == "dantzig" or weight is None or len(gains) == 1:
        return max(gains, key=lambda variable: (gains[variable], -variable))
    promising = nlargest(_EDGES_MEASURED, gains, key=gains.__getitem__)
    return max(promising, key=lambda variable: (gains[variable] ** 2 / weight(variable), -variable))


class CycleGuard:
    """Hands over to Bland's rule, which cannot cycle, from a repeated basis until progress."""

    def __init__(self, preferred: Rule) -> None:
        self._preferred = preferred
        self._stalled_at: set[int] = set()
        self.rule = preferred

    def record(self, basic: Collection[int], progressed: bool) -> None:
        """Call before each move, with whether it will change the objective."""
        if progressed:
            self._stalled_at.clear()
            self.rule = self._preferred
            return
        # A collision of hashes only hands over early.
        fingerprint = hash(frozenset(basic))
        if fingerprint in self._stalled_at:
            self.rule = "bland"
        self._stalled_at.add(fingerprint)
