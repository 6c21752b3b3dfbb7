// One failure mode at a time, with each scale's criteria beside its choices.

import { element } from "../dom.js";
import { CANT_JUDGE, short } from "./answers.js";
import { factsOf, numberField, previousSpread } from "./parts.js";

const button = (attributes, ...children) => element("button", { type: "button", class: "button", ...attributes }, ...children);
const onPhone = () => matchMedia("(max-width: 800px)").matches;

export class OneView {
  #shownRow;

  constructor(answers, root) {
    Object.assign(this, { answers, root });
  }

  draw() {
    const { answers, root } = this;
    const focused = root.contains(document.activeElement) ? document.activeElement.id || root.id : null;
    root.replaceChildren(
      this.#subject(),
      element("div", { class: "factors" }, answers.factors.map((factor, position) => this.#factor(factor, position))),
      this.#dock(),
    );
    const field = root.querySelector(".active [data-number]");
    (field ?? document.getElementById(focused))?.focus({ preventScroll: true });
    field?.select();
    if (this.#shownRow && this.#shownRow !== answers.row) root.firstChild.scrollIntoView({ block: onPhone() ? "start" : "nearest" });
    this.#shownRow = answers.row;
  }

  editReason() {
    this.root.querySelector(".active [data-reason]").focus();
  }

  #subject() {
    const { answers } = this;
    const { row, at, rows } = answers;
    const complete = answers.factors.every((factor) => answers.has(row, factor));
    const go = (id, label, to, primary) =>
      button({ id, class: `button small${primary ? " primary" : ""}`, disabled: !rows[to], onclick: () => answers.goTo(to) }, label);
    const before = rows[at.row - 1];
    const given = answers.factors.filter((factor) => before && answers.has(before, factor));
    const recap = given.map((factor) => `${factor.key} ${short(answers.chosen(before, factor))}`).join(", ");
    return element("section", { class: "card subject" },
      element("header", {},
        element("h2", {}, element("span", {}, row.code), " ", row.name,
          element("small", {}, [row.item, row.function].filter(Boolean).join(" · "))),
        element("div", { class: "row" },
          recap && element("span", { class: "muted small" }, `${before.code}: ${recap}`),
          go("previous", "Previous", at.row - 1),
          element("span", { class: "muted nowrap" }, `${at.row + 1} of ${rows.length}`),
          go("next", "Next", at.row + 1, complete))),
      element("dl", {}, factsOf(row, answers.factor).map(({ title, text, bears }) =>
        element("div", { class: bears && "bears" }, element("dt", {}, title), element("dd", { class: "lines" }, text)))));
  }

  #factor(factor, position) {
    const { answers } = this;
    const { row } = answers;
    const choices = answers.choices(factor);
    const chosen = answers.chosen(row, factor);
    const elsewhere = choices.length && chosen && ![CANT_JUDGE, ...choices].some(({ value }) => value === chosen.value);
    const spread = previousSpread(answers, row, factor);
    const choice = (level) => button(
      { ...this.#choosing(level, position), id: `choice-${position}-${level.mark}`, class: `choice${level.value === null ? " unsure" : ""}` },
      element("span", { class: "mark" }, level.mark), " ", element("span", {}, element("b", {}, level.label), " ", level.criteria));
    const onfocus = () => this.#activate(position);
    return element("section", { class: `card factor${answers.offersWords(factor) ? " words" : ""}${position === answers.at.factor ? " active" : ""}`, "aria-label": factor.name },
      element("h3", {}, factor.name, " ", element("span", {}, factor.question)),
      spread && element("p", { class: "previous muted small" }, spread),
      elsewhere ? element("p", { class: "previous small" }, `You gave: ${short(chosen)}`) : null,
      choices.length ? choices.map(choice) : numberField(answers, row, factor, { onfocus }),
      choice(CANT_JUDGE),
      element("input", {
        "data-reason": true, placeholder: "Reason (optional)", "aria-label": `Reason for ${factor.name}`, autocomplete: "off",
        maxlength: answers.reasonLength, value: answers.of(row, factor).reason, onfocus,
        oninput: ({ target }) => answers.change(row, factor, { reason: target.value }),
      }));
  }

  /** Without drawing again, which would take the focus from the field that has just got it. */
  #activate(position) {
    this.answers.at.factor = position;
    this.root.querySelectorAll(".factor").forEach((card, i) => card.classList.toggle("active", i === position));
  }

  /** A thumb moves on to the next row, like the keys. A mouse stays, since the whole row is in view. */
  #choosing({ value }, position) {
    const { answers } = this;
    const factor = answers.factors[position];
    const onclick = () => {
      answers.change(answers.row, factor, { value });
      answers.at.factor = position;
      answers.step(onPhone() || position < answers.factors.length - 1 ? 1 : 0);
    };
    return { onclick, "aria-pressed": `${answers.of(answers.row, factor).value === value}` };
  }

  #dock() {
    const { answers } = this;
    const { row, at } = answers;
    const choices = answers.choices(answers.factor);
    const inWords = answers.offersWords(answers.factor);
    const which = (factor, position) => button(
      { "aria-current": `${position === at.factor}`, onclick: () => answers.goTo(at.row, position) },
      factor.name, answers.has(row, factor) && element("b", {}, short(answers.chosen(row, factor))));
    const columns = inWords ? 5 : Math.min(choices.length + 1, 6);
    const key = (level) => button(this.#choosing(level, at.factor), short(level));
    return element("div", { class: "dock", role: "group", "aria-label": "Keypad" },
      element("div", { class: "which" }, answers.factors.map(which)),
      // Under “Detection” alone, “Very high” would read as easy to detect.
      inWords && element("p", { class: "question" }, answers.factor.question),
      element("div", { class: `pad${inWords ? " words" : ""}`, style: `--keys: ${columns}` },
        choices.map(key),
        button({ ...this.#choosing(CANT_JUDGE, at.factor), class: "button small" }, CANT_JUDGE.label),
        button({ class: "button small", onclick: () => this.editReason() }, "Reason")));
  }
}
