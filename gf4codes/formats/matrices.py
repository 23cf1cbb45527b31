"""Adjacency, [X|Z] and GF(4) matrices as text."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from gf4codes.algebra.code import AdditiveCode
from gf4codes.algebra.convert import Object, code_of_matrix, object_of_array
from gf4codes.algebra.graph import Graph
from gf4codes.algebra.limits import MAX_N
from gf4codes.errors import InputError, quoted
from gf4codes.formats.blocks import Block, assemble
from gf4codes.formats.cells import SYMBOLS, cells_of, holds_entries, is_entry, rows_of, simplified
from gf4codes.formats.entries import Entry
from gf4codes.formats.text import Line, bracket_change, within_limit

KINDS = ("adjacency", "gf4", "symplectic")
_MORE_COLUMNS = re.compile(r"Columns? (?!1\b)\d+(?: (?:through|and) \d+)?:?")


class Row(NamedTuple):
    line: int
    cells: list[str]


class _Paragraph(NamedTuple):
    lines: list[Line]
    title: str
    loose: bool
    kind: str | None


def _paragraphs(lines: Iterable[Line], kind: str | None) -> Iterator[_Paragraph]:
    held: list[Line] = []
    title, loose, depth, deepest, size = "", False, 0, 0, 0
    for line in lines:
        text = simplified(line.text)
        is_title = not holds_entries(text)
        if text and not is_title:
            held.append(Line(line.number, text))
            size = within_limit(size, line)
            deepest = max(deepest, depth + bracket_change(re.split(r"\w", text, maxsplit=1)[0]))
            depth += bracket_change(text)
        closed = (depth <= 0 and deepest > 1) or "\\end{" in line.text
        if held and (is_title or closed or (not line.text and depth <= 0)):
            yield _Paragraph(held, title, loose, kind)
            held, title, loose, depth, deepest, size = [], "", not closed, 0, 0, 0
        if is_title:
            title, loose = line.text, False
        if line.directive("format") in KINDS:
            kind, loose = line.directive("format"), False
    if held:
        yield _Paragraph(held, title, loose, kind)


def _rows(paragraph: _Paragraph) -> list[Row]:
    found = rows_of("\n".join(line.text for line in paragraph.lines))
    numbers = [line.number for line in paragraph.lines if cells_of(line.text[:50])]
    if len(numbers) != len(found):
        numbers = [paragraph.lines[0].number] * len(found)
    rows = [Row(number, cells) for number, cells in zip(numbers, found, strict=True)]
    if rows and all(
        len(row.cells) <= 2 < len("".join(row.cells)) or len(row.cells) == 1 for row in rows[-2:]
    ):
        spread = [
            Row(n, list("".join(c))) if all(map(is_entry, c)) and len(c) < 3 else Row(n, c)
            for n, c in rows
        ]
        rows = spread
    if len(rows) > 1 and len(head := rows[0].cells) != (width := len(rows[1].cells)):
        height = str(len(rows) - 1)
        # A first line with the shape, or with the parameters n, 0, d.
        if head == [height, str(width)] or (head[:2] == [height, "0"] and len(head) < 4):
            return rows[1:]
    return rows


def _blocks(paragraphs: Iterable[_Paragraph]) -> Iterator[Block[Row]]:
    pending: Block[Row] | None = None
    for paragraph in paragraphs:
        if not (rows := _rows(paragraph)):
            continue
        if pending and _MORE_COLUMNS.fullmatch(paragraph.title) and len(rows) == len(pending.rows):
            for row, more in zip(pending.rows, rows, strict=True):
                row.cells.extend(more.cells)
            pending.width = len(pending.rows[-1].cells)
            continue
        if pending:
            yield pending
        barred = all(re.fullmatch(r"[^|]+\|[^|]+", line.text) for line in paragraph.lines[-1:])
        kind = paragraph.kind or ("symplectic" if barred and _is_binary(rows) else None)
        build = partial(_build, kind=kind, title=paragraph.title)
        pending = Block(rows[0].line, rows, len(rows[-1].cells), paragraph.loose, build)
    if pending:
        yield pending


def _is_binary(rows: list[Row]) -> bool:
    return all(set(row.cells) <= {"0", "1"} for row in rows)


def _is_numbering(cells: list[str]) -> bool:
    return any(cells == [str(k + base) for k in range(len(cells))] for base in (0, 1))


def _without_labels(rows: list[Row], title: str) -> tuple[list[Row], list[str] | None]:
    """Take off a header row and a column of row names, as data frames write them."""
    head, body = rows[0].cells, rows[1:]
    names = [row.cells[0] for row in body]
    header = cells_of(simplified(title))
    if len(body) > 1 and len(body[0].cells) > 2:
        width = len(body[0].cells)
        corner = len(head) == width and not is_entry(head[0]) and head[1:] == names
        if corner or (len(head) == width - 1 and (head == names or _is_numbering(head))):
            header, rows = head[corner:], body
        elif _is_numbering(head) and _is_binary(body) and width in (len(body), 2 * len(body)):
            return body, head
    names = [row.cells[0] for row in rows]
    width = len(rows[0].cells) - 1
    numbered = _is_numbering(names) and (
        rows is body or (len(rows) > 2 and width in (len(rows), 2 * len(rows)))
    )
    named = (
        len(set(names)) == len(names) > 1
        and sum(name not in SYMBOLS for name in names) > len(names) / 2
    )
    if not numbered and not named and rows is not body:
        return rows, header if len(set(header)) == len(header) == len(
            rows
        ) > 2 and "," in title else None
    if header[-len(names) :] != names and set(header[-len(names) :]) == set(names):
        raise InputError("the rows and the columns are labelled in different orders")
    return [Row(row.line, row.cells[1:]) for row in rows], names


def _build(rows: list[Row], kind: str | None, title: str) -> Object:
    rows, labels = _without_labels(rows, title)
    width = len(rows[0].cells)
    if width > 2 * MAX_N:
        raise InputError(f"{width:,} columns is past the limit of {2 * MAX_N:,}")
    for number, row in enumerate(rows, 1):
        place = f"row {number} (line {row.line})"
        if strange := set(row.cells) - SYMBOLS.keys():
            raise InputError(f"{place} has {quoted(min(strange))}, which is not in GF(4)")
        if len(row.cells) != width:
            raise InputError(f"{place} has {len(row.cells)} entries, not {width}")
    matrix = np.array([[SYMBOLS[cell] for cell in row.cells] for row in rows], np.uint8)
    item = interpret(matrix, kind)
    if isinstance(item, Graph) and labels and len(labels) == item.n:
        numbered = _is_numbering(labels)
        return Graph.from_adjacency(matrix, labels=map(int, labels) if numbered else labels)
    return item


def interpret(matrix: "np.typing.NDArray[np.generic]", kind: str | None) -> Object:
    if kind == "adjacency":
        return Graph.from_adjacency(matrix)
    if kind == "symplectic":
        return AdditiveCode.from_symplectic(matrix)._require_self_dual()
    return code_of_matrix(matrix) if kind == "gf4" else object_of_array(matrix)


def read(lines: Iterable[Line], kind: str | None = None) -> Iterator[Entry]:
    return assemble(_blocks(_paragraphs(lines, kind)))
