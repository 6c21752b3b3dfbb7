// The report's layout. Every string comes from JSON and is shown as it is.

#let report = json(bytes(sys.inputs.report))
#let (ink, muted, rule, accent) = (rgb("#1b2532"), rgb("#566274"), rgb("#dde2e9"), rgb("#1f56c3"))

#set document(title: report.title)
#set text(font: sys.inputs.fonts.split(","), size: 9pt, fill: ink, lang: "en", region: "gb", overhang: false)
#set page(paper: "a4", flipped: true, margin: (x: 14mm, top: 14mm, bottom: 17mm), footer: context {
  set text(size: 7.5pt, fill: muted)
  report.footer
  h(1fr)
  [Page #counter(page).display("1 of 1", both: true)]
})
#set par(spacing: 0.9em)
#show heading.where(level: 1): set text(size: 13pt, fill: accent)
#show heading.where(level: 1): set block(above: 1.7em, below: 0.8em)

// A priority starts with its level, which colours its cell if it calls for attention.
#let level(value) = {
  let word = lower(value.split(",").first())
  if word in ("high", "medium") { table.cell(fill: rgb(report.fills.at(word)), value) } else { value }
}

#let lines(data) = {
  let titles = if data.header == none { data.widths.map(_ => "") } else { data.header }
  set text(size: if data.header == none { 9pt } else { 7.5pt })
  set par(leading: 0.5em)
  let header = if data.header != none {
    (table.header(..data.header.map(title => table.cell(fill: rgb("#eef1f6"), text(size: 7pt, strong(title))))),)
  }
  table(
    columns: data.widths.map(width => width * 1fr),
    align: data.numeric.map(numeric => if numeric { center } else { left }),
    stroke: (x: none, top: none, bottom: 0.4pt + rule),
    inset: (x: 3.5pt, y: 4pt),
    ..header,
    ..data.rows.map(row => row.zip(titles).map(((value, title)) => if title == "Priority" { level(value) } else { value })).flatten(),
  )
}

#let points(groups) = grid(
  columns: (1fr,) * 3,
  gutter: 8mm,
  ..groups.map(((title, sentences)) => {
    set text(size: 9.5pt)
    block(width: 100%, inset: (top: 7pt), stroke: (top: 1.5pt + accent), text(size: 11pt, strong(title)))
    for sentence in sentences { par(sentence) }
  }),
)

#let risk-map(map) = {
  set text(size: 6pt)
  align(center, text(size: 8.5pt, strong(map.title)))
  grid(
    columns: (9pt, 1fr),
    align: center + horizon,
    row-gutter: 2pt,
    rotate(-90deg, reflow: true, text(size: 7pt, fill: muted, map.vertical)),
    grid(
      columns: (auto,) + (1fr,) * map.columns.len(),
      rows: 15pt,
      gutter: 0.8pt,
      align: center + horizon,
      ..map.lines.map(((label, cells)) => (
        pad(right: 2pt, text(fill: muted, label)),
        ..cells.map(((count, level)) => grid.cell(fill: rgb(report.fills.at(level)), strong(count))),
      )).flatten(),
      [],
      ..map.columns.map(label => text(fill: muted, label)),
    ),
    [],
    text(size: 7pt, fill: muted, map.horizontal),
  )
}

#let bars(data) = {
  set text(size: 6.5pt)
  let highest = calc.max(..data.map(bar => bar.at(1)))
  grid(
    columns: (calc.min(100% / data.len(), 6%),) * data.len(),
    row-gutter: 3pt,
    ..data.map(((_, height, figure, _)) => align(center + bottom, stack(
      spacing: 2pt,
      figure,
      rect(width: 75%, height: 30mm * height / highest, fill: accent),
    ))),
    ..data.map(bar => align(center, bar.at(3))),
    ..data.map(bar => align(center + top, rotate(-45deg, reflow: true, text(fill: muted, bar.at(0))))),
  )
}

#text(fill: muted)[Failure mode and effects analysis: report]
#block(above: 0.7em, below: 1.2em, text(size: 20pt, strong(report.title)))
#if sys.inputs.notice != "" {
  block(width: 100%, fill: rgb("#fff3d4"), inset: 8pt, radius: 3pt, sys.inputs.notice)
}

#for section in report.sections {
  heading(section.title)
  if section.points != () { block(below: 1.6em, points(section.points)) }
  if section.notes != () {
    block(sticky: true, for note in section.notes { par(text(fill: muted, note)) })
  }
  if section.table != none { lines(section.table) }
  if section.grids != () {
    block(breakable: false, grid(columns: (1fr,) * 4, gutter: 4mm, ..section.grids.map(risk-map)))
  }
  if section.bars != () { block(breakable: false, bars(section.bars)) }
}
