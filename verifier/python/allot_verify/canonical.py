"""Canonical JSON (§1, RFC 8785). A line is canonical if writing its value out again gives the same bytes."""

import json
import math
from decimal import Decimal
from json.encoder import encode_basestring

from .faults import CannotCheck

LARGEST_NUMBER = 2**53 - 1
DEEPEST = 32


def canonical(value):
    # Half a surrogate pair is spelled as an escape, such as \ud800.
    return _written(value, 1).encode(errors="backslashreplace")


def parse_canonical(line):
    """The value on a line of bytes."""
    try:
        value = json.loads(line.decode(), parse_int=_integer)
        if canonical(value) == line:
            return value
    except RecursionError:
        raise _too_deep() from None
    except ValueError:
        pass
    raise CannotCheck("not-canonical", "is not canonical JSON")


def _too_deep():
    return CannotCheck("too-deep", f"is nested more than {DEEPEST} deep")


def _integer(digits):
    """RFC 8785 reads every number as a double. So one past 2^53 is rounded, and is no number of the protocol's."""
    return int(digits) if len(digits) <= 17 and abs(int(digits)) <= LARGEST_NUMBER else float(digits)


def _written(value, depth):
    if isinstance(value, str):
        return encode_basestring(value)
    if isinstance(value, (dict, list)) and depth > DEEPEST:
        raise _too_deep()
    if isinstance(value, dict):
        keys = sorted(value, key=lambda key: key.encode("utf-16-be", "surrogatepass"))
        return "{" + ",".join(f"{encode_basestring(key)}:{_written(value[key], depth + 1)}" for key in keys) + "}"
    if isinstance(value, list):
        return "[" + ",".join(_written(item, depth + 1) for item in value) + "]"
    if isinstance(value, float):
        return _double(value)
    return str(value) if type(value) is int else json.dumps(value)


def _double(number):
    """The shortest digits that give the number back, with an exponent only below 10^-6 and from 10^21."""
    if not math.isfinite(number):
        raise ValueError("JSON has no such number")
    if number <= 0:
        return "-" + _double(-number) if number else "0"
    _, shortest, exponent = Decimal(repr(number)).as_tuple()
    point = len(shortest) + exponent
    digits = "".join(map(str, shortest)).rstrip("0")
    if len(digits) <= point <= 21:
        return digits.ljust(point, "0")
    if 0 < point <= 21:
        return f"{digits[:point]}.{digits[point:]}"
    if -6 < point <= 0:
        return "0." + "0" * -point + digits
    return f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1:+}"
