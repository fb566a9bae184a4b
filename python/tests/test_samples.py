"""compare on one long table."""

import numpy as np
import pandas as pd
import pytest

import cmfpt

FEW = {"permutations": 32, "progress": False}


@pytest.fixture
def cells():
    random = np.random.default_rng(1)
    frame = pd.DataFrame(random.random((480, 2)) * 500, columns=["x", "y"]).assign(image=np.arange(480) // 60)
    frame["outcome"] = np.where(frame.image < 4, "01", "02")
    frame["type"] = np.where(np.where(frame.image < 4, random.random(480) * 500, frame.x) < 250, "T", "B")
    return frame


def test_a_frame_of_points_gives_what_its_file_does(cells, tmp_path):
    cells.to_csv(tmp_path / "cells.csv", index=False)
    flags = {"split_by": "image", "group_by": "outcome", "points": ("x", "y"), "classes": "type", **FEW}
    result = cmfpt.compare(cells, **flags)

    assert result.groups["p"] == 2 / 70
    assert result.group_means.group.tolist() == ["01", "02"]
    assert result.group_differences.low[0] > 0
    assert result.groups == cmfpt.compare(tmp_path / "cells.csv", **flags).groups


def test_a_geodataframe_needs_no_columns_of_coordinates(cells):
    geopandas = pytest.importorskip("geopandas")
    layer = geopandas.GeoDataFrame(cells[["image", "type"]], geometry=geopandas.points_from_xy(cells.x, cells.y))
    flags = {"split_by": "image", "class_column": "type", **FEW}

    assert cmfpt.compare(layer, **flags).ranking.equals(cmfpt.compare(cells, points=("x", "y"), **flags).ranking)


def test_frames_of_edges_and_classes_may_repeat_their_ids():
    edges = pd.DataFrame([(w, k, (k + 1) % 8) for w in (1, 2) for k in range(8)], columns=["wave", "source", "target"])
    classes = pd.DataFrame([(w, k, k // w**2 % 2) for w in (1, 2) for k in range(8)], columns=["wave", "node", "class"])
    result = cmfpt.compare(edges, split_by="wave", classes=classes, progress=False)

    one = cmfpt.run(edges[edges.wave == 2].iloc[:, 1:], classes[classes.wave == 2].iloc[:, 1:], progress=False)
    assert result.ranking.name.tolist() == ["2", "1"]
    assert result.ranking.value[0] == one.data["polarisation"]["index"]
