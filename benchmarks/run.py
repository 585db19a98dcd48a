"""Measures every target and prints one Markdown table for each topic.

usage: python benchmarks/run.py [TOPIC...]
"""

import os
import platform
import subprocess
import sys
from importlib import import_module
from pathlib import Path


def report(topic: str) -> bool:
    """Prints a topic's table, and says whether a target was missed."""
    print(f"\n## {topic.capitalize()}\n\n| Work | Target | Measured | Met |\n|---|---|---|---|")
    missed = False
    for work, target, measured, met in import_module(topic).measure():
        print(
            f"| {work} | {target} | {measured} | {'–' if met is None else 'yes' if met else 'no'} |",
            flush=True,
        )
        missed |= met is not None and not met
    return missed


def main() -> int:
    files = sorted(Path(__file__).parent.glob("*.py"))
    topics = [path.stem for path in files if "\ndef measure(" in path.read_text()]
    if unknown := set(sys.argv[1:]) - set(topics):
        sys.exit(f"unknown topic {min(unknown)}; the topics are {', '.join(topics)}")
    if len(sys.argv) == 2:
        return report(sys.argv[1])
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}", flush=True)
    # A child's peak memory starts from its parent's, so each topic gets a fresh process.
    return max([subprocess.call([sys.executable, __file__, topic]) for topic in sys.argv[1:] or topics])


if __name__ == "__main__":
    sys.exit(main())
