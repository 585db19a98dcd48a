"""Runs the benchmarks, and prints one Markdown table for each topic.

usage: python benchmarks/run.py [TOPIC...]
"""

import os
import platform
import subprocess
import sys
from importlib import import_module
from pathlib import Path


def report(topic: str) -> None:
    print(f"\n## {topic.capitalize()}\n\n| Work | Measured |\n|---|---|")
    for work, measured in import_module(topic).measure():
        print(f"| {work} | {measured} |", flush=True)


def main() -> int:
    files = sorted(Path(__file__).parent.glob("*.py"))
    topics = [path.stem for path in files if "\ndef measure(" in path.read_text()]
    if unknown := set(sys.argv[1:]) - set(topics):
        sys.exit(f"unknown topic {min(unknown)}; the topics are {', '.join(topics)}")
    if len(sys.argv) == 2:
        report(sys.argv[1])
        return 0
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}", flush=True)
    # A child's peak memory starts from its parent's, so each topic gets a fresh process.
    return max([subprocess.call([sys.executable, __file__, topic]) for topic in sys.argv[1:] or topics])


if __name__ == "__main__":
    sys.exit(main())
