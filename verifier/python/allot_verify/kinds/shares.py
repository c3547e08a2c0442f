"""Seats between minimums and maximums, among units in groups (§2, §3)."""

from fractions import Fraction

from ..faults import require
from ..hashes import H
from ..shapes import NAME, ListOf, Nullable, number, one_of
from .rounding import whole_seats
from .rows import SEAL, require_distinct_names, require_seals

RULES = ("systematic",)
UNIT = {
    "groups": ListOf(NAME, 0, 4),
    "maximum": Nullable(number()),
    "minimum": number(),
    "name": NAME,
    "seal": SEAL,
    "size": number(),
}
SHAPE = {
    "kind": one_of("shares"),
    "measure": NAME,
    "rule": one_of(*RULES),
    "seats": number(1),
    "units": ListOf(UNIT, 1, 1_000_000),
}


def rows(problem):
    return problem["units"]


def question(problem):
    return [problem["seats"], sorted([unit["name"], unit["size"]] for unit in problem["units"])]


def check(problem):
    seats, units = problem["seats"], problem["units"]
    require_distinct_names(units, "units")
    require_seals(units)
    require(
        len({len(unit["groups"]) for unit in units}) == 1, "uneven-groups", "some units have more groups than others"
    )
    for unit in units:
        is_in_order = unit["maximum"] is None or unit["maximum"] >= unit["minimum"]
        require(is_in_order, "maximum-below-minimum", f"the maximum of {unit['name']!a} is below its minimum")
    require(any(unit["size"] for unit in units), "no-population", "every size is zero")
    require(sum(unit["minimum"] for unit in units) <= seats, "minimums-exceed-seats", "the minimums exceed the seats")
    most = [unit["maximum"] if unit["size"] else unit["minimum"] for unit in units]
    require(None in most or seats <= sum(most), "seats-exceed-maximums", "the seats exceed the maximums")


def find_gamma(seats, units):
    """Raises γ from 0. A unit's seats grow with it from the point minimum / size until the point maximum / size."""
    bends = []
    for unit in units:
        if unit["size"]:
            bends.append((Fraction(unit["minimum"], unit["size"]), unit["size"]))
            if unit["maximum"] is not None:
                bends.append((Fraction(unit["maximum"], unit["size"]), -unit["size"]))

    gamma, total, slope = Fraction(0), sum(unit["minimum"] for unit in units), 0
    for point, change in sorted(bends):
        total_there = total + slope * (point - gamma)
        if total_there > seats:
            break
        gamma, total, slope = point, total_there, slope + change
    return gamma if total == seats else gamma + Fraction(seats - total) / slope


def draw(problem, seed):
    gamma = find_gamma(problem["seats"], problem["units"])

    def expected(unit):
        lifted = max(unit["minimum"], gamma * unit["size"])
        return lifted if unit["maximum"] is None else min(unit["maximum"], lifted)

    def tickets(unit):
        path = unit["groups"]
        of_groups = [H("group", seed, *path[: level + 1]) for level in range(len(path))]
        return [*of_groups, H("ticket", seed, unit["name"])]

    units = problem["units"]
    return {"kind": "shares", "units": whole_seats(units, map(expected, units), tickets, seed)}
