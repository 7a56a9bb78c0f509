"""What an optional effect is."""

from collections.abc import Iterator
from typing import ClassVar

from spalding.case import Model
from spalding.physics.exchange import Physics
from spalding.physics.warnings import WarningRule


class Effect(Physics):
    """A change to the plain model. It overrides some steps of `Physics`, and calls super() to let others have a say."""

    field: ClassVar[str]  # of Model

    @classmethod
    def is_on(cls, model: Model) -> bool:
        return bool(getattr(model, cls.field) != Model.model_fields[cls.field].default)

    @staticmethod
    def range(physics: Physics) -> Iterator[WarningRule]:
        """Where the effect's equation holds."""
        yield from ()

    @staticmethod
    def signs(physics: Physics) -> Iterator[WarningRule]:
        """The signs that it matters, for a run in which it is off."""
        yield from ()
