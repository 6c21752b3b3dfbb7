// One expert's answers in a round, and where they are in it. A value of null is “can't judge”.

import { outbox } from "./outbox.js";

export const CANT_JUDGE = { value: null, label: "Can't judge", criteria: "", mark: "X" };

export class Answers extends EventTarget {
  inWords = false;
  /** The cell in hand, as positions among the rows and the factors. */
  at = { row: 0, factor: 0 };
  #cells = new Map();

  constructor({ round, rows, factors, given, previous, reasonLength }) {
    super();
    Object.assign(this, { round, rows, factors, previous, reasonLength });
    const waiting = outbox.waiting.filter((entry) => entry.round.id === round.id);
    for (const { row, factor, value, reason } of [...given, ...waiting]) this.#cells.set(`${row}:${factor}`, { value, reason });
    this.at = this.#unansweredFrom(0) ?? this.at;
  }

  get row() {
    return this.rows[this.at.row];
  }

  get factor() {
    return this.factors[this.at.factor];
  }

  get asked() {
    return this.rows.length * this.factors.length;
  }

  get answered() {
    return this.rows.reduce((sum, row) => sum + this.factors.filter((factor) => this.has(row, factor)).length, 0);
  }

  /** `{value, reason}`; the value is undefined until the cell is answered. */
  of(row, factor) {
    return this.#cells.get(`${row.id}:${factor.key}`) ?? { reason: "" };
  }

  has(row, factor) {
    return this.of(row, factor).value !== undefined;
  }

  offersWords({ numbers, words }) {
    return words.length > 0 && (this.inWords || !numbers.length);
  }

  /** The levels on offer. `mark` is the number, or the key that picks a word. Empty for a long scale of numbers. */
  choices(factor) {
    const inWords = this.offersWords(factor);
    return (inWords ? factor.words : factor.numbers).map((level, i) => ({ ...level, mark: `${inWords ? i + 1 : level.value}` }));
  }

  /** The choice that a cell holds, which need not be among those on offer. */
  chosen(row, factor) {
    const { value } = this.of(row, factor);
    const known = [CANT_JUDGE, ...factor.numbers, ...factor.words].find((level) => level.value === value);
    return value === undefined ? undefined : known ?? { value, label: "", criteria: "" };
  }

  /** A reason that comes before its rating is sent with it. */
  change(row, factor, changes) {
    const cell = { ...this.of(row, factor), ...changes };
    this.#cells.set(`${row.id}:${factor.key}`, cell);
    if (cell.value === undefined) return;
    const words = `${row.code}, ${factor.name}: ${short(this.chosen(row, factor))}`;
    outbox.put({ round: this.round, row: row.id, factor: factor.key, ...cell, words });
    if ("value" in changes) this.dispatchEvent(new CustomEvent("rated", { detail: words }));
  }

  rateAndMoveOn(value) {
    this.change(this.row, this.factor, { value });
    this.step(1);
  }

  /** Through the factors, and on into the next or previous row. */
  step(cells) {
    const count = this.factors.length;
    const position = Math.min(Math.max(this.at.row * count + this.at.factor + cells, 0), this.asked - 1);
    this.goTo(Math.floor(position / count), position % count);
  }

  goTo(row, factor = 0) {
    if (this.rows[row]) this.at = { row, factor };
    this.dispatchEvent(new Event("moved"));
  }

  goToUnanswered() {
    const next = this.#unansweredFrom(this.at.row * this.factors.length + this.at.factor + 1);
    if (next) this.goTo(next.row, next.factor);
  }

  #unansweredFrom(start) {
    for (let i = 0; i < this.asked; i += 1) {
      const position = (start + i) % this.asked;
      const [row, factor] = [Math.floor(position / this.factors.length), position % this.factors.length];
      if (!this.has(this.rows[row], this.factors[factor])) return { row, factor };
    }
    return null;
  }
}

/** A number as it is, and anything else by its label. */
export const short = ({ value, label }) => `${typeof value === "number" ? value : label || value}`;

export const full = (choice) => (typeof choice.value === "number" ? `${choice.value} ${choice.label}`.trim() : short(choice));
