"""Which formats the first lines of an input could be in."""

import re
from collections import Counter

from gf4codes.algebra.code import AdditiveCode
from gf4codes.errors import InputError, quoted
from gf4codes.formats import anf, edges, truth_tables
from gf4codes.formats.cells import SYMBOLS, cells_of, holds_entries, is_entry, rows_of, simplified
from gf4codes.formats.circuits import INSTRUCTION
from gf4codes.formats.graph6 import is_graph6
from gf4codes.formats.graph_files import DIMACS_START, GML_START, GRAPHML_START
from gf4codes.formats.matrix_files import MARKET_BANNER
from gf4codes.formats.paulis import generators_in
from gf4codes.formats.text import Line, is_prose

_LONG_LINE = 100_000
# Where the lines' votes tie, the earlier wins.
_BY_PRECEDENCE = ("stim", "paulis", "numbers", "graph6", "hex", "anf", "edges")


def _marked_format(head: list[Line]) -> str | None:
    for line in head:
        if line.directive("format") or line.directive("vertices") or line.directive("qubits"):
            return line.directive("format") or ("edges" if line.directive("vertices") else "stim")
        if MARKET_BANNER.match(line.comment):
            return "mtx"
        if line.text.startswith((">>graph6<<", ">>sparse6<<")):
            return "graph6"
        if GML_START.match(line.text) and any("[" in other.text for other in head):
            return "gml"
        for name, start in ("dimacs", DIMACS_START), ("graphml", GRAPHML_START):
            if start.match(line.text):
                return name
    return None


def _votes(text: str) -> list[str]:
    votes = ["graph6"] * is_graph6(text)
    if len(text) > _LONG_LINE:
        text = (
            re.sub(r"[^,+ ]{1,20}$", "", text[:_LONG_LINE])
            if "," in text or " " in text
            else text[:64]
        )
    if INSTRUCTION.match(text):
        return ["stim"]
    if generators_in(text):
        return [*votes, "paulis"]
    if truth_tables.is_hex(text):
        return [*votes, "hex"]
    simple = simplified(text)
    if anf.is_written_out(text):
        votes.append("anf")
    elif (
        cells_of(simple[:200])
        and holds_entries(simple)
        and not re.search(r"\d ?<?-+>? ?\d", simple)
    ) or (truth_tables.bits_in(text) or anf.is_abbreviated(text)):
        votes.append("numbers")
    elif not is_prose(text) or len(text.split()) < 3 or re.search(r"[,;\t]|--", text):
        rows = edges.rows_in(text)
        votes += ["edges"] * (bool(rows) and all(len(row) > 1 for row in rows))
    return votes


def candidates(head: list[Line]) -> list[str]:
    """The possible formats, the likeliest first."""
    if marked := _marked_format(head):
        return [marked]
    if not (texts := [line.text for line in head if line.text]):
        raise InputError("there is nothing to read")
    ballots = [_votes(text) for text in texts]
    tally = Counter(vote for votes in ballots for vote in votes)
    if not tally:
        if re.fullmatch(r"[?-~]+", texts[0]) and not is_prose(texts[0]):
            return ["graph6"]
        raise InputError(f"cannot tell the format of {quoted(texts[0])}; name it with --format")
    if any(edges.header_columns(row) for text in texts[:3] for row in edges.rows_in(text[:200])):
        return ["edges"]
    if tally["edges"] and len(tally) > 1 and not tally["anf"]:
        # Titles and headers look like edges between named vertices.
        tally["edges"] -= sum(
            votes == ["edges"] and is_prose(t) for t, votes in zip(texts, ballots, strict=True)
        )
    winner = max(_BY_PRECEDENCE, key=tally.__getitem__)
    if winner == "paulis" and tally["graph6"] >= tally["paulis"]:
        return ["paulis", "graph6"]
    if winner == "numbers":
        return _among_numbers(
            [t for t, votes in zip(texts, ballots, strict=True) if "numbers" in votes]
        )
    return ["truth-table" if winner == "hex" else winner]


def _among_numbers(texts: list[str]) -> list[str]:
    texts = [text[: 40 * _LONG_LINE] for text in texts]
    simple = "\n".join(map(simplified, texts))
    rows = rows_of(simple)
    cells = {cell for row in rows for cell in row}
    padded = any(re.fullmatch(r"0[0-9]+", cell) for cell in cells)
    narrow = bool(rows) and max(map(len, rows)) <= 3 and len(rows[-1]) > 1 and "|" not in simple
    found = []
    pairs = len(rows) > 1 and all(len(row) == len(set(row)) == 2 for row in rows)
    if narrow and (pairs or not padded) and not cells & {"w", "W"}:
        if pairs and not padded and cells - {"0", "1"}:
            return ["edges"]
        found.append("edges")
    if all(map(anf.is_abbreviated, texts[:-1] or texts)) and (
        padded or not (narrow and len(rows) > 1)
    ):
        found += ["anf"] * (padded or not re.search(r"[(\[{]", texts[0]) or "=" in texts[0])
    tables = [truth_tables.bits_in(text) for text in texts]
    if (
        2 * sum(map(bool, tables)) > len(tables)
        and "|" not in simple
        and _are_tables(simple, rows, tables)
    ):
        found.append("truth-table")
    if found == ["edges"] and not all(is_entry(row[0]) for row in rows):
        return ["edges", "matrix"]
    if not found or (cells <= SYMBOLS.keys() and len(rows) > 1 and found == ["edges"]):
        found.insert(bool(cells & {"2", "3"}), "matrix")
    return found


def _are_tables(simple: str, rows: list[list[str]], tables: list[str | None]) -> bool:
    """Whether lines of bits are truth tables rather than a matrix, even a faulty one."""
    widths = Counter(len(table) for table in tables if table)
    width = widths.most_common(1)[0][0]
    one_bracket = simple.count("[") + simple.count("{") == 1 and ";" not in simple
    if len(rows) <= 1 or width == 1 or "-" in simple:
        return True
    if one_bracket:
        return len(set(map(len, rows))) > 1 or len(rows) not in (width, width // 2)
    if (
        width & width - 1
        or width < 8
        or len(rows) != len(tables)
        or len(rows) in (width, width // 2)
    ):
        return False
    # Rows that all commute are a stabilizer matrix with too few or too many rows.
    bits = [
        [int(bit) for bit in table] for table in tables if table and len(table) == width <= 8192
    ]
    return not bits or not AdditiveCode.from_symplectic(bits).is_self_orthogonal
