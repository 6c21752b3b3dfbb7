// Ratings wait here, in the browser's storage, until the server has taken or refused them.

import { ApiError, api } from "../api.js";

const BATCH = 200;
const TIMEOUT_MS = 20_000;
const LONGEST_PAUSE_MS = 10_000;

const { user, ratingsKey: PREFIX } = document.body.dataset;
// Holds what the storage would not, such as when it is full or switched off.
const inMemory = new Map();

function stored() {
  let kept = [];
  try {
    kept = Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
  } catch { /* switched off */ }
  return new Map([...kept, ...inMemory]);
}

function store(key, text) {
  inMemory.delete(key);
  try {
    localStorage.removeItem(key);
    if (text) localStorage.setItem(key, text);
  } catch {
    if (text) inMemory.set(key, text);
  }
}

/** An entry is `{round: {id, name, url}, row, factor, value, reason, words}`, and gains `refusal` if it was not taken. */
class Outbox extends EventTarget {
  /** Why entries are still waiting: "unreachable", "signed-out", "barred" or null. */
  obstacle = null;
  explanation = "";
  #sending = false;
  #pause = 0;
  #timer;

  // One key for each cell, so that two tabs never overwrite each other's entries.
  put(entry) {
    store(`${PREFIX}${entry.round.id}:${entry.row}:${entry.factor}`, JSON.stringify(entry));
    this.send();
  }

  get entries() {
    return [...stored()].map(([key, text]) => ({ ...JSON.parse(text), key, text }));
  }

  get waiting() {
    return this.entries.filter((entry) => !entry.refusal);
  }

  get refused() {
    return this.entries.filter((entry) => entry.refusal);
  }

  get survivesReload() {
    return inMemory.size === 0;
  }

  forgetRefused() {
    this.refused.forEach(({ key }) => store(key, null));
    this.#changed();
  }

  async send() {
    this.#changed();
    if (this.#sending) return;
    this.#sending = true;
    clearTimeout(this.#timer);
    // Where the browser has locks, tabs take turns, so that an older value never arrives last.
    await (navigator.locks?.request(PREFIX, () => this.#drain()) ?? this.#drain());
    this.#sending = false;
    this.#pause = this.obstacle ? Math.min(2 * this.#pause || 1000, LONGEST_PAUSE_MS) : 0;
    if (this.waiting.length) this.#timer = setTimeout(() => this.send(), this.#pause);
    this.#changed();
  }

  async #drain() {
    try {
      for (let waiting; (waiting = this.waiting).length;) {
        await this.#deliver(waiting.filter(({ round }) => round.id === waiting[0].round.id).slice(0, BATCH));
      }
      this.obstacle = null;
    } catch (error) {
      this.obstacle = { 401: "signed-out", 403: "barred" }[error.status] ?? "unreachable";
      this.explanation = error.message;
    }
  }

  async #deliver(batch) {
    const cells = batch.map(({ row, factor, value, reason }) => ({ failure_mode: row, factor, value, reason }));
    try {
      await call("PUT", `${batch[0].round.url}?user=${user}`, cells);
      this.#settle(batch);
    } catch (error) {
      if (!(error instanceof ApiError) || ![400, 404].includes(error.status)) throw error;
      if (error.status === 404) this.#settle(batch, "The round is gone, or you are no longer a member of its project.");
      else if (error.body?.round) await this.#settleLate(batch, error.message);
      else if (batch.length === 1) this.#settle(batch, error.message);
      else for (const entry of batch) await this.#deliver([entry]); // one bad cell must not hold up the others
    }
  }

  /** A rating may have arrived in time although its reply was lost. */
  async #settleLate(batch, refusal) {
    const signature = (row, { factor, value, reason }) => JSON.stringify([row, factor, value, reason.trim()]);
    const taken = new Set();
    for (let page = 1, reply; reply?.next !== null; page += 1) {
      reply = await call("GET", `${batch[0].round.url}?mine=true&page_size=1000&page=${page}`);
      reply.results.forEach((rating) => taken.add(signature(rating.failure_mode, rating)));
    }
    this.#settle(batch.filter((entry) => taken.has(signature(entry.row, entry))));
    this.#settle(batch, refusal);
  }

  /** Leaves alone a cell that was rated again while this was on its way. */
  #settle(batch, refusal) {
    const now = stored();
    for (const { key, text } of batch) {
      if (now.get(key) === text) store(key, refusal && JSON.stringify({ ...JSON.parse(text), refusal }));
    }
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }
}

async function call(method, url, body) {
  const reply = await api(method, url, body, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  // A hotel's or a proxy's own sign-in page answers 200 too.
  if (reply === null) throw new TypeError("The reply did not come from FMEA Workbench.");
  return reply;
}

export const outbox = new Outbox();

for (const event of ["online", "focus"]) addEventListener(event, () => outbox.send());
addEventListener("beforeunload", (event) => outbox.survivesReload || event.preventDefault());
