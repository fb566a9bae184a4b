"""A horizon, and a profile of several."""

import networkx as nx
import pandas as pd
import pytest

import cmfpt

KARATE = nx.Graph(nx.karate_club_graph().edges)
CLUBS = nx.get_node_attributes(nx.karate_club_graph(), "club")


def test_a_graph_in_pieces_is_kept_whole():
    result = cmfpt.run(nx.DiGraph([(0, 1), (2, 3)]), dict(enumerate("ABAA")), horizon=10)
    assert (result.horizon, result.dropped_nodes, result.profile) == (10, 0, [result])
    assert result.by_node()["B"].tolist() == pytest.approx([1, 1, 10, 10])
    assert result.meeting_chance.loc["A", "B"] == pytest.approx(1 / 3)


def test_a_profile_holds_the_result_of_each_horizon():
    result = cmfpt.run(KARATE, CLUBS, horizon=[10, 2.5], permutations=64)
    assert [part.horizon for part in result.profile] == [10, 2.5]
    assert result.table("profile")["horizon"].tolist() == [10] * 4 + [2.5] * 4
    for part in result.profile:
        alone = cmfpt.run(KARATE, CLUBS, horizon=part.horizon, permutations=64)
        assert part.tau_normalised.equals(alone.tau_normalised)
        assert part.polarisation == alone.polarisation
        pd.testing.assert_frame_equal(part.pairs, alone.pairs)

    assert result.profile[0].nodes.equals(result.nodes)
    with pytest.raises(KeyError, match="nodes"):
        result.profile[1].nodes


def test_there_is_no_profile_without_a_horizon():
    result = cmfpt.run(KARATE, CLUBS, permutations=0)
    assert (result.horizon, result.profile) == (None, [])
    with pytest.raises(cmfpt.InputError, match="`horizon`"):
        cmfpt.run(KARATE, CLUBS, horizon=[5, 1])
