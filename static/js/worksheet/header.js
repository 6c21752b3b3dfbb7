// The grid's head: the form's steps, the column titles that sort and resize, and the filters.

import { element } from "../dom.js";

export class Header {
  filtersShown = false;

  constructor(grid, view, layout, afterArranging) {
    Object.assign(this, { grid, view, layout, afterArranging });
    grid.addEventListener("measure", () => this.draw());
  }

  draw() {
    const { columns } = this.layout;
    const focused = document.activeElement.dataset.filter;
    const corner = (role, text) => element("div", { role, ...this.grid.placing(-1) }, element("span", { class: "sr-only" }, text));
    const rows = [
      columns.some(({ step }) => step) && element("div", { class: "steps" }, corner("columnheader", "Step"), this.#steps()),
      element("div", {}, corner("columnheader", "Row"), columns.map((column, c) => this.#title(column, c))),
      this.filtersShown && element("div", {}, corner("rowheader", "Filters"), columns.map((column, c) => this.#filter(column, c))),
    ].filter(Boolean);
    rows.forEach((row, place) => {
      row.setAttribute("role", "row");
      row.setAttribute("aria-rowindex", place + 1);
    });
    this.grid.head.replaceChildren(...rows);
    [...this.grid.head.querySelectorAll("input")].find((input) => input.dataset.filter === focused)?.focus();
  }

  sortBy(key, direction) {
    this.view.arrange({ sort: direction ? { key, direction } : null });
    this.draw();
    this.afterArranging(true);
  }

  #steps() {
    const { columns } = this.layout;
    return columns.flatMap(({ step }, c) => {
      if (c > 0 && columns[c - 1].step === step) return [];
      const span = columns.filter((column) => column.step === step).length;
      const placing = span === 1 ? this.grid.placing(c) : { style: `grid-column: span ${span}` };
      const words = step || element("span", { class: "sr-only" }, "No step");
      return element("div", { role: "columnheader", "aria-colspan": span, ...placing }, words);
    });
  }

  #title(column, c) {
    const direction = this.view.sort?.key === column.key ? this.view.sort.direction : 0;
    // For a risk, the highest first is what people want.
    const first = column.number ? -1 : 1;
    const next = { 0: first, [first]: -first, [-first]: 0 }[direction];
    const title = `${column.name}. ${column.whyNot ?? "Click to sort."}`;
    return element("div", {
      role: "columnheader",
      "aria-sort": { 1: "ascending", "-1": "descending" }[direction],
      ...this.grid.placing(c, column.figure && "figure"),
    },
    element("button", { tabindex: -1, title, onclick: () => this.sortBy(column.key, next) }, column.title),
    element("span", { class: "resize", onpointerdown: (event) => this.#resize(event, column) }));
  }

  #filter(column, c) {
    return element("div", { role: "gridcell", ...this.grid.placing(c) }, element("input", {
      "aria-label": `Filter ${column.name}`,
      "data-filter": column.key,
      placeholder: column.figure ? ">=…" : "Filter",
      value: this.view.filters.get(column.key),
      oninput: ({ target }) => {
        this.view.filters.set(column.key, target.value);
        this.view.arrange();
        this.afterArranging(false);
      },
    }));
  }

  #resize(start, column) {
    start.preventDefault();
    const width = start.target.parentElement.offsetWidth;
    const dragging = new AbortController();
    const { signal } = dragging;
    addEventListener("pointermove", ({ clientX }) => this.layout.resize(column.key, width + clientX - start.clientX), { signal });
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => dragging.abort(), { signal });
  }
}
