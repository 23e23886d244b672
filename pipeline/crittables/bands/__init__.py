"""Confidence bands for a distribution function, with proved coverage (docs/bands.md)."""
