"""Measured sizes, as instruments write them.

The `layout` of a file is first made that of a plain table. Its `headings` say what the sizes and the amounts are, and
one `record` of amounts is chosen. The sizes give the `bins`, among which the amounts are shared.
"""

from spalding.files.sizes.reading import read_sizes

__all__ = ["read_sizes"]
