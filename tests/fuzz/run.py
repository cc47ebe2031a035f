"""Fuzz one target with atheris: python -m tests.fuzz.run TARGET -max_total_time=180"""

import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path

import atheris


def main():
    with atheris.instrument_imports(include=["exactmolp"]):
        from exactmolp import formats
        from tests.fuzz.targets import TARGETS, ending

        # Readers are imported on demand, which would be too late to instrument them.
        for module in pkgutil.walk_packages(formats.__path__, "exactmolp.formats."):
            importlib.import_module(module.name)
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(f"name a target: {', '.join(TARGETS)}")
    name = sys.argv[1]
    corpus = Path(tempfile.gettempdir(), f"exactmolp-fuzz-{name}")
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(TARGETS[name][1]):
        (corpus / f"seed-{number}").write_bytes(seed.encode())
    options = [f"-artifact_prefix={corpus}-", "-max_len=600", "-timeout=20", *sys.argv[2:]]
    atheris.Setup([sys.argv[0], *options, str(corpus)], lambda data: ending(name, data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
