"""The public tests. Each checks its arguments, builds the four values of a test, and runs it."""
