import json
import pickle
from dataclasses import replace

import pytest
from hypothesis import assume, given

import exactmolp as em
from exactmolp.model.linear import LinearForm
from tests.data import DATA, needs_data
from tests.teaching.cases import INFEASIBLE, problems


def confirm(problem):
    conflict = em.solve(problem).conflict()
    rows = conflict.problem.rows
    stated = {("row", row.name): (row, row.form) for row in problem.rows}
    stated |= {
        ("bound", v.name): (v, LinearForm((j,), (1,))) for j, v in enumerate(problem.variables)
    }
    for member, row in zip(conflict.members, rows, strict=True):
        constraint, form = stated[member.kind, member.name]
        assert row.form == form
        assert getattr(constraint, member.side) == getattr(row, member.side) == member.rhs
    assert em.solve(conflict.problem).status == "infeasible"
    for k in range(len(rows)):
        assert (
            em.solve(replace(conflict.problem, rows=rows[:k] + rows[k + 1 :])).status == "optimal"
        )
    return conflict


@given(problems(feasible=False))
def test_without_any_one_member_a_conflict_is_feasible(problem):
    assume(em.solve(problem).status == "infeasible")
    confirm(problem)


def test_a_default_bound_in_the_conflict_is_named():
    conflict = confirm(INFEASIBLE)
    assert [(m.name, m.multiplier) for m in conflict.members] == [("a", -2), ("b", 1), ("y", 5)]
    assert conflict.defaults == ("y",)
    assert "default bound >= 0 takes part, on: y" in str(conflict)
    assert pickle.loads(pickle.dumps(conflict)) == conflict
    assert json.loads(json.dumps(conflict.to_dict()))["members"][2]["is_default"] is True


def test_a_written_bound_is_no_default():
    assert confirm(em.parse("min\n x\nst\n x + y <= -1\nbounds\n x >= 0\n y >= 0")).defaults == ()


def test_crossed_bounds_are_a_conflict_of_two():
    conflict = confirm(em.Problem.from_arrays([1, 1], bounds=[(0, 1), (3, 2)]))
    assert [(m.name, m.side) for m in conflict.members] == [("x2", "lower"), ("x2", "upper")]


def test_a_game_without_imputations_has_every_player_in_the_conflict():
    conflict = confirm(em.Game([2, 2, 3], order="binary"))
    assert [member.name for member in conflict.members] == ["total", "1", "2"]


@needs_data
@pytest.mark.parametrize("name", ["bgdbg1", "galenet", "itest6"])
def test_conflicts_in_netlib_problems_are_irreducible(name):
    confirm(em.read(DATA / "netlib" / "infeasible" / f"{name}.mps.gz"))
