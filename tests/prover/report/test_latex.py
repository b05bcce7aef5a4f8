import re
import shutil
import subprocess

import pytest

from tests.support import proved, proved_range

HOSTILE = r"a_b %$#{}&~^^5c \undefined μ" + " long" * 30
LONG_DIGITS = "1234567890" * 7

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is absent")


def pages_of(source):
    """Compile it, and insist that nothing sticks out of a page."""
    for _ in range(2):  # longtable learns its column widths in the first run
        result = subprocess.run(
            ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", source.name],
            cwd=source.parent,
            capture_output=True,
            encoding="latin-1",
            check=False,
        )
        assert result.returncode == 0, result.stdout
    log = source.with_suffix(".log").read_text("latin-1")
    assert "Overfull" not in log
    assert "undefined" not in log.partition("LaTeX Warning")[2]
    assert "Missing character" not in log
    return int(re.search(r"\((\d+) pages?,", log)[1])


def test_a_name_holds_no_command(report, samples, tmp_path):
    shutil.copy(samples["state"], tmp_path / HOSTILE)
    out = report(tmp_path / HOSTILE, "--format", "latex").out
    name = re.search(r"\\texttt\{(.*)\}\}\n", out)[1].replace(r"\allowbreak{}", "")
    assert out.isascii()
    assert re.fullmatch(r"([A-Za-z0-9./]|\\ |\{\\char\d+\})+", name)


@needs_pdflatex
def test_every_kind_of_certificate_fits_the_page(report, samples, tmp_path):
    awkward = {
        HOSTILE: proved(1, f"900.{LONG_DIGITS}", eigenvalues=1),
        "long-table": proved(-1, "500"),
        "long-ends": proved_range(-1, f"250.{LONG_DIGITS}", "251"),
    }
    for name, data in awkward.items():
        (tmp_path / name).write_bytes(data)
    paths = [*samples.values(), *(tmp_path / name for name in awkward)]
    source = tmp_path / "report.tex"
    source.write_text(report(*paths, "--format", "latex").out, "ascii")
    assert pages_of(source) > 1


@needs_pdflatex
def test_the_papers_tables_fit_the_page(report, paper_states, tmp_path):
    assert report(paper_states, "--paper", tmp_path, "--format", "latex").code == 0
    assert [pages_of(tmp_path / f"table{number}.tex") for number in (1, 2, 3)] == [1, 1, 1]
    assert all((tmp_path / f"figure{n}.pdf").read_bytes().startswith(b"%PDF") for n in (1, 2))
