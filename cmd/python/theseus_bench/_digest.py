"""Tells a journal whether a function has been edited."""

from __future__ import annotations

import hashlib
import io
import os
import pickle
import sys
import sysconfig
import types
from pathlib import Path
from typing import Any, Iterator

from . import _engine, _values


def digest(function: Any) -> str:
    """Covers the function's code, and the values, functions, classes and modules of the user's that it names."""
    pickled = io.BytesIO()
    try:
        Pickler(pickled).dump(function)
    except Exception as error:  # what cannot be compared must count as changed
        _engine.warn(f"the journal cannot see edits to {function!r}, and will not reuse its results: {error}")
        return os.urandom(16).hex()
    return hashlib.sha256(pickled.getvalue()).hexdigest()


def is_installed(module: str | None) -> bool:
    file = getattr(sys.modules.get(module or ""), "__file__", None) or ""
    libraries = (sysconfig.get_path("stdlib"), str(_engine.FOLDER))
    ours = (module or "").partition(".")[0] in (__package__, *sys.builtin_module_names)
    return ours or file.startswith(libraries) or "site-packages" in file or "dist-packages" in file


def names_in(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from names_in(constant)


class Pickler(pickle.Pickler):
    """Writes the contents of what pickle would only name. Nothing reads it back."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.fast = True  # the bytes must not depend on which equal values are one object
        self.seen: set[int] = set()

    def persistent_id(self, value: Any) -> Any:
        if isinstance(value, _values.Value):
            return _engine.operate("digest", value)
        if isinstance(value, (set, frozenset)):
            return sorted(value, key=repr)
        if isinstance(value, types.CodeType):
            return [value.co_code, value.co_consts, value.co_names, value.co_varnames]
        if isinstance(value, types.ModuleType):
            file = None if is_installed(value.__name__) else getattr(value, "__file__", None)
            return [value.__name__, file and Path(file).read_bytes()]
        if not isinstance(value, (types.FunctionType, type)):
            return None
        if is_installed(value.__module__) or id(value) in self.seen:
            return [value.__module__, value.__qualname__, getattr(value, "__wrapped__", None)]
        self.seen.add(id(value))
        if isinstance(value, type):
            members = [member for name, member in vars(value).items() if name[0] != "_" or callable(member)]
            return [value.__bases__, [getattr(m, "__func__", getattr(m, "fget", m)) for m in members]]
        used = {name: value.__globals__[name] for name in names_in(value.__code__) if name in value.__globals__}
        captured = [cell.cell_contents for cell in value.__closure__ or ()]
        return [value.__code__, value.__defaults__, value.__kwdefaults__, used, captured]
