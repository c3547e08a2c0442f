"""From a transcript's bytes to its lines (§7)."""

import codecs
import io

from .canonical import parse_canonical
from .faults import CannotCheck, Invalid

MIB = 2**20
DOCUMENT_START = b'{"document":'
LONGEST_DOCUMENT_LINE = len(DOCUMENT_START) + 256 * MIB + len(b"}")


def is_utf16(data):
    return data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def read_lines(file):
    """Yields the number and the bytes of each line that is not blank. `file` is a buffered binary file."""
    if is_utf16(file.peek(2)):
        # Half a character becomes bytes that are not UTF-8, and so is a fault of its own line.
        data = file.read()
        whole, odd = data[: len(data) // 2 * 2], len(data) % 2
        file = io.BytesIO(whole.decode("utf-16", "surrogatepass").encode("utf-8", "surrogatepass") + b"\xff" * odd)
    for number, line in enumerate(iter(lambda: file.readline(LONGEST_DOCUMENT_LINE + 3), b""), 1):
        if number == 1:
            line = line.removeprefix(codecs.BOM_UTF8)
        if line.strip(b" \t\r\n"):
            yield number, line.removesuffix(b"\n").removesuffix(b"\r")


def value_of(line):
    if not line.startswith(DOCUMENT_START) and len(line) > MIB:
        raise CannotCheck("line-too-long", "is over 1 MiB, and is not a document")
    if len(line) > LONGEST_DOCUMENT_LINE:
        raise Invalid("document-too-large", "the document is over 256 MiB")
    return parse_canonical(line)
