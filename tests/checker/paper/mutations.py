"""Random changes to a certificate, in its structure and in its bytes."""

import math
from copy import deepcopy
from fractions import Fraction

from .editing import get, paths, put

JUNK = [
    None,
    True,
    0,
    -1,
    2**63,
    1.0,
    math.nan,
    "",
    "0",
    "-1",
    "1e-999",
    "1e60",
    b"",
    b"\0",
    [],
    {},
]


def mutated_tree(tree, random):
    """Most changes are small or reuse the certificate's own parts, so that some of them verify."""
    tree = deepcopy(tree)
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        places = list(paths(tree))
        path = random.choice(places)
        holder, kind = get(tree, path[:-1]), random.random()
        if kind < 0.6:
            put(tree, path, _nudged(holder[path[-1]], random))
        elif kind < 0.85:
            namesake = random.choice([other for other in places if other[-1] == path[-1]])
            put(tree, path, deepcopy(get(tree, namesake)))
        elif kind < 0.95:
            put(tree, path, deepcopy(random.choice(JUNK)))
        else:
            del holder[path[-1]]
    return tree


def mutated_bytes(data, random):
    data, start = bytearray(data), random.randrange(len(data))
    length, kind = random.choice([1, 1, 2, 8]), random.random()
    if kind < 0.6:
        data[start] ^= 1 << random.randrange(8)
    elif kind < 0.8:
        source = random.randrange(len(data))
        data[start : start + length] = data[source : source + length]
    else:
        data[start : start + random.choice([0, 1, length])] = random.randbytes(length - 1)
    return bytes(data)


def _nudged(value, random):
    if type(value) is int:
        return random.choice([value + 1, value - 1, value + 2, value - 2, -value, 2 * value])
    if type(value) is bytes and value:
        return mutated_bytes(value, random)
    if type(value) is list and value:
        return random.choice([value[1:], value[:-1], value[::-1], value + deepcopy(value[-1:])])
    if type(value) is str and value[-1:].isdigit():
        factor = 1 + Fraction(random.choice([1, -1]), 10 ** random.randrange(15))
        return str(Fraction(value) * random.choice([factor, factor, 1000, Fraction(1, 3), -1]))
    if type(value) is str:
        return random.choice(["partial", "complete", "controllable", "c", "d"])
    return value
