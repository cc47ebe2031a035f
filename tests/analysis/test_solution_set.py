from itertools import combinations, product

import sympy
from hypothesis import assume, given, settings

import exactmolp as em
from tests import oracle
from tests.problems import example, point_of, problems, value_at


def points(found):
    return {tuple(point.values()) for point in found}


def test_the_papers_solution_set_is_one_point():
    found = em.solve(example("paper.lp")).solution_set()
    assert (found.is_unique, found.dimension, found.second_point) == (True, 0, None)
    assert points(found.vertices) == {(0, 1)}


def test_a_face_of_a_cube():
    found = em.solve(em.Problem.from_arrays([1, 0, 0, 0], bounds=(0, 1))).solution_set()
    assert found.dimension == 3
    assert points(found.vertices) == set(product([0], [0, 1], [0, 1], [0, 1]))
    assert [row.name for row in found.inequalities] == ["x2", "x3", "x4"]


def test_inequalities_that_are_tight_throughout_become_equations():
    problem = em.parse("min\nz\nst\na: x - y <= 0\nb: y - x <= 0\nc: x >= 1\nbounds\nw free")
    found = em.solve(problem).solution_set()
    assert found.dimension == 2
    assert {"a", "b"} <= {row.name for row in found.equations}
    assert [dict(ray) for ray in found.rays] == [{"z": 0, "x": 1, "y": 1, "w": 0}]
    assert [abs(line["w"]) for line in found.lines] == [1]
    assert "a second optimal point" in str(found)


def test_a_large_set_keeps_its_dimension_and_second_point():
    found = em.solve(em.Problem.from_arrays([1] + [0] * 30, bounds=(0, 1))).solution_set()
    assert (found.dimension, found.vertices) == (30, None)
    assert found.second_point["x1"] == 0


@settings(max_examples=100)
@given(problems())
def test_uniqueness_agrees_with_z3_and_the_dimension_with_the_generators(problem):
    result = em.solve(problem)
    assume(result.status == "optimal")
    found = result.solution_set()
    assert found.is_unique == (not oracle.has_other_optimum(problem, point_of(result)))
    first, *others = (sympy.Matrix([list(vertex.values())]) for vertex in found.vertices)
    spanning = [vertex - first for vertex in others]
    spanning += [sympy.Matrix([list(ray.values())]) for ray in found.rays + found.lines]
    assert sympy.Matrix.vstack(0 * first, *spanning).rank() == found.dimension


@given(problems(most_objectives=1, boxed=True))
def test_vertices_agree_with_trying_every_set_of_sides(problem):
    result = em.solve(problem)
    assume(result.status == "optimal" and len(problem.variables) < 4)
    width, objective = len(problem.variables), problem.objectives[0]
    normals = [[int(j == k) for k in range(width)] for j in range(width)]
    normals += [[dict(row.form.terms()).get(j, 0) for j in range(width)] for row in problem.rows]
    constraints = list(zip(normals, problem.variables + problem.rows, strict=True))
    sides = [(a, side) for a, c in constraints for side in (c.lower, c.upper) if side is not None]
    expected = set()
    for chosen in combinations(sides, width):
        matrix = sympy.Matrix([normal for normal, _ in chosen])
        if matrix.det():
            x = tuple(matrix.LUsolve(sympy.Matrix([side for _, side in chosen])))
            if value_at(objective.form, x) + objective.constant == result.theta[
                0
            ] and oracle.is_feasible(problem, x):
                expected.add(tuple(map(str, x)))
    assert {tuple(map(str, x)) for x in points(result.solution_set().vertices)} == expected
