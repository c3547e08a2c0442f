"""Evidence of when things happened: from witnesses (§6), and from the reader's own date (§9)."""

from bisect import bisect_left

from .drand import round_time
from .policy import is_met


class Cosignatures:
    """What one witness cosigned: the sizes and times of those cosignatures that are earlier than every one after."""

    def __init__(self):
        self.sizes, self.times = [], []

    def add(self, size, time):
        """Sizes must come in the file's order, in which they never fall."""
        while self.times and self.times[-1] >= time:
            self.sizes.pop()
            self.times.pop()
        self.sizes.append(size)
        self.times.append(time)

    def earliest_covering(self, size):
        """The earliest time at which the witness cosigned that many entries or more, or None."""
        place = bisect_left(self.sizes, size)
        return self.times[place] if place < len(self.times) else None


def witnesses_of_size(size, cosignatures):
    """For each witness that cosigned that many entries, the earliest time at which it did."""
    times = {witness: each.earliest_covering(size) for witness, each in cosignatures.items()}
    return {witness: time for witness, time in times.items() if time is not None}


def is_held_in_time(draw, reader):
    if reader.held_since is None or not reader.names_hash_of(draw):
        return False
    if draw.drand:
        return reader.held_since <= round_time(draw.drand) - reader.margin
    return draw.status in ("drawn", "cancelled") and reader.held_since < draw.time


def proof_of_timing(draw, reader, cosignatures):
    """What proves that a drand draw was fixed before its round: "witnesses", "own-date" or None."""
    if draw.status != "drawn" or not draw.drand:
        return None
    cutoff = round_time(draw.drand) - reader.margin
    inputs = witnesses_of_size(draw.inputs_size, cosignatures)
    result = witnesses_of_size(draw.result_size, cosignatures)
    proving = {witness for witness, time in result.items() if inputs[witness] <= cutoff <= time}
    if is_met(reader.quorum, proving):
        return "witnesses"
    is_result_early = any(time < cutoff for time in result.values())
    return "own-date" if is_held_in_time(draw, reader) and draw.is_fully_revealed() and not is_result_early else None
