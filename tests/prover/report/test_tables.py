import csv
import hashlib
import io
import re
import shutil
from fractions import Fraction

import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

import checker
from checker.arithmetic.decimals import endpoints, shown
from prover.report import cells
from tests.support import proved_range

PROSE_FORMATS = ["text", "markdown", "latex"]
INTERVAL = re.compile(r"\[(-?[\d.e-]+), (-?[\d.e-]+)\]")


def contains(ends, ball):
    low, high = endpoints(ball)
    return Fraction(ends[0]) <= low and high <= Fraction(ends[1])


def csv_rows(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out)))


@settings(max_examples=500)
@given(st.integers(-(2**70), 2**70), st.integers(-200, 20), st.integers(0, 9), st.integers(0, 90))
def test_a_cell_contains_its_ball_and_keeps_its_sign(mantissa, exponent, radius, shift):
    ball = arb((mantissa, exponent), (radius, exponent - shift))
    ends = INTERVAL.search(cells.enclosure(ball)).groups()
    assert contains(ends, ball)
    if abs(mantissa) > 100:
        assert all(Fraction(end) * mantissa > 0 for end in ends)


@pytest.mark.parametrize("form", PROSE_FORMATS)
def test_every_enclosure_is_shown_outward_and_sharp(report, samples, form):
    verdict = checker.check(samples["excited"])
    balls = [verdict.growth_rate, verdict.state.peak, verdict.state.slope, verdict.state.mass]
    balls.append(verdict.state.energy)
    for each in verdict.eigenvalues:
        real, imag, gamma = each.beta.real, each.beta.imag, each.gamma_abs
        if each.is_real:
            balls += [real, gamma]
        else:  # Markdown has the whole of β in one cell
            balls += [real, imag, gamma] if form == "markdown" else [real, gamma, imag]
    output = report(samples["excited"], "--format", form).out
    printed = INTERVAL.findall(re.sub(r".*\\kill\n", "", output))  # LaTeX discards those lines
    for ends, ball in zip(printed, balls, strict=True):
        assert contains(ends, ball)
        assert float(ends[1]) - float(ends[0]) < 1e-8 * float(ball)


@pytest.mark.parametrize("form", PROSE_FORMATS)
def test_the_theorem_claims_only_what_is_proved(report, samples, form):
    for name, path in samples.items():
        out = report(path, "--format", form).out
        proved, _, cited = out.partition("Cited, not checked")
        bullets = re.sub(r"\n( *-|\\item)", "\n-", out)
        partial = name in ("partial", "state")
        assert hashlib.sha256(path.read_bytes()).hexdigest() in proved
        assert ("PARTIAL" in proved) == ("Left open" in proved) == partial
        assert ("\n- (A) " in bullets) == ("\n- (B) " in bullets) == (not partial)
        assert ("Beauchard" in cited) == (name in ("ground", "range"))
        assert ("spectrally stable" in out) == (name in ("ground", "range"))
        assert ("spectrally unstable" in out) == (name == "excited")
        assert ("The spectrum is" in out) == (name in ("ground", "excited"))
        assert ("is an algebraically simple eigenvalue" in out) == (name == "partial")


def test_a_range_is_tabulated_at_the_ends_of_its_segments(report, samples):
    out = report(samples["range"], "--format", "markdown").out
    mu = [Fraction(each) for each in re.findall(r"^\| (-?[\d./]+) \|", out, re.MULTILINE)]
    assert (mu[0], mu[-1]) == (-8, 4)
    assert mu == sorted(set(mu))
    assert len(mu) == checker.check(samples["range"]).segments + 1


def test_markdown_rows_have_equally_many_cells(report, samples):
    out = report(*samples.values(), "--format", "markdown").out
    tables = [part for part in out.strip().split("\n\n") if part.startswith("|")]
    assert len(tables) == 8
    for table in tables:
        assert len({len(re.findall(r"(?<!\\)\|", line)) for line in table.splitlines()}) == 1


def test_csv_has_the_digits_of_the_json(report, samples):
    result = checker.check(samples["excited"]).to_json()
    rows = csv_rows(report(samples["excited"], "--format", "csv"))
    for row, each in zip(rows, result["eigenvalues"], strict=True):
        for name in ("real", "imag", "gamma_abs"):
            assert [row[f"{name}_low"], row[f"{name}_high"]] == each[name]
        for name in ("peak", "slope", "mass"):
            assert [row[f"{name}_low"], row[f"{name}_high"]] == result["state"][name]
        assert (row["complete"], row["controllable"]) == ("true", "false")


def test_csv_has_one_shape_for_every_kind(report, samples):
    alone, *sampled = csv_rows(report(samples["state"], samples["range"], "--format", "csv"))
    assert (alone["n"], alone["complete"], alone["mu"]) == ("", "false", "89.237")
    assert all(None not in row and None not in row.values() for row in [alone, *sampled])
    keys = [(row["mu"], row["n"]) for row in sampled]
    assert len(keys) == len(set(keys))
    assert len({mu for mu, _ in keys}) == 4 * checker.check(samples["range"]).segments + 1


@pytest.fixture
def report_named(report, samples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(name, form):
        shutil.copy(samples["state"], name)
        return report("--format", form, "--", name)

    return call


@pytest.mark.parametrize("form", [*PROSE_FORMATS, "csv"])
def test_control_characters_in_a_name_are_spelt_out(report_named, form):
    out = report_named("a\x1b[2J\nforged\u202e\udcff", form).out
    assert out.replace("\n", "").isprintable()
    assert "\nforged" not in out


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", " =1"])
def test_a_name_is_no_formula(report_named, name):
    assert csv_rows(report_named(name, "csv"))[0]["file"] == "'" + name


def test_a_semicolon_starts_no_cell(report_named):
    assert report_named("a;=1+1", "csv").out.splitlines()[1].startswith('"a;=1+1",')


def test_a_name_is_no_markdown(report_named):
    out = report_named("`` <b> [a](b) $x$ `", "markdown").out
    assert out.startswith("## ``` `` <b> [a](b) $x$ ` ```\n")


@pytest.mark.parametrize("form", [*PROSE_FORMATS, "csv"])
def test_digits(report, samples, form):
    peak = shown(checker.check(samples["ground"]).state.peak, 4)
    out = report(samples["ground"], "--format", form, "--digits", 4).out
    assert ",".join(peak) in out.replace(" ", "")


def test_the_report_says_what_check_says(report, samples):
    for path in samples.values():
        verdict = checker.check(path, details=True)
        said = report(path, "--digits", 12).out.strip().split("\n\n")[1:]
        assert set(said) <= set(str(verdict).split("\n\n"))
        assert f"VERIFIED: {verdict.headline}\n" in report(path).out


def test_a_growth_rate_keeps_its_proved_lower_bound(report, tmp_path):
    path = tmp_path / "range.msgpack"
    path.write_bytes(proved_range(1, "-23.8", "-10", 1))
    low, high = map(Fraction, checker.check(path).to_json()["growth_rate"])
    assert 0 < 5 * low < high
    assert Fraction(INTERVAL.search(report(path).out.partition("growth rate")[2])[1]) == low
