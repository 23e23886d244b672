"""Errors that a caller tells apart."""


class TableError(ValueError):
    """What is wrong with one table of a spec. A table on its own needs only the reason."""

    def __init__(self, table: str, reason: str) -> None:
        super().__init__(table, reason)
        self.table, self.reason = table, reason

    def __str__(self) -> str:
        return f"table {self.table}: {self.reason}"
