"""Applicants for places in several pools: the problem (§2), and each pool's order (§3)."""

from ..faults import require
from ..hashes import H
from ..shapes import NAME, ListOf, Nullable, number, one_of
from .lottery_numbers import lottery_numbers
from .placing import Request, by_choice, in_turn
from .rows import SEAL, require_distinct, require_distinct_names, require_seals

RULES = ("in-turn", "by-choice")
APPLICANT = {
    "choices": ListOf({"pool": NAME, "tier": number(1)}, 1, 1000),
    "family": Nullable(number(1)),
    "name": NAME,
    "seal": SEAL,
    "weight": number(1, 10**9),
}
FAMILIES = {
    "lastPlace": one_of("split", "skip", "overfill", "apart"),
    "tickets": one_of("each", "one"),
    "tier": Nullable(number(1)),
}
POOL = {"drum": number(1), "name": NAME, "places": number(0, 10**9), "spill": Nullable(NAME)}
SHAPE = {
    "applicants": ListOf(APPLICANT, 1, 1_000_000),
    "families": Nullable(FAMILIES),
    "kind": one_of("placement"),
    "pools": ListOf(POOL, 1, 100_000),
    "rule": one_of(*RULES),
    "tiers": ListOf(NAME, 0, 1000),
}


def rows(problem):
    return problem["applicants"]


def question(problem):
    places = sum(pool["places"] for pool in problem["pools"])
    return [places, sorted([applicant["name"], applicant["weight"]] for applicant in problem["applicants"])]


def check(problem):
    pools, applicants, is_in_turn = problem["pools"], problem["applicants"], problem["rule"] == "in-turn"
    require_distinct_names(pools, "pools")
    require_distinct_names(applicants, "applicants")
    require_distinct(problem["tiers"], "duplicate-name", "tiers")

    place_of = {pool["name"]: place for place, pool in enumerate(pools)}
    for place, pool in enumerate(pools):
        may_spill = pool["spill"] is None or (is_in_turn and place_of.get(pool["spill"], -1) > place)
        require(may_spill, "bad-spill", f"the pool {pool['name']!a} cannot spill into {pool['spill']!a}")
    require_seals(applicants)

    for applicant in applicants:
        who = ascii(applicant["name"])
        places = [place_of.get(choice["pool"]) for choice in applicant["choices"]]
        require(None not in places, "unknown-pool", f"{who} chooses a pool that is not listed")
        require(len(set(places)) == len(places), "repeated-choice", f"{who} chooses a pool twice")
        is_in_order = not is_in_turn or places == sorted(places)
        require(is_in_order, "choices-out-of-order", f"the choices of {who} are not in the pools' order")
    choices = sum(len(applicant["choices"]) for applicant in applicants)
    require(choices <= 4_000_000, "too-many-choices", "there are more than 4,000,000 choices")
    name_bytes = sum(len(applicant["name"].encode()) * len(applicant["choices"]) for applicant in applicants)
    require(name_bytes <= 64 * 2**20, "names-too-long", "the names, once for each choice, are over 64 MiB")

    if problem["families"] is None:
        has_none = all(applicant["family"] is None for applicant in applicants)
        require(has_none, "bad-family", "an applicant has a family, and the problem has no rules for families")
    else:
        require(is_in_turn, "bad-family", "a placement by choice has rules for families")


def requests_by_pool(problem, seed):
    """For each pool's name, a Request for each applicant who lists it."""
    drum_of = {pool["name"]: pool["drum"] for pool in problem["pools"]}
    entered = {}
    for applicant in problem["applicants"]:
        for drum in {drum_of[choice["pool"]] for choice in applicant["choices"]}:
            entered.setdefault(drum, []).append(applicant)
    is_one_ticket = problem["families"] is not None and problem["families"]["tickets"] == "one"
    numbers = {drum: lottery_numbers(applicants, drum, is_one_ticket, seed) for drum, applicants in entered.items()}

    requests = {name: [] for name in drum_of}
    for applicant in problem["applicants"]:
        name = applicant["name"]
        ticket = H("ticket", seed, name)
        for choice in applicant["choices"]:
            lottery_number = numbers[drum_of[choice["pool"]]][name]
            requests[choice["pool"]].append(Request(choice["tier"], lottery_number, ticket, name, applicant["family"]))
    return requests


def draw(problem, seed):
    place = in_turn if problem["rule"] == "in-turn" else by_choice
    placed, waiting = place(problem, requests_by_pool(problem, seed))
    names = [pool["name"] for pool in problem["pools"]]
    pools = [{"name": name, "placed": placed[name], "waiting": waiting[name]} for name in names]
    return {"kind": "placement", "pools": pools}
