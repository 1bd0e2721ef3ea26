"""Draws the pictures of the README and docs/results.md."""

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter
from results_data import Data, short_name
from results_speed import ladders_of, rungs_of, scalability_curves

from plots import style
from plots.blocking import block_widths
from plots.content import Chart


def ablation(data: Data) -> Figure:
    (figure,), (axes,) = style.panels(1, 4)
    ladders, rungs = ladders_of(data), rungs_of(data)
    entries = []
    for index, ladder in enumerate(ladders):
        by_rung = {case.first["rung"]["index"]: case for case in ladder}
        # The speed-ups are over the second rung, since the dense one did not run on every dataset.
        gains = [case.seconds.into(by_rung[1].seconds.value) for case in ladder]
        places = [rung + 0.03 * (index - (len(ladders) - 1) / 2) for rung in by_rung]
        line = style.series(axes, places, gains, **style.look(index))
        entries.append((line, f"{short_name(ladder[0])}, {ladder[0].problem['n1']:,} nodes"))
    axes.set_xticks(range(len(rungs)), [style.wrapped(rung, 14) for rung in rungs])
    axes.set_ylabel(f'speed-up over "{rungs[1]}"')
    style.log_axis(axes, "y", (0.03, 0.1, 0.3, 1, 3, 10))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda gain, _: f"{gain:g}×"))
    style.legend(axes, entries)
    return figure


def scalability(data: Data) -> Figure:
    (figure,), (time, memory) = style.panels(2, 3.6, 2)
    entries = []
    for index, (name, curve) in enumerate(scalability_curves(data).items()):
        sizes = [case.axes["size"] for case in curve]
        seconds = [case.seconds for case in curve]
        peaks = [case.measurement("peak_rss_bytes").times(1e-9) for case in curve]
        entries.append((style.series(time, sizes, seconds, **style.look(index)), name))
        style.series(memory, sizes, peaks, **style.look(index))
    for axes, label in ((time, "time (s)"), (memory, "peak memory (GB)")):
        axes.set(xlabel="nodes in each graph", ylabel=label)
        style.log_axis(axes, "x", (2500, 5000, 10000, 20000, 50000))
        style.log_axis(axes, "y")
    style.legend(memory, entries)
    return figure


def sweep(data: Data) -> Figure:
    return next(part for part in block_widths(data.runs["sweep"]) if isinstance(part, Chart)).figure


# Each picture docs/NAME.png is drawn from docs/results/NAME.json.
PICTURES = {draw.__name__: draw for draw in (ablation, scalability, sweep)}
