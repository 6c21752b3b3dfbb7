// Shows both values where two people have edited one cell, and lets the second choose.

import { element } from "../dom.js";

const SHOWN = 20;
const when = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

function sidesOf(conflict, historyUrl) {
  const value = (text) => (text === "" ? element("em", {}, "Empty") : String(text));
  const history = element("a", { href: `${historyUrl}?failure_mode=${conflict.failure_mode}`, target: "_blank" }, "See how");
  return {
    cell: [[value(conflict.theirs), "Keep theirs"], [value(conflict.yours), "Use mine"]],
    deleted: [["Deleted the row", "Leave it deleted"], ["Edited the row", "Restore it with my edit"]],
    changed: [[["Edited the row. ", history], "Keep the row"], ["Deleted the row", "Delete it anyway"]],
  }[conflict.kind];
}

/** Resolves to the conflicts, each with `keepMine`. There is no way out but to choose. */
export function chooseBetween(conflicts, layout, historyUrl) {
  const dialog = document.getElementById("conflict-dialog");
  const { promise, resolve } = Promise.withResolvers();
  const open = () => conflicts.filter(({ keepMine }) => keepMine === undefined);

  function choice(label, which, keepMine) {
    const onclick = () => {
      for (const conflict of which) conflict.keepMine = keepMine;
      draw();
    };
    return element("button", { class: "button", onclick }, label);
  }

  function card(conflict) {
    const column = layout.all.get(conflict.column)?.name;
    const authors = [`${conflict.by || "Someone else"}${conflict.at ? `, ${when.format(new Date(conflict.at))}` : ""}`, "You"];
    const sides = sidesOf(conflict, historyUrl).map(([value, label], side) => element("div", { class: "side" },
      element("span", { class: "muted small" }, authors[side]),
      element("p", { class: "value" }, value),
      choice(label, [conflict], side === 1)));
    const heading = element("h3", {}, conflict.code, column && `, ${column}`);
    return element("section", { class: "stack tight" }, heading, element("div", { class: "sides" }, sides));
  }

  function draw() {
    const left = open();
    if (!left.length) {
      dialog.close();
      return resolve(conflicts);
    }
    const all = element("div", { class: "row" },
      choice(`Keep theirs in all ${left.length}`, left, false), choice(`Use mine in all ${left.length}`, left, true));
    document.getElementById("conflict-list").replaceChildren(...(left.length > 1 ? [all] : []), ...left.slice(0, SHOWN).map(card));
    if (!dialog.open) dialog.showModal();
    // On the heading, so that a key meant for the grid chooses nothing.
    document.getElementById("conflict-title").focus();
  }

  dialog.oncancel = (event) => event.preventDefault();
  dialog.onclose = () => open().length && draw();
  draw();
  return promise;
}
