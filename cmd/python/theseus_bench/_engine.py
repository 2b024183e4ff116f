"""Starts the binary and talks to it. cmd/internal/python describes the messages."""

from __future__ import annotations

import atexit
import contextlib
import importlib.metadata
import io
import itertools
import json
import os
import queue
import subprocess
import sys
import threading
import warnings
import weakref
from pathlib import Path
from typing import Any, Mapping, Sequence

from . import _functions, _values

FOLDER = Path(__file__).resolve().parent


class Error(Exception):
    """Theseus refused a call, or could not finish it."""

    __module__ = "theseus_bench"
    answers: Sequence[dict[str, str]] = ()  # if a reader asked: the arguments of each answer, as code


class EngineError(Error):
    """The engine could not start, or has ended."""

    __module__ = "theseus_bench"


class Note(UserWarning):
    """What the command would say on standard error, such as how it understood a table."""

    __module__ = "theseus_bench"


class Tagged:
    """A value as it is sent, such as the name of a builtin."""

    def __init__(self, tag: str, *parts: Any) -> None:
        self.tag, self.parts = tag, parts


def find_binary() -> str:
    name = "theseus.exe" if sys.platform == "win32" else "theseus"
    if os.environ.get("THESEUS_BINARY"):
        return os.environ["THESEUS_BINARY"]
    places = []
    for wheel in importlib.metadata.distributions(name="theseus-bench", path=[str(FOLDER.parent)]):
        places += [Path(str(file.locate())) for file in wheel.files or [] if file.name == name]
    places.insert(0, FOLDER.parent / "bin" / name)  # of pip install --target
    places.append(FOLDER.parent.parent.parent / "bin" / name)  # of make build, in a clone
    for place in filter(Path.is_file, places):
        return str(place.resolve())
    raise EngineError(f"the program {name} is missing; install the package again, or set THESEUS_BINARY to its path")


def folder() -> str:
    try:
        return os.getcwd()
    except FileNotFoundError:  # it has been deleted, which matters only to a call that names a file
        return ""


def in_notebook() -> bool:
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def warn(note: str) -> None:
    """Gives a note as a warning at the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(note.rstrip("\n"), Note, stacklevel=level)


class Engine:
    """One process. Threads do the reading and writing, so that Ctrl-C cannot cut a message in two."""

    def __init__(self, flags: Sequence[str]) -> None:
        command = [find_binary(), "python-engine", *flags] + ["--notebook"] * in_notebook()
        # In a group of its own, it does not get the Ctrl-C that is meant for Python.
        group = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
        try:
            self.process: Any = subprocess.Popen(
                command, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                start_new_session=True, creationflags=group,
            )
        except OSError as error:
            raise EngineError(f"cannot start {command[0]}: {error}") from None
        self.ids, self.ended = itertools.count(1), ""
        self.outbox: queue.SimpleQueue[list[Any] | None] = queue.SimpleQueue()
        self.inboxes: dict[int, queue.SimpleQueue[Any]] = {}
        self.callbacks: list[int] = []  # those under way, the innermost last
        self.functions: weakref.WeakValueDictionary[int, _functions.Passed] = weakref.WeakValueDictionary()
        for job in (self.write, self.read):
            threading.Thread(target=job, name="theseus", daemon=True).start()

    def write(self) -> None:
        with contextlib.suppress(OSError), self.process.stdin as pipe:  # the reader tells of a dead engine
            for parts in iter(self.outbox.get, None):
                while parts:
                    rest = memoryview(parts.pop(0))
                    while rest:
                        rest = rest[pipe.write(rest) :]
                    del rest

    def read(self) -> None:
        try:
            with io.BufferedReader(self.process.stdout) as lines:
                for line in lines:
                    self.deliver(line)
        except ValueError:  # half a message
            self.process.kill()
        finally:
            status = self.process.wait()
            self.ended = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            self.outbox.put(None)

    def deliver(self, line: bytes) -> None:
        """Decodes even what nobody waits for, so that its objects are dropped."""
        kind, call, value = json.loads(line, object_hook=lambda tagged: _values.decode(self, tagged))
        with contextlib.suppress(KeyError):
            self.inboxes[call].put((kind, value))

    def send(self, blobs: Sequence[Any] = (), **message: Any) -> None:
        """Takes no lock, because __del__ calls it."""
        if not self.ended:  # once it has, Python may be shutting down, and json gone
            line = json.dumps({**message, "blobs": [len(blob) for blob in blobs]}) + "\n"
            self.outbox.put([line.encode(), *blobs])

    def receive(self, inbox: queue.SimpleQueue[Any]) -> Any:
        while not self.ended or not inbox.empty():
            with contextlib.suppress(queue.Empty):
                return inbox.get(timeout=0.1)  # a signal does not always end a wait
        raise EngineError(f"the Theseus engine {self.ended}, and its objects are lost; restart() starts another")

    def call(self, function: Any, args: Sequence[Any], kwargs: Mapping[str, Any], journaled: bool = False) -> Any:
        encoder = _values.Encoder(self, journaled)  # it holds what the call needs, until the call ends
        value, call = encoder.encode((function, args, kwargs)), next(self.ids)
        inbox = self.inboxes[call] = queue.SimpleQueue()
        try:
            parent = (self.callbacks[-1:] or [0])[0]
            self.send(encoder.take_blobs(), kind="call", id=call, parent=parent, folder=folder(), value=value)
            return self.await_result(inbox, encoder)
        except BaseException:
            self.send(kind="cancel", id=call)
            raise
        finally:
            del self.inboxes[call]

    def await_result(self, inbox: queue.SimpleQueue[Any], encoder: _values.Encoder) -> Any:
        raised: Exception | None = None
        while True:
            kind, value = self.receive(inbox)
            if kind == "return":
                return value
            elif kind == "raise":
                error = Error(value[0])
                by_callback, error.answers = value[1:]
                raise raised if by_callback and raised is not None else error
            elif kind == "print":
                sys.stdout.write(value)
            elif kind == "note":
                warn(value)
            elif kind == "display":
                data, metadata = json.loads(value)
                importlib.import_module("IPython.display").display(data, metadata=metadata, raw=True)
            else:
                raised = self.call_back(encoder, *value)

    def call_back(self, encoder: _values.Encoder, callback: int, *request: Any) -> Exception | None:
        """Runs a function for the engine, and returns its exception, if any."""
        self.callbacks.append(callback)
        try:
            result, seconds = _functions.run(*request)
            value = encoder.encode(result)
            self.send(encoder.take_blobs(), kind="return", parent=callback, value=value, seconds=seconds)
            return None
        except Exception as error:
            self.send(kind="raise", parent=callback, value=_functions.explain(error))
            return error
        finally:
            self.callbacks.remove(callback)
            encoder.objects.clear()

    def stop(self) -> None:
        """The engine ends with its input."""
        self.outbox.put(None)
        try:
            self.process.wait(timeout=5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.ended = self.ended or "was stopped"


running: Engine | None = None
last_flags: Sequence[str] = []
starting = threading.RLock()


def current() -> Engine:
    global running
    with starting:
        running = running or Engine(last_flags)
        return running


def operate(name: str, *args: Any) -> Any:
    """Calls one of the engine's functions that are no builtins."""
    return current().call(Tagged("operation", name), args, {})


def builtin(name: str, /, *args: Any, **kwargs: Any) -> Any:
    return current().call(Tagged("builtin", name), args, kwargs)


def restart(**flags: Any) -> None:
    """Ends the engine, with all its objects, and starts another.

    The keywords are the command's flags, as in restart(jobs=4, seed=1, max_edges=10**9, quiet=True).
    """
    global running, last_flags
    with starting:
        stop()
        last_flags = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
        running = None
        try:
            operate("same", None)
        except EngineError:
            running, last_flags = None, []
            raise EngineError(f"the engine did not start with {flags}; `theseus --help` lists the flags") from None


@atexit.register
def stop() -> None:
    if running is not None:
        running.stop()


def disown() -> None:
    """Leaves the engine to the parent of a fork. The child's copy of the pipe would keep it alive."""
    global running, starting
    if running is not None:
        running.ended, running.process.returncode = "belongs to the parent process", 0
        running.process.stdin.close()
    running, starting = None, threading.RLock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=disown)
