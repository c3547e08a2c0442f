"""The warnings on a valid transcript (§8)."""

from .drand import chain_of, round_time
from .policy import is_met, is_small
from .timing import is_held_in_time, proof_of_timing, witnesses_of_size

MESSAGES = {
    "key-unchecked": "You gave no ledger key (--key), and anybody can sign a made-up ledger.",
    "announcement-unchecked": "This could be the best of many draws. Give its published hash (--announcement), "
    "or a link and when you had it (--notice, --held-since).",
    "card-not-listed": "A card that you gave is on no announcement.",
    "small-quorum": "Your policy asks for so few witnesses that two different ledgers could both meet it.",
    "contributors-unchecked": "None of its cards is one that you gave (--contributor), so the official could have "
    "played every part.",
    "unwitnessed": "Too few of your witnesses cosigned the result.",
    "untrusted-chain": "Its drand chain is not one that you trust (--trust-chain).",
    "timing-unproven": "Neither your witnesses (--witness) nor your own date (--held-since) prove that it was fixed "
    "before its drand round.",
    "missing-reveal": "A contributor's secret is not in the seed.",
    "cancelled": "It was cancelled.",
    "rerun": "It replaces an earlier draw.",
    "replaced": "A later draw replaces it.",
    "repeated-problem": "Another draw decides the same question.",
    "low-chance": "A volunteer has less than a tenth of an equal chance.",
    "overdue": "It is past its time, and has no result in this file.",
    "unchecked-draw": "It is newer than this verifier, and was not checked.",
}


def _warnings(codes):
    return [{"code": code, "message": MESSAGES[code]} for code in codes]


def file_warnings(transcript, reader):
    draws, codes = transcript.ledger.draws, []
    if not reader.keys and not reader.link:
        codes.append("key-unchecked")
    subject = reader.link.draw if reader.link else transcript.subject
    if subject and not reader.announcement:
        draw = draws[subject]
        if not (reader.link and (draw.status == "open" or is_held_in_time(draw, reader))):
            codes.append("announcement-unchecked")
    listed = {card for draw in draws.values() for card in draw.cards}
    codes += ["card-not-listed" for card in reader.cards if card not in listed]
    if is_small(reader.quorum):
        codes.append("small-quorum")
    return _warnings(codes)


def draw_warnings(transcript, reader):
    """The warnings on each draw, by id."""
    draws, cosignatures = transcript.ledger.draws.values(), transcript.cosignatures
    replaced = {draw.replaces for draw in draws}
    first_draw, first_draws_by_question = {}, {}
    for draw in draws:
        first_draw[draw.id] = first_draw.get(draw.replaces, draw.id)
        first_draws_by_question.setdefault(draw.question, set()).add(first_draw[draw.id])

    def given(draw):
        drand, is_drawn = draw.drand, draw.status == "drawn"
        return {
            "contributors-unchecked": is_drawn and not drand and not any(card in draw.cards for card in reader.cards),
            "unwitnessed": is_drawn
            and not drand
            and reader.quorum is not None
            and not is_met(reader.quorum, witnesses_of_size(draw.result_size, cosignatures)),
            "untrusted-chain": drand and chain_of(drand) not in reader.chains,
            "timing-unproven": is_drawn and drand and not proof_of_timing(draw, reader, cosignatures),
            "missing-reveal": is_drawn and not draw.is_fully_revealed(),
            "cancelled": draw.status == "cancelled",
            "rerun": draw.replaces is not None,
            "replaced": draw.id in replaced,
            "repeated-problem": draw.question and len(first_draws_by_question[draw.question]) > 1,
            "low-chance": draw.has_low_chance,
            "overdue": draw.status == "open" and reader.now > (round_time(drand) if drand else draw.deadline),
            "unchecked-draw": draw.status == "unchecked",
        }

    return {draw.id: _warnings(code for code, is_given in given(draw).items() if is_given) for draw in draws}
