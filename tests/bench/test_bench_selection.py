"""Tests which benchmark cases a command selects, without running them."""

import pytest


def names(fastalign, *arguments):
    return fastalign("bench", *arguments, "--benchmark_list_tests").stdout.split()


def test_the_ablation_is_the_papers_four_rungs_and_ours(fastalign):
    assert names(fastalign, "ablation", "--dataset", "cora", "--threads", 2) == [
        f"align/dataset:cora/products:{products}/fusion:{fusion}/precision:f32/device:cpu"
        f"/b_c:auto{classes}/threads:2"
        for products, fusion, classes in [
            ("dense", "off", ""),
            ("library", "off", ""),
            ("library", "on", ""),
            ("blocked", "on", "/classes:off"),
            ("blocked", "on", "/compression:off"),
            ("blocked", "on", ""),
        ]
    ]


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        ("ablation --sizes 100 --products library,blocked", 4),
        ("ablation --sizes 100 --products blocked --fusion on,off", 3),
        ("ablation --sizes 100 --block-width 16,32", 7),
        ("--sizes 100,0100 --sizes 200 --dataset cora ablation", 16),
        ("ablation --sizes 100 --graph er,power-law --degree 4,8.5", 20),
        ("ablation --benchmark_filter=-dense", 29),
        ("ablation --benchmark_filter=cora.*fusion:(on|no)", 4),
        ("accuracy --dataset cora,arxiv", 30),
        ("accuracy --dataset cora,arxiv --candidates all", 6),
        ("accuracy --dataset cora,arxiv --seeds 2 --seed 7 --candidates all", 3),
        ("scaling --sizes 100,200,400 --threads 1,2", 6),
    ],
)
def test_axes_replace_the_suites_own(fastalign, arguments, count):
    assert len(set(names(fastalign, *arguments.split()))) == count


def test_paper_is_the_other_suites_with_each_case_once(fastalign):
    suites = ("kernels", "ablation", "scaling", "sweep", "accuracy")
    separate = [name for suite in suites for name in names(fastalign, suite)]
    assert len(set(separate)) < len(separate)
    separate += names(fastalign, "table-1", "table-2", *(f"figure-{n}" for n in (1, 4, 5, 6, 7)))
    assert sorted(names(fastalign, "paper")) == sorted(set(separate))


@pytest.mark.parametrize("count", [1, 3, 7])
def test_shards_partition_the_cases(fastalign, count):
    shards = [names(fastalign, "paper", "--shard", f"{i + 1}/{count}") for i in range(count)]
    assert sorted(name for shard in shards for name in shard) == sorted(names(fastalign, "paper"))
    assert max(map(len, shards)) - min(map(len, shards)) <= 1


def test_list_shows_memory_and_skips_and_writes_nothing(fastalign, tmp_path):
    arguments = "bench scaling --sizes 10000,5000000 --dataset isobase --threads 1 --list"
    dataset, small, huge = fastalign(*arguments.split()).stdout.splitlines()
    assert "stand-in" in dataset
    assert "skipped" in dataset
    assert small.split()[2] == "GB"
    assert " TB  skipped: the alignment needs" in huge
    kernels = fastalign("bench", "kernels", "--sizes", 500, "--list").stdout
    assert "/width:8/" in kernels
    assert " MB" in kernels
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "name a suite"),
        ("quik", "unknown suite 'quik'"),
        ("quick --benchmark_filter=nothing", "matches none"),
        ("quick --benchmark_filter=(", "--benchmark_filter '('"),
        ("quick --products blocke", "unknown products 'blocke'"),
        ("quick --device gpu", "unknown device 'gpu'"),
        ("quick --precision f32,", "unknown precision ''"),
        ("quick --dataset coral", "coral"),
        ("quick --kernel spam", "unknown kernel 'spam'"),
        ("quick --graph grid", "unknown graph 'grid'"),
        ("quick --sizes 1e3", "--sizes: '1e3'"),
        ("quick --threads 0", "--threads: '0'"),
        ("quick --block-width wide", "--block-width: 'wide'"),
        ("quick --degree nan", "--degree: 'nan'"),
        ("quick --repetitions 0", "--repetitions: '0'"),
        ("quick --seed=-1", "--seed: '-1'"),
        ("quick --shard 0/2", "from 1 to 2"),
        ("quick --shard 2", "is not I/N"),
        ("quick --benchmark_min_time=soon", "--benchmark_min_time"),
        ("quick --benchmark_context=schema=2", "writes the key 'schema' itself"),
        ("quick --benchmark_nonsense=1", "--benchmark_nonsense"),
        ("quick --out absent/out.json", "absent/out.json"),
        ("ablation --degree 5", "--degree applies to none"),
        ("ablation --width 8", "--width applies to none"),
    ],
)
def test_bad_usage_is_named(fastalign, tmp_path, arguments, message):
    assert message in fastalign("bench", *arguments.split(), status=2).stderr
    assert not list(tmp_path.iterdir())


def test_only_the_automatic_schedule_is_in_a_name(fastalign):
    flags = ("bench", "ablation", "--sizes", 50, "--products", "blocked", "--benchmark_list_tests")
    fixed = fastalign(*flags).stdout.split()
    both = fastalign(*flags, "--schedule", "fixed,auto").stdout.split()
    assert both[::2] == fixed
    assert [name.replace("/schedule:auto", "") for name in both[1::2]] == fixed != both[1::2]
