"""Prints the processor time of reading a million rows from a DataFrame, as a multiple of that from their CSV.

It counts Python and the engine, and reads Linux's /proc. Usage: frame_speed.py numbers|names|dates
"""

from __future__ import annotations

import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import theseus_bench as th
from theseus_bench import _engine

ROWS, NODES, REPEATS = 1_000_000, 10_000, 5


def processor_seconds() -> float:
    threads = Path(f"/proc/{_engine.current().process.pid}/task").glob("*/schedstat")
    return time.process_time() + sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def cost(source: Any, window: Any) -> float:
    start = processor_seconds()
    th.read_graph(source, window)
    return processor_seconds() - start


def main(kind: str) -> None:
    th.restart(quiet=True)
    rng = np.random.default_rng(1)
    names = np.arange(NODES) if kind == "numbers" else np.array([f"user{i}" for i in range(NODES)], object)
    frame = pd.DataFrame({"source": rng.choice(names, ROWS), "target": rng.choice(names, ROWS)})
    frame["time"] = np.sort(rng.integers(100 * 86400, size=ROWS))
    if kind == "dates":
        frame["time"] = pd.to_datetime(frame["time"] + 1_600_000_000, unit="s", utc=True).dt.tz_convert("Europe/Paris")
    frame.to_csv("rows.csv", index=False)
    costs = np.array([[cost(source, "1d") for source in (frame, "rows.csv")] for _ in range(REPEATS)]).sum(axis=0)
    print(costs[0] / costs[1])


main(sys.argv[1])
