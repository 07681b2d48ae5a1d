"""Measure the library. Name some jobs, or none for all that can run here."""

import argparse
import platform
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path
from shutil import which

from . import or_library, sizes, tsplib


def browser() -> Iterator[str]:
    from .browser import latencies  # late: Playwright is optional

    return latencies()


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--pmed", type=Path, help="a folder of OR-Library pmed*.txt files")
    parser.add_argument("--tsplib", type=Path, help="a folder of *.tsp files and a radii.csv")
    given = parser.parse_known_args()[0]
    folder, maps = given.pmed, given.tsplib
    graphs = "" if folder else "--pmed FOLDER"
    spopt = "" if find_spec("spopt") else "the benchmarks extra"
    chromium = "" if find_spec("playwright") and which("chromium") else "Playwright and Chromium"
    jobs: dict[str, tuple[Callable[[], Iterator[str]], str]] = {
        "quality": (lambda: or_library.quality(folder), graphs),
        "exact": (lambda: or_library.exact(folder), graphs),
        "spopt": (lambda: or_library.beside_spopt(folder), graphs or spopt),
        "tsplib": (lambda: tsplib.quality(maps), "" if maps else "--tsplib FOLDER"),
        "outliers": (sizes.outliers, ""),
        "scale": (sizes.scale, ""),
        "million": (sizes.million, ""),
        "few_centers": (sizes.few_centers, ""),
        "quotas_and_budgets": (sizes.quotas_and_budgets, ""),
        "constraints": (sizes.constraints, ""),
        "browser": (browser, chromium),
    }
    parser.add_argument("jobs", nargs="*", help=", ".join(jobs))
    chosen = parser.parse_args().jobs or list(jobs)
    if unknown := [name for name in chosen if name not in jobs]:
        parser.error(f"there is no job {unknown[0]!r}; choose from {', '.join(jobs)}")
    if folder and not any(folder.glob("pmed*.txt")):
        parser.error(f"{folder} holds no pmed*.txt file")
    if maps and not (maps / "radii.csv").exists():
        parser.error(f"{maps} holds no radii.csv")
    print(f"Python {platform.python_version()} on {platform.machine()}")
    for name in chosen:
        run, missing = jobs[name]
        print(f"\n{name}")
        for line in [f"skipped: needs {missing}"] if missing else run():
            print(f"  {line}", flush=True)


if __name__ == "__main__":
    main()
