"""The command knows ids and classes as text. This gives each of the caller's values a text, and finds it again."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import chain, count, repeat
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError

# What the command would trim, or take for the apostrophe that guards a formula.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\xa0\ud800-\udfff]")
_GUARD = re.compile(r"^'(?='*[=+@-])")
_ALTERED = re.compile(r"[^\x20-\x7e\n]|\n[ '\n]| \n")


def text_of(value: Any) -> str:
    """The same under every version of NumPy, and for a number the same as the command's."""
    if isinstance(value, tuple):
        return "(" + ", ".join(map(text_of, value)) + ")"
    if isinstance(value, (float, np.floating)):
        is_whole = float(value).is_integer() and abs(float(value)) < 1e18
        return str(int(value)) if is_whole else str(value).replace("e", "E")
    return str(value)


def tidy(text: str) -> str:
    """A form of the text that the command leaves as it is."""
    return _GUARD.sub("’", _CONTROL.sub(" ", unicodedata.normalize("NFC", text)).strip()) or "(empty)"


def unguarded(field: str) -> str:
    """A field of a CSV file, less the apostrophe that keeps a spreadsheet from running it."""
    return _GUARD.sub("", field) if field.startswith("'") else field


def index_of(values: Iterable[Any]) -> pd.Index:
    """An index that changes no value's type, as pandas would in making 1 a float beside 1.5 or None."""
    if isinstance(values, (pd.Index, range)):
        return values if isinstance(values, pd.Index) else pd.RangeIndex(values)
    items = values.tolist() if isinstance(values, (np.ndarray, pd.Series)) else list(values)
    kinds = set(map(type, items))
    if kinds == {tuple} and len(set(map(len, items))) == 1 and len(items[0]) > 1:
        return pd.MultiIndex.from_tuples(items)
    if kinds == {int} and -(2**63) <= min(items) and max(items) < 2**63:
        return pd.Index(np.array(items, np.int64))
    return pd.Index(items, dtype=None if len(kinds) == 1 else object, tupleize_cols=False)


def series_of(values: Iterable[Any], index: pd.Index | None = None) -> pd.Series:
    return pd.Series(index_of(values).to_flat_index(), index)


def describe(values: Iterable[Any]) -> str:
    """The first few values, with their type."""
    few = [value for value, _ in zip(values, range(3))]
    shown = ", ".join(repr(value) if isinstance(value, str) else text_of(value) for value in few)
    return f"{shown} ({type(few[0]).__name__})"


class Labels:
    """Distinct values, each with a text."""

    def __init__(self, values: pd.Index, texts: list[str] | None = None) -> None:
        self.values = values
        self.items: list[Any] = values.tolist()
        self.texts = _texts(self.items) if texts is None else texts

    def joined(self, other: "Labels", what: str) -> "Labels":
        """These and the other's values. The command joins by text, so a text must mean the same value in both."""
        if other is self or other.items == self.items:
            return self
        own = dict(zip(self.texts, self.items))
        twins = {item: own[text] for text, item in zip(other.texts, other.items) if own.setdefault(text, item) != item}
        if twins:
            raise InputError(
                f"The ids of {what} include {describe(twins)}, but the graph has {describe(twins.values())}. Ids are "
                "joined by value, so give both the same type and spelling."
            )
        return self if len(own) == len(self.items) else Labels(index_of(own.values()), list(own))

    def restore(self, texts: list[str]) -> pd.Index:
        """The values behind the texts. A text of the command's own stays text, or is a number among numbers."""
        if texts == self.texts:
            return self.values.copy()
        place = dict(zip(self.texts, range(len(self.texts))))
        places = np.fromiter(map(place.get, texts, repeat(-1)), np.int64, len(texts))
        if places.min(initial=0) >= 0:
            return self.values.take(places)

        unknown = [text for text, at in zip(texts, places.tolist()) if at < 0]
        whole = self.values.dtype.kind in "iu" and all(re.fullmatch(r"0|-?[1-9][0-9]*", text) for text in unknown)
        return index_of(
            self.items[at] if at >= 0 else int(text) if whole else text for text, at in zip(texts, places.tolist())
        )


def tell_apart(sets: list[Labels]) -> None:
    """Where two values of one set share a text, as 1 and "1" do, numbers the second's in every set."""
    later = {}
    for labels in (labels for labels in sets if len(set(labels.texts)) < len(labels.texts)):
        # Numbers come first, as a column of them has no texts to change.
        first: dict[str, Any] = {}
        pairs = sorted(zip(labels.items, labels.texts), key=lambda pair: isinstance(pair[0], str))
        later.update({item: text for item, text in pairs if first.setdefault(text, item) is not item})
    if later:
        taken = set(chain.from_iterable(labels.texts for labels in sets))
        for item, text in later.items():
            later[item] = unused(text, taken)
        for labels in sets:
            labels.texts = list(map(later.get, labels.items, labels.texts))


def unused(text: str, taken: set[str]) -> str:
    """Takes the text, or else the first of "text (2)", "text (3)" and so on that is free."""
    text = next(name for name in chain([text], (f"{text} ({number})" for number in count(2))) if name not in taken)
    taken.add(text)
    return text


def _texts(items: list[Any]) -> list[str]:
    kinds = set(map(type, items))
    texts = items if kinds == {str} else list(map(str, items) if kinds == {int} else map(text_of, items))

    # One search of all the texts spares most graphs a pass over each.
    lines = "\n".join(["", *texts, ""])
    return list(map(tidy, texts)) if _ALTERED.search(lines) or lines.count("\n") != len(texts) + 1 else texts
