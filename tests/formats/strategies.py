"""Hypothesis strategies for problems with awkward names and numbers."""

from fractions import Fraction

from hypothesis import strategies as st

from exactmolp.model.linear import LinearForm
from exactmolp.model.problem import Objective, Problem, Row, Variable

decimals = st.builds(
    lambda digits, places: Fraction(digits, 10**places),
    st.integers(-3, 3) | st.integers(-(10**18), 10**18),
    st.sampled_from([0, 0, 1, 3, 40]),
)
rationals = decimals | st.fractions(-50, 50, max_denominator=21)

AWKWARD = (
    "x|y|e1|E|end|st|free|bin|inf|inflow|max|and|RHS|BND|ROWS|NAME|MARKER|'MARKER'|1|2x|a b|a_b"
    "|x[0]|x(0)|x(1,2)|x₁|x1|λ|цена|数量|मूल्य|$|*a|a+b|r|r~upper|a:b|\\|x.|log(x)|Weight|e\u0301|é"
)
names = st.sampled_from(AWKWARD.split("|")) | st.text(min_size=1, max_size=4)


@st.composite
def problems(draw, loose=rationals, most_objectives=3, constants=True, priorities=True):
    """Rows hold any rationals; `loose` gives the numbers that scaling a row cannot mend."""

    def distinct(least, most):
        return draw(st.lists(names, min_size=least, max_size=most, unique=True))

    def sides(numbers):
        pair = [draw(st.none() | numbers) for _ in range(2)]
        if draw(st.booleans()) and draw(st.booleans()):
            return pair[0], pair[0]
        return pair if None in pair else sorted(pair)

    variables = tuple(Variable(name, *sides(loose)) for name in distinct(1, 4))

    def form(numbers):
        return LinearForm.of(draw(st.dictionaries(st.integers(0, len(variables) - 1), numbers)))

    rows = tuple(Row(name, form(rationals), *sides(rationals)) for name in distinct(0, 4))
    ranked = priorities and draw(st.booleans())
    objectives = tuple(
        Objective(
            name, form(loose), draw(loose) if constants else Fraction(0), (1 - 2 * k) * ranked
        )
        for k, name in enumerate(distinct(1, most_objectives))
    )
    return Problem(variables, rows, objectives, draw(st.sampled_from(["min", "max"])))
