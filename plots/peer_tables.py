"""Tabulates the other aligners' scores (the paper's Table 2), where they beat FastAlign, and the
settings that they ran with."""

import json
from collections.abc import Iterator

from .content import Cell, Part, Table
from .peer_comparisons import METHOD_AXES, Comparison, Entry, cases_of, comparisons_of
from .results import Run, alike_but, grouped, title_of

# Maps each column's heading to its key in the result file, and to 1 if a higher value is better or
# -1 if a lower one is.
MEASURES = {
    "Hits@1": ("hits_at_1", 1),
    "Hits@10": ("hits_at_10", 1),
    "MRR": ("mrr", 1),
    "time (s)": ("", -1),
    "peak memory (GB)": ("peak_rss_bytes", -1),
}
# Smaller differences than this are ties, since equal rankings can give sums that round differently.
ROUNDING = 1e-9


def value_of(entry: Entry, measure: str) -> float:
    key = MEASURES[measure][0]
    if not key:
        return entry.seconds.value
    return entry.mean(key) / (1e9 if key == "peak_rss_bytes" else 1)


def wins_of(peer: Entry, ours: Entry) -> list[str]:
    if not peer.measured or not peer.first.is_peer:
        return []
    if not ours.measured:
        return ["finishing"]
    return [
        measure
        for measure, (key, sign) in MEASURES.items()
        if (not key or key in peer.first.first)  # Without ground truth, there are no scores.
        and sign * (value_of(peer, measure) - value_of(ours, measure)) > ROUNDING
    ]


def win_rows(comparison: Comparison) -> Iterator[list[Cell]]:
    for ours in (entry for entry in comparison.entries if not entry.first.is_peer):
        for peer in comparison.entries:
            for measure in wins_of(peer, ours):
                values = [value_of(one, measure) if ours.measured else None for one in (peer, ours)]
                yield [comparison.title, peer.name, ours.name, measure, *values]


def result_row(comparison: Comparison, entry: Entry) -> list[Cell]:
    ours, notes = comparison.ours(), []
    values: list[Cell] = [None] * (len(MEASURES) + 2)
    if entry.measured:
        values = [value_of(entry, measure) for measure in MEASURES]
        values += [
            entry.seconds.value / own.seconds.value if own else None
            for own in (ours, comparison.ours("parrot"))
        ]
    else:
        notes.append(entry.outcome if "exceeded" in entry.stopped.first else entry.stopped.reason)
    if ours and (wins := wins_of(entry, ours)):
        notes.append(f"beats FastAlign's defaults in {', '.join(wins)}")
    if entry is ours and entry.first.problem.get("chose_defaults"):
        notes.append("its defaults were chosen on these test pairs")
    reported = entry.first.first.get("paper", {}).get("accuracy", [])
    quoted = next((one["mrr"] for one in reported if one["method"] == entry.first.method), None)
    return [comparison.title, entry.name, *values, quoted, "; ".join(notes)]


def scaling_comparisons(run: Run) -> list[Comparison]:
    cases = run.study("scaling") + run.study("scaling", kind="peer")
    return [
        Comparison(
            title_of(group[0], cases, *METHOD_AXES), [Entry(case.method, [case]) for case in group]
        )
        for group in alike_but(cases, *METHOD_AXES)
        if any(case.is_peer and "peers" not in case.first["studies"] for case in group)
    ]


def settings_rows(run: Run) -> Iterator[list[Cell]]:
    described = [case for case in run.cases if case.first.get("peer", {}).get("about")]
    for same in grouped(described, lambda case: (case.method, repr(case.first["peer"]["about"]))):
        about = dict(same[0].first["peer"]["about"])
        problems = ", ".join(dict.fromkeys(case.label for case in same))
        commit, settings = str(about.pop("commit", "")), about.pop("settings", {})
        yield [same[0].method, problems, commit, json.dumps(settings), json.dumps(about)]


def peer_tables(run: Run) -> Iterator[Part]:
    comparisons = comparisons_of(run)
    if comparisons:
        columns = {"problem": "", "method": ""}
        columns |= {name: ".4f" if sign > 0 else "#.3g" for name, (_, sign) in MEASURES.items()}
        columns |= {"time / FastAlign's": ",.1f", "time / preset parrot's": ",.1f"}
        columns |= {"paper's MRR": ".3f", "note": ""}
        text = (
            "As the paper's Table 2, with every final matrix scored alike: ties count as their "
            "expected value. The paper's MRR is quoted, and is from its own data and tie rule."
        )
        rows = [
            result_row(comparison, entry)
            for comparison in comparisons
            for entry in comparison.entries
        ]
        caption = run.caption(text, cases_of(comparisons))
        yield Table("peers", "Table 2. Accuracy and time by method", caption, columns, rows)

    columns = dict.fromkeys(("problem", "peer", "beats", "in"), "")
    columns |= {"the peer's": "#.5g", "ours": "#.5g"}
    rows = [
        row for comparison in comparisons + scaling_comparisons(run) for row in win_rows(comparison)
    ]
    caption = "Every measure in which a peer did better than FastAlign, by however little."
    yield Table("peer-wins", "Where a peer wins", caption, columns, rows)

    columns = dict.fromkeys(("method", "problems", "commit", "settings", "other"), "")
    caption = "As each adapter described its run."
    yield Table("peer-settings", "The peers' settings", caption, columns, list(settings_rows(run)))
