"""Bytes as text, decoded piece by piece so that no call holds the GIL for long."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from app.files.faults import bad_file, bad_row

_PIECE = 2**18
_LONGEST_LINE = 2**20
_SAMPLE_LINES = 200

# UTF-32 comes first, as one of its marks starts with one of UTF-16.
_MARKED = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WESTERN = "cp1252"
_CODE_PAGES = [*(f"cp{page}" for page in range(1250, 1258)), "cp874", "cp932", "gb18030", "cp949", "cp950"]
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}")


class Text(NamedTuple):
    pieces: list[str]
    guessed: str | None = None  # the code page, if the bytes did not settle it

    @property
    def head(self) -> str:
        return self.pieces[0] if self.pieces else ""

    def unfenced(self) -> "Text":
        """The text without the Markdown code fence around it, if it has one. Lines keep their numbers."""
        if not self.head.startswith("```"):
            return self
        pieces = ["\n" + self.head.partition("\n")[2], *self.pieces[1:]]
        pieces[-1] = pieces[-1].rstrip().removesuffix("```")
        return self._replace(pieces=pieces)

    def lines(self) -> Iterator[str]:
        """The lines with their endings, which may be LF, CR LF or CR."""
        return chain.from_iterable(io.StringIO(block, newline="") for block in self._blocks())

    def _blocks(self) -> Iterator[str]:
        rest = ""
        for piece in self.pieces:
            rest += piece
            # A CR at the very end may be half of a CR LF.
            cut = max(rest.rfind("\n"), rest.rfind("\r", 0, -1)) + 1
            yield rest[:cut]
            rest = rest[cut:]
            if len(rest) > _LONGEST_LINE:
                raise bad_file(f"A line should have at most {_LONGEST_LINE} characters", "too_long")
        yield rest.rstrip("\x1a")  # DOS ends a file with Ctrl-Z.


def decode(data: bytes, encoding: str | None) -> Text:
    """A byte-order mark decides, then `encoding`, then the bytes themselves."""
    marked = next((name for mark, name in _MARKED.items() if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        return Text(_decode(data, known))
    try:
        return Text(list(_pieces(data, "utf-8")))
    except UnicodeError:
        page = _guess_code_page(data)
        return Text(_decode(data, page), page)


def _pieces(data: bytes, encoding: str) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(data), _PIECE):
        piece = decoder.decode(data[start : start + _PIECE], start + _PIECE >= len(data))
        yield piece if start else piece.lstrip("\ufeff")


def _decode(data: bytes, encoding: str) -> list[str]:
    pieces: list[str] = []
    try:
        for piece in _pieces(data, encoding):
            pieces.append(piece)
    except UnicodeError as error:
        row = 1 + sum(piece.count("\n") for piece in pieces)
        if isinstance(error, UnicodeDecodeError):
            row += error.object.count(b"\n", 0, error.start)
        message = f"The text is not valid {encoding}. Save the file as UTF-8, or set the option `encoding`"
        raise bad_row(row, message, "encoding") from None
    return pieces


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, every other byte of digits and delimiters is zero."""
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) // 8 or min(even, odd) > len(head) // 8:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _guess_code_page(data: bytes) -> str:
    """Digits and delimiters are the same in all of them, so a wrong guess can garble names only."""
    from charset_normalizer import from_bytes  # Imported late: few files need it.

    pieces = (data[start : start + _PIECE] for start in range(0, len(data), _PIECE))
    lines = (line for piece in pieces if not piece.isascii() for line in piece.splitlines() if not line.isascii())
    sample = b"\n".join(line[:200] for line in islice(lines, _SAMPLE_LINES))
    read = sample.decode(errors="replace")
    broken = read.count("\ufffd")
    if sum(not char.isascii() for char in read) >= 3 * broken:
        return "utf-8"  # It is that but for a stray byte, whose row the error names.
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, preemptive_behaviour=False)
    best = matches.best()
    # A few accents are too little to go on, and most such files are Western.
    western = any(_WESTERN in match.could_be_from_charset for match in matches) and not _FOREIGN_WORD.search(sample)
    if best is None or western:
        return _WESTERN
    tied = [
        m.encoding for m in matches if (m.chaos, m.coherence) == (best.chaos, best.coherence) and m.multi_byte_usage
    ]
    if len(tied) > 1:
        message = f"The text could be {' or '.join(tied)}. Save the file as UTF-8, or set the option `encoding`"
        raise bad_file(message, "encoding")
    return best.encoding
