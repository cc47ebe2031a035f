"""The verifier's share of `solve`, in one process whose imports are done."""

import warnings
from functools import partial
from pathlib import Path

import exactmolp as em
from benchmarks.measuring import require, summarise, time_call


def verifying(data: Path, scratch: Path) -> None:
    em.solve(em.parse("min x"), engine="guided")
    for folder in "netlib", "molp":
        shares = {}
        for path in sorted((data / folder).rglob("*.gz")):
            try:
                with warnings.catch_warnings(action="ignore"):
                    problem = em.read(path)
            except em.InputError as error:
                print(f"{path.name} is refused: {error.cause}")
                continue
            solving, result = time_call(partial(em.solve, problem))
            checking, report = time_call(partial(em.verify, problem, result.certificate))
            require(report, f"the certificate of {path.name} is rejected")
            shares[path.relative_to(data / folder).as_posix()] = checking / solving
        summarise(f"verify / solve on {folder}", shares)
