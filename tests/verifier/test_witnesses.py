from fractions import Fraction

import exactmolp as em
from exactmolp.model.values import Values
from exactmolp.verifier import witnesses

PROBLEM = em.parse("min\nu1: x\nu2: y\nst\nc: x + y >= 2\nd: z <= 1")


def at(x, y, z=0):
    return Values({"x": Fraction(x), "y": Fraction(y), "z": Fraction(z)})


def test_a_better_point_must_be_feasible_and_better():
    assert witnesses.verify_better(PROBLEM, at(1, 1), at(2, 0), 0)
    assert not witnesses.verify_better(PROBLEM, at(0, 0), at(2, 0), 0)
    assert not witnesses.verify_better(PROBLEM, at(2, 0), at(1, 1), 1)


def test_a_dominating_point_must_be_feasible_no_worse_and_different():
    assert witnesses.verify_dominates(PROBLEM, at(1, 1), at(1, 2))
    for false_witness in at(0, 0), at(2, 0), at(1, 2, 1):
        assert not witnesses.verify_dominates(PROBLEM, false_witness, at(1, 2))


def test_weights_must_be_positive_and_make_the_point_best():
    def holds(point, first, second, price):
        weights = {"u1": Fraction(first), "u2": Fraction(second)}
        return witnesses.verify_weights(PROBLEM, point, weights, Values({"c": Fraction(price)}))

    assert holds(at(2, 0), 1, 1, 1)
    assert not holds(at(3, 0), 0, 1, 0)
    assert not holds(at(2, 0), 2, 1, 1)


def test_another_optimum_and_its_rays_must_keep_every_level():
    certificate = em.solve(PROBLEM).certificate
    assert witnesses.verify_other_optimum(PROBLEM, certificate, at(1, 1, 1))
    assert not witnesses.verify_other_optimum(PROBLEM, certificate, at(1, 1, 2))
    assert not witnesses.verify_other_optimum(PROBLEM, certificate, at(2, 0))
    assert not witnesses.verify_optimal_ray(PROBLEM, certificate, at(1, 0))
    assert not witnesses.verify_optimal_ray(PROBLEM, certificate, at(0, 0, 1))
