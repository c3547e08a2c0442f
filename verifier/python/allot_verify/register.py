"""The auditor's register: whom each seal stands for (§9)."""

import csv
import io
from itertools import product

from .faults import CannotCheck, require, require_of_reader
from .links import OPENING, seal_of


def parse_register(text):
    """The name, details and salt in each row."""
    try:
        headings, *rows = [row for row in csv.reader(io.StringIO(text, newline=""), strict=True) if row] or [[]]
    except csv.Error as error:
        raise CannotCheck("usage", f"the register is not CSV: {error}") from None
    require_of_reader(OPENING.keys() <= set(headings), "the register must have the headings name, details and salt")
    places = [headings.index(heading) for heading in OPENING]
    for number, row in enumerate(rows, 2):
        has_salt = len(row) > max(places) and OPENING["salt"](row[places[-1]])
        require_of_reader(has_salt, f"row {number} of the register lacks a cell, or its salt is not 32 hex digits")
    return [[row[place] for place in places] for row in rows]


def _readings(cell):
    return (cell, cell[1:]) if cell.startswith("'") else (cell,)


def require_register(register, seals):
    """`seals` has the name and the seal of each sealed row of the problem."""
    unopened = set(seals)
    for row in register:
        candidates = ((name, seal_of(name, details, salt)) for name, details, salt in product(*map(_readings, row)))
        opened = next((candidate for candidate in candidates if candidate in unopened), None)
        require(opened, "register-differs", f"the register's row for {row[0]!a} opens no seal, or one already opened")
        unopened.remove(opened)
    require(not unopened, "register-differs", f"the register leaves {len(unopened)} of the seals unopened")
