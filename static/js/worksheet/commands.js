// Turns what the user does to the selection into edits, and keeps them for undo.
//
// An edit is `{label, cells: [{row, key, value, seen}], added, before, removed, restored}`, and is saved whole or not at all.

import { isWritable } from "./columns.js";
import { counted, say } from "./notices.js";
import { newRow, valueOf } from "./sheet.js";

const UNNAMED = "New failure mode";
const MANY_ROWS = 20;
const REQUIRED = ["code", "name"];

const editOf = (label, parts) => ({ label, cells: [], added: [], removed: [], restored: [], ...parts });
const cellOf = (row, key, value, seen = valueOf(row, key)) => ({ row, key, value, seen });
const rowOf = (cells) => newRow({ ...cells, name: cells.name?.trim() ? cells.name : UNNAMED });

function inverse({ label, cells, added, removed, restored }) {
  return editOf(label, {
    cells: cells.map(({ row, key, value, seen }) => cellOf(row, key, seen, value)),
    removed: [...added, ...restored],
    restored: [...removed],
  });
}

export class Commands {
  done = [];
  undone = [];

  constructor(sheet, view, selection, saver) {
    Object.assign(this, { sheet, view, selection, saver });
    saver.addEventListener("refused", ({ detail: edit }) => {
      this.done = this.done.filter((other) => other !== edit);
      this.undone = this.undone.filter((other) => other !== edit);
    });
  }

  /** New rows appear above `shownRow`, or last. */
  #perform(label, parts, shownRow) {
    const edit = editOf(label, parts);
    if (!edit.cells.length && !edit.added.length && !edit.removed.length) return;
    this.view.admit(edit.added, shownRow);
    this.done.push(edit);
    this.undone = [];
    this.saver.save(edit);
  }

  #reverse(from, to, word) {
    if (!from.length) return;
    const edit = inverse(from.pop());
    to.push(edit);
    this.saver.save(edit);
    this.selection.show(edit.cells[0]?.row ?? edit.restored[0], edit.cells[0]?.key);
    say(`${word}: ${edit.label}.`);
  }

  undo() { this.#reverse(this.done, this.undone, "Undone"); }
  redo() { this.#reverse(this.undone, this.done, "Redone"); }

  /** `seen` dates from when the typing began, so that a change made meanwhile is noticed. */
  type({ row, column: { key }, seen }, text) {
    if (row) this.#perform("typing", { cells: [cellOf(row, key, text, seen)], typed: { row, key, text } });
    else if (text.trim()) this.#perform("typing", { added: [rowOf({ [key]: text })], typed: { key, text } });
  }

  /** Writes `textFor(line, place, column)` into the shown rows from `top`; lines beyond the last become new rows. */
  #write(label, top, height, columns, textFor) {
    const cells = [];
    const added = [];
    const skipped = new Set();
    for (let line = 0; line < height; line += 1) {
      const row = this.view.rows[top + line];
      const fresh = {};
      columns.forEach((column, place) => {
        const text = textFor(line, place, column);
        if (text === undefined || text === (row ? column.text(row) : "")) return;
        if (!isWritable(column, row) || (text === "" && REQUIRED.includes(column.key))) skipped.add(column.name);
        else if (row) cells.push(cellOf(row, column.key, text));
        else fresh[column.key] = text;
      });
      if (Object.values(fresh).some((text) => text.trim())) added.push(rowOf(fresh));
    }
    this.#perform(label, { cells, added });
    const left = skipped.size ? ` Left as they were, being computed, required or shared by several actions: cells of ${[...skipped].join(", ")}.` : "";
    say(`${counted(cells.length, "cell")} changed${added.length ? `, ${counted(added.length, "row")} added` : ""}.${left}`, skipped.size > 0);
  }

  /** As in Excel, a block repeats over a selection that is a multiple of its size. */
  paste(block) {
    const { top, bottom, left, right } = this.selection.box;
    const across = block.reduce((most, line) => Math.max(most, line.length), 0);
    const repeats = (bottom - top + 1) % block.length === 0 && (right - left + 1) % across === 0;
    const [height, width] = repeats ? [bottom - top + 1, right - left + 1] : [block.length, across];
    const columns = this.selection.layout.columns.slice(left, left + width);
    if (block.some((line) => line.slice(columns.length).some(Boolean))) {
      const room = `${counted(columns.length, "column")} from here`;
      return say(`Nothing was pasted: the block is ${across} columns wide, and the grid shows ${room}. Start further left, or show more columns.`, true);
    }
    this.#write("paste", top, height, columns, (line, place) => block[line % block.length][place % across]);
    this.selection.select({ r: top, c: left }, { r: Math.min(top + height - 1, this.selection.lastRow), c: left + width - 1 });
  }

  clear() {
    const { box, rows, columns } = this.selection;
    this.#write("clearing", box.top, rows.length, columns, (line, place, column) => (column.computed ? undefined : ""));
  }

  /** From the selection's first row, or from the row above a selection of one. Codes are unique, so they stay. */
  fillDown() {
    const { box: { top, bottom }, columns } = this.selection;
    const first = top === bottom ? top - 1 : top;
    const source = this.view.rows[first];
    if (!source) return;
    const last = top === bottom ? bottom : Math.min(bottom, this.selection.lastRow);
    const copied = (column) => column.key !== "code" && isWritable(column, source);
    this.#write("fill down", first + 1, last - first, columns, (line, place, column) => (copied(column) ? column.text(source) : undefined));
  }

  insert() {
    const { row, rows } = this.selection;
    const added = (rows.length ? rows : [row]).map(() => rowOf({}));
    this.#perform(`inserting ${counted(added.length, "row")}`, { added, before: rows[0] }, rows[0]);
    this.selection.show(added[0], "name");
  }

  /** The copies go below the selection, with new codes and without actions. */
  duplicate() {
    const { rows, box } = this.selection;
    if (!rows.length) return;
    const keys = [...this.selection.layout.all.values()].filter(({ key, computed }) => !computed && !/^(code$|action\.|after\.)/.test(key));
    const added = rows.map((row) => newRow(Object.fromEntries(keys.map(({ key }) => [key, valueOf(row, key)]))));
    const before = this.sheet.rows.slice(this.sheet.rows.indexOf(rows.at(-1)) + 1).find((row) => !row.deleted);
    this.#perform(`duplicating ${counted(added.length, "row")}`, { added, before }, this.view.rows[box.bottom + 1]);
    this.selection.show(added[0]);
  }

  remove() {
    const { rows, box, active } = this.selection;
    if (!rows.length || (rows.length > MANY_ROWS && !confirm(`Delete ${counted(rows.length, "row")}? They can be restored.`))) return;
    this.#perform(`deleting ${counted(rows.length, "row")}`, { removed: rows });
    this.selection.moveTo({ r: box.top, c: active.c });
    say(`${counted(rows.length, "row")} deleted. To restore, use Undo, or “Deleted rows” under More.`);
  }
}
