"""Runs a script that ends with write(table, "-"), and reads the table. Usage: read_results.py SCRIPT"""

import io
import subprocess
import sys

import pandas

printed = subprocess.check_output(["theseus", "run", sys.argv[1]])
frame = pandas.read_csv(io.BytesIO(printed), keep_default_na=False, na_values=["", "nan"])
print(frame.to_dict("list"))
