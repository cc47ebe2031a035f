"""Catch a floating-point solver out. Run it with Python, or copy the pattern into a test."""

from pathlib import Path
from tempfile import TemporaryDirectory

import highspy

import exactmolp as em

# The tank loses a little for each hour that the pump runs, so the pump cannot run for ever.
LEAK = """
maximize
  hours: pump
subject to
  tank: 1e-10 pump + spare <= 1
end
"""


def audit_highs(model_text: str):
    """Have HiGHS solve the model and write its answer, then judge that file."""
    with TemporaryDirectory() as folder:
        model, answer = Path(folder, "model.lp"), Path(folder, "answer.sol")
        model.write_text(model_text)
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(model))
        highs.run()
        highs.writeSolution(str(answer), 0)
        return em.check(em.read(model), answer)


if __name__ == "__main__":
    print(audit_highs(LEAK))
