"""Makes the package's functions, modules and classes from the engine's registry of builtins."""

from __future__ import annotations

import sys
import types
from inspect import Parameter, Signature
from typing import Any, Callable

from . import _engine, _frames, _functions, _networks, _values

TYPES: dict[str, type[_values.Value]] = {}
NAMES: dict[int, str] = {}  # of the builtins that are passed by name, by the id of their function or class


def declare(package: types.ModuleType) -> list[str]:
    """Fills the package, and returns the names of its properties."""
    properties = []
    for name, kind, doc, parameters in _engine.operate("declarations"):
        owner, _, member = name.rpartition(".")
        value: Any
        if kind == "module":
            value = sys.modules[f"{package.__name__}.{name}"] = types.ModuleType(f"{package.__name__}.{name}", doc)
        elif kind == "type":
            value = TYPES[name] = new_type(name, doc, parameters)
        elif kind == "function":
            value = new_function(name, doc, parameters)
        elif owner:
            value = new_property(member, doc)
        else:
            properties.append(name)
            continue
        if owner not in TYPES and parameters is not None:
            NAMES[id(value)] = name
        setattr(getattr(package, owner) if owner else package, member, value)
    return properties


def signature_of(parameters: list[tuple[Any, ...]]) -> Signature:
    listed, starred = [], False
    for name, keyword_only, *default in parameters:
        kind: Any = Parameter.KEYWORD_ONLY if keyword_only or starred else Parameter.POSITIONAL_OR_KEYWORD
        if name.startswith("*"):
            kind = Parameter.VAR_KEYWORD if name.startswith("**") else Parameter.VAR_POSITIONAL
            starred, default = True, []
        listed.append(Parameter(name.lstrip("*"), kind, default=(default or [Parameter.empty])[0]))
    return Signature(listed, __validate_parameters__=False)


def new_function(name: str, doc: str, parameters: list[tuple[Any, ...]]) -> Callable[..., Any]:
    """The engine checks the arguments. The signature tells help() of them, and us which ones are data."""
    owner, _, member = name.rpartition(".")
    signature = signature_of([("self", False)] * (owner in TYPES) + parameters)
    positional = [p.name for p in signature.parameters.values() if p.kind == p.POSITIONAL_OR_KEYWORD]

    def function(*args: Any, **kwargs: Any) -> Any:
        if name == "detect.python":
            if callable(args[0] if args else kwargs.get("function")):
                return _functions.Detector(*args, **kwargs)
            if len(args) < 2:
                kwargs.setdefault("python", sys.executable)
        if name == "random.shuffle" and args and isinstance(args[0], list):  # the engine would shuffle a copy
            order = _engine.builtin("random.sample", range(len(args[0])), len(args[0]), **kwargs)
            args[0][:] = [args[0][i] for i in order]
            return None
        by_position = dict(zip(positional, args))
        given = {**kwargs, **by_position}
        for parameter, value in given.items():
            if parameter in signature.parameters:
                converted, implied = _networks.as_argument(name, parameter, value)
                (by_position if parameter in by_position else kwargs)[parameter] = converted
                takes = signature.parameters if name != "analyze" else implied  # which hands them to the reader
                kwargs.update({key: implied[key] for key in implied if key in takes and key not in given})
        args = (*by_position.values(), *args[len(by_position) :])
        if owner in TYPES:
            return _engine.operate("method", args[0], member, args[1:], kwargs)
        builtin, journaled = _engine.Tagged("builtin", name), given.get("journal") is not None
        try:
            return _engine.current().call(builtin, args, kwargs, journaled)
        except _engine.Error as error:
            if not _frames.is_frame(given.get("path", given.get("source"))) or not _networks.asks_about_na(error):
                raise
        # A frame has its own missing values, so its NA is a name. Saying so at once would rule out a matrix.
        return _engine.current().call(builtin, args, {**kwargs, "missing": []}, journaled)

    in_module = bool(owner) and owner not in TYPES
    function.__module__ = f"{__package__}.{owner}" if in_module else __package__
    function.__name__, function.__qualname__, function.__doc__ = member, member if in_module else name, doc
    setattr(function, "__signature__", signature)
    return function


def new_property(name: str, doc: str) -> property:
    return property(lambda self: _engine.operate("getattr", self, name), doc=doc)


def new_type(name: str, doc: str, parameters: list[tuple[Any, ...]] | None) -> type[_values.Value]:
    construct = None if parameters is None else new_function(name, doc, parameters)

    def new(cls: type, /, *args: Any, **kwargs: Any) -> Any:
        if construct is None:
            raise TypeError(f"a {name} is not made directly; help({name}) says where it comes from")
        if name == "Table" and len(args) == 1 and _frames.is_frame(args[0]):  # with no rows, it still has columns
            return _frames.table_of(args[0])
        return construct(*args, **kwargs)

    members: dict[str, Any] = {"__doc__": doc, "__module__": __package__, "__new__": new}
    return type(name, (_values.Value,), {**members, "__signature__": signature_of(parameters or [])})
