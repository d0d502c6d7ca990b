"""Times wwls and its Python peers in one run, and prints Markdown tables. Needs an otherwise idle machine.

Usage: scripts/python scripts/benchmark.py DATA_DIR [SECTION...]
"""

import os

# Before NumPy loads: one thread, and the fastest kernels that OpenBLAS has for this processor.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import argparse
import csv
import json
import subprocess
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

import numpy as np

import peers
from graphs import ROOT, load, read_column

Row = list[str]
MATRICES = {"MUTAG": 2, "PTC_MR": 2, "ENZYMES": 2, "IMDB-BINARY": 1, "NCI1": 3}
SAMPLED_PAIRS = 1000


class Bench:
    """Each public method is a section: a header, then rows."""

    def __init__(self, binary: Path, data: Path, scratch: Path) -> None:
        self.binary, self.data, self.scratch = binary, data, scratch
        self.out = scratch / "out.npy"

    def _run(self, *arguments: object, threads: int = 1, prefix: tuple[str, ...] = ()) -> str:
        common = ["--quiet", "--offline", "--data-dir", self.data, "--threads", threads]
        command = [str(word) for word in (*prefix, self.binary, *arguments, *common)]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    def _time(self, *arguments: object, threads: int = 1) -> float:
        """The whole process with the cache off: the median of five runs, or one if it is long."""
        once = partial(peers.seconds, partial(self._run, *arguments, "--no-cache", threads=threads))
        first = once()
        return median([first, *(once() for _ in range(4 if first < 5 else 0))])

    def _matrix(self, name: object, metric: str, depth: int, threads: int = 1) -> float:
        return self._time(
            "distance", name, "--metric", metric, "--depth", depth, "--out", self.out, threads=threads
        )

    def _peak_megabytes(self, *arguments: object, threads: int = 1) -> str:
        report = self.scratch / "peak"
        self._run(*arguments, threads=threads, prefix=("/usr/bin/time", "-f", "%M", "-o", str(report)))
        return f"{int(report.read_text()) * 1.024e-3:.0f}"

    def _distances(self, metric: str) -> Iterator[Row]:
        yield [
            "Dataset",
            "h",
            "wwls (s)",
            "Peer (µs a pair)",
            "Peer (s)",
            "Speed-up",
            "Over POT's bare solver",
        ]
        ratios = []
        for name, depth in MATRICES.items():
            graphs = load(self.data, name)
            pairs, total = peers.sample_pairs(graphs, SAMPLED_PAIRS), len(graphs) * (len(graphs) - 1) / 2
            values, peer, bare = peers.transport(
                list(peers.dense_features(graphs, depth, pairs, metric)), metric
            )
            ours = self._matrix(name, metric, depth)
            np.testing.assert_allclose(
                np.load(self.out)[tuple(np.transpose(pairs))], values, rtol=1e-9, atol=1e-12
            )
            ratios.append(peer * total / ours)
            times = [f"{ours:.3f}", f"{1e6 * peer:.0f}", f"{peer * total:.1f}"]
            yield [name, str(depth), *times, f"{ratios[-1]:.0f}x", f"{bare * total / ours:.0f}x"]
        yield ["Geometric mean", "", "", "", "", f"{geometric_mean(ratios):.0f}x", ""]

    def wwls(self) -> Iterator[Row]:
        return self._distances("wwls")

    def wwl(self) -> Iterator[Row]:
        return self._distances("wwl")

    def kernels(self) -> Iterator[Row]:
        yield [
            "Dataset",
            "Kernel, h = 5",
            "GraKeL (s)",
            "From loaded graphs (s)",
            "Speed-up",
            "Process (s)",
            "Speed-up",
        ]
        for name, method in [
            ("MUTAG", "wl-pm"),
            *((n, m) for n in ["MUTAG", "ENZYMES"] for m in ["wl", "wl-oa"]),
        ]:
            expected, peer = peers.grakel_kernel(load(self.data, name), method, 5)
            whole = self._time("kernel", name, "--method", method, "--depth", 5, "--out", self.out)
            if method != "wl-pm":  # GraKeL's level weights differ from the published formula.
                np.testing.assert_allclose(np.load(self.out), expected, rtol=1e-9)
            config = self.scratch / "runtime.toml"
            config.write_text(f"[runtime]\ndatasets = '{name}'\nmethods = '{method}'\ndepth = 5\n")
            self._run("run", config, "--out", self.scratch, "--no-cache")
            ours = float(
                next(csv.DictReader((self.scratch / "runtime.csv").read_text().splitlines()))["seconds"]
            )
            yield [
                name,
                method,
                f"{peer:.3f}",
                f"{ours:.4f}",
                f"{peer / ours:.0f}x",
                f"{whole:.4f}",
                f"{peer / whole:.0f}x",
            ]

    def gromov(self) -> Iterator[Row]:
        yield ["Dataset", "wwls (s)", "POT (s)", "Speed-up"]
        graphs = load(self.data, "MUTAG")
        peer = peers.gromov(graphs, peers.sample_pairs(graphs, 300)) * len(graphs) * (len(graphs) - 1) / 2
        ours = self._matrix("MUTAG", "gw", 0)
        yield ["MUTAG", f"{ours:.2f}", f"{peer:.1f}", f"{peer / ours:.0f}x"]

    def _given_distances(self) -> Path:
        """A cache that has no folds, and keeps its matrices from one benchmark to the next."""
        kept, cache = ROOT / "target/benchmark-matrices", Path(tempfile.mkdtemp(dir=self.scratch))
        kept.mkdir(exist_ok=True)
        (cache / "wwls-v1").mkdir()
        (cache / "wwls-v1/matrices").symlink_to(kept)
        return cache

    def _grid(self, name: str, depths: list[int], shards: int, peer_folds: int) -> Row:
        """Times one of `shards` shares of the 10 × 10 folds, and the peer on the first few of those."""
        cache, distances, config = self._given_distances(), [], self.scratch / "grid.toml"
        for depth in depths:
            self._run("distance", name, "--depth", depth, "--out", self.out, "--cache-dir", cache, threads=0)
            distances.append(np.load(self.out))
        config.write_text(f"[[experiment]]\ndatasets = '{name}'\n")
        share = ["--shard", f"0/{shards}", "--stage", "folds", "--cache-dir", cache]
        elapsed = peers.seconds(lambda: self._run("run", config, *share))
        done = sorted(cache.glob("wwls-v1/folds/*/*"), key=lambda path: int(path.name))

        classes, splits = (
            read_column(self.data, name, "graph_labels"),
            self._run("datasets", "splits", name).split(),
        )
        assert classes is not None
        peer, gaps = 0.0, []
        for entry in done[:peer_folds]:
            repeat, fold = divmod(int(entry.name), 10)
            rows = [line.split(",") for line in splits if line.startswith(f"{repeat + 1},{fold + 1},")]
            roles = {
                role: np.array([int(r[2]) - 1 for r in rows if r[3] == role]) for role in {r[3] for r in rows}
            }
            start, outcome = time.perf_counter(), json.loads(entry.read_bytes()[32:])
            gaps.append(
                abs(peers.holdout_fold(distances, classes, roles) * outcome["tested"] - outcome["correct"])
            )
            peer += (time.perf_counter() - start) / peer_folds
        ours = elapsed / len(done)
        return [
            name,
            f"{ours:.3f} ({len(done)})",
            f"{peer:.2f} ({peer_folds})",
            f"{peer / ours:.1f}x",
            f"{sum(gaps):.0f}",
        ]

    def classifier(self) -> Iterator[Row]:
        yield ["Dataset", "wwls, s a fold (folds)", "Peer, s a fold (folds)", "Speed-up", "Test graphs apart"]
        yield self._grid("ENZYMES", [2, 3], 2, 3)
        yield self._grid("PROTEINS", [2, 3], 5, 3)
        yield self._grid("IMDB-BINARY", [1], 4, 3)
        yield self._grid("NCI1", [2, 3], 100, 1)

    def threads(self) -> Iterator[Row]:
        yield ["Work", "One thread (s)", "Two threads (s)", "Speed-up"]
        matrix = ["distance", "ENZYMES", "--out", str(self.out)]
        for work, arguments in [("ENZYMES matrix", matrix), ("BZR evaluation", ["evaluate", "BZR"])]:
            one, two = (self._time(*arguments, threads=threads) for threads in (1, 2))
            yield [work, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}x"]

    def collab(self) -> Iterator[Row]:
        yield ["Loading COLLAB (s)", "MB/s", "Peak memory (MB)"]
        peak = self._peak_megabytes("datasets", "info", "COLLAB")
        elapsed = self._time("datasets", "info", "COLLAB")
        yield [
            f"{elapsed:.2f}",
            f"{(self.data / 'COLLAB/COLLAB_A.txt').stat().st_size / 1e6 / elapsed:.0f}",
            peak,
        ]

    def growth(self) -> Iterator[Row]:
        yield ["Graphs", "Nodes", "Seconds", "Seconds a pair"]
        for count, nodes in [(60, 30), (600, 30), (60, 300), (2, 5000)]:
            elapsed = self._matrix(self._protein_like(count, nodes), "wwls", 2)
            yield [str(count), str(nodes), f"{elapsed:.3f}", f"{elapsed / (count * (count - 1) / 2):.1e}"]

    def _protein_like(self, count: int, nodes: int) -> Path:
        """Chains with as many random contacts again and twenty labels; sizes vary by a tenth."""
        rng, folder, edges = np.random.default_rng(0), Path(tempfile.mkdtemp(dir=self.scratch)), []
        sizes = rng.integers(nodes * 9 // 10, nodes * 11 // 10, size=count)
        for start, size in zip(np.cumsum(sizes) - sizes + 1, sizes, strict=True):
            chain = np.column_stack([np.arange(size - 1), np.arange(1, size)])
            edges += [start + chain, start + rng.integers(size, size=(size, 2))]
        parts = {"A": np.vstack(edges), "node_labels": rng.integers(20, size=sizes.sum())}
        for part, values in {**parts, "graph_indicator": np.repeat(np.arange(1, count + 1), sizes)}.items():
            np.savetxt(folder / f"G_{part}.txt", values, fmt="%d", delimiter=", ")
        return folder


def main() -> None:
    sections = [name for name in vars(Bench) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds the TU zips, and COLLAB as a folder")
    parser.add_argument("sections", nargs="*", default=sections, help=f"any of {', '.join(sections)}")
    parser.add_argument("--binary", type=Path, help="time this instead of a fresh release build")
    options = parser.parse_args()
    if not options.binary:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.binary or ROOT / "target/release/wwls", options.data, Path(scratch))
        for section in options.sections:
            print(f"\n### {section}\n")
            for index, row in enumerate(getattr(bench, section)()):
                print(
                    f"| {' | '.join(row)} |" + (f"\n|{' --- |' * len(row)}" if index == 0 else ""), flush=True
                )


if __name__ == "__main__":
    main()
