"""Records as pandas frames."""

import json
import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native

if TYPE_CHECKING:
    import pandas


def _types(**columns: str) -> dict[str, str]:
    return {name: kind for kind, names in columns.items() for name in names.split()}


# A column has its type even where no row has a value. Any other column is text.
_RUNS = _types(
    Int64="vertices edges d k repeat size lower_bound nodes leaves tree_k tree_leaves"
    " jobs order n m degree girth planted_k x copies paths first_k last_k growth_from"
    " rule_rows solution_rows effective_k effective_leaves",
    UInt64="seed tree_bound",
    float64="seconds solver_seconds cpu_seconds peak_mib alpha exact_growth timeout"
    " memory_mib p ln_leaves ln_leaves_error growth growth_error"
    " measured_timeout measured_memory_mib mean_depth",
    bool="complement in_spec transient effective",
    boolean="certified",
    string="id family series instance solver budget status method",
)
_RESULTS = _RUNS | _types(float64="own_seconds")
_RULES = _types(
    Int64="step fired",
    float64="factor bound share potential largest_cost mean_cost"
    " effective_factor deletion_share",
    string="id rule case vector recurrence",
)
_CLAIMS = _types(
    Int64="d rests_on",
    float64="bound measured constant",
    string="claim verdict evidence statement kind case solver rule",
)
# In the files, these are guarded against spreadsheets.
_USERS_TEXT = {"family", "series", "instance", "solver", "output", "rule", "case"}


@dataclass(frozen=True)
class Record:
    """The tables of a record. `rules.id` and the keys of `solutions` are `runs.id`.

    `runs` has every stored row. `results` has those that the report counts, as it
    judges them, so start a summary of your own there.
    """

    runs: "pandas.DataFrame"
    rules: "pandas.DataFrame"
    claims: "pandas.DataFrame"
    solutions: dict[str, list[str]] = field(repr=False)
    manifest: dict[str, Any] = field(repr=False)
    results: "pandas.DataFrame" = field(repr=False)


def _unguarded(text: str) -> str:
    return text.removeprefix("'").replace("␤", "\n").replace("␍", "\r")


def _frame(rows: list[dict[str, Any]], types: dict[str, str]) -> "pandas.DataFrame":
    # Imported late, so that the command and its workers start quickly.
    import pandas

    columns = {}
    for name in rows[0] if rows else types:
        values = [row[name] for row in rows]
        if name in _USERS_TEXT and types is not _CLAIMS:
            values = [_unguarded(value) for value in values]
        columns[name] = pandas.Series(values, dtype=types.get(name, "string"))
    return pandas.DataFrame(columns)


def load(folder: str | os.PathLike[str]) -> Record:
    """Opens what `bdvd run` or `bdvd reproduce` wrote, in any format version."""
    record = json.loads(_native.record(folder))
    solutions = zip(record["runs"], record["solutions"], strict=True)
    stored = {run["id"]: run for run in record["runs"]}
    results = [stored[judged["id"]] | judged for judged in record["results"]]
    return Record(
        runs=_frame(record["runs"], _RUNS),
        rules=_frame(record["rules"], _RULES),
        claims=_frame(record["claims"], _CLAIMS),
        solutions={run["id"]: solution for run, solution in solutions if solution},
        manifest=record["manifest"],
        results=_frame(results, _RESULTS),
    )
