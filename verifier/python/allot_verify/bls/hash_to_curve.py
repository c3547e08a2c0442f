"""From a message to a point of G1: the suite BLS12381G1_XMD:SHA-256_SSWU_RO_ of RFC 9380, whose sections are cited."""

from ..hashes import sha256
from .constants import PARAMETER, X_DENOMINATOR, X_NUMERATOR, Y_DENOMINATOR, Y_NUMERATOR, A, B, P, Z
from .field import Fp2, square_root
from .points import add, times


def expand_message(message, tag):
    """128 bytes, by section 5.3.1."""
    tail = tag + bytes([len(tag)])
    first = sha256(bytes(64) + message + (128).to_bytes(2, "big") + b"\x00" + tail)
    blocks, block = [], bytes(32)
    for count in range(1, 5):
        block = sha256(bytes(a ^ b for a, b in zip(first, block)) + bytes([count]) + tail)
        blocks.append(block)
    return b"".join(blocks)


def map_to_helper_curve(u):
    """A point of y² = x³ + A·x + B, by section 6.6.2."""
    scale = Z * u * u % P
    divisor = (scale * scale + scale) % P
    x = -B * pow(A, -1, P) * (1 + pow(divisor, -1, P)) % P if divisor else B * pow(Z * A, -1, P) % P
    y = square_root(x**3 + A * x + B)
    if y is None:
        x = scale * x % P
        y = square_root(x**3 + A * x + B)
    return x, y if y % 2 == u % 2 else -y % P


def map_to_curve(u):
    """A point of BLS12-381, by section 6.6.3."""
    x, y = map_to_helper_curve(u)
    x_above, x_below, y_above, y_below = (
        Fp2(sum(coefficient * pow(x, power, P) for power, coefficient in enumerate(polynomial)))
        for polynomial in (X_NUMERATOR, X_DENOMINATOR, Y_NUMERATOR, Y_DENOMINATOR)
    )
    if Fp2(0) in (x_below, y_below):
        return None
    return x_above / x_below, Fp2(y) * y_above / y_below


def hash_to_g1(message, tag):
    data = expand_message(message, tag)
    first, second = (map_to_curve(int.from_bytes(half, "big") % P) for half in (data[:64], data[64:]))
    # This multiple of any point of the curve lies in G1 (section 8.8.1).
    return times(PARAMETER + 1, add(first, second))
