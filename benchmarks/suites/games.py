"""The nucleolus of the five families, beside coopgame-py."""

import json
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

from benchmarks.instances import family_game
from benchmarks.measuring import are_near, require, run_ours, run_program, summarise

COOPGAME_CAP = 120


def _families(players: int, scratch: Path, with_peer: bool) -> None:
    ratios = {}
    for family in range(1, 6):
        path = scratch / "game.json"
        path.write_text(json.dumps({"values": family_game(family, players), "order": "binary"}))
        ours = run_ours("nucleolus", path)
        line = f"family {family}{ours}  {len(ours.answer['stages'])} stages"
        if with_peer:
            peer = run_program("coopgame_nucleolus.py", path, cap=COOPGAME_CAP)
            line += f"  coopgame-py {peer.seconds:.2f} s {peer.peak_mib:.0f} MiB"
            if peer.seconds < COOPGAME_CAP:
                require(peer.status == 0, "coopgame-py failed")
                shares = list(map(Fraction, ours.answer["x"].values()))
                require(are_near(shares, json.loads(peer.output)["x"]), "coopgame-py disagrees")
            ratios[f"family {family}"] = ours.seconds / peer.seconds
        print(line)
    summarise(f"ours / coopgame-py (capped at {COOPGAME_CAP} s)", ratios)


def games(data: Path, scratch: Path) -> None:
    _families(20, scratch, with_peer=find_spec("coopgame") is not None)


def largest_games(data: Path, scratch: Path) -> None:
    _families(25, scratch, with_peer=False)
