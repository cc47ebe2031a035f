"""The exported proof is checked by a reader written from the VIPR specification alone."""

from fractions import Fraction

import pytest
from hypothesis import given

import exactmolp as em
from tests.problems import example, problems

SIGNS = {"G": 1, "L": -1, "E": 0}


class Tokens:
    def __init__(self, text):
        lines = [line for line in text.splitlines() if not line.startswith("%")]
        self.rest = iter(" ".join(lines).split())
        self.objective = None

    def word(self, *allowed):
        token = next(self.rest)
        assert not allowed or token in allowed
        return token

    def count(self, keyword):
        self.word(keyword)
        return int(self.word())

    def number(self):
        token = self.word()
        assert "." not in token
        return Fraction(token)

    def vector(self):
        size = self.word()
        if size == "OBJ":
            return self.objective
        return {int(self.word()): self.number() for _ in range(int(size))}

    def constraint(self):
        self.word()
        return SIGNS[self.word()], self.number(), self.vector()


def proved_by(text):
    """The optimal value, or "infeasible"."""
    tokens = Tokens(text)
    assert (tokens.word("VER"), tokens.word()) == ("VER", "1.0")
    names = [tokens.word() for _ in range(tokens.count("VAR"))]
    assert len(set(names)) == len(names)
    assert tokens.count("INT") == 0
    tokens.word("OBJ")
    sense = 1 if tokens.word("min", "max") == "min" else -1
    tokens.objective = tokens.vector()
    total, bounds = tokens.count("CON"), int(tokens.word())
    constraints = [tokens.constraint() for _ in range(total)]
    assert all(list(vector.values()) == [1] for _, _, vector in constraints[:bounds])
    tokens.word("RTP")
    claim = (
        (tokens.number(), tokens.number()) if tokens.word("range", "infeas") == "range" else None
    )
    solutions = [(tokens.word(), tokens.vector())[1] for _ in range(tokens.count("SOL"))]
    assert tokens.count("DER") == 1
    sign, side, vector = tokens.constraint()
    assert (tokens.word(), tokens.word()) == ("{", "lin")
    combined, combined_side = {}, 0
    for index, weight in tokens.vector().items():
        assert sign * constraints[index][0] * weight >= 0
        combined_side += weight * constraints[index][1]
        for j, entry in constraints[index][2].items():
            combined[j] = combined.get(j, 0) + weight * entry
    assert ({j: entry for j, entry in combined.items() if entry}, combined_side) == (vector, side)
    assert list(tokens.rest) == ["}", "-1"]
    if claim is None:
        assert not vector and sign * side > 0
        return "infeasible"
    (x,) = solutions
    for row_sign, row_side, row in [*constraints, (0, side, vector)]:
        slack = sum(entry * x.get(j, 0) for j, entry in row.items()) - row_side
        assert row_sign * slack >= 0 if row_sign else slack == 0
    assert (sign, vector, claim) == (sense, tokens.objective, (side, side))
    return side


@given(problems(most_objectives=1))
def test_an_independent_checker_confirms_the_proof(problem):
    result = em.solve(problem)
    if result.status == "optimal":
        assert proved_by(result.to_vipr()) + problem.objectives[0].constant == result.theta[0]
    elif result.status == "infeasible":
        assert proved_by(result.to_vipr()) == "infeasible"


def test_crossed_sides_and_awkward_names():
    names = ["a b", "a_b", "% {"]
    problem = em.Problem.from_arrays([1, 1, 1], bounds=[(0, 1), (2, 1), (0, 1)], variables=names)
    assert proved_by(em.solve(problem).to_vipr()) == "infeasible"


def test_what_vipr_cannot_state_is_refused():
    with pytest.raises(em.InputError, match="single objective"):
        em.solve(example("paper.lp")).to_vipr()
    with pytest.raises(em.InputError, match="unbounded"):
        em.solve(em.Problem.from_arrays([-1])).to_vipr()
