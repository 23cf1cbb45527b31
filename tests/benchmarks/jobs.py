"""The benchmark's jobs. Each returns our computation, and the peer's or None, as functions."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import baselines
import gf4codes as g
from support import coefficients, disguised, grassl_codes, random_function, random_graph, scrambled

JOBS = {}


def job(name, *sizes, long=False):
    def register(make):
        for size in sizes or [None]:
            JOBS[name if size is None else f"{name}-{size}"] = make, size, long
        return make

    return register


def command(*arguments, **options):
    done = subprocess.run(
        [sys.executable, "-m", "gf4codes", *arguments],
        check=True,
        capture_output=True,
        text=True,
        **options,
    )
    return done.stdout


@job("distance", 50)
def distance_beside_qldpc(n):
    graph = random_graph(n)

    def peer():
        from qldpc.codes.distance import get_distance_quantum

        return int(get_distance_quantum(g.to_code(graph).to_symplectic(), []))

    return lambda: g.compute(graph, "distance"), peer


@job("grassl", long=True)
def grassl_beside_published(_):
    codes, distances = zip(*grassl_codes(), strict=True)
    return lambda: [g.compute(code, "distance") for code in codes], lambda: list(distances)


@job("weights", 24)
def weights_beside_codedistance(n):
    graph = random_graph(n)

    def peer():
        from codedistance.distance import weightEnumGray

        counts = weightEnumGray(g.to_code(graph).to_symplectic().astype(np.int8), tB=2)
        return np.trim_zeros(counts, "b").tolist()

    return lambda: coefficients(g.compute(graph, "weight_enumerator")), peer


@job("to-graph", 500)
def to_graph_beside_stabgraph(n):
    paulis = disguised(random_graph(n)).to_paulis()

    def peer():
        import stabgraph

        return g.Graph.from_adjacency(stabgraph.convert(paulis)[0])

    return lambda: g.to_graph(paulis), peer


@job("par", 10)
def par_beside_numpy(n):
    function = random_function(n)
    return lambda: g.compute(function, "par_ihn"), lambda: baselines.numpy_par(function.truth_table)


@job("Q", 14)
def q_beside_memoised_recursion(n):
    graph = random_graph(n)
    return lambda: coefficients(g.compute(graph, "interlace_Q")), lambda: baselines.memoised_q(
        graph.rows
    )


@job("lambda", 11)
def lambda_beside_orbit_walk(n):
    graph = random_graph(n)
    return lambda: g.compute(graph, "lambda"), lambda: baselines.pynauty_lambda(graph.rows)


@job("orbit", 10)
def orbit_beside_pynauty(n):
    cycle = g.read(f"cycle:{n}")
    return lambda: len(list(g.orbit(cycle))), lambda: len(baselines.pynauty_orbit(cycle.rows))


def alone(name, invariant, make, *sizes, long=False):
    def jobs(n):
        item = make(n)
        return lambda: g.compute(item, invariant), None

    job(name, *sizes, long=long)(jobs)


alone("distance", "distance", random_graph, 60, 70)
alone("weights", "weight_enumerator", random_graph, 32, 36, 40)
alone("par", "par_ihn", random_function, 12, 14, 16)
alone("Q", "interlace_Q", random_graph, 20, 24)
alone("lambda", "lambda", random_graph, 21, 24, 30)


@job("labelled", 100, 500)
def labelled_equivalence(n):
    graph = random_graph(n)
    other = scrambled(graph, permute=False)
    return lambda: g.equivalent(graph, other, labelled=True), None


@job("canonical", 12, 30, 50)
def canonical_form(n):
    graph = random_graph(n)
    return lambda: g.canonical(graph), None


@job("sampling-table")
def sampling_table(_):
    counts = {6: 50000, 7: 20000, 8: 5000, 9: 2000, 10: 1000}
    return lambda: [command("sample", str(n), "--count", str(c)) for n, c in counts.items()], None


@job("circulants", 30)
def circulants(n):
    return lambda: command("circulant", str(n), "--from", "1"), None


@job("stream", 100_000, 1_000_000)
def stream_of_graphs(count):
    folder = tempfile.TemporaryDirectory()
    lines = "".join(random_graph(10, seed).to_graph6() + "\n" for seed in range(10_000))
    with (Path(folder.name) / "in.g6").open("w") as file:
        file.writelines([lines] * (count // 10_000))
    run = [
        sys.executable,
        "-m",
        "gf4codes",
        "invariants",
        file.name,
        "--only",
        "distance",
        "--json",
    ]
    return lambda: (subprocess.run(run, stdout=subprocess.DEVNULL, check=True), folder), None


@job("classify", 12, long=True)
def classification(n):
    def ours():
        with tempfile.TemporaryDirectory() as folder:
            return json.loads(
                command("classify", str(n), "--out", folder, "--json").split("\n")[-2]
            )["indecomposable"]

    return ours, lambda: 1_274_068


@job("verify-all", 9, long=True)
def verify_all(n):
    return lambda: command("verify", "--all", str(n)), None


@job("help")
def start_up(_):
    return lambda: command("--help"), None


@job("hexacode")
def all_invariants(_):
    return lambda: command("invariants", "hexacode"), None


@job("first-run")
def first_run_compiles(_):
    def ours():
        with tempfile.TemporaryDirectory() as cache:
            command("invariants", "hexacode", env={"NUMBA_CACHE_DIR": cache})

    return ours, None
