"""Runs a module and prints its peak resident set in kB. ``getrusage`` would count the parent's, which survives exec."""

import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    del sys.argv[0]
    runpy.run_module(sys.argv[0], run_name="__main__")
    print(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
