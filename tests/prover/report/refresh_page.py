"""Put the archive's tables into docs/paper.md: python -m tests.prover.report.refresh_page"""

import io
import re
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from prover.commands.report import main
from tests.support import ROOT

PAGE = ROOT / "docs" / "paper.md"
_SLOT = re.compile(r"(<!-- (table\d\.md) -->\n).*?(<!-- end -->)", re.DOTALL)


def refreshed(archive=ROOT / "certificates"):
    files = map(str, sorted(archive.glob("*.msgpack")))
    with TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        if main([*files, "--paper", folder, "--format", "markdown"]) != 0:
            raise RuntimeError(f"the tables cannot be made from {archive}")
        tables = {path.name: path.read_text("utf-8") for path in Path(folder).glob("*.md")}
    page = PAGE.read_text("utf-8")
    page = _SLOT.sub(lambda slot: f"{slot[1]}\n{tables.pop(slot[2])}\n{slot[3]}", page)
    if tables:
        raise RuntimeError(f"{PAGE} has no place for {', '.join(tables)}")
    return page


if __name__ == "__main__":
    PAGE.write_text(refreshed(), "utf-8")
