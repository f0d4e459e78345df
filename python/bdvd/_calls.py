"""The commands that take or give a graph."""

import dataclasses
import json
import operator
import os
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from . import _native
from ._graphs import Numbered, numbered

if TYPE_CHECKING:
    import networkx

_Result = TypeVar("_Result", "Answer", "Estimate")


@dataclass(frozen=True)
class Answer:
    """The fields of `bdvd solve --json`. `solution` and `plex` hold the graph's nodes."""

    status: Literal["optimal", "yes", "no", "timeout"]
    size: int | None
    lower_bound: int
    solution: list[Any] | None
    plex: list[Any] | None
    nodes: int
    leaves: int
    seconds: float
    rules: list[dict[str, Any]] = field(repr=False)
    techniques: dict[str, int] = field(repr=False)
    notes: list[str] = field(repr=False)
    certificate: str | None = field(default=None, repr=False)
    effective: list[dict[str, Any]] | None = field(default=None, repr=False)
    effective_k: int | None = field(default=None, repr=False)
    effective_leaves: int | None = field(default=None, repr=False)
    mean_depth: float | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Estimate:
    """The fields of `bdvd estimate --json`. Quote no number unless `reliable` is true."""

    growth: float | None
    growth_error: float | None
    window: list[int] | None
    reliable: bool
    reason: str | None
    solved_at: int | None
    lower_bound: int
    seconds: float
    budgets: list[dict[str, Any]] = field(repr=False)
    rules: list[dict[str, Any]] = field(repr=False)
    notes: list[str] = field(repr=False)
    effective: list[dict[str, Any]] = field(default_factory=list, repr=False)


@dataclass(frozen=True)
class Verdict:
    """True if the solution is valid. If not, `vertex` keeps too high a `degree`."""

    valid: bool
    vertex: Any = None
    degree: int | None = None

    def __bool__(self) -> bool:
        return self.valid


def _count(name: str, value: int, bits: int = 32) -> int:
    if not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be from 0 to {2**bits - 1}, and is {value}")
    return operator.index(value)


def _seconds(timeout: float | None) -> float | None:
    if timeout is not None and not timeout >= 0:
        raise ValueError(f"timeout must be at least 0, and is {timeout}")
    return None if timeout is None else min(float(timeout), 1e9)


def _filled(kind: type[_Result], fields: dict[str, Any]) -> _Result:
    names = (known.name for known in dataclasses.fields(kind))
    values: dict[str, Any] = {name: fields.get(name) for name in names}
    return kind(**values)


def _problem(
    own: Numbered, d: int, k: int | None, complement: bool, keep: Iterable[Hashable]
) -> dict[str, Any]:
    return {
        "d": _count("d", d),
        "k": None if k is None else _count("k", k),
        "complement": bool(complement),
        "keep": own.numbers(keep),
    }


def solve(
    graph: Any,
    d: int,
    k: int | None = None,
    *,
    solver: str | None = None,
    complement: bool = False,
    keep: Iterable[Hashable] = (),
    timeout: float | None = None,
    threads: int = 1,
    certificate: str | os.PathLike[str] | None = None,
    effective: bool = False,
) -> Answer:
    """Finds a smallest set of nodes to delete, or decides whether k are enough.

    With `complement`, what remains is a maximum (d+1)-plex. At the `timeout`, in
    seconds, the status is "timeout" and the answer has the best bounds so far.

    `certificate` names a file for a proof, which VeriPB checks against the model of
    `write_opb`. The answer's `certificate` is None if no proof was written.

    With `effective`, the answer has each rule's effective factor and share, for the
    last tree that was searched in full. The default `solver` is then "paper", and
    otherwise "practical".
    """
    own = numbered(graph)
    question = _problem(own, d, k, complement, keep) | {
        "solver": ("paper" if effective else "practical") if solver is None else solver,
        "effective": bool(effective),
        "timeout": _seconds(timeout),
        "threads": _count("threads", threads, bits=10),
        "certificate": None if certificate is None else os.fspath(certificate),
    }
    answer = json.loads(own.graph.solve(json.dumps(question)))
    for name in ("solution", "plex"):
        if answer.get(name) is not None:
            answer[name] = [own.nodes[int(number)] for number in answer[name]]
    return _filled(Answer, answer | {"notes": own.notes})


def write_opb(
    graph: Any,
    path: str | os.PathLike[str],
    d: int,
    k: int | None = None,
    *,
    complement: bool = False,
    keep: Iterable[Hashable] = (),
) -> None:
    """Writes the model that a certificate is checked against. xN is the Nth node."""
    own = numbered(graph)
    own.graph.write_opb(json.dumps(_problem(own, d, k, complement, keep)), path)


def estimate(
    graph: Any,
    d: int,
    k: int | range,
    *,
    solver: str = "paper",
    complement: bool = False,
    paths: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> Estimate:
    """Estimates the leaves of the search tree at each k, and how fast they grow.

    Raises TimeoutError at the `timeout`, since a part of a sample is no estimate.
    """
    budgets = k if isinstance(k, range) else range(k, k + 1)
    if budgets.step != 1 or not budgets:
        raise ValueError(f"k must be a number or a range with step 1, and is {k}")
    question = {
        "solver": solver,
        "d": _count("d", d),
        "k": _count("k", budgets[0]),
        "last_k": _count("k", budgets[-1]),
        "complement": bool(complement),
        "paths": None if paths is None else _count("paths", paths),
        "seed": _count("seed", seed, bits=64),
        "timeout": _seconds(timeout),
    }
    own = numbered(graph)
    found = json.loads(own.graph.estimate(json.dumps(question)))
    if found is None:
        raise TimeoutError("the time ran out before the estimate was done")
    return _filled(Estimate, found | {"notes": own.notes})


def verify(
    graph: Any, solution: Iterable[Hashable], d: int, *, complement: bool = False
) -> Verdict:
    """Checks that deleting `solution` leaves no degree above d."""
    own = numbered(graph)
    left = own.graph.violation(_count("d", d), complement, own.numbers(solution))
    return (
        Verdict(True) if left is None else Verdict(False, own.nodes[left[0]], left[1])
    )


def generate(
    family: str,
    *,
    n: int | None = None,
    m: int | None = None,
    p: float | None = None,
    degree: int | None = None,
    girth: int | None = None,
    d: int | None = None,
    k: int | None = None,
    x: int | None = None,
    copies: int | None = None,
    seed: int | None = None,
) -> "networkx.Graph[int]":
    """The graph of `bdvd generate`, on the nodes 0, 1, 2, …."""
    # Imported late, so that the command and its workers start quickly.
    import networkx

    counts = {"n": n, "degree": degree, "girth": girth, "d": d, "k": k, "x": x}
    counts |= {"copies": copies, "m": m, "seed": seed}
    parameters: dict[str, float] = {
        name: _count(name, value, bits=64 if name in ("m", "seed") else 32)
        for name, value in counts.items()
        if value is not None
    }
    if p is not None:
        parameters["p"] = float(p)
    native = _native.generate(family, json.dumps(parameters, allow_nan=False))
    graph: networkx.Graph[int] = networkx.empty_graph(native.vertex_count())
    graph.add_edges_from(native.edges())
    return graph
