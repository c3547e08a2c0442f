"""The rules on names and seals that several kinds share (§2)."""

from ..faults import require
from ..shapes import HASH, Nullable

SEAL = Nullable(HASH)


def require_distinct(values, code, what):
    seen = set()
    for value in values:
        require(value not in seen, code, f"two {what} have {value!a}")
        seen.add(value)


def require_distinct_names(rows, what):
    require_distinct((row["name"] for row in rows), "duplicate-name", what)


def require_seals(rows):
    seals = [row["seal"] for row in rows if row["seal"] is not None]
    require(len(seals) in (0, len(rows)), "missing-seal", "some rows have a seal and some have none")
    require_distinct(seals, "duplicate-seal", "rows")
