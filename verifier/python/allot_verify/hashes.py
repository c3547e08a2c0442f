"""The hashes of §1, §2 and §6."""

import hashlib

from .canonical import canonical


def sha256(data):
    return hashlib.sha256(data).digest()


def lines_of(*lines):
    return "".join(f"{line}\n" for line in lines).encode()


def H(tag, *fields):
    """The tagged hash, in hex."""
    return sha256(lines_of(f"allot/v1/{tag}", *fields)).hex()


def document_hash(document):
    return sha256(canonical(document)).hex()


def leaf_hash(entry):
    return sha256(b"\x00" + canonical(entry))
