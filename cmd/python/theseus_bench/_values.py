"""Objects that live in the engine, and the form in which values travel."""

from __future__ import annotations

import base64
import datetime
import json
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NoReturn

from . import _engine, _frames, _functions, _networks, _registry


class Value:
    """A value that stays in the engine for as long as Python holds it."""

    __module__ = "theseus_bench"
    _owner: _engine.Engine
    _id: int

    def to_pandas(self) -> Any:
        """Returns a DataFrame: the rows of a Table or a Stream, the edges of a Graph, or the members of Communities."""
        return _frames.frame_of(self._operate(TypeError, "columns"))

    def to_networkx(self) -> Any:
        """Returns a Graph as a list of networkx graphs, or a Snapshot as one."""
        return _networks.exported(self, "networkx")

    def to_igraph(self) -> Any:
        """Returns a Graph as a list of igraph graphs, or a Snapshot as one."""
        return _networks.exported(self, "igraph")

    def _operate(self, failure: type[Exception], name: str, *args: Any) -> Any:
        """Fails with the exception that Python expects of the operation."""
        try:
            return _engine.operate(name, self, *args)
        except _engine.EngineError:
            raise
        except _engine.Error as error:
            raise failure(str(error)) from None

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            return self._operate(TypeError, "slice", key.start, key.stop, key.step)
        return self._operate(KeyError if isinstance(key, str) else IndexError, "index", key)

    def __iter__(self) -> Iterator[Any]:
        if type(self).__name__ in ("Graph", "Communities"):  # all their steps at once might not fit in memory
            return (self[step] for step in range(len(self)))
        return iter(self._operate(TypeError, "list"))

    def __len__(self) -> int:
        return self._operate(TypeError, "len")

    def __bool__(self) -> bool:
        return self._operate(TypeError, "bool")

    def __contains__(self, item: Any) -> bool:
        return self._operate(TypeError, "contains", item)

    def __eq__(self, other: object) -> bool:
        return self._operate(TypeError, "equal", other) if isinstance(other, Value) else NotImplemented

    def __hash__(self) -> int:
        return self._operate(TypeError, "hash")

    def __add__(self, other: Any) -> Any:
        return self._operate(TypeError, "add", other)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return _engine.current().call(self, args, kwargs)

    def __repr__(self) -> str:
        try:
            return _engine.operate("str", self)
        except _engine.EngineError:
            return f"<{type(self).__name__} of an engine that has ended>"

    def _repr_mimebundle_(self, **_: Any) -> Any:
        data, metadata = json.loads(_engine.operate("render", self))
        return data, metadata or {}

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} lives in the engine; save it with write(), or take its to_pandas()")

    def __del__(self) -> None:
        if "_id" in vars(self):
            self._owner.send(kind="drop", id=self._id)

    if not TYPE_CHECKING:  # a checker would take any misspelt name for one of these

        def __getattr__(self, name: str) -> Any:
            """Finds what the registry does not list, such as the fields of a struct."""
            if name.startswith("_"):
                raise AttributeError(name)
            return self._operate(AttributeError, "getattr", name)


def decode(engine: _engine.Engine, tagged: dict[str, list[Any]]) -> Any:
    ((tag, parts),) = tagged.items()
    if tag == "object":
        value: Value = object.__new__(_registry.TYPES.get(parts[1], Value))
        value._owner, value._id = engine, parts[0]
        return value
    if tag == "function":
        return getattr(engine.functions.get(parts[0]), "function", _functions.forgotten)
    if tag == "dict":
        return dict(zip(parts[::2], parts[1::2]))
    if tag == "bytes":
        return base64.b64decode(parts[0])
    return set(parts) if tag == "set" else tuple(parts)


class File:
    """Bytes that travel beside a message."""

    def __init__(self, name: str, data: Any) -> None:
        self.name, self.data = name, data


class Encoder:
    """Turns the values of one call into what json can write."""

    def __init__(self, engine: _engine.Engine, journaled: bool) -> None:
        self.engine, self.journaled = engine, journaled
        self.blobs: list[Any] = []
        self.objects: list[Value] = []  # none may be dropped before the message is sent
        self.functions: list[_functions.Passed] = []

    def take_blobs(self) -> list[Any]:
        blobs, self.blobs = self.blobs, []
        return blobs

    def encode(self, value: Any) -> Any:
        if value is None or isinstance(value, (bool, int, str)):
            return value
        if isinstance(value, float):
            return value if math.isfinite(value) else {"float": [str(value)]}
        if isinstance(value, (list, tuple)):
            items = [self.encode(item) for item in value]
            return items if isinstance(value, list) else {"tuple": items}
        if isinstance(value, Value):
            if value._owner is not self.engine:
                raise _engine.EngineError(f"this {type(value).__name__} is from before a restart or a fork")
            self.objects.append(value)
            return {"object": [value._id]}
        if isinstance(value, _engine.Tagged):
            return {value.tag: value.parts}
        if isinstance(value, File):
            self.blobs.append(value.data)
            return {"file": [value.name, len(self.blobs) - 1]}
        if isinstance(value, Mapping):
            return {"dict": [self.encode(part) for item in value.items() for part in item]}
        if id(value) in _registry.NAMES:
            return {"builtin": [_registry.NAMES[id(value)]]}
        if callable(value):
            passed = _functions.Passed(value, next(self.engine.ids))
            self.engine.functions[passed.id] = passed
            self.functions.append(passed)
            return {"function": passed.parts(self.journaled)}
        return self.encode(plain(value))


def plain(value: Any) -> Any:
    """Returns what a script would write for one of Python's other values."""
    if _frames.is_frame(value):
        return _frames.table_of(value)
    if isinstance(value, _functions.Steps):
        return value.as_graph()
    if _networks.is_network(value):
        raise TypeError("a networkx or igraph graph cannot stand here; read_graph([graph, ...]) makes a Graph of them")
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        seconds = value.total_seconds()
        return f"{seconds // 86400:.0f}d" if seconds % 86400 == 0 else f"{seconds:f}s"
    if isinstance(value, datetime.tzinfo):
        return _frames.zone_name(value)
    if type(value).__name__ in ("datetime64", "timedelta64"):
        return value.astype(type(value).__name__ + "[us]").item()
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, (set, frozenset)):  # whose own order differs from run to run
        return sorted(value, key=lambda item: (0, item) if isinstance(item, (int, float)) else (1, repr(item)))
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"Theseus cannot take a value of type {type(value).__name__}")
