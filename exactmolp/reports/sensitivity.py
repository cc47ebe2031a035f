"""The sensitivity report, as `solve --sensitivity` prints it."""

from collections.abc import Iterator
from fractions import Fraction

from exactmolp.analysis.sensitivity import CostRange, Sensitivity, SideRange
from exactmolp.model.numbers import decimal_text, short_text
from exactmolp.reports.columns import MOST_LINES, joined, listed, name_text, table, wrapped

_RELATIONS = {"lower": ">=", "upper": "<=", "both": "="}
_CELL_WIDTH = 11


def sensitivity_text(report: Sensitivity) -> str:
    costs = ([name_text(entry.name), *_cells(entry)] for entry in report.costs[:MOST_LINES])
    sides = (
        [f"{name_text(entry.name)} {_RELATIONS[entry.side]}", *_cells(entry)]
        for entry in report.sides[:MOST_LINES]
    )
    cost_header = ["variable", "value", "reduced cost", "cost", "from", "to"]
    side_header = ["row", "activity", "shadow price", "side", "from", "to"]
    return joined(
        [
            [
                "costs: the point stays optimal while one cost moves within its range",
                *table([cost_header, *costs], len(report.costs) + 1),
            ],
            [
                "sides: a shadow price holds while its side moves within its range",
                *table([side_header, *sides], len(report.sides) + 1),
            ]
            * bool(report.sides),
            *map(wrapped, degeneracy_remarks(report)),
        ]
    )


def degeneracy_remarks(report: Sensitivity) -> Iterator[str]:
    if report.degenerate:
        yield (
            f"The basis is degenerate (basic, yet on a bound: {listed(report.degenerate)}). Other"
            " shadow prices may be valid too, so a price may hold in one direction only, and the"
            " point may stay optimal beyond the range of a cost."
        )
    if report.tied:
        yield (
            f"The dual is degenerate (nonbasic, yet with no price: {listed(report.tied)}). Other"
            " points may be optimal too, and a shadow price may hold beyond its range."
        )


def _cells(entry: CostRange | SideRange) -> list[str]:
    low = "-inf" if entry.low is None else _number(entry.low)
    high = "inf" if entry.high is None else _number(entry.high)
    return [*(_number(field) for field in entry[:-2] if isinstance(field, Fraction)), low, high]


def _number(value: Fraction) -> str:
    text = short_text(value)
    return text if len(text) <= _CELL_WIDTH else f"≈{decimal_text(value)}"
