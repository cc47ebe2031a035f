"""The folder of real files with known answers, which is not part of the repository."""

import csv
import json
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("EXACTMOLP_DATA", ROOT.parent / "shared" / "data"))

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the data folder is absent")


def expected_rows(folder):
    """The rows of a folder's expected.tsv; none when the data is absent."""
    path = DATA / folder / "expected.tsv"
    if not path.exists():
        return []
    csv.field_size_limit(2**30)
    with path.open(encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def json_cases(name):
    path = DATA / name
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else []
