"""DIMACS, GraphML and GML."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, dropwhile
from typing import Any

from gf4codes.algebra.graph import Graph
from gf4codes.errors import InputError, printable, quoted
from gf4codes.formats.entries import Entry, sections
from gf4codes.formats.text import MAX_NESTING, Line, whole_number

DIMACS_START = re.compile(r"p\s+(?:edges?|col|tw|td)\s+([0-9]+)\s+([0-9]+)")
GRAPHML_START = re.compile(r"<\?xml|<graphml")
GML_START = re.compile(r"graph\s*\[(?!\s*[{\d])|graph$")


def _parse_dimacs(lines: list[Line], n: int | None) -> Graph:
    if not (header := DIMACS_START.fullmatch(lines[0].text)):
        raise InputError("a DIMACS file needs a line such as 'p edge 7 11'")
    size, stated = map(whole_number, header.groups())
    edges = []
    for line in lines[1:]:
        if edge := re.fullmatch(r"(?:e\s+)?([0-9]+)\s+([0-9]+)(?:\s+1)?", line.text):
            edges.append(tuple(map(whole_number, edge.groups())))
        elif line.text and not re.match(r"c\b", line.text):
            raise InputError(f"line {line.number}, {quoted(line.text)}, is not a DIMACS edge")
    distinct = len(set(map(frozenset, edges)))
    if stated not in (len(edges), distinct):
        raise InputError(f"the header promises {stated} edges, but there are {distinct}")
    base = 0 if any(0 in edge for edge in edges) else 1
    if (largest := max(map(max, edges), default=0)) >= size + base:
        raise InputError(f"the header promises {size} vertices, but an edge names vertex {largest}")
    return Graph(size, ((u - base, v - base) for u, v in edges), labels=range(base, size + base))


def read_dimacs(lines: Iterable[Line]) -> Iterator[Entry]:
    for section in sections(lines, lambda line: DIMACS_START.match(line.text)):
        if DIMACS_START.match(section[0].text) or any(line.text[:2] == "e " for line in section):
            yield Entry(section[0].number, _parse_dimacs, section)


def _through_networkx(name: str, parse: Any, text: str) -> Graph:
    import networkx

    try:
        graph = parse(text)
    except Exception as error:  # These parsers let errors of a dozen kinds through.
        raise InputError(f"not valid {name}: {printable(str(error)[:120])}") from None
    for u, v, weight in graph.edges(data="weight", default=1):
        if weight not in (1, "1"):
            raise InputError(
                f"the edge {quoted(u)} - {quoted(v)} has weight {quoted(weight)}, not 1"
            )
    names = [str(label) for _, label in graph.nodes(data="label")]
    if len(set(names)) < len(names) or "None" in names:
        names = list(map(str, graph))
    numbered = all(re.fullmatch(r"0|[1-9][0-9]{0,9}", name) for name in names)
    labels = dict(zip(graph, map(int, names) if numbered else names, strict=True))
    if len(set(labels.values())) < len(labels):
        raise InputError(f"two nodes of the {name} graph have the same name")
    return Graph.from_networkx(networkx.relabel_nodes(graph, labels))


def _check_nesting(text: str, marks: str) -> None:
    steps = (1 if mark[1] else -1 for mark in re.finditer(marks, text))
    if max(accumulate(steps), default=0) > MAX_NESTING:
        raise InputError(f"the nesting is past the limit of {MAX_NESTING} levels")


def _parse_graphml(text: str, n: int | None) -> Graph:
    import networkx

    if "<!ENTITY" in text:
        raise InputError("GraphML that declares entities is not read")
    if len(re.findall(r"<graph[\s>]", text)) > 1:
        raise InputError("the GraphML holds several or nested graphs; save each by itself")
    _check_nesting(text, r"(<\w)|</|/>")
    return _through_networkx("GraphML", networkx.parse_graphml, re.sub(r"^<\?xml[^>]*>", "", text))


def _parse_gml(text: str, n: int | None) -> Graph:
    import networkx

    _check_nesting(text, r"(\[)|\]")
    return _through_networkx("GML", lambda text: networkx.parse_gml(text, label=None), text)


def _text(lines: Iterable[Line]) -> str:
    return "\n".join(line.text for line in lines)


def read_graphml(lines: Iterable[Line]) -> Iterator[Entry]:
    for section in sections(dropwhile(lambda line: line.text[:1] != "<", lines), lambda _: False):
        yield Entry(section[0].number, _parse_graphml, _text(section))


def read_gml(lines: Iterable[Line]) -> Iterator[Entry]:
    def starts(line: Line) -> object:
        return GML_START.match(line.text)

    for section in sections(dropwhile(lambda line: not starts(line), lines), starts):
        yield Entry(section[0].number, _parse_gml, _text(section))
