// The text box over the active cell, and the list of a scale's criteria beside it.

import { element } from "../dom.js";
import { cellName } from "./cells.js";
import { isWritable } from "./columns.js";
import { say } from "./notices.js";
import { valueOf } from "./sheet.js";

const TALLEST = 240;

function offScale(column, text) {
  const number = Number(text.replace(",", "."));
  const { minimum, maximum } = column.factor?.scale ?? {};
  return text.trim() && (number < minimum || number > maximum) ? `${text} is off the scale of ${minimum} to ${maximum}.` : "";
}

/** Announces "close" when an edit is over, and "refused" when a cell cannot be edited. */
export class Editor extends EventTarget {
  /** While editing: `{row, column, seen, initial, caret}`. With `caret`, the arrows move in the text. */
  open = null;

  constructor(box, list, grid, selection, commands) {
    super();
    Object.assign(this, { box, list, grid, selection, commands });
    selection.addEventListener("change", () => this.#follow());
    grid.addEventListener("measure", () => this.#place());
    grid.scroller.addEventListener("scroll", () => this.open && this.#place(), { passive: true });
    box.addEventListener("compositionstart", () => this.open || this.#begin(false));
    box.addEventListener("input", () => this.#typed());
    // Switching to another window, perhaps to copy something, does not end the edit.
    box.addEventListener("blur", () => document.hasFocus() && this.commit({ force: true }));
    list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  get isDirty() {
    return this.open !== null && this.box.value !== this.open.initial;
  }

  focus() {
    this.box.focus({ preventScroll: true });
    if (!this.open) this.box.select();
  }

  /** Edits the active cell's text, or `text` in its place. */
  edit(text) {
    if (this.open || !this.#begin(true)) return;
    this.box.value = text ?? this.open.initial;
    // A phone shows its keyboard only for a box that takes the focus anew.
    const { open } = this;
    this.open = null;
    this.box.blur();
    this.open = open;
    this.focus();
    this.box.setSelectionRange(open.column.choices ? 0 : this.box.value.length, this.box.value.length);
    this.#typed();
  }

  #begin(caret) {
    const { row, column } = this.selection;
    if (!this.grid.view.canEdit || !isWritable(column, row)) {
      this.dispatchEvent(new CustomEvent("refused", { detail: { caret } }));
      return false;
    }
    const seen = row ? valueOf(row, column.key) : "";
    const initial = (column.key === "action.status" && row ? column.text(row) : String(seen)).replace(/\r\n?/g, "\n");
    this.open = { row, column, seen, initial, caret };
    this.box.classList.add("editing");
    this.box.inputMode = "text";
    this.grid.reveal(this.selection.active);
    return true;
  }

  #typed() {
    if (!this.open && !this.#begin(false)) return this.#follow();
    this.box.removeAttribute("aria-invalid");
    const typed = this.box.value.trim().toLowerCase();
    const options = (this.open.column.choices ?? []).map(({ value, label, criteria }) => element("div", {
      role: "option",
      "aria-selected": String(value.toLowerCase() === typed),
      onclick: () => {
        this.box.value = value;
        this.commit();
      },
    }, element("b", {}, value), element("span", {}, label, criteria && element("span", { class: "muted" }, ` ${label ? "· " : ""}${criteria}`))));
    this.list.replaceChildren(...options);
    this.list.hidden = !options.length;
    this.#place();
  }

  newLine() {
    this.box.setRangeText("\n", this.box.selectionStart, this.box.selectionEnd, "end");
    this.#typed();
  }

  /** Returns false, and stays open, on a number that is off its scale. With `force` the server gets to refuse it. */
  commit({ everywhere = false, force = false } = {}) {
    if (!this.open) return true;
    const { open, isDirty } = this;
    const text = this.box.value;
    const fault = force ? "" : offScale(open.column, text);
    if (fault) {
      this.box.setAttribute("aria-invalid", "true");
      this.box.select();
      say(`${fault} Type another, or press Esc.`, true);
      return false;
    }
    this.open = null;
    if (everywhere) this.commands.paste([[text]]);
    else if (isDirty) this.commands.type(open, text);
    this.cancel();
    return true;
  }

  cancel() {
    this.open = null;
    this.box.classList.remove("editing");
    this.box.removeAttribute("aria-invalid");
    this.box.inputMode = "none";
    this.list.hidden = true;
    this.#follow();
    this.dispatchEvent(new Event("close"));
  }

  /** At rest the box holds the cell's text, selected: typing replaces it, and screen readers read it. */
  #follow() {
    if (!this.open) {
      const { row, column } = this.selection;
      this.box.value = (row && column.text(row)) || " ";
      this.box.setAttribute("aria-label", cellName(column, row));
      if (document.activeElement === this.box) this.box.select();
    }
    this.#place();
  }

  #place() {
    const { box, list, grid } = this;
    const { top, left, width, height } = grid.boxOf(this.selection.active);
    Object.assign(box.style, { top: `${top}px`, left: `${left}px`, width: `${width}px`, height: `${height}px` });
    if (!this.open) return;
    box.style.height = `${Math.max(height, Math.min(box.scrollHeight + 4, TALLEST))}px`;
    const frame = box.getBoundingClientRect();
    const below = frame.bottom + list.offsetHeight < innerHeight;
    list.style.top = `${Math.max(4, below ? frame.bottom + 2 : frame.top - list.offsetHeight - 2)}px`;
    list.style.left = `${Math.max(4, Math.min(frame.left, innerWidth - list.offsetWidth - 12))}px`;
  }
}
