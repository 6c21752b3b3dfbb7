// Which columns this person shows, how wide, and how many stay frozen. The browser remembers it for each project.

import { allColumns, columnSets } from "./columns.js";

const MIN_WIDTH = 36;
const PHONE = matchMedia("(max-width: 600px)");

function remembered(key) {
  try {
    return JSON.parse(localStorage.getItem(key)) ?? {};
  } catch {
    return {};
  }
}

/** Announces "change". `columns` are the shown ones, in order; `listed` has the hidden ones too. */
export class Layout extends EventTarget {
  /** Columns that the server will learn of with their first cell. */
  #ownColumns = [];

  constructor(sheet, setup) {
    super();
    this.sheet = sheet;
    this.setup = setup;
    this.storageKey = `worksheet:${setup.project}`;
    this.choices = { set: PHONE.matches ? "ratings" : "compact", lines: 2, widths: {}, shown: {}, frozen: {}, ...remembered(this.storageKey) };
    sheet.addEventListener("columns", () => this.#build());
  }

  #build() {
    const { choices } = this;
    this.all = allColumns(this.sheet, this.setup, [...new Set([...this.sheet.extraColumns, ...this.#ownColumns])]);
    this.sets = columnSets(this.all);
    if (!this.sets[choices.set]) choices.set = "compact";
    const set = this.sets[choices.set];
    this.listed = set.steps.flatMap(([step, keys]) => keys.filter((key) => this.all.has(key)).map((key) => ({
      ...this.all.get(key),
      ...(set.titles?.[key] && { title: set.titles[key] }),
      ...(set.widths?.[key] && { width: set.widths[key] }),
      ...(choices.widths[key] && { width: choices.widths[key], grows: false }),
      step,
      shown: choices.shown[choices.set]?.[key] ?? !set.hidden.includes(key),
    })));
    const edge = this.listed.findIndex(({ key }) => key === (choices.frozen[choices.set] ?? set.frozen));
    this.listed.forEach((column, place) => (column.frozen = place <= edge));
    this.columns = this.listed.filter((column) => column.shown);
    if (!this.columns.length) this.columns = this.listed.slice(0, 1);
    this.dispatchEvent(new Event("change"));
  }

  choose(choices) {
    Object.assign(this.choices, choices);
    try {
      localStorage.setItem(this.storageKey, JSON.stringify(this.choices));
    } catch {
      // Storage may be full or forbidden. The choice then lasts until the page is left.
    }
    this.#build();
  }

  #chooseForSet(name, value) {
    this.choose({ [name]: { ...this.choices[name], [this.choices.set]: value } });
  }

  show(keys, shown) {
    const earlier = this.choices.shown[this.choices.set];
    this.#chooseForSet("shown", { ...earlier, ...Object.fromEntries(keys.map((key) => [key, shown])) });
  }

  /** "" freezes none. */
  freezeUpTo(key) {
    this.#chooseForSet("frozen", key);
  }

  resize(key, width) {
    this.choose({ widths: { ...this.choices.widths, [key]: Math.max(MIN_WIDTH, Math.round(width)) } });
  }

  addColumn(title) {
    this.#ownColumns.push(title);
    this.show([`extra.${title}`], true);
  }

  reset() {
    this.choices.widths = {};
    this.#chooseForSet("shown", undefined);
    this.#chooseForSet("frozen", undefined);
  }
}
