"""Builds the report's section for the output of `tune --json`, which shows the time of each
parameter value that the autotuner tried."""

from matplotlib.axes import Axes

from . import style
from .content import Cell, Part, Section, Table
from .documents import AMOUNT, COUNT, FLAG, NUMBER, TEXT, Json, check
from .hover import mark
from .results import Measurement, counted, grouped
from .traffic import of_one_call, traffic_parts

ESTIMATE = {"value": NUMBER, "low?": NUMBER, "high?": NUMBER}
TRIAL = {
    "stage": TEXT,
    "tuning": {},
    "rounds": COUNT,
    "status": TEXT,
    **dict.fromkeys(("error?", "reason?", "level?"), TEXT),
    "working_set_bytes?": AMOUNT,
    "seconds?": ESTIMATE,
    "relative?": ESTIMATE,
}
SEARCH = {
    "name": TEXT,
    "guess": {},
    "chosen?": {},
    "verdict": TEXT,
    "complete": FLAG,
    **dict.fromkeys(("precision?", "explanation?"), TEXT),
    "threads?": COUNT,
    "busy?": FLAG,
    "whole_alignment?": {"speedup?": ESTIMATE},
    "counters?": [{"block_width": COUNT, "bytes": AMOUNT, "likwid": {}}],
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
        varied = {key: value for key, value in trial["tuning"].items() if key == trial["stage"]}
        label = describe(varied or trial["tuning"]) + (f" ({', '.join(roles)})" if roles else "")
        labels.append(style.wrapped(label, 60, 1))
        outcome = trial["status"]
        if estimate := trial.get("relative"):
            value = estimate["value"]
            measurement = Measurement(
                value, estimate.get("low", value), estimate.get("high", value)
            )
            look = style.look(0) if outcome == "won" else {"color": style.GREY, "marker": "s"}
            axes.errorbar([value], [row], xerr=style.errors([measurement]), **look)
            mark(axes, measurement, row, trial.get("reason", ""))
            outcome += f", {counted(trial['rounds'], 'round')}"
        if "level" in trial:
            outcome += f"; {trial.get('working_set_bytes', 0) / 2**20:.2g} MiB in {trial['level']}"
        margin = axes.get_yaxis_transform()
        style.beside(
            axes,
            1,
            row,
            style.wrapped(outcome, 20 if style.is_column() else 40, 2),
            xycoords=margin,
            fontsize=8.5,
        )
    style.name_rows(axes, labels)
    axes.set_title(style.wrapped(trials[0]["stage"].replace("_", " "), 50))
    axes.set_xlabel("time over the winner's (×)")


def setting_of(document: Json, search: Json) -> str:
    precision, threads = ((document | search)[key] for key in ("precision", "threads"))
    return f"{precision}, {document['device']}, {counted(threads, 'thread')}"


def gain_of(search: Json) -> str:
    speedup = search.get("whole_alignment", {}).get("speedup")
    if not speedup:
        return ""
    is_sure = speedup.get("low", 0) > 1 or speedup.get("high", 1) < 1
    doubt = "" if is_sure else ", which is within the noise"
    return f"On a whole alignment the speed-up over the guess is {speedup['value']:.2f}{doubt}."


def order_of(trial: Json) -> list[float]:
    return [value for value in trial["tuning"].values() if isinstance(value, int | float)]


def tuning_section(document: Json) -> Section:
    check(document, TUNE)
    machine = f"{document['machine']['cpu']} ({document['machine']['simd_target']})"
    parts: list[Part] = []
    rows: list[list[Cell]] = []
    warnings = []
    for number, search in enumerate(document["searches"], start=1):
        name, trials = search["name"], search["candidates"]
        setting = setting_of(document, search)
        where = f"Measured on {machine}: {setting}."
        if search.get("busy"):
            warnings.append(f"The machine had other work during the search for {name}.")
        counts = [
            of_one_call(f"b_c {one['block_width']}", one["bytes"], one["likwid"])
            for one in search.get("counters", [])
        ]
        parts += traffic_parts(counts, f"traffic-{number}", f"The left products of {name}. {where}")
        if not search["complete"]:
            warnings.append(f"The search for {name} was cut short.")
        for trial in trials:
            relative = trial.get("relative", {})
            rows.append(
                [
                    *(name, setting, trial["stage"], describe(trial["tuning"])),
                    *(trial["status"], trial["rounds"]),
                    trial.get("seconds", {}).get("value"),
                    *(relative.get(key) for key in ("value", "low", "high")),
                    trial["working_set_bytes"] / 2**20 if "working_set_bytes" in trial else None,
                    trial.get("level"),
                    *(trial.get(key) for key in ("reason", "error")),
                ]
            )
        if wrong := sum(trial["status"] == "wrong" for trial in trials):
            warnings.append(f"{counted(wrong, 'trial')} for {name} gave a wrong result.")
        if not any("relative" in trial for trial in trials):
            continue
        stages = grouped(trials, lambda trial: trial["stage"])
        figures, panels = style.stacked(*(0.9 + 0.24 * len(stage) for stage in stages))
        for axes, stage in zip(panels, stages, strict=True):
            draw_stage(axes, search, sorted(stage, key=order_of))
        chosen = describe(search["chosen"]) if "chosen" in search else "nothing"
        caption = (
            "Candidates are compared within rounds, and error bars are 95% intervals; one round "
            f"gives none. Chose {chosen}: {search['verdict'].rstrip('.')}. "
            f"{gain_of(search)}\n{search.get('explanation', '')}\n{where}"
        )
        parts.append(style.chart(figures, f"tuning-{number}", f"Candidates for {name}", caption))
    columns = dict.fromkeys(("problem", "setting", "stage", "candidate", "status"), "")
    columns |= {"rounds": "d", "time (s)": "#.3g"}
    columns |= dict.fromkeys(("relative", "low", "high"), ".3f")
    columns |= {"working set (MiB)": "#.3g", "level": "", "why": "", "error": ""}
    caption = f"Times are of one cost update, and compare within a stage. Measured on {machine}."
    return Section(
        [machine], [*parts, Table("tuning", "Candidates", caption, columns, rows)], {}, warnings
    )
