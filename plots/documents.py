"""Reads a JSON file and checks its shape, so that the code that draws can trust it."""

import json
import math
import re
import subprocess
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
SCHEMA = 1
MOST_BYTES = 1_000_000_000
TOO_LARGE = "larger than the limit of 1 GB"


class InputError(Exception):
    """Reports a fault in the user's input, which ends the program with exit status 2."""


@dataclass(frozen=True)
class Rule:
    expected: str
    accepts: Callable[[Any], bool]


def number_rule(expected: str, low: float, high: float = 1e30) -> Rule:
    return Rule(expected, lambda value: type(value) in (int, float) and low <= value <= high)


def one_of(*choices: str) -> Rule:
    return Rule("one of " + ", ".join(choices), lambda value: value in choices)


TEXT = Rule("text", lambda value: isinstance(value, str))
FLAG = Rule("true or false", lambda value: isinstance(value, bool))
COUNT = Rule("a count", lambda value: type(value) is int and 0 <= value < 2**64)
NUMBER = number_rule("a number", -1e30)
AMOUNT = number_rule("a number from 0", 0)
POSITIVE = number_rule("a positive number", 1e-30)


def check(value: Any, shape: Any, where: str = "") -> None:
    """Raises InputError unless the JSON value has the given shape.

    A shape is a Rule, [shape], [] for any list, or {key: shape}. A key that ends in "?" may be
    absent or null, and is removed if null. Unknown keys are accepted.
    """
    if isinstance(shape, Rule):
        if not shape.accepts(value):
            raise InputError(f"{where} should be {shape.expected}")
    elif isinstance(shape, list):
        if not isinstance(value, list):
            raise InputError(f"{where} should be a list")
        for index, item in enumerate(value if shape else []):
            check(item, shape[0], f"{where}[{index}]")
    elif not isinstance(value, dict):
        raise InputError(f"{where} should be an object")
    else:
        for marked, inner in shape.items():
            key = marked.removesuffix("?")
            place = f"{where}.{key}".lstrip(".")
            if value.get(key) is not None:
                check(value[key], inner, place)
            elif key == marked:
                raise InputError(f"{place} is missing")
            else:
                value.pop(key, None)


def printable(text: str) -> str:
    """Replaces control characters and stray surrogates, which no font or encoding holds."""
    if text.isprintable():
        return text
    spaced = " ".join(text.split())
    return "".join("\ufffd" if unicodedata.category(c) in ("Cc", "Cs") else c for c in spaced)


def without_folders(text: str) -> str:
    """Shortens each absolute path to its base name. Older result files hold whole paths."""
    return re.sub(r"(?<![^\s=,'\"(])/(?:[^/\s,]+/)+", "", text)


def cleaned(value: Any) -> Any:
    if isinstance(value, dict):
        return {printable(key): cleaned(item) for key, item in value.items()}
    if isinstance(value, list):
        return [cleaned(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return printable(value) if isinstance(value, str) else value


def parse(content: bytes) -> Any:
    if not content.strip():
        raise InputError("the file is empty")
    try:
        # NaN and infinity become null. Older releases of Google Benchmark write them in lower case.
        finite = re.sub(rb'(": )-?(nan|inf|NaN)(?=,?\s*\n)', rb"\1null", content)
        return cleaned(json.loads(finite))
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON, perhaps cut short ({error})") from error


def kind_of(document: Any) -> str:
    header = document if isinstance(document, dict) else {}
    kind = header.get("kind")
    if "benchmarks" in header:
        context = header.get("context")
        if not isinstance(context, dict) or not {"schema", "machine", "build"} <= context.keys():
            return "plain"
        kind, header = "bench", context
    if kind not in ("bench", "comparison", "tune", "trends", "history") or "schema" not in header:
        raise InputError(
            "not a file of fastalign bench, Google Benchmark, compare --json, tune --json or "
            "history show --json, nor a history store"
        )
    check(header, {"schema": COUNT})
    if header["schema"] != SCHEMA:
        origin = "from a newer release" if header["schema"] > SCHEMA else "unknown"
        raise InputError(f"format {header['schema']} is {origin}; this one reads format {SCHEMA}")
    return str(kind)


def as_regular_file(path: Path, folder: Path) -> Path:
    """Returns a path that can be read more than once. If `path` is a pipe or `-` (standard input),
    its content is first copied to a file in `folder`."""
    source = Path("/dev/stdin") if str(path) == "-" else path
    if str(path) != "-" and (source.is_file() or source.is_dir() or not source.exists()):
        return path
    folder.mkdir()
    copy = folder / source.name
    try:
        with source.open("rb") as stream, copy.open("wb") as file:
            while chunk := stream.read(1 << 20):
                if not file.tell() and not chunk.strip(b"\0"):
                    raise InputError(f"{path}: not valid JSON, since it begins with zero bytes")
                if file.tell() + len(chunk) > MOST_BYTES:
                    raise InputError(f"{path}: {TOO_LARGE}")
                file.write(chunk)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    return copy


def read(path: Path, program: str) -> tuple[str, Json]:
    """Returns the file's kind and content. A history file is first analysed by running `program`,
    the fastalign executable."""
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(TOO_LARGE)
        document = parse(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error
    except MemoryError as error:
        raise InputError("there is not enough memory to read it") from error
    kind = kind_of(document)
    if kind != "history":
        return kind, document
    return "trends", ask(program, "history", "show", "--store", str(path.absolute()))


def ask(program: str, *words: str) -> Json:
    """Runs one of the program's commands and returns its JSON, so that the report need not
    duplicate the program's parsing and statistics."""
    output = ["--out", "-"] if words[0] == "merge" else ["--json", "-"]
    done = subprocess.run([program, *words, *output], capture_output=True, check=False)
    if done.returncode < 0 or not done.stdout:
        raise InputError(done.stderr.decode(errors="replace").strip().removeprefix("fastalign: "))
    answer: Json = parse(done.stdout)
    return answer


def verdicts(program: str, baseline: Path, current: Path) -> Json:
    return ask(program, "compare", "--force", *(as_argument(path) for path in (baseline, current)))


def merged(program: str, paths: list[Path]) -> Json:
    return ask(program, "merge", "--partial", *map(as_argument, paths))


def as_argument(path: Path) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)
