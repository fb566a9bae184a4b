"""Each keyword that a refusal or a warning suggests is given, and must lead to the times of the graph that it means."""

import json
import re
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cmfpt

SIDES = dict(enumerate("AABB"))
PATH = pd.DataFrame({"source": [0, 1, 2], "target": [1, 2, 3]})
MATRIX = nx.to_numpy_array(nx.path_graph(4))
BOTH_WAYS = pd.concat([PATH, PATH.set_axis(["target", "source"], axis=1)])
TWO_IDS = pd.DataFrame({"id": [0, 1, 2, 3], "code": [0, 2, 1, 3], "class": list("AABB")})
RENUMBERED = igraph.Graph.from_networkx(nx.Graph([(2, 0), (0, 3), (3, 1)]))
STEPS = np.array([[0, 0.9, 0, 0], [1, 0, 0.5, 0], [0, 0.1, 0, 1], [0, 0, 0.5, 0]])

# From A to B and back on a path of four nodes: as it is, with a first edge of weight 9, and with the sides in turn.
PLAIN, HEAVY, MIXED = [3.5, 3.5], [19.5, 3.5], [1, 1]


def said_and_found(graph, classes, **keywords):
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always", cmfpt.CmfptWarning)
        try:
            tau = cmfpt.run(graph, classes, permutations=0, **keywords).tau
        except cmfpt.InputError as error:
            return str(error), None
    return "\n".join(str(warning.message) for warning in warned), [tau.loc["A", "B"], tau.loc["B", "A"]]


@pytest.mark.parametrize(
    "graph, classes, times",
    [
        (PATH.assign(weight=[9, np.nan, 1]), SIDES, [PLAIN]),
        (nx.from_pandas_edgelist(PATH.assign(weight=["heavy", 1, 1]), edge_attr=True), SIDES, [PLAIN]),
        (np.where(MATRIX > 0, -MATRIX, np.nan), SIDES, [PLAIN]),
        (pd.DataFrame(np.where(MATRIX > 0, MATRIX, np.inf)), SIDES, [PLAIN]),
        (BOTH_WAYS, SIDES, [PLAIN, PLAIN]),
        (pd.concat([PATH, pd.DataFrame({"source": [1], "target": [1]})]), SIDES, [PLAIN]),
        (nx.path_graph(4), TWO_IDS, [PLAIN, MIXED]),
    ],
)
def test_keywords_that_come_with_their_values(graph, classes, times):
    offers = [re.findall(r'(\w+)=("[^"]*")', line) for line in said_and_found(graph, classes)[0].splitlines()]
    offers = [{keyword: json.loads(value) for keyword, value in offer} for offer in offers if offer]
    np.testing.assert_allclose([said_and_found(graph, classes, **offer)[1] for offer in offers], times)


@pytest.mark.parametrize(
    "graph, classes, given, keyword, value, times",
    [
        (PATH.assign(calls=[9, 1, 1]), SIDES, {}, "weight_column", "calls", HEAVY),
        (nx.from_pandas_edgelist(PATH.assign(n=[9, 1, 1]), edge_attr=True), SIDES, {}, "weight_column", "n", HEAVY),
        (BOTH_WAYS, SIDES, {}, "directed", True, PLAIN),
        (STEPS, SIDES, {}, "transpose", True, HEAVY),
        (PATH, pd.DataFrame({"side": list("AABB"), "team": list("ABAB")}), {}, "class_column", "team", MIXED),
        (RENUMBERED, dict(enumerate("ABAB")), {}, "graph_id_column", "_nx_name", PLAIN),
        (RENUMBERED, dict(enumerate("ABAB")), {}, "graph_id_column", "id", MIXED),
        (PATH, TWO_IDS[["code", "class"]], {"source_weights": {0: 1, 1: 0, 2: 0, 3: 1}}, "id_column", "code", MIXED),
    ],
)
def test_keywords_whose_values_are_the_callers_to_choose(graph, classes, given, keyword, value, times):
    assert keyword in said_and_found(graph, classes, **given)[0]
    assert said_and_found(graph, classes, **given, **{keyword: value})[1] == pytest.approx(times)


def test_both_ways_to_name_the_rows_of_weights():
    from libpysal.weights import lat2W

    weights, sides = lat2W(1, 4), pd.Series(list("AABB"), [0, 2, 1, 3])
    advice = re.findall(r"node_ids=([\w.]*\w(?:\(4\))?)", said_and_found(weights, sides)[0])
    assert advice == ["frame.index", "range(4)"]
    assert said_and_found(weights, sides, node_ids=sides.index)[1] == pytest.approx(PLAIN)
    assert said_and_found(weights, sides, node_ids=range(4))[1] == pytest.approx(MIXED)
