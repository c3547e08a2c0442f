"""From expected seats to whole seats: steps 2 and 3 of an apportionment's draw (§3)."""

from fractions import Fraction
from math import ceil, floor

from ..hashes import H


def whole_seats(units, expected, order, seed):
    """The outcome's `units`. `order` gives a unit's sort key."""
    seats = {}
    before = Fraction(int(H("uniform", seed), 16), 2**256)
    for unit, share in sorted(zip(units, expected), key=lambda pair: order(pair[0])):
        whole = floor(share)
        after = before + (share - whole)
        seats[unit["name"]] = whole + (1 if ceil(before) < after else 0)
        before = after
    return [{"name": unit["name"], "seats": seats[unit["name"]]} for unit in units]
