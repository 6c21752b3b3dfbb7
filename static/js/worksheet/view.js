// The rows that are shown, in the order shown. As in Excel, an edit neither moves nor hides its row:
// sorting and filtering happen when they are asked for.

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
const COMPARISONS = {
  ">=": (order) => order >= 0, "<=": (order) => order <= 0, "<>": (order) => order !== 0,
  ">": (order) => order > 0, "<": (order) => order < 0, "=": (order) => order === 0,
};

const folded = (text) => text.toLowerCase().normalize("NFD").replace(/[\u0300-\u036f]/g, "");

/** Words that the cell must contain, or a comparison such as ">=7". A bare number in a column of numbers is "=". */
function filterFor(column, typed) {
  const [, sign, wanted] = typed.trim().match(/^(>=|<=|<>|>|<|=)?\s*(.*)$/s);
  const number = column.number && wanted ? Number(wanted.replace(",", ".")) : NaN;
  if (!sign && Number.isNaN(number)) return (row) => folded(column.text(row)).includes(folded(wanted));
  const holds = COMPARISONS[sign ?? "="];
  if (!Number.isNaN(number)) return (row) => holds(Math.round(column.number(row) * 100) / 100 - number);
  if (sign === "=" || sign === "<>") return (row) => holds(collator.compare(column.text(row), wanted));
  const rank = column.ranks?.[folded(wanted)[0]];
  if (rank) return (row) => holds(column.number(row) - rank);
  return (row) => !wanted || (column.text(row) !== "" && holds(collator.compare(column.text(row), wanted)));
}

/** Empty cells go last either way. */
function sorted(rows, column, direction) {
  const keyed = rows.map((row) => ({ row, key: column.number ? column.number(row) : column.text(row) }));
  const isEmpty = ({ key }) => key === "" || Number.isNaN(key);
  const compare = column.number ? (a, b) => a - b : collator.compare;
  const filled = keyed.filter((item) => !isEmpty(item)).sort((a, b) => direction * compare(a.key, b.key));
  return [...filled, ...keyed.filter(isEmpty)].map(({ row }) => row);
}

/** Announces "change". */
export class View extends EventTarget {
  rows = [];
  search = "";
  filters = new Map();
  /** `{key, direction}`, or null for worksheet order. */
  sort = null;
  #order = [];
  #admitted = new Map();
  #tests = [];

  constructor(sheet, layout, canEdit) {
    super();
    this.sheet = sheet;
    this.layout = layout;
    this.canEdit = canEdit;
    sheet.addEventListener("change", () => this.#update());
  }

  /** Counts the empty row at the end, where an editor types a new failure mode. */
  get length() {
    return this.rows.length + Number(this.canEdit);
  }

  get isArranged() {
    return Boolean(this.sort) || this.#tests.length > 0;
  }

  arrange(choices = {}) {
    Object.assign(this, choices);
    const { all } = this.layout;
    const filters = [...this.filters].filter(([key, typed]) => all.has(key) && typed.trim());
    this.#tests = filters.map(([key, typed]) => filterFor(all.get(key), typed));
    const words = folded(this.search).split(/\s+/).filter(Boolean);
    const searched = [...all.values()].filter((column) => !column.number);
    if (words.length) {
      this.#tests.push((row) => {
        const text = folded(searched.map((column) => column.text(row)).join("\n"));
        return words.every((word) => text.includes(word));
      });
    }
    this.#admitted = new Map(this.sheet.rows.map((row) => [row, this.#passes(row)]));
    const by = all.get(this.sort?.key);
    if (by) this.#order = sorted(this.sheet.rows, by, this.sort.direction);
    else this.sort = null;
    this.#update();
  }

  /** Shows the user's own new rows above `shownRow`, or last, whatever the sort and filters. */
  admit(rows, shownRow) {
    for (const row of rows) this.#admitted.set(row, true);
    if (this.sort) this.#order.splice(shownRow ? this.#order.indexOf(shownRow) : this.#order.length, 0, ...rows);
  }

  #passes(row) {
    return this.#tests.every((test) => test(row));
  }

  #update() {
    for (const row of this.sheet.rows) {
      if (this.#admitted.has(row)) continue;
      this.#admitted.set(row, this.#passes(row));
      if (this.sort) this.#order.push(row);
    }
    this.rows = (this.sort ? this.#order : this.sheet.rows).filter((row) => !row.deleted && this.#admitted.get(row));
    this.dispatchEvent(new Event("change"));
  }
}
