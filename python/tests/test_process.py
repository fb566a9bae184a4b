"""What the command says, and how it is stopped."""

import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import cmfpt

LONG_RUN = """
import sys, cmfpt, networkx
graph = networkx.grid_2d_graph(60, 60)
try:
    cmfpt.run(graph, {node: node[0] // 20 for node in graph}, permutations=10**8, out=sys.argv[1], checkpoint_every=0.2)
except KeyboardInterrupt:
    print("interrupted")
"""


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(") ", 1)[1][0] != "Z"
    except OSError:
        return False


def test_a_wrong_keyword_is_named_as_a_keyword(karate):
    with pytest.raises(ValueError, match="no flag `max_memry`.*`max_memory`"):
        cmfpt.run(karate, "club", max_memry="1G")


def test_a_name_that_looks_like_a_flag_is_not_reworded(karate, tmp_path):
    table = tmp_path / "classes.csv"
    rows = [f"{node},{'ab'[node % 2]},{'xy'[node < 9]}" for node in karate]
    table.write_text("\n".join(["node,--header no,--sd", *rows]))
    with pytest.raises(cmfpt.InputError, match=r"with `class_column`: --header no \(a\), --sd"):
        cmfpt.run(karate, table)
    with pytest.raises(cmfpt.InputError, match='^`components` takes one of .*, not "--unlabelled keep"'):
        cmfpt.run(karate, "club", components="--unlabelled keep")


def test_a_choice_is_offered_as_keywords_that_can_be_pasted(tmp_path):
    edges, classes = tmp_path / "edges.txt", {"1": "A", "2": "A", "3": "B", "4": "B", "5": "B", "6": "A"}
    edges.write_text("1;2;3\n2;3;5\n3;4\n4;5;6\n5;6\n")
    choices = '\n  format="adjlist"  for .*\n  format="edges" weight_column="none"  for'
    with pytest.raises(cmfpt.InputError, match=choices):
        cmfpt.run(edges, classes)
    assert len(cmfpt.run(edges, classes, format="adjlist").nodes) == 6


def test_the_systems_of_a_manifest_warn_and_fail_in_keywords(repository, tmp_path):
    folder = repository / "examples/karate"
    (tmp_path / "loop.csv").write_text((folder / "edges.csv").read_text() + "1,1\n")
    row = {"input": tmp_path / "loop.csv", "classes": folder / "classes.csv"}
    manifest = pd.DataFrame([{"name": "--sd", **row}, {"name": "--out", **row, "quantiles": "1"}]).fillna("")
    with pytest.warns(cmfpt.CmfptWarning) as warned:
        cmfpt.compare(manifest.astype(str))
    said = "\n".join(str(warning.message) for warning in warned)
    assert 'self_loops="drop"' in said and "Left out --out: " in said and "`quantiles` must be 2 or more" in said


def test_a_warning_points_at_the_callers_line(karate):
    karate.add_node("alone", club="Officer")
    with pytest.warns(cmfpt.CmfptWarning, match='components="all"') as warned:
        result = cmfpt.run(karate, "club")
    assert [warning.filename for warning in warned] == [__file__]
    assert result.warnings == [str(warned[0].message)]
    assert "alone" not in result.nodes.index


def test_an_infinite_time_is_inf(karate):
    karate.add_node("alone", club="Officer")
    with pytest.warns(cmfpt.CmfptWarning):
        result = cmfpt.run(karate, "club", components="all")
    assert result.tau.loc["Officer", "Mr. Hi"] == result.by_node().loc["alone", "Mr. Hi"] == float("inf")
    assert pd.isna(result.tau_normalised.loc["Officer", "Mr. Hi"])


def test_nothing_goes_through_a_shell(karate, tmp_path):
    title = f"-$(touch {tmp_path}/made) 'a' \"b\" <i>"
    page = cmfpt.run(karate, "club", title=title).save_report(tmp_path / "new folder/report.html").read_text()
    assert "-$(touch" in page and "&lt;i&gt;" in page
    assert not (tmp_path / "made").exists()


def test_saving_gives_the_files_of_out_and_leaves_nothing_behind(karate, tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    monkeypatch.chdir(tmp_path)
    pickle.loads(pickle.dumps(cmfpt.run(karate, "club"))).save("saved")
    cmfpt.run(karate, "club", out="direct")
    saved, direct = ({p.name: p.read_bytes() for p in Path(name).rglob("*.*")} for name in ["saved", "direct"])
    assert saved == direct and "heat-map.svg" in saved
    assert not list((tmp_path / "scratch").glob("cmfpt*"))


def test_other_files_in_out_are_no_part_of_the_result(karate, tmp_path):
    (tmp_path / "mine.csv").write_text("a\n1\n")
    cmfpt.run(karate, "club", out=tmp_path)
    assert cmfpt.run(karate, "club", out=tmp_path).table_names == ["nodes", "pairs", "polarisation"]


def test_the_summary_is_escaped_in_a_notebook(karate):
    result = cmfpt.run(karate, {node: "<b>" if node < 17 else "&" for node in karate})
    assert "Normalised time" in repr(result) and "networkx" in repr(result)
    assert "&lt;b&gt;" in result._repr_html_() and "<b>" not in result._repr_html_()


def test_other_keys_are_attributes(karate):
    result = cmfpt.run(karate, "club", sd=True, polarisation=("Officer", "Mr. Hi"))
    assert result.certified is True and "tau_sd" in dir(result)
    assert result.tau_sd.loc["Mr. Hi", "Officer"] == result.pairs.loc[("Mr. Hi", "Officer"), "tau_sd"]
    assert result.polarisation["majority"] == "Officer"
    assert not hasattr(result, "tau_annealed")


def test_progress_is_reported_and_an_exception_in_it_stops_the_run(tmp_path):
    class Enough(Exception):
        pass

    def watch(stage, done, total):
        if stage == "Sampling" and 0 < done < total:
            raise Enough

    graph = nx.grid_2d_graph(40, 40)
    with pytest.raises(Enough):
        cmfpt.run(graph, {node: node[0] // 20 for node in graph}, permutations=10**8, progress=watch, out=tmp_path)
    assert not (tmp_path / ".run.lock").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="Finds the child through /proc")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_the_child_stops_with_python_and_keeps_its_checkpoint(how, tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", LONG_RUN, tmp_path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as python:
        try:
            assert any(line.startswith("Sampling: ") for line in python.stderr)
            wait_until((tmp_path / "run.checkpoint").exists)
            children = subprocess.run(["pgrep", "-P", str(python.pid)], capture_output=True, text=True).stdout.split()
            assert len(children) == 1 and is_running(children[0])
            python.send_signal(getattr(signal, how))
            assert python.stdout.read() == ("interrupted\n" if how == "SIGINT" else "")
            wait_until(lambda: not is_running(children[0]))
        finally:
            python.kill()
    assert (tmp_path / "run.checkpoint").exists()


def test_a_program_that_is_missing_or_dies_is_an_error(karate, tmp_path, monkeypatch):
    program = tmp_path / "cmfpt"
    monkeypatch.setenv("CMFPT_EXECUTABLE", str(program))
    with pytest.raises(cmfpt.CmfptError, match="CMFPT_EXECUTABLE"):
        cmfpt.run(karate, "club")
    program.write_text('#!/bin/sh\necho "no libssl in $CMFPT_PYTHON_PREFIXES" >&2\nexit 134\n')
    program.chmod(0o755)
    with pytest.raises(cmfpt.CmfptError, match=f"code 134.\nno libssl in {sys.prefix}"):
        cmfpt.run(karate, "club")


def test_the_command_passes_on_its_input_and_its_exit_code(repository):
    folder = repository / "examples/karate"
    command = [sys.executable, "-m", "cmfpt", "run", "-", "--json", "--classes"]
    edges = (folder / "edges.csv").read_bytes()
    done = subprocess.run([*command, folder / "classes.csv"], input=edges, capture_output=True, check=True)
    assert json.loads(done.stdout)["nodes"] == 34
    assert subprocess.run([*command, os.devnull], input=edges, capture_output=True).returncode == 2


def test_only_numpy_and_pandas_are_needed():
    code = """
import sys
sys.modules.update(dict.fromkeys(["networkx", "igraph", "scipy", "geopandas", "libpysal", "shapely", "pyarrow"]))
import cmfpt, numpy
print(cmfpt.run(1 - numpy.eye(3), ["a", "a", "b"]).tau.round(6).loc["a", "b"])
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "2.0\n"


@pytest.mark.skipif(os.name == "nt", reason="The stand-in for the program is a shell script")
@pytest.mark.parametrize("progress", [True, False])
def test_a_forecast_is_shown_as_progress_is_and_names_keywords(progress, karate, tmp_path, monkeypatch, capsys):
    program = tmp_path / "cmfpt"
    line = 'forecast: ["With ", ["--precision", "0.01"], ", 5 seconds."]'
    program.write_text(f"#!/bin/sh\necho '{line}' >&2\nexec '{cmfpt.executable()}' \"$@\"\n")
    program.chmod(0o755)
    monkeypatch.setenv("CMFPT_EXECUTABLE", str(program))
    assert cmfpt.run(karate, "club", progress=progress).warnings == []
    assert ('With precision="0.01", 5 seconds.\n' in capsys.readouterr().err) == progress
