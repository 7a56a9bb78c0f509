"""Fitting the fields of a case to measurements."""
