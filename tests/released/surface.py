"""What a build offers to programs, in the form of released.json. That file is never made again
from a later build: it is what version 0.1.0 offered."""

import json
import re

COMMANDS = (
    *("align", "bench", "compare", "gate", "info", "merge", "report", "tune"),
    *("datasets get", "datasets list", "history add", "history export", "history show"),
)
FILES = {
    "align": "align --er 60 --holdout 0.5 --one-to-one --json -",
    "align_sparse": "align --er 60 --candidates 8 --json -",
    "bench": "bench accuracy --sizes 60 --seeds 1 --candidates all,8 --no-calibration --out -",
    "info": "info --json -",
    "tune": "tune --sizes 60 --no-store --json -",
}
SUITES = (
    "quick --threads 2",
    "sweep --sizes 100 --block-width auto,16 --threads 2",
    "scaling --sizes 100 --candidates all,16 --threads 1",
    "peers --dataset cora --threads 2",
)
# Each is there on some machines alone.
VARYING = {
    "context.cpu_scaling_enabled",
    "context.caches",
    "context.pinning",
    "tuning_file.entries",
}


def keys_of(value, path=""):
    """Each path of keys, with the items of a list taken together."""
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path)}
    if not isinstance(value, dict):
        return set()
    paths = {f"{path}{key}": item for key, item in value.items() if f"{path}{key}" not in VARYING}
    return set(paths).union(*(keys_of(item, f"{key}.") for key, item in paths.items()))


def flags(run, command):
    return set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", run(*command.split(), "--help")))


def json_keys(run, name):
    return keys_of(json.loads(run(*FILES[name].split())))


def case_names(run, suite):
    return run("bench", *suite.split(), "--benchmark_list_tests").splitlines()
