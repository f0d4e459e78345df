"""Numbers the caller's graph. None of the libraries that it may come from is imported."""

import os
import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from itertools import chain, count, repeat
from typing import Any

from . import _native


@dataclass(frozen=True)
class File:
    """A graph file with the flags that the command would need, such as --columns."""

    path: str | os.PathLike[str]
    format: str | None = None
    columns: str | None = None
    encoding: str | None = None
    min_weight: float | None = None


@dataclass(frozen=True)
class Numbered:
    graph: _native.Graph
    nodes: list[Any]
    notes: list[str] = field(default_factory=list)

    def numbers(self, nodes: Iterable[Hashable]) -> list[int]:
        if isinstance(nodes, str):
            raise TypeError("expected a list of nodes, found a string")
        wanted = list(nodes)
        try:
            return sorted(set(_places(self.nodes, wanted))) if wanted else []
        except KeyError as error:
            raise ValueError(f"the graph has no node {error}") from None


def _places(nodes: Iterable[Hashable], wanted: Iterable[Hashable]) -> list[int]:
    """With no loop in Python and no new tuple, since a graph may have millions of edges."""
    return list(map(dict(zip(nodes, count())).__getitem__, wanted))


def numbered(graph: Any) -> Numbered:
    if isinstance(graph, str | os.PathLike):
        graph = File(graph)
    if isinstance(graph, File):
        native, labels, notes = _native.read(
            graph.path, graph.format, graph.columns, graph.encoding, graph.min_weight
        )
        if notes:
            warnings.warn(f"{graph.path}: {'; '.join(notes)}", stacklevel=3)
        return Numbered(native, labels, notes)
    if hasattr(graph, "adj") and hasattr(graph, "is_multigraph"):
        return _from_networkx(graph)
    if hasattr(graph, "get_edgelist"):
        return _from_igraph(graph)
    if hasattr(graph, "tocoo"):
        return _from_matrix(graph)
    if hasattr(graph, "shape"):
        raise TypeError(
            "an array or frame may hold edges or a matrix;"
            " pass a list of pairs or a SciPy sparse matrix"
        )
    if isinstance(graph, dict | bytes) or not isinstance(graph, Iterable):
        raise TypeError(f"a {type(graph).__name__} is not a graph")
    return _from_edges(graph)


def _from_networkx(graph: Any) -> Numbered:
    """Its own list of edges takes several times as long to read as its adjacency."""
    nodes = [node for node, _ in graph.adjacency()]
    around = [neighbors for _, neighbors in graph.adjacency()]
    tails = list(chain.from_iterable(map(repeat, count(), map(len, around))))
    ends = chain.from_iterable(around)
    # To look up a node is most of the time, and most large graphs are numbered already.
    is_numbered = nodes == list(range(len(nodes)))
    heads = list(map(int, ends)) if is_numbered else _places(nodes, ends)
    return Numbered(_native.Graph(len(nodes), tails, heads), nodes)


def _from_edges(edges: Iterable[Any]) -> Numbered:
    ends: list[Hashable] = []
    for edge in edges:
        if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) != 2:
            raise ValueError(f"an edge is a pair of nodes, and {edge!r} is not")
        ends.extend(edge)
    number: dict[Hashable, int] = defaultdict(count().__next__)
    numbers = list(map(number.__getitem__, ends))
    return _from_ends(list(number), numbers)


def _from_ends(nodes: list[Any], ends: list[int]) -> Numbered:
    """`ends` has the two numbers of one edge after another."""
    return Numbered(_native.Graph(len(nodes), ends[::2], ends[1::2]), nodes)


def _from_igraph(graph: Any) -> Numbered:
    """Nodes are the vertices' names if each has its own, and otherwise their indices."""
    size = graph.vcount()
    names = graph.vs["name"] if "name" in graph.vertex_attributes() else []
    nodes = names if len(set(names)) == size else list(range(size))
    return _from_ends(nodes, list(chain.from_iterable(graph.get_edgelist())))


def _from_matrix(matrix: Any) -> Numbered:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, and this is {matrix.shape}")
    # A stored zero is an edge, as in a file. Blocks and diagonals store zeros only as padding.
    if getattr(matrix, "format", "") in ("bsr", "dia"):
        rows, columns = matrix.nonzero()
    else:
        entries = matrix.tocoo()
        rows, columns = entries.row, entries.col
    nodes = list(range(matrix.shape[0]))
    return Numbered(_native.Graph(len(nodes), rows.tolist(), columns.tolist()), nodes)
