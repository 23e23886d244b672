"""Setting a grid of numbers as text, Markdown, LaTeX, HTML or a PDF handout. It knows no statistics."""
