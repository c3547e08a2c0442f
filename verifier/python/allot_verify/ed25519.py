"""Ed25519, with the four rules of §1. The curve is −x² + y² = 1 + D·x²·y² modulo P (RFC 8032).

A point is (X, Y, Z, T), which stands for x = X/Z and y = Y/Z, with T = X·Y/Z. Nothing here is secret, so nothing
needs to take constant time.
"""

import hashlib
from functools import lru_cache

P = 2**255 - 19
L = 2**252 + 27742317777372353535851937790883648493
D = -121665 * pow(121666, -1, P) % P
ZERO = (0, 1, 1, 0)


def add(first, second):
    (x1, y1, z1, t1), (x2, y2, z2, t2) = first, second
    a, b = (y1 - x1) * (y2 - x2) % P, (y1 + x1) * (y2 + x2) % P
    c, d = 2 * D * t1 * t2 % P, 2 * z1 * z2 % P
    e, f, g, h = b - a, d - c, d + c, b + a
    return e * f % P, g * h % P, f * g % P, e * h % P


def times(count, point):
    total = ZERO
    for bit in bin(count)[2:]:
        total = add(total, total)
        if bit == "1":
            total = add(total, point)
    return total


def negated(point):
    x, y, z, t = point
    return -x, y, z, -t


def encode(point):
    x, y, z, _ = point
    inverse = pow(z, -1, P)
    return (y * inverse % P | (x * inverse % P & 1) << 255).to_bytes(32, "little")


def decode(data):
    """The point, or None if y is too large or is no point's."""
    is_odd, y = divmod(int.from_bytes(data, "little"), 2**255)
    square = (y * y - 1) * pow(D * y * y + 1, -1, P) % P
    x = pow(square, (P + 3) // 8, P)
    if x * x % P != square:
        x = x * pow(2, (P - 1) // 4, P) % P
    if y >= P or x * x % P != square:
        return None
    if x & 1 != is_odd:
        x = -x % P
    return x, y, 1, x * y % P


B = decode((4 * pow(5, -1, P) % P).to_bytes(32, "little"))


def has_small_order(point):
    x, y, z, _ = times(8, point)
    return x == 0 and y == z


@lru_cache(maxsize=1024)
def signature_holds(key, message, signature):
    """All three are bytes."""
    if len(key) != 32 or len(signature) != 64:
        return False
    A, R, S = decode(key), signature[:32], int.from_bytes(signature[32:], "little")
    if A is None or has_small_order(A) or S >= L:
        return False
    k = int.from_bytes(hashlib.sha512(R + key + message).digest(), "little") % L
    point = add(times(S, B), times(k, negated(A)))
    return encode(point) == R and not has_small_order(point)
