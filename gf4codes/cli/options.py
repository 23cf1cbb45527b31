"""Options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])

positive = click.IntRange(min=1)
as_json = click.option("--json", "as_json", is_flag=True, help="Print lines of JSON.")
force = click.option("--force", is_flag=True, help="Run however long it would take.")
jobs = click.option("--jobs", type=positive, metavar="J", help="Cores to use. Default: all.")
labelled = click.option("--labelled", is_flag=True, help="Do not permute the vertices.")
seed = click.option(
    "--seed", type=click.IntRange(min=0), default=0, metavar="K", help="Default: 0."
)


def reading(command: F) -> F:
    command = click.option("--n", type=positive, metavar="N", help="The size of each object.")(
        command
    )
    return click.option("--format", metavar="NAME", help="The input's format. Default: detect it.")(
        command
    )


def inputs(required: bool = True) -> Callable[[F], F]:
    argument = click.argument("sources", metavar="INPUT...", nargs=-1, required=required)
    return lambda command: argument(reading(command))


def one_input(command: F) -> F:
    return click.argument("source", metavar="INPUT")(reading(command))


def names_in(lists: tuple[str, ...]) -> list[str]:
    """The names in a repeatable option whose values may be comma-separated."""
    return list(
        dict.fromkeys(name.strip() for text in lists for name in text.split(",") if name.strip())
    )
