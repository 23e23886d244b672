"""A weight that the user gives as a formula in F and n. docs/error-bound.md derives its boundaries."""
