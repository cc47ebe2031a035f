"""The notebook and the picture that the repository ships."""

import ast
from fractions import Fraction

import nbformat

import exactmolp as em
from tests.data import ROOT
from tests.teaching.cases import PAPER


def test_the_notebook_runs_and_its_cells_show_themselves():
    notebook = nbformat.read(ROOT / "examples" / "tutorial.ipynb", as_version=4)
    nbformat.validate(notebook)
    names, shown = {}, []
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        # As in a notebook, the value of the last line is what the cell shows.
        *statements, last = ast.parse(cell.source).body
        code = "\n".join([*map(ast.unparse, statements), f"_ = {ast.unparse(last)}"])
        exec(code, names)
        shown.append(names["_"])
    pages = [value._repr_html_() for value in shown[:-1] if value is not None]
    assert len(pages) == 8 and sum("<svg" in page for page in pages) == 4
    # Both rows are tight: 3a + b = 18 and 2a + 3b = 20.
    assert names["end"].value == shown[-1] == 30 * Fraction(34, 7) + 20 * Fraction(24, 7)


def test_the_picture_in_the_docs_is_the_one_that_explain_draws():
    picture = (ROOT / "docs" / "images" / "paper.svg").read_text(encoding="utf-8")
    assert picture.startswith("<svg") and picture in em.explain(PAPER).to_html()
