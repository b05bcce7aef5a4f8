"""Where the `prove` command starts."""

from collections.abc import Sequence

from checker.running import terminal

from . import blas


def main(words: Sequence[str] | None = None, program: str = "prove") -> int:
    def body() -> int:
        from .commands import modes  # under terminal.run, whose settings make imports quicker

        return modes.run(words, program)

    blas.limit_this_process()
    return terminal.run("prove", body)
