"""Runs marcsift and its peers side by side, checks that their answers agree, and prints the ratios as Markdown."""

import argparse
import filecmp
import json
import os
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from functools import cached_property
from pathlib import Path

import across
import awkward
import corpus
import duckdb_peer
import on_cluster
import systems
import workbench
from measure import Command, Sample, compare, compare_means, heading, measure, require_same, row, run_once, warm
from surveys import SURVEYS, Survey

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("MARCSIFT", ROOT / "build" / "marcsift"))
MISSION = ["all 773 without $t", "records with 336 from multiple sources"]
PARSE = "`yaz-marcdump -n`"
TO_XML = "`yaz-marcdump -o marcxml`"


class Bench:
    """All comparisons on one ISO 2709 file. Each public method is a part that --only can name."""

    def __init__(self, file: Path, folder: Path, options: argparse.Namespace) -> None:
        self.file, self.folder, self.options = file, folder, options
        self.runs: int = options.runs
        self.store = folder / "bench.db"
        self.loading = measure([PROGRAM, "import", self.store, file], self.runs, lambda: self.store.unlink(missing_ok=True))
        self.records = int(self._count("records").output)

    def _count(self, question: str, source: Path | None = None, runs: int = 5) -> Sample:
        return measure([PROGRAM, "query", source or self.store, question, "--count"], runs, keeps_output=True)

    def _yaz(self, *arguments: str | Path) -> Sample:
        return measure(["yaz-marcdump", *arguments], self.runs)

    def _write(self, command: Command, name: str) -> Path:
        with (self.folder / name).open("wb") as file:
            subprocess.run(command, stdout=file, check=True)
        return self.folder / name

    @cached_property
    def _parsing(self) -> Sample:
        warm(self.file)
        return self._yaz("-n", self.file)

    @cached_property
    def _to_xml(self) -> Sample:
        return self._yaz("-o", "marcxml", self.file)

    @cached_property
    def _duckdb(self) -> duckdb_peer.Answers:
        duckdb_peer.load(self.store, self.folder)
        answers = duckdb_peer.run(self.folder, self.runs)
        warm(self.store)
        return answers

    @cached_property
    def _questions(self) -> dict[str, str]:
        """Those of --questions, with their counts."""
        lines = self.options.questions.read_text().splitlines()[1:] if self.options.questions else []
        return {cells[-1]: cells[-2] for cells in (line.split("\t") for line in lines)}

    def _rows(self, survey: Survey) -> Command:
        limit = ["--limit", str(survey.limit)] if survey.limit else []
        return [PROGRAM, "query", "-q", self.store, survey.question, "--format", "tsv", *limit]

    def _sum(self, survey: Survey) -> int:
        with subprocess.Popen(self._rows(survey), stdout=subprocess.PIPE, text=True) as process:
            lines = (line.rstrip("\n").split("\t") for line in process.stdout or [])
            column = next(lines).index(survey.summed or "")
            return sum(int(cells[column]) for cells in lines)

    def load(self) -> None:
        compare("Import", self.loading, TO_XML, self._to_xml)
        store = self.folder / "thorough.db"
        thorough = measure([PROGRAM, "import", store, self.file, "--profile", "thorough"], self.runs, lambda: store.unlink(missing_ok=True))
        store.unlink()
        compare("Import with `--profile thorough`", thorough, "the default rules", self.loading)
        sizes = [path.stat().st_size for path in (self.store, self.file)]
        row("Store size", f"{sizes[0] / 1e6:,.0f} MB", "the input", f"{sizes[1] / 1e6:,.0f} MB", sizes[0] / sizes[1])

    def mission(self) -> None:
        for question in [*MISSION, 'records where XXX contains "word"']:
            compare(f"`{question}`", self._count(question), PARSE, self._parsing)

    def questions(self) -> None:
        expected = self._questions
        samples = {question: self._count(question, runs=3) for question in expected or duckdb_peer.QUESTIONS}
        for question in expected if not self.options.sizes else []:
            require_same(question, samples[question].output, expected[question])
        ranked = sorted(samples, key=lambda question: samples[question].median)
        compare(f"Median of {len(ranked)} questions", samples[ranked[len(ranked) // 2]], PARSE, self._parsing)
        compare(f"Slowest: `{ranked[-1]}`", samples[ranked[-1]], PARSE, self._parsing)

    def duckdb(self) -> None:
        pairs: dict[str, tuple[Sample, Sample]] = {}
        for question, (count, seconds) in self._duckdb.counts.items():
            pairs[question] = (self._count(question), Sample(seconds))
            require_same(question, int(pairs[question][0].output), count)
        compare_means(f"Geometric mean of {len(pairs)} counts", list(pairs.values()), "DuckDB")
        for question, (ours, theirs) in pairs.items():
            if ours.median > theirs.median:
                compare(f"DuckDB wins: `{question}`", ours, "DuckDB", theirs)

    def surveys(self) -> None:
        pairs: dict[str, tuple[Sample, Sample]] = {}
        for survey in SURVEYS:
            total, seconds = self._duckdb.surveys[survey.question]
            if survey.summed:
                require_same(survey.question, self._sum(survey), total)
            name = f"`{survey.question}`" + (f", first {survey.limit}" if survey.limit else "")
            pairs[name] = (measure(self._rows(survey), self.runs), Sample(seconds))
            compare(name, pairs[name][0], "DuckDB", pairs[name][1])
        compare_means(f"Geometric mean of {len(pairs)} surveys", list(pairs.values()), "DuckDB")
        slowest = max(pairs, key=lambda name: pairs[name][0].median)
        compare(f"Slowest: {slowest}", pairs[slowest][0], PARSE, self._parsing)

    def audit(self) -> None:
        compare("`stats`", measure([PROGRAM, "stats", self.store], self.runs), PARSE, self._parsing)
        questions = list(self._questions or duckdb_peer.QUESTIONS)
        file = self.folder / "audit.txt"
        file.write_text("".join(f"Question {number}: {question}\n" for number, question in enumerate(questions)))
        audit = measure([PROGRAM, "query", self.store, "--file", file], self.runs)
        compare(f"An audit file of {len(questions)} questions", audit, PARSE, self._parsing)

    def memory(self) -> None:
        """The peak of each kind of work, beside that of the import. It needs no peer, and so suits the largest sizes."""
        commands = {f"`{survey.question}`": self._rows(survey) for survey in SURVEYS}
        for words in (["stats"], ["check"], ["check", "--profile", "slim-full"], ["report"], ["export"], ["verify"]):
            commands[f"`{' '.join(words)}`"] = [PROGRAM, words[0], self.store, *words[1:]]
        row("Import", self.loading, "", "", 1, self.loading.peak_megabytes)
        for name, command in commands.items():
            compare(name, measure(command, 1), "an import", self.loading)

    def profile(self) -> None:
        ours, theirs = (measure([PROGRAM, "check", source, "--profile", "slim-full", "--format", "tsv"], self.runs, keeps_output=True) for source in (self.store, self.file))
        require_same("the findings of a file and its store", ours.output, theirs.output)
        compare("`check DB --profile`", ours, "`check FILE --profile`", theirs)

    def verify(self) -> None:
        compare("`verify`", measure([PROGRAM, "verify", self.store], self.runs), "an import", self.loading)

    def export(self) -> None:
        copy = self._write([PROGRAM, "export", self.store], "copy.mrc")
        require_same("the export being the input", filecmp.cmp(copy, self.file, shallow=False), True)
        copy.unlink()
        compare("Export as `mrc`", measure([PROGRAM, "export", self.store], self.runs), "`yaz-marcdump -o marc`", self._yaz("-o", "marc", self.file))
        compare("Export as `xml`", measure([PROGRAM, "export", self.store, "--format", "xml"], self.runs), TO_XML, self._to_xml)

    def direct(self) -> None:
        asked = self._count(MISSION[1], self.file, self.runs)
        require_same("a file and its store", asked.output, self._count(MISSION[1], runs=1).output)
        compare("`query FILE`", asked, TO_XML, self._to_xml)
        for command in ("check", "export"):
            compare(f"`{command} FILE`", measure([PROGRAM, command, self.file], self.runs), TO_XML, self._to_xml)

    def update(self) -> None:
        changes = self.folder / "changes.mrc"
        changed = corpus.changed_sample(self.file, self.records, 1700, changes)
        loads, undos = Sample(), Sample()
        for run in range(self.runs):
            run_once([PROGRAM, "import", self.store, changes, "--match", "001", "--name", f"run{run}"], loads, keeps_output=True)
            require_same("the records replaced", f"; {changed:,} replaced." in loads.output, True)
            run_once([PROGRAM, "undo", self.store, f"run{run}"], undos)
        compare(f"Replace {changed:,} scattered records", loads, PARSE, self._parsing)
        compare("Undo that", undos, PARSE, self._parsing)

    def edit(self) -> None:
        def changed(command: Command, sample: Sample) -> int:
            run_once([PROGRAM, "edit", *command, "--json"], sample, keeps_output=True)
            return int(json.loads(sample.output)["changed"])

        step = max(self.records // 1000, 1)
        numbers = self._write([PROGRAM, "sql", self.store, f"SELECT control_number FROM records WHERE id % {step} = 0", "--format", "tsv"], "numbers.txt")
        stamp = 'then add "949 ##$aedited"'
        few, every, copies = Sample(), Sample(), Sample()
        for run in range(self.runs):
            count = changed([self.store, f'records where 001 in file "{numbers}" {stamp}', "--name", f"few{run}"], few)
            require_same("the scattered records changed", count, self.records // step)
            run_once([PROGRAM, "undo", self.store, f"few{run}"], Sample())
            require_same("the records changed in a file", changed([self.file, f"records {stamp}", "-o", "/dev/null"], copies), self.records)
        compare(f"Change {self.records // step:,} scattered records", few, PARSE, self._parsing)
        compare("Change all, file to file", copies, "`yaz-marcdump -o marc`", self._yaz("-o", "marc", self.file))
        for _ in range(self.runs):
            copy = Path(shutil.copyfile(self.store, self.folder / "copy.db"))
            require_same("the records changed", changed([copy, f"records {stamp}"], every), self.records)
            copy.unlink()
        compare("Change all in a store", every, "an import", self.loading)

    def across(self) -> None:
        across.duplicates(PROGRAM, self.store, self.folder, self.runs, self._parsing)
        across.comparison(PROGRAM, self.file, self.records, self.folder, self.runs, self.loading)
        across.headings(PROGRAM, self.file, self.store, self.records, self.folder, self.runs)

    def serve(self) -> None:
        workbench.pages(PROGRAM, self.store)
        workbench.upload(PROGRAM, self.file, self.records, self.folder, self.loading)

    def report(self) -> None:
        page = self.folder / "report.html"
        sample = measure([PROGRAM, "report", self.store, "-o", page], self.runs)
        compare(f"`report`, {page.stat().st_size / 1e6:.1f} MB", sample, TO_XML, self._to_xml)

    def readers(self) -> None:
        """Each format as yaz-marcdump writes it, but for JSON: it reads only one record of that."""
        sample = self.folder / "sample.mrc"
        corpus.repeat(self.file, min(self.records, 30_000), sample)
        for name in ("marc", "marcxml", "line"):
            file = self._write(["yaz-marcdump", "-o", name, sample], "sample.in")
            ours = self._count("records", file, self.runs)
            require_same(f"the records in {name}", int(ours.output), min(self.records, 30_000))
            compare(f"Read {name} and count", ours, f"`yaz-marcdump -n -i {name}`", self._yaz("-n", "-i", name, file))

    def systems(self) -> None:
        """No peer reads these, so each is set beside yaz-marcdump reading the same records as MARCXML."""
        sample, count = self.folder / "sample.mrc", min(self.records, 30_000)
        corpus.repeat(self.file, count, sample)
        theirs = self._yaz("-n", "-i", "marcxml", self._write(["yaz-marcdump", "-o", "marcxml", sample], "sample.xml"))
        for name, (file, options) in systems.files(PROGRAM, sample, self.folder).items():
            ours = measure([PROGRAM, "query", "-q", file, "records", "--count", *options], self.runs, keeps_output=True)
            require_same(f"the records in {name}", int(ours.output), count)
            compare(f"Read {name} and count", ours, "`yaz-marcdump -n -i marcxml`", theirs)
        with systems.oai_server(self.folder / "sample.xml") as url:
            store = self.folder / "harvested.db"
            ours = measure([PROGRAM, "harvest", store, url, "--json"], self.runs, lambda: store.unlink(missing_ok=True), keeps_output=True)
            require_same("the records harvested", json.loads(ours.output)["added"], count)
            loading = measure([PROGRAM, "import", store, self.folder / "sample.xml"], self.runs, store.unlink)
        compare("Harvest from the loopback address", ours, "an import of the same XML", loading)

    def scaling(self) -> None:
        """Sixteen times the input gives a ratio of at most 16 in linear time, and up to 256 in quadratic time."""

        def read(content: bytes) -> Sample:
            file = self.folder / "awkward.in"
            file.write_bytes(content)
            return measure([PROGRAM, "query", file, "records", "--count"], self.runs, may_refuse=True)

        pairs = [(read(large), read(small)) for large, small in zip(awkward.files(1_600_000), awkward.files(100_000))]
        worst = max(pairs, key=lambda pair: pair[0].median / pair[1].median)
        compare(f"Worst of {len(pairs)} awkward inputs of 1.6 MB", worst[0], "a sixteenth of it", worst[1])

    def perl(self) -> None:
        """On a sample, since these peers are slow."""
        sample = self.folder / "sample.mrc"
        corpus.repeat(self.file, min(self.records, 3000), sample)
        compare("`check FILE`, 3,000 records", measure([PROGRAM, "check", sample], self.runs), "`marclint`", measure(["marclint", sample], 1))
        fix = "select marc_has(336); retain(_id)"
        theirs = measure(["sh", "-c", f"catmandu convert MARC to JSON --line_delimited 1 --fix '{fix}' <'{sample}' | wc -l"], 1, keeps_output=True)
        ours = self._count("records with 336", sample, self.runs)
        require_same("records with 336", ours.output, theirs.output)
        compare("`query FILE`, 3,000 records", ours, "Catmandu", theirs)
        edited = self.folder / "edited.mrc"
        theirs = measure(["sh", "-c", f"catmandu convert MARC to MARC --fix 'marc_remove(856)' <'{sample}' >'{edited}'"], 1)
        fields = self._count("all XXX", edited, 1).output
        ours = measure([PROGRAM, "edit", sample, "records then delete 856", "-o", edited], self.runs)
        require_same("the fields that are left", self._count("all XXX", edited, 1).output, fields)
        compare("`edit FILE`, 3,000 records", ours, "Catmandu", theirs)

    def start(self) -> None:
        tiny = self.folder / "tiny.db"
        tiny.unlink(missing_ok=True)
        subprocess.run([PROGRAM, "import", "-q", tiny, ROOT / "examples" / "catalog.mrk"], check=True)
        ours, theirs = Sample(), Sample()
        for _ in range(200):
            run_once([PROGRAM, "query", tiny, MISSION[0]], ours)
            run_once(["sqlite3", tiny, "select 1"], theirs)
        for sample in (ours, theirs):
            sample.seconds = statistics.quantiles(sample.seconds, n=4)  # The spread is that of the middle half.
        row("Start-up", ours, "`sqlite3 DB 'select 1'`", theirs, ours.median / theirs.median)

    def cluster(self) -> None:
        on_cluster.beside_store(PROGRAM, self.file, self.records, self.store, self.loading)


PARTS: dict[str, Callable[[Bench], None]] = {name: part for name, part in vars(Bench).items() if not name.startswith("_")}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("file", type=Path, help="MARC records in any format")
    parser.add_argument("--sizes", type=int, nargs="*", help="repeat the records, with fresh 001s, to these numbers")
    parser.add_argument("--only", nargs="*", choices=PARTS, help="default: all but cluster, which must come last; duckdb, surveys, update and memory only with --sizes")
    parser.add_argument("--runs", type=int, default=3, help="of each long piece of work (default: 3)")
    parser.add_argument("--questions", type=Path, help="a TSV with a header, whose last two columns are count and question")
    options = parser.parse_args()
    left_out = ["cluster"] + ([] if options.sizes else ["duckdb", "surveys", "update", "memory"])
    names = options.only or [name for name in PARTS if name not in left_out]

    with tempfile.TemporaryDirectory(prefix="marcsift-bench-") as temporary:
        folder = Path(temporary)
        plain = folder / "plain.mrc"
        run_once([PROGRAM, "export", options.file, "-o", plain], Sample())
        first: Bench | None = None
        for size in options.sizes or [None]:
            file = folder / "repeated.mrc" if size else plain
            if size:
                corpus.repeat(plain, size, file)
            bench = Bench(file, folder, options)
            heading(f"{bench.records:,} records")
            for name in names:
                warm(file, bench.store)
                PARTS[name](bench)
            if first:
                each = [one.loading.median / one.records for one in (bench, first)]
                row("Import, per record", f"{each[0] * 1e6:.0f} µs", f"at {first.records:,}", f"{each[1] * 1e6:.0f} µs", each[0] / each[1])
            first = first or bench


if __name__ == "__main__":
    main()
