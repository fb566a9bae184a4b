"""The program stays alive between calls. That must change no result, and leave nothing behind."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest
from test_process import is_running, wait_until

import cmfpt
from cmfpt import _child

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Looks at the child through /proc")

PRELUDE = """
import multiprocessing, os, signal, sys, threading, cmfpt, networkx
from cmfpt import _child

def small(seed=1):
    return cmfpt.run(networkx.karate_club_graph(), "club", seed=seed).data["tau_null"]

def endless(watch):
    graph = networkx.grid_2d_graph(40, 40)
    cmfpt.run(graph, {node: node[0] // 20 for node in graph}, permutations=10**8, progress=watch)
"""


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """The temporary folder of this test, which also marks its processes. Neither may hold anything at the end."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    # A shell's background job ignores SIGINT, and so would each program that it starts.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield folder
    signal.signal(signal.SIGINT, handler)
    _child._stop_idle()
    wait_until(lambda: not programs())
    assert list(folder.iterdir()) == []


def programs():
    """The running programs that this test has started, through any Python."""
    mark, found = f"TMPDIR={os.environ['TMPDIR']}\0".encode(), []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if b"serve-python" in (process / "cmdline").read_bytes() and mark in (process / "environ").read_bytes():
                found.append(int(process.name))
        except OSError:
            continue
    return found


def script(code):
    """Returns once all that hold its output have closed that."""
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(code)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, start_new_session=True)


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_one_child_serves_call_after_call_and_remembers_none(karate):
    karate.add_node("alone", club="Officer")
    with pytest.warns(cmfpt.CmfptWarning):
        first = cmfpt.run(karate, "club")
        child = programs()
        cmfpt.run(karate, "club", seed=2, horizon=5, title="Another", threads=1)
        with pytest.raises(cmfpt.InputError):
            cmfpt.run(karate, "club", permutations=-1)
        with pytest.raises(TypeError):
            cmfpt.run(3, "club")
        again = cmfpt.run(karate, "club")
    assert programs() == child and len(child) == 1
    assert (again.data, again.summary, again.warnings) == (first.data, first.summary, first.warnings)


def test_an_idle_child_holds_nothing_of_the_callers(repository, tmp_path, scratch, monkeypatch):
    shutil.copytree(repository / "examples/karate", tmp_path / "mine")
    monkeypatch.chdir(tmp_path / "mine")
    threads = threading.active_count()
    cmfpt.run("edges.csv", "classes.csv", out="results")
    process = Path("/proc", str(*programs()))
    held = [os.readlink(link) for link in [process / "cwd", *(process / "fd").iterdir()]]
    assert not [path for path in held if path.startswith(str(tmp_path))]
    assert not {os.readlink(f"/proc/self/fd/{stream}") for stream in (1, 2)}.intersection(held) - {os.devnull}
    assert list(scratch.iterdir()) == [] and threading.active_count() == threads


@pytest.mark.filterwarnings("ignore::cmfpt.CmfptWarning")
def test_a_large_call_gives_its_memory_back():
    graph = nx.grid_2d_graph(300, 300)
    cmfpt.run(graph, {node: node[0] // 30 for node in graph}, permutations=16, progress=False)

    def resident(pid):
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    # Another call is answered only once the child has decided whether to stay.
    cmfpt.inspect(nx.path_graph(3), {0: "a", 1: "a", 2: "b"})
    assert resident(*programs()) < 220 << 20


def test_a_change_of_folder_variable_mask_or_program_takes_effect(karate, tmp_path, monkeypatch):
    for name, nodes in (("one", 3), ("other", 4)):
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        nx.write_edgelist(nx.path_graph(nodes), "edges.txt", data=False)
        assert len(cmfpt.run("edges.txt", {str(node): node % 2 for node in range(nodes)}).nodes) == nodes

    monkeypatch.setenv("CMFPT_TRACE", "1")
    with pytest.raises(cmfpt.InputError, match="UsageException"):
        cmfpt.run(karate, "club", permutations=-1)

    mask = os.umask(0o077)
    try:
        cmfpt.run(karate, "club", out="private")
    finally:
        os.umask(mask)
    assert Path("private/result.json").stat().st_mode & 0o077 == 0 and len(programs()) == 1

    program = tmp_path / "cmfpt"
    program.write_text(f'#!/bin/sh\nexec "{cmfpt.executable()}" "$@"\n')
    program.chmod(0o755)
    monkeypatch.setenv("CMFPT_EXECUTABLE", str(program))
    assert cmfpt.run(karate, "club").certified
    program.write_text("#!/bin/sh\nexit 7\n")
    with pytest.raises(cmfpt.CmfptError, match="code 7"):
        cmfpt.run(karate, "club")


def test_the_program_needs_no_temporary_folder_of_its_own(karate, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "tempdir", tempfile.gettempdir())
        patch.setenv("TMPDIR", str(tmp_path / "missing"))
        assert cmfpt.run(karate, "club").certified


@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT", "SIGTERM"])
def test_a_child_that_ends_is_replaced_and_fails_only_the_call_that_it_was_in(how, karate):
    first = cmfpt.run(karate, "club").data
    (idle,) = programs()
    os.kill(idle, getattr(signal, how))
    wait_until(lambda: not is_running(idle))
    assert cmfpt.run(karate, "club").data == first

    (busy,) = programs()
    with pytest.raises(cmfpt.CmfptError, match="code -9" if how == "SIGKILL" else "told to stop"):
        cmfpt.run(karate, "club", permutations=10**9, progress=lambda *_: os.kill(busy, getattr(signal, how)))
    assert cmfpt.run(karate, "club").data == first


def test_threads_call_at_once_and_from_within_a_call(karate):
    def null(seed):
        return cmfpt.run(karate, "club", seed=seed).data["tau_null"]

    def nested(*_):
        raise StopAsyncIteration(null(0))

    alone = list(map(null, range(9)))
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(null, range(9))) == alone
    with pytest.raises(StopAsyncIteration) as inner:
        cmfpt.run(karate, "club", permutations=10**9, progress=nested)
    assert inner.value.args == (alone[0],) and len(programs()) <= 3


def test_forked_processes_have_children_of_their_own():
    done = script("""
        alone = list(map(small, range(4)))
        own = set(_child._children)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map(small, range(4)) == alone
        if os.fork() == 0:
            sys.exit(small(3) != alone[3])
        assert os.wait()[1] == 0 and small(2) == alone[2] and _child._children == own
    """)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_fork_within_a_call_leaves_that_call_alone():
    done = script("""
        class Forking(dict):
            def values(self):
                if os.fork() == 0:
                    sys.exit()
                os.wait()
                return super().values()

        print(cmfpt.run(networkx.path_graph(3), Forking({0: "a", 1: "a", 2: "b"})).tau.round(6).loc["a", "b"])
    """)
    assert (done.stdout, done.stderr) == ("3.5\n", "")


def test_ctrl_c_in_a_terminal_ends_the_call_and_not_the_next():
    done = script("""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        first = small()
        try:
            endless(lambda *_: os.killpg(0, signal.SIGINT) or threading.Event().wait())
        except KeyboardInterrupt:
            print(small() == first)
    """)
    assert (done.stdout, done.stderr) == ("True\n", "")


@pytest.mark.parametrize(
    "code",
    [
        "small()",
        "small(); os._exit(0)",
        "signal.signal(signal.SIGPIPE, signal.SIG_DFL); small(); child = _child._idle[0]._process; child.kill(); "
        "child.wait(); small()",
        "small(); os.kill(os.getpid(), signal.SIGKILL)",
        "endless(lambda *_: os.kill(os.getpid(), signal.SIGKILL))",
        "endless(lambda *_: os.killpg(0, signal.SIGTERM))",
        "endless(lambda *_: os.killpg(0, signal.SIGHUP))",
        "cmfpt._call.words_of = lambda _: os.kill(os.getpid(), signal.SIGKILL); small()",
        "on = threading.Event(); threading.Thread(None, endless, None, [lambda *_: on.set()], daemon=True).start(); "
        "on.wait()",
    ],
)
def test_nothing_outlasts_python(code):
    done = script(code)
    assert done.stderr == "" and done.returncode != -signal.SIGPIPE
    wait_until(lambda: not programs())


@pytest.mark.filterwarnings("ignore::cmfpt.CmfptWarning")
@pytest.mark.parametrize("case", ["weights", "directed", "lattice", "map", "points", "survey", "profile"])
def test_a_report_that_is_drawn_later_is_the_same(case, karate, grid, tmp_path):
    lattice = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 5))
    graph, keywords = {
        "weights": (karate, {"classes": "club", "title": "Two clubs", "beside": "mean-field", "sd": True}),
        "directed": (karate.to_directed(), {"classes": "club", "precision": 0.01, "source_weights": "stationary"}),
        "lattice": (lattice, {"classes": {node: node // 10 for node in lattice}, "permutations": 0}),
        "map": (grid, {"counts": ["low", "middle", "high"], "geojson": True}),
        "points": (grid.set_geometry(grid.centroid), {"classes": "side", "shuffle_within": "strength"}),
        "survey": (grid, {"counts": ["low", "high"], "resamples": 10, "people_per_response": 2}),
        "profile": (karate, {"classes": "club", "horizon": [2, 20]}),
    }[case]
    result = cmfpt.run(graph, **keywords)
    assert ("report.html" in result._files) == (case == "survey")
    at_once = cmfpt.run(graph, **keywords, out=tmp_path / "at once")
    assert files_in(result.save(tmp_path / "later")) == files_in(tmp_path / "at once")
    assert (result.summary, result.warnings) == (at_once.summary, at_once.warnings)


def test_a_later_report_needs_neither_the_inputs_nor_the_child(repository, tmp_path, monkeypatch):
    inputs = shutil.copytree(repository / "examples/karate", tmp_path / "inputs")
    result = cmfpt.run(inputs / "edges.csv", inputs / "classes.csv")
    cmfpt.run(inputs / "edges.csv", inputs / "classes.csv", out=tmp_path / "at once")
    shutil.rmtree(inputs)
    os.kill(*programs(), signal.SIGKILL)
    monkeypatch.setenv("CMFPT_EXECUTABLE", str(tmp_path / "gone"))
    assert result.save_report(tmp_path / "later.html").read_bytes() == (tmp_path / "at once/report.html").read_bytes()
