"""The commands as functions. Each takes the command's flags as keywords; cmfpt COMMAND --help lists them."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ._call import Call, is_path, located
from ._errors import InputError
from ._labels import Labels, text_of, tidy
from ._networks import hand_network
from ._progress import Progress
from ._results import CityResult, PassageResult, Result, RollCallResult
from ._tables import Column, Table, as_pandas, levels_of

PathLike = str | os.PathLike[str]


def run(
    graph: Any, classes: Any = None, *, counts: Any = None, progress: bool | Progress = True, **flags: Any
) -> PassageResult:
    """Finds the mean first passage times between classes, and compares them with chance.

    graph: a networkx or igraph graph, a SciPy or NumPy matrix, a DataFrame of edges, a GeoDataFrame, libpysal
        weights or a path. With points=("x", "y") it is a table of points, which are joined by neighbours="delaunay",
        "knn:6", "radius:50" or "grid".
    classes: a class for each node, as a dict or a Series by id, the name of a node attribute, or a path.
    counts: a mixed population on each node, as a DataFrame by id with a column for each class, a list of node
        attributes, or a path. quantiles=5 cuts ordered counts, such as income brackets, at their own quintiles.
    progress: False for none, or a function of the stage, the steps that are done and their total.
    flags: such as permutations=10_000, precision=0.001, seed=2, threads=4, sd=True or out="results". horizon=20 gives
        finite times on any graph, and horizon=[2, 5, 20, 100] a result for each in profile.

    Raises InputError for input that cannot be used, and CmfptError for any other failure.
    """
    return _analyse("run", graph, classes, counts, progress, flags)


def inspect(graph: Any, classes: Any = None, *, counts: Any = None, **flags: Any) -> Result:
    """Shows what run would read, without solving."""
    with Call("inspect", flags) as call:
        hand_network(call, graph, classes, counts)
        result = call.finish(Result, False)
        for note in result.data["summary"]:
            call.handed.heed(note)
        return result


def epidemic(graph: Any, classes: Any = None, *, progress: bool | Progress = True, **flags: Any) -> PassageResult:
    """Simulates SIR and SIS epidemics, and correlates them with the passage times: see sir, sis and correlations."""
    return _analyse("epidemic", graph, classes, flags.pop("counts", None), progress, flags)


def city(
    graph: Any = None,
    classes: Any = None,
    *,
    counts: Any = None,
    flows: Any = None,
    progress: bool | Progress = True,
    **flags: Any,
) -> CityResult:
    """Measures residential segregation on the graph, and dynamic segregation on the flows from home to work.

    The flows may be anything that a graph may be. The classes must be in a meaningful order.

    quantiles=5 cuts the residents' counts at the city's own quintiles. Where the counts come from a survey,
    resamples=50 with people_per_response=16 finds its own error, in residential.survey and dynamic.survey.
    """
    with Call("city", flags) as call:
        hand_network(call, graph, classes, counts, flows)
        return call.finish(CityResult, progress)


def rollcall(
    votes: pd.DataFrame | PathLike | Iterable[PathLike],
    members: pd.DataFrame | pd.Series | PathLike | Iterable[PathLike] | None = None,
    *,
    progress: bool | Progress = True,
    **flags: Any,
) -> RollCallResult:
    """Measures the polarisation of a legislature, from Voteview's tables or any table of votes.

    A DataFrame has a row for each vote, or a row for each member with the members in its index. members may be a
    Series of parties by member.

    In series, ratio grows with the majority's size alone. ratio_size_free does not: set its interval against
    ratio_size_free_even, which is what equally cohesive parties would give.
    """
    with Call("rollcall", {**flags, "members": members}) as call:
        votes, members, names = as_pandas(votes), call.flags.get("members"), call.handed.names
        if isinstance(members, pd.Series):
            names.classes = Column(members).labels
            members = call.flags["members"] = members.rename_axis("member").to_frame("party")
        if isinstance(members, pd.DataFrame) and members.index.name is not None:
            names.ids = Labels(members.index.unique())
        if isinstance(votes, pd.DataFrame):
            call.arguments.append(call.hand("votes", Table(votes, levels_of(votes, with_row_numbers=True))))
        else:
            call.arguments += map(located, _several(votes))
        return call.finish(RollCallResult, progress)


def compare(
    systems: Mapping[Any, Result | PathLike] | pd.DataFrame | PathLike | Iterable[Result | PathLike],
    *,
    split_by: Any = None,
    outside: pd.DataFrame | pd.Series | PathLike | None = None,
    progress: bool | Progress = True,
    **flags: Any,
) -> Result:
    """Ranks systems by an index, and tests it between groups: see ranking, correlations and groups.

    systems: results by name, the paths of saved results or manifests, or a manifest as a DataFrame.
    split_by: a column, or several, that makes a system of each sample in one long table of points or edges, which
        then takes the place of systems. It is read as by run, with points=("x", "y"), classes=, counts= and so on.
    outside: figures to correlate with the index, by the systems' names.

    group_by and unit_by name columns of the long table or the manifest. The test permutes whole units, such as donors.
    groups["p"] is its p-value, and group_means and group_differences are tables.

    For the rows of a manifest, quantiles=5 cuts each system's counts at its own quintiles, and resamples=50 with
    people_per_response=16 ranks against the survey's own error. For results, give those to city or run instead.

    A system that fails is left out with a warning, and is listed in the result's failed.
    """
    with Call("compare", {**flags, "split_by": split_by, "outside": outside}) as call:
        systems = as_pandas(systems)
        if split_by is not None:
            hand_network(call, systems, call.flags.pop("classes", None), call.flags.pop("counts", None))
        elif isinstance(systems, pd.DataFrame):
            saved = {name: systems[name].map(_saved_path) for name in systems.columns if name == "result"}
            call.flags.setdefault("data", os.curdir)
            call.flags["manifest"] = systems.assign(**saved)
        elif isinstance(systems, Mapping):
            names = [tidy(text_of(name)) for name in systems]
            paths = [_saved(call, number, system) for number, system in enumerate(systems.values(), 1)]
            call.flags["manifest"] = pd.DataFrame({"name": names, "result": paths})
        else:
            call.arguments += (_saved(call, number, system) for number, system in enumerate(_several(systems), 1))
        return call.finish(Result, progress)


def sweep(*, progress: bool | Progress = True, **flags: Any) -> Result:
    """The phase diagram of the Gaussian model, in the table sweep."""
    with Call("sweep", flags) as call:
        return call.finish(Result, progress)


def shapes(*, progress: bool | Progress = True, **flags: Any) -> Result:
    """The times out of the paper's chain and cylinder, in the table shapes."""
    with Call("shapes", flags) as call:
        return call.finish(Result, progress)


def generate(model: str, **flags: Any) -> Result:
    """One of the paper's lattices, in the tables edges, classes and coordinates."""
    with Call("generate", flags) as call:
        call.arguments.append(model)
        call.handed.names.ids = Labels(pd.RangeIndex(0))
        return call.finish(Result, False)


def merge(folder: PathLike, *, progress: bool | Progress = True, **flags: Any) -> Result:
    """Joins the shards in a folder, and writes their result there. Its ids and classes are text."""
    with Call("merge", {"out": folder, **flags}) as call:
        call.arguments.append(located(folder))
        result = call.finish(Result, progress)
        kind = {"run": PassageResult, "rollcall": RollCallResult}.get(result.data["command"], Result)
        return kind(result._files, result.summary, result.warnings, call.handed.names)


def _analyse(command: str, graph: Any, classes: Any, counts: Any, progress: Any, flags: Any) -> PassageResult:
    with Call(command, flags) as call:
        hand_network(call, graph, classes, counts)
        return call.finish(PassageResult, progress)


def _several(given: Any) -> list[Any]:
    return [given] if is_path(given) or isinstance(given, Result) else list(given)


def _saved(call: Call, number: int, system: Result | PathLike) -> str:
    if is_path(system):
        return located(system)
    if not isinstance(system, Result):
        raise InputError(f"A system must be a result or a path, not a {type(system).__name__}.")
    name = f"system {number}.json"
    (call.folder / name).write_bytes(system._files["result.json"])
    return name


def _saved_path(cell: Any) -> Any:
    return located(cell) if is_path(cell) and cell != "" else cell
