"""The whole application. Importing a module adds its commands."""

from spalding.cli import commands, measurements, sprays, tables
from spalding.cli.app import app

__all__ = ["app", "commands", "measurements", "sprays", "tables"]
