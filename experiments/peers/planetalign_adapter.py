"""Runs one of the paper's six baselines from a checkout of PlanetAlign."""

import dataclasses
import importlib
import os
import random
import sys
from pathlib import Path
from typing import Any

import numpy as np
from fastalign_peer import Graph, Skip, Task, clock, serve
from planetalign_checkout import EXAMPLE, defaults_of, published_settings, version_of

CLASSES = ("FINAL", "BRIGHT", "NetTrans", "JOENA", "PARROT", "SLOTAlign")
EPOCHS = ("total_epochs", "joint_epochs", "outer_iters")
WARM_UP_NODES = 64


def warm_up_task(task: Task) -> Task:
    """Returns a task of two rings, which makes a method finish its imports and start threads."""
    nodes = np.arange(WARM_UP_NODES)
    edges = np.hstack([[nodes, np.roll(nodes, step)] for step in (1, -1)])
    attributes = np.random.default_rng(0).random((len(nodes), task.graph1.attributes.shape[1]))
    ring = Graph(len(nodes), edges, np.ones(edges.shape[1]), attributes)
    return dataclasses.replace(task, graph1=ring, graph2=ring, anchors=np.c_[nodes, nodes][::4])


class Baseline:
    def prepare(self, task: Task) -> dict[str, Any]:
        sys.path.insert(0, task.checkout)
        try:
            self.library, self.torch, self.geometric = map(
                importlib.import_module, ("PlanetAlign", "torch", "torch_geometric")
            )
        except ModuleNotFoundError as error:
            raise Skip(
                f"{sys.executable} cannot import PlanetAlign ({error}): pass --peer-python PYTHON, "
                "which has its requirements and psutil"
            ) from error
        if task.device == "cuda" and not self.torch.cuda.is_available():
            raise Skip("the peer's PyTorch finds no CUDA device")
        # FastAlign flushes denormals too. Threads inherit the mode, so it is set before any work.
        self.torch.set_flush_denormal(True)
        self.torch.set_num_threads(task.threads)
        self.dtype = self.torch.float64 if task.precision == "f64" else self.torch.float32
        name = {name.lower(): name for name in CLASSES}[task.method]
        self.algorithm = getattr(self.library.algorithms, name)
        self.leave_out_scoring(task.method)
        settings, source = self.choose_settings(task, name)

        brief = settings | {key: 1 for key in EPOCHS if key in settings}
        self.run(task, self.dataset_of(warm_up_task(task)), brief)
        self.settings, self.dataset = settings, self.dataset_of(task)
        for seed in (random.seed, np.random.seed, self.torch.manual_seed):
            seed(task.seed % 2**32)
        versions = {
            module.__name__: str(module.__version__) for module in (self.torch, self.geometric, np)
        }
        return {
            "name": name,
            "library": "PlanetAlign",
            **version_of(Path(task.checkout)),
            "settings": settings,
            "settings_source": source,
            "versions": versions,
            "blas": "MKL" if self.torch.backends.mkl.is_available() else "not MKL",
            "preload": os.environ.get("LD_PRELOAD", ""),
            "threads": self.torch.get_num_threads(),
            "flushes_denormals": self.flushes_denormals(),
        }

    def flushes_denormals(self) -> bool:
        """True if a product that is long enough to use all CPU threads underflows to zero."""
        tiny = self.torch.full((self.torch.get_num_threads() << 16,), 1e-30)
        return not (tiny * 1e-10).view(self.torch.int32).any()

    def choose_settings(self, task: Task, name: str) -> tuple[dict[str, Any], str]:
        settings = defaults_of(self.algorithm) | defaults_of(self.algorithm.train)
        settings["use_attr"] = task.graph1.attributes.size > 0
        published = published_settings(Path(task.checkout), name, task.dataset)
        if unknown := sorted((published | task.settings).keys() - settings.keys()):
            raise ValueError(f"{name} has no setting {unknown[0]}: it has {', '.join(settings)}")
        sources = {"its defaults": True, EXAMPLE: published, "--peer-settings": task.settings}
        source = ", then ".join(source for source, used in sources.items() if used)
        return settings | published | task.settings, source

    def leave_out_scoring(self, method: str) -> None:
        """Turns off the scoring after each epoch, which every method does only for its log."""

        def no_mrr(*_: Any, **__: Any) -> float:
            if method == "nettrans":
                self.synchronize()
                clock.start()
            return 0.0

        module: Any = sys.modules[self.algorithm.__module__]
        module.hits_ks_scores = lambda *_, **__: {}
        module.mrr_score = no_mrr
        # BRIGHT and NetTrans also multiply their embeddings in each training epoch, only to log the
        # accuracy, so that product is left out of the measured time too.
        if method == "bright":
            module.pairwise_cosine_similarity = lambda *_: None
        if method == "nettrans":
            # NetTrans multiplies its embeddings for that log inline, where the product cannot be
            # patched out. So the clock is stopped from its call of eval() to that of mrr_score().
            def stop_and_evaluate(model: Any) -> Any:
                self.synchronize()
                clock.stop()
                return model.train(False)

            module.NetTransModel.eval = stop_and_evaluate

    def synchronize(self) -> None:
        if self.torch.cuda.is_initialized():
            self.torch.cuda.synchronize()

    def dataset_of(self, task: Task) -> Any:
        """Returns a PlanetAlign dataset that trains on all the anchors, and has no test pairs."""
        tensor = self.torch.from_numpy
        graphs = [
            self.geometric.data.Data(
                num_nodes=graph.nodes,
                edge_index=tensor(graph.edges),
                x=tensor(graph.attributes).to(self.dtype) if graph.attributes.size else None,
            )
            for graph in (task.graph1, task.graph2)
        ]
        anchors = tensor(task.anchors)
        return self.library.data.BaseData(graphs, anchors, "pair", 1.0, self.dtype)

    def run(self, task: Task, dataset: Any, settings: dict[str, Any]) -> Any:
        def arguments_of(function: Any) -> dict[str, Any]:
            return {key: settings[key] for key in defaults_of(function)}

        model = self.algorithm(**arguments_of(self.algorithm), dtype=self.dtype).to(task.device)
        *result, _ = model.train(
            dataset, [0, 1], **arguments_of(model.train), save_log=False, verbose=False
        )
        # The embedding methods return two embeddings, which they score by their cosines.
        if len(result) == 2:
            result = [self.library.utils.pairwise_cosine_similarity(*result)]
        self.synchronize()
        return result[0].detach()

    def align(self, task: Task) -> Any:
        try:
            matrix = self.run(task, self.dataset, self.settings)
        except RuntimeError as error:
            if "can't allocate memory" in str(error) or "out of memory" in str(error):
                raise MemoryError(str(error).splitlines()[0]) from error
            raise
        # The copy to the host is not timed, since FastAlign's plan stays on its device too.
        clock.stop()
        return matrix.cpu().numpy()


if __name__ == "__main__":
    baseline = Baseline()
    serve(baseline.align, baseline.prepare)
