"""Times whole processes, and prints comparisons as rows of a Markdown table."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

Command = Sequence[str | Path]


@dataclass
class Sample:
    """Repeated runs of one piece of work."""

    seconds: list[float] = field(default_factory=list)
    peak_megabytes: float = 0
    output: str = ""

    @property
    def median(self) -> float:
        return statistics.median(self.seconds)

    def __str__(self) -> str:
        scale, unit = (1000, "ms") if self.median < 1 else (1, "s")
        spread = (max(self.seconds) - min(self.seconds)) / 2 / self.median
        return f"{self.median * scale:.3g} {unit}" + (f" ±{spread:.0%}" if len(self.seconds) > 1 else "")


def warm(*files: Path) -> None:
    """Reads the files into the page cache, which a virtual machine may have emptied meanwhile."""
    for path in files:
        with path.open("rb", buffering=0) as file:
            while file.read(1 << 20):
                pass


def run_once(command: Command, sample: Sample, keeps_output: bool = False, may_refuse: bool = False) -> None:
    """Adds one run to `sample`. Status 1 is accepted: it means that records had errors."""
    # A child's peak memory starts at this process's peak, which this lowers to its present size.
    Path("/proc/self/clear_refs").write_text("5")
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out if keeps_output else subprocess.DEVNULL, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        sample.seconds.append(time.perf_counter() - start)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in ((0, 1, 2) if may_refuse else (0, 1)):
            err.seek(0)
            raise SystemExit(f"{command} failed: {err.read(2000).decode(errors='replace')}")
        sample.peak_megabytes = max(sample.peak_megabytes, usage.ru_maxrss / 1000)
        out.seek(0)
        sample.output = out.read().decode(errors="replace").strip()


def measure(
    command: Command, runs: int, before: Callable[[], None] = lambda: None, keeps_output: bool = False, may_refuse: bool = False
) -> Sample:
    sample = Sample()
    for _ in range(runs):
        before()
        run_once(command, sample, keeps_output, may_refuse)
    return sample


def heading(title: str) -> None:
    print(f"\n### {title}\n\n| Work | marcsift | Peer | Peer's time | Ratio | Peak memory |\n|---|---|---|---|---|---|", flush=True)


def row(work: str, ours: object, peer: str, theirs: object, ratio: float, megabytes: float = 0) -> None:
    memory = f"{megabytes:.0f} MB" if megabytes else ""
    print(f"| {work} | {ours} | {peer} | {theirs} | {ratio:.2g} | {memory} |", flush=True)


def compare(work: str, ours: Sample, peer: str, theirs: Sample) -> None:
    row(work, ours, peer, theirs, ours.median / theirs.median, ours.peak_megabytes)


def compare_means(work: str, pairs: Sequence[tuple[Sample, Sample]], peer: str) -> None:
    ours, theirs = (Sample([statistics.geometric_mean(pair[side].median for pair in pairs)]) for side in (0, 1))
    compare(work, ours, peer, theirs)


def require_same(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise SystemExit(f"the answers differ on {what}: marcsift has {ours}, the peer {theirs}")
