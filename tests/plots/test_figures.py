"""Tests the contents of the report's figures and tables."""

from itertools import combinations

import pytest
from made_up import PAPER, case, fixture, ladder, peer, results
from matplotlib.text import Text

from plots import style
from plots.bench import bench_section
from plots.content import Chart, Table
from plots.trends import trends_section
from plots.tuning import tuning_section

approx = pytest.approx


@pytest.fixture(autouse=True, scope="module")
def _style():
    style.use_style()


def named(section, kind):
    return {part.name: part for part in section.parts if isinstance(part, kind)}


def panels(section, name):
    return named(section, Chart)[name].figure.axes


def rows(section, name):
    table = named(section, Table)[name]
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


def column(section, name, heading):
    return [row[heading] for row in rows(section, name)]


def words(artist):
    return " ".join(" ".join(text.get_text() for text in artist.findobj(Text)).split())


def curves(axes):
    return [series.lines[0].get_xydata().T.tolist() for series in axes.containers]


def test_ablation_has_speed_ups_over_dense_and_the_papers_ranges_apart():
    section = bench_section(results(ladder([16, 4, 2, 1])))
    ours, papers = panels(section, "ablation")
    assert [bar.get_width() for bar in ours.patches] == approx([1, 4, 8, 16])
    assert ours.collections[-1].get_segments()[0][:, 0] == approx([12.8, 20])
    assert "16.0× 1 s" in words(ours)
    spans = [x for bar in papers.patches for x in (bar.get_x(), bar.get_x() + bar.get_width())]
    assert spans == approx([0.8, 2.6, 2.2, 4.6, 2.9, 6.6])
    assert papers.get_title("left") == "The paper's ranges"
    assert "AMD EPYC 7763, 48 threads; not measured here" in words(papers)
    assert column(section, "ablation", "speed-up") == approx([1, 4, 8, 16])
    assert column(section, "ablation", "median (s)") == approx([16, 4, 2, 1])
    assert set(named(section, Chart)) == {"ablation", "phases", "roofline-alignments"}
    for chart in named(section, Chart).values():
        assert "Toy CPU" in words(chart.figure)


def test_our_fifth_rung_joins_the_ladder_of_the_papers_four():
    rows = ladder([16, 4, 2, 1])
    ours = {"rung": {"index": 4, "label": "+ classes (ours)"}}
    for row in rows[-3:]:
        row["axes"] = row["axes"] | {"classes": "off"}
        row["name"] += "/classes:off"
    rows += case("ablation", 0.5, extra=ours, dataset="toy", products="blocked", fusion="on")
    panel = panels(bench_section(results(rows)), "ablation")[0]
    assert [bar.get_width() for bar in panel.patches] == approx([1, 4, 8, 16, 32])
    assert "+ classes (ours)" in words(panel)


def test_a_skipped_dense_rung_has_no_bar_and_the_baseline_is_named():
    section = bench_section(results(ladder([None, 4, 2, 1])))
    ours = panels(section, "ablation")[0]
    assert [bar.get_width() for bar in ours.patches] == approx([1, 2, 4])
    assert ours.get_xlabel() == "speed-up over + sparsity (no dense rung)"
    assert column(section, "ablation", "speed-up")[0] is None
    assert column(section, "not-measured", "reason") == ["too large for memory"]


def test_failed_and_missing_cases_are_listed_and_never_drawn():
    failed = case("accuracy", 0, extra={"error_occurred": True, "error_message": "a NaN"})
    document = results(failed)
    document["context"]["cases"].append("align/later")
    section = bench_section(document)
    assert [part.name for part in section.parts] == ["failed", "claims", "not-measured"]
    assert column(section, "not-measured", "status") == ["failed", "not run"]
    assert column(section, "not-measured", "reason")[0] == "a NaN"
    assert section.warnings == [
        "1 case failed, 1 case not run: the table 'Cases not measured' says why."
    ]


def test_scaling_draws_the_files_fit_on_log_axes():
    cases = [case("scaling", 1e-6 * n * n, graph="er", size=n) for n in (2000, 1000)]
    axes = {axis: value for axis, value in cases[0][0]["axes"].items() if axis != "size"}
    fit = {"axes": axes, "time_exponent": 2, "time_coefficient": 1e-6, "memory_exponent": 1.03}
    time, memory = panels(bench_section(results(*cases, fits=[fit])), "scaling")
    assert curves(time) == [[[1000, 2000], approx([1, 4])]]
    assert time.lines[-1].get_ydata() == approx([1, 4])
    assert curves(memory) == [[[1000, 2000], approx([0.046, 0.094])]]
    assert "exponent 2.00" in words(time)
    assert "exponent 1.03" in words(memory)
    assert {time.get_xscale(), time.get_yscale(), memory.get_yscale()} == {"log"}


def test_thread_scaling_is_over_the_fewest_threads():
    cases = [case("threads", seconds, threads=n) for n, seconds in ((8, 2), (2, 6), (4, 3))]
    (axes,) = panels(bench_section(results(*cases)), "threads")
    assert curves(axes) == [[[2, 4, 8], approx([1, 2, 3])]]
    assert axes.lines[-1].get_ydata() == approx([1, 2, 4])


def test_the_b_c_figure_marks_the_caches_the_guess_and_the_tuned_choice():
    usual = {"guessed_block_width": 64, "tuned_block_width": 16}
    cases = [
        case(study, 64 / width, b_c=width, precision=precision, extra=usual, **kernel)
        for study, kernel in (("sweep", {}), ("kernels", {"kernel": "spmm"}))
        for precision in ("f32", "f64", "mixed")
        for width in (16, 64, 256)
    ]
    section = bench_section(results(*cases))
    for name in ("block-width", "block-width-kernels"):
        drawn = panels(section, name)
        marks = [[line.get_xdata()[0] for line in axes.lines if line.get_gid()] for axes in drawn]
        assert marks == [[256], [128], []]
        assert curves(drawn[0]) == [[[16, 64, 256], approx([4, 1, 0.25])]]
        assert drawn[0].get_xticks().tolist() == [16, 64, 256]
        assert words(drawn[0].get_legend()) == "the fastest the guess: 64 tuned: 16"


def test_two_tuning_parameters_make_a_heat_map():
    cases = [case("mine", w / h, b_c=w, strip_height=h) for w in (16, 64) for h in (8, 16)]
    (axes,) = panels(bench_section(results(*cases)), "heat-map-b_c-strip_height")
    assert axes.images[0].get_array().tolist() == [[2, 8], [1, 4]]


def test_the_roofline_has_a_limit_for_each_cache():
    document = results(case("kernels", 1, kernel="spmm"))
    document["context"]["calibration"][0]["caches"] = [{"name": "L2", "bytes_per_second": 5e10}]
    (axes,) = panels(bench_section(document), "roofline")
    assert axes.lines[-2].get_xydata().tolist() == [[1, 50], [2, 100], [20, 100]]


def test_counted_traffic_is_set_beside_that_of_one_call_or_of_a_step():
    metrics = {"Memory read data volume [GBytes]": [1], "Memory data volume [GBytes]": [5, None, 1]}
    extra = {"likwid": {"products": {"calls": 3, "metrics": metrics}}}
    cases = case("kernels", 1, kernel="spmm", extra=extra), case("sweep", 1, extra=extra)
    assert column(bench_section(results(*cases)), "traffic", "ratio") == approx([0.5, 3])
    document = fixture("tune-v1")
    document["searches"][0]["counters"] = [{"block_width": 8, "bytes": 1e9, **extra}]
    assert column(tuning_section(document), "traffic-1", "ratio") == approx([2])


def test_any_study_is_drawn_against_its_axis_with_the_best_setting():
    cases = [
        case("Mine", time * damping, damping=damping, precision=precision, mrr=damping)
        for precision, time in (("f32", 4), ("mixed", 2))
        for damping in (0.5, 0.25)
    ]
    section = bench_section(results(*cases))
    assert section.parts[0].name == "study-mine"
    time, mrr = panels(section, "study-mine")
    assert curves(time) == [[[0.25, 0.5], [1, 2]], [[0.25, 0.5], [0.5, 1]]]
    assert time.lines[-1].get_xydata().tolist() == [[0.25, 0.5]]
    assert mrr.lines[-1].get_xydata().tolist() == [[0.5, 0.5]]
    (best,) = rows(section, "study-mine-best")
    assert (best["fastest"], best["clear"]) == ("damping 0.25, precision mixed", "yes")
    assert column(section, "cases", "damping") == [0.5, 0.25, 0.5, 0.25]


def test_spmm_and_roofline_use_the_declared_work():
    variants = [
        (1, {"kernel": "spmm", "products": "blocked"}),
        (4, {"kernel": "spmm", "products": "library"}),
        (2, {"kernel": "spmm_mkl"}),
    ]
    cases = [
        case("kernels", seconds, **axes, **width)
        for seconds, axes in variants
        for width in ({}, {"width": 8})
    ]
    section = bench_section(results(*cases))
    (spmm,) = panels(section, "spmm")
    assert curves(spmm) == [[[8, 1024], approx([rate, rate])] for rate in (8, 2, 4)]
    assert words(spmm.get_legend()).split() == ["blocked", "library", "MKL"]
    (roofline,) = panels(section, "roofline")
    assert curves(roofline) == [[[2], [approx(rate)]] for rate in (8, 2, 4)]
    assert roofline.lines[-1].get_xydata().tolist() == [[1, 10], [10, 100], [20, 100]]


def test_steps_stand_beside_their_floors():
    document = results(case("scaling", 2))
    section = bench_section(document)
    assert [bar.get_width() for bar in panels(section, "phases")[0].patches] == approx([20, 50, 30])
    order, products = rows(section, "steps")
    assert (order["floor (s)"], order["time / floor"]) == (None, None)
    figures = [products[key] for key in ("time (s)", "floor (s)", "time / floor", "FLOP floor (s)")]
    assert figures == approx([1, 0.2, 5, 0.05])

    document["context"]["calibration"] = []
    section = bench_section(document)
    assert column(section, "steps", "floor (s)") == [None, None]
    assert list(named(section, Chart)) == ["phases"]


def test_each_device_stands_under_its_own_roof():
    document = results(*(case("scaling", 2, device=name) for name in ("cpu", "cuda", "portable")))
    context = document["context"]
    context["machine"]["gpu"] = "Toy GPU"
    (host,) = context["calibration"]
    context["calibration"].append({**host, "device": "cuda", "bytes_per_second": 1e12})
    section = bench_section(document)
    assert column(section, "steps", "floor (s)")[1::2] == [approx(0.2), approx(0.002), None]
    titles = [axes.get_title(loc="left") for axes in panels(section, "roofline-alignments")]
    assert titles == ["cpu, f32, 1 thread", "cuda, f32, 1 thread"]
    assert "with Toy GPU" in named(section, Chart)["phases"].caption


def test_merged_shards_keep_their_own_roofs_and_name_each_machine():
    first, second = results(case("scaling", 2, dataset="a")), results(case("scaling", 2), cpu="Big")
    second["context"]["calibration"][0]["bytes_per_second"] = 2e10
    merged = results(first["benchmarks"], second["benchmarks"])
    merged["context"]["shards"] = [first["context"], second["context"]]
    section = bench_section(merged)
    assert column(section, "steps", "floor (s)")[1::2] == approx([0.2, 0.1])
    assert "different machines" in section.warnings[0]
    assert "Big" in named(section, Chart)["phases"].caption


def test_accuracy_pools_seeds_and_keeps_the_papers_figures_apart():
    options = {"extra": {"paper": PAPER}, "problem": {"stand_in": "GGI", "chose_defaults": True}}
    cases = [
        case("accuracy", 4, seed=s, mrr=mrr, **options) for s, mrr in enumerate((0.7, 0.8, 0.9))
    ]
    section = bench_section(results(*cases))
    ours, theirs, rival = rows(section, "accuracy")
    assert [ours["MRR"], ours["MRR s.d."], ours["seeds"]] == approx([0.8, 0.1, 3])
    assert "chosen on its test pairs" in ours["note"]
    assert (theirs["source"], theirs["MRR"]) == ("the paper (Paper GPU)", 0.88)
    assert (rival["method"], rival["MRR"]) == ("Strong", 0.7)
    assert column(section, "datasets", "edges1") == [5120, 13]
    assert curves(panels(section, "convergence")[0])[0][1] == approx([0.1, 0.01, 1e-3, 1e-4])
    assert curves(panels(section, "mrr-time")[0]) == [[[1, 2, 3, 4], approx([0.2, 0.4, 0.6, 0.8])]]
    assert panels(section, "mrr-time")[0].lines[-1].get_xydata().tolist() == [[60, 0.7]]
    assert len(curves(panels(section, "roofline-alignments")[0])) == 1
    assert "Our reading is milliseconds." in named(section, Chart)["mrr-time"].caption
    for part in section.parts:
        shown = words(part.figure) if isinstance(part, Chart) else str(part.rows)
        assert "stand-in for GGI" in shown or part.name in ("paper-accuracy", "claims")


def test_tuning_draws_each_timed_candidate_with_its_interval():
    section = tuning_section(fixture("tune-v1"))
    widths, strips, _ = panels(section, "tuning-1")
    assert [xs[0] for xs, _ in curves(widths)] == [1.2, 1, 1.05, 1.4]
    assert widths.collections[0].get_segments()[0][:, 0] == approx([1.176, 1.224])
    assert widths.get_yticklabels()[2].get_text() == "b_c 64 (guess)"
    assert len(curves(strips)) == 3
    assert "an example of a failed check" in column(section, "tuning", "error")


def test_trends_mark_each_step_before_its_first_commit():
    section = trends_section(fixture("trends-v1"))
    memory, time, level = panels(section, "trends-1")
    assert "-20.0% better a42c6cf" in words(memory)
    assert list(time.lines[-1].get_xdata()) == [6.5, 6.5]
    assert not level.texts
    assert column(section, "trend-steps", "direction") == ["better", "worse"]
    assert column(section, "trend-steps", "after")[0] == approx(120)


def test_the_labels_of_close_steps_do_not_overprint():
    document = fixture("trends-v1")
    trend = document["series"][2]
    trend["steps"] = [{**trend["steps"][0], "index": index} for index in (1, 2, 3, 4, 11)]
    figure = named(trends_section(document), Chart)["trends-1"].figure
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in figure.axes[1].texts]
    assert len(boxes) >= 4
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert max(box.x1 for box in boxes) <= figure.axes[1].bbox.x1


def capped(resource, limit):
    return {"skipped": "at the cap", "exceeded": {"resource": resource, "limit": limit}}


def test_peers_show_ratios_caps_and_every_win():
    toy = {"dataset": "toy"}
    document = results(
        case("peers", 2, method="fastalign", extra={"paper": PAPER}, **toy),
        case("peers", 4, method="fastalign", preset="parrot", mrr=0.6, **toy),
        peer("peers", "parrot", 100, mrr=0.7, **toy),
        peer("peers", "joena", 1, mrr=0.9, **toy),
        peer("peers", "slotalign", 0, extra=capped("time", 900), **toy),
        peer("peers", "final", 0, extra=capped("memory", 8e9), **toy),
    )
    section = bench_section(document)
    assert column(section, "peers", "time / FastAlign's") == approx([1, 2, 50, 0.5, None, None])
    assert column(section, "peers", "time / preset parrot's")[2] == approx(25)
    assert column(section, "peers", "paper's MRR")[:2] == [0.88, None]
    assert column(section, "peers", "note")[2:] == [
        "",
        "beats FastAlign's defaults in MRR, time (s)",
        "out of time (over 900 s)",
        "out of memory (cap 8 GB)",
    ]
    assert [(row["peer"], row["beats"], row["in"]) for row in rows(section, "peer-wins")] == [
        ("JOENA", "FastAlign", "MRR"),
        ("JOENA", "FastAlign", "time (s)"),
        ("PARROT", "FastAlign, preset parrot", "MRR"),
        ("JOENA", "FastAlign, preset parrot", "MRR"),
        ("JOENA", "FastAlign, preset parrot", "time (s)"),
    ]
    assert column(section, "peer-settings", "commit") == ["abc"] * 4
    (points,) = panels(section, "peers-mrr-time")
    assert curves(points) == [[[2], [0.8]], [[4], [0.6]], [[100], [0.7]], [[1], [0.9]]]
    assert "SLOTAlign: out of time" in words(points)
    (bars,) = panels(section, "peers-time")
    assert [bar.get_width() for bar in bars.patches] == approx([2, 4, 100, 1, 900])
    assert "100 s, 25×" in words(bars)
    assert "over 225×" in words(bars)


def test_peers_join_the_scaling_figure():
    def on(size):
        return {"graph": "er", "size": size, "label": f"ER {size}"}

    document = results(
        *(case("scaling", size / 100, **on(size)) for size in (100, 200)),
        peer("scaling", "parrot", 0.5, **on(100)),
        peer("scaling", "parrot", 0, extra=capped("time", 60), **on(200)),
    )
    section = bench_section(document)
    assert curves(panels(section, "scaling")[0]) == [[[100, 200], [1, 2]], [[100], [0.5]]]
    assert column(section, "scaling", "series")[1:] == [
        "FastAlign, Erdős–Rényi",
        "PARROT, Erdős–Rényi",
    ]
    assert "PARROT ran out of time on ER 200" in named(section, Chart)["scaling"].caption
    assert column(section, "peer-wins", "problem") == ["ER 100"]
