#!/usr/bin/env python3
"""Recomputes the hashes and outcomes in an Allot transcript: python3 verify.py TRANSCRIPT

A second opinion, written from docs/protocol.md alone and short enough to read. Section numbers refer to that page.

Exit status: 0 if everything recomputed agrees, 1 if something does not, 2 if the file cannot be checked.
It is a partial verifier. 0 does not mean that the draw is valid: see LEFT_OUT, and run allot-verify too.
"""

import base64
import hashlib
import json
import sys
from fractions import Fraction
from math import ceil, floor

LEFT_OUT = """NOT checked (allot-verify does these):
  - any signature: the ledger's, the witnesses', the contributors' or drand's. Anybody could have written this file,
    and whoever makes up a drand signature chooses the seed
  - that the ledger key, the announcement and the contributors are the ones you know
  - times and deadlines, the form of each field, and the rules on announcements, such as that commitments are new
  - warning signs, such as a draw that was run again"""

TYPES = ("announce", "reveal", "result", "cancel")
STRAY = "a document stands before a line that does not name it"


class Invalid(Exception):
    """The transcript contradicts itself."""


class CannotCheck(Exception):
    """The file is no transcript, or is newer than this script."""


def require(condition, fault):
    if not condition:
        raise Invalid(fault)


# Values (§1)


def canonical(value):
    # Field names are ASCII, so Python's order is that of RFC 8785.
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"), sort_keys=True)
    return text.encode(errors="backslashreplace")  # Half a surrogate pair is spelled as an escape.


def sha256(data):
    return hashlib.sha256(data).digest()


def H(tag, *fields):
    return sha256("".join(f"{line}\n" for line in (f"allot/v1/{tag}", *fields)).encode()).hex()


# From the seed to the outcome (§3)


def expected_seats(problem):
    r, rule, units = problem["seats"], problem["rule"], problem["units"]
    total = sum(unit["population"] for unit in units)
    quotas = [Fraction(r * unit["population"], total) for unit in units]
    minimums = [unit["minimum"] for unit in units]
    floors = minimums if rule == "equal" else [max(l, floor(q)) for q, l in zip(quotas, minimums)]
    require(sum(floors) <= r, "the problem is not feasible")

    if all(q >= l for q, l in zip(quotas, minimums)):
        return quotas
    if rule == "scaled":
        excess = [max(0, q - f) for q, f in zip(quotas, floors)]
        scale = Fraction(r - sum(floors), sum(excess))
        return [f + x * scale for f, x in zip(floors, excess)]

    free, seats_left = list(zip(quotas, floors)), r
    while True:
        gamma = seats_left / sum(q for q, _ in free)
        pinned = [f for q, f in free if gamma * q < f]
        if not pinned:
            return [max(f, gamma * q) for q, f in zip(quotas, floors)]
        free = [(q, f) for q, f in free if gamma * q >= f]
        seats_left -= sum(pinned)


def apportion(problem, seed):
    names = [unit["name"] for unit in problem["units"]]
    expected = dict(zip(names, expected_seats(problem)))
    seats = {}
    before = Fraction(int(H("uniform", seed), 16), 2**256)
    for name in sorted(names, key=lambda name: H("ticket", seed, name)):
        whole = floor(expected[name])
        after = before + expected[name] - whole
        seats[name] = whole + (1 if ceil(before) < after else 0)
        before = after
    return {"kind": "apportionment", "units": [{"name": name, "seats": seats[name]} for name in names]}


def rank(problem, seed):
    def place(entrant):
        tickets = (H("ticket", seed, entrant["name"], j) for j in range(1, entrant["weight"] + 1))
        return entrant["tier"], min(tickets)

    return {"kind": "ranking", "order": [entrant["name"] for entrant in sorted(problem["entrants"], key=place)]}


def method_for(problem):
    """The function that draws this problem, or None if the problem is newer than this script."""
    if problem["kind"] == "ranking":
        return rank
    if problem["kind"] == "apportionment" and problem["rule"] in ("keep-quota", "equal", "scaled"):
        return apportion
    return None


# The seed and the entries (§4, §5)


def require_document(document, digest, what):
    require(document is not None, f"the {what} is missing")
    require(sha256(canonical(document)).hex() == digest, f"the {what} does not have the hash in the entry")


class Draw:
    def __init__(self, announcement, problem):
        self.announcement, self.problem = announcement, problem
        self.hash = leaf_hash(announcement).hex()
        self.secrets, self.seed, self.method = {}, None, None
        if announcement["protocol"] == "allot/v1":
            require_document(problem, announcement["problem"], "problem")
            self.method = method_for(problem)
        self.status = "open" if self.method else "unchecked"

    def reveal(self, entry):
        key, secret = entry["key"], entry["secret"]
        commitments = {card["key"]: card["commitment"] for card in self.announcement["contributors"]}
        require(key in commitments and key not in self.secrets, "the draw expects no reveal from this key")
        require(H("commitment", key, secret) == commitments[key], "the secret does not match its commitment")
        self.secrets[key] = secret

    def result(self, entry, outcome):
        secrets = [self.secrets.get(card["key"], "-") for card in self.announcement["contributors"]]
        beacon = entry["drandSignature"]
        if self.announcement["drand"] is None:
            require("-" not in secrets, "a secret is missing")
            require(beacon is None, "no drand round was announced")
        else:
            require(beacon is not None, "the drand round is missing")
        self.seed = H("seed", self.hash, *secrets, "-" if beacon is None else beacon)
        require(entry["seed"] == self.seed, f"the seed should be {self.seed}")
        require_document(outcome, entry["outcome"], "outcome")
        require(canonical(outcome) == canonical(self.method(self.problem, self.seed)), "the seed gives another outcome")
        self.status = "drawn"


def judge(draws, entry, documents):
    """`documents` are those on the lines just before the entry."""
    document = documents[-1] if documents else None
    if entry["type"] == "announce":
        require(entry["draw"] not in draws, "the draw was announced before")
        draws[entry["draw"]] = Draw(entry, document)
    require(entry["draw"] in draws, "the draw was never announced")
    draw = draws[entry["draw"]]
    if draw.status == "unchecked":
        return
    require(entry["type"] in TYPES, "the entry has no type")
    require(len(documents) <= (1 if entry["type"] in ("announce", "result") else 0), STRAY)
    require(draw.status == "open", f"the draw is already {draw.status}")
    if entry["type"] == "reveal":
        draw.reveal(entry)
    elif entry["type"] == "result":
        draw.result(entry, document)
    elif entry["type"] == "cancel":
        draw.status = "cancelled"


# The tree (§6, §7)


def leaf_hash(entry):
    return sha256(b"\x00" + canonical(entry))


class Tree:
    def __init__(self, start, frontier):
        sizes = [1 << bit for bit in reversed(range(start.bit_length())) if start >> bit & 1]
        require(len(sizes) == len(frontier), "the frontier does not fit the start")
        self.size = start
        self.stack = [(size, bytes.fromhex(root)) for size, root in zip(sizes, frontier)]

    def push(self, node):
        covered = 1
        while self.stack and self.stack[-1][0] == covered:
            covered, node = 2 * covered, sha256(b"\x01" + self.stack.pop()[1] + node)
        self.stack.append((covered, node))
        self.size += 1

    def root(self):
        node = self.stack[-1][1] if self.stack else sha256(b"")
        for _, left in reversed(self.stack[:-1]):
            node = sha256(b"\x01" + left + node)
        return base64.b64encode(node).decode()


# The transcript (§7, §8)


def no_fractions(text):
    raise CannotCheck(f"this script reads only whole numbers, and the file has {text}")


def read_lines(path):
    """Yields the number and the value of each line that is not blank."""
    with open(path, "rb") as file:
        data = file.read()
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    for number, line in enumerate(text.replace("\r\n", "\n").split("\n"), 1):
        if line.strip():
            value = json.loads(line, parse_float=no_fractions, parse_constant=no_fractions)
            if canonical(value) != line.encode():
                raise CannotCheck(f"line {number} is not canonical JSON")
            yield number, value


def replay(path):
    """Returns the draws by id, and the tree."""
    lines = read_lines(path)
    _, header = next(lines, (0, None))
    if not isinstance(header, dict) or header.get("format") != "allot/v1/transcript":
        raise CannotCheck("the first line is not the header of a transcript")
    origin, subject = header["key"].split("+")[0], header["draw"]
    require(subject is not None or header["start"] == 0, "a whole ledger must start at its first entry")
    tree = Tree(header["start"], header["frontier"])
    draws, documents, field, newer = {}, [], None, False

    for number, line in lines:
        try:
            [(field, value)] = line.items()
            if field == "entry":
                if isinstance(value.get("type"), str) and value["type"] not in TYPES:
                    newer = True
                elif subject is None or value.get("draw") == subject:
                    judge(draws, value, documents)
                else:
                    require(not documents, STRAY)
                tree.push(leaf_hash(value))
            elif field == "checkpoint":
                due = f"{origin}\n{tree.size}\n{tree.root()}\n\n"
                require(value.startswith(due), "the checkpoint is not that of the entries above it")
                require(not documents, STRAY)
            else:
                require(field == "document", "it is not an entry, a document or a checkpoint")
            documents = [*documents, value] if field == "document" else []
        except Invalid as fault:
            raise Invalid(f"line {number}: {fault}") from None
        except (ArithmeticError, AttributeError, KeyError, TypeError, ValueError) as error:
            raise Invalid(f"line {number} has the wrong form ({error!r})") from None

    require(field == "checkpoint", "the file does not end with a checkpoint")
    require(subject is None or subject in draws, "the file does not announce the draw that it is about")
    if newer or (subject is not None and draws[subject].status == "unchecked"):
        raise CannotCheck("the file is newer than this script")
    return draws, tree


def main(arguments):
    if len(arguments) != 1 or arguments[0].startswith("-"):
        print(__doc__, file=sys.stderr)
        return 2
    try:
        draws, tree = replay(arguments[0])
    except Invalid as fault:
        print(f"INVALID: {fault}")
        return 1
    except (CannotCheck, AttributeError, KeyError, OSError, RecursionError, TypeError, ValueError) as error:
        print(f"CANNOT CHECK: {error}")
        return 2
    for name, draw in draws.items():
        print(f"draw {ascii(name)}: {draw.status}\n  announcement {draw.hash}")
        if draw.seed:
            print(f"  seed {draw.seed}")
    print(f"root {tree.root()} of {tree.size} entries")
    print(f"The commitments, seeds, outcomes and roots agree, outside any draw marked unchecked.\n{LEFT_OUT}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
