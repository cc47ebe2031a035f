"""Subscripts are short, have a key, and stay in one piece."""

import re

import pytest

import exactmolp as em
from tests.teaching.cases import BANDWIDTH, CLAIMANTS, HOSTILE
from tests.teaching.reading import flat


def test_players_with_long_names_go_by_number():
    text = flat(em.explain(CLAIMANTS))
    assert "1 is Ann, 2 is Bartholomew and 3 is Cy" in text
    assert "Bartholomew+Cy 100 e23 = 100 − x2 − x3" in text and "τ13 ≥ 0" in text


def test_players_with_short_names_keep_them():
    text = flat(em.explain(em.Game([0, 0, 1, 0, 1, 1, 3], order="binary", players=["A", "B", "C"])))
    assert "τ[A+C] ≥ 0" in text and "by number" not in text


def test_long_names_of_rows_objectives_and_bounded_variables_go_by_number():
    text = flat(em.explain(BANDWIDTH))
    assert "2 is middle_link" in text and "4 is east_rate" in text and "10σ1 + 5σ2 + 8σ3" in text
    bounded = flat(
        em.explain(em.parse("max\n y + overtime_hours\nbounds\n y <= 1\n overtime_hours <= 3"))
    )
    assert "2 is overtime_hours" in bounded and "ω2 = 1" in bounded


def test_the_key_goes_wherever_the_numbers_do():
    assert "2 is middle_link" in flat(em.pivot_by_hand(BANDWIDTH))
    assert "Bartholomew" in em.solve(CLAIMANTS)._repr_html_()
    problem = em.parse("max\n overtime_hours\nst\n overtime_hours <= 3")
    assert "1 is overtime_hours" in flat(em.explain(problem, pivots=True, method="dual"))


@pytest.mark.parametrize(
    "model",
    [
        HOSTILE,
        em.Problem.from_arrays(
            [[1] * 9], [[1] * 9] * 9, [1] * 9, row_names=[f"a b c {k}" for k in range(9)]
        ),
        em.Game.bankruptcy(500, range(40, 52)),
    ],
)
def test_no_subscript_breaks(model):
    explanation = em.explain(model)
    assert not re.search(r"\b[eστπy]\[[^]\n]*(  |$)", str(explanation), re.MULTILINE)
    assert r"\allowbreak{}_" not in explanation.to_latex()


def test_past_nine_players_commas_part_the_numbers():
    game = em.Game(lambda group: len(group) ** 2, players=[f"firm{k}" for k in range(10)])
    assert re.search(r"e\[\d+(,\d+){8}\]", flat(em.explain(game)))


def test_a_numbered_name_gets_a_subscript_unless_it_would_look_like_another():
    names = ["x_1", "β_1", "y_2", "y2", "τ_1", "s_1"]
    problem = em.Problem.from_arrays([1] * 6, [[1] * 6], [4], variables=names)
    source = em.explain(problem, pivots=True).to_latex()
    for shown in [r"x_{\text{1}}", r"\beta _{\text{1}}", r"\text{y\_2}", r"\text{$\tau$\_1}"]:
        assert shown in source
    # The slack gives way to the variable s_1.
    assert r"q_{\text{1}}" in source
