// The controls of the layout: the column set, and the dialog for showing, freezing and adding columns.

import { element } from "../dom.js";

export function connectColumnControls(layout) {
  const [sets, list, frozen, lines, adding, reset] = ["column-set", "column-list", "frozen", "lines", "new-column", "reset-columns"]
    .map((id) => document.getElementById(id));
  const option = (value, title) => element("option", { value }, title);

  layout.addEventListener("change", () => {
    sets.replaceChildren(...Object.entries(layout.sets).map(([key, { title }]) => option(key, title)));
    sets.value = layout.choices.set;
    lines.value = layout.choices.lines;
    frozen.replaceChildren(option("", "Nothing"), ...layout.columns.map(({ key, name }) => option(key, name)));
    frozen.value = layout.columns.findLast((column) => column.frozen)?.key ?? "";
    const focused = list.contains(document.activeElement) && document.activeElement.value;
    list.replaceChildren(...layout.listed.map(({ key, name, shown }) => (
      element("label", {}, element("input", { type: "checkbox", value: key, checked: shown }), " ", name))));
    [...list.querySelectorAll("input")].find(({ value }) => value === focused)?.focus();
  });

  sets.addEventListener("change", () => layout.choose({ set: sets.value }));
  list.addEventListener("change", ({ target }) => layout.show([target.value], target.checked));
  frozen.addEventListener("change", () => layout.freezeUpTo(frozen.value));
  lines.addEventListener("change", () => layout.choose({ lines: Number(lines.value) }));
  reset.addEventListener("click", () => layout.reset());
  adding?.addEventListener("submit", (event) => {
    event.preventDefault();
    const title = adding.elements.title.value.trim();
    if (title) layout.addColumn(title);
    adding.reset();
  });
}
