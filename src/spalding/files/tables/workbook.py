"""A script that turns a workbook on its standard input into JSON: its sheets' names, and the first sheet as CSV.

Calamine sets memory aside for the whole rectangle between a sheet's outermost cells, and aborts the process if it
cannot. A file of 2 kB can ask for 500 GB, so this runs in a process of its own, with limited memory.
"""

import csv
import io
import json
import sys
from contextlib import suppress

MOST_BYTES = 1_500_000_000
MOST_CELLS = 10_000_000
MOST_CHARACTERS = 100_000_000


def _limit_memory() -> None:
    with suppress(ImportError, ValueError, OSError):  # the system has no such limits, or has a lower one already
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))


def _first_sheet(data: bytes) -> tuple[list[str], str]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    shown = [sheet for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in shown if sheet.typ == SheetTypeEnum.WorkSheet]
    sheet = book.get_sheet_by_name(names[0])
    if sheet.height * sheet.width > MOST_CELLS:
        raise ValueError(f"its first sheet spans more than {MOST_CELLS:,} cells")
    text = io.StringIO()
    text.write("\n" * (sheet.start or (0, 0))[0])  # so that a line's number is its row's
    writer = csv.writer(text, lineterminator="\n")
    for row in sheet.to_python():
        writer.writerow(" ".join(str(cell).split()) for cell in row)
        if text.tell() > MOST_CHARACTERS:
            raise ValueError(f"its first sheet holds more than {MOST_CHARACTERS:,} characters")
    return names, text.getvalue()


if __name__ == "__main__":
    _limit_memory()
    try:
        json.dump(_first_sheet(sys.stdin.buffer.read()), sys.stdout)
    except Exception as error:
        sys.exit(str(error) or type(error).__name__)
