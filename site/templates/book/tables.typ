// A chapter of tables. Its sizes agree with the widths that publish/book/chapters.py reckons with.

#import "formulas.typ": formula, prose

// A whole column is one paragraph, in a cell of a known size. Typst keeps every layout that it tries, so a cell
// for each number, or a size that it has to find, would take several times the memory.
#let stacked(entries, unit) = {
  let fives = entries.map(entry => if entry == "" { "\u{a0}" } else { entry }).chunks(5)
  fives.first().join("\n")
  for (first, ..others) in fives.slice(1) {
    "\n"
    text(top-edge: 1.14 * unit, first)
    others.map(entry => "\n" + entry).join()
  }
}

#let has-small-figures(column) = column.sizes.any(size => size != "")

#let numbers(chapter, part) = {
  let (count, unit) = (part.rows.len(), chapter.type_size * 1pt)
  let width-of(..texts) = calc.max(..texts.pos().map(words => measure(text(unit, number-width: "tabular", words)).width))
  // The room to the right keeps a line from breaking, should it be a little wider than its column.
  let unbroken(body) = pad(right: -4 * unit, body)
  let small = text.with(0.78 * unit)
  let (heads, feet, gaps) = ((emph(chapter.down),), (part.feet.join("\n"),), ())
  let bodies = (strong(stacked(part.rows, unit)),)
  let widths = (width-of(emph(chapter.down), strong(part.widest_row), ..part.feet) + 0.1pt,)
  let first-across = 0
  for (place, column) in part.columns.enumerate() {
    if place == part.lead { first-across = bodies.len() }
    heads.push(column.heading)
    bodies.push(unbroken(stacked(column.entries.slice(0, count), unit)))
    feet.push(unbroken(column.entries.slice(count).join("\n")))
    widths.push(width-of(column.heading, column.widest_entry) + 0.1pt)
    gaps.push(1fr)
    if has-small-figures(column) {
      heads.push(none)
      bodies.push(unbroken(small(stacked(column.sizes, unit))))
      feet.push(none)
      widths.push(width-of(small(column.widest_size)))
      gaps.push(0pt)
    }
  }
  // Fixed edges keep the lines of the small sizes level with the entries.
  set text(unit, top-edge: 0.78 * unit, bottom-edge: -0.22 * unit, number-width: "tabular")
  set par(leading: 0.22 * unit, justify: false, linebreaks: "simple")
  grid(
    columns: widths,
    rows: (auto, auto, (1.22 * count + 0.36 * calc.ceil(count / 5)) * unit) + if part.feet.len() > 0 { (auto,) },
    column-gutter: gaps,
    align: (x, _) => if x == 0 { right } else { left },
    inset: (y: 0.29 * unit),
    grid.hline(stroke: 0.8pt),
    grid.cell(colspan: first-across, []),
    grid.cell(colspan: bodies.len() - first-across, align: center, stroke: (bottom: 0.3pt), prose(part.across)),
    ..heads,
    grid.hline(stroke: 0.4pt),
    ..bodies,
    ..if part.feet.len() > 0 { (grid.hline(stroke: 0.4pt), ..feet) },
    grid.hline(stroke: 0.8pt),
  )
  let remarks = ()
  if part.atoms { remarks.push[\* An atom, rounded up, and the test's true size.] }
  if part.local_levels { remarks.push[In brackets, the local level.] }
  if part.feet == ("∞",) { remarks.push[∞: approximate limit of √#{ chapter.down }·T.] }
  if remarks.len() > 0 { block(above: 4pt, text(8pt, remarks.join[ ])) }
}

#let sheet(chapter, part) = block(breakable: false, width: 100%, {
  [#metadata(part.number)<sheet>]
  let name = "Table " + part.number
  if not part.continued {
    show heading: none
    let title = if part.caption == "" { name } else { name + ": " + part.caption }
    // The label becomes a named destination, to which the site links.
    [#heading(level: 2, outlined: false, bookmarked: true, title)#label("table-" + part.number)]
  }
  block(below: 5pt, text(if chapter.paired { 9.5pt } else { 10.5pt }, {
    set par(justify: false)
    strong(name)
    if part.continued { emph[ (continued)] }
    h(0.7em)
    prose(if chapter.scale == "" { part.caption } else { (chapter.scale + "·T", part.caption).filter(words => words != "").join(": ") })
  }))
  if part.powerless != "" {
    block(above: 5pt, below: 5pt, par(justify: false, text(9pt, part.powerless)))
  }
  if part.rows.len() > 0 {
    layout(room => block(width: calc.min(room.width, part.most_width * 1pt), numbers(chapter, part)))
  }
})

#let opening(chapter) = {
  [#metadata(chapter.number + ". " + chapter.title)<chapter>]
  heading(chapter.number + ". " + chapter.title)
  if chapter.description != "" { par(prose(chapter.description)) }
  for (description, tree, source) in chapter.formulas {
    block(breakable: false, width: 100%, above: 1.3em, below: 1.5em, {
      par(justify: false, text(9.5pt)[#emph(description). #source.])
      formula(tree)
    })
  }
  if chapter.notation != "" { par(prose(chapter.notation)) }
  par[*How to use.* #prose(chapter.how_to_use)]
  set text(9.5pt)
  for note in chapter.notes { par(prose(note)) }
  par[
    #if chapter.cut [*The spec selects more than the book can hold, so this chapter stops early.*]
    #if chapter.selected or chapter.cut [The site has the rest, under the same table numbers.]
    Every digit is in #raw(chapter.name + ".csv").
  ]
  if chapter.plots.len() > 0 {
    block(breakable: false, above: 2em, grid(
      columns: (1fr, 1fr),
      column-gutter: 20pt,
      ..chapter.plots.map(plot => {
        image(bytes(plot.svg), format: "svg", width: 100%, alt: plot.alt)
        text(8.5pt, plot.caption)
      }),
    ))
  }
}

#let set-chapter(chapter) = {
  pagebreak(weak: true)
  opening(chapter)
  for row in chapter.blocks.chunks(if chapter.paired { 2 } else { 1 }) {
    block(above: 22pt, breakable: false, grid(
      columns: (1fr,) * if chapter.paired { 2 } else { 1 },
      column-gutter: 22pt,
      ..row.map(part => sheet(chapter, part)),
    ))
  }
}
