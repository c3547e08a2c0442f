"""What the reader knows from outside the file, taken from the command's options."""

import json
import re
import time

from .checkpoints import parse_checkpoint
from .drand import QUICKNET, SCHEME, Chain
from .faults import CannotCheck, Invalid, require_of_reader
from .hashes import sha256
from .keys import LEDGER, WITNESS, parse_key
from .lines import MIB, is_utf16
from .links import parse_link
from .policy import Group, parse_policy
from .register import parse_register
from .shapes import CARD, HASH, ID, hex_bytes, matching, misfit, number, one_of, seconds

_ZONE = r"(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))"
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:\.\d+)?)?" + _ZONE + ")?", re.ASCII)
_CHAIN_INFO = {
    "genesis_time": number(),
    "groupHash": HASH,
    "hash": HASH,
    "period": number(1, 2**32 - 1),
    "public_key": hex_bytes(96),
    "schemeID": one_of(SCHEME),
}


class Reader:
    def __init__(self, options):
        self.now, self.is_strict = int(time.time()), options.strict
        self.link = None if options.notice is None else parse_link(options.notice.strip())

        # The file may have any one of `keys`.
        self.keys, self.quorum = ([], None) if options.policy is None else parse_policy(read_text(options.policy))
        if options.key is not None:
            key = read_key(options.key, LEDGER)
            require_of_reader(not self.keys or key in self.keys, "--key is not one of the policy's ledger keys")
            self.keys = [key]
        members = [read_key(witness, WITNESS) for witness in options.witness]
        if members:
            members += [self.quorum] if self.quorum else []
            self.quorum = Group(len(members), members)
        margin = "60" if options.margin is None else options.margin
        require_of_reader(matching("[0-9]{1,15}")(margin), "--margin must be a whole number of seconds")
        self.margin = int(margin)

        self.announcement = options.announcement and options.announcement.strip().lower()
        require_of_reader(self.announcement is None or HASH(self.announcement), "--announcement must be 64 hex digits")
        self.draw = options.draw
        require_of_reader(self.draw is None or ID(self.draw), "--draw must be a draw's id")
        if self.link:
            require_of_reader(self.draw in (None, self.link.draw), "--draw and the link name different draws")
            self.draw = self.link.draw
        self.held_since = None if options.held_since is None else read_date(options.held_since)
        is_held = self.held_since is None or self.link or self.announcement
        require_of_reader(is_held, "--held-since needs a link (--notice) or a hash (--announcement)")

        self.cards = {read_card(path) for path in options.contributor}
        self.pins = [read_pin(path) for path in options.pin]
        self.chains = [QUICKNET, *map(read_chain, options.trust_chain)]
        self.register = None if options.register is None else parse_register(read_text(options.register, 1024 * MIB))

    def names_hash_of(self, draw):
        return draw.hash in (self.announcement, self.link and self.link.announcement)

    def asks_about(self, draw):
        return draw.id == self.draw or self.names_hash_of(draw)


def read_text(path, most_bytes=MIB):
    """A file's text, however Windows may have saved it."""
    with open(path, "rb") as file:
        data = file.read(most_bytes + 1)
    require_of_reader(len(data) <= most_bytes, f"{path!a} is over {most_bytes // MIB} MiB")
    try:
        return data.decode("utf-16" if is_utf16(data) else "utf-8-sig").replace("\r\n", "\n")
    except UnicodeError:
        raise CannotCheck("usage", f"{path!a} is not text") from None


def read_object(path):
    try:
        value = json.loads(read_text(path))
    except (ValueError, RecursionError):
        value = None
    require_of_reader(isinstance(value, dict), f"{path!a} is not a JSON object")
    return value


def read_key(text, role):
    key = parse_key(text.strip(), role)
    require_of_reader(key, f"{text!a} is not {'a ledger' if role == LEDGER else 'a witness'} key")
    return key


def read_card(path):
    card = read_object(path)
    require_of_reader(misfit(card, CARD) is None, f"{path!a} is not a contributor's card")
    return card["key"], card["commitment"]


def read_pin(path):
    try:
        return parse_checkpoint(read_text(path).rstrip("\n") + "\n")
    except Invalid:
        raise CannotCheck("usage", f"{path!a} is not a checkpoint") from None


def read_chain(path):
    info = read_object(path)
    metadata = info.get("metadata")
    beacon = metadata.get("beaconID") if isinstance(metadata, dict) else None
    is_sound = misfit({field: info.get(field) for field in _CHAIN_INFO}, _CHAIN_INFO) is None and isinstance(
        beacon, str
    )
    require_of_reader(is_sound, f"{path!a} is not the /info reply of a drand chain with the scheme {SCHEME}")
    hashed = (
        info["period"].to_bytes(4, "big")
        + info["genesis_time"].to_bytes(8, "big")
        + bytes.fromhex(info["public_key"] + info["groupHash"])
        + (b"" if beacon == "default" else beacon.encode(errors="replace"))
    )
    require_of_reader(sha256(hashed).hex() == info["hash"], f"the chain in {path!a} does not have its own hash")
    return Chain(info["public_key"], info["genesis_time"], info["period"])


def read_date(text):
    """In Unix seconds. A day with no time counts as its last second anywhere on Earth, which is at UTC−12."""
    found = _DATE.fullmatch(text.strip())
    day, clock, second, sign, hours, minutes = found.groups() if found else [None] * 6
    if clock is None:
        clock, second, sign, hours, minutes = "23:59", ":59", "-", "12", "00"
    local = seconds(f"{day}T{clock}{second or ':00'}Z")
    require_of_reader(local is not None, "--held-since must be like 2027-03-01 or 2027-03-01T12:00+01:00")
    return local - int(f"{sign}1") * (int(hours) * 3600 + int(minutes) * 60) if sign else local
