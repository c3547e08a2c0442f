"""The rules for entries (§5), and what becomes of draws that are newer than this verifier (§8)."""

from .canonical import canonical
from .drand import chain_of, round_signature_holds, round_time
from .ed25519 import signature_holds
from .faults import require
from .hashes import H, document_hash, leaf_hash, lines_of
from .kinds import KINDS, is_newer, panel
from .kinds.rows import require_distinct
from .shapes import CARD, HASH, ID, TIME, ListOf, Nullable, hex_bytes, number, one_of, require_shape, seconds, text

PROTOCOL = "allot/v1"
DRAND = {"genesisTime": number(), "period": number(1), "publicKey": hex_bytes(96), "round": number(1)}
FIELDS = {
    "announce": {
        "contributors": ListOf(CARD, 0, 64),
        "deadline": TIME,
        "drand": Nullable(DRAND),
        "origin": text(65_535),
        "problem": HASH,
        "protocol": one_of(PROTOCOL),
        "replaces": Nullable(ID),
        "title": text(500),
    },
    "reveal": {"key": HASH, "secret": HASH, "signature": hex_bytes(64)},
    "result": {"drandSignature": Nullable(hex_bytes(48)), "outcome": HASH, "seed": HASH},
    "cancel": {"reason": text(2000)},
}
SHAPES = {name: {"draw": ID, "time": TIME, "type": one_of(name), **fields} for name, fields in FIELDS.items()}


def has_newer_type(entry):
    return isinstance(entry.get("type"), str) and entry["type"] not in SHAPES


def require_no_stray(documents):
    require(not documents, "stray-document", "a document stands before a line that does not name it")


def named_document(documents, digest, what):
    require(documents, "missing-document", f"the {what} is missing")
    is_named = document_hash(documents[-1]) == digest
    require(is_named, "wrong-document", f"the {what} does not have the hash in the entry")
    return documents[-1]


class Draw:
    """What is known of a draw. It is `unchecked` until its announcement has been judged."""

    def __init__(self, announcement):
        self.id, self.hash, self.status = announcement["draw"], leaf_hash(announcement).hex(), "unchecked"
        self.title = self.drand = self.deadline = self.replaces = None
        self.cards = []  # Each is a key and a commitment.
        self.secrets = {}  # By key.
        self.problem = self.outcome = self.seed = None
        self.question = None  # A hash that draws of the same problem share.
        self.has_low_chance = False
        self.time = None  # Of its latest entry.
        self.inputs_size = self.result_size = None  # The ledger's size after its last input, and after its result.

    def is_fully_revealed(self):
        return len(self.secrets) == len(self.cards)


class Ledger:
    """The draws so far. `is_whole` is false for one draw's transcript, which cannot show what came before."""

    def __init__(self, origin, chains, is_whole):
        self.origin, self.chains, self.is_whole = origin, chains, is_whole
        self.draws, self.commitments = {}, set()

    def judge(self, entry, documents, size):
        """`documents` stood just before the entry, and `size` counts the ledger's entries up to and with it."""
        entry_type = entry.get("type")
        draw = self.draws.get(entry["draw"]) if ID(entry.get("draw")) else None
        if entry_type == "announce" and is_newer_announcement(entry, documents):
            return self.announce_unchecked(entry)
        if entry_type != "announce" and draw is not None and draw.status == "unchecked":
            return draw

        require(isinstance(entry_type, str), "bad-shape", "the entry has no type")
        require_no_stray(documents[:-1] if entry_type in ("announce", "result") else documents)
        require_shape(entry, SHAPES[entry_type], "entry")
        if entry_type == "announce":
            draw = self.announce(entry, documents)
        else:
            require(draw is not None, "unknown-draw", "the draw was never announced")
            require(draw.status == "open", "draw-closed", f"the draw is already {draw.status}")
            require(seconds(entry["time"]) >= draw.time, "time-runs-back", "the entry is dated before the draw's last")

        draw.time = seconds(entry["time"])
        if entry_type == "reveal":
            reveal(draw, entry)
        if entry_type == "result":
            result(draw, entry, documents)
            draw.status, draw.result_size = "drawn", size
        elif entry_type == "cancel":
            draw.status = "cancelled"
        else:
            draw.inputs_size = size
        return draw

    def new_draw(self, entry):
        require(entry["draw"] not in self.draws, "id-reused", "the draw was announced before")
        return Draw(entry)

    def announce_unchecked(self, entry):
        require_shape(entry.get("draw"), ID, "entry.draw")
        draw, replaces, cards = self.new_draw(entry), entry.get("replaces"), entry.get("contributors")
        if ID(replaces) and replaces in self.draws:
            draw.replaces = replaces
        for card in cards if isinstance(cards, list) else []:
            if isinstance(card, dict) and isinstance(card.get("commitment"), str):
                draw.cards.append((card["key"] if HASH(card.get("key")) else None, card["commitment"]))
                self.commitments.add(card["commitment"])
        self.draws[draw.id] = draw
        return draw

    def announce(self, entry, documents):
        draw, cards, drand, replaces = self.new_draw(entry), entry["contributors"], entry["drand"], entry["replaces"]
        require(entry["origin"] == self.origin, "wrong-origin", "the announcement names another ledger")
        require(cards or drand, "no-randomness", "the draw has neither a contributor nor drand")
        require_distinct((card["name"] for card in cards), "contributor-name-repeated", "cards")
        require_distinct((card["key"] for card in cards), "contributor-key-repeated", "cards")
        for card in cards:
            require(card["commitment"] not in self.commitments, "commitment-reused", "a commitment was used before")
            self.commitments.add(card["commitment"])

        deadline = seconds(entry["deadline"])
        require(seconds(entry["time"]) < deadline, "deadline-passed", "the deadline is not after the announcement")
        if drand:
            with_its_key = [chain for chain in self.chains if chain.public_key == drand["publicKey"]]
            is_true_clock = all(chain == chain_of(drand) for chain in with_its_key)
            require(is_true_clock, "chain-clock", "the drand chain has another start or period")
            require(deadline <= round_time(drand), "deadline-after-round", "the deadline is after the drand round")
        if replaces is not None:
            require(self.can_be_replaced(replaces, draw.id), "bad-replaces", "the draw that it replaces has not ended")

        problem = named_document(documents, entry["problem"], "problem")
        require(isinstance(problem, dict), "bad-shape", "the problem is not an object")
        require_shape(problem.get("kind"), one_of(*KINDS), "problem.kind")
        kind = KINDS[problem["kind"]]
        require_shape(problem, kind.SHAPE, "problem")
        kind.check(problem)

        draw.status, draw.title, draw.problem = "open", entry["title"], problem
        draw.deadline, draw.drand, draw.replaces = deadline, drand, replaces
        draw.cards = [(card["key"], card["commitment"]) for card in cards]
        draw.question = document_hash([problem["kind"], kind.question(problem)])
        draw.has_low_chance = kind is panel and panel.has_low_chance(problem)
        self.draws[draw.id] = draw
        return draw

    def can_be_replaced(self, earlier, later):
        if not self.is_whole:
            return earlier != later
        return earlier in self.draws and self.draws[earlier].status != "open"


def is_newer_announcement(entry, documents):
    if entry.get("protocol") != PROTOCOL:
        return isinstance(entry.get("protocol"), str)
    return bool(documents) and is_newer(documents[-1]) and document_hash(documents[-1]) == entry.get("problem")


def reveal(draw, entry):
    key, secret, commitments = entry["key"], entry["secret"], dict(draw.cards)
    require(key in commitments, "unknown-contributor", "the draw expects no reveal from this key")
    require(key not in draw.secrets, "already-revealed", "the draw expects no second reveal from this key")
    is_committed = H("commitment", key, secret) == commitments[key]
    require(is_committed, "wrong-secret", "the secret does not match its commitment")
    message = lines_of("allot/v1/reveal", draw.hash)
    holds = signature_holds(bytes.fromhex(key), message, bytes.fromhex(entry["signature"]))
    require(holds, "bad-reveal-signature", "the contributor's signature does not hold for this announcement")
    require(not draw.drand or draw.time < draw.deadline, "late-reveal", "the reveal is not before the deadline")
    draw.secrets[key] = secret


def result(draw, entry, documents):
    drand, signature = draw.drand, entry["drandSignature"]
    if drand is None:
        require(draw.is_fully_revealed(), "missing-secret", "a secret is missing")
        require(signature is None, "unannounced-drand", "no drand round was announced")
    else:
        require(draw.time >= round_time(drand), "result-too-early", "the result is dated before the drand round")
        require(signature is not None, "bad-drand-signature", "the drand round is missing")
        holds = round_signature_holds(drand["publicKey"], drand["round"], signature)
        require(holds, "bad-drand-signature", "the drand signature does not hold for the announced round")

    seed = H("seed", draw.hash, *(draw.secrets.get(key, "-") for key, _ in draw.cards), signature or "-")
    require(entry["seed"] == seed, "wrong-seed", f"the seed should be {seed}")
    outcome = named_document(documents, entry["outcome"], "outcome")
    due = KINDS[draw.problem["kind"]].draw(draw.problem, seed)
    require(canonical(outcome) == canonical(due), "wrong-outcome", "the seed gives another outcome")
    draw.seed, draw.outcome = seed, outcome
