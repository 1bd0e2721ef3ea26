"""Runs docs/walkthroughs.md. Measured numbers vary, so only the form of the output is checked."""

import json
import os
import re
import subprocess
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "walkthroughs.md"


def form_of(line):
    line = re.sub(r"(?<![\w:])[-+x]?\d[\d.,]*(e[-+]\d+)?( (s|ms|us|µs|min|MB|GB)\b|%)?", "#", line)
    return " ".join(line.lstrip("!").split())


def set_times(folder):
    """Overwrites the times in before.json and after.json, so that comparing them gives the verdicts
    that docs/walkthroughs.md shows."""
    milliseconds = {"before": (1.22, 1.15, 1.3, 1.2, 1.27), "after": (1.26, 1.18, 1.34, 1.2, 1.28)}
    for name, times in milliseconds.items():
        if (path := folder / f"{name}.json").exists():
            results = json.loads(path.read_text())
            for row, time in zip(results["benchmarks"], times, strict=True):
                row.update(real_time=time * 1000, peak_rss_bytes=1e8)
            path.write_text(json.dumps(results))


def test_the_walkthroughs_do_what_they_say(fastalign, tmp_path):
    fastalign.needs("kokkos_kernels")
    path = os.pathsep.join([os.path.dirname(fastalign.binary), fastalign.env["PATH"]])
    for kind, text in re.findall(r"^```(\w*)\n(.*?)^```", PAGE.read_text("utf-8"), re.M | re.S):
        if kind == "sh":
            run = subprocess.run(
                ["sh", "-ec", text],
                cwd=tmp_path,
                env={**fastalign.env, "PATH": path},
                capture_output=True,
                encoding="utf-8",
            )
            assert run.returncode == 0, run.stdout + run.stderr
            set_times(tmp_path)
            continue
        printed = [form_of(line) for line in run.stdout.splitlines()]
        for shown in set(text.splitlines()) - {"..."}:
            start = form_of(shown.removesuffix("..."))
            assert any(line.startswith(start) for line in printed), f"{shown}\n{run.stdout}"
