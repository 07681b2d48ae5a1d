"""From a wheel and from a git URL, outside the checkout. Dependencies are borrowed, not fetched."""

import json
import os
import shutil
import site
import subprocess
import sys
import venv
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.support.chapters import CHAPTERS, ROOT
from tests.support.lab import serving
from tests.support.needs import need

OFFLINE = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]


def run(*command, cwd):
    return subprocess.check_output([str(word) for word in command], cwd=cwd, text=True)


@pytest.fixture
def project(tmp_path):
    for name in ("prioritylib", "notebooks"):
        junk = shutil.ignore_patterns("__pycache__", ".*")
        shutil.copytree(ROOT / name, tmp_path / "project" / name, ignore=junk)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path / "project")
    return tmp_path / "project"


def as_wheel(project):
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, ".", cwd=project)
    return next(project.glob("*.whl"))


def as_git_url(project):
    need(shutil.which("git"), "git")
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test", "--no-gpg-sign"]):
        run("git", *author, *command, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_the_installed_command_copies_the_chapters_and_serves_them(package, project, tmp_path):
    venv.create(env := tmp_path / "env", symlinks=os.name != "nt")
    scripts = env / ("Scripts" if os.name == "nt" else "bin")
    packages = next(env.rglob("site-packages"))
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    (env / "share").symlink_to(Path(sys.prefix, "share"))
    run(
        scripts / "python",
        "-m",
        "pip",
        "install",
        *OFFLINE,
        "--ignore-installed",
        package(project),
        cwd=env,
    )
    shutil.rmtree(project / "prioritylib")
    script = "import prioritylib.workbook as package; print(package.__file__)"
    assert run(scripts / "python", "-c", script, cwd=env).startswith(str(packages))
    for path in (ROOT / "prioritylib").rglob("*"):
        if path.suffix in (".py", ".js", ".css", ".json", ".md"):
            assert (packages / path.relative_to(ROOT)).exists()

    (folder := tmp_path / "my course").mkdir()
    (mine := folder / CHAPTERS[1].name).write_text("my work")
    with serving(folder, tmp_path / "home", [scripts / "prioritylib"], cwd=env) as server:
        address = f"http://127.0.0.1:{server['port']}/api/contents"
        request = Request(address, headers={"Authorization": f"token {server['token']}"})
        listing = json.load(build_opener(ProxyHandler({})).open(request))["content"]
    assert sorted(entry["name"] for entry in listing) == [path.name for path in CHAPTERS]
    assert mine.read_text() == "my work"
