"""Bytes → the records of one kind of certificate. This is the only way in."""

from typing import TYPE_CHECKING

from .errors import MalformedError
from .paper.format.certificate import Certificate
from .reading import container
from .reading.nodes import Node

if TYPE_CHECKING:
    from .condensate.format.witnesses import CondensateCertificate

FORMAT = "nlsproof"
VERSION = 3
MASS_KIND = "paper-mass"


def read(data: bytes) -> "Certificate | CondensateCertificate":
    tree, file_bytes = container.unpack(data), len(data)
    if tree.get("format") != FORMAT:
        raise MalformedError(f'not a certificate: the field "format" is not "{FORMAT}"')
    if type(found := tree.get("version")) is int and found > VERSION:
        raise MalformedError(
            f"the file has format version {found}, and this checker reads up to version"
            f" {VERSION}: upgrade nlsproof"
        )
    root = Node(tree, "certificate")
    # Only the format at hand is imported, so a check starts quickly.
    version = root.field("version").one_of(1, 2, 3)
    if version == 1 or (version == 2 and tree.get("kind") == MASS_KIND):
        from .paper.format import reader as paper

        return paper.read(root, file_bytes)
    from .condensate.format.reader import Reader
    from .condensate.format.version2 import Version2

    return (Reader if version == 3 else Version2)(root).read(file_bytes)
