"""A spray: its sizes, and what becomes of it and its gas."""
