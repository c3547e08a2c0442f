"""A placement's two rules (§3). Each returns who is placed and who is waiting, as lists of names by pool."""

from collections import namedtuple
from heapq import heappop, heappush

# One applicant's claim on one pool. Sorting a pool's requests puts them in the pool's order.
Request = namedtuple("Request", "tier number ticket name family")


def in_turn(problem, requests):
    rules = problem["families"] or {"lastPlace": "apart", "tier": None}
    is_together = rules["lastPlace"] != "apart"
    placed = {name: [] for name in requests}
    placed_names, placed_families = set(), set()

    def queue(pool):
        """The pool's parties, in order."""
        families_here = {request.family for request in placed[pool]}

        def tier(request):
            if request.family is None:
                return request.tier
            if is_together and request.family in families_here:
                return 0
            if rules["tier"] is not None and request.family in placed_families:
                return min(rules["tier"], request.tier)
            return request.tier

        unplaced = [request for request in requests[pool] if request.name not in placed_names]
        parties = {}
        for request in sorted(request._replace(tier=tier(request)) for request in unplaced):
            parties.setdefault(request.family if is_together and request.family else request.name, []).append(request)
        return parties.values()

    places = {pool["name"]: pool["places"] for pool in problem["pools"]}
    for pool in problem["pools"]:
        name = pool["name"]
        for party in queue(name):
            left = places[name] - len(placed[name])
            if left <= 0:
                break
            if len(party) <= left or rules["lastPlace"] == "overfill":
                placed[name] += party
            elif rules["lastPlace"] == "split":
                placed[name] += party[:left]
        placed_names.update(request.name for request in placed[name])
        placed_families.update(request.family for request in placed[name])
        if pool["spill"] is not None:
            places[pool["spill"]] += max(0, places[name] - len(placed[name]))

    waiting = {pool: [request.name for party in queue(pool) for request in party] for pool in placed}
    return {pool: [request.name for request in placed[pool]] for pool in placed}, waiting


def by_choice(problem, requests):
    order = {pool: [request.name for request in sorted(requests[pool])] for pool in requests}
    rank = {pool: {name: place for place, name in enumerate(order[pool])} for pool in order}
    places = {pool["name"]: pool["places"] for pool in problem["pools"]}
    choices_left = {applicant["name"]: iter(applicant["choices"]) for applicant in problem["applicants"]}
    # Python's heaps give up their least item, so `kept` holds each rank with a minus sign.
    kept, refused = {pool: [] for pool in order}, {pool: [] for pool in order}

    asking = list(choices_left)
    while asking:
        name = asking.pop()
        choice = next(choices_left[name], None)
        if choice is None:
            continue
        pool = choice["pool"]
        heappush(kept[pool], -rank[pool][name])
        if len(kept[pool]) > places[pool]:
            last = -heappop(kept[pool])
            refused[pool].append(last)
            asking.append(order[pool][last])

    placed = {pool: [order[pool][-minus] for minus in sorted(kept[pool], reverse=True)] for pool in order}
    return placed, {pool: [order[pool][place] for place in sorted(refused[pool])] for pool in order}
