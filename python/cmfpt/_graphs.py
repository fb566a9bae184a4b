"""Takes the edges or shapes, the ids and the attributes out of other libraries' objects, without importing them."""

import sys
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import InputError
from ._labels import Labels, index_of, series_of
from ._networkx import Adjacency
from ._tables import Arrays


@dataclass
class Graph:
    ids: pd.Index
    arrays: Arrays
    # Whether the ids are only the numbers of rows, so that a plain list may follow them.
    is_numbered: bool = False
    # Whether it was probably built from a frame whose index it has forgotten.
    hides_index: bool = False
    # Whether the command finds the edges from coordinates, and may then need any attribute.
    has_points: bool = False
    attribute_names: list[Hashable] = field(default_factory=list)
    # An attribute's value on each node, in order.
    values_of: Callable[[Any], Any] = list

    def attribute(self, name: Hashable) -> pd.Series:
        values = self.values_of(name)
        return pd.Series(values.array, self.ids) if isinstance(values, pd.Series) else series_of(values, self.ids)


def graph_of(source: Any, weight: Any, has_ends: bool) -> Graph | pd.DataFrame:
    """A frame is left to the command, unless it is a map or has the same labels on both axes."""
    if _is(source, "networkx", "Graph"):
        return _from_networkx(source, weight)
    if _is(source, "igraph", "Graph"):
        return _from_igraph(source, weight)
    if _is(source, "libpysal.weights", "W", "WSP") or _is(source, "libpysal.graph", "Graph"):
        return _from_weights(source)
    if _is(source, "geopandas", "GeoDataFrame", "GeoSeries") and not has_ends:
        if not set(source.geom_type) <= {"LineString", "MultiLineString"}:
            return _from_polygons(source)
    if isinstance(source, pd.Series) and source.index.nlevels > 1:
        return source.to_frame("weight" if source.name is None else source.name)
    if isinstance(source, pd.DataFrame):
        # Two or three numbered columns could as well be those of edges.
        is_square = len(source) == source.shape[1] and source.columns.tolist() not in ([], [0, 1], [0, 1, 2])
        if has_ends or not is_square or set(source.index) != set(source.columns):
            return pd.DataFrame(source)
        return _from_matrix("a labelled matrix", source.loc[:, source.index].to_numpy(), source.index)
    if isinstance(source, np.ndarray) or hasattr(source, "tocoo"):
        return _from_matrix("a matrix", source, None)
    raise TypeError(
        f"A {type(source).__name__} is no graph. Give a networkx or igraph graph, a SciPy or NumPy matrix, a table of "
        "edges, a GeoDataFrame, libpysal weights or a path."
    )


def points_of(source: Any) -> Graph:
    """A frame or an array with a point in each row. The command finds the coordinates among its columns."""
    if not isinstance(source, (pd.DataFrame, np.ndarray)):
        raise TypeError(f"A {type(source).__name__} has no columns of points. Give a DataFrame, an array or a path.")
    frame = pd.DataFrame(source)
    return Graph(
        frame.index,
        {"origin": ["a DataFrame", "points"]},
        is_numbered=isinstance(source, np.ndarray),
        has_points=True,
        attribute_names=frame.columns.tolist(),
        values_of=frame.__getitem__,
    )


def _is(value: Any, module: str, *names: str) -> bool:
    """A value can be of a library's class only if that library is loaded."""
    return any(isinstance(value, getattr(sys.modules.get(module), name, ())) for name in names)


def _edges(origin: str, kind: str, sources: Any, targets: Any) -> Arrays:
    return {"origin": [origin, kind], "sources": np.asarray(sources, "<i4"), "targets": np.asarray(targets, "<i4")}


def _edge_attributes(weight: Any, values_of: Callable[[Any], Any], names: Iterable[Hashable]) -> Arrays:
    """Each takes a pass over the edges, which the others are spared if the one that is asked for has weights."""

    def numbers(name: Hashable) -> NDArray[np.float64]:
        try:
            return np.fromiter(values_of(name), "<f8")
        except (TypeError, ValueError):
            return np.empty(0, "<f8")

    found = {} if weight == "none" else {weight: numbers(weight)}
    if found and (found[weight] == 1).all():
        found = {name: numbers(name) for name in dict.fromkeys(names)}
    arrays = {f"edge_attribute_{number}": values for number, values in enumerate(found.values())}
    return {"edge_attributes": Labels(index_of(found)).texts, **arrays}


def _from_networkx(source: Any, weight: Any) -> Graph:
    edges = Adjacency(source)
    arrays = _edges("a networkx graph", "directed" if source.is_directed() else "mutual", edges.sources, edges.targets)
    return Graph(
        index_of(edges.nodes),
        arrays | _edge_attributes(weight, edges.values_of, edges.attribute_names()),
        attribute_names=list(dict.fromkeys(chain.from_iterable(source.nodes.values()))),
        values_of=lambda name: [value for _, value in source.nodes.data(name)],
    )


def _from_igraph(source: Any, weight: Any) -> Graph:
    ends = np.fromiter(chain.from_iterable(source.get_edgelist()), np.int32, 2 * source.ecount())
    arrays = _edges("an igraph graph", "directed" if source.is_directed() else "mutual", ends[::2], ends[1::2])
    names, is_named = source.es.attributes(), "name" in source.vs.attributes()
    return Graph(
        index_of(source.vs["name"] if is_named else range(source.vcount())),
        arrays | _edge_attributes(weight, lambda name: source.es[name] if name in names else [], names),
        is_numbered=not is_named,
        attribute_names=source.vs.attributes(),
        values_of=source.vs.__getitem__,
    )


def _from_polygons(source: Any) -> Graph:
    outlines = [outline if isinstance(outline, bytes) else b"" for outline in source.geometry.to_wkb()]
    arrays: Arrays = {
        "origin": ["a GeoDataFrame", "polygons", *([source.crs.to_wkt()] if source.crs else [])],
        "outlines": np.frombuffer(b"".join(outlines), np.uint8),
        "outline_ends": np.cumsum(list(map(len, outlines))).astype("<i4"),
    }
    frame = pd.DataFrame(source)
    return Graph(
        source.index,
        arrays,
        has_points=set(source.geom_type.dropna()) <= {"Point", "MultiPoint"},
        attribute_names=frame.columns.tolist(),
        values_of=frame.__getitem__,
    )


def _from_weights(source: Any) -> Graph:
    origin = "libpysal weights"
    if hasattr(source, "unique_ids"):
        # The rows of its sparse matrix need not follow these ids.
        ids, weights = index_of(source.unique_ids), source.adjacency
        ends = (ids.get_indexer(weights.index.get_level_values(level)) for level in (0, 1))
        return Graph(ids, _edges(origin, "matrix", *ends) | {"weights": weights.to_numpy("<f8")})
    ids = None if source.id_order is None else index_of(source.id_order)
    graph = _from_matrix(origin, source.sparse, None if ids is None or ids.equals(pd.RangeIndex(len(ids))) else ids)
    graph.hides_index = graph.is_numbered
    return graph


def _from_matrix(origin: str, matrix: Any, ids: pd.Index | None) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"A matrix must be square, but this one's shape is {matrix.shape}. If it lists edges, make it a DataFrame "
            "with the columns source and target."
        )
    if isinstance(matrix, np.ndarray):
        dense: NDArray[Any] = np.asarray(matrix.filled(0) if hasattr(matrix, "filled") else matrix)
        dense = np.where(pd.isna(dense), np.nan, dense) if dense.dtype == object else dense
        rows, columns = np.nonzero(dense != 0)
        weights = dense[rows, columns]
    else:
        # Entries that share a place are parts of one value, and not repeated edges.
        entries = matrix.tocsr(copy=True)
        entries.sum_duplicates()
        rows = np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(entries.indptr))
        columns, weights = entries.indices, entries.data
    try:
        weights = weights.astype("<f8", casting="same_kind" if np.iscomplexobj(weights) else "unsafe")
    except (TypeError, ValueError) as error:
        raise InputError(f"The entries of {origin} must be real numbers ({error}).") from None
    arrays = _edges(origin, "matrix", rows, columns) | {"weights": weights}
    return Graph(pd.RangeIndex(matrix.shape[0]) if ids is None else ids, arrays, is_numbered=ids is None)
