"""The command's files as labelled DataFrames. Each is parsed when it is first asked for."""

import html
import io
import json
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._errors import CmfptError
from ._labels import Labels, index_of, unguarded

_CLASS_COLUMNS = {"class", "source", "target", "party", "majority", "minority"}
_TEXT_COLUMNS = _CLASS_COLUMNS | {"id", "node", "name", "term", "state", "chamber", "column"}
_TEXT_COLUMNS |= {"group", "unit", "first", "second", "reason"}

Report = Callable[[], dict[str, bytes]]


@dataclass
class Names:
    """The caller's own ids and classes, where they came as objects."""

    ids: Labels | None = None
    classes: Labels | None = None


def _restored(labels: Labels | None, texts: list[str]) -> pd.Index:
    return index_of(texts) if labels is None else labels.restore(texts)


class Result:
    """What a command found. Its tables, by the names of their files, and the keys of its JSON are attributes."""

    # Gives the files of the report, where it is drawn only when it is asked for.
    _report: Report | None = None

    def __init__(
        self, files: dict[str, bytes], summary: str, warnings: list[str], names: Names, report: Report | None = None
    ) -> None:
        self.summary = summary
        self.warnings = warnings
        self._files = files
        self._names = names
        self._report = report
        self._tables: dict[str, pd.DataFrame] = {}

    @cached_property
    def data(self) -> dict[str, Any]:
        """result.json as it was written, in which classes are text."""
        return dict(json.loads(self._files.get("result.json", b"{}")))

    @property
    def table_names(self) -> list[str]:
        return sorted(name[:-4] for name in self._files if name.endswith(".csv") and "/" not in name)

    def table(self, name: str) -> pd.DataFrame:
        """One of the CSV files, with the caller's ids and classes. A table of nodes is indexed by id."""
        if name not in self._tables:
            if name not in self.table_names:
                raise KeyError(f"There is no table {name!r}. There are: {', '.join(self.table_names) or 'none'}.")
            self._tables[name] = self._parse(name)
        return self._tables[name]

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes all that the command would write with --out, over any files of the same names."""
        files = self._all_files()
        for name in sorted(files, key=lambda name: name == "result.json"):
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files[name])
        return Path(folder)

    def save_report(self, path: str | os.PathLike[str]) -> Path:
        """Writes the report, which is one HTML file with its figures inside."""
        files = self._all_files()
        if "report.html" not in files:
            raise CmfptError("This result has no report.")
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_bytes(files["report.html"])
        return Path(path)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the report itself, so that it needs no program, and no later release draws it otherwise."""
        return {**self.__dict__, "_files": self._all_files(), "_report": None}

    def _all_files(self) -> dict[str, bytes]:
        if self._report is not None:
            self._files.update(self._report())
        return self._files

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name not in ("data", "table_names"):
            for table in self.table_names:
                if table.replace("-", "_") == name:
                    return self.table(table)
            if name in self.data:
                return self.data[name]
        raise AttributeError(f"This result has no {name!r}. See dir(result).")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.data, *(name.replace("-", "_") for name in self.table_names)})

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        warnings = "".join(f"<li>{html.escape(warning)}</li>" for warning in self.warnings)
        return f"<pre>{html.escape(self.summary)}</pre>" + (f"<b>Warnings</b><ul>{warnings}</ul>" if warnings else "")

    def _parse(self, name: str) -> pd.DataFrame:
        # From 3.1 on, pandas reads numbers exactly by default and warns of the argument.
        version = [int(number) for number in re.findall(r"\d+", pd.__version__)]
        frame = pd.read_csv(
            io.BytesIO(self._files[f"{name}.csv"]),
            dtype=dict.fromkeys(_TEXT_COLUMNS, str),
            keep_default_na=False,
            na_values=[""],
            **({"float_precision": "round_trip"} if version < [3, 1] else {}),
        ).rename(columns=unguarded)
        ids = None
        for column in _TEXT_COLUMNS.intersection(frame.columns):
            holds_ids = column in ("id", "node") or (column in ("source", "target") and name.endswith("edges"))
            labels = self._names.ids if holds_ids else self._names.classes if column in _CLASS_COLUMNS else None
            codes, texts = pd.factorize(frame[column])
            values = _restored(labels, list(map(unguarded, texts.tolist())))
            if column in ("id", "node") and "rank" not in frame.columns:
                ids = values.take(codes)
                ids = ids.rename(column) if ids.names == [None] else ids
                del frame[column]
            else:
                flat = values.to_flat_index()
                flat = flat.astype(object) if codes.min(initial=0) < 0 and flat.dtype.kind in "iub" else flat
                frame[column] = pd.Series(flat).reindex(codes).array
        if ids is not None:
            return frame.set_axis(ids, axis=0)
        return frame.set_index(["source", "target"]) if name.endswith("pairs") and "term" not in frame else frame


class PassageResult(Result):
    """Passage times between classes. In a matrix, a row is the class where the walker starts."""

    # Begins the names of this result's tables, where a command writes those of several.
    _prefix = ""

    @cached_property
    def classes(self) -> pd.Index:
        return _restored(self._names.classes, self.data["classes"]).to_flat_index().rename(None)

    @property
    def tau(self) -> pd.DataFrame:
        """The mean number of steps. The diagonal holds return times."""
        return self.matrix("tau")

    @property
    def tau_null(self) -> pd.DataFrame:
        """The mean of tau with the classes shuffled."""
        return self.matrix("tau_null")

    @property
    def tau_normalised(self) -> pd.DataFrame:
        """tau / tau_null. Above 1, the column's class is harder to reach than by chance."""
        return self.matrix("tau_normalised")

    @property
    def tau_normalised_se(self) -> pd.DataFrame:
        return self.matrix("tau_normalised_se")

    @property
    def p_adjusted(self) -> pd.DataFrame:
        """The two-sided p-value, with all pairs of different classes allowed for."""
        return self.matrix("p_adjusted")

    @property
    def pairs(self) -> pd.DataFrame:
        """Every matrix as a column, indexed by source and target."""
        return self.table(self._prefix + "pairs")

    @property
    def nodes(self) -> pd.DataFrame:
        """A row for each node that was analysed, indexed by id."""
        return self.table(self._prefix + "nodes")

    @property
    def polarisation(self) -> dict[str, Any] | None:
        """The index and the ratio of two classes. Their nodes are ranked in table("polarisation")."""
        found = self.data.get("polarisation")
        if found is None:
            return None
        own = dict(zip(self.data["classes"], self.classes))
        numbers = {key: float(value) if value == "Infinity" else value for key, value in found.items()}
        return {**numbers, "majority": own[found["majority"]], "minority": own[found["minority"]]}

    @cached_property
    def profile(self) -> list["PassageResult"]:
        """A result for each horizon, in the order given; table("profile") has all their pairs. This is the first."""
        if "profile" not in self.data:
            return [] if self.data.get("horizon") is None else [self]
        rows = self.table("profile")
        parts = [PassageResult._within(self, data) for data in self.data["profile"]]
        for part in parts:
            own = rows[rows["horizon"] == part.data["horizon"]]
            part._tables["pairs"] = own.drop(columns="horizon").set_index(["source", "target"])

        # The other files, those of nodes among them, are of the first horizon alone.
        for part in parts[1:]:
            part._files, part._report = {}, None
        return parts

    def matrix(self, name: str) -> pd.DataFrame:
        """Any matrix of result.json. An undefined entry is NaN."""
        values = np.array(self.data[name], dtype=float)
        return pd.DataFrame(values, self.classes.rename("source"), self.classes.rename("target"))

    def by_node(self, measure: str = "time") -> pd.DataFrame:
        """Nodes by target classes, for one of time, normalised, local, p, q and sd."""
        columns = [f"{measure}_to_{name}" for name in self.data["classes"]]
        if columns[0] not in self.nodes.columns:
            known = dict.fromkeys(name.split("_to_")[0] for name in self.nodes.columns if "_to_" in name)
            raise KeyError(f"The nodes have no {measure!r}. They have: {', '.join(known)}.")
        return self.nodes[columns].set_axis(self.classes.rename("target"), axis=1)

    def __getattr__(self, name: str) -> Any:
        value = super().__getattr__(name)
        if isinstance(value, list) and name in ("class_sizes", "mean_strengths"):
            return pd.Series(np.array(value, dtype=float), self.classes, name=name)
        return self.matrix(name) if isinstance(value, list) and value and isinstance(value[0], list) else value

    @classmethod
    def _within(cls, whole: Result, data: dict[str, Any], prefix: str = "") -> "PassageResult":
        part = cls(whole._files, whole.summary, whole.warnings, whole._names, whole._report)
        part.data, part._prefix = data, prefix
        return part


class CityResult(Result):
    """Segregation where people live, where they move, or both. The indices are in the table segregation."""

    @cached_property
    def residential(self) -> PassageResult | None:
        return self._layer("residential")

    @cached_property
    def dynamic(self) -> PassageResult | None:
        return self._layer("dynamic")

    def _layer(self, kind: str) -> PassageResult | None:
        return PassageResult._within(self, self.data[kind], kind + "-") if self.data.get(kind) else None


class RollCallResult(Result):
    """The terms of a legislature. The tables series, pairs and polarisation cover them all."""

    @cached_property
    def terms(self) -> dict[str, PassageResult]:
        """Each term's matrices, by its name."""
        terms = {}
        for data in self.data["results"]:
            term = terms[data["term"]] = PassageResult._within(self, data)
            rows = self.table("pairs")
            term._tables["pairs"] = rows[rows["term"] == data["term"]].set_index(["source", "target"])
        return terms
