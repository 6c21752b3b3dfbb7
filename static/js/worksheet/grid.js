// Draws the rows that are in sight. All rows have one height, so a row's place follows from its number.

import { element } from "../dom.js";
import { cellContent, remarks } from "./cells.js";

const NUMBERS_WIDTH = 42;
const LINE_HEIGHT = 17;
const ROW_PADDING = 11;
const SPARE_ROWS = 6;
// The share of the width that frozen columns may take. On a phone they would otherwise be all there is.
const MOST_FROZEN = 0.6;

/** Announces "measure" when the columns have new places. */
export class Grid extends EventTarget {
  /** The drawn rows by their place in the view. */
  #drawn = new Map();
  #places = [];

  constructor(scroller, view, layout, selection) {
    super();
    Object.assign(this, { scroller, view, layout, selection });
    [this.table, this.head, this.body] = [".grid", ".head", ".body"].map((part) => scroller.querySelector(part));
    layout.addEventListener("change", () => this.#measure());
    view.addEventListener("change", () => this.#draw());
    selection.addEventListener("change", () => this.#mark());
    selection.addEventListener("move", () => this.reveal(selection.end));
    scroller.addEventListener("scroll", () => this.#draw(), { passive: true });
    new ResizeObserver(() => layout.columns && this.#resized()).observe(scroller);
  }

  get rowHeight() {
    return this.layout.choices.lines * LINE_HEIGHT + ROW_PADDING;
  }

  get rowsInSight() {
    return Math.max(1, Math.floor((this.scroller.clientHeight - this.head.offsetHeight) / this.rowHeight));
  }

  #resized() {
    if (this.scroller.clientWidth === this.measuredWidth) this.#draw();
    else this.#measure();
  }

  #measure() {
    const { columns } = this.layout;
    const room = (this.measuredWidth = this.scroller.clientWidth);
    const spare = room - columns.reduce((sum, { width }) => sum + width, NUMBERS_WIDTH);
    const share = Math.max(0, Math.floor(spare / Math.max(1, columns.filter(({ grows }) => grows).length)));
    let left = NUMBERS_WIDTH;
    this.#places = columns.map((column) => {
      const width = column.width + (column.grows ? share : 0);
      left += width;
      return { left: left - width, width, frozen: column.frozen && left <= room * MOST_FROZEN };
    });
    const widths = [NUMBERS_WIDTH, ...this.#places.map(({ width }) => width)];
    this.table.style.setProperty("--columns", widths.map((width) => `${width}px`).join(" "));
    this.table.style.setProperty("--row-height", `${this.rowHeight}px`);
    this.table.style.setProperty("--lines", this.layout.choices.lines);
    this.table.setAttribute("aria-colcount", widths.length);
    this.#drawn.clear();
    this.body.replaceChildren();
    this.dispatchEvent(new Event("measure"));
    this.#draw();
  }

  /** The attributes that put a cell of the body or the head in column `c`; -1 is the row numbers. */
  placing(c, ...classes) {
    const { left, frozen } = this.#places[c] ?? { left: 0, frozen: true };
    const all = [...classes, frozen && "frozen", frozen && !this.#places[c + 1]?.frozen && "edge"];
    return { class: all.filter(Boolean).join(" "), style: frozen && `left: ${left}px`, "data-c": c };
  }

  #draw() {
    const { view, rowHeight } = this;
    this.body.style.height = `${view.length * rowHeight}px`;
    this.table.setAttribute("aria-rowcount", view.length + this.head.children.length);
    const top = Math.floor(this.scroller.scrollTop / rowHeight);
    const first = Math.max(0, top - SPARE_ROWS);
    const last = Math.min(view.length - 1, top + this.rowsInSight + SPARE_ROWS);
    for (const [r, { row, stamp, node }] of this.#drawn) {
      if (r >= first && r <= last && row === view.rows[r] && stamp === row?.stamp) continue;
      node.remove();
      this.#drawn.delete(r);
    }
    // From the bottom up, so that each new row goes before its neighbour and the page keeps reading order.
    for (let r = last; r >= first; r -= 1) {
      if (this.#drawn.has(r)) continue;
      const row = view.rows[r];
      const node = this.body.insertBefore(this.#rowNode(row, r), this.#drawn.get(r + 1)?.node ?? null);
      this.#drawn.set(r, { row, stamp: row?.stamp, node });
    }
    this.#mark();
  }

  #rowNode(row, r) {
    const cells = this.layout.columns.map((column, c) => element("div", {
      role: "gridcell",
      id: `cell-${r}-${c}`,
      "data-column": column.key,
      title: remarks(column, row) || null,
      "aria-readonly": column.computed || !this.view.canEdit ? "true" : null,
      ...this.placing(c, column.figure && "figure", column.computed && "computed", row?.pending.has(column.key) && "pending"),
    }, cellContent(column, row)));
    return element("div", {
      role: "row",
      class: row?.stale && "stale",
      style: `top: ${r * this.rowHeight}px`,
      "aria-rowindex": r + 1 + this.head.children.length,
      "data-r": r,
      "data-code": row?.saved.code,
    }, element("div", { role: "rowheader", ...this.placing(-1) }, row ? String(r + 1) : "+"), cells);
  }

  #mark() {
    const { active, box } = this.selection;
    for (const [r, { node }] of this.#drawn) {
      for (let c = 0; c < node.children.length - 1; c += 1) {
        const cell = node.children[c + 1];
        const selected = String(r >= box.top && r <= box.bottom && c >= box.left && c <= box.right);
        if (cell.getAttribute("aria-selected") !== selected) cell.setAttribute("aria-selected", selected);
        cell.classList.toggle("active", r === active.r && c === active.c);
      }
    }
  }

  /** Where a cell is within the scrolled area. */
  boxOf({ r, c }) {
    const { left, width, frozen } = this.#places[c] ?? { left: 0, width: 0 };
    const top = this.head.offsetHeight + r * this.rowHeight;
    return { top, left: left + (frozen ? this.scroller.scrollLeft : 0), width, height: this.rowHeight };
  }

  /** The cell at a point of the window, which may lie beyond the grid's edge. */
  placeAt(x, y) {
    const frame = this.scroller.getBoundingClientRect();
    const within = x - frame.left;
    const scrolled = within < this.#frozenWidth() ? within : within + this.scroller.scrollLeft;
    const r = Math.floor((y - this.body.getBoundingClientRect().top) / this.rowHeight);
    return { r, c: this.#places.findLastIndex(({ left }) => left <= scrolled) };
  }

  #frozenWidth() {
    return this.#places.reduce((sum, { width, frozen }) => sum + (frozen ? width : 0), NUMBERS_WIDTH);
  }

  reveal(place) {
    const { scroller } = this;
    const { top, left, width, height } = this.boxOf(place);
    scroller.scrollTop = Math.min(top - this.head.offsetHeight, Math.max(scroller.scrollTop, top + height - scroller.clientHeight));
    if (!this.#places[place.c].frozen) {
      scroller.scrollLeft = Math.min(left - this.#frozenWidth(), Math.max(scroller.scrollLeft, left + width - scroller.clientWidth));
    }
    this.#draw();
  }
}
