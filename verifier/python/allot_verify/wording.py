"""A report in words. Text from the file is printed with escapes, so that it cannot disturb a terminal."""

AGREED = """The commitments, seeds, outcomes and roots agree, outside any draw marked unchecked.
VALID: so do the signatures of the ledger, the contributors, drand and the witnesses that you named."""

LEFT_OUT = """NOT checked (no verifier can tell):
  - that any signature is by the person you think: a key proves only as much as the place where you got it
  - that the populations or the applicants are the true ones, and that this is the draw that the law called for"""


def in_words(report):
    """Yields the lines."""
    error = report["error"]
    if error:
        is_invalid = report["verdict"] == "invalid"
        place = "" if error["line"] is None else f"line {error['line']}{':' if is_invalid else ''} "
        yield f"{'INVALID' if is_invalid else 'CANNOT CHECK'}: {place}{error['message']}"
        if error["code"] == "strict":
            yield from _warning_lines(report)
        return

    for draw in report["draws"]:
        yield f"draw {draw['id']!a}: {draw['status']}"
        yield f"  announcement {draw['announcement']}"
        if draw["seed"]:
            yield f"  seed {draw['seed']}"
    yield f"root {report['root']} of {report['size']} entries"
    yield AGREED
    if report.get("receipt"):
        yield f"The receipt's entry is in the list: {report['receipt']['name']!r}, {report['receipt']['details']!r}."
    elif "receipt" in report:
        yield "The link is a notice. It does not show that anybody was entered."
    if "register" in report:
        yield f"The register opens all {report['register']['opened']} seals, and has no row left over."
    if any(draw["timingProvenBy"] == "own-date" for draw in report["draws"]):
        yield "The timing is proven by the date that you gave, so it rests on your word and holds for you alone."
    yield from _warning_lines(report)
    yield LEFT_OUT


def _warning_lines(report):
    for warning in report["warnings"]:
        yield f"warning {warning['code']}: {warning['message']}"
    for draw in report["draws"]:
        for warning in draw["warnings"]:
            yield f"warning {warning['code']} on draw {draw['id']!a}: {warning['message']}"
