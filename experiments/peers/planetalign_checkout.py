"""Reads the commit and the settings of a PlanetAlign checkout."""

import ast
import inspect
import re
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

EXAMPLE = "docs/source/get_started/example.rst"
# The harness sets these arguments, so they are not settings of a method.
NOT_SETTINGS = {"dtype", "save_log", "verbose"}


def version_of(checkout: Path) -> dict[str, Any]:
    def git(*words: str) -> str:
        command = ["git", "--no-optional-locks", "-C", str(checkout), *words]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    try:
        # This raises if there is no .git, since git would then describe an enclosing repository.
        (checkout / ".git").stat()
        changes = git("status", "--porcelain", "--untracked-files=no")
        return {"commit": git("rev-parse", "HEAD"), "dirty": bool(changes)}
    except (OSError, subprocess.CalledProcessError):
        return {"commit": "unknown"}


def defaults_of(function: Callable[..., Any]) -> dict[str, Any]:
    return {
        name: parameter.default
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.default is not parameter.empty and name not in NOT_SETTINGS
    }


def published_settings(checkout: Path, class_name: str, dataset: str) -> dict[str, Any]:
    """Returns the settings that the example in PlanetAlign's manual gives for the dataset.

    PlanetAlign has no table of settings by dataset.
    """
    example = checkout / EXAMPLE
    text = example.read_text(encoding="utf-8") if example.is_file() else ""
    loaded = re.search(r"\bdatasets\.(\w+)\(", text)
    made = re.search(rf"\balgorithms\.({class_name}\([^()]*\))", text)
    if not loaded or not made or loaded[1].lower() != dataset.replace("-", ""):
        return {}
    call: Any = ast.parse(made[1], mode="eval").body
    return {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
