"""Tables as labs, spreadsheets and CFD codes write them.

Each row and each stated unit is used, or the user is told: by a refusal with the line, or by a note.

A file becomes lines (`source`, `workbook`), and a line becomes `cells`. The `header` is found or is named by the user,
and `headings` says what it means. The lines around it may give `stated_units`, and those below are the `rows`, whose
cells hold `numbers`. `TableFile` joins these steps.
"""

from spalding.files.tables.file import TableFile
from spalding.files.tables.header import NAME_THE_COLUMNS, ColumnNames, column_names
from spalding.files.tables.headings import TIME, Column, Headings
from spalding.files.tables.notes import counted, each_of

__all__ = [
    "NAME_THE_COLUMNS",
    "TIME",
    "Column",
    "ColumnNames",
    "Headings",
    "TableFile",
    "column_names",
    "counted",
    "each_of",
]
