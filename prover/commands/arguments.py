"""The command line of `prove`, built from the settings of a kind of problem."""

import argparse
import re
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple, NoReturn

import checker

from ..errors import InputError
from ..inputs.kind import Kind
from ..inputs.lacking import physics_named
from ..inputs.settings import Given, Setting
from ..inputs.values import parse_jobs
from ..jobs.files import STANDARD_OUTPUT
from ..kinds import KINDS
from ..paper.kind import PAPER

_DEFAULT_OUTPUT = "cert.msgpack"
_EXIT_CODES = (
    "exit: 0 written, and the checker accepts it; 1 could not prove it;"
    " 2 bad input, no such state,\n      or a failed write; 130 interrupted"
)
_FLAG = re.compile(r"--([A-Za-z][\w-]*(=.*)?)?|-h|-o.*", re.DOTALL)
_SHIELD = "\0"  # no word of a command line holds it


class Command(NamedTuple):
    kind: Kind[Any]
    given: Given
    cases: str | None
    output: str
    jobs: int
    scheduler: str | None


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.replace(_SHIELD, '')} (see `{self.prog} --help`)")

    def format_help(self) -> str:
        return super().format_help().replace(" ...]", "]    ")  # no flag takes over two values


class _Once(argparse.Action):
    """argparse would keep the last of two values, and say nothing."""

    def __call__(self, parser: Any, namespace: Any, values: Any, flag: str | None = None) -> None:
        value = values if self.const is None else self.const
        if getattr(namespace, self.dest) not in (None, value):
            parser.error(f"{flag} is given twice, with different values")
        setattr(namespace, self.dest, value)


def parse(arguments: Sequence[str] | None, program: str = "prove") -> Command:
    words = sys.argv[1:] if arguments is None else list(arguments)
    kind = KINDS[words.pop(0)] if words and words[0] in KINDS else PAPER
    parser = _parser(kind, program)
    options, strays = parser.parse_known_args([_shielded(word) for word in words])
    if strays:
        parser.error(_about_strays(kind, [_unshielded(word) for word in strays]))
    names = (setting.name for setting in kind.settings)
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    command = Command(
        kind,
        given,
        options.cases,
        _DEFAULT_OUTPUT if options.output is None else options.output,
        1 if options.jobs is None else parse_jobs(options.jobs, "--jobs"),
        options.scheduler,
    )
    if command.cases is None:
        _require_one_case(parser, command)
    elif options.output in (None, STANDARD_OUTPUT):
        parser.error("--cases needs -o FOLDER")
    elif alone := [each.flag for each in map(kind.setting, given) if not each.in_tables]:
        parser.error(f"{alone[0]} is not allowed with --cases")
    return command


def corrected(arguments: Sequence[str] | None, program: str, correction: Sequence[str]) -> str:
    """The command as it was typed, with other values after one flag."""
    import shlex

    words = sys.argv[1:] if arguments is None else list(arguments)
    place = words.index(correction[0])
    words[place : place + len(correction)] = correction
    return f"{program} {shlex.join(words)}"


def _require_one_case(parser: _Parser, command: Command) -> None:
    kind, missing = command.kind, command.kind.missing(command.given)
    if missing and not (kind.showcase and len(missing) == len(kind.required)):
        needs = (
            " or ".join(kind.setting(each).flag for each in kind.alternatives(name))
            for name in kind.required
        )
        others = [kind.setting(each).flag for name in missing for each in kind.stand_ins(name)]
        instead = f", or in its place {', '.join(others)}" if others else ""
        parser.error("give " + " together with ".join(needs) + instead)
    if command.scheduler is not None and "mu_range" not in command.given:
        parser.error("--scheduler is for --mu-range and --cases")


def _shielded(word: str) -> str:
    """argparse takes -49/5, -1e-3 and -x^2 for flags."""
    return _SHIELD + word if word.startswith("-") and not _FLAG.fullmatch(word) else word


def _unshielded(word: str) -> str:
    return word.removeprefix(_SHIELD)


def _about_strays(kind: Kind[Any], strays: list[str]) -> str:
    message = f"unrecognized arguments: {' '.join(strays)}"
    if misplaced := [word for word in strays if word and word in KINDS]:
        return f"{message}; the word {misplaced[0]} must come first"
    for flag in (word.partition("=")[0] for word in strays if word.startswith("--")):
        owners = [
            f"`{other.command}`"
            for other in KINDS.values()
            if any(flag in setting.flag.split() for setting in other.settings)
        ]
        if owners:
            return f"{message}; {flag} is for {' and '.join(owners)}"
        if physics := physics_named(flag):
            return f"{message}; {flag} seems to ask for {physics}, which nlsproof lacks"
    if any(strays[0] in each.units.split() for each in kind.settings):
        return f"{message}; write a unit with no space before it"
    if any(each.positional for each in kind.settings) and not _FLAG.fullmatch(strays[0]):
        return f"{message}; put an expression with spaces in quotes"
    return message


def _parser(kind: Kind[Any], program: str) -> _Parser:
    examples = kind.examples.replace("  prove", f"  {program}")
    parser = _Parser(
        prog=f"{program} {kind.word}".strip(),
        usage=f"%(prog)s {kind.usage} [options]",
        description=kind.description,
        epilog=f"examples:\n{examples}\n\n{_EXIT_CODES}",
        # To ask the terminal for its width, every run would import shutil.
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=96),
        allow_abbrev=False,
    )
    parser.register("action", None, _Once)
    parser.register("type", None, _unshielded)
    rivals = parser.add_mutually_exclusive_group()
    for setting in kind.settings:
        _add(rivals if setting.name in kind.rivals else parser, setting)
    add = parser.add_argument
    add(
        "--cases",
        metavar="FILE.csv",
        help="a case in each row, with columns named like the flags; flags fill the other columns",
    )
    add(
        "-o",
        "--output",
        metavar="FILE",
        help=f"default {_DEFAULT_OUTPUT}; - for standard output; a folder for --cases",
    )
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", metavar="N", help="local processes, for the segments of a range or for cases")
    where("--scheduler", metavar="ADDRESS", help="a Dask scheduler, such as tcp://127.0.0.1:8786")
    add("--version", action="version", version=f"nlsproof {checker.__version__}")
    return parser


def _add(group: Any, setting: Setting) -> None:
    if setting.switches:
        switch = group.add_mutually_exclusive_group().add_argument
        for spellings, value in setting.switches:
            meaning = setting.help.format(value)
            switch(*spellings.split(), dest=setting.name, nargs=0, const=value, help=meaning)
    elif setting.positional:
        group.add_argument(setting.name, nargs="?", metavar=setting.metavar, help=setting.help)
    else:
        names = tuple(name.strip("[]") for name in setting.metavar.split())
        group.add_argument(
            setting.flag,
            action="append" if setting.repeats else None,
            nargs="+" if setting.may_be_single else len(names) if len(names) > 1 else None,
            metavar=names if len(names) > 1 else names[0],
            help=setting.help,
        )
