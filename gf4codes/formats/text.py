"""Turning bytes, however they were saved, into clean numbered lines. All input passes here."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from gf4codes.errors import InputError

MAX_LINE = 70_000_000
MAX_OBJECT_TEXT = 200_000_000
MAX_NESTING = 50

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PASTED = str.maketrans(
    {"²": "^2", "³": "^3", "⊕": "+", "⊻": "+", "∧": "&", "¬": "~", "⊗": "", "↔": "--", "→": "--"}
    | dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("·×⋅∗∙", "*")
    | dict.fromkeys("“”„«»", '"')
    | dict.fromkeys("‘’‚", "'")
    | dict.fromkeys("│∣", "|")
    | dict.fromkeys("⎡⎢⎣⎛⎜⎝", "[")
    | dict.fromkeys("⎤⎥⎦⎞⎟⎠", "]")
    | dict.fromkeys("⟨⟩\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad", "")
)
_NEEDS_CLEANING = re.compile(r"[^?-~0-9]|^```")
_EMPTY_ROW = re.compile(r"""[\s,;"'\x1a]*|sep=.|```\w{0,20}""")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_COMMENT = re.compile(r"(?:#|%|//)\s*(.*)")
_DIRECTIVE = re.compile(r"(format|vertices|qubits): ([\w-]{1,20})")


class Line(NamedTuple):
    """A stripped line. A comment or an empty row has no `text`, but may have a `comment`."""

    number: int
    text: str
    comment: str = ""

    def directive(self, key: str) -> str | None:
        """The value in a comment such as `# vertices: 7`."""
        match = _DIRECTIVE.fullmatch(self.comment)
        return match[2] if match and match[1] == key else None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("gf4codes-legacy", _as_windows_1252)


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, start: bytes, rest: Any) -> None:
        self._start, self._read = start, getattr(rest, "read1", rest.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._start[: len(buffer)] or self._read(len(buffer))
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"cannot read on: {error}") from None
        self._start = self._start[len(data) :]
        buffer[: len(data)] = data
        return len(data)


def unzipped(stream: IO[bytes]) -> tuple[bytes, IO[bytes]]:
    """The first bytes of a stream's content, and all of it."""
    start = stream.read(8)
    content = io.BufferedReader(_Rewound(start, stream))
    if start.startswith(b"\x1f\x8b"):
        content = io.BufferedReader(_Rewound(b"", gzip.GzipFile(fileobj=content)))
        start = content.read(8)
        content = io.BufferedReader(_Rewound(start, content))
    return start, content


def decoded(start: bytes, content: IO[bytes]) -> IO[str]:
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise InputError("this is an archive, workbook or document; save it as CSV or plain text")
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in start:
        encoding = "utf-16-le" if start.index(0) % 2 else "utf-16-be"
    errors = "gf4codes-legacy" if encoding == "utf-8" else "replace"
    return io.TextIOWrapper(content, encoding, errors)


def lines_of(stream: IO[str]) -> Iterator[Line]:
    number = 0
    while raw := stream.readline(MAX_LINE):
        number += 1
        if len(raw) == MAX_LINE:
            raise InputError(f"line {number} is past the limit of {MAX_LINE:,} characters")
        text = raw.strip()
        yield _cleaned(number, text) if _NEEDS_CLEANING.search(text) else Line(number, text)


def _cleaned(number: int, text: str) -> Line:
    text = _COLOUR.sub("", text) if "\x1b" in text else text
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_PASTED)).strip()
    if comment := _COMMENT.fullmatch(text):
        return Line(number, "", comment[1].strip(",;\t "))
    if _EMPTY_ROW.fullmatch(text):
        return Line(number, "")
    return Line(number, text.rstrip("\x1a").partition(" #")[0].partition("\t#")[0].rstrip())


def within_limit(size: int, line: Line) -> int:
    """The size of one object's text after another line, counting what it costs to hold one."""
    if (size := size + len(line.text) + 16) > MAX_OBJECT_TEXT:
        raise InputError(f"one object is past the limit of {MAX_OBJECT_TEXT:,} characters")
    return size


def is_prose(text: str) -> bool:
    """Whether a line that is not data could be a title, rather than damaged data."""
    words = re.findall(
        r"(?<![^\s\"'(,;_-])[^\W\d_][^\W\d_A-Z]{2,}|\b[A-Z]{2,} [A-Z]{2,}\b", text[:500]
    )
    return bool(words) and (
        bool(re.search(r"[\s:,;]", text)) or bool(re.fullmatch(r"\W?[^\W\d]{3,}\d?\W?", text))
    )


def bracket_change(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def whole_number(digits: str) -> int:
    """Refuse a number that is past every limit before converting it."""
    if len(digits.lstrip("0")) > 12 or len(digits) > 100:
        raise InputError(f"the number {digits[:15]}... is past every limit")
    return int(digits)
