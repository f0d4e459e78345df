"""The installed package. Needs pytest, igraph, scipy, matplotlib and maturin."""

import _thread
import importlib.metadata
import itertools
import os
import re
import shutil
import signal
import subprocess
import sys
import tarfile
import threading
from pathlib import Path
from typing import Any

import bdvd
import igraph
import networkx as nx
import pytest

PROJECT = Path(__file__).parents[2]
COMMAND = Path(sys.executable).with_name("bdvd")


def is_solution(graph: Any, deleted: Any, d: int) -> bool:
    rest = graph.subgraph(set(graph) - set(deleted))
    return all(degree <= d for _, degree in rest.degree)


@pytest.mark.parametrize("seed", range(12))
def test_optima_agree_with_brute_force_on_nodes_of_any_type(seed: int) -> None:
    names = [("a", 1), "1", 1, 2.5, frozenset([3]), b"x", -7, "", (0,)]
    plain, d = nx.gnp_random_graph(9, 0.5, seed), seed % 3
    graph = nx.relabel_nodes(plain, dict(enumerate(names)))
    sets = (s for size in range(10) for s in itertools.combinations(graph, size))
    answer = bdvd.solve(graph, d)
    assert answer.size == len(next(s for s in sets if is_solution(graph, s, d)))
    assert answer.solution and is_solution(graph, answer.solution, d)
    assert bdvd.verify(graph, answer.solution, d)
    assert not bdvd.verify(graph, answer.solution[1:], d)


def test_every_kind_of_graph_gives_its_own_nodes(tmp_path: Path) -> None:
    star = nx.star_graph(4)
    named = igraph.Graph.TupleList([("hub", leaf) for leaf in "abcd"])
    (tmp_path / "g").write_text("1,2,9\n2,2,8\n3,2,7\n4,2,6\n")
    nx.write_gml(star, tmp_path / "g.gml")
    nx.write_weighted_edgelist(nx.Graph([(0, 1, {"weight": 2.5})]), tmp_path / "w")
    with pytest.warns(UserWarning, match="dropped"):
        bdvd.solve(tmp_path / "w", 1)
    for graph, hub in [
        (nx.MultiDiGraph([*star.edges, (1, 0), (2, 2)]), 0),
        (nx.star_graph([3, 2, 1, 0]), 3),
        (nx.star_graph(9).subgraph([0, 5, 7, 8]), 0),
        (nx.compose(nx.empty_graph(5), nx.star_graph([2.0, 0.0, 1.0, 4.0])), 2),
        (igraph.Graph.Star(5), 0),
        (named, "hub"),
        ([("x", leaf) for leaf in range(4)], "x"),
        (nx.to_scipy_sparse_array(star), 0),
        (nx.to_scipy_sparse_array(star) * 0, 0),
        (nx.to_scipy_sparse_array(nx.star_graph(5)).tobsr((3, 3)), 0),
        (tmp_path / "g.gml", "0"),
        (bdvd.File(tmp_path / "g", columns="2,3"), "2"),
    ]:
        assert bdvd.solve(graph, 1).solution == [hub]


def test_a_file_has_an_encoding_and_notes(tmp_path: Path) -> None:
    path = tmp_path / "g.csv"
    path.write_text("from,to,weight\nPlzeň,Cheb,2\nPlzeň,Most,3\n", "cp1250")
    with pytest.raises(ValueError, match="encoding"):
        bdvd.solve(path, 0)
    file = bdvd.File(path, encoding="windows-1250")
    with pytest.warns(UserWarning, match="dropped weights"):
        answer, estimate = bdvd.solve(file, 0), bdvd.estimate(file, 0, 1)
    assert answer.solution == ["Plzeň"]
    assert answer.notes == estimate.notes
    chosen, dropped = answer.notes
    assert chosen.startswith('took the columns "from" and "to"')
    assert dropped == "dropped weights"


def test_options_reach_the_solver() -> None:
    star = nx.star_graph(4)
    assert bdvd.solve(star, 1, keep=[0]).size == 3
    assert bdvd.solve(star, 1, keep=[0, 1, 2]).status == "no"
    assert bdvd.solve(star, 1, 0).status == "no"
    assert bdvd.solve(star, 1, solver="paper").rules[0]["step"] == 1
    assert len(bdvd.solve(nx.karate_club_graph(), 0, complement=True).plex or []) == 5


def test_bad_input_raises_with_the_commands_message() -> None:
    star = nx.star_graph(4)
    for call, message in [
        (lambda: bdvd.solve(star, 1, solver="papr"), "paper"),
        (lambda: bdvd.solve(star, -1), "d must be"),
        (lambda: bdvd.solve("no such file", 1), "cannot open"),
        (lambda: bdvd.solve([(1, 2, 3)], 1), "pair of nodes"),
        (lambda: bdvd.verify(star, [9], 1), "no node 9"),
        (lambda: bdvd.generate("regular", n=5, degree=3), "5"),
        (lambda: bdvd.load(PROJECT), "not a record"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


@pytest.mark.parametrize("family", ["scale-free", "geometric", "small-world", "planar"])
def test_a_network_has_its_average_degree(family: str) -> None:
    graph = bdvd.generate(family, n=200, degree=5, seed=1)
    assert (len(graph), graph.number_of_edges()) == (200, 500)
    assert nx.is_planar(graph) == (family == "planar")


def test_an_unwired_small_world_is_the_ring_of_networkx() -> None:
    ring = bdvd.generate("small-world", n=30, degree=4, p=0)
    assert nx.is_isomorphic(ring, nx.watts_strogatz_graph(30, 4, 0))


@pytest.mark.parametrize(
    ("k", "conclusion"), [(None, "BOUNDS 3 <= obj <= 3"), (2, "UNSATISFIABLE")]
)
def test_veripb_accepts_a_certificate(
    tmp_path: Path, k: int | None, conclusion: str
) -> None:
    graph = nx.relabel_nodes(nx.petersen_graph(), str)
    model, proof = tmp_path / "g.opb", tmp_path / "g.pbp"
    answer = bdvd.solve(graph, 2, k, keep=["7"], certificate=proof)
    bdvd.write_opb(graph, model, 2, k, keep=["7"])
    assert answer.certificate == str(proof)
    said = subprocess.check_output(["veripb", model, proof], text=True)
    assert f"s VERIFIED {conclusion}" in said
    with pytest.raises(ValueError, match="writes no certificate"):
        bdvd.solve(graph, 2, solver="paper", certificate=proof)


def test_stars_grow_at_their_exact_rate() -> None:
    stars = bdvd.generate("star", d=2, copies=60)
    found = bdvd.estimate(stars, 2, range(20, 51), paths=64)
    assert found.reliable and found.growth == pytest.approx(3)
    assert not bdvd.estimate(stars, 2, 70, paths=64).reliable


def test_effective_factors_and_an_estimates_shares() -> None:
    answer = bdvd.solve(nx.petersen_graph(), d=2, k=2, effective=True)
    assert (answer.effective_k, answer.effective_leaves, answer.mean_depth) == (2, 6, 2)
    [case] = answer.effective or []
    assert (case["step"], case["share"]) == (7, 1)
    assert case["factor"] == pytest.approx(6**0.5)
    assert bdvd.solve(nx.petersen_graph(), d=2, solver="paper").effective is None
    with pytest.raises(ValueError, match="practical"):
        bdvd.solve(nx.petersen_graph(), d=2, solver="practical", effective=True)

    stars = nx.disjoint_union_all([nx.star_graph(3)] * 30)
    [case] = bdvd.estimate(stars, d=2, k=20).effective
    assert (case["step"], case["share"], case["factor"]) == (2, 1, None)


def test_a_long_call_releases_the_gil_and_stops_on_ctrl_c() -> None:
    graph = bdvd.generate("regular", n=400, degree=3)
    # A job in the background starts with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        bdvd.solve(graph, 2, solver="paper")


def test_a_least_weight_leaves_out_edges(tmp_path: Path) -> None:
    (tmp_path / "g").write_text("a b 0.9\na c 0.8\na d 0.1\n")
    sizes = [
        bdvd.solve(bdvd.File(tmp_path / "g", min_weight=least), 1).size
        for least in (0.5, 0.85)
    ]
    assert sizes == [1, 0]


@pytest.mark.parametrize("version", [1, 2])
def test_records_of_each_format_have_the_same_types(version: int) -> None:
    folder = PROJECT / f"tests/fixtures/format-{version}"
    runs = bdvd.load(folder).runs
    assert len(runs) == len((folder / "runs.csv").read_text().splitlines()) - 1
    types = runs.dtypes[["nodes", "growth", "complement"]].astype(str)
    assert list(types) == ["Int64", "float64", "bool"]


def test_results_leave_out_dropped_runs_and_judge_the_others(tmp_path: Path) -> None:
    (tmp_path / "answer").write_text('{"status": "optimal", "solution": [2, 3, 4]}')
    for d in (0, 1):
        (tmp_path / "s.toml").write_text(
            f"d = {d}\nsolvers = ['star', 'mine']\n[[instances]]\nfamily = 'big-star'\n"
            "degree = 3\n[commands]\nmine = ['cat', 'answer']"
        )
        run = [COMMAND, "run", "s.toml", "--out", "r"]
        assert subprocess.run(run, cwd=tmp_path, check=False).returncode == 1
    record = bdvd.load(tmp_path / "r")
    assert list(record.runs.status) == ["optimal"] * 4
    assert list(record.results.status) == ["optimal", "wrong"]
    assert list(record.results.own_seconds.isna()) == [False, True]


@pytest.mark.skipif("SLURM_CONF" not in os.environ, reason="needs the Slurm sandbox")
def test_jobs_run_the_records_own_copy_of_the_package(tmp_path: Path) -> None:
    (tmp_path / "s.toml").write_text("d = 2\n[[instances]]\nfamily = 'petersen'\n")
    run = [COMMAND, "run", "s.toml", "--out", "r", "--slurm"]
    subprocess.run(run, cwd=tmp_path, check=True)
    [copy] = (tmp_path / "r/slurm").glob("package-*")
    (copy / "bdvd/_command.py").write_text("def main(): return 7")
    assert subprocess.run([copy / "launcher"], check=False).returncode == 7


def test_a_source_distribution_knows_its_commit(tmp_path: Path) -> None:
    script = "import stamping_backend, sys; stamping_backend.build_sdist(sys.argv[1])"
    backend = {**os.environ, "PYTHONPATH": "python/backend"}
    build = [sys.executable, "-B", "-c", script, str(tmp_path)]
    subprocess.run(build, cwd=PROJECT, env=backend, check=True)
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=PROJECT)
    [archive] = tmp_path.glob("*.tar.gz")
    with tarfile.open(archive) as files:
        stamp = files.extractfile(archive.name.removesuffix(".tar.gz") + "/.commit")
        assert stamp and stamp.read().startswith(head.strip())


def test_the_manuals_examples_run(tmp_path: Path) -> None:
    shutil.copytree(PROJECT / "experiments", tmp_path / "experiments")
    # A rule set has only one d, so it is checked sooner than the paper's rules.
    solver = f"rules:{PROJECT / 'tests/fixtures/format-1.rules'}"
    reproduce = [str(COMMAND), "reproduce", "--quick", "--solver", solver]
    subprocess.run(reproduce, cwd=tmp_path, check=True)
    manual = (PROJECT / "docs/python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert len(examples) >= 2
    for example in examples:
        subprocess.run([sys.executable, "-c", example], cwd=tmp_path, check=True)
    assert (tmp_path / "growth.pdf").exists()
    assert "proved" in set(bdvd.load(tmp_path / "results/latest").claims.verdict)


def test_the_package_has_its_licences_and_no_relative_link() -> None:
    metadata = importlib.metadata.metadata("bdvd")
    licences = ["LICENSE-APACHE", "LICENSE-MIT", "LICENSE-DEJAVU"]
    assert metadata.get_all("License-File") == licences
    links = re.findall(r"\]\((.*?)\)", metadata["Description"])
    assert links and all(link.startswith("https://") for link in links)
