"""The PDF book."""
