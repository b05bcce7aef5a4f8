from dataclasses import replace

import numpy as np
import pytest
from flint import acb
from matplotlib.figure import Figure

import checker
from prover.commands import figures
from prover.paper.report import curves, panels
from prover.report import canvas
from tests.support import proved


@pytest.fixture
def drawn(report, tmp_path, monkeypatch):
    """The rows of the figure that the command would have written."""
    kept = []
    monkeypatch.setattr(canvas, "encoded", lambda figure, kind: kept.append(figure) or b"")

    def draw(*paths):
        assert report(*paths, "--plot", tmp_path / "figure.png").code == 0
        return kept.pop().subfigs

    return draw


def points(line):
    return line.get_xdata() + 1j * line.get_ydata()


@pytest.mark.parametrize(("kind", "mark"), [("PNG", b"PNG"), ("pdf", b"%PDF"), ("svg", b"<svg")])
def test_each_kind_is_written_and_is_reproducible(report, samples, tmp_path, kind, mark):
    paths = [tmp_path / f"{name}.{kind}" for name in "ab"]
    for path in paths:
        code, out, _ = report(samples["state"], "--plot", path)
        assert code == 0
        assert "VERIFIED" in out
    assert mark in paths[0].read_bytes()[:300]
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_every_panel_is_labelled_and_readable_without_colour(drawn, samples):
    rows = drawn(*samples.values())
    assert {row.get_suptitle(): len(row.axes) for row in rows} == {
        "Focusing ground state (1 of 2 PARTIAL)": 4,
        "Focusing 1-node state": 4,
        "Defocusing ground state (PARTIAL)": 1,
        "Focusing ground state, μ from −8 to 4": 3,
    }
    for axes in (axes for row in rows for axes in row.axes):
        assert all([axes.get_title(), axes.get_xlabel(), axes.get_ylabel()])
        assert len(axes.get_legend().get_texts()) >= len(axes.lines) > 0
        looks = {(each.get_ls(), each.get_marker(), each.get_lw()) for each in axes.lines[:4]}
        assert len(looks) == len(axes.lines[:4])


def test_the_curves_solve_the_equations(drawn, samples):
    state, eigenfunction, _ = drawn(samples["ground"])[0].axes
    (phi,), (w, z) = ([line.get_ydata() for line in axes.lines] for axes in (state, eigenfunction))
    mu, beta, step = 43.273, 13.4130438, curves.X[1]

    def residual(y, rest):
        return abs(np.diff(y, 2) / step**2 - rest[1:-1]).max() / abs(rest).max()

    assert residual(phi, mu * phi - phi**3) < 1e-4
    assert residual(w, (mu - beta) * w - phi**2 * (2 * w - z)) < 1e-4
    assert residual(z, (mu + beta) * z - phi**2 * (2 * z - w)) < 1e-4
    assert (w**2 + z**2).sum() * step == pytest.approx(1)


def test_the_circle_holds_as_many_eigenvalues_as_were_counted(drawn, samples):
    marks, circle = map(points, drawn(samples["excited"])[0].axes[2].lines)
    assert len(marks) == 2 * (checker.check(samples["excited"]).tail_from - 2) + 1
    assert abs(marks).max() < abs(circle).min()
    assert np.count_nonzero(marks.imag) == 4


def test_a_partial_spectrum_has_no_circle(drawn, samples):
    spectrum = drawn(samples["partial"])[0].axes[2]
    assert "PARTIAL" in spectrum.get_title()
    assert [len(points(line)) for line in spectrum.lines] == [4]


def test_a_branch_is_drawn_only_where_it_is_listed(drawn, samples):
    snapshots = checker.check(samples["range"], details=True).snapshots
    counts = np.array([len(each.eigenvalues) for each in snapshots])
    assert counts.min() < counts.max()
    for axes in drawn(samples["range"])[0].axes[1:]:
        assert len(axes.lines) == counts.max()
        for n, line in enumerate(axes.lines, 1):
            assert list(np.isfinite(line.get_ydata())) == list(counts >= n)


def test_the_eigenvalues_of_a_partial_range_are_not_joined(samples):
    verdict = replace(checker.check(samples["range"], details=True), complete=False)
    both = Figure().subplots(1, 2)
    panels.eigenvalues_along_mu(*both, verdict)
    assert {line.get_linestyle() for axes in both for line in axes.lines} == {"None"}


def test_branches_do_not_jump_when_the_order_by_modulus_changes(samples):
    snapshot = checker.check(samples["excited"]).snapshots[0]
    paths = [[10, 11, 12], [9 + 1j, 11 + 1j, 13 + 1j], [1 + 12j, 1 + 11j, 1 + 10j]]

    def at(values):
        ordered = sorted(values, key=abs)
        first = snapshot.eigenvalues[0]
        listed = [replace(first, beta=acb(each), is_real=not each.imag) for each in ordered]
        return replace(snapshot, eigenvalues=tuple(listed))

    snapshots = [at(values) for values in zip(*paths, strict=True)]
    branches = curves.real_branches(snapshots, 5) + curves.complex_branches(snapshots, 5)
    assert [list(each.beta) for each in branches] == paths


def test_too_many_rows_are_refused(report, tmp_path, monkeypatch):
    monkeypatch.setattr(figures, "_MOST_ROWS", 1)
    for mu in range(5):
        (tmp_path / f"{mu}.msgpack").write_bytes(proved(1, mu, eigenvalues=0))
    code, out, err = report(tmp_path, "--plot", tmp_path / "figure.png")
    assert (code, out) == (2, "")
    assert "need 2 rows" in err
    assert not (tmp_path / "figure.png").exists()
