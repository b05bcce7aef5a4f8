import io

from prover.jobs import progress
from tests.prover.waiting import wait_until


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_long_run_shows_its_stage_and_wipes_it(monkeypatch):
    monkeypatch.setattr(progress, "_TICK_SECONDS", 0.01)
    monkeypatch.setattr("sys.stderr", screen := Terminal())
    with progress.stages() as announce:
        announce("finding the state")
        wait_until(lambda: "finding the state (" in screen.getvalue())
    assert screen.getvalue().endswith(" " * len("finding the state (0 s)") + "\r")
