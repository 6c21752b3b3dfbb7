// Sends edits one at a time, in order. An edit shows at once, and stays here until it is saved or refused.

import { api } from "../api.js";
import { affectsScores } from "./sheet.js";

// Sending these again would not help. Anything else, from a lost connection to an ended session, may pass.
const REFUSALS = [400, 404, 413, 500];
const TIMEOUT = 180_000;
const LONGEST_PAUSE = 15_000;

const randomKey = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
const rowsOf = (edit) => new Set([...edit.cells.map(({ row }) => row), ...edit.added, ...edit.removed, ...edit.restored]);

function requestFor(edit) {
  const stored = (rows) => rows.filter(({ id }) => id !== null);
  return {
    key: edit.key,
    restore: stored(edit.restored).map(({ id }) => id),
    cells: edit.cells.map(({ row, key, value, seen }) => ({ failure_mode: row.id, column: key, value, seen })),
    new_rows: edit.added.map((row) => row.saved),
    before: edit.before?.id ?? null,
    delete: stored(edit.removed).map(({ id, version }) => ({ failure_mode: id, version })),
  };
}

function release(cells) {
  for (const cell of cells) if (cell.row.pending.get(cell.key) === cell) cell.row.pending.delete(cell.key);
}

/** Announces "state", and "queued" and "refused" with the edit. `choose` settles conflicts. */
export class Saver extends EventTarget {
  queue = [];
  /** Why the first edit of the queue has not got through yet. */
  obstacle = null;
  /** Rises with every edit, so that a reader can tell that its reply is out of date. */
  edits = 0;
  retry = () => {};

  constructor(sheet, url, choose) {
    super();
    Object.assign(this, { sheet, url, choose });
    addEventListener("online", () => this.retry());
  }

  #announce(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  save(edit) {
    edit.key = randomKey();
    for (const cell of edit.cells) {
      cell.row.pending.set(cell.key, cell);
      cell.row.stale ||= affectsScores(cell.key);
    }
    for (const row of edit.removed) row.deleted = true;
    for (const row of edit.restored) row.deleted = false;
    for (const row of [...edit.added, ...edit.restored]) row.stale = true;
    this.sheet.insert(edit.added, edit.before);
    this.edits += 1;
    this.queue.push(edit);
    this.sheet.changed(rowsOf(edit));
    this.#announce("queued", edit);
    this.#announce("state");
    if (this.queue.length === 1) this.#drain();
  }

  async #drain() {
    while (this.queue.length) {
      const [edit] = this.queue;
      const touched = rowsOf(edit);
      await this.#send(edit);
      release(edit.cells);
      this.obstacle = null;
      this.sheet.changed(touched);
      if (edit.faults) this.#announce("refused", edit);
      this.queue.shift();
      this.#announce("state");
    }
  }

  async #send(edit) {
    if (edit.cells.some(({ row }) => row.id === null)) return this.#takeBack(edit, ["Its row was not saved."]);
    for (let pause = 1000; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      try {
        const { created, rows } = await api("POST", this.url, requestFor(edit), { signal: AbortSignal.timeout(TIMEOUT) });
        created.forEach((id, place) => this.sheet.identify(edit.added[place], id));
        this.sheet.store(rows);
        return;
      } catch (error) {
        if (REFUSALS.includes(error.status)) return this.#takeBack(edit, error.body?.cells?.map?.(String) ?? [error.message]);
        this.obstacle = error.status === 409 ? null : error;
        this.#announce("state");
        if (error.status === 409) this.#settle(edit, await this.choose(error.body.conflicts));
        else await new Promise((resolve) => setTimeout((this.retry = resolve), pause));
      }
    }
  }

  #takeBack(edit, faults) {
    edit.faults = faults;
    for (const row of [...edit.added, ...edit.restored]) row.deleted = true;
    for (const row of edit.removed) row.deleted = row.id === null;
  }

  /** Rewrites the edit so that it follows each conflict's `keepMine`. */
  #settle(edit, conflicts) {
    const cellsByRow = Map.groupBy(edit.cells, ({ row }) => row);
    const dropped = new Set();
    for (const { kind, failure_mode: id, column, theirs, version, keepMine } of conflicts) {
      const row = this.sheet.byId.get(id);
      const cells = (cellsByRow.get(row) ?? []).filter(({ key }) => kind === "deleted" || key === column);
      if (!keepMine) cells.forEach((cell) => dropped.add(cell));
      if (kind === "cell") cells.forEach((cell) => (cell.seen = row.saved[column] = theirs));
      else row.deleted = (kind === "changed") === keepMine;
      if (kind === "deleted" && keepMine) edit.restored.push(row);
      if (kind === "changed" && keepMine) row.version = version;
    }
    release(dropped);
    edit.cells = edit.cells.filter((cell) => !dropped.has(cell));
    edit.removed = edit.removed.filter((row) => row.deleted);
  }
}
