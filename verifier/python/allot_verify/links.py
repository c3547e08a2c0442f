"""Notices and receipts (§9)."""

import re
from collections import namedtuple
from urllib.parse import unquote_to_bytes

from .ed25519 import signature_holds
from .faults import CannotCheck
from .hashes import H, lines_of
from .keys import LEDGER, is_ledger_key, parse_key
from .shapes import HASH, ID, NAME, hex_bytes, misfit, text

# In a notice, the last three are None.
Link = namedtuple("Link", "draw key announcement name details seal")

OPENING = {"name": NAME, "details": text(500), "salt": hex_bytes(16)}
NOTICE = {"draw": ID, "key": is_ledger_key, "announcement": HASH, "signature": hex_bytes(64)}
RECEIPT = {**NOTICE, **OPENING}


def seal_of(name, details, salt):
    return H("seal", salt, name, details)


def _require(condition, fault):
    if not condition:
        raise CannotCheck("link-damaged", f"the link is damaged: {fault}")


def _decoded(value):
    """A value without its percent signs, or None."""
    try:
        return None if re.search("%(?![0-9a-fA-F]{2})", value) else unquote_to_bytes(value).decode()
    except UnicodeError:
        return None


def parse_link(link):
    fields = {}
    for part in filter(None, link.partition("#")[2].split("&")):
        field, _, value = part.partition("=")
        _require(field not in fields, f"it has {field!a} twice")
        fields[field] = value
    fields = {field: _decoded(value) for field, value in fields.items() if field in RECEIPT}
    is_receipt = any(field in fields for field in OPENING)
    _require(misfit(fields, RECEIPT if is_receipt else NOTICE) is None, "a field is missing or has the wrong form")

    key = parse_key(fields["key"], LEDGER)
    seal = seal_of(fields["name"], fields["details"], fields["salt"]) if is_receipt else None
    message = lines_of("allot/v1/notice", fields["draw"], fields["announcement"], seal or "-")
    _require(signature_holds(key.public, message, bytes.fromhex(fields["signature"])), "its signature does not hold")
    return Link(fields["draw"], key, fields["announcement"], fields.get("name"), fields.get("details"), seal)
