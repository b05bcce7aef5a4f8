"""Fuzz with atheris for ten minutes:  python -m tests.fuzz [TARGET] [libFuzzer flags]

It needs the `audit` extra. The targets are in targets.py, and the default is `format-1`. Any
exception is a finding, which libFuzzer saves as crash-*, timeout-* or oom-*.
"""

import sys
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from random import Random
from tempfile import TemporaryDirectory

import atheris
import msgpack

with atheris.instrument_imports(include=["checker"]):
    import checker

    # The checker loads most modules on first use, when they would no longer be instrumented.
    for module in walk_packages(checker.__path__, "checker."):
        import_module(module.name)

    from .targets import TARGETS

from tests.checker.paper.mutations import mutated_tree
from tests.support import packed

_FLAGS = ["-max_total_time=600", "-rss_limit_mb=1024", "-print_final_stats=1"]


def mutate(data, most_bytes, seed):
    """Changes to bytes seldom get past msgpack, so one in eight is made to the tree."""
    if seed % 8 == 0:
        try:
            return packed(mutated_tree(msgpack.unpackb(data), Random(seed)))[:most_bytes]
        except Exception:  # the input has no tree to change, or none that mutated_tree can handle
            pass
    return atheris.Mutate(data, most_bytes)


def main(arguments):
    name = arguments.pop(0) if arguments and not arguments[0].startswith("-") else "format-1"
    if name not in TARGETS:
        sys.exit(f"the targets are {', '.join(TARGETS)}")
    target = TARGETS[name]
    with TemporaryDirectory() as corpus:
        for number, data in enumerate(target.seeds()):
            Path(corpus, str(number)).write_bytes(data)
        flags = [*_FLAGS, f"-timeout={target.seconds}", *arguments]
        atheris.Setup([sys.argv[0], corpus, *flags], target.run, custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main(sys.argv[1:])
