"""The forms of values (§1).

A shape is a function that tests one value, or a dict of the shapes of an object's fields, or a `ListOf` or `Nullable`.
"""

import re
from collections import namedtuple
from datetime import datetime, timedelta

from .canonical import LARGEST_NUMBER
from .faults import require

ListOf = namedtuple("ListOf", "shape fewest most")
Nullable = namedtuple("Nullable", "shape")

_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_TIME = re.compile(r"(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)Z", re.ASCII)
_SECONDS_IN_400_YEARS = 146097 * 86400


def number(least=0, most=LARGEST_NUMBER):
    # In Python, true and false are integers too, so isinstance would not do.
    return lambda value: type(value) is int and least <= value <= most


def text(most_bytes):
    return lambda value: (
        isinstance(value, str) and not _NOT_TEXT.search(value) and 0 < len(value.encode()) <= most_bytes
    )


def matching(pattern):
    compiled = re.compile(pattern)
    return lambda value: isinstance(value, str) and compiled.fullmatch(value) is not None


def hex_bytes(count):
    return matching(f"[0-9a-f]{{{2 * count}}}")


def one_of(*choices):
    return lambda value: value in choices


def seconds(time):
    """A time in Unix seconds, or None if it is not a time."""
    found = isinstance(time, str) and _TIME.fullmatch(time)
    if not found:
        return None
    year, *rest = map(int, found.groups())
    # Python has no year 0, but the calendar repeats every 400 years.
    cycles, year_in_cycle = divmod(year - 2000, 400)
    try:
        since_1970 = datetime(2000 + year_in_cycle, *rest) - datetime(1970, 1, 1)
    except ValueError:
        return None
    return since_1970 // timedelta(seconds=1) + cycles * _SECONDS_IN_400_YEARS


def TIME(value):
    return seconds(value) is not None


ID = matching("[a-z0-9][a-z0-9-]{0,63}")
HASH = hex_bytes(32)
NAME = text(200)
CARD = {"commitment": HASH, "key": HASH, "name": NAME}


def misfit(value, shape):
    """The path to the first part of the value that does not have its shape, such as ".units[3].name", or None."""
    if isinstance(shape, Nullable):
        return None if value is None else misfit(value, shape.shape)
    if isinstance(shape, ListOf):
        if not isinstance(value, list) or not shape.fewest <= len(value) <= shape.most:
            return ""
        for index, item in enumerate(value):
            if (path := misfit(item, shape.shape)) is not None:
                return f"[{index}]{path}"
        return None
    if isinstance(shape, dict):
        if not isinstance(value, dict) or value.keys() != shape.keys():
            return ""
        for field, field_shape in shape.items():
            if (path := misfit(value[field], field_shape)) is not None:
                return f".{field}{path}"
        return None
    return None if shape(value) else ""


def require_shape(value, shape, what):
    path = misfit(value, shape)
    require(path is None, "bad-shape", f"the {what}{path} has the wrong form")
