"""Measured sizes, as instruments write them.

The sizes are found on the `page`, whose `layout` is made that of a plain table. Its `headings` say what the columns
are, and one `record` is chosen from them. That gives the `bins`, and the amount in each.
"""

from spalding.files.sizes.reading import read_sizes

__all__ = ["read_sizes"]
