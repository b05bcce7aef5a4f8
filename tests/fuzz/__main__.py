"""Fuzz the reader with atheris for ten minutes:  python -m tests.fuzz [libFuzzer flags]

It needs the `audit` extra. Any outcome but a certificate or a printable one-line
MalformedError is a finding, which libFuzzer saves as crash-*, timeout-* or oom-*.
"""

import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import atheris
import msgpack

with atheris.instrument_imports(include=["checker"]):
    from checker import MalformedError
    from checker.reading import reader

from ..checker.radii.mutations import mutated_tree
from ..checker.reading.malformed import MALFORMED, small_tree
from ..support import packed, proved

_FLAGS = ["-max_total_time=600", "-timeout=2", "-rss_limit_mb=1024", "-print_final_stats=1"]


def read(data):
    try:
        reader.read(data)
    except MalformedError as error:
        if not str(error).isprintable():
            raise


def mutate(data, most_bytes, seed):
    """Changes to bytes seldom get past msgpack, so one in eight is made to the tree."""
    if seed % 8 == 0:
        try:
            return packed(mutated_tree(msgpack.unpackb(data), Random(seed)))[:most_bytes]
        except Exception:  # the input has no tree to change, or none that mutated_tree can handle
            pass
    return atheris.Mutate(data, most_bytes)


def main():
    seeds = [packed(small_tree()), proved(1, "-9", digits=1)]
    seeds += [build() for build, _ in MALFORMED.values()]
    with TemporaryDirectory() as corpus:
        for number, data in enumerate(seeds):
            Path(corpus, str(number)).write_bytes(data)
        atheris.Setup([sys.argv[0], corpus, *_FLAGS, *sys.argv[1:]], read, custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
