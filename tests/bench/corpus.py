"""Makes ISO 2709 files of any size by repeating a file's records with fresh identifiers."""

from collections.abc import Iterator
from pathlib import Path

Field = tuple[bytes, bytes]  # Tag, and content with its terminator.


def read_records(path: Path) -> Iterator[bytes]:
    """The file is marcsift's own output, so its lengths can be trusted."""
    with path.open("rb") as file:
        while length := file.read(5):
            yield length + file.read(int(length) - 5)


def with_control_number(record: bytes, number: int) -> bytes:
    """Gives the record a 001 of nine digits, in place where the old one has that length."""
    value = b"%09d\x1e" % number
    base = int(record[12:17])
    if record[24:36] == b"001001000000":
        return record[:base] + value + record[base + len(value) :]
    fields: list[Field] = [(b"001", value)]
    for entry in range(24, base - 1, 12):
        start = base + int(record[entry + 7 : entry + 12])
        if record[entry : entry + 3] != b"001":
            fields.append((record[entry : entry + 3], record[start : start + int(record[entry + 3 : entry + 7])]))
    directory, data = b"", b""
    for tag, content in fields:
        directory += b"%s%04d%05d" % (tag, len(content), len(data))
        data += content
    base = 24 + len(directory) + 1
    return b"%05d%s%05d%s%s\x1e%s\x1d" % (base + len(data) + 1, record[5:12], base, record[17:24], directory, data)


def repeat(source: Path, count: int, target: Path) -> None:
    written = 0
    with target.open("wb") as file:
        while written < count:
            for record in read_records(source):
                written += 1
                file.write(with_control_number(record, written))
                if written == count:
                    break


def changed_sample(source: Path, total: int, count: int, target: Path) -> int:
    """Writes `count` records from all through the file, each with another status. Returns how many."""
    step = max(1, total // count)
    written = 0
    with target.open("wb") as file:
        for index, record in enumerate(read_records(source)):
            if index % step == 0 and written < count:
                file.write(record[:5] + (b"n" if record[5:6] == b"c" else b"c") + record[6:])
                written += 1
    return written
