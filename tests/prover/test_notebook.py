"""`import nlsproof`, in this process and in a Jupyter kernel."""

import base64
import json
import re
import subprocess
import sys
from fractions import Fraction

import nbclient
import nbformat
import numpy as np
import pytest

import checker
import nlsproof
import prover
from checker.arithmetic.decimals import endpoints
from prover.report import canvas
from tests.support import environment, proved, proved_potential, proved_range, run


@pytest.fixture(scope="module")
def certificate():
    return proved_potential("x^2/2", ("-1/3", 3), 1, eigenvalues=2, digits=20)


@pytest.fixture(scope="module")
def verdict(certificate):
    return nlsproof.check(certificate)


def holds(low, high, ball):
    least, most = endpoints(ball)
    return Fraction(low) <= least <= most <= Fraction(high)


def test_it_offers_every_public_name():
    assert set(nlsproof.__all__) == {*checker.__all__, *prover.__all__, "records", "sample", "plot"}
    for half in (checker, prover):
        assert all(getattr(nlsproof, name) is getattr(half, name) for name in half.__all__)


def test_as_a_program_it_is_the_command(tmp_path):
    command = [sys.executable, "-m", "nlsproof", "check", "absent.msgpack"]
    result = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True)
    assert (result.returncode, b"NOT CHECKED" in result.stdout) == (2, True)


def test_records_are_plain_and_rounded_outward(verdict):
    rows = nlsproof.records(verdict)
    assert json.loads(json.dumps(rows, allow_nan=False)) == rows
    for n, (row, each) in enumerate(zip(rows, verdict.eigenvalues, strict=True), 1):
        assert {type(value) for value in row.values()} == {float, int, bool, str}
        assert holds(row["real_low"], row["real_high"], each.omega.real)
        assert holds(row["energy_low"], row["energy_high"], verdict.state.energy)
        assert row["real"] == pytest.approx(float(each.omega.real), rel=1e-15)
        assert (row["n"], row["krein"], row["stable"], row["mass"]) == (n, 1, True, 1)
        assert (row["expression"], row["box_low"], "dim" in row) == ("x^2/2", -1 / 3, False)


def test_samples_are_rounded_outward_and_keep_their_shape(verdict):
    x = np.linspace(0, 3, 12).reshape(3, 4)
    low, high = nlsproof.sample(verdict, x)
    assert low.shape == high.shape == x.shape
    assert all(map(holds, low.flat, high.flat, map(verdict.state.at, x.flat)))
    assert (high - low).max() < 1e-15
    assert nlsproof.sample(verdict.state, [0])[0].tolist() == [low[0, 0]]
    assert nlsproof.sample(verdict, [])[0].shape == (0,)


@pytest.mark.parametrize(
    ("points", "cause"),
    [(([4],), "outside the box"), (([np.nan],), "finite"), (([0], [1]), "one array"), ((), "one")],
)
def test_bad_points_are_named(verdict, points, cause):
    with pytest.raises(ValueError, match=cause):
        nlsproof.sample(verdict, *points)


@pytest.mark.parametrize("function", [nlsproof.records, nlsproof.sample, nlsproof.plot])
def test_a_certificate_is_no_verdict(certificate, function):
    with pytest.raises(TypeError, match=r"check\(\) gives, not bytes"):
        function(certificate)


def test_the_papers_equation_needs_no_details_at_a_point():
    data = proved(1, "43.273")
    plain, detailed = nlsproof.check(data), nlsproof.check(data, details=True)
    assert nlsproof.records(plain)[0]["real"] == pytest.approx(13.413043804601)
    assert holds(*(end[0] for end in nlsproof.sample(plain, [0.25])), plain.state.at(0.25))
    drawn = [nlsproof.plot(each).subfigs[0].axes[1].lines[0] for each in (plain, detailed)]
    assert drawn[0].get_ydata() == pytest.approx(drawn[1].get_ydata(), abs=1e-9)


def test_the_papers_range_asks_for_details():
    verdict = nlsproof.check(proved_range(1, "-8", "4"))
    for function in (nlsproof.records, nlsproof.plot):
        with pytest.raises(nlsproof.InputError, match="details=True"):
            function(verdict)
    with pytest.raises(nlsproof.InputError, match="a state for each μ"):
        nlsproof.sample(verdict, [0.5])


def test_the_figure_is_that_of_report_whatever_the_backend(certificate, verdict, tmp_path):
    (tmp_path / "a.msgpack").write_bytes(certificate)
    for_jupyter = {"MPLBACKEND": "a_backend_that_is_not_installed"}
    result = run("report", "a.msgpack", "--plot", "a.png", cwd=tmp_path, **for_jupyter)
    assert result.returncode == 0
    assert (tmp_path / "a.png").read_bytes() == canvas.encoded(nlsproof.plot([verdict]), "png")


def test_no_formula_holds_a_sign_that_markdown_would_obey(verdict):
    formulas = re.findall(r"\$([^$]*)\$", verdict._repr_markdown_())
    assert r"V(x) = \frac{x^{2}}{2}" in formulas
    assert all(re.fullmatch(r"[ -~]+", each) and not set(each) & set("|*<>") for each in formulas)


def test_a_notebook_in_a_jupyter_kernel(certificate, tmp_path):
    (tmp_path / "a.msgpack").write_bytes(certificate)
    cells = [
        "import nlsproof\nverdict = nlsproof.check('a.msgpack')\nverdict",
        "import pandas\npandas.DataFrame(nlsproof.records(verdict))[['n', 'real']]",
        "nlsproof.plot(verdict)",
        "from matplotlib import pyplot\npyplot.plot(nlsproof.sample(verdict, [0, 1, 2])[0]);",
        "nlsproof.plot(verdict)",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    home = {name: str(tmp_path) for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR")}
    nbclient.NotebookClient(notebook, timeout=300).execute(cwd=tmp_path, env=environment(**home))
    theorem, table, *pictures = (
        [each.data for each in cell.outputs if "data" in each] for cell in notebook.cells
    )
    assert theorem[0]["text/markdown"].startswith(r"**Theorem.** Consider $-\tfrac12 \Delta \psi")
    assert "<table" in table[0]["text/html"]
    for (picture,) in pictures:  # once each, before pyplot has started and after
        assert base64.b64decode(picture["image/png"]).startswith(b"\x89PNG")
