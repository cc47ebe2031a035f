"""The solution set, as `solve --solution-set` prints it."""

from typing import TYPE_CHECKING

from exactmolp.reports.algebra import rows_table
from exactmolp.reports.columns import joined, point_text, table, values_table

if TYPE_CHECKING:
    from exactmolp.analysis.solution_set import SolutionSet


def solution_set_text(found: "SolutionSet") -> str:
    size = "the point is unique" if found.is_unique else "the point is not unique"
    sections = [[f"solution set: dimension {found.dimension}, so {size}"]]
    for title, rows in ("equations", found.equations), ("inequalities", found.inequalities):
        if rows:
            sections.append([title, *rows_table(rows, found.variables)])
    if found.second_point is None:
        return joined(sections)
    sections.append(["a second optimal point", *values_table(found.second_point)])
    if found.vertices is None:
        sections.append(["The set is too large to list its vertices and rays."])
    corners = "points from which the lines run" if found.lines else "vertices"
    for title, points in (corners, found.vertices), ("rays", found.rays), ("lines", found.lines):
        if points:
            sections.append([title, *table(([point_text(p)] for p in points), len(points))])
    return joined(sections)
