"""The keys of ledgers and witnesses (§6)."""

import base64
import re
from collections import namedtuple

from .hashes import sha256

LEDGER, WITNESS = 0x01, 0x04

Key = namedtuple("Key", "name id public")

_NAME = re.compile("[^+\x00-\x20\x7f-\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ud800-\udfff]+")


def is_key_name(name):
    return _NAME.fullmatch(name) is not None


def from_base64(text):
    """The bytes that have just this spelling, or None."""
    try:
        data = base64.b64decode(text)
    except ValueError:
        return None
    return data if base64.b64encode(data).decode() == text else None


def parse_key(text, role):
    """The key, or None if the text is not a key of that role."""
    parts = text.split("+", 2)
    if len(parts) != 3 or not is_key_name(parts[0]):
        return None
    name, key_id, data = parts[0], parts[1], from_base64(parts[2])
    if data is None or len(data) != 33 or data[0] != role:
        return None
    due = sha256(name.encode() + b"\n" + data)[:4]
    return Key(name, due, data[1:]) if key_id == due.hex() else None


def is_ledger_key(value):
    return isinstance(value, str) and parse_key(value, LEDGER) is not None
