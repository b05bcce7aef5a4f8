import csv
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import checker
from prover.paper.report.paper import comparisons, select_states
from prover.paper.report.printed import TABLE_1, problem
from prover.report import canvas, latex, markdown, outputs, spreadsheet
from tests.prover.report.refresh_page import PAGE, refreshed
from tests.support import proved


def test_the_page_shows_what_the_archive_gives():
    assert PAGE.read_text("utf-8") == refreshed(), "run python -m tests.prover.report.refresh_page"


def test_tables_and_figures(report, paper_states, samples, tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr(canvas, "encoded", lambda figure, kind: drawn.append(figure) or b"")
    folder = tmp_path / "new" / "folder"
    code, out, _ = report(*samples.values(), paper_states, "--paper", folder, "--format", "csv")
    names = ["table1.csv", "table2.csv", "table3.csv", "figure1.png", "figure2.png"]
    assert code == 0
    assert out.splitlines() == [f"Wrote {folder / name}" for name in names]

    states, focusing, defocusing = (
        list(csv.DictReader((folder / name).read_text().splitlines())) for name in names[:3]
    )
    assert len(states) == 18
    for row in states:
        assert row["decay"] == row["printed_decay"]
        assert Fraction(row["state_radius"]) * 10**6 < Fraction(row["printed_radius"])
    assert [int(row["n"]) for row in focusing] == [1, 4, 8, 2, 5, 7, 1, 3, 6, 1, 2]
    assert [int(row["n"]) for row in defocusing] == [1, 4, 8, 1, 4, 8, 1, 6, 8]
    rows = focusing + defocusing
    for flag, misprinted in ("beta_agrees", ["59.95"]), ("gamma_agrees", ["59.95", "5.1026"]):
        assert [row["printed_real"] for row in rows if row[flag] == "false"] == misprinted

    assert [(axes.get_title(), len(axes.lines)) for axes in drawn[0].axes] == [
        (f"{sign} {state} state", 3)
        for sign in ("Focusing", "Defocusing")
        for state in ("ground", "1-node", "2-node")
    ]
    assert [axes.get_title().split()[-1] for axes in drawn[1].axes] == ["743.05", "360.29"]


def test_a_missing_state_is_named_and_a_partial_one_does_not_count(
    report, paper_states, samples, tmp_path
):
    # 06 is the defocusing ground state at μ = 89.237, of which the sample proves the state alone.
    others = [path for path in paper_states.iterdir() if path.stem != "06"]
    code, out, err = report(*others, samples["state"], "--paper", tmp_path / "out")
    assert (code, out) == (2, "")
    assert err.endswith("lacks 1: defocusing μ = 89.237, nodes 0\n")
    assert not (tmp_path / "out").exists()


def test_the_folder_may_hold_earlier_tables_but_not_the_users(report, paper_states, tmp_path):
    assert report(paper_states, "--paper", tmp_path).code == 0
    comparison = comparisons(select_states(list(map(checker.check, paper_states.iterdir()))))
    for n, (table, rows) in enumerate(comparison):
        (tmp_path / f"{n}.csv").write_text(spreadsheet.render(rows), "utf-8")
        for form in (markdown, latex):
            (tmp_path / f"{n}.{form.__name__}").write_text(form.render([table]), "utf-8")
    outputs.require_replaceable(list(map(str, tmp_path.iterdir())))
    (tmp_path / "table1.txt").unlink()
    (tmp_path / "table2.txt").write_text("my own table")
    code, _, err = report(paper_states, "--paper", tmp_path)
    assert (code, "will not overwrite" in err) == (2, True)
    assert not (tmp_path / "table1.txt").exists()


def test_another_decay_serves_when_the_printed_one_is_absent(samples):
    verdict = checker.check(samples["ground"])
    everywhere = [replace(verdict, problem=problem(*row[:3])) for row in TABLE_1]
    assert list(select_states(everywhere).values()) == everywhere


def test_the_pages_counterexample_to_lemma_7():
    s, m_phi, k = 3, 24, 169
    b = checker.check(proved(1, "43.273")).state.b
    half = np.array([float(b.get(n, 0)) for n in range(1, 2 * m_phi + 1)])
    odd = np.concatenate([-half[::-1], [0], half])
    square = abs(np.convolve(odd, odd))[4 * m_phi + 1 :]
    p = np.arange(1.0, 4 * m_phi + 1)
    true = 2 * k**s * square @ ((k - p) ** -s + (k + p) ** -s)
    printed = 2 * square @ (1 / ((1 - p / k) ** s + 1))
    corrected = 2 * square @ ((1 - p / k) ** -s + 1)
    assert [true, printed, corrected] == pytest.approx([62.69, 16.07, 64.35], abs=0.005)
