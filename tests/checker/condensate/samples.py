"""Frozen certificates, which tests read and forgers edit. So no change of the prover moves them.

data/format-3 has one of each kind, and data/originals has those that only forgers need.
"""

from functools import cache

from checker.reader import read
from tests.support import DATA

FILES = {
    f"{each.stem}{suffix}": each
    for folder, suffix in (("format-3", ""), ("originals", ""), ("format-2", " 2"))
    for each in sorted((DATA / folder).glob("*.msgpack"))
}


@cache
def certificate(name):
    return read(FILES[name].read_bytes())
