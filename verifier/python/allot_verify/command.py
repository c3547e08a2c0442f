"""The command: its options, its output and its exit status."""

import argparse
import json
import os
import sys
from contextlib import nullcontext

from .faults import CannotCheck, Fault, require_of_reader
from .reader import Reader
from .verdict import EXIT_STATUS, NO_FINDINGS, refusal, verify
from .wording import in_words


class Parser(argparse.ArgumentParser):
    def error(self, message):
        self.print_usage(sys.stderr)
        raise CannotCheck("usage", f"{message}. --help lists the options")


class Once(argparse.Action):
    """Refuses a second value, which would otherwise silently take the place of the first."""

    def __call__(self, parser, options, value, flag=None):
        if getattr(options, self.dest) is not None:
            parser.error(f"{flag} is given twice")
        setattr(options, self.dest, value)


def parse_options(arguments):
    parser = Parser(
        prog="verify.py",
        description="Checks the transcript of an Allot draw, or of a whole ledger, by recomputing all of it.",
        epilog="Exit status: 0 valid, 1 invalid, 2 cannot check.",
        allow_abbrev=False,
    )
    parser.add_argument("transcript", metavar="FILE", help="the transcript, or - for standard input")
    for flag, value, meaning in (
        ("--key", "KEY", "the ledger key, from the official notice"),
        ("--announcement", "HASH", "the announcement's hash, as published before the draw"),
        ("--notice", "LINK", "the notice's link or your receipt; it stands for --key and --draw"),
        ("--held-since", "TIME", "when you already had that link or hash: 2027-03-01, or 2027-03-01T12:00+01:00"),
        ("--register", "FILE", "the office's register, to compare with the draw's seals"),
        ("--policy", "FILE", "the ledger keys that you accept, and how many witnesses are enough"),
        ("--margin", "SECONDS", "how long before a drand round a witness must have cosigned (default 60)"),
        ("--draw", "ID", "the draw that you ask about in a whole ledger; the whole file is still checked and listed"),
    ):
        parser.add_argument(flag, metavar=value, help=meaning, action=Once)
    for flag, value, meaning in (
        ("--contributor", "CARDFILE", "the card of a contributor whom you trust"),
        ("--witness", "KEY", "a witness whom you trust; every one must vouch"),
        ("--pin", "FILE", "a checkpoint that you saved earlier"),
        ("--trust-chain", "FILE", "the /info reply of a drand chain that you trust besides quicknet"),
    ):
        parser.add_argument(flag, metavar=value, help=f"{meaning} (repeatable)", action="append", default=[])
    parser.add_argument("--strict", action="store_true", help="count any warning as a failure")
    parser.add_argument("--json", action="store_true", help="print the report as one JSON value")
    return parser.parse_args(arguments)


def report_on(arguments):
    try:
        options = parse_options(arguments)
        path = options.transcript
        is_address = path.startswith(("http://", "https://"))
        require_of_reader(
            not is_address, "this script fetches nothing. Save the transcript, and give a link as --notice"
        )
        reader = Reader(options)
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            return verify(file, reader)
    except Fault as fault:
        return {**NO_FINDINGS, **refusal(fault)}
    except OSError as error:
        return {**NO_FINDINGS, **refusal(CannotCheck("unreadable", str(error)))}
    except Exception as error:
        # Left alone, Python would exit with 1, which would call the file a forgery.
        return {**NO_FINDINGS, **refusal(CannotCheck("failed", f"this script failed: {error!a}"))}


def main(arguments):
    report = report_on(arguments)
    output = json.dumps(report) if "--json" in arguments else "\n".join(in_words(report))
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(output.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:
        # Whoever reads has stopped, as `head` does. The exit status must still be the verdict's.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return EXIT_STATUS[report["verdict"]]
