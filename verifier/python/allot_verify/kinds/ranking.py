"""Winners and a waiting list (§2, §3)."""

from ..faults import require
from ..hashes import H
from ..shapes import NAME, ListOf, number, one_of
from .rows import require_distinct_names

RULES = None
SHAPE = {
    "entrants": ListOf({"name": NAME, "tier": number(1), "weight": number(1, 1000)}, 1, 2_000_000),
    "kind": one_of("ranking"),
    "winners": number(1),
}


def rows(problem):
    return problem["entrants"]


def question(problem):
    return [problem["winners"], sorted([entrant["name"], entrant["weight"]] for entrant in problem["entrants"])]


def check(problem):
    require_distinct_names(problem["entrants"], "entrants")
    tickets = sum(entrant["weight"] for entrant in problem["entrants"])
    require(tickets <= 10_000_000, "too-many-tickets", "the weights sum to more than 10,000,000")


def draw(problem, seed):
    def place(entrant):
        tickets = (H("ticket", seed, entrant["name"], j) for j in range(1, entrant["weight"] + 1))
        return entrant["tier"], min(tickets)

    return {"kind": "ranking", "order": [entrant["name"] for entrant in sorted(problem["entrants"], key=place)]}
