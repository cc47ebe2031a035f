"""How one problem's variables, expressions and constraints are written."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

from exactmolp.model.game import Game, Model
from exactmolp.model.numbers import ZERO
from exactmolp.model.problem import Objective, Row, Variable, is_fixed
from exactmolp.teaching.text import THIN, Name, Symbol, Text, formula, number_text, say

Letter = Name | Symbol
Terms = Iterable[tuple[int, Fraction]]

RELATIONS = {"lower": " ≥ ", "upper": " ≤ ", "both": " = "}

# Any other name could be taken for a number or for part of a formula.
_WORD = re.compile(r"[^\W\d][\w.\[\](),]*")
_LONGEST_WORD = 20
_NUMBERED = re.compile(r"([A-Za-z])([1-9][0-9]{0,3})")


def term(coefficient: Fraction, letter: Letter | None, is_first: bool = False) -> Text:
    """`+ 2x`, `− y` or `+ 3`; the first of an expression is `2x`, `−y` or `3`."""
    sign = "−" * (coefficient < 0) if is_first else "− " if coefficient < 0 else "+ "
    size = abs(coefficient)
    if letter is None or size == 1:
        return formula(sign, letter or size)
    symbol = letter.as_symbol() if isinstance(letter, Name) else letter
    # 2e1 would read as a number.
    is_close = symbol is not None and symbol.letter not in "eE" and number_text(size).isdigit()
    return formula(sign, size, THIN * (not is_close), letter)


@dataclass(frozen=True)
class Algebra:
    """Writes linear expressions in these letters."""

    letters: Sequence[Letter]
    most_terms: int = 64

    def expression(self, terms: Terms, constant: Fraction = ZERO) -> Text:
        nonzero = ((a, self.letters[j]) for j, a in terms if a)
        shown: list[tuple[Fraction, Letter | None]] = list(islice(nonzero, self.most_terms))
        is_cut = next(nonzero, None) is not None
        if constant or not shown:
            # v(S) − x(S) reads better than −x(S) + v(S).
            leads = constant > 0 and bool(shown) and shown[0][0] < 0
            shown.insert(0 if leads else len(shown), (constant, None))
        parts = [formula(" " * bool(k), term(*pair, not k)) for k, pair in enumerate(shown)]
        return formula(*parts, " + …" * is_cut)

    def objective(self, objective: Objective) -> Text:
        return self.expression(objective.form.terms(), objective.constant)

    def row(self, row: Row) -> Text:
        return between(self.expression(row.form.terms()), row)

    def bounds(self, position: int, variable: Variable) -> Text:
        return between(formula(self.letters[position]), variable)


def between(middle: Text, sides: Row | Variable) -> Text:
    lower, upper = sides.lower, sides.upper
    if upper is None:
        return say("{} free", middle) if lower is None else formula(middle, " ≥ ", lower)
    if lower is None or is_fixed(sides):
        return formula(middle, " ≤ " if lower is None else " = ", upper)
    return formula(lower, " ≤ ", middle, " ≤ ", upper)


class Notation:
    """Letters of ours never clash with the user's variables."""

    def __init__(self, model: Model, is_summary: bool = False) -> None:
        self.model = model
        self._is_game = isinstance(model, Game)
        # Even a large game has short proofs.
        is_brief = is_summary and not self._is_game
        self.most_rows = 12 if is_brief else 64
        self.is_summary = is_summary
        names = [variable.name for variable in model.variables]
        as_given = {name for name in names if _is_word(name) and not self._is_game}
        self._stems = {name.rstrip("0123456789") for name in as_given}
        # Long names would swamp every formula, so they are replaced by numbers and given a key.
        self.needs_key = not self._is_game and max(map(len, names), default=0) > _LONGEST_WORD
        x = self.unused("xχ")
        self.letters: list[Letter] = [
            Name(name) if name in as_given else Symbol(x, str(j) if self.needs_key else name)
            for j, name in enumerate(names, 1)
        ]
        self.algebra = Algebra(self.letters, 5 if is_brief else 64)
        self.t = Symbol(self.unused("tℓ"))

    def unused(self, choices: str) -> str:
        """The first of these letters that no variable has, or else the last with a prime."""
        return next((c for c in choices if c not in self._stems), choices[-1] + "′")

    def objective(self, name: str) -> Letter:
        if self._is_game:
            return Symbol("e", name)
        return Name(name) if _WORD.fullmatch(name) else Symbol("u", name)

    def of_row(self, letter: str, name: str) -> Symbol:
        return Symbol(letter, name[1:] if self._rows_are_numbered else name)

    def of_objective(self, letter: str, name: str) -> Symbol:
        return Symbol(letter, name[1:] if self._objectives_are_numbered else name)

    @cached_property
    def _rows_are_numbered(self) -> bool:
        return _are_numbered(self.model.rows)

    @cached_property
    def _objectives_are_numbered(self) -> bool:
        return not isinstance(self.model, Game) and _are_numbered(self.model.objectives)

    def by_sense(self, under_min: str, under_max: str) -> str:
        return under_min if self.model.sense == "min" else under_max


def _is_word(name: str) -> bool:
    return len(name) <= _LONGEST_WORD and bool(_WORD.fullmatch(name))


def _are_numbered(named: Sequence[Row] | Sequence[Objective]) -> bool:
    """Rows c1, c2, … get the paper's σ1, σ2, …"""
    names = [entry.name for entry in named]
    return all(map(_NUMBERED.fullmatch, names)) and len({name[0] for name in names}) == 1
