// The book. Everything comes from publish/book/ as JSON, and is only ever set as text.

#import "formulas.typ": prose, text-style
#import "headings.typ": front-chapter, topic
#import "ours.typ": errata, guide
#import "tables.typ": set-chapter

#let book = json(bytes(sys.inputs.data))
#let credit = book.credit

#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most - 1).join() + "…" } else { words }
}

#let running-head = context {
  // Typst remembers every place that is asked for its page, so ask only the marks that follow this head.
  let on-this-page(label) = {
    let marks = ()
    for mark in query(label).slice(counter(label).get().first()) {
      if mark.location().page() != here().page() { break }
      marks.push(mark)
    }
    marks
  }
  let chapters = query(selector(<chapter>).before(here()))
  if chapters.len() > 0 and on-this-page(<chapter>).len() == 0 {
    let numbers = on-this-page(<sheet>).map(mark => mark.value).dedup()
    set text(9pt)
    set par(justify: false)
    grid(
      columns: (1fr, auto),
      column-gutter: 1em,
      emph(shortened(chapters.last().value, 70)),
      if numbers.len() == 1 [Table #numbers.first()] else if numbers.len() > 1 [Tables #numbers.first()–#numbers.last()],
    )
    v(4pt, weak: true)
    line(length: 100%, stroke: 0.3pt)
  }
}

#let date = if credit.date != none { datetime(year: credit.date.at(0), month: credit.date.at(1), day: credit.date.at(2)) }
#set document(title: book.title, author: credit.authors, date: date)
#set page(paper: "a4", margin: (x: 54pt, top: 66pt, bottom: 56pt))
#show: text-style
#set text(11pt)
#set par(justify: true)
#show heading: set par(justify: false)
#show heading.where(level: 1): set text(19pt, weight: "regular")
#show heading.where(level: 1): set block(below: 0.9em)
#show heading.where(level: 2): set text(12pt)
#show heading.where(level: 2): set block(above: 1.6em, below: 0.8em)

#page(margin: 90pt, {
  set par(justify: false)
  set align(center)
  v(1fr)
  line(length: 100%, stroke: 0.8pt)
  v(1.2em)
  text(if book.title.len() > 120 { 18pt } else { 27pt }, book.title)
  v(0.6em)
  line(length: 100%, stroke: 0.4pt)
  v(1.5em)
  text(if book.description.len() > 600 { 8pt } else { 12.5pt }, emph(book.description))
  v(2fr)
  if credit.authors.len() > 0 { par(text(13pt, credit.authors.join("; "))) }
  if credit.version != "" { par[Version #credit.version] }
  if date != none { par(date.display("[day padding:none] [month repr:long] [year]")) }
  par[Computed and proved with crittables #book.software_version]
  set text(9.5pt)
  if credit.licence != "" { par[The tables' licence is #credit.licence.] }
  if credit.doi != "" { par("doi:" + credit.doi) }
  if credit.url != "" { par(credit.url) }
})

#set page(header: running-head, footer: context align(center, text(9.5pt, counter(page).display())))

// Chapters follow their questions, and keep the numbers that they have on the site.
#let contents = {
  set par(justify: false)
  let questions = book.chapters.map(chapter => (chapter.number + ". " + chapter.title, chapter.question)).to-dict()
  let firsts = book.chapters.dedup(key: chapter => chapter.question).map(chapter => chapter.number + ". " + chapter.title)
  set outline.entry(fill: repeat(gap: 0.35em)[.])
  show outline.entry: entry => {
    let title = entry.element.body.at("text", default: "")
    if title in firsts { block(above: 1.1em, below: 0.6em, sticky: true, text(10pt, emph(questions.at(title)))) }
    block(above: if title in questions { 0.55em } else { 1.1em }, inset: (left: if title in questions { 1.2em } else { 0em }), entry)
  }
  heading(outlined: false, bookmarked: true)[Contents]
  outline(title: none, depth: 1)
}
#if book.chapters.len() > 1 { contents }
#if book.omitted.len() > 0 {
  v(1em)
  text(9.5pt)[On the site and in the dataset only: #book.omitted.map(entry => entry.join(". ")).join("; ").]
}

#if book.ours != none { guide(book.ours) }
#for chapter in book.chapters { set-chapter(chapter) }
#if book.ours != none { errata(book.ours) }

#front-chapter("Method and reliability")
#set text(9.5pt)

#for paragraph in book.proof { par(prose(paragraph)) }

#topic[What the verifier checked, and found no fault in]
#list(..book.checked)

#topic[What it did not check]
#list(..book.unchecked)

#topic[How to cite]
#book.citations.join(parbreak())

The checksum of this edition's `datapackage.json` is \ #text(9.5pt, raw(book.checksum))

#heading[References]

#for paper in book.references {
  set text(8.5pt)
  set par(spacing: 0.8em)
  let doi = if paper.doi != "" [ doi:#paper.doi]
  par(hanging-indent: 1.5em, justify: false)[#paper.authors (#paper.year). #paper.title. #emph(paper.journal) #paper.place.#doi]
}
