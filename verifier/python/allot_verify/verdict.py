"""The verdict (§8, §9): replays the file, and then holds it to what the reader knows."""

import base64

from .faults import CannotCheck, Fault, Invalid, require, require_of_reader
from .kinds import KINDS
from .register import require_register
from .replay import replay
from .timing import proof_of_timing
from .warnings import draw_warnings, file_warnings

EXIT_STATUS = {"valid": 0, "invalid": 1, "cannot-check": 2}
NO_FINDINGS = {"scope": None, "origin": None, "size": None, "root": None, "warnings": [], "draws": []}


def verify(file, reader):
    """The report on a binary file. verifier/python/README.md lists its fields."""
    report = dict(NO_FINDINGS)
    if reader.link:
        report["receipt"] = reader.link.seal and {"name": reader.link.name, "details": reader.link.details}
    try:
        transcript = replay(file, reader)
        asked = compare_with_reader(transcript, reader)
        report.update(findings(transcript, reader, asked))
        if transcript.has_newer_type or (asked and asked.status == "unchecked"):
            raise CannotCheck("newer", "the file is newer than this script")
        if reader.register is not None:
            require_of_reader(asked, "a register is one draw's: say which, with --draw")
            seals = seals_of(asked)
            require_of_reader(seals, "the draw has no seals to compare the register with")
            require_register(reader.register, seals)
            report["register"] = {"opened": len(seals)}
        has_warning = report["warnings"] or any(draw["warnings"] for draw in report["draws"])
        require(
            not (reader.is_strict and has_warning), "strict", "you asked for a strict check, and there is a warning"
        )
    except Fault as fault:
        return {**report, **refusal(fault)}
    return {"valid": True, "verdict": "valid", **report, "error": None}


def refusal(fault):
    error = {"line": fault.line, "code": fault.code, "message": fault.message}
    return {"valid": False, "verdict": fault.verdict, "error": error}


def seals_of(draw):
    rows = KINDS[draw.problem["kind"]].rows(draw.problem)
    return {(row["name"], row["seal"]) for row in rows if row.get("seal")}


def compare_with_reader(transcript, reader):
    """Returns the draw that the reader asked about, or None."""
    draws = transcript.ledger.draws
    if reader.link:
        compare_with_link(draws.get(reader.link.draw), reader.link)

    asked = reader.draw or transcript.subject
    if reader.announcement:
        announced = next((draw.id for draw in draws.values() if draw.hash == reader.announcement), None)
        require(announced, "announcement-missing", "no draw in the file has your announcement hash")
        require(asked in (None, announced), "announcement-differs", "your announcement hash is another draw's")
        asked = announced
    require_of_reader(asked is None or asked in draws, f"the file has no draw {asked!a}")

    for pin in reader.pins:
        if transcript.subject is None and pin.size > transcript.tree.size:
            raise Invalid("pin-contradicted", "the ledger has fewer entries than your pin")
        if not transcript.start <= pin.size <= transcript.tree.size:
            raise CannotCheck("pin-out-of-range", "your pin is outside this draw's transcript: check the whole ledger")
    return draws.get(asked)


def compare_with_link(draw, link):
    if draw is None:
        raise CannotCheck("link-mismatch", f"the file has no draw {link.draw!a}, which the link is about")
    require(draw.hash == link.announcement, "link-contradicted", "the office signed this link for another announcement")
    if link.seal and draw.status != "unchecked":
        is_entered = (link.name, link.seal) in seals_of(draw)
        require(is_entered, "not-entered", "the office signed this receipt for somebody who is not in its list")


def findings(transcript, reader, asked):
    warnings = draw_warnings(transcript, reader)
    return {
        "scope": "draw" if transcript.subject else "ledger",
        "origin": transcript.key.name,
        "size": transcript.tree.size,
        "root": base64.b64encode(transcript.tree.root()).decode(),
        "warnings": file_warnings(transcript, reader),
        "draws": [
            {
                "id": draw.id,
                "title": draw.title,
                "announcement": draw.hash,
                "status": draw.status,
                "seed": draw.seed,
                "timingProvenBy": proof_of_timing(draw, reader, transcript.cosignatures),
                "warnings": warnings[draw.id],
                **({"outcome": draw.outcome} if draw is asked else {}),
            }
            for draw in transcript.ledger.draws.values()
        ],
    }
