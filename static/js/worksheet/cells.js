// What a cell shows, and what the bar above the grid says about it.

import { element } from "../dom.js";
import { isWritable } from "./columns.js";

const SEVERE = "The priority is Low, but the severity is 9 or 10.";
const HIDDEN = "A hidden risk: high on two factors, though its RPN is not.";

const fromPanel = (column, row) => column.panel?.(row) !== undefined;
const isOverdue = (column, row) => row.overdue && ["action.due_date", "action.description"].includes(column.key);

export function cellContent(column, row) {
  if (!row) return column.key === "name" ? [element("span", { class: "hint" }, "Type here to add a row")] : [];
  if (column.whyNot) return [element("span", { class: "hint" }, "n/a")];
  const text = column.text(row);
  if (!text) return [];
  if (column.ranks) {
    const severe = column.key === "priority" && row.scores.severe_but_low;
    return [element("span", { class: `badge ${text[0]}` }, severe ? "Low, S≥9" : text)];
  }
  if (column.key === "prism" && row.scores.hidden) return [element("span", { class: "badge warning" }, `⚑ ${text}`)];
  if (fromPanel(column, row)) return [element("span", { class: "text from-panel" }, `≈${text}`)];
  // The built-in keys mislead: G stands for "good", which is a high risk.
  if (Object.hasOwn(column.factor?.words ?? {}, text)) return [element("span", { class: "text term" }, column.factor.words[text] || text)];
  if (isOverdue(column, row)) return [element("span", { class: "text overdue" }, `Overdue: ${text}`)];
  return [element("span", { class: "text" }, text)];
}

function criteria(column, row) {
  const text = column.text(row);
  const number = String(Math.round(column.number(row)));
  const exact = column.choices.find(({ value }) => value === text);
  const level = exact ?? column.choices.find(({ value }) => value === number);
  const words = [level?.label, level?.criteria].filter(Boolean).join(": ");
  return words && !exact ? `Nearest is ${level.value}, ${words}` : words;
}

/** Whatever there is to know about a cell beyond its text. */
export function remarks(column, row) {
  if (!row) return "";
  const { factor } = column;
  return [
    fromPanel(column, row) && "The panel's mean; no rating is agreed.",
    factor && (column.text(row) ? criteria(column, row) : `Rated from ${factor.scale.minimum} to ${factor.scale.maximum}.`),
    column.key === "priority" && row.scores?.severe_but_low && SEVERE,
    column.key === "prism" && row.scores?.hidden && HIDDEN,
    column.whyNot ?? column.help,
    !column.computed && !isWritable(column, row) && `The row has ${row.actions.length} actions; F2 lists them.`,
  ].filter(Boolean).join(" ");
}

export const cellName = (column, row) => `${row?.saved.code ?? "New row"}, ${column.name}`;

export function showDetail(bar, column, row) {
  bar.replaceChildren(
    element("strong", {}, cellName(column, row)),
    row ? `${column.text(row)}  ` : "",
    element("span", { class: "muted" }, remarks(column, row)),
  );
}
