"""A verdict, as `check` prints it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from exactmolp.analysis.answer import is_plain_lp
from exactmolp.analysis.pareto import Dominated, Efficient
from exactmolp.model.game import Game
from exactmolp.model.numbers import decimal_text, described
from exactmolp.reports.columns import (
    joined,
    name_text,
    number_cells,
    table,
    values_table,
    wrapped,
)
from exactmolp.reports.outcome import evidence_sections

if TYPE_CHECKING:
    from exactmolp.analysis.audit.verdict import Gap, Verdict, Violation

_MEANINGS = {
    "exact": "The point is exactly optimal.",
    "close": "The point is feasible and optimal within the tolerance {}, but not exactly.",
    "violates": "The point breaks the constraints by more than the tolerance {}.",
    "suboptimal": "The point is feasible within the tolerance {}, but it is not optimal.",
}


def verdict_text(verdict: "Verdict") -> str:
    remarks = [*verdict.notes, *(audit.message for audit in verdict.audits)]
    proof = "a better point, and the optimum" if verdict.loss else "the exact answer"
    return joined(
        [
            [f"verdict: {verdict.verdict}", *wrapped(_meaning(verdict))],
            *_distances(verdict),
            [line for remark in remarks for line in wrapped(remark)],
            _pareto(verdict.pareto),
            [f"-- {proof} (verified as {verdict.certificate.status}) --"],
            *evidence_sections(verdict.problem, verdict.certificate),
        ]
    )


def _meaning(verdict: "Verdict") -> str:
    claimed, true = verdict.claimed_status.replace("_", " "), verdict.certificate.status
    if verdict.verdict == "wrong_status":
        says = "gives an optimum" if claimed == "optimal" else f"is {claimed}"
        truth = "has an optimum" if true == "optimal" else f"is {true}"
        return f"The claim {says}, but the problem {truth}."
    if claimed != "optimal":
        return f"The claim is {claimed}, and the problem is indeed {true}."
    return _MEANINGS[verdict.verdict].format(decimal_text(verdict.tolerance))


def _distances(verdict: "Verdict") -> list[list[str]]:
    broken = [v for v in verdict.violations if v.relative > verdict.tolerance]
    if broken:
        return [["broken constraints, worst first", *_violations(broken)]]
    if verdict.verdict == "suboptimal":
        gaps = [gap for gap in verdict.gaps if gap.relative > verdict.tolerance]
        return [wrapped(_loss(verdict)), ["away from their optimal values", *_gaps(gaps)]]
    if verdict.verdict == "close":
        return [
            ["largest violation", *(_violations(verdict.violations[:1]) or ["  none"])],
            ["largest gap", *(_gaps(verdict.gaps[:1]) or ["  none"])],
        ]
    return []


def _loss(verdict: "Verdict") -> str:
    if verdict.loss is None:
        return "It beats the optimum, which it can only do through its small violations."
    place, name, value, optimal = verdict.loss
    has, best = described(value), described(optimal)
    if is_plain_lp(verdict.problem):
        return f"The objective is {has} at this point, and its optimum is {best}."
    what = "the excess of the coalition" if isinstance(verdict.problem, Game) else "the objective"
    return (
        f"θ first loses at place {place}. There the claim has {has}, which is {what}"
        f" {name_text(name)}, and the optimum has {best}."
    )


def _amount(amount: Fraction, relative: Fraction) -> list[str]:
    return [" ".join(number_cells(amount)).rstrip(), f"relative {decimal_text(relative, 2)}"]


def _violations(violations: Sequence["Violation"]) -> list[str]:
    where = {"lower": "too low by", "upper": "too high by"}
    cells = (
        [f"{v.kind} {name_text(v.name)}", where[v.side], *_amount(v.amount, v.relative)]
        for v in violations
    )
    return table(cells, len(violations))


def _gaps(gaps: Sequence["Gap"]) -> list[str]:
    cells = (
        [
            name_text(gap.name),
            "worse by" if gap.amount > 0 else "better by",
            *_amount(abs(gap.amount), gap.relative),
        ]
        for gap in gaps
    )
    return table(cells, len(gaps))


def _pareto(pareto: Efficient | Dominated | None) -> list[str]:
    if isinstance(pareto, Efficient):
        heading = "Pareto optimal: the point is best for the sum with these weights"
        return [heading, *values_table(pareto.weights)]
    if isinstance(pareto, Dominated):
        heading = "not Pareto optimal: this point is no worse in any objective, and better in one"
        return [heading, *values_table(pareto.dominated_by)]
    return []
