// What both views of the rating page show.

import { element } from "../dom.js";

const FACTS = [
  ["effect", "Effect", "S"], ["cause", "Cause", "O"],
  ["prevention", "Prevention controls", "O"], ["detection_controls", "Detection controls", "D"],
];

/** The row's filled-in columns. `bears` marks those that bear on the factor. */
export const factsOf = (row, factor) =>
  FACTS.filter(([field]) => row[field]).map(([field, title, key]) => ({ title, text: row[field], bears: key === factor.key }));

/** Among words a bare 5 would read as the fifth word, so there a rating gets its word or its range. */
export function previousSpread(answers, row, factor) {
  const inWords = answers.offersWords(factor);
  function said(rating) {
    const number = Number(rating.toFixed(1));
    if (!inWords) return number;
    return factor.words.find(({ crisp }) => Math.abs(crisp - rating) < 1e-9)?.label ?? `${number} of ${factor.maximum}`;
  }
  const spread = answers.previous[row.id]?.[factor.key];
  return spread && `Last round: ${spread.map(said).join(", ")}`;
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
