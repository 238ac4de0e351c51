-- The marcsift store. This file is its one definition, and is compiled into the program.
--
-- Public, and kept for good: batches, records, fields, subfields, findings and set_aside, with the columns
-- that docs/store.md lists. All else may change with the format version.
--
-- Invariants
--   1. Records are written a chunk at a time, a few thousand together. A batch only appends rows of
--      fields and subfields, so it costs the same per record in a large store as in a small one. Later, a new
--      profile may rewrite their flags, and undo and compact may delete them.
--   2. Within a chunk, the fields of one tag lie together in a run, and so do the subfields of one tag and
--      code. A question reads only the runs that it names.
--   3. A chunk holds at most one version of a record. Replacing a record writes a new version in a new chunk
--      and leaves the old rows where they are.
--   4. Every version is in `records`, if it is the current one, or else in `former_records`. A row counts
--      only if its chunk is the one that `records` gives for its record. Undo moves versions back.
--   5. Ids of chunks, runs and packs rise together, and a chunk belongs to one batch.
--   6. Text in rows is UTF-8 in NFC, never trimmed. Packs hold the text as it was read.
--   7. `flags` is 1 for a notice, 2 for a warning and 4 for an error, or-ed over the findings on that row and
--      below it. Waived findings set no flag.
--
-- Commits also keep a table `checksums`, which they make where it is missing. store/checksums.h describes it.

PRAGMA page_size = 16384;
PRAGMA application_id = 0x4D415243;  -- "MARC"
PRAGMA user_version = 1;
PRAGMA default_cache_size = 2000;  -- For other programs: a join by record visits a page of every run in its chunk.

-- One row for each load or change.
CREATE TABLE batches (
  id          INTEGER PRIMARY KEY,
  name        TEXT NOT NULL,
  loaded_at   TEXT NOT NULL,               -- UTC, as 2026-01-31T12:00:00Z
  options     TEXT NOT NULL,               -- As they would be typed.
  read        INTEGER NOT NULL DEFAULT 0,  -- The sum of the next six.
  added       INTEGER NOT NULL DEFAULT 0,
  replaced    INTEGER NOT NULL DEFAULT 0,
  unchanged   INTEGER NOT NULL DEFAULT 0,
  skipped     INTEGER NOT NULL DEFAULT 0,
  deleted     INTEGER NOT NULL DEFAULT 0,
  set_aside   INTEGER NOT NULL DEFAULT 0,
  state       TEXT NOT NULL DEFAULT 'loaded'  -- loaded, undone, or final once its history is dropped
);

CREATE TABLE batch_files (
  batch_id INTEGER NOT NULL,
  name     TEXT NOT NULL,
  digest   TEXT NOT NULL  -- XXH3-128 of the content, after decompression
);

-- What a load could not read, or was told to reject.
CREATE TABLE set_aside (
  batch_id    INTEGER NOT NULL,
  file        TEXT NOT NULL,
  record_no   INTEGER NOT NULL,  -- Within the file, from 1.
  byte_offset INTEGER NOT NULL,  -- From 0, after decompression.
  cause       TEXT NOT NULL,
  bytes       BLOB NOT NULL
);

-- The profiles and the version of the rules that the flags were set by (batch/remembered_profile.cc), and
-- `revision`, which every commit raises.
CREATE TABLE settings (
  name  TEXT PRIMARY KEY,
  value TEXT NOT NULL
) WITHOUT ROWID;

CREATE TABLE records (
  id             INTEGER PRIMARY KEY,  -- Load order. A replaced record keeps it.
  batch_id       INTEGER NOT NULL,     -- The batch that last changed it.
  control_number TEXT,                 -- The first 001, without surrounding spaces.
  leader         TEXT NOT NULL,
  kind           TEXT NOT NULL,
  material       TEXT,
  flags          INTEGER NOT NULL,
  chunk          INTEGER NOT NULL,
  pack           INTEGER NOT NULL,
  slot           INTEGER NOT NULL      -- Its place in the pack, from 0.
);

-- Versions that were replaced or deleted: the columns of `records`, and by which batch.
CREATE TABLE former_records (
  id             INTEGER NOT NULL,
  batch_id       INTEGER NOT NULL,
  control_number TEXT,
  leader         TEXT NOT NULL,
  kind           TEXT NOT NULL,
  material       TEXT,
  flags          INTEGER NOT NULL,
  chunk          INTEGER NOT NULL,
  pack           INTEGER NOT NULL,
  slot           INTEGER NOT NULL,
  retired_by     INTEGER NOT NULL,
  PRIMARY KEY (id, chunk)
) WITHOUT ROWID;

-- The table `deliveries` is made on first need, since the first release wrote stores without it:
-- store/deliveries.h. So are `harvests` and `harvested`: store/harvests.h.

CREATE TABLE chunks (
  id           INTEGER PRIMARY KEY,
  batch_id     INTEGER NOT NULL,
  first_record INTEGER NOT NULL,  -- The lowest and highest record id in it.
  last_record  INTEGER NOT NULL,
  has_former   INTEGER NOT NULL DEFAULT 0  -- If 0, all its rows count.
);

-- Whole records, a few dozen to a row. store/pack.h describes the two blobs.
CREATE TABLE packs (
  id       INTEGER PRIMARY KEY,
  chunk    INTEGER NOT NULL,
  texts    BLOB NOT NULL,
  arrivals BLOB NOT NULL
);

CREATE TABLE field_runs (
  chunk       INTEGER NOT NULL,
  tag         TEXT NOT NULL,
  id          INTEGER NOT NULL,
  has_control INTEGER NOT NULL,  -- Whether any of its fields is a control field.
  marks       INTEGER NOT NULL,  -- Those of its fields, or-ed, so that a search for a mark can skip the run.
  PRIMARY KEY (chunk, tag)
) WITHOUT ROWID;
CREATE UNIQUE INDEX field_runs_by_tag ON field_runs (tag, chunk);

CREATE TABLE subfield_runs (
  chunk INTEGER NOT NULL,
  tag   TEXT NOT NULL,
  code  TEXT NOT NULL,
  id    INTEGER NOT NULL,
  PRIMARY KEY (chunk, tag, code)
) WITHOUT ROWID;
CREATE UNIQUE INDEX subfield_runs_by_tag ON subfield_runs (tag, code, chunk);

-- The two large tables leave out NOT NULL, which costs time at every row.
CREATE TABLE field_rows (
  run       INTEGER,
  record_id INTEGER,
  field_no  INTEGER,
  flags     INTEGER,
  marks     INTEGER,  -- 1 if it repeats an earlier field, 2 if it brings its tag a second source: store/marks.h.
  codes     TEXT,     -- Its subfield codes, in order.
  ind1      TEXT,     -- NULL in a control field.
  ind2      TEXT,
  source    TEXT,     -- The vocabulary that it names. Several are joined by "/", which none can contain.
  value     TEXT,     -- NULL in a data field.
  PRIMARY KEY (run, record_id, field_no)
) WITHOUT ROWID;

CREATE TABLE subfield_rows (
  run         INTEGER,
  record_id   INTEGER,
  field_no    INTEGER,
  subfield_no INTEGER,
  flags       INTEGER,
  value       TEXT,
  PRIMARY KEY (run, record_id, field_no, subfield_no)
) WITHOUT ROWID;

CREATE TABLE finding_rows (
  chunk       INTEGER NOT NULL,
  record_id   INTEGER NOT NULL,
  finding_no  INTEGER NOT NULL,
  field_no    INTEGER,
  subfield_no INTEGER,
  waived      INTEGER NOT NULL,
  tag         TEXT NOT NULL,
  part        TEXT NOT NULL,  -- Below the tag: $a, ind1, /07 or nothing.
  rule        TEXT NOT NULL,
  severity    TEXT NOT NULL,
  message     TEXT NOT NULL,
  PRIMARY KEY (chunk, record_id, finding_no)
) WITHOUT ROWID;

-- Finds the records of a material without reading the list of all. Books are left out, since a catalog is mostly
-- books. A store that an earlier release made may lack this index.
CREATE INDEX records_by_material ON records (material) WHERE material <> 'book';

CREATE VIEW fields AS
  SELECT f.record_id, f.field_no, g.tag, f.ind1, f.ind2, f.value, f.flags, f.source
  FROM field_runs g
  JOIN field_rows f ON f.run = g.id
  JOIN records r ON r.id = f.record_id AND r.chunk = g.chunk;

CREATE VIEW subfields AS
  SELECT s.record_id, s.field_no, s.subfield_no, g.tag, g.code, s.value, s.flags
  FROM subfield_runs g
  JOIN subfield_rows s ON s.run = g.id
  JOIN records r ON r.id = s.record_id AND r.chunk = g.chunk;

CREATE VIEW findings AS
  SELECT n.record_id, n.field_no, n.subfield_no, n.tag, n.rule, n.severity, n.message, n.part
  FROM finding_rows n
  JOIN records r ON r.id = n.record_id AND r.chunk = n.chunk
  WHERE NOT n.waived;

-- Fixed statistics, so that plain SQL on the views is planned the same way in every store: from a tag to its
-- runs, or from a record to its chunk. They overstate the size of the tables, which makes a full scan the last resort.
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 (tbl, idx, stat) VALUES
  ('records',       NULL,                   '1000000'),
  ('chunks',        NULL,                   '250'),
  ('field_runs',    'field_runs',           '250000 50 1'),
  ('field_runs',    'field_runs_by_tag',    '250000 50 1'),
  ('subfield_runs', 'subfield_runs',        '1000000 100 3 1'),
  ('subfield_runs', 'subfield_runs_by_tag', '1000000 150 50 1'),
  ('field_rows',    'field_rows',           '250000000 1000 2 1'),
  ('subfield_rows', 'subfield_rows',        '1000000000 1000 2 1 1'),
  ('finding_rows',  'finding_rows',         '100000 400 2 1');
ANALYZE sqlite_schema;
