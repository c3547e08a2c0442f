"""One panel of volunteers, from a list of panels that each meet the quotas (§2, §3)."""

from bisect import bisect_right
from collections import Counter
from itertools import accumulate

from ..faults import require
from ..hashes import H
from ..shapes import NAME, ListOf, Nullable, number, one_of
from .rows import SEAL, require_distinct_names, require_seals

RULES = ("listed",)
VALUE = {"maximum": number(), "minimum": number(), "name": NAME}
MEMBER = {"household": Nullable(number(1)), "name": NAME, "seal": SEAL, "values": ListOf(NAME, 0, 50)}
SHAPE = {
    "categories": ListOf({"name": NAME, "values": ListOf(VALUE, 1, 1000)}, 0, 50),
    "kind": one_of("panel"),
    "members": ListOf(MEMBER, 1, 200_000),
    "panels": ListOf({"members": ListOf(number(), 1, 200_000), "tickets": number(1, 10**9)}, 1, 100_000),
    "rule": one_of(*RULES),
    "size": number(1),
}


def rows(problem):
    return problem["members"]


def question(problem):
    return [problem["size"], sorted(member["name"] for member in problem["members"])]


def check(problem):
    categories, members = problem["categories"], problem["members"]
    require_distinct_names(categories, "categories")
    for category in categories:
        require_distinct_names(category["values"], "values of one category")
        for value in category["values"]:
            is_in_order = value["minimum"] <= value["maximum"]
            require(is_in_order, "minimum-above-maximum", f"the minimum of {value['name']!a} is above its maximum")

    require_distinct_names(members, "members")
    listed = [{value["name"] for value in category["values"]} for category in categories]
    for member in members:
        values = member["values"]
        is_known = len(values) == len(listed) and all(value in names for value, names in zip(values, listed))
        require(is_known, "unknown-value", f"{member['name']!a} does not have one listed value in each category")
    require_seals(members)

    seats = sum(len(panel["members"]) for panel in problem["panels"])
    require(seats <= 5_000_000, "list-too-long", "the panels have more than 5,000,000 members in all")
    for index, panel in enumerate(problem["panels"]):
        check_panel(problem, panel["members"], f"panel {index}")


def check_panel(problem, indices, panel):
    require(len(indices) == problem["size"], "panel-size", f"{panel} has {len(indices)} members")
    is_rising = all(a < b for a, b in zip(indices, [*indices[1:], len(problem["members"])]))
    require(is_rising, "panel-members", f"{panel} does not list members of the pool in rising order")
    members = [problem["members"][index] for index in indices]
    households = [member["household"] for member in members if member["household"] is not None]
    require(len(set(households)) == len(households), "household-repeated", f"{panel} has two of one household")
    for place, category in enumerate(problem["categories"]):
        counts = Counter(member["values"][place] for member in members)
        for value in category["values"]:
            is_met = value["minimum"] <= counts[value["name"]] <= value["maximum"]
            require(is_met, "quota-broken", f"{panel} breaks the quota for {value['name']!a}")


def has_low_chance(problem):
    held = [0] * len(problem["members"])
    for panel in problem["panels"]:
        for index in panel["members"]:
            held[index] += panel["tickets"]
    total = sum(panel["tickets"] for panel in problem["panels"])
    return 10 * min(held) * len(held) < problem["size"] * total


def draw(problem, seed):
    ends = list(accumulate(panel["tickets"] for panel in problem["panels"]))
    ticket = int(H("uniform", seed), 16) * ends[-1] // 2**256
    drawn = bisect_right(ends, ticket)
    names = [problem["members"][index]["name"] for index in problem["panels"][drawn]["members"]]
    return {"kind": "panel", "members": names, "panel": drawn}
