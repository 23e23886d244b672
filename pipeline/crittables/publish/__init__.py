"""A built dataset as a static site and a book (docs/publishing.md), and pictures of a user's sample."""
