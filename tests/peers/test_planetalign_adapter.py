"""Tests the adapter for the paper's six baselines, with fakes of PlanetAlign and PyTorch."""

import importlib
import sys
from pathlib import Path
from unittest import mock

import numpy as np


class PARROT:
    def __init__(self, dtype=None):
        pass

    def to(self, device):
        return self

    def train(self, dataset, gids, use_attr=True, save_log=True, verbose=True):
        return mock.Mock(), None


def test_denormals_are_flushed_before_any_work_starts_a_thread(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "experiments" / "peers")
    for name in ("PlanetAlign", "torch", "torch_geometric"):
        monkeypatch.setitem(sys.modules, name, mock.MagicMock(__name__=name, __version__="0"))
    sys.modules["PlanetAlign"].algorithms.PARROT = PARROT
    adapter = importlib.import_module("planetalign_adapter")
    edges = np.array([[0, 1], [1, 0]])
    graph = adapter.Graph(2, edges, np.ones(2), np.ones((2, 0)))
    task = adapter.Task("parrot", "", 0, 2, "cpu", "f32", str(tmp_path), {}, graph, graph, edges)
    adapter.Baseline().prepare(task)
    assert sys.modules["torch"].method_calls[0] == mock.call.set_flush_denormal(True)
