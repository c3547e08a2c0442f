"""Checkpoints, and the signatures and cosignatures on them (§6)."""

import re
from collections import namedtuple

from .canonical import LARGEST_NUMBER
from .ed25519 import signature_holds
from .faults import require
from .hashes import lines_of
from .keys import from_base64, is_key_name

# `text` is the bytes that are signed. Each of `lines` is a key's name, its id and the bytes after the id.
Checkpoint = namedtuple("Checkpoint", "origin size root text lines")

_FORM = re.compile(r"(([^\n]+)\n(0|[1-9][0-9]{0,15})\n([^\n]+)\n)\n((?:— [^ \n]+ [^ \n]+\n){1,100})")
_FORBIDDEN = re.compile("[\x00-\x09\x0b-\x1f\ud800-\udfff]")


def parse_checkpoint(note):
    def require_form(condition):
        require(condition, "bad-checkpoint", "the checkpoint has the wrong form")

    found = _FORM.fullmatch(note)
    require_form(found and not _FORBIDDEN.search(note))
    text, origin, size, root, signatures = found.groups()
    root = from_base64(root)
    require_form(root is not None and len(root) == 32 and int(size) <= LARGEST_NUMBER)

    lines = []
    for line in signatures.split("\n")[:-1]:
        _, name, encoded = line.split(" ")
        data = from_base64(encoded)
        require_form(is_key_name(name) and data is not None and len(data) > 4)
        lines.append((name, data[:4], data[4:]))
    return Checkpoint(origin, int(size), root, text.encode(), lines)


def _lines_by(checkpoint, key):
    return [rest for name, key_id, rest in checkpoint.lines if (name, key_id) == (key.name, key.id)]


def is_signed_by(checkpoint, key):
    signatures = _lines_by(checkpoint, key)
    return bool(signatures) and all(signature_holds(key.public, checkpoint.text, each) for each in signatures)


def cosigning_times(checkpoint, witness):
    """When the witness cosigned the checkpoint, once for each of its lines. All of them must hold."""
    times = []
    for data in _lines_by(checkpoint, witness):
        time = int.from_bytes(data[:8], "big")
        message = lines_of("cosignature/v1", f"time {time}") + checkpoint.text
        holds = time < 2**63 and signature_holds(witness.public, message, data[8:])
        require(holds, "bad-cosignature", f"the cosignature of {witness.name!a} does not hold")
        times.append(time)
    return times
