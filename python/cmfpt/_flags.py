"""Keywords as the command's flags, and the flags in its messages as keywords."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._labels import text_of

_YES_OR_NO = {"header", "table_header"}

# The words that a message may give as a flag's value. Any other word after a flag is the sentence going on.
_VALUES = "all largest strict keep drop walk once none auto yes no strength edges contacts rook queen".split()
_FLAG = re.compile(rf"(?<![\w/\\-])--([a-z]+(?:-[a-z]+)*)(?: ({'|'.join(_VALUES)})\b)?")
_FLAG_IN_A_LIST = re.compile(r"""(?m)^  --([a-z-]+)[ =](['"]?)((?:(?! --).)+?)\2  for """)


def words_of(flags: Mapping[str, Any]) -> list[str]:
    words = []
    for keyword, value in flags.items():
        flag = "--" + keyword.replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            if keyword in _YES_OR_NO:
                words += [flag, "yes" if value else "no"]
            elif value or keyword == "directed":
                words.append(flag if value else "--undirected")
        elif value is not None:
            text = _value(keyword, value)
            words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return words


def reworded(message: str) -> str:
    message = _FLAG_IN_A_LIST.sub(lambda match: f"  {match[1].replace('-', '_')}={match[3]!r}  for ", message)
    return _FLAG.sub(_keyword, message)


def _keyword(match: re.Match[str]) -> str:
    if match[1] == "help":
        return match[0]
    keyword = match[1].replace("-", "_")
    return f'{keyword}="{match[2]}"' if match[2] else f"`{keyword}`"


def _value(keyword: str, value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return ",".join(f"{_item(name)}={_joined('+', terms)}" for name, terms in value.items())
    if not _is_several(value):
        return text_of(value)
    if keyword == "size":
        return _joined("x", value)
    if keyword == "rates":
        return ",".join(_joined("/", pair) for pair in value)

    # The command tries each comma of this pair as the place to cut, and knows no quotes there.
    return ",".join(map(text_of if keyword == "polarisation" else _item, value))


def _is_several(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _joined(sign: str, value: Any) -> str:
    return sign.join(map(_item, value)) if _is_several(value) else _item(value)


def _item(value: Any) -> str:
    text = os.fsdecode(value) if isinstance(value, os.PathLike) else text_of(value)
    return f'"{text}"' if "," in text else text
