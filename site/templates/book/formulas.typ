// Sets a tree of MathML, (tag, attributes, text, children), as Typst maths.

#let set-node(node) = {
  let (tag, attributes, word, children) = node
  let parts = children.map(set-node)
  if tag == "mfrac" {
    math.frac(..parts)
  } else if tag == "msqrt" {
    math.sqrt(parts.join())
  } else if tag == "mroot" {
    math.root(parts.at(1), parts.at(0))
  } else if tag in ("msub", "msup", "msubsup", "munder", "mover", "munderover") {
    let base = if tag.starts-with("msu") { parts.at(0) } else { math.limits(parts.at(0)) }
    math.attach(
      base,
      b: if tag in ("msup", "mover") { none } else { parts.at(1) },
      t: if tag in ("msub", "munder") { none } else { parts.last() },
    )
  } else if children.len() > 0 {
    let fenced = children.first().at(1).at("fence", default: "") == "true"
    if fenced { math.lr(parts.join()) } else { parts.join() }
  } else if word.clusters().len() == 1 {
    $#symbol(word)$
  } else if tag in ("mo", "mi") {
    math.op(word)
  } else {
    $#word$
  }
}

#let formula(tree) = layout(room => {
  let line = $display(#set-node(tree))$
  let share = calc.min(room.width / measure(line).width, 1)
  align(center, scale(share * 100%, reflow: true, box(line)))
})

#let text-style(body) = {
  set text(font: ("Libertinus Serif", "New Computer Modern Math"), lang: "en", overhang: false)
  // A word too long for a line may break anywhere.
  show regex("\\S{28,}"): word => word.text.clusters().map(box).join()
  body
}

// Sets the letters that stand alone in a sentence as variables.
#let prose(words) = {
  show regex("\\b[FG][mn]\\b"): name => emph(name.text.first() + sub(name.text.last()))
  show regex("\\b[TFGbcikmnrtxαλ]\\b|\\ba\\s="): emph
  words
}
