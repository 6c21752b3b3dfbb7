// Every column that the grid can show, and the column sets.
//
// A column has `text(row)`, the cell as it reads and is copied, and may have `number(row)` to sort and filter by.

import { valueOf } from "./sheet.js";

const PRIORITIES = { H: "High", M: "Medium", L: "Low" };
const WIDTHS = { code: 72, name: 200, item: 140, function: 150, effect: 140, cause: 140 };

const rounded = (value) => (typeof value === "number" ? String(Math.round(value * 100) / 100) : value ?? "");

function stored(key, title, width, more = {}) {
  return { key, title, width, text: (row) => String(valueOf(row, key)), ...more };
}

function rating(group, factor) {
  const key = `${group}.${factor.key}`;
  const panel = (row) => (group === "ratings" && valueOf(row, key) === "" ? row.scores?.panel[factor.key] : undefined);
  const inUse = (row) => panel(row) ?? valueOf(row, key);
  const after = group === "after" ? " after" : "";
  return {
    key, factor, panel,
    title: factor.key + after,
    name: factor.name + after,
    width: Math.max(factor.scale.levels.some(({ key }) => Object.hasOwn(factor.words, key)) ? 84 : 52, 20 + 9 * factor.key.length),
    figure: true,
    choices: factor.scale.levels.map((level) => ({ value: level.key, label: level.label, criteria: level.criteria })),
    text: (row) => rounded(inUse(row)),
    number: (row) => (Object.hasOwn(factor.terms, inUse(row)) ? factor.terms[inUse(row)] : parseFloat(inUse(row))),
  };
}

function score(key, title, width, help, whyNot) {
  const value = (row) => row.scores?.[key];
  const column = { key, title, width, help, whyNot, computed: true };
  if (key.startsWith("priority")) {
    const ranks = { l: 1, m: 2, h: 3 };
    const number = (row) => ranks[value(row)?.toLowerCase()] ?? NaN;
    return { ...column, ranks, number, text: (row) => PRIORITIES[value(row)] ?? "" };
  }
  return { ...column, figure: true, text: (row) => rounded(value(row)), number: (row) => value(row) ?? NaN };
}

/** By key. */
export function allColumns(sheet, { titles, statuses }, extraColumns) {
  const { rpn, priority, prism } = sheet.notApplicable;
  const statusText = (row) => String(valueOf(row, "action.status")).replace(/^[a-z_]+$/gm, (key) => (Object.hasOwn(statuses, key) ? statuses[key] : key));
  const columns = [
    ...Object.entries(titles).map(([key, title]) => stored(key, title, WIDTHS[key] ?? 170, { grows: key !== "code" })),
    ...sheet.factors.flatMap((factor) => [rating("ratings", factor), rating("after", factor)]),
    score("rpn", "RPN", 62, "Severity × occurrence × detection.", rpn),
    score("priority", "Action priority", 76, "From the AIAG-VDA bands of severity, occurrence and detection.", priority),
    score("prism", "PRISM", 66, "The largest of O × S, O × D and D × S.", prism),
    score("rpn_after", "RPN after", 62, "With the re-ratings of the row's actions.", rpn),
    score("priority_after", "Priority after", 76, "With the re-ratings of the row's actions.", priority),
    stored("action.description", "Action", 130, { grows: true }),
    stored("action.owner", "Owner", 110),
    stored("action.due_date", "Due date", 96, { help: "Year, month, day: 2030-12-31." }),
    stored("action.status", "Status", 96, { text: statusText, choices: Object.values(statuses).map((value) => ({ value })) }),
    stored("action.evidence", "Evidence", 170),
    ...extraColumns.map((title) => stored(`extra.${title}`, title, 150)),
  ];
  return new Map(columns.map((column) => [column.key, { name: column.title, ...column }]));
}

export const isOfAction = (column) => /^(action|after)\./.test(column.key);

/** Cells that several actions share, a line each, are changed on those actions' pages. */
export const isWritable = (column, row) => !column.computed && !(isOfAction(column) && row?.actions.length > 1);

/** Each set has `steps`, a list of [heading, keys] with every column, the keys that start `hidden`, and maybe `widths`. */
export function columnSets(columns) {
  const keysOf = (group) => [...columns.keys()].filter((key) => key.startsWith(`${group}.`));
  const [S, O, D] = ["S", "O", "D"].map((key) => `ratings.${key}`);
  const others = keysOf("ratings").filter((key) => ![S, O, D].includes(key));
  const actions = [...keysOf("action"), ...keysOf("after")];
  const extra = keysOf("extra");
  const scores = ["rpn", "priority", "prism"];
  const afterwards = ["rpn_after", "priority_after"];
  const texts = ["code", "item", "function", "name", "effect", "cause", "prevention", "detection_controls"];
  const ratingsTogether = [["", [...texts, S, O, D, ...others, ...scores, ...actions, ...afterwards, ...extra]]];
  return {
    compact: {
      title: "Compact",
      frozen: "name",
      steps: ratingsTogether,
      hidden: ["item", "function", "prevention", "detection_controls", ...actions.slice(1), ...afterwards, ...extra],
    },
    ratings: {
      title: "Ratings only",
      frozen: "name",
      steps: ratingsTogether,
      hidden: [...texts.filter((key) => key !== "name"), ...actions, ...afterwards, ...extra],
      widths: { name: 114, [S]: 48, [O]: 48, [D]: 48, rpn: 56 },
    },
    classic: {
      title: "Classic form",
      frozen: "code",
      steps: [["", ["code", "item", "function", "name", "effect", S, "cause", "prevention", O, "detection_controls", D, ...others, ...scores, ...actions, ...afterwards, ...extra]]],
      hidden: [],
    },
    aiagVda: {
      title: "AIAG-VDA form",
      frozen: "code",
      steps: [
        ["", ["code"]],
        ["2 Structure analysis", ["item"]],
        ["3 Function analysis", ["function"]],
        ["4 Failure analysis", ["effect", S, "name", "cause"]],
        ["5 Risk analysis", ["prevention", O, "detection_controls", D, ...others, "priority", "rpn", "prism"]],
        ["6 Optimisation", [...actions, "priority_after", "rpn_after"]],
        ["Other columns", extra],
      ],
      titles: { effect: "Failure effects (FE)", name: "Failure mode (FM)", cause: "Failure cause (FC)", prevention: "Prevention controls (PC)", detection_controls: "Detection controls (DC)" },
      hidden: ["rpn", "prism", "rpn_after"],
    },
  };
}
