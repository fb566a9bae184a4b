"""Takes the edges or polygons, the ids and the attributes out of other libraries' objects, without importing them."""

import sys
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._archive import Column, without_geometry
from ._edge_lists import edge_columns, is_matrix
from ._errors import InputError
from ._labels import describe, factorise, index_of
from ._networkx import Adjacency


@dataclass
class Choices:
    """The keywords that say how to take a graph from an object. Each is None where it was not given."""

    source: Any = None
    target: Any = None
    weight: Any = None
    id_column: Any = None
    ids: Any = None
    # What the caller calls the five above.
    keywords: tuple[str, ...] = ("source_column", "target_column", "weight_column", "graph_id_column", "node_ids")

    @property
    def unweighted(self) -> bool:
        return isinstance(self.weight, str) and self.weight == "none"

    @property
    def weight_attribute(self) -> Any:
        return "weight" if self.weight is None else self.weight

    def allow(self, origin: str, *allowed: str) -> None:
        for name, keyword in zip(["source", "target", "weight", "id_column", "ids"], self.keywords):
            if getattr(self, name) is not None and name not in allowed and not (name == "weight" and self.unweighted):
                raise InputError(f"{keyword} does not apply to {origin}. Leave it out.")


@dataclass
class Graph:
    origin: str
    ids: pd.Index
    arrays: dict[str, Column]
    # Whether the ids are only the numbers of rows, so that a plain list may follow them.
    is_numbered: bool = False
    # Whether it was probably built from a frame whose index it has forgotten.
    hides_index: bool = False
    attribute_names: Callable[[], list[Hashable]] = list
    # An attribute's value on each node, in order.
    attribute: Callable[[Hashable], Any] = field(default=lambda name: [])


def graph_of(source: Any, choices: Choices) -> Graph:
    if _is(source, "networkx", "Graph"):
        graph = _from_networkx(source, choices)
    elif _is(source, "igraph", "Graph"):
        graph = _from_igraph(source, choices)
    elif _is(source, "geopandas", "GeoDataFrame", "GeoSeries"):
        graph = _from_polygons(source, choices)
    elif _is(source, "libpysal.weights", "W", "WSP") or _is(source, "libpysal.graph", "Graph"):
        graph = _from_weights(source, choices)
    elif isinstance(source, pd.DataFrame):
        graph = _from_frame(source, choices)
    elif isinstance(source, np.ndarray) or hasattr(source, "tocoo"):
        choices.allow("a matrix", "ids")
        graph = _from_matrix("a matrix", source, None)
    else:
        raise TypeError(
            f"A {type(source).__name__} is no graph. Give a networkx or igraph graph, a SciPy or NumPy matrix, a "
            "DataFrame of edges, a GeoDataFrame, libpysal weights or a path."
        )

    if choices.ids is not None:
        named = index_of(choices.ids.index if isinstance(choices.ids, pd.DataFrame) else choices.ids)
        if len(named) != len(graph.ids):
            raise InputError(f"{choices.keywords[4]} has {len(named):,} ids, for {len(graph.ids):,} rows.")
        graph.ids, graph.is_numbered = named, False
    if choices.id_column is not None:
        graph.ids, graph.is_numbered = index_of(attribute_of(graph, choices.id_column)), False
    if not graph.ids.is_unique:
        repeated = describe(graph.ids[graph.ids.duplicated()].tolist())
        raise InputError(f"The ids of {graph.origin} must differ, but these repeat: {repeated}.")
    return graph


def attribute_of(graph: Graph, name: Hashable) -> pd.Series:
    """A node attribute, indexed by id."""
    names = graph.attribute_names()
    if name not in names:
        known = "They have: " + ", ".join(map(str, names[:40])) if names else "They have none"
        raise InputError(f"The nodes of {graph.origin} have no attribute {name!r}. {known}.")
    values = graph.attribute(name)
    series = values if isinstance(values, pd.Series) else pd.Series(values, dtype=object).infer_objects()
    if series.dtype.kind == "f" and isinstance(values, list) and set(map(type, values)) == {int, type(None)}:
        series = pd.Series(values, dtype="Int64")
    return pd.Series(series.array, graph.ids, name=name)


def _is(value: Any, module: str, *names: str) -> bool:
    """A value can be of a library's class only if that library is loaded."""
    return any(isinstance(value, getattr(sys.modules.get(module), name, ())) for name in names)


def _edges(direction: str, sources: Any, targets: Any, weights: Any) -> dict[str, Column]:
    arrays: dict[str, Column] = {
        "direction": [direction],
        "sources": np.asarray(sources, "<i4"),
        "targets": np.asarray(targets, "<i4"),
    }
    if weights is not None:
        if np.iscomplexobj(weights):
            raise InputError("The weights are complex numbers. Give real ones.")
        try:
            arrays["weights"] = np.asarray(weights, "<f8")
        except (TypeError, ValueError) as error:
            raise InputError(f'The weights must be numbers ({error}). Or give weight_column="none".') from None
    return arrays


def _weighted(origin: str, choices: Choices, has_weights: bool) -> str:
    name = choices.weight_attribute
    if not has_weights and choices.weight is not None and not choices.unweighted:
        raise InputError(f"No edge of {origin} has the attribute {name!r}. Correct {choices.keywords[2]}.")
    return f"{origin}, " + (f'weights from "{name}"' if has_weights else "unweighted")


def _from_networkx(source: Any, choices: Choices) -> Graph:
    origin = "a networkx graph"
    choices.allow(origin, "weight", "id_column")

    edges = Adjacency(source)
    weights = None if choices.unweighted else edges.weights(choices.weight_attribute)
    return Graph(
        _weighted(origin, choices, weights is not None),
        index_of(edges.nodes),
        _edges("directed" if source.is_directed() else "mutual", edges.sources, edges.targets, weights),
        attribute_names=lambda: list(dict.fromkeys(chain.from_iterable(data for _, data in source.nodes.data()))),
        attribute=lambda name: [value for _, value in source.nodes.data(name)],
    )


def _from_igraph(source: Any, choices: Choices) -> Graph:
    origin = "an igraph graph"
    choices.allow(origin, "weight", "id_column")
    ends = np.fromiter(chain.from_iterable(source.get_edgelist()), np.int32, 2 * source.ecount())
    has_weights = not choices.unweighted and choices.weight_attribute in source.es.attributes()
    is_named = "name" in source.vs.attributes()
    weights = np.array(source.es[choices.weight_attribute]) if has_weights else None
    return Graph(
        _weighted(origin, choices, has_weights),
        index_of(source.vs["name"] if is_named else range(source.vcount())),
        _edges("directed" if source.is_directed() else "mutual", ends[::2], ends[1::2], weights),
        is_numbered=not is_named,
        attribute_names=source.vs.attributes,
        attribute=source.vs.__getitem__,
    )


def _from_polygons(source: Any, choices: Choices) -> Graph:
    origin = "a GeoDataFrame"
    choices.allow(origin, "id_column")
    outlines = [outline if isinstance(outline, bytes) else b"" for outline in source.geometry.to_wkb()]
    attributes = without_geometry(source if isinstance(source, pd.DataFrame) else source.to_frame())
    return Graph(
        origin,
        source.index,
        {
            "outlines": np.frombuffer(b"".join(outlines), np.uint8),
            "outline_ends": np.cumsum(list(map(len, outlines))).astype("<i4"),
        },
        attribute_names=attributes.columns.tolist,
        attribute=attributes.__getitem__,
    )


def _from_weights(source: Any, choices: Choices) -> Graph:
    origin = "libpysal weights"
    choices.allow(origin, "ids")
    if hasattr(source, "unique_ids"):
        return _from_matrix(origin, source.sparse, index_of(source.unique_ids))
    ids = None if source.id_order is None else index_of(source.id_order)
    is_numbered = ids is None or ids.equals(pd.RangeIndex(len(ids)))
    return replace(_from_matrix(origin, source.sparse, None if is_numbered else ids), hides_index=is_numbered)


def _from_frame(source: pd.DataFrame, choices: Choices) -> Graph:
    if choices.source is None and choices.target is None and is_matrix(source):
        origin = "a labelled matrix"
        choices.allow(origin)
        return _from_matrix(origin, source.loc[:, source.index].to_numpy(), source.index)

    choices.allow("a DataFrame of edges", "source", "target", "weight")
    start, end, weight = edge_columns(source, choices.source, choices.target, choices.weight, choices.keywords)
    starts, ends = source[start], source[end]
    if starts.dtype != ends.dtype:
        starts, ends = starts.astype(object), ends.astype(object)
    codes, distinct = factorise(pd.concat([starts, ends], ignore_index=True))
    if codes.min(initial=0) < 0:
        row = source.index[np.flatnonzero(codes < 0)[0] % len(source)]
        raise InputError(f"The edge in row {row} lacks an end. Fill it in, or drop such rows.")

    # Numbered in the order of the rows, as a file's nodes are, so that one seed gives both the same shuffles.
    pairs, order = pd.factorize(codes.reshape(2, -1).T.ravel())
    weights = None if weight is None else source[weight].to_numpy()
    weighted = "unweighted" if weight is None else f'weights from "{weight}"'
    return Graph(
        f'a DataFrame of edges, from "{start}" to "{end}", {weighted}',
        index_of(map(distinct.__getitem__, order.tolist())),
        _edges("unstated", pairs[::2], pairs[1::2], weights),
    )


def _from_matrix(origin: str, matrix: Any, ids: pd.Index | None) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"A matrix must be square, but this one's shape is {matrix.shape}. If it lists edges, make it a DataFrame "
            "with the columns source and target."
        )
    if isinstance(matrix, np.ndarray):
        dense: NDArray[Any] = np.asarray(matrix.filled(0) if hasattr(matrix, "filled") else matrix)
        rows, columns = np.nonzero(dense != 0)
        weights = dense[rows, columns]
    else:
        # Entries that share a place are parts of one value, and not repeated edges.
        entries = matrix.tocsr(copy=True)
        entries.sum_duplicates()
        rows = np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(entries.indptr))
        columns, weights = entries.indices, entries.data
    arrays = _edges("matrix", rows, columns, weights)
    return Graph(origin, pd.RangeIndex(matrix.shape[0]) if ids is None else ids, arrays, is_numbered=ids is None)
