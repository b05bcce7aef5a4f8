"""The wheel holds both programs and the schemas, and works away from the checkout."""

import subprocess
import sys
import zipfile
from pathlib import Path

import flint

import checker
from tests.support import DATA, ROOT, environment

SAMPLE = DATA / "format-2/potential.msgpack"


def test_the_wheel(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("nlsproof-*.whl")
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    assert {path.name for path in site.iterdir() if path.suffix == ""} == {"checker", "prover"}
    for schema in (ROOT / "schemas").glob("*.json"):
        assert (site / "checker/schemas" / schema.name).read_bytes() == schema.read_bytes()
    (licence,) = site.glob("*.dist-info/licenses/LICENSE")
    assert licence.read_bytes() == (ROOT / "LICENSE").read_bytes()
    (entry_points,) = site.glob("*.dist-info/entry_points.txt")
    scripts = dict(line.split(" = ") for line in entry_points.read_text().splitlines()[1:] if line)

    def run(command, *arguments):
        module, function = scripts[command].split(":")
        code = f"import {module} as script; raise SystemExit(script.{function}())"
        # -S leaves out the .pth files through which the checkout itself is installed.
        libraries = Path(flint.__file__).parent.parent
        return subprocess.run(
            [sys.executable, "-S", "-c", code, *arguments],
            cwd=tmp_path,
            env=environment(PYTHONPATH=f"{site}:{libraries}"),
            capture_output=True,
            check=False,
        ).returncode

    assert run("prove") == 0
    assert run("check", "cert.msgpack", "--require", "controllable") == 0
    assert run("report", "cert.msgpack") == 0
    assert run("nlsproof", "check", "cert.msgpack") == 0
    assert home_of_nlsproof(site) == site / "nlsproof.py"


def test_an_editable_install(tmp_path):
    build = f"from hatchling.build import build_editable; build_editable({str(tmp_path)!r})"
    subprocess.run([sys.executable, "-c", build], cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("nlsproof-*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    assert home_of_nlsproof(tmp_path / "site") == ROOT / "nlsproof.py"


def home_of_nlsproof(site):
    """With only this installed, it checks a certificate and shows it, all without numpy."""
    code = f"""
import site, sys
site.addsitedir({str(site)!r})
import nlsproof
verdict = nlsproof.check({str(SAMPLE)!r})
assert nlsproof.records(verdict) and "Theorem" in verdict._repr_markdown_()
assert "numpy" not in sys.modules
print(nlsproof.__file__)"""
    libraries = str(Path(flint.__file__).parent.parent)
    command = [sys.executable, "-S", "-c", code]
    variables = environment(PYTHONPATH=libraries)
    return Path(subprocess.check_output(command, cwd=site.parent, env=variables, text=True).strip())


def test_the_citation_is_of_this_version():
    assert f"\nversion: {checker.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
