// Tells the user what has happened to their edits, and keeps them from leaving with one unsaved.

import { element } from "../dom.js";

export const READ_ONLY = "Your role lets you read this worksheet, but not change it.";
const SAID_FOR = 12_000;
const WAIT_TO_LEAVE = 4000;
let fading;

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** A passing word under the grid. */
export function say(text, warning = false) {
  const line = document.getElementById("said");
  line.textContent = text;
  line.parentElement.classList.toggle("warning", warning);
  clearTimeout(fading);
  if (text) fading = setTimeout(() => say(""), SAID_FOR);
}

const button = (label, onclick) => element("button", { class: "button small", onclick }, label);

export class Notices {
  #refused = new Map();
  #obstacle = null;

  /** `correct(typed)` opens a refused value's cell again. */
  constructor({ saver, sync, editor }, correct) {
    Object.assign(this, { saver, sync, editor, correct });
    this.area = document.getElementById("notices");
    saver.addEventListener("state", () => this.#showState());
    sync.addEventListener("state", () => this.#showState());
    saver.addEventListener("refused", ({ detail }) => this.#showRefusal(detail));
    saver.addEventListener("queued", ({ detail }) => this.#dropSuperseded(detail));
    addEventListener("beforeunload", (event) => {
      if (saver.queue.length || editor.isDirty || this.#refused.size) event.preventDefault();
    });
    document.addEventListener("click", (event) => {
      const link = event.target.closest("a[href]:not([target])");
      if (!link || !saver.queue.length || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.leaveFor(() => link.href);
    });
  }

  /** Gives the edits a moment to arrive. If they have not, the browser asks. */
  async leaveFor(address) {
    await new Promise((resolve) => {
      const check = () => this.saver.queue.length || resolve();
      this.saver.addEventListener("state", check);
      setTimeout(resolve, WAIT_TO_LEAVE);
      check();
    });
    if (address()) location.assign(address());
  }

  #showState() {
    const { queue, obstacle, edits } = this.saver;
    const [text, kind] = [
      [obstacle || (!queue.length && this.#refused.size), "Not saved", "danger"],
      [queue.length, "Saving…", "warning"],
      [this.sync.failing, "No connection: this may be out of date", "warning"],
      [true, "Saved", "success"],
    ].find(([holds]) => holds).slice(1);
    const badge = document.getElementById("save-state");
    Object.assign(badge, { textContent: text, className: `badge ${kind}`, hidden: !edits && !this.sync.failing });

    this.#obstacle?.remove();
    if (!obstacle) return;
    const signedOut = [401, 403].includes(obstacle.status);
    this.#obstacle = this.#notice(
      [
        element("strong", {}, `${counted(queue.length, "edit")} not saved yet. `),
        obstacle.status ? obstacle.message : "The server cannot be reached.",
        " Keep this page open: it goes on trying. ",
        signedOut && element("a", { href: "/", target: "_blank" }, "Sign in again in another tab."),
      ],
      button("Try now", () => this.saver.retry()),
    );
  }

  #notice(words, ...buttons) {
    return this.area.appendChild(element("div", { class: "notice error row" }, element("div", {}, words), buttons));
  }

  #showRefusal(edit) {
    const { typed, label, faults } = edit;
    const heading = typed ? `“${typed.text.slice(0, 200)}” was not saved. ` : `Nothing was saved of this: ${label}. `;
    const finish = (next) => () => {
      this.#dismiss(edit);
      next();
    };
    this.#refused.set(edit, this.#notice(
      [element("strong", {}, heading), ...faults.map((fault) => element("p", {}, fault))],
      typed && button("Correct it", finish(() => this.correct(typed))),
      button("Discard", finish(() => this.editor.focus())),
    ));
  }

  #dismiss(edit) {
    this.#refused.get(edit).remove();
    this.#refused.delete(edit);
    this.#showState();
  }

  /** A new edit of every cell of a refused one is its correction. */
  #dropSuperseded({ cells }) {
    if (!this.#refused.size) return;
    const byRow = Map.groupBy(cells, ({ row }) => row);
    const covered = ({ row, key }) => byRow.get(row)?.some((cell) => cell.key === key);
    for (const edit of this.#refused.keys()) if (edit.cells.length && edit.cells.every(covered)) this.#dismiss(edit);
  }
}
