"""Exact tests of fit on a user's observations."""
