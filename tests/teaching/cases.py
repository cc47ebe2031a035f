"""Problems whose answers are known from books or by hand, and random small ones."""

from fractions import Fraction

from hypothesis import strategies as st

import exactmolp as em
from exactmolp.model.linear import LinearForm
from exactmolp.model.problem import Objective, Row, Variable
from tests.data import ROOT

PAPER = em.read(ROOT / "examples" / "paper.lp")
# Hillier and Lieberman's Wyndor Glass: x = (2, 6), 36, shadow prices (0, 3/2, 1).
WYNDOR = em.Problem.from_arrays([3, 5], [[1, 0], [0, 2], [3, 2]], [4, 12, 18], sense="max")
INFEASIBLE = em.parse("min\n x + y\nst\n a: x + 2y <= 2\n b: 2x - y >= 6\n c: x - y <= 7")
UNBOUNDED = em.parse("max\n x + 2y\nst\n -x + y <= 2\n x - 3y <= 3\n x + y >= 1")
# The Talmud divides this estate as (50, 75, 75).
TALMUD = em.Game.bankruptcy(200, [100, 200, 300])
BANDWIDTH = em.read(ROOT / "examples" / "bandwidth.lp")
CLAIMANTS = em.Game([0, 0, 0, 0, 0, 100, 200], order="binary", players=["Ann", "Bartholomew", "Cy"])
LEMAIRE = em.Game([46125, 17437.5, 69187.5, 5812.5, 53812.5, 30750, 90000], order="binary")
# Its tableaux fit no page.
WIDE = em.Problem.from_arrays(
    [1] + [0] * 15,
    [[(7 * i + 3 * j) % 11 + 100 for j in range(16)] for i in range(20)],
    [1000 + i for i in range(20)],
    sense="max",
)

HOSTILE_NAMES = [
    "<script>document.title='run'</script>",
    r"\input{x}$&%#_^~|*[a](b)",
    "Größe 変数 שלום 😀\x1b[31m\n[bold]",
    "<b>&amp;</b>",
    "$a$ | `b` }",
]
HOSTILE = em.Problem.from_arrays(
    [[1, 2], [3, "1/7"]],
    [[1, 1], [2, -1]],
    [9, 5],
    sense="max",
    variables=HOSTILE_NAMES[3:],
    objective_names=HOSTILE_NAMES[:2],
    row_names=[HOSTILE_NAMES[2], "w" * 300],
)

_ENTRIES = st.sampled_from([0, 1, -1, 2, -2, 3, Fraction(1, 2), Fraction(-2, 3)]).map(Fraction)
_GAPS = st.sampled_from([1, 2, 0, 5, Fraction(7, 2)]).map(Fraction)


@st.composite
def _sides(draw, centre, kinds):
    kind = draw(st.sampled_from(kinds))
    if kind == "fixed":
        return centre, centre
    lower, upper = centre - draw(_GAPS), centre + draw(_GAPS)
    return (
        lower if kind in ("lower", "both") else None,
        upper if kind in ("upper", "both") else None,
    )


@st.composite
def problems(draw, objectives=(1, 3), width=(1, 4), feasible=True):
    """Every kind of row and bound. A feasible one is built around a point."""
    count = draw(st.integers(*width))
    vectors = st.lists(_ENTRIES, min_size=count, max_size=count)
    forms = vectors.map(lambda entries: LinearForm.of(dict(enumerate(entries))))
    point = draw(vectors)
    kinds = ["both", "lower", "upper", "both", "fixed", "free"]
    variables = [Variable(f"x{j}", *draw(_sides(x, kinds))) for j, x in enumerate(point, 1)]
    rows = []
    for i, form in enumerate(draw(st.lists(forms, min_size=0 if feasible else 3, max_size=5)), 1):
        centre = form.at(point) if feasible else 4 * draw(_ENTRIES)
        rows.append(Row(f"c{i}", form, *draw(_sides(centre, kinds))))
    goals = [
        Objective(f"u{k}", draw(forms), draw(_ENTRIES), draw(st.sampled_from([0, 0, 0, 1])))
        for k in range(1, draw(st.integers(*objectives)) + 1)
    ]
    sense = draw(st.sampled_from(["min", "max"]))
    return em.Problem(tuple(variables), tuple(rows), tuple(goals), sense)
