"""Finds an unsettled objective that comes before a level, in a problem or among all coalitions.

Whatever is settled stays settled, so each objective is looked at once.
"""

from array import array
from collections.abc import Container, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain

from exactmolp.model.coalitions import split_sums
from exactmolp.model.game import Game
from exactmolp.model.linear import LinearForm
from exactmolp.model.numbers import common_denominator
from exactmolp.model.problem import Objective, Problem, values_at
from exactmolp.verifier.span import Span


class ProblemRanking:
    def __init__(self, problem: Problem, x: Sequence[Fraction]) -> None:
        self._sign = problem.sign
        values = values_at(problem.objectives, x)
        # The objective that θ lists first is at the end, where it is cheap to remove.
        order = reversed(problem.theta_order(values))
        self._waiting = [(problem.objectives[k], values[k]) for k in order]

    def unsettled_before(
        self, priority: int, level: Fraction, pinned: Container[str], span: Span
    ) -> Objective | None:
        while self._waiting:
            objective, value = self._waiting[-1]
            if (objective.priority, self._sign * value) <= (priority, self._sign * level):
                break
            if objective.name not in pinned and objective.form not in span:
                return objective
            self._waiting.pop()
        return None

    def unsettled(self, pinned: Container[str], span: Span) -> Objective | None:
        waiting = (objective for objective, _ in reversed(self._waiting))
        return next((u for u in waiting if u.name not in pinned and u.form not in span), None)


def coalitions_above(game: Game, x: Sequence[Fraction], level: Fraction) -> Sequence[int]:
    """One pass over all 2^n masks, a block at a time."""
    rate, weights, constant = game.overshoot(x, level)
    low, high = split_sums(weights)
    above = array("I")
    for block, rest in enumerate(high):
        start, bound = block * len(low), -rest - constant
        masks = range(start, start + len(low))
        entries = zip(masks, game.scaled[start : masks.stop], low, strict=True)
        above.extend([mask for mask, worth, share in entries if rate * worth + share > bound])
    return array("I", filter(game.has_excess, above))


class GameRanking:
    """Accounts for every coalition by its mask, without building an objective for it."""

    def __init__(self, game: Game, x: Sequence[Fraction], levels: Iterable[Fraction]) -> None:
        self._game = game
        # For each level, ascending: the coalitions above it that are not above the next one.
        self._waiting: list[tuple[Fraction, Sequence[int]]] = []
        for level in sorted(set(levels)):
            if not self._waiting:
                above: Sequence[int] = coalitions_above(game, x, level)
            else:
                previous, masks = self._waiting.pop()
                between, above = self._split(masks, x, level)
                self._waiting.append((previous, between))
            self._waiting.append((level, above))

    def _split(
        self, masks: Sequence[int], x: Sequence[Fraction], level: Fraction
    ) -> tuple[Sequence[int], Sequence[int]]:
        rate, weights, constant = self._game.overshoot(x, level)
        low, high = split_sums(weights)
        scaled, size = self._game.scaled, len(low)
        parts = array("I"), array("I")
        for mask in masks:
            overshoot = rate * scaled[mask] + low[mask % size] + high[mask // size] + constant
            parts[overshoot > 0].append(mask)
        return parts

    def unsettled_before(
        self, priority: int, level: Fraction, pinned: Container[str], span: Span
    ) -> Objective | None:
        ahead = []
        while self._waiting and self._waiting[-1][0] >= level:
            ahead.append(self._waiting.pop()[1])
        if not any(ahead):
            return None
        return self._first_objective(self._outside(span, chain.from_iterable(ahead)))

    def unsettled(self, pinned: Container[str], span: Span) -> Objective | None:
        if span.is_everything():
            return None
        outside = self._outside(span, range(self._game.everyone))
        return self._first_objective(filter(self._game.has_excess, outside))

    def _first_objective(self, masks: Iterator[int]) -> Objective | None:
        return self._game.objective(next(masks, 0))

    def _outside(self, span: Span, masks: Iterable[int]) -> Iterator[int]:
        """A coalition lies in the span exactly when its members' remainders sum to zero.

        Each remainder is packed into one integer, in a base too large for any sum to carry.
        """
        count = len(self._game.players)
        remainders = [span.remainder(LinearForm((i,), (1,))) for i in range(count)]
        digits, _ = common_denominator(r.get(j, 0) for r in remainders for j in range(count))
        base = sum(map(abs, digits)) + 1
        packed = [sum(digits[i * count + j] * base**j for j in range(count)) for i in range(count)]
        low, high = split_sums(packed)
        size = len(low)
        return (mask for mask in masks if low[mask % size] + high[mask // size])
