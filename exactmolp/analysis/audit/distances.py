"""How far a claimed point is from feasible, and from optimal."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import nlargest

from exactmolp.analysis.audit.tolerance import Sizes
from exactmolp.analysis.audit.verdict import Gap, Loss, Violation
from exactmolp.model.certificate import OptimalCertificate
from exactmolp.model.game import Game, Model
from exactmolp.model.linear import LinearForm
from exactmolp.model.problem import Problem, Row, Variable, values_at
from exactmolp.model.values import Values
from exactmolp.verifier.point import Vector, compare
from exactmolp.verifier.ranking import coalitions_above

MOST_PLAYERS_WRITTEN_OUT = 12

Point = Sequence[Fraction]


def violations_of(model: Model, point: Values, sizes: Sizes) -> tuple[Violation, ...]:
    x = Vector(model, point)
    found: list[Violation] = []
    for j, (variable, value) in enumerate(zip(model.variables, x.of_variables, strict=True)):
        found += _broken(variable, LinearForm((j,), (1,)), value, sizes)
    for row, value in zip(model.rows, x.of_rows, strict=True):
        found += _broken(row, row.form, value, sizes)
    return tuple(sorted(found, key=lambda violation: violation.relative, reverse=True))


def _broken(
    constraint: Row | Variable, form: LinearForm, value: tuple[int, int], sizes: Sizes
) -> Iterator[Violation]:
    for sign, side in (-1, constraint.lower), (1, constraint.upper):
        if side is not None and sign * compare(value, side) > 0:
            amount = abs(Fraction(*value) - side)
            yield Violation(
                "row" if isinstance(constraint, Row) else "bound",
                constraint.name,
                "upper" if sign > 0 else "lower",
                amount,
                amount / max(sizes.of(form), abs(side)),
            )


def gaps_of(problem: Problem, x: Point, best: Point, unit: Fraction) -> tuple[Gap, ...]:
    """All optimal points give an objective the same value, so each is compared with that alone."""
    ours, theirs = Sizes(best, unit), Sizes(x, unit)
    both = values_at(problem.objectives, x), values_at(problem.objectives, best)
    gaps = []
    for objective, value, optimal in zip(problem.objectives, *both, strict=True):
        if amount := problem.sign * (value - optimal):
            size = max(ours.of(objective.form), theirs.of(objective.form))
            gaps.append(Gap(objective.name, value, optimal, amount, abs(amount) / size))
    return tuple(sorted(gaps, key=lambda gap: gap.relative, reverse=True))


def first_loss(problem: Problem, x: Point, best: Point, noise: Fraction) -> Loss | None:
    """The first place that loses by more than `noise`, or else the first that loses at all."""
    values, optimal = values_at(problem.objectives, x), values_at(problem.objectives, best)
    # Among equal values, one that has got worse comes last, which is where θ starts to lose.
    worsening = [problem.sign * (value - best) for value, best in zip(values, optimal, strict=True)]
    order = sorted(
        range(len(values)),
        key=lambda k: (-problem.objectives[k].priority, -problem.sign * values[k], worsening[k]),
    )
    places = zip(order, problem.theta_order(optimal), strict=True)
    losses = [
        Loss(place, problem.objectives[k].name, values[k], optimal[other])
        for place, (k, other) in enumerate(places, 1)
        if problem.sign * (values[k] - optimal[other]) > 0
    ]
    clear = (loss for loss in losses if abs(loss.value - loss.optimal) > noise)
    return next(clear, losses[0] if losses else None)


def comparable_problem(model: Model, certificate: OptimalCertificate, x: Point) -> Problem | None:
    """The problem whose objectives are compared, or None if there is no objective.

    For a large game these are the singletons, which fix the point, and the coalitions at the head
    of θ at either point, down to the last level. A point that differs loses within that head.
    """
    if isinstance(model, Problem):
        return model
    masks = (
        set(range(model.everyone))
        if len(model.players) <= MOST_PLAYERS_WRITTEN_OUT
        else _head(model, certificate, x)
    )
    objectives = tuple(filter(None, map(model.objective, sorted(masks))))
    return Problem(model.variables, model.rows, objectives) if objectives else None


def _head(game: Game, certificate: OptimalCertificate, x: Point) -> set[int]:
    masks = {1 << i for i in range(len(game.players))}
    if certificate.stages:
        last = certificate.stages[-1].level
        just_below = last - (abs(last) or Fraction(1)) / 2**64
        ours = coalitions_above(game, list(certificate.x.values()), just_below)
        theirs = game.excesses(x, coalitions_above(game, x, just_below))
        masks.update(ours, (mask for mask, _ in nlargest(len(ours), theirs, key=lambda e: e[1])))
    return masks
