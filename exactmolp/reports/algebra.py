"""Expressions, constraints and whole problems, as one writes them by hand."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from exactmolp.model.linear import LinearForm
from exactmolp.model.numbers import ZERO, short_text
from exactmolp.model.problem import Problem, Row, Variable, is_fixed
from exactmolp.reports.columns import name_text, table

_MOST_TERMS = 12


def expression_text(
    form: LinearForm, variables: Sequence[Variable], constant: Fraction = ZERO
) -> str:
    terms = [(a, name_text(variables[j].name)) for j, a in islice(form.terms(), _MOST_TERMS)]
    if len(form.indices) > _MOST_TERMS:
        terms.append((Fraction(1), f"… ({len(form.indices) - _MOST_TERMS:,} more terms)"))
    if constant or not terms:
        terms.append((constant, ""))
    text = "".join(
        f" {'-' if a < 0 else '+'} "
        + (name if name and abs(a) == 1 else f"{short_text(abs(a))} {name}".rstrip())
        for a, name in terms
    )
    return "-" * (terms[0][0] < 0) + text[3:]


def constraint_text(constraint: Row | Variable, variables: Sequence[Variable]) -> str:
    if isinstance(constraint, Row):
        middle = expression_text(constraint.form, variables)
    else:
        middle = name_text(constraint.name)
    lower, upper = constraint.lower, constraint.upper
    if upper is None:
        return f"{middle} free" if lower is None else f"{middle} >= {short_text(lower)}"
    if lower is None or is_fixed(constraint):
        return f"{middle} {'<=' if lower is None else '='} {short_text(upper)}"
    return f"{short_text(lower)} <= {middle} <= {short_text(upper)}"


def rows_table(rows: Sequence[Row], variables: Sequence[Variable]) -> list[str]:
    cells = ([f"{name_text(row.name)}:", constraint_text(row, variables)] for row in rows)
    return table(cells, len(rows))


def problem_lines(problem: Problem) -> list[str]:
    variables = problem.variables
    is_ranked = len({objective.priority for objective in problem.objectives}) > 1
    objectives = (
        [
            f"{name_text(u.name)}:",
            expression_text(u.form, variables, u.constant),
            f"(priority {u.priority})" * is_ranked,
        ]
        for u in problem.objectives
    )
    return [
        f"{problem.sense}imize",
        *table(objectives, len(problem.objectives)),
        *["subject to"] * bool(problem.rows),
        *rows_table(problem.rows, variables),
        "bounds",
        *table(([constraint_text(v, variables)] for v in variables), len(variables)),
    ]
