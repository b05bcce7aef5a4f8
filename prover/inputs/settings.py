"""One input of a problem, described once for the flags, the help and the columns of a table."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Literal, NamedTuple

# What the user gave, by the names of the settings. Nothing in it has been checked.
Given = Mapping[str, object]


class Setting(NamedTuple):
    """`name` is the flag, the column, and the argument of the function that makes a case."""

    name: str
    metavar: str
    help: str
    form: Literal["real", "whole", "text", "path"] = "real"
    aliases: str = ""  # other headers that mean it, between spaces
    hints: str = ""  # words in a header that may mean it
    selects_state: bool = False  # its default picks one state of many, and is never assumed lightly
    parts: tuple[str, ...] = ()  # for a value of several numbers, the headers of each one
    repeats: bool = False
    may_be_single: bool = False  # its first part alone will do
    units: str = ""  # between spaces; a header may give one in place of the cells
    stands_for: str = ""  # a required setting that it helps to replace
    positional: bool = False
    switches: tuple[tuple[str, str], ...] = ()  # a flag's spellings, and the value that it gives
    in_tables: bool = True

    @property
    def flag(self) -> str:
        """As messages name it."""
        if self.switches:
            return " or ".join(spellings.split()[0] for spellings, _ in self.switches)
        return self.metavar if self.positional else "--" + self.name.replace("_", "-")


def words_of(name: str) -> list[str]:
    """Without case, punctuation, or the difference between µ (micro) and μ."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return re.findall(r"[^\W_]+", spaced.casefold())


NODES = Setting(
    "nodes",
    "J",
    "interior zeros of the state (default 0)",
    "whole",
    aliases="j nnodes numnodes numberofnodes noofnodes nodecount zeros zeroes",
    hints="n j k node nodal zero zeros knoten noeuds nodos nodi"
    " state excitation excited level mode branch",
    selects_state=True,
)
DIGITS = Setting(
    "digits",
    "D",
    "intervals at most 10^-D wide",
    "whole",
    aliases="ndigits numdigits decimals places decimalplaces",
    hints="d digit dps prec precision accuracy tol tolerance",
)
EIGENVALUES = Setting(
    "eigenvalues",
    "COUNT",
    "how many eigenvalues",
    "whole",
    aliases="eigs neigs neigenvalues numeigenvalues eigenvaluecount",
    hints="n count eig eigen eigenvalue eigenpairs evals nev modes frequencies spectrum",
)
MU = Setting(
    "mu",
    "MU",
    "exact, such as 43.273, 4.3273e1 or -49/5",
    aliases="μ chemicalpotential",
    hints="mu μ chem chemical",
    selects_state=True,
)
