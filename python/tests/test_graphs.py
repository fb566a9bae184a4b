"""Each kind of graph is read as its owner means it."""

import sys
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import cmfpt


def named(graph):
    return nx.relabel_nodes(graph, {node: f"n{node}" for node in graph})


def test_networkx_with_its_weights(karate, clubs, assert_times):
    assert_times(cmfpt.run(karate, "club"), nx.to_numpy_array(karate), list(karate), clubs)


def test_networkx_without_its_weights(karate, clubs, assert_times):
    result = cmfpt.run(karate, "club", weight_column="none")
    assert_times(result, nx.to_numpy_array(karate, weight=None), list(karate), clubs)


def test_networkx_with_another_weight_that_some_edges_lack(karate, clubs, assert_times):
    karate.edges[0, 1]["trips"] = 7.5
    result = cmfpt.run(karate, "club", weight_column="trips")
    assert_times(result, nx.to_numpy_array(karate, weight="trips"), list(karate), clubs)


def test_a_directed_graph(assert_times):
    graph = nx.DiGraph([(2, 0), (0, 1), (1, 2), (1, 3), (3, 2)])
    result = cmfpt.run(graph, {0: "a", 1: "a", 2: "b", 3: "b"})
    assert result.input["directed"]
    assert_times(result, nx.to_numpy_array(graph), list(graph), "baab")


def test_parallel_edges_add_up_and_a_loop_counts_once(assert_times):
    graph = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 2), (2, 3), (3, 0)])
    with pytest.warns(cmfpt.CmfptWarning) as warned:
        result = cmfpt.run(graph, dict(enumerate("aabb")))
    assert any('duplicates="once"' in str(warning.message) for warning in warned)
    assert_times(result, nx.to_numpy_array(graph), range(4), "aabb")


@pytest.mark.parametrize("is_shared", [False, True])
def test_edges_whose_ends_do_not_share_one_dict_of_their_own(karate, clubs, is_shared, assert_times):
    common = {"weight": 2}
    for start, end in [(0, 1), (1, 0), (2, 3), (3, 2)]:
        karate._adj[start][end] = common if is_shared else dict(common)
    assert_times(cmfpt.run(karate, "club"), nx.to_numpy_array(karate), list(karate), clubs)


def test_a_view_of_a_subgraph(karate, clubs, assert_times):
    view = karate.subgraph(set(karate) - {11, 16})
    assert_times(cmfpt.run(view, "club"), nx.to_numpy_array(view), list(view), clubs[list(view)])


@pytest.mark.parametrize("has_names", [False, True])
def test_igraph(karate, clubs, has_names, assert_times):
    graph = igraph.Graph(list(karate.edges), edge_attrs={"weight": [w for *_, w in karate.edges(data="weight")]})
    graph.vs["club"] = list(clubs)
    ids = [f"n{node}" if has_names else node for node in karate]
    if has_names:
        graph.vs["name"] = ids
    assert_times(cmfpt.run(graph, "club"), nx.to_numpy_array(karate), ids, clubs)


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csr_matrix, scipy.sparse.csc_array, scipy.sparse.coo_array])
def test_a_matrix_runs_from_rows_to_columns(kind, assert_times):
    weights = np.random.default_rng(2).integers(1, 9, (6, 6)) * (1 - np.eye(6, dtype=int))
    classes = pd.Series(list("aabbcc"))
    assert_times(cmfpt.run(kind(weights), classes[::-1]), weights, range(6), classes)


def test_a_symmetric_matrix_is_undirected_and_a_list_may_follow_its_rows(karate, clubs, assert_times):
    weights = nx.to_numpy_array(karate) > 0
    result = cmfpt.run(weights, list(clubs))
    assert not result.input["directed"]
    assert_times(result, weights, range(34), clubs)


def test_the_callers_matrix_is_left_as_it_was():
    matrix = scipy.sparse.csr_matrix(([1.0, 2.0, 3.0], [1, 1, 0], [0, 2, 3]), (2, 2))
    assert cmfpt.run(matrix, ["a", "b"]).tau.loc["a", "b"] == pytest.approx(1)
    assert matrix.data.tolist() == [1, 2, 3]


def test_a_matrix_takes_ids(karate, clubs, assert_times):
    weights, ids = nx.to_numpy_array(karate), list(named(karate))
    result = cmfpt.run(weights, clubs.set_axis(ids).sort_index(), node_ids=ids)
    assert_times(result, weights, ids, clubs)


def test_a_labelled_matrix_whose_columns_are_in_another_order(karate, clubs, assert_times):
    frame = nx.to_pandas_adjacency(named(karate))
    result = cmfpt.run(frame.iloc[:, ::-1], clubs.set_axis(frame.index))
    assert_times(result, frame, list(frame.index), clubs)


@pytest.mark.parametrize(
    "columns, keywords",
    [
        (["source", "target", "weight"], {}),
        ([0, 1, 2], {}),
        (["a", "b", "Weight"], {}),
        (["a", "b", "trips"], {"source_column": "a", "target_column": "b", "weight_column": "trips"}),
    ],
)
def test_a_frame_of_edges(karate, clubs, columns, keywords, assert_times):
    edges = nx.to_pandas_edgelist(karate).set_axis(columns, axis=1)
    assert_times(cmfpt.run(edges, clubs, **keywords), nx.to_numpy_array(karate), list(karate), clubs)


def test_a_frame_of_edges_gives_the_numbers_of_its_file(repository):
    folder = repository / "examples/karate"
    classes = pd.read_csv(folder / "classes.csv", index_col=0).iloc[:, 0]
    from_frames = cmfpt.run(pd.read_csv(folder / "edges.csv"), classes, seed=5)
    from_files = cmfpt.run(folder / "edges.csv", str(folder / "classes.csv"), seed=5)
    pd.testing.assert_frame_equal(from_frames.pairs, from_files.pairs, check_exact=True)
    assert from_files.nodes.index.tolist() == [str(node) for node in from_frames.nodes.index]


def test_a_column_that_may_hold_weights_is_pointed_out(karate, clubs):
    edges = nx.to_pandas_edgelist(karate).rename(columns={"weight": "calls"})
    with pytest.warns(cmfpt.CmfptWarning, match="weight 1.*calls"):
        cmfpt.run(edges, clubs, permutations=0)


@pytest.mark.parametrize("contiguity, reach", [("queen", 1.5), ("rook", 1.1)])
def test_polygons(grid, contiguity, reach, assert_times):
    corners = grid.bounds[["minx", "miny"]].to_numpy()
    distances = np.linalg.norm(corners[:, None] - corners, axis=2)
    result = cmfpt.run(grid, "side", contiguity=contiguity)
    assert_times(result, (distances > 0) & (distances < reach), grid.index.tolist(), grid["side"])


def test_a_column_may_name_the_polygons(grid):
    assert cmfpt.run(grid, "side", graph_id_column="code").nodes.index.tolist() == grid["code"].tolist()


def test_weights_that_number_their_rows_are_refused_beside_a_sorted_frame_and_the_advice_mends_it(grid):
    from libpysal.weights import Queen

    weights = Queen.from_dataframe(grid)
    for classes in [{"classes": grid["side"]}, {"classes": grid["side"].to_dict()}, {"counts": grid[["low", "high"]]}]:
        with pytest.raises(cmfpt.InputError, match="node_ids=frame.index"):
            cmfpt.run(weights, **classes)
    expected = cmfpt.run(grid, "side").by_node()
    pd.testing.assert_frame_equal(cmfpt.run(weights, grid["side"], node_ids=grid.index).by_node(), expected)
    np.testing.assert_allclose(cmfpt.run(weights, grid["side"].reset_index(drop=True)).by_node(), expected)


def test_weights_with_ids(grid):
    from libpysal.weights import Queen

    result = cmfpt.run(Queen.from_dataframe(grid, ids=list(grid["code"])), grid.set_index("code")["side"].sort_index())
    np.testing.assert_allclose(result.by_node().loc[grid["code"]], cmfpt.run(grid, "side").by_node())


def test_the_newer_graph_of_libpysal_with_an_island(monkeypatch, assert_times):
    class Graph:
        """As after read_parquet, the rows of sparse follow the sorted levels, and not unique_ids."""

        unique_ids = pd.Index([2, 0, 1, 3])
        adjacency = pd.Series([1, 1, 1, 1, 0], [[2, 0, 0, 1, 3], [0, 2, 1, 0, 3]])
        sparse = scipy.sparse.coo_array((adjacency.to_numpy(), tuple(adjacency.index.codes)))

    monkeypatch.setitem(sys.modules, "libpysal.graph", SimpleNamespace(Graph=Graph))
    with pytest.warns(cmfpt.CmfptWarning, match="component"):
        result = cmfpt.run(Graph(), pd.Series(list("abba")))
    assert_times(result, nx.to_numpy_array(nx.path_graph(3)), [2, 0, 1], "bab")


@pytest.mark.parametrize(
    "graph, keywords, words",
    [
        (np.ones((3, 2)), {}, "square"),
        (np.array([[0, -1], [1, 0]]), {}, 'from "0" to "1" is -1'),
        (np.array([[0, 1j], [1, 0]]), {}, "complex"),
        (np.ones((2, 2)), {"node_ids": ["a", "a"]}, "repeat"),
        (np.ones((2, 2)), {"node_ids": ["a"]}, "1 ids, for 2"),
        (np.ones((2, 2)), {"source_column": "a"}, "Leave out `source_column`"),
        (nx.path_graph(2), {"node_ids": ["a", "b"]}, "does not apply"),
        (nx.empty_graph(2), {}, "no edges"),
        (nx.path_graph(2), {"weight_column": "trips"}, 'no attribute "trips"'),
        (nx.Graph([(0, 1, {"weight": "heavy"})]), {}, "is no number"),
        (nx.Graph([(0, 1, {"weight": None})]), {}, "NaN"),
        (pd.DataFrame({"source": [0, None], "target": [1, 0]}, [7, 9]), {}, "`graph`, row 9: .* is empty"),
        (pd.DataFrame({"source": [0, 1], "target": ["1", "0"]}), {}, r"\(str\).*\(int\)"),
        (pd.DataFrame([[1, 1, 0], [1, 1, 1], [0, 1, 1]]), {}, "matrix or a list of edges"),
    ],
)
def test_a_graph_that_cannot_be_used_is_refused_with_its_cause(graph, keywords, words):
    with pytest.raises(cmfpt.InputError, match=words):
        cmfpt.run(graph, {0: "a", 1: "b"}, **keywords)


def test_something_else_is_a_type_error():
    with pytest.raises(TypeError, match="networkx"):
        cmfpt.run(7, {})
