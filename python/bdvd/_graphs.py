"""Numbers the caller's graph. None of the libraries that it may come from is imported."""

import os
import warnings
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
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
        number = {node: place for place, node in enumerate(self.nodes)}
        try:
            return sorted({number[node] for node in nodes})
        except KeyError as error:
            raise ValueError(f"the graph has no node {error}") from None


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
        return _from_edges(graph.nodes, graph.edges())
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
    return _from_edges([], graph)


def _from_edges(nodes: Iterable[Hashable], edges: Iterable[Any]) -> Numbered:
    number = {node: place for place, node in enumerate(nodes)}
    pairs = []
    for edge in edges:
        if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) != 2:
            raise ValueError(f"an edge is a pair of nodes, and {edge!r} is not")
        u, v = (number.setdefault(end, len(number)) for end in edge)
        pairs.append((u, v))
    return Numbered(_native.Graph(len(number), pairs), list(number))


def _from_igraph(graph: Any) -> Numbered:
    """Nodes are the vertices' names if each has its own, and otherwise their indices."""
    count = graph.vcount()
    names = graph.vs["name"] if "name" in graph.vertex_attributes() else []
    nodes = names if len(set(names)) == count else list(range(count))
    return Numbered(_native.Graph(count, graph.get_edgelist()), nodes)


def _from_matrix(matrix: Any) -> Numbered:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, and this is {matrix.shape}")
    # A stored zero is an edge, as in a file. Blocks and diagonals store zeros only as padding.
    if getattr(matrix, "format", "") in ("bsr", "dia"):
        rows, columns = matrix.nonzero()
    else:
        entries = matrix.tocoo()
        rows, columns = entries.row, entries.col
    edges = list(zip(rows.tolist(), columns.tolist(), strict=True))
    count = matrix.shape[0]
    return Numbered(_native.Graph(count, edges), list(range(count)))
