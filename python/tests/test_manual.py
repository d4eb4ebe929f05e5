"""The notebooks, and the Python in the README and the manual, are run as they stand."""

import re

import nbformat
import pytest
from nbclient import NotebookClient
from support import ROOT, with_warnings


@pytest.mark.parametrize("name", ["tour", "what-did-consumers-know"])
def test_a_notebook_runs_and_shows_each_figure_once(name, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(ROOT / f"notebooks/{name}.ipynb", as_version=4)
    NotebookClient(
        notebook, timeout=600, resources={"metadata": {"path": ROOT / "notebooks"}}
    ).execute()
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        images = [
            output for output in cell.outputs if "image/png" in output.get("data", {})
        ]
        assert len(images) == cell.source.count(".plot("), cell.source


@with_warnings
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_on_a_page_runs(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    blocks = re.findall(
        r"^```python\n(.*?)^```",
        (ROOT / page).read_text(encoding="utf-8"),
        re.DOTALL | re.MULTILINE,
    )
    names = {}
    for block in blocks:
        # Slurm is not here, but its job script can be written.
        if "SLURMCluster" in block:
            block = (
                block[: block.index("cluster.scale")]
                + "assert '#SBATCH' in cluster.job_script()\ncluster.close()"
            )
            block = block.replace(
                "SLURMCluster(",
                "SLURMCluster(scheduler_options={'host': '127.0.0.1', 'dashboard_address': '127.0.0.1:0'},",
            )
        exec(block, names)  # noqa: S102
    assert names["odds"].best == "a, s"
