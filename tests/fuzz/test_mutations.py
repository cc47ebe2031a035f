"""The fuzz targets under seeded mutations, and the inputs on which they once failed."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.fuzz.targets import TARGETS, ending

PIECES = re.compile(r'"[^"\n]*"|\w+|\s+|.')
ODD = ["", "\n", " ", "0", "-1", "1e30", "1/0", "inf", "null", "true", "[]", "{}", '""', "²", "٣"]


@st.composite
def mutants(draw, seeds):
    """A seed in which a few words give way to odd ones, or to words of any seed."""
    pieces = PIECES.findall(draw(st.sampled_from(seeds)))
    words = st.sampled_from(sorted(set(PIECES.findall("".join(seeds)))))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(pieces)))
        end = start + draw(st.sampled_from([0, 1, 1, 2, 5, 1000]))
        pieces[start:end] = [draw(words | st.sampled_from(ODD) | st.text(max_size=2))]
    return "".join(pieces)


@pytest.mark.parametrize("name", TARGETS)
def test_the_seeds_are_valid(name):
    for seed in TARGETS[name][1]:
        assert ending(name, seed.encode()) is None, seed


@pytest.mark.parametrize("name", TARGETS)
@settings(max_examples=4 * settings().max_examples)
@given(data=st.data())
def test_a_mutant_ends_in_a_result_or_a_printable_refusal(name, data):
    message = ending(name, data.draw(mutants(TARGETS[name][1])).encode())
    assert message is None or message.replace("\n", "").isprintable()
