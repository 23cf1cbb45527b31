"""The invariants of objects, as the `invariants` command prints them."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from gf4codes.cli.stream import Answer, Loaded
from gf4codes.cli.tables import csv_row, table
from gf4codes.errors import PluginError
from gf4codes.invariants.batch import compute_together
from gf4codes.invariants.compute import Report, compute_all
from gf4codes.invariants.registry import registry
from gf4codes.invariants.values import jsonable, readable

_encode = json.JSONEncoder(check_circular=False).encode


def _witnesses(report: Report) -> dict[str, Any]:
    return {
        name: jsonable(r.witness) for name, r in report.results.items() if r.witness is not None
    }


@dataclass(frozen=True)
class Reporter:
    only: list[str] | None
    methods: dict[str, str]
    witness: bool
    force: bool
    style: str
    several: bool

    @property
    def _names(self) -> list[str]:
        return self.only or list(registry().invariants)

    def heading(self) -> str | None:
        if self.style == "csv":
            return csv_row(["source", "n", *self._names, "skipped", *["witnesses"] * self.witness])
        return "  ".join(["   n", *self._names, "source"]) if self.style == "rows" else None

    def __call__(self, loaded: Sequence[Loaded]) -> list[Answer]:
        items = [item for _, item in loaded]
        reports = None
        if self.only and not self.witness:
            with suppress(PluginError):
                reports = compute_together(items, self.only, self.methods)
        reports = reports or [
            compute_all(item, self.only, methods=self.methods, force=self.force) for item in items
        ]
        layout = getattr(self, f"_as_{self.style}")
        answers = []
        for (place, _), report in zip(loaded, reports, strict=True):
            if self.only and report.skipped:
                reasons = "; ".join(f"no {name}: {why}" for name, why in report.skipped.items())
                empty = self.style == "table" and not report.results
                answers.append(
                    Answer(None if empty else layout(place, report), 2, f"{place}: {reasons}")
                )
            else:
                answers.append(Answer(layout(place, report)))
        return answers

    def _as_json(self, place: str, report: Report) -> str:
        line: dict[str, Any] = {"n": report.n}
        methods = {}
        for name, result in report.results.items():
            line[name], methods[name] = jsonable(result.value), result.method
        line["skipped"], line["methods"], line["source"] = report.skipped, methods, place
        if self.witness:
            line["witnesses"] = _witnesses(report)
        return _encode(line)

    def _as_csv(self, place: str, report: Report) -> str:
        values = [
            jsonable(report[name]) if name in report.results else None for name in self._names
        ]
        skipped = "; ".join(f"{name}: {why}" for name, why in report.skipped.items())
        return csv_row([place, report.n, *values, skipped, *[_witnesses(report)] * self.witness])

    def _as_rows(self, place: str, report: Report) -> str:
        values = (
            (readable(report[name]) if name in report.results else "-").rjust(len(name))
            for name in self._names
        )
        return "  ".join([f"{report.n:4}", *values, place])

    def _as_table(self, place: str, report: Report) -> str:
        rows = [("invariant", "method", "value")]
        for name, result in report.results.items():
            rows.append((name, result.method, readable(result.value)))
            if self.witness and result.witness is not None:
                rows.append(("", "", f"witness: {readable(result.witness)}"))
        rows += [(name, "skipped", why) for name, why in report.skipped.items()]
        return f"{place}: n = {report.n}\n{table(rows)}" + "\n" * self.several
