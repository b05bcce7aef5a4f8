"""The examples in the README and the manual do what they show, and links lead somewhere."""

import doctest
import re
import subprocess
import sys

import pytest

from tests.support import MODULES, ROOT, environment

PAGES = sorted([*ROOT.glob("*.md"), ROOT / "certificates/README.md", *ROOT.glob("docs/*.md")])


def text_of(page):
    return page.read_text(encoding="utf-8")


def pages_with(marker):
    pages = [page for page in PAGES if marker in text_of(page)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


@pages_with("```console")
def test_console_examples(page, tmp_path):
    (tmp_path / "certificates").symlink_to(ROOT / "certificates")
    functions = "".join(
        f'{name}() {{ "{sys.executable}" -m {module} "$@"; }}; ' for name, module in MODULES.items()
    )
    functions += f'python() {{ "{sys.executable}" "$@"; }}; '
    session = "".join(re.findall(r"```console\n(.*?)```", text_of(page), re.DOTALL))
    examples = re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]
    assert examples
    for example in examples:
        command, shown = example.split("\n", 1)
        printed = subprocess.run(
            ["bash", "-c", functions + command],
            cwd=tmp_path,
            env=environment(),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        ).stdout
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pages_with("```pycon")
def test_python_examples(page):
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


@pages_with("](")
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(path), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_audit_table_names_real_functions_and_tests():
    named = re.findall(r"`(\w+)\.(?:\w+\.)?(\w+)`", text_of(ROOT / "docs/auditing.md"))
    named = [(module, name) for module, name in named if name not in ("py", "md", "txt", "json")]
    assert len(named) > 30
    for module, name in named:
        folder = "tests/checker" if module.startswith("test_") else "checker"
        sources = (ROOT / folder).rglob(f"{module}.py")
        assert any(f"def {name}(" in text_of(each) for each in sources), (module, name)
