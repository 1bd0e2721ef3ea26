"""The section for `tune --json`: each stage's trials with their intervals."""

from typing import Any

from matplotlib.axes import Axes

from . import style
from .content import Cell, Part, Section, Table
from .documents import COUNT, FLAG, NUMBER, TEXT, Json, check
from .results import Measurement, counted, grouped

ESTIMATE = {"value": NUMBER, "low?": NUMBER, "high?": NUMBER}
TRIAL = {
    "stage": TEXT,
    "tuning": {},
    "rounds": COUNT,
    "status": TEXT,
    "error?": TEXT,
    "seconds?": ESTIMATE,
    "relative?": ESTIMATE,
}
SEARCH = {
    "name": TEXT,
    "guess": {},
    "chosen?": {},
    "verdict": TEXT,
    "complete": FLAG,
    "candidates": [TRIAL],
}
TUNE = {
    "machine": {"cpu": TEXT, "simd_target": TEXT},
    "device": TEXT,
    "precision": TEXT,
    "threads": COUNT,
    "searches": [SEARCH],
}
PARAMETER_WORDS = {"block_width": "b_c", "strip_height": "strip", "solver_width": "solver"}


def describe(tuning: Json) -> str:
    return ", ".join(f"{PARAMETER_WORDS.get(key, key)} {value}" for key, value in tuning.items())


def draw_stage(axes: Axes, search: Json, trials: list[Json]) -> None:
    labels = []
    axes.axvline(1, color=style.GREY, linewidth=1)
    for row, trial in enumerate(trials):
        roles = [role for role in ("guess", "chosen") if search.get(role) == trial["tuning"]]
        label = describe(trial["tuning"]) + (f" ({', '.join(roles)})" if roles else "")
        labels.append(style.wrapped(label, 60, 1))
        outcome = trial["status"]
        if estimate := trial.get("relative"):
            value = estimate["value"]
            measurement = Measurement(
                value, estimate.get("low", value), estimate.get("high", value)
            )
            look = style.look(0) if outcome == "won" else {"color": style.GREY, "marker": "s"}
            axes.errorbar([value], [row], xerr=style.errors([measurement]), **look)
            outcome += f", {counted(trial['rounds'], 'round')}"
        margin = axes.get_yaxis_transform()
        style.beside(axes, 1, row, style.wrapped(outcome, 30, 1), xycoords=margin, fontsize=8.5)
    style.name_rows(axes, labels)
    axes.set_title(style.wrapped(trials[0]["stage"].replace("_", " "), 50))


def order_of(trial: Json) -> list[float]:
    return [value for value in trial["tuning"].values() if isinstance(value, int | float)]


def tuning_section(document: Json) -> Section:
    check(document, TUNE)
    machine = f"{document['machine']['cpu']} ({document['machine']['simd_target']})"
    threads = counted(document["threads"], "thread")
    where = f"Measured on {machine}: {document['precision']}, {document['device']}, {threads}."
    parts: list[Part] = []
    rows: list[list[Cell]] = []
    warnings = []
    for number, search in enumerate(document["searches"], start=1):
        name, trials = search["name"], search["candidates"]
        if not search["complete"]:
            warnings.append(f"The search for {name} was cut short.")
        for trial in trials:
            relative = trial.get("relative", {})
            rows.append(
                [
                    *(name, trial["stage"], describe(trial["tuning"])),
                    *(trial["status"], trial["rounds"]),
                    trial.get("seconds", {}).get("value"),
                    *(relative.get(key) for key in ("value", "low", "high")),
                    trial.get("error"),
                ]
            )
        if wrong := sum(trial["status"] == "wrong" for trial in trials):
            warnings.append(f"{counted(wrong, 'trial')} for {name} gave a wrong result.")
        if not any("relative" in trial for trial in trials):
            continue
        stages = grouped(trials, lambda trial: trial["stage"])
        figure, panels = style.panels(len(stages), 0.8 + 0.24 * len(trials) / len(stages))
        grid: Any = panels[0].get_gridspec()
        grid.set_height_ratios([len(stage) for stage in stages])
        for axes, stage in zip(panels, stages, strict=True):
            draw_stage(axes, search, sorted(stage, key=order_of))
        panels[-1].set_xlabel("time over that of the stage's winner (×)")
        chosen = describe(search["chosen"]) if "chosen" in search else "nothing"
        caption = (
            "Candidates are compared within rounds, and error bars are 95% intervals; one round "
            f"gives none. Chose {chosen}: {search['verdict'].rstrip('.')}. {where}"
        )
        parts.append(style.chart(figure, f"tuning-{number}", f"Candidates for {name}", caption))
    columns = dict.fromkeys(("problem", "stage", "candidate", "status"), "")
    columns |= {"rounds": "d", "time (s)": "#.3g"}
    columns |= dict.fromkeys(("relative", "low", "high"), ".3f") | {"error": ""}
    caption = f"Times are for the products of one cost update; compare within a stage. {where}"
    return Section(
        [machine], [*parts, Table("tuning", "Candidates", caption, columns, rows)], {}, warnings
    )
