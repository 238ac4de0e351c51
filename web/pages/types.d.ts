// What the routes give. docs/routes.md describes them.

type Severity = "notice" | "warning" | "error";
type Fate = "added" | "replaced" | "unchanged" | "skipped" | "deleted" | "set_aside";
type Members = Record<string, string | number | boolean | (string | null)[] | undefined>;

interface Note { kind: "remark" | "problem"; text: string }
interface Span { before: string; marked: string; after: string }
interface Failure { kind: string; reason: string; hints: string[]; file: string; line: number; record: number; span: Span | null }

interface Status { store: string; state: string; profiles: string[]; is_read_only: boolean; uploads: { name: string; bytes: number }[] }
interface Choices {
  row_formats: string[]; record_formats: string[]; readable_formats: string[]; profiles: string[];
  questions: { topic: string; name: string; question: string }[];
  changes: { name: string; summary: string; text: string }[];
}
interface Words { words: string[]; labels: Record<string, string> }

interface Bar { label: string; records: number; question: string }
interface Problem {
  rule: string; severity: Severity; tag: string; tag_name: string; records: number; example: string;
  explanation: string; usual_fix: string; question: string; fixes: "none" | "some" | "all"; change: string;
}
interface Health {
  records: number; waived: number; health: Bar[]; problems: Problem[]; safe_fixes: string;
  charts: { title: string; bars: Bar[] }[]; command: string;
}

interface Row { cells: (string | null)[]; record: number }
interface Page {
  unit: string; is_survey: boolean; columns: { name: string; value: string }[]; rows: Row[]; has_more: boolean;
  selection: string; output: string; order: string; command: string;
}

interface Line { is_added: boolean; pieces: string[] }
interface Difference { id: number; control_number: string; title: string; fate: Fate; lines: Line[] }
interface Subfield { code: string; value: string; label: string; is_link: boolean }
interface Code { part: string; label: string; value: string; meaning: string }
interface Field {
  number: number; tag: string; label: string; indicators: string; value: string; is_link: boolean; partner: number;
  subfields: Subfield[]; codes: Code[];
}
interface Finding { rule: string; severity: Severity; tag: string; field_no: number; subfield_no: number; part: string; message: string; fix: string }
interface Step { batch: number; name: string; loaded_at: string; difference: Difference }
interface ShownRecord {
  control_number: string; title: string; kind: string; material: string; is_deleted: boolean; fields: Field[];
  findings: Finding[]; history: Step[]; question: string; linked_from: string; text: string | null; command: string;
}

interface FindingCounts { errors: number; warnings: number; notices: number }
interface EditSummary {
  batch: number | null; selected: number; changed: number; deleted: number; unchanged: number; passed_over: number;
  mended: FindingCounts; made: FindingCounts;
}
interface LoadSummary extends Record<Fate, number> { batch: number; read: number; with_errors: number; with_warnings: number }
interface UndoSummary { batch: number; removed: number; restored: number }
interface Preview<Summary> { ticket: string; state: string; summary: Summary; command: string }
interface EditPreview extends Preview<EditSummary> { differences: Difference[] }
interface Applied<Summary> { summary: Summary; rejects?: Download | null; notes: Note[] }
interface LoadedRecord { file: string; record: number; fate: Fate; cause: string; difference: Difference }
interface Batch extends Record<Fate, number> {
  id: number; name: string; loaded_at: string; state: "loaded" | "undone" | "final"; read: number; files: string; options: string;
}
interface Download { name: string; url: string; command?: string; written?: number; left_out?: number }

type ExportRoute = `export/${"rows" | "records" | "differences" | "change" | "set-aside" | "report"}`;
interface Replies extends Record<ExportRoute, Download> {
  status: Status; choices: Choices; words: Words; health: Health;
  read: { outline: string; selection: string };
  rows: Page;
  count: { count: number };
  drill: { question: string };
  record: ShownRecord;
  link: { ids: number[] };
  describe: { text: string };
  batches: { batches: Batch[]; command: string };
  differences: { total: number; differences: Difference[]; command: string };
  fates: { records: LoadedRecord[] };
  recipe: { settings: Members };
  "preview/change": EditPreview;
  "preview/record": EditPreview;
  "preview/load": Preview<LoadSummary>;
  "preview/undo": Preview<UndoSummary>;
  "preview/profile": Preview<FindingCounts> & { before: FindingCounts };
  apply: Applied<unknown>;
}
type Reply<Route extends keyof Replies> = Replies[Route] & { notes: Note[] };

type Content = Node | string | false | null | undefined | Content[];

// One stay on a screen. Its signal fires when the user leaves.
interface Visit {
  parameters: URLSearchParams;
  signal: AbortSignal;
  // Set by a screen that takes dropped files itself, once they are uploaded.
  onUploaded?: (names: string[]) => void;
}
