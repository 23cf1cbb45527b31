"""Splitting the lines of an edge list into rows, and telling its heading from its edges."""

import csv
import re

from gf4codes.errors import InputError, quoted
from gf4codes.formats.cells import INNERMOST
from gf4codes.formats.entries import note_title
from gf4codes.formats.text import Line, is_prose

Row = tuple[Line, list[str]]
_LINK = re.compile(r"<->|<?--+>?|->|\\\[UndirectedEdge\]")
_ATTRIBUTES = re.compile(r"""\{(?:\}|['"]\w+['"]:[^{}]*\})""")
_WEIGHT = re.compile(r"""['"]weight['"]: ?([^,}]*)""")
_WRAPPER = re.compile(r"^(?:[\w.]+ ?:?= ?)?(?:[\w.]+(?=[(\[] ?[\[{]))?")
# Elsewhere a hyphen is part of a name, as in `node-1,node-2`.
_HYPHENATED = re.compile(
    r"(?:(?:\d+ ?- ?\d+|[A-Za-z]\d* ?- ?[A-Za-z]\d*)\b[,; ()]*)+"
    r"|\w+ ?- ?\w+|(?:\w+-\w+[,; ]+){2,}\w+-\w+"
)
_PAIRS_ON_A_LINE = re.compile(r"(?:\d+[ ,]\d+ ?; ?)+\d+[ ,]\d+|(?:\d+ \d+, ?)+\d+ \d+")
_NUMBER = re.compile(r"[0-9]+(?:\.0*(?:e\+0+)?)?")
_END = r"(?:vertex|node|qubit|end|id)[ _.-]?"
_FIRST_COLUMN = re.compile(rf"source|src|from|start|tail|control|u|i|{_END}[1au]", re.I)
_SECOND_COLUMN = re.compile(rf"target|dst|dest(ination)?|to|end|head|v|j|{_END}[2bv]", re.I)
_DELIMITER = re.compile(r"[,;\t]")


def is_number(field: str) -> bool:
    return bool(_NUMBER.fullmatch(field))


def _fields(text: str) -> list[str]:
    """A row's fields. Empty ones at the start are kept: they mark a column of row numbers."""
    delimiter = next((d for d in "\t;,|" if d in text.strip(d)), " ")
    try:
        fields = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"cannot split {quoted(text)}: {error}") from None
    fields = [field.strip(" ,;'\"") for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def rows_in(text: str) -> list[list[str]]:
    """The rows on a line: `0 1`, `a,b,1`, `(0, 1), (1, 2)`, `0-1, 1-2` or `a -- b; b -- c`."""
    if text.replace(" ", "").isdecimal():
        return [text.split()]
    text = _ATTRIBUTES.sub(lambda found: "".join(_WEIGHT.findall(found[0])), text)
    text = _LINK.sub("--", _WRAPPER.sub("", text))
    if not (bare := text.strip("()[]{},; ")):
        return []
    if _HYPHENATED.fullmatch(bare):
        text = text.replace("-", "--")
    if "--" in text:
        links = re.split(r"[,;\s()\[\]{}]+", re.sub(r" ?-- ?", "--", text))
        return [[end.strip("'\"") for end in link.split("--")] for link in links if link]
    if (groups := INNERMOST.findall(text)) and not re.search(r"\w", INNERMOST.sub("", text)):
        return [_fields(group.strip()) for group in groups if group.strip()]
    if _PAIRS_ON_A_LINE.fullmatch(bare):
        return [list(pair) for pair in re.findall(r"(\d+)[ ,](\d+)", bare)]
    return [_fields(bare if re.fullmatch(r"[][\d\s.]+", text) else text)]


def header_columns(fields: list[str]) -> list[int] | None:
    """If the fields are known column names, where the two ends and any weight are."""
    for k in range(len(fields) - 1):
        if _FIRST_COLUMN.fullmatch(fields[k]) and _SECOND_COLUMN.fullmatch(fields[k + 1]):
            return [k, k + 1, *(j for j, name in enumerate(fields) if name.lower() == "weight")]
    return None


def without_heading(rows: list[Row], insist: bool) -> list[Row]:
    """Drop titles and a header, and keep only the columns that a header names.

    A first row that could be a header or an edge is refused, or with `insist` is an edge.
    """
    for k, (line, fields) in enumerate(rows[:8]):
        columns, rest = header_columns(fields), rows[k + 1 :]
        if columns and not any(fields[c] in row for _, row in rest for c in columns[:2]):
            # Stripping a line takes the empty name of a tab-separated index column with it.
            if rest and len(rest[0][1]) == len(fields) + 1 and "\t" in line.text:
                columns = [c + 1 for c in columns]
            return [(at, [row[c] for c in columns if c < len(row)]) for at, row in rest]
    while len(rows) > 1 and _is_a_title(*rows[0], rows[1:]):
        note_title(rows[0][0])
        rows = rows[1:]
    if len(rows) > 1 and not insist:
        (line, fields), *rest = rows
        if is_prose(line.text) and not any(set(fields) & set(row) for _, row in rest):
            raise InputError(
                f"line {line.number}, {quoted(line.text)}, is either an edge or a header; "
                "use --format edges for an edge, or call the columns source and target"
            )
    return rows


def _is_a_title(line: Line, fields: list[str], rest: list[Row]) -> bool:
    """A first row is a title when its fields are unlike the vertices below it."""
    below_any_titles = rest[min(3, len(rest) // 2) :]
    names = {name for _, row in below_any_titles for name in row[:2]}
    wordy = is_prose(line.text)
    if all(map(is_number, names)):
        return not any(map(is_number, fields[:1])) and (wordy or not re.search(r"\b\d", line.text))
    if len(fields) > 2:
        return wordy and not is_number(fields[2])
    if names & set(fields):
        return False
    if all(re.search(r"\d", name) for name in names) and not re.search(r"\d", line.text):
        return True
    lacks_the_delimiter = _DELIMITER.search(rest[-1][0].text) and not _DELIMITER.search(line.text)
    says_so = re.search(r"graph|edge|list|:$", line.text, re.I)
    return wordy and bool(lacks_the_delimiter or says_so or len(fields) == 1)
