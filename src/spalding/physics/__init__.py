"""The model's equations. They run once, on symbols, for each form of case."""
