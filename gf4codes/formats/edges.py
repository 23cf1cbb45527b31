"""Edge lists, with numbered or named vertices."""

import csv
import re
from collections.abc import Iterable, Iterator
from functools import partial

from gf4codes.algebra.function import numbering
from gf4codes.algebra.graph import Graph
from gf4codes.errors import InputError, quoted
from gf4codes.formats.entries import Entry, note_title, sections
from gf4codes.formats.text import Line, is_prose, whole_number
from gf4codes.runtime.progress import notes

Row = tuple[Line, list[str]]
_LINK = r"(?:<->|<?--+>?|->|\\\[UndirectedEdge\])"
_ATTRIBUTES = re.compile(r"""\{(?:\}|['"]\w+['"]:[^{}]*\})""")
_WEIGHT = re.compile(r"""['"]weight['"]: ?([^,}]*)""")
_INNERMOST = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_WRAPPER = re.compile(r"^(?:[\w.]+ ?:?= ?)?(?:[\w.]+(?=[(\[] ?[\[{]))?")
# Elsewhere a hyphen is part of a name, as in `node-1,node-2`.
_HYPHENATED = re.compile(
    r"(?:(?:\d+ ?- ?\d+|[A-Za-z]\d* ?- ?[A-Za-z]\d*)\b[,; ()]*)+"
    r"|\w+ ?- ?\w+|(?:\w+-\w+[,; ]+){2,}\w+-\w+"
)
_NUMBER = re.compile(r"[0-9]+(?:\.0*(?:e\+0+)?)?")
_END = r"(?:vertex|node|qubit|end|id)[ _.-]?"
_FIRST = re.compile(rf"source|src|from|start|tail|control|u|i|{_END}[1au]", re.I)
_SECOND = re.compile(rf"target|dst|dest(ination)?|to|end|head|v|j|{_END}[2bv]", re.I)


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
    text = _ATTRIBUTES.sub(lambda found: "".join(_WEIGHT.findall(found[0])), text)
    text = re.sub(_LINK, "--", _WRAPPER.sub("", text))
    groups = _INNERMOST.findall(text)
    if groups and "-" not in text and not re.search(r"\w", _INNERMOST.sub("", text)):
        return [_fields(group.strip()) for group in groups if group.strip()]
    bare = text.strip("()[]{},; ")
    if not bare:
        return []
    if _HYPHENATED.fullmatch(bare):
        text = text.replace("-", "--")
    if "--" in text:
        chains = re.split(r"[,;\s()\[\]{}]+", re.sub(r" ?-- ?", "--", text))
        return [[end.strip("'\"") for end in chain.split("--")] for chain in chains if chain]
    if re.fullmatch(r"(?:\d+[ ,]\d+ ?; ?)+\d+[ ,]\d+|(?:\d+ \d+, ?)+\d+ \d+", bare):
        return [list(pair) for pair in re.findall(r"(\d+)[ ,](\d+)", text)]
    return [_fields(bare if re.fullmatch(r"[][\d\s.]+", text) else text)]


def _is_number(field: str) -> bool:
    return bool(_NUMBER.fullmatch(field))


def _number(field: str) -> int:
    return whole_number(field.partition(".")[0])


def header_columns(fields: list[str]) -> list[int] | None:
    """If the fields are known column names, where the two ends and any weight are."""
    for k in range(len(fields) - 1):
        if _FIRST.fullmatch(fields[k]) and _SECOND.fullmatch(fields[k + 1]):
            return [k, k + 1, *(j for j, name in enumerate(fields) if name.lower() == "weight")]
    return None


def _without_heading(rows: list[Row], trusted: bool) -> list[Row]:
    """Drop titles and a header, and keep only the columns that a header names."""
    for k, (line, fields) in enumerate(rows[:8]):
        columns, rest = header_columns(fields), rows[k + 1 :]
        if columns and not any(fields[c] in row for _, row in rest for c in columns[:2]):
            # Stripping a line takes the empty name of a tab-separated index column with it.
            shift = int(bool(rest) and len(rest[0][1]) == len(fields) + 1 and "\t" in line.text)
            return [
                (at, [row[c + shift] for c in columns if c + shift < len(row)]) for at, row in rest
            ]
    while len(rows) > 1 and _is_a_title(*rows[0], rows[1:], trusted):
        note_title(rows[0][0])
        rows = rows[1:]
    return rows


def _is_a_title(line: Line, fields: list[str], rest: list[Row], trusted: bool) -> bool:
    """A first row is a title when its fields are unlike the vertices below it."""
    body = [row for _, row in rest[min(3, len(rest) // 2) :]]
    names = {name for row in body for name in row[:2]}
    if all(map(_is_number, names)):
        return not all(map(_is_number, fields[:2])) and not re.match(r"-?[\d.]+[\s,;]", line.text)
    if len(fields) > 2:
        return is_prose(line.text) and not re.fullmatch(r"[\d.]+", fields[2])
    if names & set(fields):
        return False
    numbered = all(re.search(r"\d", name) for name in names)
    other_separator = not any(d in line.text for d in ",;\t") and any(
        d in rest[-1][0].text for d in ",;\t"
    )
    if line.text.endswith(":") or (numbered and not re.search(r"\d", line.text)):
        return True
    if is_prose(line.text) and (
        other_separator or len(fields) == 1 or re.search("graph|edge|list", line.text, re.I)
    ):
        return True
    if not trusted and is_prose(line.text) and not any(set(fields) & set(row) for _, row in rest):
        raise InputError(
            f"line {line.number}, {quoted(line.text)}, is either an edge or a header; "
            "use --format edges for an edge, or call the columns source and target"
        )
    return False


def _stated_size(rows: list[Row], trust_first_row: bool) -> int | None:
    """The vertex count in a first row that holds only that, or that and the edge count."""
    (line, first), rest = rows[0], rows[1:]
    if not rest or len(first) > 2 or len(rest[0][1]) < 2:
        return None
    numbers = [_number(field) for field in first]
    used = {_number(field) for _, row in rest for field in row[:2]}
    if numbers[0] < max(used) + (0 in used):
        return None
    if len(first) == 2 and (trust_first_row or numbers[1] != len(rest)):
        return None
    if len(first) == 2 and numbers[0] != numbers[1] <= max(used):
        raise InputError(
            f"line {line.number} is either an edge or the counts of vertices and edges; "
            "use --format edges for an edge, or delete it"
        )
    notes.warning(f"took line {line.number}, {quoted(line.text)}, for the size of the graph")
    return numbers[0]


def _check_rows(rows: list[Row]) -> None:
    """The first row is spared where it could state the size of the graph."""
    joined = {name for _, row in rows if len(row) > 1 for name in row[:2]}
    among_edges = False
    for k, (line, row) in enumerate(rows):
        if len(row) > 3 or "" in row or not row:
            raise InputError(f"line {line.number}, {quoted(line.text)}, is not an edge")
        if len(row) == 1 and (not joined or (among_edges and row[0] in joined)):
            raise InputError(f"line {line.number}, {quoted(line.text)}, has only one end")
        if len(row) == 3 and not re.fullmatch(r"1(?:[.,]0*(?:e\+0+)?)?|True", row[2]):
            raise InputError(f"line {line.number} has the weight {quoted(row[2])}, not 1")
        if k and len(row) > 1 and row[0] == row[1]:
            raise InputError(f"line {line.number} is a loop; graphs must be simple")
        among_edges |= len(row) > 1


def _check_for_a_second_graph(rows: list[Row]) -> None:
    """Empty lines do not end an edge list, but an edge that recurs after one suggests it should."""
    first_met: dict[tuple[str, ...], int] = {}
    start = previous = 0
    for line, row in rows:
        start, previous = line.number if line.number > previous + 1 else start, line.number
        if (earlier := first_met.setdefault(tuple(row[:2]), line.number)) < start:
            raise InputError(
                f"line {line.number} repeats line {earlier}, so this is either one graph "
                "or several; use --format edges for one, or start each with '# vertices: N'"
            )


def parse(lines: list[Line], n: int | None, trust_first_row: bool = False) -> Graph:
    stated = lines[0].directive("vertices")
    rows = [(line, row) for line in lines if line.text for row in rows_in(line.text)]
    rows = _without_heading(rows, trust_first_row)
    _check_rows(rows)
    if not trust_first_row:
        _check_for_a_second_graph(rows)
    names = list(dict.fromkeys(name for _, row in rows for name in row[:2]))
    if not all(map(_is_number, names)):
        return _named_graph(rows, names, n)
    if stated and stated.isdecimal():
        n = n or whole_number(stated)
    elif not rows:
        raise InputError("there are no edges, so the size must be given with --n")
    elif size := _stated_size(rows, trust_first_row):
        n, rows = n or size, rows[1:]
    edges = [[_number(name) for name in row[:2]] for _, row in rows]
    used = {v for edge in edges for v in edge}
    base, n = numbering(used | {0} if stated and n not in used else used, n, "vertices")
    pairs = ([v - base for v in edge] for edge in edges if len(edge) == 2)
    return Graph(n, pairs, labels=range(1, n + 1) if base else None)


def _named_graph(rows: list[Row], names: list[str], n: int | None) -> Graph:
    numbers = sum(map(_is_number, names))
    for line, row in rows:
        for name in row[:2]:
            if (2 * numbers >= len(names) or re.fullmatch(r"[-+\d.]+", name)) and not _is_number(
                name
            ):
                raise InputError(f"line {line.number}: {quoted(name)} is not a vertex number")
    names.sort(key=lambda name: [(len(d), d, rest) for d, rest in re.findall(r"(\d*)(\D*)", name)])
    index = {name: v for v, name in enumerate(names)}
    return Graph(
        len(names), ([index[name] for name in row[:2]] for _, row in rows if row[1:]), labels=names
    )


def _starts_a_graph(line: Line) -> bool:
    whole_list = re.fullmatch(r"(?:\w+ ?= ?)?[\[{] ?[(\[{].*[)\]}] ?[\]}][,;]?", line.text)
    return bool(line.directive("vertices") or whole_list)


def read(lines: Iterable[Line], trust_first_row: bool = False) -> Iterator[Entry]:
    for section in sections(lines, _starts_a_graph):
        if (
            len(section) == 1
            and is_prose(section[0].text)
            and not re.search(r"[\d,\t]", section[0].text)
        ):
            note_title(section[0])
        else:
            yield Entry(section[0].number, partial(parse, trust_first_row=trust_first_row), section)
