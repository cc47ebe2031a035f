"""The displayed proofs are added up here from their text alone."""

from hypothesis import assume, given
from hypothesis import strategies as st

import exactmolp as em
from exactmolp.model.linear import LinearForm
from tests.teaching.cases import problems
from tests.teaching.reading import combination, expression, number, relation, tables, terms_of


def stated_constraints(problem):
    units = [LinearForm((j,), (1,)) for j in range(len(problem.variables))]
    forms = [*units, *(row.form for row in problem.rows)]
    for form, sides in zip(forms, [*problem.variables, *problem.rows], strict=True):
        for side, direction in (sides.lower, 1), (sides.upper, -1):
            if side is not None:
                yield terms_of(form, problem, -side), direction
        if sides.lower is not None and sides.lower == sides.upper:
            yield terms_of(form, problem, -sides.lower), 0


def added_up(proof, allowed, direction):
    """Check each line, and return the sum as `expression ≥ 0` times the direction."""
    *lines, (_, last) = proof
    products = []
    for _, (_, written, times, *gives) in lines:
        terms, sign = relation(written)
        assert (terms, sign) in allowed
        assert number(times) * sign * direction >= 0
        products.append((number(times), terms))
        assert relation(" ".join(gives)) == (combination(products[-1:]), direction * abs(sign))
    assert relation(" ".join(last[3:]))[0] == combination(products)
    return combination(products)


@given(problems(objectives=(1, 1)))
def test_the_lines_of_an_lp_add_up_to_the_bound_on_its_objective(problem):
    result, (objective,) = em.solve(problem), problem.objectives
    assume(result.status == "optimal" and objective.form.indices)
    (proof,) = tables(em.explain(problem), "times")
    total = added_up(proof, list(stated_constraints(problem)), problem.sign)
    assert total == terms_of(objective.form, problem, objective.constant - result.theta[0])


@given(problems(objectives=(2, 4)), st.sampled_from(["primal", "dual"]))
def test_the_lines_of_each_stage_add_up_to_its_level(problem, method):
    result = em.solve(problem)
    assume(result.status == "optimal" and result.stages)
    explanation = em.explain(problem, method=method)
    (overview,) = tables(explanation, "stage")
    allowed = list(stated_constraints(problem))
    free = {u.name: terms_of(u.form, problem, u.constant) for u in problem.objectives}
    for (_, (_, level, pins)), proof in zip(overview, tables(explanation, "times"), strict=True):
        levels = [(combination([(1, {"t": 1}), (-1, u)]), problem.sign) for u in free.values()]
        total = added_up(proof, allowed + levels, problem.sign)
        assert total == combination([(1, {"t": 1, "": -number(level)})])
        for name in pins.strip("{}").split(", "):
            assert result.values[name] == number(level)
            allowed.append((combination([(1, free.pop(name)), (-number(level), {"": 1})]), 0))


@given(problems(feasible=False))
def test_the_lines_of_a_contradiction_add_up_to_something_false(problem):
    assume(em.solve(problem).status == "infeasible")
    (proof,) = tables(em.explain(problem), "times")
    total = added_up(proof, list(stated_constraints(problem)), 1)
    assert list(total) == [""] and total[""] < 0


@given(problems())
def test_the_displayed_ray_keeps_every_constraint_and_has_the_displayed_rates(problem):
    assume(em.solve(problem).status == "unbounded")
    explanation = em.explain(problem)
    (ray,) = tables(explanation, "direction")
    start = {name: number(x) for _, (name, x, _) in ray} | {"": 1}
    step = {name: number(rate) for _, (name, _, rate) in ray} | {"": 0}

    def at(terms, point):
        return sum(coefficient * point[name] for name, coefficient in terms.items())

    for terms, direction in stated_constraints(problem):
        assert direction * at(terms, start) >= 0 and direction * at(terms, step) >= 0
    (objectives,) = tables(explanation, "objective", "per step")
    for _, (_, written, value, rate) in objectives:
        terms = expression(written)
        assert (at(terms, start), at(terms, step)) == (number(value), number(rate))
    assert any(problem.sign * number(row[3]) < 0 for _, row in objectives)


@given(problems())
def test_in_each_slackness_line_a_partner_is_zero_and_none_is_negative_slack(problem):
    found = tables(em.explain(problem), "dual partner")
    assume(found)
    for _, (_, _, slack, partner, *tight) in (line for table in found for line in table):
        assert number(slack) * number(partner.split("= ")[1]) == 0
        assert (tight == ["tight"]) == (number(slack) == 0)
