"""The checks of a dataset, and its independent recheck."""
