// The chapters that only the project's own editions have.

#import "formulas.typ": prose
#import "headings.typ": front-chapter, topic

#let guide(ours) = [
  #front-chapter("How to use these tables")

  Most statistics measure the largest gap between a sample and a continuous distribution function _F_, or between two
  samples. _F_ must be fixed before the data are seen: if its parameters were fitted to the same sample, only Lilliefors's
  tables apply, for the normal and the exponential distribution. No statistic is scaled by √_n_. In a life test, _n_ counts
  every unit, including those that had not failed when the test stopped.

  #topic[Which statistic]

  #table(
    columns: (1fr, 1fr, auto),
    stroke: none,
    inset: (x: 5pt, y: 4pt),
    table.hline(stroke: 0.8pt),
    table.header[*The data*][*The statistic*][*Table*],
    table.hline(stroke: 0.4pt),
    ..ours.designs.flatten().map(words => par(justify: false, text(10pt, if words == "" [—] else { prose(words) }))),
    table.hline(stroke: 0.8pt),
  )

  The side _greater_ detects observations that are smaller than supposed, such as early failures. The side _less_ detects
  larger ones, and _two-sided_ either.

  #topic[Reading an entry]

  The critical value at level _α_ is the least _c_ with P(_T_ > _c_) ≤ _α_. *Reject the hypothesis when _T_ is greater
  than the entry.* Entries are rounded to nearest at five decimals. If _T_ agrees with one that closely, take the further
  digits from the site or the dataset, where the value is rounded up.

  An entry marked \* is an _atom_, a value that _T_ takes with positive probability. It is rounded up, since rounding it
  down would change the test, and a _T_ equal to it does not reject. The small figure after it is the true size of the
  test, which is _α_ for every other entry.

  The row ∞ is an approximation: the critical value of √_n_·_T_ in the limiting distribution. It is not proved. Divide it by √_n_ before use.

  #topic[Between the entries]

  Do not interpolate. The critical value never falls as _b_ rises, nor as _a_, _t_ or _α_ falls, so the neighbour in that
  direction is conservative. No such rule holds for _n_. The command `crittables value` proves any value that is not here,
  and so does the site's calculator for most statistics.

  #topic[An example, with invented data]

  #prose(ours.example.story) #prose(ours.example.working)
  #raw(ours.example.command, block: true)
]

#let errata(ours) = [
  #front-chapter("Errata of other tables and papers")
  In these places a paper, read as printed, gives a wrong or misleading number. The tables in this book use the corrected
  forms. The papers were read as scanned text, so a misprint may be the scan's.
  #for paper in ours.errata.map(erratum => erratum.paper).dedup() {
    topic(paper)
    for erratum in ours.errata.filter(erratum => erratum.paper == paper) {
      text(9.5pt, par[
        #strong(erratum.where + ".") #prose(erratum.finding) Example: #prose(erratum.example).
        #if erratum.is_caution [
          The paper's #erratum.printed is correct, but answers another question. The answer to this one is #erratum.right.
        ] else [As printed it gives #erratum.printed, and the right value is #erratum.right.]
      ])
    }
  }
  #topic[Other printed tables]
  These were read in copies that software carries, so a slip may be the copy's and not the original's.
  #for copy in ours.copies {
    let cells = copy.misprints.map(each => [For #prose(each.cell) it has #each.printed, and the right value is #each.right.])
    text(9.5pt, par[#strong(copy.table + ".") #copy.credit. #cells.join[ ]])
  }
]
