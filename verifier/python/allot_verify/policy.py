"""Quorums of witnesses, and the policy files that describe them (§6). A quorum is a witness's Key or a Group."""

import re
from collections import namedtuple

from .faults import require_of_reader
from .keys import LEDGER, WITNESS, parse_key

Group = namedtuple("Group", "needed members")


def witnesses_of(quorum):
    if isinstance(quorum, Group):
        return {witness for member in quorum.members for witness in witnesses_of(member)}
    return set() if quorum is None else {quorum}


def is_met(quorum, witnesses):
    if isinstance(quorum, Group):
        return sum(is_met(member, witnesses) for member in quorum.members) >= quorum.needed
    return quorum in witnesses


def is_small(quorum):
    return isinstance(quorum, Group) and len(quorum.members) + sum(map(is_small, quorum.members)) >= 2 * quorum.needed


def parse_policy(text):
    """Returns the ledger keys that the policy accepts, and its quorum or None."""
    logs, defined, quorums = [], {}, []
    used_keys, used_members = set(), set()

    def require(condition, fault):
        require_of_reader(condition, f"line {line_number} of the policy {fault}")

    def new_key(word, role):
        key = parse_key(word, role)
        require(key is not None, "has no key of the right kind")
        require((role, key.public) not in used_keys, "repeats a key")
        used_keys.add((role, key.public))
        return key

    def define(name, quorum):
        require(name != "none" and name not in defined, f"cannot define the name {name!a}")
        defined[name] = quorum

    def group(word, names):
        for name in names:
            require(
                name in defined and name not in used_members, f"names {name!a}, which is unknown or already a member"
            )
            used_members.add(name)
        needed = int(word) if re.fullmatch("[0-9]{1,9}", word) else {"all": len(names), "any": 1}.get(word, 0)
        require(1 <= needed <= len(names), "must ask for all, any, or from 1 to the number of members")
        return Group(needed, [defined[name] for name in names])

    for line_number, line in enumerate(re.split("\r?\n", text), 1):
        require(not re.search("[\x00-\x08\x0a-\x1f\x7f]", line), "has a control character")
        first, *words = re.findall("[^ \t]+", line) or ["#"]
        if first == "log" and len(words) in (1, 2):
            logs.append(new_key(words[0], LEDGER))
        elif first == "witness" and len(words) in (2, 3):
            define(words[0], new_key(words[1], WITNESS))
        elif first == "group" and len(words) >= 3:
            define(words[0], group(words[1], words[2:]))
        elif first == "quorum" and len(words) == 1:
            require(words[0] == "none" or words[0] in defined, "names a quorum that is not defined above it")
            quorums.append(defined.get(words[0]))
        else:
            require(first.startswith("#"), "is not a log, a witness, a group or a quorum")
    require_of_reader(len(quorums) == 1, "the policy must have exactly one quorum line")
    return logs, quorums[0]
