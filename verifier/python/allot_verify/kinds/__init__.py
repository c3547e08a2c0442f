"""The five kinds of problem (§2) and their draws (§3). Each module has:

RULES                the values of `rule` that it knows, or None if the kind has no rule
SHAPE                the form of its problem
check(problem)       raises Invalid unless a problem of that form obeys the kind's other rules
draw(problem, seed)  the outcome
question(problem)    what two problems share if one repeats the other (§8)
rows(problem)        the units, entrants, applicants or members
"""

from . import apportionment, panel, placement, ranking, shares

KINDS = {"apportionment": apportionment, "panel": panel, "placement": placement, "ranking": ranking, "shares": shares}


def is_newer(problem):
    """Whether the problem names a kind or a rule that is not known here (§8)."""
    if not isinstance(problem, dict) or not isinstance(problem.get("kind"), str):
        return False
    kind, rule = problem["kind"], problem.get("rule")
    if kind not in KINDS:
        return True
    return KINDS[kind].RULES is not None and isinstance(rule, str) and rule not in KINDS[kind].RULES
