"""The `nlsproof` command. It imports only the subcommand that is asked for."""

import argparse
import sys
from collections.abc import Sequence

_SUBCOMMANDS = {
    "prove": "search for a proof, and write it as a certificate",
    "check": "verify certificates, and print their theorems",
    "report": "verify certificates, and make tables, LaTeX and plots",
}


def main(words: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if words is None else words
    name = words[0] if words else ""
    if name not in _SUBCOMMANDS:
        parser = _parser()
        parser.parse_args(words[:1])
        parser.error("the COMMAND must come first")
    if name == "check":
        from checker.cli import main as check

        return check(words[1:], "nlsproof check")
    if name == "report":
        from .commands.report import main as report

        return report(words[1:], "nlsproof report")
    from .cli import main as prove

    return prove(words[1:], "nlsproof prove")


def _parser() -> argparse.ArgumentParser:
    """For the help, the version and mistakes. Each subcommand parses its own words."""
    from checker import __version__

    parser = argparse.ArgumentParser(
        prog="nlsproof",
        description="Computer-assisted proofs for the nonlinear Schrodinger equation.",
        epilog="Each command has its own --help.",
    )
    parser.add_argument("--version", action="version", version=f"nlsproof {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, purpose in _SUBCOMMANDS.items():
        commands.add_parser(name, help=purpose)
    return parser


if __name__ == "__main__":
    raise SystemExit(main())
