"""Hands the classes or the counts to the command, as one table that is joined to the graph by id."""

import os
import re
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._archive import Column, cells_of, columns_of, spread, without_geometry
from ._call import Call, is_path
from ._errors import InputError
from ._graphs import Graph, attribute_of
from ._labels import Labels, factorise, index_of, text_of, tidy

_FILE_NAME = re.compile(r"[\\/]|\.(csv|tsv|txt|dat|xlsx?|json|parquet|dbf|shp|npy|clu|gz|zip)$", re.IGNORECASE)

# Keywords that take a value for each node, and the words that they take instead.
_BY_NODE = {"shuffle_within": {"strength"}, "source_weights": {"uniform", "stationary"}}


def hand_classes(call: Call, graph: Graph | None, classes: Any, counts: Any) -> None:
    if classes is not None and counts is not None:
        raise InputError("Give classes or counts, not both.")
    keyword, given = ("classes", classes) if counts is None else ("counts", counts)
    if _is_file(given, graph):
        call.flags[keyword] = given
    elif graph is None and (given is None or _are_names(given, keyword)):
        if given is not None:
            call.flags["class_column" if counts is None else "count_columns"] = given
    else:
        if given is None and "count_columns" in call.flags:
            keyword = "counts"
        _hand_frame(call, graph, keyword, _frame_of(call, graph, keyword, given))
        return

    for name in _BY_NODE:
        if not isinstance(call.flags.get(name, ""), str):
            raise InputError(f"Where {keyword} are read from a file, {name} must name one of its columns.")


def _is_file(given: Any, graph: Graph | None) -> bool:
    if not isinstance(given, str):
        return is_path(given)
    is_attribute = graph is not None and given in graph.attribute_names()
    return not is_attribute and (os.path.isfile(given) or _FILE_NAME.search(given) is not None)


def _are_names(given: Any, keyword: str) -> bool:
    is_list = keyword == "counts" and isinstance(given, (list, tuple, pd.Index))
    return isinstance(given, str) or (is_list and all(map(pd.api.types.is_scalar, given)))


def _frame_of(call: Call, graph: Graph | None, keyword: str, given: Any) -> pd.DataFrame:
    """The classes or counts in any of their forms, as a frame that is indexed by id."""
    if graph is not None and given is None:
        if "class_column" in call.flags:
            given = call.flags.pop("class_column")
        elif call.flags.keys() & {"count_columns", "largest_of"}:
            return _attributes(graph, graph.attribute_names())
        elif call.command == "inspect":
            return pd.DataFrame({"class": None}, graph.ids)
        else:
            names = ", ".join(map(str, graph.attribute_names()[:40]))
            raise InputError("Give classes or counts." + (f" The nodes' attributes are: {names}." if names else ""))
    if graph is not None and _are_names(given, keyword):
        return _attributes(graph, [given] if isinstance(given, str) else list(given))

    if isinstance(given, pd.DataFrame):
        frame = without_geometry(given)
        if "id_column" in call.flags:
            frame = frame.set_index(_column(frame, call.flags.pop("id_column")).name)
        _check_rows(graph, frame.index, keyword)
        return frame
    if isinstance(given, Mapping) and keyword == "counts":
        rows = [row if isinstance(row, Mapping) else dict(enumerate(np.atleast_1d(row))) for row in given.values()]
        return pd.DataFrame(rows, index_of(given.keys())).fillna(0)
    if isinstance(given, np.ndarray) and given.ndim == 2 and graph is not None and graph.is_numbered:
        return pd.DataFrame(given, _in_order(graph, len(given), keyword))
    series = _series_of(graph, given, keyword)
    return series.to_frame("class" if series.name is None else series.name)


def _attributes(graph: Graph, names: list[Hashable]) -> pd.DataFrame:
    return pd.DataFrame({name: attribute_of(graph, name).array for name in names}, graph.ids)


def _series_of(graph: Graph | None, given: Any, keyword: str) -> pd.Series:
    if isinstance(given, pd.Series):
        _check_rows(graph, given.index, keyword)
        return given
    if isinstance(given, Mapping):
        return pd.Series(list(given.values()), index_of(given.keys()), dtype=object)
    if not isinstance(given, (list, tuple, np.ndarray, pd.Categorical)):
        raise TypeError(f"{keyword} cannot be a {type(given).__name__}. Give a dict, a Series or an attribute's name.")
    return pd.Series(given, _in_order(graph, len(given), keyword), dtype=getattr(given, "dtype", object))


def _in_order(graph: Graph | None, length: int, keyword: str) -> pd.Index:
    if graph is None or not graph.is_numbered:
        raise InputError(f"{keyword} has no ids, and is never joined by position. Give a dict or a Series by id.")
    if length != len(graph.ids):
        raise InputError(f"{keyword} has {length:,} values, but the graph has {len(graph.ids):,} nodes.")
    return graph.ids


def _check_rows(graph: Graph | None, index: pd.Index, keyword: str) -> None:
    """After a sort or a filter, a frame's index and the row numbers of its weights overlap but mean other rows."""
    if graph is not None and graph.is_numbered and graph.hides_index and not index.equals(graph.ids):
        raise InputError(
            f"The weights number their rows 0 to {len(graph.ids) - 1}, but the index of {keyword} is not exactly "
            "that, so the two may mean different rows. If the weights were built from this frame as it is now, give "
            f"node_ids=frame.index. If their numbers are the ids of {keyword}, give node_ids=range({len(graph.ids)})."
        )


def _column(frame: pd.DataFrame, name: Hashable) -> pd.Series:
    if name not in frame.columns:
        raise InputError(f"There is no column {name!r}. The columns are: {', '.join(map(str, frame.columns[:40]))}.")
    return frame[name]


def _hand_frame(call: Call, graph: Graph | None, keyword: str, frame: pd.DataFrame) -> None:
    flags = call.flags
    extras, used = _by_node(call, graph, frame)
    if len(frame.columns) > len(used):
        frame = frame.drop(columns=used)
    if keyword == "counts" or "largest_of" in flags:
        columns = columns_of(frame)
        call.names.classes = Labels(frame.columns, for_flags=True)
        if "class_column" in flags:
            call.names.classes = _classes_in(_column(frame, flags["class_column"]))[1]
        elif not flags.keys() & {"count_columns", "largest_of"}:
            flags["count_columns"] = list(columns)
    else:
        columns = _class_column(call, frame)
    if "class_names" in flags:
        names = flags["class_names"]
        call.names.classes = None if isinstance(names, str) else Labels(index_of(names), for_flags=True)

    if call.names.ids is None:
        call.names.ids = Labels(frame.index.unique())
    columns.update(extras)
    name = "node id"
    while name in columns:
        name += "'"
    flags["id_column"] = name
    flags[keyword] = call.hand_table(keyword, {name: call.names.ids.join(frame.index, keyword), **columns})


def _class_column(call: Call, frame: pd.DataFrame) -> dict[str, Column]:
    flags = call.flags
    if "class_column" not in flags and len(frame.columns) != 1:
        raise InputError(f"Name the classes with class_column: {', '.join(map(str, frame.columns[:40]))}.")
    series = _column(frame, flags.get("class_column", frame.columns[0]))
    name = flags["class_column"] = tidy(text_of(series.name))
    if flags.keys() & {"thresholds", "quantiles"}:
        return {name: cells_of(series.infer_objects())}

    codes, labels = _classes_in(series)
    call.names.classes = labels
    is_ordered = isinstance(series.dtype, pd.CategoricalDtype) and series.dtype.ordered
    if is_ordered and not flags.keys() & {"class_order", "merge", "merge_table", "missing"}:
        nodes = call.names.ids
        on_graph = codes if nodes is None else codes[nodes.positions(frame.index) >= 0]
        order = labels.positions(series.dtype.categories)
        flags["class_order"] = [labels.texts[code] for code in order[np.isin(order, on_graph[on_graph >= 0])]]
    return {name: spread(labels.texts, codes)}


def _classes_in(series: pd.Series) -> tuple[Any, Labels]:
    try:
        codes, distinct = factorise(series)
    except TypeError as error:
        raise InputError(f"A node's class must be one value ({error}). For several, give counts.") from None
    return codes, Labels(index_of(distinct), for_flags=True)


def _is_population(keyword: str, given: str, graph: Graph) -> bool:
    """The command's own word, unless an attribute has that name: it then decides what that column means."""
    return (keyword, given) == ("shuffle_within", "population") and given not in graph.attribute_names()


def _by_node(call: Call, graph: Graph | None, frame: pd.DataFrame) -> tuple[dict[str, Column], list[Hashable]]:
    """The columns for strata and source weights, and the frame's own columns that they came from."""
    columns: dict[str, Column] = {}
    used: list[Hashable] = []
    for keyword, words in _BY_NODE.items():
        given = call.flags.get(keyword)
        if given is None or (isinstance(given, str) and given in words):
            continue
        if isinstance(given, str) and given in frame.columns:
            series = frame[given]
            used.append(given)
        elif isinstance(given, str) and (graph is None or _is_population(keyword, given, graph)):
            continue
        else:
            is_name = isinstance(given, str)
            series = attribute_of(graph, given) if graph and is_name else _series_of(graph, given, keyword)
            if not series.index.is_unique:
                raise InputError(f"{keyword} lists some node twice. Give each one value.")
            series = series.reset_index(drop=True).reindex(Labels(series.index).positions(frame.index))
        name = call.flags[keyword] = tidy(given) if isinstance(given, str) else keyword
        columns[name] = cells_of(series.infer_objects())
    return columns, used
