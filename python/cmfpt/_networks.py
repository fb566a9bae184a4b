"""Hands a graph, its classes and its flows to the command whole. The command chooses among their columns."""

import os
import re
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._call import Call, OwnFile, is_path, located
from ._errors import InputError
from ._graphs import Graph, graph_of, points_of
from ._labels import Labels, describe, index_of, series_of, text_of
from ._tables import Table, as_pandas, levels_of

_FILE_NAME = re.compile(r"[\\/]|\.(csv|tsv|txt|dat|xlsx?|json|parquet|dbf|shp|npy|clu|gz|zip)$", re.IGNORECASE)
_KEYWORDS = {
    "graph": ("source_column", "target_column", "weight_column", "graph_id_column", "node_ids"),
    "flows": ("home_column", "work_column", "flow_column", "flow_id_column", "flow_ids"),
}


def hand_network(call: Call, source: Any, classes: Any, counts: Any, flows: Any = None) -> None:
    if classes is not None and counts is not None:
        raise InputError("Give classes or counts, not both.")
    flags = call.flags
    keyword, given = ("classes", as_pandas(classes)) if counts is None else ("counts", as_pandas(counts))
    taken = _take(call, "graph", source)
    graph = taken if isinstance(taken, Graph) else None
    names = [] if graph is None else graph.attribute_names

    frame, needed = None, names
    is_list = keyword == "counts" and isinstance(given, (list, tuple, pd.Index))
    has_points = graph is not None and graph.has_points
    if has_points and (classes is source or counts is source):
        flags[keyword] = OwnFile("graph.npz")
    elif _is_file(given, names):
        flags[keyword] = given
    elif isinstance(given, str) or (is_list and all(map(pd.api.types.is_scalar, given))):
        asked = list(given) if is_list else [given]
        flags["class_column" if counts is None else "count_columns"] = asked if is_list else given
        needed = asked if set(asked) <= set(names) else names
    elif given is not None:
        frame = _frame_of(call, graph, keyword, given)
        needed = names if graph and names and _may_join_on_attributes(graph, given, frame.index) else []
    if not isinstance(flags.get("class_names", ""), str):
        call.handed.names.classes = Labels(index_of(flags["class_names"]))

    by_node = _by_node(call, graph, frame, keyword in flags)
    if frame is not None:
        call.handed.aligned = list(by_node)
        frame = frame.assign(**{name: _aligned(series, frame.index, name) for name, series in by_node.items()})
        flags[keyword] = call.hand(keyword, _class_table(call, frame, taken, isinstance(given, pd.DataFrame)))
    if graph is not None:
        # Attributes can cost more than the edges, so those that cannot be used stay behind.
        named = [flags.get(name) for name in ("graph_id_column", "shuffle_within", "source_weights")]
        needed = names if has_points else needed
        columns = {name: graph.attribute(name).array for name in names if name in needed or name in named}
        if frame is None:
            columns.update({name: _aligned(series, graph.ids, name) for name, series in by_node.items()})

        # Beside a file, rows without ids get the same checks as those of a matrix in a file.
        is_bare = graph.is_numbered and ("node_ids" in flags or (_is_file(given, names) and not names))
        taken = _node_table(graph, {} if is_bare else columns, is_bare)
    if source is not None:
        call.arguments.append(call.hand("graph", taken) if isinstance(taken, Table) else located(source))
    if flows is not None:
        _hand_flows(call, flows, graph)


def _is_file(given: Any, attributes: list[Hashable]) -> bool:
    if not isinstance(given, str):
        return is_path(given)
    return given not in attributes and (os.path.isfile(given) or _FILE_NAME.search(given) is not None)


def _may_join_on_attributes(graph: Graph, given: Any, ids: pd.Index) -> bool:
    """A list follows the rows, and the keys of a dict or a Series are plain if each is a node."""
    if not isinstance(given, (pd.Series, Mapping)):
        return isinstance(given, pd.DataFrame)
    return graph.is_numbered or ids.name in graph.attribute_names or not set(graph.ids).issuperset(ids)


def _take(call: Call, name: str, source: Any) -> Graph | Table | None:
    """None for a path. Ids that are given as objects are settled here, and a file of them is left to the command."""
    if source is None or is_path(source):
        return None
    flags, (start, end, weight, id_column, ids) = call.flags, _KEYWORDS[name]
    graph = (
        points_of(as_pandas(source))
        if name == "graph" and "points" in flags
        else graph_of(as_pandas(source), flags.get(weight, "weight"), start in flags or end in flags)
    )
    if isinstance(graph, pd.DataFrame):
        # Only in a matrix are numbers in the index ids, and they then recur above the columns.
        is_crossed = not set(map(text_of, graph.columns)).isdisjoint(map(text_of, graph.index[:1000]))
        truths = dict.fromkeys(graph.select_dtypes(["bool", "boolean"]), "Int64")
        levels = levels_of(graph, is_crossed and graph.columns.tolist() not in ([0, 1], [0, 1, 2]))
        return Table(graph.astype(truths) if truths else graph, levels)

    if ids in flags and not is_path(flags[ids]):
        given = flags.pop(ids)
        named = index_of(given.index if isinstance(given, pd.DataFrame) else given)
        if graph.arrays["origin"][1] != "matrix" and not graph.is_numbered:
            raise InputError(f"{ids} does not apply to {graph.arrays['origin'][0]}. Leave it out.")
        if len(named) != len(graph.ids):
            raise InputError(f"{ids} has {len(named):,} ids, for {len(graph.ids):,} rows.")
        graph.ids, graph.is_numbered, graph.hides_index = named, False, False
        if isinstance(given, pd.DataFrame):
            graph.attribute_names, graph.values_of = given.columns.tolist(), given.__getitem__
    if flags.get(id_column) in graph.attribute_names:
        graph.ids, graph.is_numbered = index_of(graph.attribute(flags[id_column])), False
    if not graph.ids.is_unique:
        repeated = describe(graph.ids[graph.ids.duplicated()].tolist())
        raise InputError(f"The ids of {graph.arrays['origin'][0]} must differ, but these repeat: {repeated}.")
    if graph.hides_index and name == "graph" and ids not in flags:
        call.handed.row_numbers = graph.ids
    return graph


def _node_table(graph: Graph, columns: dict[Hashable, Any], is_bare: bool) -> Table:
    return Table(pd.DataFrame(columns, graph.ids), [] if is_bare else [graph.ids], graph.arrays)


def _hand_flows(call: Call, source: Any, graph: Graph | None) -> None:
    flows = _take(call, "flows", source)
    if isinstance(flows, Graph):
        has_order = call.flags.keys() & {"sort_ids", "flow_ids"}
        if flows.is_numbered and not has_order and graph is not None and not graph.ids.equals(flows.ids):
            raise InputError("The rows of flows have no ids. Give them in their order with flow_ids.")
        if call.flags.get("flow_id_column") in flows.attribute_names:
            del call.flags["flow_id_column"]
        flows = _node_table(flows, {}, flows.is_numbered)
    call.flags["flows"] = source if flows is None else call.hand("flows", flows)


def _frame_of(call: Call, graph: Graph | None, keyword: str, given: Any) -> pd.DataFrame:
    if isinstance(given, pd.DataFrame):
        named = call.flags.get("id_column")
        return pd.DataFrame(given.set_index(named) if named in given.columns else given)
    if isinstance(given, Mapping) and keyword == "counts":
        rows = [row if isinstance(row, Mapping) else dict(enumerate(np.atleast_1d(row))) for row in given.values()]
        return pd.DataFrame(rows, index_of(given.keys())).fillna(0)
    if isinstance(given, np.ndarray) and given.ndim == 2:
        return pd.DataFrame(given, _in_order(graph, len(given), keyword))
    series = _series_of(call, graph, given, keyword)
    name = ("class" if keyword == "classes" else "count") if series.name is None else series.name
    if keyword == "classes":
        call.flags.setdefault("class_column", text_of(name))
    return series.to_frame(name)


def _class_table(call: Call, frame: pd.DataFrame, graph: Graph | Table | None, is_own: bool) -> Table:
    """Any column of the caller's own frame may hold the ids. Those of a dict, a Series or a list are the index."""
    levels = levels_of(frame, with_row_numbers=True)
    columns = [graph.ids] if isinstance(graph, Graph) else [one.values for one in graph.columns] if graph else []
    if set(frame.index.names) == {None} or any(isinstance(next(iter(ids), None), tuple) for ids in columns):
        levels = [frame.index.to_flat_index()]
    if is_own or len(levels) != 1:
        return Table(frame, levels)
    table = Table(frame, [levels[0].rename("node id") if levels[0].name is None else levels[0]])
    call.flags["id_column"] = table.names[0]
    return table


def _series_of(call: Call, graph: Graph | None, given: Any, keyword: str) -> pd.Series:
    if isinstance(given, (pd.Series, Mapping)):
        series = given if isinstance(given, pd.Series) else series_of(given.values(), index_of(given.keys()))
        call.handed.check_rows(series.index, keyword)
        return series
    if not isinstance(given, (list, tuple, np.ndarray, pd.api.extensions.ExtensionArray)):
        raise TypeError(f"{keyword} cannot be a {type(given).__name__}. Give a dict, a Series or an attribute's name.")
    ids = _in_order(graph, len(given), keyword)
    return pd.Series(given, ids) if hasattr(given, "dtype") else series_of(given, ids)


def _in_order(graph: Graph | None, length: int, keyword: str) -> pd.Index:
    if graph is None or not graph.is_numbered:
        raise InputError(f"{keyword} has no ids, and is never joined by position. Give a dict or a Series by id.")
    if length != len(graph.ids):
        raise InputError(f"{keyword} has {length:,} values, but the graph has {len(graph.ids):,} nodes.")
    return graph.ids


def _by_node(call: Call, graph: Graph | None, frame: pd.DataFrame | None, is_file: bool) -> dict[str, pd.Series]:
    """The strata and source weights that must become columns beside the classes, by the names of those."""
    found = {}
    for keyword in call.flags.keys() & {"shuffle_within", "source_weights"}:
        given = call.flags[keyword]
        if not isinstance(given, str):
            if is_file or (graph is None and frame is None):
                raise InputError(f"Where the classes are read from a file, {keyword} must name one of its columns.")
            found[keyword], call.flags[keyword] = _series_of(call, graph, given, keyword), keyword
        elif graph is not None and frame is not None and given in graph.attribute_names and given not in frame:
            found[given] = graph.attribute(given)
    return found


def _aligned(series: pd.Series, ids: pd.Index, name: str) -> Any:
    if not series.index.is_unique:
        raise InputError(f"{name} lists some node twice. Give each one value.")
    return series_of(map(dict(zip(series.index, series)).get, ids)).array
