"""Where the `check` command starts."""

from collections.abc import Sequence

from .running import terminal


def main(arguments: Sequence[str] | None = None, prog: str = "check") -> int:
    def body() -> int:
        from . import command  # under terminal.run, whose settings make imports quicker

        return command.run(arguments, prog)

    return terminal.run("check", body)
