"""The groups G1, on y² = x³ + 4, and G2, on y² = x³ + 4 + 4i. A point is (x, y), or None for the point at infinity."""

from functools import lru_cache

from .constants import G2_X, G2_Y, ORDER, P
from .field import Fp2

G2_GENERATOR = (Fp2(*G2_X), Fp2(*G2_Y))


def slope(first, second):
    """Of the line through two points, or of the tangent if they are the same."""
    (x1, y1), (x2, y2) = first, second
    return Fp2(3) * x1 * x1 / (y1 + y1) if first == second else (y2 - y1) / (x2 - x1)


def negated(point):
    x, y = point
    return x, -y


def add(first, second):
    if first is None or second is None:
        return first or second
    if first == negated(second):
        return None
    (x1, y1), (x2, _), rise = first, second, slope(first, second)
    x = rise * rise - x1 - x2
    return x, rise * (x1 - x) - y1


def times(count, point):
    total = None
    for bit in bin(count)[2:]:
        total = add(total, total)
        if bit == "1":
            total = add(total, point)
    return total


@lru_cache(maxsize=64)
def decode(data):
    """The point of G1 (48 bytes) or G2 (96 bytes) that has this one spelling, or None. Infinity is refused too.

    The top three bits say that the point is compressed, that it is at infinity, and that y is the larger of the two
    roots. The rest is x: in G2, first b and then a.
    """
    is_compressed, is_infinite, is_larger = (bool(data[0] & bit) for bit in (0x80, 0x40, 0x20))
    bare = bytes([data[0] & 0x1F]) + data[1:]
    a, b = int.from_bytes(bare[-48:], "big"), int.from_bytes(bare[:-48], "big")
    if not is_compressed or is_infinite or a >= P or b >= P:
        return None
    x, is_g1 = Fp2(a, b), len(data) == 48
    y = (x * x * x + (Fp2(4) if is_g1 else Fp2(4, 4))).square_root()
    if y is None or (is_g1 and y.b != 0):
        return None
    if ((y.b or y.a) > P // 2) != is_larger:
        y = -y
    return (x, y) if times(ORDER, (x, y)) is None else None
