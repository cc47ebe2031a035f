import dataclasses
import pickle
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given

import exactmolp as em
from tests.problems import EXAMPLES, example, problems


def test_every_public_name_resolves():
    assert all(getattr(em, name).__name__ == name for name in em.__all__)
    assert not hasattr(em, "prove")


@given(problems())
def test_results_hold_fractions_are_frozen_and_pickle(problem):
    result = em.solve(problem)
    assert pickle.loads(pickle.dumps(result)) == result
    assert em.verify(problem, result.certificate.to_json())
    assert str(result).startswith(f"status: {result.status}")
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.certificate = None
    if result.status == "optimal":
        held = [
            *result.x.values(),
            *result.theta,
            *(w for s in result.stages for w in s.tau.values()),
        ]
        assert {(type(value), type(value.numerator)) for value in held} == {(Fraction, int)}
        with pytest.raises(TypeError):
            result.x["x0"] = 1


def test_a_result_has_only_the_fields_of_its_outcome():
    assert not hasattr(em.solve(example("infeasible.lp")), "x")
    assert not hasattr(em.solve(example("unbounded.lp")), "theta")
    assert not hasattr(em.solve(example("paper.lp")), "duals")


def test_a_huge_answer_prints_pickles_and_verifies():
    huge = Fraction(10**6000 + 1, 3**9000)
    problem = em.Problem.from_arrays([1], bounds=[(huge, None)])
    result = em.solve(problem)
    assert pickle.loads(pickle.dumps(result)).theta == (huge,)
    assert em.verify(problem, result.certificate.to_json())
    assert len(repr(result) + str(result) + repr(result.certificate) + str(problem)) < 1000


@pytest.mark.parametrize("convert", [np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_numpy_and_sparse_matrices_give_the_same_problem(convert):
    objectives, rows = [[2, 0.1], [0, -2]], [[1, 0], [-0.3, 1]]
    expected = em.Problem.from_arrays([[2, "1/10"], [0, -2]], [[1, 0], ["-3/10", 1]], [1, 2])
    assert em.Problem.from_arrays(convert(objectives), convert(rows), np.array([1, 2])) == expected


def test_a_time_limit_raises():
    with pytest.raises(em.TimeLimitError):
        em.solve(example("paper.lp"), time_limit=0)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: em.solve("model.lp"), r"use read\(\)"),
        (lambda: em.solve(example("paper.lp"), engine="tablau"), "did you mean 'tableau'"),
        (lambda: em.solve(example("paper.lp"), time_limit=-1), "time limit"),
        (lambda: em.read(EXAMPLES / "voting.json"), "read_game"),
        (lambda: em.nucleolus(example("paper.lp")), "takes a Game"),
        (lambda: em.Problem.from_arrays([1, 2], [[1]], [1]), "1 entries for 2 variables"),
    ],
)
def test_misuse_names_the_cause(call, cause):
    with pytest.raises(em.InputError, match=cause):
        call()


def solved_in_order(executor):
    tasks = [
        EXAMPLES / "paper.lp",
        EXAMPLES / "absent.lp",
        example("infeasible.lp"),
        em.Game.airport([3, 6, 12]),
    ]
    paper, absent, infeasible, game = em.solve_many(tasks, executor)
    assert (paper.theta, infeasible.status, game.x["3"]) == ((1, -2), "infeasible", Fraction(33, 4))
    assert isinstance(absent, em.InputError) and "absent.lp" in str(absent)


def test_many_problems_without_an_executor():
    solved_in_order(None)


def test_many_problems_on_a_process_pool():
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        solved_in_order(pool)


def test_many_problems_on_a_dask_cluster_on_loopback():
    from dask.distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster) as client:
        solved_in_order(client.get_executor())


def test_two_sided_rows_from_arrays():
    problem = em.Problem.from_arrays([[1, 0], [0, 1]], A=[[1, 1]], row_bounds=[(2, 5)])
    assert em.solve(problem).theta == (1, 1)
    assert em.solve(dataclasses.replace(problem, sense="max")).theta == (Fraction(5, 2),) * 2


def test_a_position_works_unless_it_could_be_a_name():
    assert em.solve(example("paper.lp")).x[np.int64(1)] == 1
    with pytest.raises(KeyError, match="a name or a position"):
        em.nucleolus(em.Game([1, 0, 3], "binary")).x[1]
