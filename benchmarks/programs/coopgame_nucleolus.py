"""coopgame-py's `nucleolus` and then its `certify`, on a game in binary order."""

import json
import sys
from pathlib import Path

import coopgame

game = coopgame.Game(json.loads(Path(sys.argv[1]).read_text())["values"])
x = coopgame.nucleolus(game)["allocation"]
print(json.dumps({"x": x, "certified": coopgame.certify(game, x)["satisfied"]}))
