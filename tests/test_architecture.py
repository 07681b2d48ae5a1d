"""Imports point one way, the dependency lists agree, and the docs follow the code."""

import ast
import inspect
import re
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

import prioritylib as pl
from tests.support.chapters import ROOT

PACKAGE = ROOT / "prioritylib"
# Every other module is a noun, and comes first.
LAYERS = [
    "algorithms",
    "tuned",
    "methods",
    "solve",
    "lottery",
    "colorful",
    "data",
    "experiments",
    "plots",
    "workbook",
]


def layer(name):
    return LAYERS.index(name) if name in LAYERS else -1


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            start = path.parents[node.level - 1].relative_to(ROOT).parts if node.level else ()
            yield from (
                [*start, *filter(None, (node.module or "").split(".")), a.name] for a in node.names
            )
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def test_imports_point_only_towards_the_nouns():
    for path in set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("__*.py")):
        own = layer(path.relative_to(PACKAGE).parts[0].removesuffix(".py"))
        for parts in (parts for parts in imported_by(path) if parts[0] == "prioritylib"):
            assert layer(parts[1]) <= own, f"{path.name} imports {'.'.join(parts)}"


def test_the_library_loads_neither_matplotlib_nor_jupyter():
    script = "import sys, prioritylib; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"matplotlib", "IPython", "ipywidgets", "jupyterlab", "traitlets"} & set(loaded)


def test_the_server_extension_loads_nothing_of_the_library():
    script = "import sys, prioritylib_jupyter; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"prioritylib", "numpy"} & set(loaded)


def test_the_dependencies_admit_the_versions_that_colab_runs_on():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = {need.name: need.specifier for need in map(Requirement, project["dependencies"])}
    for name, version in {"ipywidgets": "7.7.1", "ipython": "7.34.0", "traitlets": "5.7.1"}.items():
        assert version in needs[name]


def test_the_conda_environment_lists_the_same_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = re.findall(
        r"- ([\w-]+[>=]=\S+)", (ROOT / "environment.yml").read_text(encoding="utf-8")
    )
    assert set(listed) == {*project["dependencies"], *project["optional-dependencies"]["test"]}


@pytest.mark.parametrize("module", [pl, pl.algorithms, pl.data], ids=lambda module: module.__name__)
def test_public_functions_have_a_doctest(module):
    functions = filter(inspect.isfunction, (getattr(module, name) for name in module.__all__))
    assert [each.__name__ for each in functions if ">>>" not in (each.__doc__ or "")] == []
