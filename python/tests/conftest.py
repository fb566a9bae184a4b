import os
import runpy
import socketserver
import tempfile
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest


class RefusingProxy(socketserver.StreamRequestHandler):
    """Notes a request and hangs up. For R, .NET and the libraries in C, whose sockets Python does not see."""

    def handle(self):
        with open(os.environ["CMFPT_NETWORK_LOG"], "ab") as log:
            log.write(self.rfile.readline())


def pytest_configure(config):
    """Blocks the network before any test is imported, in this process and in those that it starts."""
    offline = Path(__file__).parent / "offline"
    folder = tempfile.TemporaryDirectory()
    config.add_cleanup(folder.cleanup)
    proxy = socketserver.TCPServer(("127.0.0.1", 0), RefusingProxy)
    threading.Thread(target=proxy.serve_forever, daemon=True).start()
    for name in ["http_proxy", "https_proxy", "all_proxy"]:
        os.environ[name] = os.environ[name.upper()] = f"http://127.0.0.1:{proxy.server_address[1]}"
    os.environ["no_proxy"] = os.environ["NO_PROXY"] = ""
    os.environ["CMFPT_NETWORK_LOG"] = os.path.join(folder.name, "attempts")
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(offline), os.environ.get("PYTHONPATH")]))
    runpy.run_path(str(offline / "sitecustomize.py"))


@pytest.fixture(autouse=True)
def network_attempts():
    """Takes the attempts on the network so far. Any that a test leaves untaken fail it."""

    def take():
        with open(os.environ["CMFPT_NETWORK_LOG"], "a+", encoding="utf-8", errors="replace") as log:
            log.seek(0)
            attempts = log.read()
            log.truncate(0)
        return attempts

    yield take
    assert take() == "", "The test reached for the network."


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[2]


@pytest.fixture
def karate():
    return nx.karate_club_graph()


@pytest.fixture
def clubs(karate):
    return pd.Series(dict(karate.nodes(data="club")))


@pytest.fixture
def grid():
    """Twenty squares, whose index is neither sorted nor a range."""
    import geopandas
    from shapely.geometry import box

    cells = [(x, y) for y in range(4) for x in range(5)]
    people = np.random.default_rng(1).integers(5, 90, (20, 3))
    frame = geopandas.GeoDataFrame(
        {"side": ["west" if x < 2 else "east" for x, _ in cells], "code": [f"0{x}{y}" for x, y in cells]},
        geometry=[box(x, y, x + 1, y + 1) for x, y in cells],
    )
    frame[["low", "middle", "high"]] = people
    return frame.sample(frac=1, random_state=3)


@pytest.fixture(scope="session")
def assert_times():
    """Checks a result against a dense solve. The weights and the classes are in the order of the ids."""

    def check(result, weights, ids, classes):
        weights, classes = np.asarray(weights, dtype=float), list(classes)
        step = weights / weights.sum(axis=1, keepdims=True)
        found = result.by_node("time")
        row_of = {node: row for row, node in enumerate(found.index.tolist())}
        assert set(row_of) == set(ids)
        assert set(result.classes) == set(classes)
        for column, target in enumerate(result.classes):
            outside = np.array([name != target for name in classes])
            times = np.linalg.solve(np.eye(len(step)) - step * outside, np.ones(len(step)))
            np.testing.assert_allclose(found.to_numpy()[[row_of[node] for node in ids], column], times, rtol=1e-9)
            for row, source in enumerate(result.classes):
                inside = np.array([name == source for name in classes])
                assert result.tau.iloc[row, column] == pytest.approx(times[inside].mean(), rel=1e-9)
        assert [result.nodes["class"].iloc[row_of[node]] for node in ids] == classes

    return check
