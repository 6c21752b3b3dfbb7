// Keeps the sheet up with the server: other people's changes, and the computed columns.

import { api } from "../api.js";

const POLL_EVERY = 10_000;
const MOST_IDS = 100;

/** Announces "state" when `failing` changes. */
export class Sync extends EventTarget {
  failing = false;
  #cursor = null;
  #scoring = false;

  constructor(sheet, saver, urls, isEditing) {
    super();
    Object.assign(this, { sheet, saver, urls, isEditing });
    saver.addEventListener("state", () => saver.queue.length || this.#rescore());
  }

  async load() {
    this.#takeRows(await api("GET", this.urls.rows));
    // After the rows, so that no score is older than the ratings beside it.
    this.#takeScores(await api("GET", this.urls.scores), this.sheet.rows);
    setInterval(() => this.#poll(), POLL_EVERY);
    addEventListener("focus", () => this.#poll());
  }

  #takeRows({ cursor, factors, extra_columns: extraColumns, order, rows }) {
    const { sheet } = this;
    this.#cursor = cursor;
    sheet.define({ factors, extraColumns });
    if (!order) return;
    sheet.store(rows);
    sheet.reorder(order);
    // When every row comes, the panel or a scale may have changed, which no cell shows.
    if (rows.length === order.length) for (const row of sheet.rows) row.stale = true;
    sheet.changed();
  }

  #takeScores({ not_applicable: notApplicable, rows }, asked) {
    const scores = new Map(rows.map((row) => [row.id, row]));
    for (const row of asked) Object.assign(row, { scores: scores.get(row.id) ?? null, stale: false });
    this.sheet.define({ notApplicable });
    this.sheet.changed(asked);
  }

  #report(failing) {
    this.failing = failing;
    this.dispatchEvent(new Event("state"));
  }

  /** Never under the user's hands: a reply is dropped if they have begun an edit meanwhile. */
  async #poll() {
    const { edits } = this.saver;
    const cursor = this.#cursor;
    const busy = () => this.saver.queue.length || this.saver.edits !== edits || this.isEditing() || this.#cursor !== cursor;
    if (document.hidden || busy()) return;
    const reply = await api("GET", `${this.urls.rows}?since=${cursor}`).catch(() => null);
    this.#report(!reply);
    if (!reply || busy()) return;
    this.#takeRows(reply);
    this.#rescore();
  }

  /** Scores stay greyed out until they are known to match the ratings shown. */
  async #rescore() {
    const stale = this.sheet.rows.filter((row) => row.stale && row.id !== null && !row.deleted);
    if (this.#scoring || this.saver.queue.length || !stale.length) return;
    this.#scoring = true;
    const stamps = stale.map(({ stamp }) => stamp);
    const query = stale.length > MOST_IDS ? "" : stale.map(({ id }) => `failure_mode=${id}`).join("&");
    const reply = await api("GET", `${this.urls.scores}?${query}`).catch(() => null);
    this.#scoring = false;
    this.#report(!reply);
    if (!reply) return;
    this.#takeScores(reply, stale.filter((row, place) => row.stamp === stamps[place]));
    this.#rescore();
  }
}
