"""A problem from SciPy-style arrays. NumPy and SciPy objects are known by their methods."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Any

from exactmolp.model.errors import InputError, quoted, require_choice, suggestion
from exactmolp.model.linear import LinearForm
from exactmolp.model.numbers import ZERO, Exact, Floats, infinite_sign, to_fraction
from exactmolp.model.problem import Objective, Problem, Row, Sense, Variable

_SENSES: dict[str, Sense] = {
    **dict.fromkeys(("min", "minimize", "minimise"), "min"),
    **dict.fromkeys(("max", "maximize", "maximise"), "max"),
}


def problem_from_arrays(
    objectives: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = None,
    *,
    sense: Any = "min",
    constants: Any = None,
    priorities: Any = None,
    variables: Any = None,
    objective_names: Any = None,
    row_names: Any = None,
    floats: Floats = "decimal",
) -> Problem:
    """`objectives` is one vector or a matrix with a row for each objective."""
    require_choice("floats", floats, ("decimal", "binary"))
    if not _is_sparse(objectives):
        objectives = _entries(objectives, "objectives")
        if not objectives:
            raise InputError("the problem has no objective")
        if not _is_array(objectives[0]):
            objectives = [objectives]
    forms, width = _matrix(objectives, "objectives", None, floats)
    sides = [
        *_constraints(A_ub, b_ub, "ub", width, floats),
        *_constraints(A_eq, b_eq, "eq", width, floats),
    ]
    rows = zip(_names(row_names, "row_names", "c", len(sides)), sides, strict=True)
    return Problem(
        variables_with_bounds(_names(variables, "variables", "x", width), bounds, floats),
        tuple(Row(name, *side) for name, side in rows),
        tuple(
            map(
                Objective,
                _names(objective_names, "objective_names", "u", len(forms)),
                forms,
                _numbers(constants, "constants", len(forms), floats),
                to_priorities(priorities, len(forms)),
            )
        ),
        to_sense(sense),
    )


def to_sense(sense: Any) -> Sense:
    known = _SENSES.get(sense.strip().lower()) if isinstance(sense, str) else None
    if known is None:
        raise InputError(f"the sense must be min or max, not {quoted(sense)}")
    return known


def to_priorities(priorities: Any, count: int) -> list[int]:
    numbers = _numbers(priorities, "priorities", count, "decimal")
    for number in numbers:
        if number.denominator != 1:
            raise InputError(f"a priority must be an integer, not {quoted(number)}")
    return [number.numerator for number in numbers]


def variables_with_bounds(names: list[str], bounds: Any, floats: Floats) -> tuple[Variable, ...]:
    """`bounds` is None, one (lower, upper) pair for all, a pair each, or pairs by name."""
    if isinstance(bounds, Mapping):
        by_name = {str(name): pair for name, pair in bounds.items()}
        for name in sorted(by_name.keys() - set(names)):
            raise InputError(f"bounds: no variable is named {quoted(name)}{suggestion(name, names)}")
        pairs = [by_name.get(name) for name in names]
    else:
        pairs = _pairs(bounds, len(names))
    return tuple(_variable(name, pair, floats) for name, pair in zip(names, pairs, strict=True))


def _pairs(bounds: Any, count: int) -> list[Any]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # scipy.optimize.Bounds
        bounds = zip(bounds.lb, bounds.ub, strict=True)
    pairs = [] if bounds is None else _entries(bounds, "bounds")
    if len(pairs) == 2 and not any(map(_is_array, pairs)):
        pairs = [pairs]
    if len(pairs) <= 1:
        return (pairs or [None]) * count
    return _sized(pairs, "bounds", count)


def _variable(name: str, pair: Any, floats: Floats) -> Variable:
    if pair is None:
        return Variable(name, lower_is_default=True)
    where = f"the bounds of {quoted(name)}"
    lower, upper = _sized(pair, where, 2)
    return Variable(name, _side(lower, -1, where, floats), _side(upper, 1, where, floats))


def _side(value: Any, absent_sign: int, where: str, floats: Floats) -> Fraction | None:
    if value is None or infinite_sign(value) == absent_sign:
        return None
    return _number(value, where, floats)


def _constraints(
    matrix: Any, sides: Any, kind: str, width: int, floats: Floats
) -> list[tuple[LinearForm, Fraction | None, Fraction | None]]:
    forms = [] if matrix is None else _matrix(matrix, f"A_{kind}", width, floats)[0]
    if forms and sides is None:
        raise InputError(f"A_{kind} is given without b_{kind}")
    entries = _vector([] if sides is None else sides, f"b_{kind}")
    if len(entries) != len(forms):
        raise InputError(f"A_{kind} has {len(forms)} rows but b_{kind} has {len(entries)} entries")
    if kind == "ub":
        uppers = [_side(entry, 1, f"b_ub[{i}]", floats) for i, entry in enumerate(entries)]
        return [(form, None, upper) for form, upper in zip(forms, uppers, strict=True)]
    values = _numbers(entries, "b_eq", len(forms), floats)
    return [(form, value, value) for form, value in zip(forms, values, strict=True)]


def _matrix(
    matrix: Any, what: str, width: int | None, floats: Floats
) -> tuple[list[LinearForm], int]:
    if _is_sparse(matrix):
        return _sparse_matrix(matrix, what, width, floats)
    forms = []
    # Equal numbers of different types can print differently, so the type is part of the key.
    converted: dict[tuple[type, Any], Fraction] = {}
    for i, row in enumerate(_entries(matrix, what)):
        entries = _entries(row, f"{what}[{i}]")
        width = len(entries) if width is None else width
        if len(entries) != width:
            raise InputError(f"{what}[{i}] has {len(entries)} entries for {width} variables")
        coefficients: dict[int, Exact] = {}
        for j, entry in enumerate(entries):
            if type(entry) is not int:
                key = (type(entry), entry)
                if not isinstance(entry, str | float):
                    entry = _number(entry, f"{what}[{i}][{j}]", floats)
                elif (entry := converted.get(key)) is None:
                    entry = converted[key] = _number(key[1], f"{what}[{i}][{j}]", floats)
            if entry:
                coefficients[j] = entry
        forms.append(LinearForm.of(coefficients))
    return forms, width or 0


def _sparse_matrix(
    matrix: Any, what: str, width: int | None, floats: Floats
) -> tuple[list[LinearForm], int]:
    if len(matrix.shape) == 1:
        matrix = matrix.reshape(1, -1)
    height, columns = matrix.shape
    if width is not None and columns != width:
        raise InputError(f"{what} has {columns} columns for {width} variables")
    rows: list[dict[int, Exact]] = [{} for _ in range(height)]
    triplets = matrix.tocoo()
    entries = _entries(triplets.data, what)
    for i, j, entry in zip(triplets.row.tolist(), triplets.col.tolist(), entries, strict=True):
        # SciPy sums repeated entries; doing it here keeps the sum exact.
        rows[i][j] = rows[i].get(j, 0) + _number(entry, f"{what}[{i}][{j}]", floats)
    return [LinearForm.of(row) for row in rows], columns


def _names(names: Any, what: str, prefix: str, count: int) -> list[str]:
    if names is None:
        return [f"{prefix}{position + 1}" for position in range(count)]
    listed = _sized(names, what, count)
    return [str(name) if isinstance(name, str) else getattr(name, "name", name) for name in listed]


def _numbers(values: Any, what: str, count: int, floats: Floats) -> list[Fraction]:
    if values is None:
        return [ZERO] * count
    entries = _sized(_vector(values, what), what, count)
    return [_number(entry, f"{what}[{i}]", floats) for i, entry in enumerate(entries)]


def _number(value: Any, where: str, floats: Floats) -> Fraction:
    try:
        return to_fraction(value, floats)
    except InputError as error:
        raise InputError(f"{where}: {error.cause}") from None


def _vector(values: Any, what: str) -> list[Any]:
    """As in SciPy, a scalar or a one-column matrix serves as a vector."""
    if not _is_array(values):
        return [values]
    entries = _entries(values, what)
    return [_sized(entry, what, 1)[0] if _is_array(entry) else entry for entry in entries]


def _sized(values: Any, what: str, count: int) -> list[Any]:
    entries = _entries(values, what)
    if len(entries) != count:
        raise InputError(f"{what}: expected {count} entries, found {len(entries)}")
    return entries


def _entries(values: Any, what: str) -> list[Any]:
    if type(values) is list:
        return values
    if not _is_array(values):
        raise InputError(f"{what} must be a list, not {quoted(values)}")
    if hasattr(values, "to_numpy"):  # a data frame iterates over its labels
        values = values.to_numpy()
    dtype = getattr(values, "dtype", None)
    if dtype is not None and dtype.kind == "b":
        values = values.astype(int)
    elif dtype is not None and dtype.kind == "f" and dtype.itemsize != 8:
        return list(values.__array__())  # `tolist` would widen a float32 and change its decimal
    return list(values.tolist() if hasattr(values, "tolist") else values)


def _is_array(value: Any) -> bool:
    if isinstance(value, str | bytes | Mapping | Set) or getattr(value, "ndim", 1) == 0:
        return False
    return isinstance(value, Iterable) or hasattr(value, "tolist")


def _is_sparse(value: Any) -> bool:
    return hasattr(value, "tocoo")
