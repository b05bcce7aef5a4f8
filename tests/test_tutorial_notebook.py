"""The tutorial's notebook runs in a Jupyter kernel. tests/test_docs.py runs the page beside it."""

import nbclient
import nbformat

import checker
from tests.support import ROOT, environment


def test_the_notebook_stores_no_output_and_finds_the_threshold(tmp_path):
    notebook = nbformat.read(ROOT / "docs/tutorial.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in cells)

    home = {name: str(tmp_path) for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR")}
    nbclient.NotebookClient(notebook, timeout=600).execute(cwd=tmp_path, env=environment(**home))
    theorem, modes, parts, figure, samples = (
        output.data for cell in cells for output in cell.outputs if "data" in output
    )
    assert "spectrally stable" in theorem["text/markdown"]
    assert "254.27" in modes["text/html"]
    assert "1249.928" in parts["text/html"]
    assert "image/png" in figure
    assert samples["text/html"].count("<tr>") == 7
    assert len(checker.check(tmp_path / "collapse.msgpack").thresholds) == 1
