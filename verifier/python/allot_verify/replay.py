"""One pass through a transcript (§7), which stops at the earliest fault."""

from .checkpoints import cosigning_times, is_signed_by, parse_checkpoint
from .entries import Ledger, has_newer_type, require_no_stray
from .faults import CannotCheck, Fault, require
from .hashes import leaf_hash
from .keys import LEDGER, is_ledger_key, parse_key
from .lines import read_lines, value_of
from .policy import witnesses_of
from .shapes import HASH, ID, ListOf, Nullable, number, one_of, require_shape
from .timing import Cosignatures
from .tree import Tree

FORMAT = "allot/v1/transcript"
HEADER = {
    "draw": Nullable(ID),
    "format": one_of(FORMAT),
    "frontier": ListOf(HASH, 0, 53),
    "key": is_ledger_key,
    "start": number(),
}
LINE_TYPES = {"entry": dict, "document": object, "checkpoint": str}


def replay(file, reader):
    """Returns the Transcript, if the file has no fault of its own."""
    transcript = None
    for line_number, line in read_lines(file):
        try:
            if transcript is None:
                transcript = Transcript(value_of(line), reader)
            else:
                transcript.read(value_of(line))
        except Fault as fault:
            fault.line = line_number
            raise
    if transcript is None:
        raise CannotCheck("not-a-transcript", "the file is empty")
    transcript.end()
    return transcript


class Transcript:
    def __init__(self, header, reader):
        if not isinstance(header, dict) or header.get("format") != FORMAT:
            raise CannotCheck("not-a-transcript", "is not the header of a transcript")
        require_shape(header, HEADER, "header")
        self.reader, self.key = reader, parse_key(header["key"], LEDGER)
        self.subject, self.start = header["draw"], header["start"]
        require(self.subject or self.start == 0, "bad-header", "a whole ledger must start at its first entry")
        self.tree = Tree(self.start, header["frontier"])

        if reader.link and reader.link.key != self.key:
            raise CannotCheck("link-mismatch", "has another ledger key than the link")
        require(not reader.keys or self.key in reader.keys, "other-key", "the file has another ledger key than yours")
        for pin in reader.pins:
            is_ours = pin.origin == self.key.name and is_signed_by(pin, self.key)
            require(is_ours, "pin-contradicted", "your pin is another ledger's")
        self.compare_pins()

        self.ledger = Ledger(self.key.name, reader.chains, is_whole=self.subject is None)
        self.cosignatures = {witness: Cosignatures() for witness in witnesses_of(reader.quorum)}
        self.documents = []  # The last two, at most, of those since the latest entry.
        self.is_signed = self.has_newer_type = False

    def read(self, line):
        require(isinstance(line, dict) and len(line) == 1, "bad-line", "it is not an object with one field")
        [(field, value)] = line.items()
        require(
            isinstance(value, LINE_TYPES.get(field, ())), "bad-line", "it is not an entry, a document or a checkpoint"
        )
        if field == "entry":
            self.read_entry(value)
        elif field == "checkpoint":
            self.read_checkpoint(value)
        self.documents = [*self.documents[-1:], value] if field == "document" else []
        self.is_signed = field == "checkpoint"

    def read_entry(self, entry):
        if self.subject and self.tree.size == self.start:
            is_opening = entry.get("type") == "announce" and entry.get("draw") == self.subject
            require(is_opening, "no-announcement", "the file does not open with the announcement of its draw")
        if has_newer_type(entry):
            self.has_newer_type = True
        elif self.subject is None or entry.get("draw") == self.subject:
            draw = self.ledger.judge(entry, self.documents, self.tree.size + 1)
            if draw.status != "open" and not (self.subject or self.reader.asks_about(draw)):
                draw.problem = draw.outcome = None  # A long ledger's documents would fill the memory.
        else:
            require_no_stray(self.documents)
        self.tree.push(leaf_hash(entry))
        self.compare_pins()

    def read_checkpoint(self, note):
        require_no_stray(self.documents)
        checkpoint = parse_checkpoint(note)
        is_true = (checkpoint.origin, checkpoint.size, checkpoint.root) == (
            self.key.name,
            self.tree.size,
            self.tree.root(),
        )
        require(is_true, "wrong-checkpoint", "the checkpoint is not that of the entries above it")
        require(is_signed_by(checkpoint, self.key), "bad-signature", "the ledger key has not signed the checkpoint")
        for witness, cosignatures in self.cosignatures.items():
            for time in cosigning_times(checkpoint, witness):
                cosignatures.add(checkpoint.size, time)

    def compare_pins(self):
        for pin in self.reader.pins:
            if pin.size == self.tree.size:
                require(pin.root == self.tree.root(), "pin-contradicted", f"your pin has another root at {pin.size}")

    def end(self):
        require(self.is_signed, "no-checkpoint", "the file does not end with a checkpoint")
        is_announced = self.subject is None or self.subject in self.ledger.draws
        require(is_announced, "no-announcement", "the file does not announce the draw that it is about")
