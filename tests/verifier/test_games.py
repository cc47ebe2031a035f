import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactmolp as em
from benchmarks.instances import family_game
from tests.solver.test_games import games

VALUES = [0, 0, 60, 0, 10, 20, 100]


@pytest.mark.parametrize(
    "other", [{"kind": "cost"}, {"concept": "per-capita"}, {"concept": "proportional"}]
)
def test_what_is_proved_comes_from_the_game_and_not_the_certificate(other):
    certificate = em.nucleolus(em.Game(VALUES, "binary")).certificate
    assert not em.verify(em.Game(VALUES, "binary", **other), certificate)


@pytest.mark.parametrize("mask", [3, 2**6 + 1, 2**7, 2**13 + 5, 2**14 - 2])
def test_a_change_to_any_one_coalition_is_noticed(mask):
    values = family_game(1, 14)
    certificate = em.nucleolus(em.Game(values, "binary", concept="prenucleolus")).certificate
    values[mask - 1] += 10**4
    assert not em.verify(em.Game(values, "binary", concept="prenucleolus"), certificate)


@pytest.mark.parametrize("name", ["2+1", "1+1", "1+2+3", "", "4", "1+"])
def test_only_a_proper_coalition_under_its_own_name_can_carry_weight(name):
    game = em.Game(VALUES, "binary")
    forged = em.nucleolus(game).certificate.to_dict()
    forged["stages"][0]["tau"] = {name: "1"}
    assert em.verify(game, forged).failure.condition == "names"


@given(games(), st.data())
def test_the_scan_of_masks_agrees_with_the_written_out_problem(game, data):
    result = em.nucleolus(game)
    if result.status == "optimal" and result.stages:
        forged = result.certificate.to_dict()
        stages = data.draw(st.permutations(forged["stages"]))
        forged["stages"] = stages[: data.draw(st.integers(0, len(stages)))]
        ours, plain = em.verify(game, forged), em.verify(game.to_problem(), forged)
        assert ours.conditions == plain.conditions
