// The worksheet's data: what the server holds, and on top of it the edits that are still on their way.

export const newRow = (saved = {}) => ({
  id: null, version: 0, saved, pending: new Map(), actions: [], overdue: false,
  scores: null, stale: false, deleted: false, stamp: 0,
});

export const affectsScores = (key) => /^(ratings\.|after\.|action\.status$)/.test(key);

/** The cell as its user should see it. */
export const valueOf = (row, key) => row.pending.get(key)?.value ?? row.saved[key] ?? "";

/** Announces "change" when rows have changed, and "columns" when the factors or other columns have. */
export class Sheet extends EventTarget {
  /** In worksheet order. Deleted rows stay, so that undo finds their place. */
  rows = [];
  byId = new Map();
  factors = [];
  extraColumns = [];
  notApplicable = {};

  changed(rows = []) {
    for (const row of rows) row.stamp += 1;
    this.dispatchEvent(new Event("change"));
  }

  define(parts) {
    if (Object.entries(parts).every(([name, part]) => JSON.stringify(this[name]) === JSON.stringify(part))) return;
    Object.assign(this, parts);
    this.dispatchEvent(new Event("columns"));
  }

  identify(row, id) {
    row.id = id;
    this.byId.set(id, row);
  }

  insert(rows, before) {
    this.rows.splice(before ? this.rows.indexOf(before) : this.rows.length, 0, ...rows);
  }

  /** Takes rows as the server sends them. Scores are `stale` from when their inputs change until new ones come. */
  store(sent) {
    for (const { id, cells, ...rest } of sent) {
      if (!this.byId.has(id)) {
        this.rows.push(newRow());
        this.identify(this.rows.at(-1), id);
      }
      const row = this.byId.get(id);
      const differs = (key) => affectsScores(key) && cells[key] !== row.saved[key];
      row.stale ||= row.scores === null || [...Object.keys(cells), ...Object.keys(row.saved)].some(differs);
      Object.assign(row, rest, { saved: cells, stamp: row.stamp + 1 });
    }
  }

  /** Follows the server's list of ids. A row that it lacks is deleted. */
  reorder(ids) {
    const places = new Map(ids.map((id, place) => [this.byId.get(id), place]));
    let previous = -1;
    for (const row of this.rows) {
      row.deleted = !places.has(row);
      if (row.deleted) places.set(row, previous + 0.5);
      else previous = places.get(row);
    }
    this.rows.sort((a, b) => places.get(a) - places.get(b));
  }
}
