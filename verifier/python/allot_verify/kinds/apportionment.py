"""Seats in proportion to populations (§2, §3)."""

from fractions import Fraction
from math import floor

from ..faults import require
from ..hashes import H
from ..shapes import NAME, ListOf, number, one_of
from .rounding import whole_seats
from .rows import require_distinct_names

RULES = ("keep-quota", "equal", "scaled")
SHAPE = {
    "kind": one_of("apportionment"),
    "rule": one_of(*RULES),
    "seats": number(1),
    "units": ListOf({"minimum": number(), "name": NAME, "population": number()}, 1, 2_000_000),
}


def rows(problem):
    return problem["units"]


def question(problem):
    return [problem["seats"], sorted([unit["name"], unit["population"]] for unit in problem["units"])]


def check(problem):
    seats, units = problem["seats"], problem["units"]
    require_distinct_names(units, "units")
    require(any(unit["population"] for unit in units), "no-population", "every population is zero")
    require(sum(unit["minimum"] for unit in units) <= seats, "minimums-exceed-seats", "the minimums exceed the seats")
    _, floors = quotas_and_floors(problem)
    require(sum(floors) <= seats, "infeasible", "the problem is not feasible")


def quotas_and_floors(problem):
    units = problem["units"]
    total = sum(unit["population"] for unit in units)
    quotas = [Fraction(problem["seats"] * unit["population"], total) for unit in units]
    if problem["rule"] == "equal":
        return quotas, [unit["minimum"] for unit in units]
    return quotas, [max(unit["minimum"], floor(q)) for q, unit in zip(quotas, units)]


def expected_seats(problem):
    quotas, floors = quotas_and_floors(problem)
    if all(q >= unit["minimum"] for q, unit in zip(quotas, problem["units"])):
        return quotas
    if problem["rule"] == "scaled":
        excess = [max(0, q - f) for q, f in zip(quotas, floors)]
        scale = Fraction(problem["seats"] - sum(floors), sum(excess))
        return [f + x * scale for f, x in zip(floors, excess)]

    free, seats_left = list(zip(quotas, floors)), problem["seats"]
    while True:
        gamma = seats_left / sum(q for q, _ in free)
        pinned = [f for q, f in free if gamma * q < f]
        if not pinned:
            return [max(f, gamma * q) for q, f in zip(quotas, floors)]
        free = [(q, f) for q, f in free if gamma * q >= f]
        seats_left -= sum(pinned)


def draw(problem, seed):
    def ticket(unit):
        return H("ticket", seed, unit["name"])

    return {"kind": "apportionment", "units": whole_seats(problem["units"], expected_seats(problem), ticket, seed)}
