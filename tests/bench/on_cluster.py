"""Sets a catalog on the two nodes of scripts/cluster beside a store, and beside a catalog on one of those nodes."""

import hashlib
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import Command, Sample, compare, compare_means, measure, require_same, row
from surveys import SURVEYS

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "cluster"
# Above this, the records are not loaded once more for one node.
MOST_ON_ONE_NODE = 2_000_000
Answers = dict[str, tuple[Sample, str]]


class Nodes:
    def __init__(self, folder: Path) -> None:
        self.environment = {**os.environ, "CLUSTER_DIR": str(folder / "nodes")}

    def run(self, *words: str) -> str:
        return subprocess.run([SCRIPT, *words], env=self.environment, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()

    def numbers(self, statement: str) -> list[int]:
        return [int(self.run("sql", node, statement) or 0) for node in "12"]

    def rows_read(self) -> list[int]:
        """The node that is asked counts the other's rows too."""
        both, second = self.numbers("SELECT value FROM system.events WHERE event = 'SelectedRows'")
        return [both - second, second]

    def settle(self) -> None:
        """After a load, a node merges its parts for a while."""
        while any(self.numbers("SELECT count() FROM system.merges")):
            time.sleep(2)


@contextmanager
def running(folder: Path) -> Iterator[tuple[Nodes, str]]:
    nodes = Nodes(folder)
    try:
        yield nodes, nodes.run("start").splitlines()[-1]
    finally:
        nodes.run("stop")
        subprocess.run(["rm", "-rf", folder / "nodes"], check=True)


def digest_of(command: Command) -> tuple[Sample, str]:
    start = time.perf_counter()
    digest = hashlib.sha1()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        while process.stdout and (piece := process.stdout.read(1 << 20)):
            digest.update(piece)
    if process.returncode:
        raise SystemExit(f"{command} failed")
    return Sample([time.perf_counter() - start]), digest.hexdigest()


def answers(program: Path, source: str | Path) -> Answers:
    found: Answers = {}
    for survey in SURVEYS:
        limit = ["--limit", str(survey.limit)] if survey.limit else []
        found[" ".join([f"`{survey.question}`", *limit])] = digest_of([program, "query", "-q", source, survey.question, "--format", "tsv", *limit])
    found["`stats`"] = digest_of([program, "stats", source, "--format", "tsv"])
    return found


def set_beside(ours: Answers, theirs: Answers, peer: str, lists_each: bool) -> None:
    for name, (sample, digest) in ours.items():
        require_same(name, digest, theirs[name][1])
        if lists_each:
            compare(f"On two nodes: {name}", sample, peer, theirs[name][0])
    compare_means(f"On two nodes: geometric mean of {len(ours)} surveys", [(ours[name][0], theirs[name][0]) for name in ours], peer)


def beside_store(program: Path, file: Path, records: int, store: Path, loading: Sample) -> None:
    """It removes the store, to make room."""
    of_store = answers(program, store)
    store.unlink()
    with running(store.parent) as (nodes, url):
        compare("On two nodes: import", measure([program, "import", url, file], 1), "a store", loading)
        nodes.settle()
        size = sum(nodes.numbers("SELECT sum(bytes_on_disk) FROM system.parts WHERE active"))
        row("On two nodes: disk", f"{size / 1e6:,.0f} MB", "the input", f"{file.stat().st_size / 1e6:,.0f} MB", size / file.stat().st_size)
        before = nodes.rows_read()
        of_two = answers(program, url)
        read = [now - was for now, was in zip(nodes.rows_read(), before)]
        set_beside(of_two, of_store, "a store", True)
        if records > MOST_ON_ONE_NODE:
            return
        single = url.split("?")[0] + "_single"
        measure([program, "import", single, file], 1)
        nodes.settle()
        before = nodes.rows_read()
        set_beside(of_two, answers(program, single), "one node", False)
        alone = nodes.rows_read()[0] - before[0]
        for node, rows in enumerate(read, 1):
            row(f"Rows that node {node} read for them", f"{rows:,}", "one node", f"{alone:,}", rows / alone)
