"""DataFrames, in and out. pandas is imported only by those who use it."""

from __future__ import annotations

import datetime
import importlib
import sys
from typing import Any, Sequence

from . import _engine, _values

LIST_SEPARATOR = "\x1f"  # between the items of a list in a cell; no name has it


def is_frame(value: Any) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def zone_name(zone: datetime.tzinfo) -> str:
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)  # of zoneinfo, and of pytz
    name = name or getattr(zone, "_filename", "").rpartition("zoneinfo/")[2]  # of dateutil
    if name:
        return name
    if zone.utcoffset(None) is None:
        raise _engine.Error(f'the zone {zone} has no name; convert the times, as with tz_convert("Europe/Paris")')
    return datetime.time(tzinfo=zone).isoformat()[len("00:00:00") :] if zone.utcoffset(None) else "UTC"


def named_columns(frame: Any) -> list[tuple[str, Any]]:
    """Returns the columns, after the index unless that only numbers the rows. That of a matrix names them."""
    index, columns = frame.index, [(str(name), column) for name, column in frame.items()]
    if index.names == [None] and index.dtype.kind in "iu" and not index.equals(frame.columns):
        return columns
    levels = [("" if name is None else str(name), index.get_level_values(i)) for i, name in enumerate(index.names)]
    return [(name, level.to_series()) for name, level in levels if name not in dict(columns)] + columns


def cells(column: Any) -> list[Any]:
    return [None if missing else cell for cell, missing in zip(column.tolist(), column.isna().tolist())]


def table_of(frame: Any) -> Any:
    columns = named_columns(frame)
    if len(dict(columns)) < len(columns):
        raise _engine.Error("two columns of the DataFrame have the same name")
    return _engine.operate("table", {name or "index": cells(column) for name, column in columns})


def is_list(cell: Any) -> bool:
    return isinstance(cell, (list, tuple, set, frozenset)) or getattr(cell, "ndim", 0) > 0


def text_of(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():  # pandas turns ids into floats if one is missing
        return str(int(cell))
    if is_list(cell):
        return LIST_SEPARATOR.join(map(text_of, cell if isinstance(cell, (list, tuple)) else _values.plain(cell)))
    return "" if cell is None else str(cell)


def packed_texts(texts: Sequence[str]) -> _values.File:
    data = "\0".join(texts).encode("utf-8", "replace") + b"\0"
    if data.count(0) != max(len(texts), 1):
        raise _engine.Error("a cell has the character NUL, which no name may have")
    return _values.File("texts", data)


def packed(column: Any, implied: dict[str, Any]) -> _values.File:
    """Returns a column as cmd/internal/python takes it, and adds the arguments that it implies."""
    kind, is_numpy = column.dtype.kind, isinstance(column.dtype, sys.modules["numpy"].dtype)
    if kind == "M":
        zone = column.dt.tz
        if zone is not None:
            implied.setdefault("timezone", zone)
            column = column.dt.tz_convert(None)
        dates = column.to_numpy().astype("<M8[us]")
        return _values.File("local_dates" if zone is None else "dates", dates.tobytes())
    if kind == "m":
        return packed(column.dt.total_seconds(), implied)
    if is_numpy and kind in "if":
        name, dtype = ("floats", "<f8") if kind == "f" else ("ints", "<i8")
        return _values.File(name, column.to_numpy(dtype).tobytes())
    try:
        return packed_texts(column.tolist())
    except TypeError:  # not all are strings
        values = cells(column)
    if any(map(is_list, values)):
        implied["split"] = LIST_SEPARATOR
    return packed_texts([text_of(cell) for cell in values])


def file_of(frame: Any) -> tuple[Any, dict[str, Any]]:
    """Returns a frame as a file for the readers, and the arguments that say what its CSV would not."""
    implied: dict[str, Any] = {}
    columns = [(name, packed(column, implied)) for name, column in named_columns(frame)]
    return _engine.operate("csv", "the DataFrame", len(frame), columns), implied


def frame_of(columns: dict[str, Any]) -> Any:
    pandas = importlib.import_module("pandas")
    return pandas.DataFrame({name: series_of(column, pandas) for name, column in columns.items()})


def series_of(column: Any, pandas: Any) -> Any:
    numpy = importlib.import_module("numpy")
    if isinstance(column, list):
        kinds = set(map(type, column))
        if kinds == {int, type(None)}:
            return pandas.Series(column, dtype="Int64")
        return pandas.Series(column, dtype=object if kinds <= {type(None)} else None)
    kind, data, *rest = column
    if kind == "floats":
        return pandas.Series(numpy.frombuffer(data, "<f8").copy())
    if kind == "dates":
        dates, zone = pandas.Series(numpy.array(data, "<i8").view("<M8[us]")), rest[0]
        return dates if zone is None else dates.dt.tz_localize("UTC").dt.tz_convert(zone)
    codes, values = numpy.frombuffer(data, "<i4"), rest[0]
    if (codes < 0).any():
        values = values + [None]  # which -1 takes
    return series_of(values, pandas).take(codes).reset_index(drop=True)
