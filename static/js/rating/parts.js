// What both views of the rating page show.

import { element } from "../dom.js";

const FACTS = [
  ["effect", "Effect", "S"], ["cause", "Cause", "O"],
  ["prevention", "Prevention controls", "O"], ["detection_controls", "Detection controls", "D"],
];

/** The row's filled-in columns. `bears` marks those that bear on the factor. */
export const factsOf = (row, factor) =>
  FACTS.filter(([field]) => row[field]).map(([field, title, key]) => ({ title, text: row[field], bears: key === factor.key }));

export function previousSpread(answers, row, factor) {
  const spread = answers.previous[row.id]?.[factor.key];
  return spread && `Last round: ${spread.map((rating) => Number(rating.toFixed(1))).join(", ")}`;
}

/** For a scale with too many steps to list. It also takes X for “can't judge”. */
export function numberField(answers, row, factor, attributes) {
  const { value } = answers.of(row, factor);
  const range = `${factor.minimum} to ${factor.maximum}`;
  function onchange({ target }) {
    const text = target.value.trim().replace(",", ".");
    const number = text ? Number(text) : NaN;
    const valid = /^x$/i.test(text) || (number >= factor.minimum && number <= factor.maximum);
    target.setCustomValidity(valid ? "" : `Give a number from ${range}.`);
    if (target.reportValidity()) answers.change(row, factor, { value: Number.isNaN(number) ? null : number });
  }
  return element("input", {
    inputmode: "decimal", "data-number": true, placeholder: range, value: value === null ? "X" : value,
    "aria-label": `${factor.name} of ${row.code}`, onchange, ...attributes,
  });
}
