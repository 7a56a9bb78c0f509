"""What Spalding raises and warns of."""

import difflib
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest

Field = tuple[str | int, ...]


class CaseError(ValueError):
    """Input that cannot be run. The message names the field and what would be accepted."""

    def __init__(self, reason: str, field: Field | str = (), place: str = "") -> None:
        self.reason = reason
        self.field: Field = tuple(field.split(".")) if isinstance(field, str) else field
        self.place = place
        super().__init__(reason, self.field, place)

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.place, ".".join(f"{part!s:.80}" for part in self.field), self.reason)))

    def under(self, *parents: str | int) -> "CaseError":
        """The same error, seen from the object that holds the faulty one."""
        return CaseError(self.reason, (*parents, *self.field), self.place)

    def at(self, path: object, line: int | None = None) -> "CaseError":
        """The same error with its file and line, unless it already has them."""
        return CaseError(self.reason, self.field, self.place or f"{path}" + (f", line {line}" if line else ""))


class SolverError(RuntimeError):
    """The integration failed."""


class RangeWarning(UserWarning):
    """A law or a property was used outside the range in which it is known to hold."""


@contextmanager
def within(*parents: str | int) -> Iterator[None]:
    """Any CaseError raised inside is about a part of this field."""
    try:
        yield
    except CaseError as error:
        raise error.under(*parents) from None


def warn(messages: Sequence[str]) -> None:
    """Give one warning for all the messages, pointing at the code that called our caller."""
    if messages:
        warnings.warn("\n".join(messages), RangeWarning, stacklevel=3)


def unknown(what: str, name: object, known: Iterable[str], *, misspelt_only: bool = False) -> str:
    """Say that a name is not known, with the nearest match and the names that are.

    The nearest substance or unit is usually another one (CO and CO2, saline and gasoline), so for those only
    what looks like a misspelling is matched.
    """
    choices, text = {choice.lower(): choice for choice in known}, str(name).lower()[:80]
    near = [c for c in choices if _misspelt(text, c)] if misspelt_only else difflib.get_close_matches(text, choices, 1)
    hint = f" Did you mean {choices[near[0]]!r}?" if near else ""
    return f"unknown {what} {brief(name)}.{hint} Choose from: {', '.join(choices.values())}"


def _misspelt(text: str, name: str) -> bool:
    """Whether one letter is missing, extra, swapped or a wrong consonant. Another vowel makes another substance."""
    text, name = text.removeprefix("n-"), name.removeprefix("n-")
    i = next((i for i, (a, b) in enumerate(zip_longest(text, name)) if a != b), 0)
    a, b = text[i:], name[i:]
    if len(text) < 5 or not i or not (a[:1] + b[:1]).isalpha():
        return False
    return a[1:] == b or a == b[1:] or a[1::-1] + a[2:] == b or (a[1:] == b[1:] and a[0] not in "aeiouy")


def brief(value: object) -> str:
    """A user's value as it may be quoted in a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
