// Every failure mode in a compact table, a page at a time.

import { element } from "../dom.js";
import { CANT_JUDGE, full } from "./answers.js";
import { factsOf, numberField, previousSpread } from "./parts.js";

const PAGE = 50;

export class TableView {
  #drawn;
  #guide = element("p", { class: "guide small" });

  constructor(answers, root) {
    Object.assign(this, { answers, root });
  }

  draw() {
    const { answers, root } = this;
    const first = answers.at.row - (answers.at.row % PAGE);
    if (this.#drawn !== `${first} ${answers.inWords}` || !root.contains(this.#guide)) {
      this.#drawn = `${first} ${answers.inWords}`;
      root.replaceChildren(this.#page(first));
    }
    for (const select of root.querySelectorAll("select")) this.#showValue(select);
    const field = root.querySelector(`[data-cell="${answers.at.row} ${answers.at.factor}"]`);
    field.focus();
    field.select?.();
    this.#explain();
  }

  #page(first) {
    const { answers } = this;
    const rows = answers.rows.slice(first, first + PAGE);
    const turn = (label, to) =>
      element("button", { class: "button small", disabled: !answers.rows[to], onclick: () => answers.goTo(to) }, label);
    const line = (row, i) => element("tr", {},
      element("td", {},
        element("a", { href: "#one", onclick: () => { answers.at = { row: first + i, factor: 0 }; } }, element("b", {}, row.code)),
        " ", row.name),
      answers.factors.map((factor, position) => element("td", {}, this.#field(row, factor, first + i, position))));
    return element("section", { class: "card" },
      element("div", { class: "scroll" }, element("table", { class: "rating-table" },
        element("thead", {}, element("tr", {}, ["Failure mode", ...answers.factors.map(({ name }) => name)].map((title) => element("th", {}, title)))),
        element("tbody", {}, rows.map(line)))),
      answers.rows.length > PAGE && element("nav", { class: "row spread", "aria-label": "Pages" },
        element("span", { class: "muted" }, `${first + 1}–${first + rows.length} of ${answers.rows.length}`),
        element("span", { class: "row" }, turn("Previous", first - PAGE), turn("Next", first + PAGE))),
      this.#guide);
  }

  #field(row, factor, rowPosition, position) {
    const { answers } = this;
    const common = {
      "data-cell": `${rowPosition} ${position}`,
      onfocus: () => {
        answers.at = { row: rowPosition, factor: position };
        this.#explain();
      },
    };
    const choices = answers.choices(factor);
    if (!choices.length) return numberField(answers, row, factor, common);
    const onchange = ({ target }) => {
      answers.change(row, factor, { value: JSON.parse(target.value) });
      this.#explain();
    };
    return element("select", { ...common, "aria-label": `${factor.name} of ${row.code}`, onchange },
      element("option", { value: "", disabled: true }, "–"), [...choices, CANT_JUDGE].map(option));
  }

  #showValue(select) {
    const { answers } = this;
    const [row, factor] = select.dataset.cell.split(" ");
    const chosen = answers.chosen(answers.rows[row], answers.factors[factor]);
    const value = chosen ? JSON.stringify(chosen.value) : "";
    if (![...select.options].some((offered) => offered.value === value)) select.append(option(chosen));
    select.value = value;
  }

  #explain() {
    const { answers } = this;
    const { row, factor } = answers;
    const chosen = answers.chosen(row, factor);
    const { reason } = answers.of(row, factor);
    const notes = [
      ...factsOf(row, factor).filter(({ bears }) => bears).map(({ title, text }) => `${title}: ${text}`),
      chosen ? [full(chosen), chosen.criteria].filter(Boolean).join(": ") : factor.question,
      reason && `Your reason: ${reason}`,
      previousSpread(answers, row, factor),
    ];
    this.#guide.replaceChildren(element("b", {}, `${row.code}, ${factor.name}`), ` · ${notes.filter(Boolean).join(" · ")} · `,
      element("a", { href: "#one" }, "Criteria and reason"));
  }
}

const option = (choice) => element("option", { value: JSON.stringify(choice.value) }, full(choice));
