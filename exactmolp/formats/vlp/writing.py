"""A problem as VLP text."""

from exactmolp.formats.decimals import Coefficients, decimal_of, decimal_rows
from exactmolp.formats.notes import Notes
from exactmolp.formats.spelling import require_no_priorities
from exactmolp.model.errors import InputError, quoted
from exactmolp.model.problem import Problem, Row, Variable, is_fixed


def vlp_text(problem: Problem, notes: Notes) -> str:
    require_no_priorities(problem, "vlp")
    for objective in problem.objectives:
        if objective.constant:
            name = quoted(objective.name)
            raise InputError(f"VLP files cannot hold the constant of {name}; LP, MOP and JSON can")
    rows = decimal_rows(problem, "vlp", notes)
    _note_names(problem, notes)
    coefficients = Coefficients()
    matrix, costs = (
        [
            f"{letter} {i} {j + 1} {number}"
            for i, entry in enumerate(entries, 1)
            for j, number in coefficients.of(entry.form)
        ]
        for letter, entries in (("a", rows), ("o", problem.objectives))
    )
    sizes = (len(rows), len(problem.variables), len(matrix), len(problem.objectives), len(costs))
    lines = [
        f"p vlp {problem.sense} {' '.join(map(str, sizes))}",
        *matrix,
        *costs,
        *(f"i {i} {_sides(row)}" for i, row in enumerate(rows, 1)),
        *(f"j {j} {_sides(variable)}" for j, variable in enumerate(problem.variables, 1)),
        "e",
    ]
    return "\n".join(lines) + "\n"


def _note_names(problem: Problem, notes: Notes) -> None:
    parts = {"x": problem.variables, "c": problem.rows, "u": problem.objectives}
    for prefix, entries in parts.items():
        for position, entry in enumerate(entries, 1):
            if entry.name != f"{prefix}{position}":
                message = f"VLP has no names, so {quoted(entry.name)} becomes {prefix}{position}"
                notes.add("names", message)


def _sides(constraint: Row | Variable) -> str:
    sides = [side for side in (constraint.lower, constraint.upper) if side is not None]
    if is_fixed(constraint):
        return f"s {decimal_of(sides[0])}"
    kind = "fld"[len(sides)] if constraint.lower is not None or not sides else "u"
    return " ".join([kind, *map(decimal_of, sides)])
