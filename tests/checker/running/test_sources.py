"""No certificate under a folder is passed over, and what is packed is named for what it is."""

import bz2
import gzip
import io
import lzma
import os
import tarfile
import zipfile
from pathlib import Path

import pytest

import checker
from checker.running import sources
from tests.support import DATA, packed, run

GOOD = (DATA / "format-1" / "state.msgpack").read_bytes()
APPLE_DOUBLE = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("top/a.msgpack")


def write(name, data=GOOD):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(data)


def found():
    return [each.name.removeprefix("top/") for each in sources.find(["top"])]


@pytest.mark.parametrize("command", ["check", "report"])
def test_a_bad_file_behind_a_link_fails_the_folder(command):
    write("elsewhere/cut.msgpack", GOOD[:50])
    os.symlink("../elsewhere", "top/link")
    result = run(command, "top")
    assert (result.returncode, "top/link/cut.msgpack" in result.stderr) == (2, True)


def test_each_folder_is_entered_once_and_by_its_own_name():
    write("top/z/deep/b.msgpack")
    write("elsewhere/c.msgpack")
    links = {"b": "z/deep", "loop": ".", "z/up": "..", "one": "../elsewhere", "two": "../elsewhere"}
    for name, target in links.items():
        os.symlink(target, f"top/{name}")
    assert found() == ["a.msgpack", "one/c.msgpack", "z/deep/b.msgpack"]


def test_a_link_to_nowhere_counts_if_it_could_have_led_to_certificates():
    for name in ("b.msgpack", "mu1.5", "notes.txt", ".#lock"):
        os.symlink("gone", f"top/{name}")
    assert found() == ["a.msgpack", "b.msgpack", "mu1.5"]
    with pytest.raises(checker.UnreadableError):
        sources.find(["top"])[2].read()


def test_a_folder_that_cannot_be_listed_is_a_failure(monkeypatch):
    def listdir(path, listdir=os.listdir):
        if path.endswith("locked"):
            raise PermissionError(13, "Permission denied")
        return listdir(path)

    os.mkdir("top/locked")
    monkeypatch.setattr(os, "listdir", listdir)
    with pytest.raises(checker.UnreadableError, match="Permission denied"):
        sources.find(["top"])[1].read()


def test_mac_metadata_is_skipped_and_a_certificate_never():
    for name in ("__MACOSX/._a.msgpack", "__MACOSX/sub/._b.msgpack", "._a.msgpack"):
        write(f"top/{name}", APPLE_DOUBLE)
    write("top/._real.msgpack")
    assert found() == ["._real.msgpack", "a.msgpack"]
    with pytest.raises(checker.MalformedError, match="macOS metadata"):
        checker.check("top/._a.msgpack")


def test_a_packed_certificate_counts_unless_it_lies_there_unpacked():
    for name in ("a.msgpack.gz", "b.msgpack.gz", "c.MSGPACK.zip", "photos.zip"):
        write(f"top/{name}", gzip.compress(GOOD))
    assert found() == ["a.msgpack", "b.msgpack.gz", "c.MSGPACK.zip"]


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("a.msgpack", data)
    return buffer.getvalue()


def tarred(data):
    return tarfile.TarInfo("a.msgpack").tobuf() + data


@pytest.mark.parametrize(
    ("pack", "command"),
    [
        (gzip.compress, "gunzip"),
        (zipped, "unzip"),
        (bz2.compress, "bunzip2"),
        (lzma.compress, "unxz"),
        (tarred, "tar xf"),
    ],
)
def test_a_packed_file_says_how_to_unpack_it(pack, command):
    with pytest.raises(checker.MalformedError, match=f"unpack it with `{command}`"):
        checker.check(pack(GOOD))


@pytest.mark.parametrize("pure", ["", "1"])
def test_a_key_that_is_not_text_is_malformed_with_either_build_of_msgpack(pure):
    keys = [1, None, 0.5, (1,), True]
    for n, key in enumerate(keys):
        write(f"top/{n}.msgpack", packed({"a": [{key: 0, "b": 1}]}))
    result = run("check", "top", "--summary", MSGPACK_PUREPYTHON=pure)
    assert (result.returncode, result.stderr.count("a key that is not text")) == (2, len(keys))
    assert "top/a.msgpack: VERIFIED" in result.stdout
