"""Times the workbench's routes beside the commands that do the same."""

import http.client
import json
import re
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import urlsplit

from measure import Sample, compare, measure, require_same, row

PAGES = ["all 773 without $t", "records", "all 650 count by $a", "records sort by 245$a", "records sharing 245$a"]
SLOW = 'records where XXX matches "(?i)no such words" or spec "245$a{$q}"'


@dataclass
class Workbench:
    process: int
    address: str

    def send(self, method: str, route: str, body: bytes | BinaryIO = b"", headers: dict[str, str] | None = None) -> Any:
        place = urlsplit(self.address)
        connection = http.client.HTTPConnection(place.netloc, blocksize=1 << 20)
        connection.request(method, f"/api/{route}", body, {"Authorization": f"Bearer {place.query.removeprefix('token=')}", **(headers or {})})
        return json.load(connection.getresponse())

    def first_page(self, question: str, runs: int) -> Sample:
        sample = Sample()
        for _ in range(runs):
            start = time.perf_counter()
            reply = self.send("POST", "rows", json.dumps({"question": question}).encode())
            sample.seconds.append(time.perf_counter() - start)
            sample.output = str(len(reply["rows"]))
        return sample

    def peak_megabytes(self) -> float:
        return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.process}/status").read_text())[0]) / 1000


@contextmanager
def serving(program: Path, store: Path) -> Iterator[Workbench]:
    with subprocess.Popen([program, "serve", store, "--port", "0", "--no-browser", "-q"], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Workbench(process.pid, next(iter(process.stdout or [])).strip())
        finally:
            process.terminate()


def pages(program: Path, store: Path) -> None:
    with serving(program, store) as workbench:
        for question in PAGES:
            theirs = measure([program, "query", store, question, "--limit", "50", "--format", "jsonl"], 9, keeps_output=True)
            ours = workbench.first_page(question, 9)
            require_same(question, int(ours.output), len(theirs.output.splitlines()))
            compare(f"First page of `{question}`", ours, "the command with `--limit`", theirs)
        alone = workbench.first_page(PAGES[0], 9)
        slow = threading.Thread(target=workbench.send, args=("POST", "count", json.dumps({"question": SLOW}).encode(), {"Job": "slow"}))
        slow.start()
        while slow.is_alive() and not workbench.send("GET", "jobs/slow")["is_running"]:
            time.sleep(0.001)
        beside = workbench.first_page(PAGES[0], 9)
        require_same("the slow question outlasting the others", slow.is_alive(), True)
        workbench.send("DELETE", "jobs/slow")
        slow.join()
        compare("A first page during a slow question", beside, "the same alone", alone)


def upload(program: Path, file: Path, records: int, folder: Path, loading: Sample) -> None:
    store = folder / "uploaded.db"
    with serving(program, store) as workbench, file.open("rb") as body:
        start = time.perf_counter()
        workbench.send("PUT", "uploads?name=all.mrc", body, {"Content-Length": str(file.stat().st_size)})
        steps = {f"Upload {file.stat().st_size / 1e6:,.0f} MB": (time.perf_counter(), workbench.peak_megabytes())}
        ticket = workbench.send("POST", "preview/load", b'{"files": "all.mrc"}')["ticket"]
        steps["Then preview its load"] = (time.perf_counter(), workbench.peak_megabytes())
        require_same("the records loaded", workbench.send("POST", "apply", json.dumps({"ticket": ticket}).encode())["summary"]["added"], records)
        steps["Then commit it"] = (time.perf_counter(), workbench.peak_megabytes())
    store.unlink()
    for name, (end, megabytes) in steps.items():
        row(name, Sample([end - start]), "an import", loading, (end - start) / loading.median, megabytes)
        start = end
