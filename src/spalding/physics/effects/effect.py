"""What an optional effect is."""

from collections.abc import Iterator
from typing import Any, ClassVar

from spalding.case import Model
from spalding.case.prepared import PreparedCase
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.warnings import WarningRule


class Effect(Physics):
    """A change to the plain model. It overrides some steps of `Physics`, and calls super() to let others have a say.

    While it is off, a run tries it on the droplet at midlife, and warns if it would change the lifetime.
    """

    field: ClassVar[str]  # of Model
    value: ClassVar[Any] = True  # that turns it on
    title: ClassVar[str]  # for a person
    over_life: ClassVar[float] = 1.0  # its mean over the life, as a multiple of what it does at midlife

    @classmethod
    def is_on(cls, model: Model) -> bool:
        return bool(getattr(model, cls.field) == cls.value)

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        """Whether a case that leaves it off would be truer with it on."""
        return not getattr(case.model, cls.field)

    @staticmethod
    def may_matter(physics: Physics, now: Exchange) -> Any:
        """Whether it is worth trying on a droplet."""
        return True

    @staticmethod
    def range(physics: Physics) -> Iterator[WarningRule]:
        """Where the effect's equation holds."""
        yield from ()

    @staticmethod
    def signs(physics: Physics) -> Iterator[WarningRule]:
        """Other signs that it matters, for a run in which it is off."""
        yield from ()
