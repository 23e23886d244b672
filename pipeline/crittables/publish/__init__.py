"""A built dataset as a static site and a book (docs/publishing.md)."""
