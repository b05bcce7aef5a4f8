import fcntl
import os
import pty
import re
import signal
import struct
import subprocess
import termios
from contextlib import suppress
from fractions import Fraction

import pytest

import checker
import prover
from prover import cli
from prover.jobs.journal import Journal
from prover.paper import intervals
from prover.paper.request import make_case
from tests.prover.waiting import wait_until
from tests.support import command_line, environment, proved_range

CROSSING = (-1, 2, Fraction("105.46072063"))
COLLISION = (1, 1, Fraction("-23.8775872"))
RANGE = ["--defocusing", "--mu-range", "10", "90"]


@pytest.mark.parametrize(("sigma", "nodes", "mu"), [CROSSING, COLLISION])
def test_a_degeneracy_is_located_and_the_parts_beside_it_are_proved(sigma, nodes, mu):
    with pytest.raises(prover.ProofError) as failure:
        prover.prove_range(sigma, round(mu) - 1, round(mu) + 1, nodes)
    parts = re.findall(r"  (not proved|proved): \[(\S+), (\S+)\]", str(failure.value))
    (kind, low, high), *proved_parts = parts
    assert kind == "not proved"
    assert mu - Fraction(1, 1000) < Fraction(low) < mu < Fraction(high) < mu + Fraction(1, 1000)
    assert proved_parts == [
        ("proved", str(round(mu) - 1), low),
        ("proved", high, str(round(mu) + 1)),
    ]
    for _, start, end in proved_parts:
        assert checker.check(prover.prove_range(sigma, start, end, nodes)).simple


def test_an_unstable_range_encloses_the_growth_rate_of_each_point():
    verdict = checker.check(proved_range(1, -20, -10, 1))
    assert (verdict.unstable, verdict.stable, verdict.controllable) == (True, False, False)
    for mu in (-20, -14, -10):
        assert verdict.growth_rate.contains(checker.check(prover.prove(1, mu, 1)).growth_rate)


def test_a_range_may_start_just_above_the_threshold():
    assert checker.check(prover.prove_range(1, "-9.8696044", "-9.8696")).controllable


def test_a_hopeless_range_ends_after_a_bounded_number_of_tries(monkeypatch):
    tried = []
    monkeypatch.setattr(intervals, "prove_piece", lambda _, piece: tried.append(piece) or "no")
    with pytest.raises(prover.ProofError, match=r"not proved: \[40, 41\]: no"):
        prover.prove_range(1, 40, 41)
    assert len(tried) < 200


def test_the_bytes_do_not_depend_on_the_number_of_jobs():
    assert prover.prove_range(1, -20, -10, 1, jobs=2) == proved_range(1, -20, -10, 1)


@pytest.mark.parametrize(("stop", "jobs"), [(signal.SIGINT, 2), (signal.SIGKILL, 1)])
def test_a_stopped_run_resumes_without_losing_a_segment(stop, jobs, tmp_path, monkeypatch):
    output, journal = tmp_path / "cert.msgpack", tmp_path / "cert.msgpack.partial"
    output.write_bytes(b"earlier")
    with subprocess.Popen(
        command_line("prove", *RANGE, "--jobs", jobs),
        cwd=tmp_path,
        env=environment(),
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        wait_until(lambda: len(list(journal.glob("*.segment"))) >= 4)
        os.killpg(process.pid, stop)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == (130 if stop == signal.SIGINT else -stop)
    assert output.read_bytes() == b"earlier"
    finished = len(list(journal.glob("*.segment")))

    tried, prove_piece = [], intervals.prove_piece
    monkeypatch.setattr(
        intervals, "prove_piece", lambda *task: tried.append(1) or prove_piece(*task)
    )
    assert cli.main([*RANGE, "-o", str(output)]) == 0
    resumed = len(tried)
    assert output.read_bytes() == prover.prove_range(-1, 10, 90)
    assert resumed + finished == len(tried) - resumed
    assert not journal.exists()


def test_the_journal_forgets_a_damaged_entry_and_spares_foreign_files(tmp_path):
    journal = Journal(str(tmp_path), make_case(1, 5).family)
    journal.record(5, 6, b"segment")
    assert journal.recall(5, 6) == b"segment"
    assert Journal(str(tmp_path), make_case(1, 5, nodes=1).family).recall(5, 6) is None
    (entry,) = tmp_path.iterdir()
    entry.write_bytes(entry.read_bytes()[:-1])
    assert journal.recall(5, 6) is None
    (tmp_path / "notes").write_text("mine")
    journal.discard()
    assert os.listdir(tmp_path) == ["notes"]


def test_a_terminal_sees_progress_bars(tmp_path):
    def on_a_terminal(command, *arguments):
        screen, device = pty.openpty()
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        line = command_line(command, *arguments)
        with subprocess.Popen(line, cwd=tmp_path, env=environment(), stderr=device):
            os.close(device)
            shown = b""
            with suppress(OSError):  # Linux ends a terminal's output with an error
                while chunk := os.read(screen, 4096):
                    shown += chunk
        os.close(screen)
        return shown.decode()

    assert re.search(r"proving +\d+%", on_a_terminal("prove", "--focusing", "--mu-range", 0, 10))
    assert re.search(r"\[#+ +\] 1/\d", on_a_terminal("check", "cert.msgpack"))


def test_a_false_segment_in_the_journal_is_proved_anew(tmp_path, capsys):
    words = ["--focusing", "--mu-range", "1", "1.1", "-o", str(tmp_path / "c")]
    Journal(str(tmp_path / "c.partial"), make_case(1, 1).family).record(
        Fraction(1), Fraction("1.1"), b"\x80"
    )
    assert cli.main(words) == 1
    assert "Run this again" in capsys.readouterr().err
    assert cli.main(words) == 0
