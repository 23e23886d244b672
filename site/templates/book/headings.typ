// The headings of the chapters that hold no tables.

#let front-chapter(title) = {
  pagebreak(weak: true)
  [#metadata(title)<chapter>]
  heading(title)
}

#let topic(title) = heading(level: 2, outlined: false, bookmarked: true, title)
