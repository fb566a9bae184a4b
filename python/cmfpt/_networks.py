"""Hands a graph and its flows to the command."""

from typing import Any

import numpy as np

from ._archive import Column
from ._call import Call, Handed, is_path, located
from ._errors import InputError
from ._graphs import Choices, Graph, graph_of
from ._labels import Labels, tidy

_FLOW_KEYWORDS = ("home_column", "work_column", "flow_column", "flow_id_column", "flow_ids")


def hand_graph(call: Call, source: Any, classes: Any) -> Graph | None:
    """Gives the graph as it was taken from an object, or None if its ids are in a file."""
    if is_path(source):
        call.arguments.append(located(source))
        return None

    choices = _choices(call, Choices().keywords)
    graph = graph_of(source, choices)
    if choices.unweighted:
        call.flags["weight_column"] = "none"
    if graph.is_numbered and "node_ids" in call.flags:
        call.arguments.append(_hand(call, "graph", graph, None))
        return None

    # Beside a file of classes, rows without ids get the same checks as those of a matrix in a file.
    call.names.ids = Labels(graph.ids)
    is_bare = graph.is_numbered and is_path(classes) and not graph.attribute_names()
    call.arguments.append(_hand(call, "graph", graph, None if is_bare else call.names.ids.texts))
    return graph


def hand_flows(call: Call, source: Any) -> None:
    if is_path(source):
        call.flags["flows"] = source
        return

    choices = _choices(call, _FLOW_KEYWORDS)
    flows = graph_of(source, choices)
    if choices.unweighted:
        call.flags["flow_column"] = "none"
    nodes = call.names.ids
    has_order = call.flags.keys() & {"sort_ids", "flow_ids"}
    if flows.is_numbered and not has_order and nodes is not None and not nodes.values.equals(flows.ids):
        raise InputError("The rows of flows have no ids. Give them in their order with flow_ids.")
    texts = None if flows.is_numbered else Labels(flows.ids).texts if nodes is None else nodes.join(flows.ids, "flows")
    call.flags["flows"] = _hand(call, "flows", flows, texts)


def _choices(call: Call, keywords: tuple[str, ...]) -> Choices:
    """Takes the keywords that are settled here. A file of ids is left to the command, with the column that it names."""
    taken = keywords[:3] if is_path(call.flags.get(keywords[4])) else keywords
    source, target, weight, id_column, ids = (call.flags.pop(key, None) if key in taken else None for key in keywords)
    return Choices(source, target, weight, id_column, ids, keywords)


def _hand(call: Call, name: str, graph: Graph, ids: list[str] | None) -> Handed:
    arrays: dict[str, Column] = {"origin": [tidy(graph.origin)], "node_count": np.array([len(graph.ids)], "<i4")}
    return call.hand_arrays(name, {**arrays, **graph.arrays, **({} if ids is None else {"node_ids": ids})})
