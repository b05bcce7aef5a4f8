"""A pytest plugin that collects the tests once, then runs them in one fork for each mutant."""

import importlib
import os
import resource
import signal
import sys
import time
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol
from hypothesis import Phase, settings

from .mutants import Mutant, install, mutants_of

# A mutant may loop for ever or fill the memory. Either counts as killed, and is listed.
SPARE_SECONDS, SLOWDOWN = 1, 3  # of processor time, for each test
MEMORY_BYTES = 2 * 2**30
EXAMPLES = 12  # the first half of those that `make test` tries


class MutationRun:
    def __init__(self, tests_by_module, wanted):
        self.tests_by_module = tests_by_module
        self.wanted = wanted
        self.killed = {}  # the mutant's name → whether a test failed
        self.aborted = []
        self.calls = {}  # a test → the (file, name) of each function that it calls

    @pytest.hookimpl(trylast=True)
    def pytest_configure(self):
        phases = [Phase.explicit, Phase.generate]
        quick = settings.get_profile("quick")
        settings.register_profile("mutation", quick, phases=phases, max_examples=EXAMPLES)
        settings.load_profile("mutation")

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("the tests cannot be collected", 2)
        # This also proves the sample certificates, which the forks then inherit.
        cheapest_first = sorted(session.items, key=self._rehearse)
        for name, files in self.tests_by_module.items():
            module = importlib.import_module(f"checker.{name.replace('/', '.')}")
            if not Path(module.__file__).is_relative_to(Path.cwd()):
                pytest.exit(f"{module.__file__} was imported instead of its copy", 2)
            paths = [Path.cwd() / f"tests/checker/{file}.py" for file in files]
            self._mutate(module, [t for path in paths for t in cheapest_first if t.path == path])
        return True

    def _rehearse(self, test):
        """Its time without a mutant. A test that never calls a function cannot kill its mutants."""
        codes, start = set(), time.process_time()
        sys.settrace(lambda frame, *_: codes.add(frame.f_code))
        try:
            failed = _first_failure([test]) is not None
        finally:
            sys.settrace(None)
        if failed:
            pytest.exit(f"{test.nodeid} fails without any mutant", 2)
        self.calls[test] = {(each.co_filename, each.co_name) for each in codes}
        test.seconds = time.process_time() - start
        return test.seconds

    def _mutate(self, module, tests):
        control = Mutant("no change", "", Path(module.__file__).read_text(encoding="utf-8"))
        if _in_a_fork(control, module, tests) != "none":
            pytest.exit(f"the unchanged {module.__name__} counts as killed", 2)
        for mutant in mutants_of(module):
            if self.wanted(mutant.name):
                callers = [t for t in tests if (module.__file__, mutant.scope) in self.calls[t]]
                chosen = callers or list(tests)
                killer = _in_a_fork(mutant, module, chosen)
                self.killed[mutant.name] = killer != "none"
                if killer.isdigit():  # the next mutant is nearby, so it will likely die there too
                    tests.insert(0, tests.pop(tests.index(chosen[int(killer)])))
                elif killer == "":
                    self.aborted.append(mutant.name)
                outcome = {"none": "survived", "": "aborted "}.get(killer, "killed  ")
                print(outcome, mutant.name, flush=True)


def _first_failure(tests, is_timed=False):
    for i, test in enumerate(tests):
        if is_timed:
            signal.setitimer(signal.ITIMER_PROF, SPARE_SECONDS + SLOWDOWN * test.seconds)
        test.repr_failure = lambda *_, **__: ""  # a traceback costs more than most tests
        if any(report.failed for report in runtestprotocol(test, log=False)):
            return i
    return None


def _in_a_fork(mutant, module, tests):
    """The place of the first test that fails, "none", or "" if the process died."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            signal.setitimer(signal.ITIMER_PROF, SPARE_SECONDS)
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            install(mutant, module)
            failed = _first_failure(tests, is_timed=True)
            os.write(writing, b"none" if failed is None else b"%d" % failed)
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, encoding="ascii") as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    return answer
