"""An irreducible conflict, with the multipliers that prove it."""

from exactmolp.analysis.conflict import Conflict
from exactmolp.model.numbers import short_text
from exactmolp.reports.algebra import constraint_text
from exactmolp.reports.columns import listed, name_text, table, wrapped


def conflict_text(conflict: Conflict) -> str:
    members, problem = conflict.members, conflict.problem
    cells = (
        [
            short_text(member.multiplier),
            "×",
            f"{name_text(member.name)}:" if member.kind == "row" else "bound:",
            constraint_text(row, problem.variables),
        ]
        for member, row in zip(members, problem.rows, strict=True)
    )
    total = sum(member.multiplier * member.rhs for member in members)
    lines = [
        "these constraints cannot all hold, though without any one of them they can",
        *table(cells, len(members)),
        f"their sum is 0 >= {short_text(total)}",
    ]
    if conflict.defaults:
        lines += wrapped(f"the default bound >= 0 takes part, on: {listed(conflict.defaults)}")
    return "\n".join(lines)
