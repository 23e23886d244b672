// One table, with no cover. Everything comes from printing/pages.py as JSON, and is only ever set as text.

#import "formulas.typ": formula, prose, text-style

#let handout = json(bytes(sys.inputs.data))

#let set-panel(panel) = {
  let cells = (table.hline(stroke: 0.8pt),)
  for (line, spans) in panel.headings.enumerate() {
    let is-last = line + 1 == panel.headings.len()
    cells.push(if is-last { emph(panel.down) } else [])
    for (words, columns) in spans {
      let rule = if not is-last and words != "" { place(bottom, dy: 2.5pt, std.line(length: 100%, stroke: 0.3pt)) }
      cells.push(table.cell(colspan: columns, align: center, inset: (y: 3.5pt), prose(words) + rule))
    }
  }
  let rows = panel.rows.enumerate().map(((place, (label, entries))) => {
    let inset = if calc.rem(place, 5) == 0 or place == panel.body_rows { (top: 5pt) } else { (:) }
    let bodies = entries.map(((number, mark, tail)) => number + if mark == "*" { mark } else { super(mark) } + tail)
    if place == panel.body_rows { (table.hline(stroke: 0.4pt),) }
    (label, ..bodies).map(body => table.cell(inset: inset, body))
  })
  table(
    columns: 1 + panel.rows.first().last().len(),
    stroke: none,
    inset: (x: 5.5pt, y: 2.6pt),
    align: (x, _) => if x == 0 { right } else { left },
    table.header(..cells, table.hline(stroke: 0.4pt)),
    ..rows.flatten(),
    table.hline(stroke: 0.8pt),
  )
}

#set document(title: handout.title, date: none)
#set page(paper: "a4", margin: (x: 54pt, y: 50pt), footer: context if counter(page).final().first() > 1 {
  align(center, counter(page).display())
})
#show: text-style
#set text(10pt, number-width: "tabular")

#for (place, part) in handout.blocks.enumerate() {
  block(sticky: true, above: 20pt, width: 100%, {
    align(center, text(12pt, if handout.is_ours { prose(part.heading) } else { part.heading }))
    if place == 0 and handout.formula != none { formula(handout.formula) }
  })
  // A panel that fits a page is kept on one.
  for panel in part.panels { align(center, block(above: 12pt, breakable: panel.rows.len() > 42, set-panel(panel))) }
}
#set text(9pt)
#set par(justify: true, spacing: 0.9em)
#v(4pt)
#for note in handout.notes { par(prose(note)) }
