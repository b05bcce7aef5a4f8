"""The command line of `prove`."""

import argparse
import re
import sys
from collections.abc import Sequence
from typing import NoReturn

import checker
from checker.running.terminal import positive_integer

from .errors import InputError

_EXAMPLES = """examples:
  prove                                   the paper's case: focusing, μ = 43.273, ground state
  prove --defocusing --mu 254.916 --nodes 1 --digits 30 -o excited.msgpack
  prove --focusing --mu-range -9.8 100 --jobs 2 -o range.msgpack
  prove --cases cases.csv -o proofs/

exit: 0 written, and the checker accepts it; 1 could not prove it; 2 bad input, or no such state"""

_ONE_CASE = ("sigma", "nodes", "eigenvalues", "digits", "decay")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `prove --help`)")


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    words = sys.argv[1:] if arguments is None else list(arguments)
    parser = _parser()
    options = parser.parse_args(_shield_negative_numbers(words))
    if options.cases is not None:
        if any(getattr(options, name) is not None for name in _ONE_CASE):
            parser.error("with --cases, the sign, nodes, eigenvalues, digits and decay are columns")
        if options.output is None:
            parser.error("--cases needs -o FOLDER")
    elif (options.sigma is None) != (options.mu is None and options.mu_range is None):
        parser.error("give --focusing or --defocusing together with --mu or --mu-range")
    if options.mu_range and (options.digits or options.eigenvalues not in (None, "all")):
        parser.error("--mu-range proves all n and reports no digits: drop --digits, --eigenvalues")
    if options.scheduler is not None and options.cases is None and options.mu_range is None:
        parser.error("--scheduler is for --mu-range and --cases")
    return options


def _shield_negative_numbers(words: list[str]) -> list[str]:
    """argparse takes -49/5 and -1e-3 for flags, unless they begin with a space."""
    shielded, values_to_come = [], 0
    for word in words:
        shielded.append(" " + word if values_to_come > 0 and re.match(r"-[0-9.]", word) else word)
        values_to_come = {"--mu": 1, "--mu-range": 2}.get(word, values_to_come - 1)
    return shielded


def _parser() -> _Parser:
    parser = _Parser(
        prog="prove",
        description="Search for a proof about a bound state and its spectrum, and certify it.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    sign = parser.add_mutually_exclusive_group().add_argument
    sign("--focusing", dest="sigma", action="store_const", const=1, help="σ = +1")
    sign("--defocusing", dest="sigma", action="store_const", const=-1, help="σ = −1")
    what = parser.add_mutually_exclusive_group().add_argument
    what("--mu", help="exact, such as 43.273, 4.3273e1 or -49/5")
    what("--mu-range", nargs=2, metavar=("LOW", "HIGH"), help="every μ in a closed interval")
    what(
        "--cases", metavar="FILE.csv", help="columns sigma, mu[, nodes, eigenvalues, digits, decay]"
    )
    add = parser.add_argument
    add("--nodes", metavar="J", help="interior zeros of the state (default 0)")
    add("--eigenvalues", metavar="all|COUNT", help="all n (default), or the lowest COUNT")
    add("--digits", metavar="D", help="intervals at most 10^-D wide (default 20, at most 200)")
    add("--decay", metavar="S", help="the decay rate s > 2 of the norm (default 3)")
    add("-o", "--output", metavar="FILE", help="default cert.msgpack; a folder for --cases")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=positive_integer, default=1, metavar="N", help="local processes")
    where("--scheduler", metavar="ADDRESS", help="a Dask scheduler, such as tcp://127.0.0.1:8786")
    add("--version", action="version", version=f"nlsproof {checker.__version__}")
    return parser
