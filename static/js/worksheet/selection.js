// The active cell and the block selected from it, as places in the view.

const clamp = (value, last) => Math.max(0, Math.min(value, last));

/** Announces "change", and "move" when the user has moved it and it should come into sight. */
export class Selection extends EventTarget {
  active = { r: 0, c: 0 };
  end = { r: 0, c: 0 };
  #rows = [];
  #columns = [];

  constructor(view, layout) {
    super();
    this.view = view;
    this.layout = layout;
    view.addEventListener("change", () => this.#follow());
    layout.addEventListener("change", () => this.#follow());
  }

  get box() {
    const [top, bottom] = [this.active.r, this.end.r].sort((a, b) => a - b);
    const [left, right] = [this.active.c, this.end.c].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  /** Undefined on the empty last row. */
  get row() { return this.view.rows[this.active.r]; }
  get column() { return this.layout.columns[this.active.c]; }
  get rows() { return this.view.rows.slice(this.box.top, this.box.bottom + 1); }
  get columns() { return this.layout.columns.slice(this.box.left, this.box.right + 1); }
  get lastRow() { return this.view.rows.length - 1; }
  get lastColumn() { return this.layout.columns.length - 1; }
  get isWholeRows() { return this.columns.length === this.layout.columns.length; }

  contains(r, c) {
    const { top, bottom, left, right } = this.box;
    return r >= top && r <= bottom && c >= left && c <= right;
  }

  select(active, end = active) {
    const inside = ({ r, c }) => ({ r: clamp(r, this.view.length - 1), c: clamp(c, this.lastColumn) });
    [this.active, this.end] = [inside(active), inside(end)];
    this.#rows = [this.active, this.end].map(({ r }) => this.view.rows[r]);
    this.#columns = [this.active, this.end].map(({ c }) => this.layout.columns[c].key);
    this.dispatchEvent(new Event("change"));
  }

  /** With `extend`, the active cell stays and the block grows to the place. */
  moveTo(place, extend = false) {
    this.select(extend ? this.active : place, place);
    this.dispatchEvent(new Event("move"));
  }

  /** Goes to a row's cell, if both are shown. */
  show(row, key = this.column.key) {
    const r = this.view.rows.indexOf(row);
    const c = this.layout.columns.findIndex((column) => column.key === key);
    if (r >= 0) this.moveTo({ r, c: c < 0 ? this.active.c : c });
    return r >= 0 && c >= 0;
  }

  selectRows(from, to) {
    this.select({ r: from, c: 0 }, { r: to, c: this.lastColumn });
  }

  selectColumns(from, to) {
    this.select({ r: 0, c: from }, { r: this.lastRow, c: to });
  }

  /** Where Ctrl and an arrow lead: the end of this run of filled cells, or the start of the next. */
  jump(from, down, across) {
    const next = ({ r, c }) => ({ r: r + down, c: c + across });
    const exists = ({ r, c }) => this.view.rows[r] && this.layout.columns[c];
    const filled = (place) => exists(place) && this.layout.columns[place.c].text(this.view.rows[place.r]) !== "";
    const inRun = filled(from) && filled(next(from));
    let place = from;
    while (exists(next(place))) {
      place = next(place);
      if (inRun ? !filled(next(place)) : filled(place)) break;
    }
    return place;
  }

  /** Stays on the same cells when rows or columns come and go around them. */
  #follow() {
    const [active, end] = [this.active, this.end].map(({ r, c }, corner) => {
      const row = this.view.rows[r] === this.#rows[corner] ? r : this.view.rows.indexOf(this.#rows[corner]);
      const column = this.layout.columns.findIndex(({ key }) => key === this.#columns[corner]);
      return { r: row < 0 ? r : row, c: column < 0 ? c : column, lost: row < 0 };
    });
    this.select(active, active.lost || end.lost ? active : end);
  }
}
