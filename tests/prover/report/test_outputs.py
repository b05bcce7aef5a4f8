"""`report` writes where it is told, and over nothing but a report."""

import shutil
from pathlib import Path

import pytest

THEIRS = [
    b"\\documentclass{article}\n\\begin{document}My paper",
    b"## Notes\n",
    b"x,y\n1,2\n",
    b"\x89PNG\r\n\x1a\n a photograph",
    b"%PDF-1.4 my paper, made with nlsproof report",
]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("a", "text"),
        ("a.md", "markdown"),
        ("a.TEX", "latex"),
        ("a.csv", "csv"),
        ("a.pdf.txt", "text"),
    ],
)
def test_a_file_gets_the_format_of_its_ending_and_is_replaced_next_time(
    report, samples, name, form
):
    Path(name).touch()
    for sample in ("ground", "state"):
        assert report(samples[sample], "-o", name) == (0, "", "")
        expected = report(samples[sample], "--format", form, "-o", "-").out
        assert Path(name).read_text("utf-8") == expected


@pytest.mark.parametrize("name", ["a.png", "a.pdf", "a.svg"])
def test_a_plot_replaces_a_plot(report, samples, name):
    assert [report(samples["state"], "--plot", name).code for _ in range(2)] == [0, 0]


@pytest.mark.parametrize("words", [["-o", "a.tex"], ["--plot", "a.png"], ["--profile", "a.csv"]])
def test_no_other_file_is_overwritten(report, samples, words):
    for content in [*THEIRS, samples["state"].read_bytes()]:
        Path(words[1]).write_bytes(content)
        code, out, err = report(samples["state"], *words)
        assert (code, out, "will not overwrite" in err) == (2, "", True)
        assert Path(words[1]).read_bytes() == content


def test_not_through_a_link_either(report, samples):
    shutil.copy(samples["state"], "cert.msgpack")
    Path("link").symlink_to("cert.msgpack")
    assert report("cert.msgpack", "-o", "link").code == 2
    assert Path("cert.msgpack").read_bytes() == samples["state"].read_bytes()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-o", "a.csv", "--profile", "./a.csv"], "the same file"),
        (["-o", "-", "--profile", "-"], "both go to standard output"),
        (["-o", "a.pdf"], "--plot draws"),
        (["-o", ""], "cannot write"),
        (["--paper", "out", "--digits", "3"], "takes none of"),
    ],
)
def test_outputs_that_conflict(report, samples, tmp_path, words, message):
    code, out, err = report(samples["state"], *words)
    assert (code, out, message in err, list(tmp_path.iterdir())) == (2, "", True, [])


def test_an_interval_has_no_profile_and_nothing_else_is_written(report, samples, tmp_path):
    code, _, err = report(samples["range"], "-o", "a.txt", "--profile", "a.csv")
    assert (code, "a single state" in err, list(tmp_path.iterdir())) == (2, True, [])
