// The buttons, menus and search box around the grid.

import { element } from "../dom.js";
import { cellContent } from "./cells.js";
import { parseBlock } from "./clipboard.js";
import { READ_ONLY, counted, say } from "./notices.js";

const EDITS = ["undo", "redo", "insert", "duplicate", "remove", "fillDown", "clear", "paste"];
const MOST_PRINTED = 2000;

const byId = (id) => document.getElementById(id);
const buttonFor = (command) => document.querySelector(`.tools [data-command=${command}]`);

function placeMenu(menu, x, y) {
  menu.style.left = `${Math.max(4, Math.min(x, innerWidth - menu.offsetWidth - 8))}px`;
  menu.style.top = `${Math.max(4, Math.min(y, innerHeight - menu.offsetHeight - 8))}px`;
  menu.querySelector("a, button").focus();
}

export class Toolbar {
  constructor(parts) {
    Object.assign(this, parts);
    const { view, layout, editor } = this;
    view.search = byId("search").value;
    byId("search").addEventListener("input", ({ target }) => {
      view.arrange({ search: target.value });
      this.toTop(false);
    });
    byId("search").addEventListener("keydown", (event) => {
      if (!["Enter", "ArrowDown"].includes(event.key)) return;
      event.preventDefault();
      editor.focus();
    });
    document.addEventListener("click", ({ target }) => this.#clicked(target));
    for (const dialog of document.querySelectorAll("dialog")) dialog.addEventListener("close", () => editor.focus());
    view.addEventListener("change", () => this.#update());
    this.saver.addEventListener("state", () => this.#update());
    layout.addEventListener("change", () => this.#dropHiddenFilters());
    addEventListener("beforeprint", () => this.#print());
    addEventListener("afterprint", () => byId("printed").replaceChildren());
  }

  #clicked(target) {
    const opener = target.closest("[popovertarget]");
    if (opener) {
      const { left, bottom } = opener.getBoundingClientRect();
      requestAnimationFrame(() => placeMenu(opener.popoverTargetElement, left, bottom + 4));
    }
    target.closest(".menu")?.hidePopover();
    const command = target.closest("[data-command]")?.dataset.command;
    if (!command) return;
    this.editor.focus();
    this.run(command);
  }

  openMenu(x, y) {
    const show = () => {
      byId("cell-menu").showPopover();
      placeMenu(byId("cell-menu"), x, y);
    };
    // Some systems ask for the menu while the button is still down, and its release would close the menu again.
    if (this.grid.body.matches(":active")) addEventListener("pointerup", () => setTimeout(show), { once: true });
    else show();
  }

  toTop(focus) {
    this.selection.moveTo({ r: 0, c: this.selection.active.c });
    if (focus) this.editor.focus();
  }

  run(command, ...given) {
    if (!EDITS.includes(command)) this[command]();
    else if (this.view.canEdit) this.commands[command](...given);
    else say(READ_ONLY, true);
  }

  #visit(address) {
    const { row } = this.selection;
    if (row) this.notices.leaveFor(() => row.id && address(row));
    else say("Select a failure mode first.", true);
  }

  #pageOf(name, id) {
    return this.setup.urls[name].replace("/0/", `/${id}/`);
  }

  form() { this.#visit(({ id }) => this.#pageOf("form", id)); }
  newAction() { this.#visit(({ id }) => this.#pageOf("newAction", id)); }
  history() { this.#visit(({ id }) => `${this.setup.urls.changes}?failure_mode=${id}`); }
  actions() {
    const list = this.setup.urls.actions;
    this.#visit(({ id, actions }) => (actions.length === 1 ? this.#pageOf("action", actions[0]) : `${list}?failure_mode=${id}`));
  }

  copy() { document.execCommand("copy"); }

  /** Browsers let a page read the clipboard only over HTTPS, and with the user's leave. */
  async pasteFromMenu() {
    const text = await navigator.clipboard?.readText().catch(() => "");
    if (text) this.run("paste", parseBlock(text));
    else say("The clipboard is empty or closed to this menu. Press Ctrl+V to paste.", true);
  }

  search() { byId("search").select(); }
  columns() { byId("columns-dialog").showModal(); }
  keys() { byId("keys-dialog").showModal(); }
  sortUp() { this.header.sortBy(this.selection.column.key, 1); }
  sortDown() { this.header.sortBy(this.selection.column.key, -1); }
  freeze() { this.layout.freezeUpTo(this.selection.column.key); }
  hide() { this.layout.show(this.selection.columns.map(({ key }) => key), false); }

  filter() {
    const { header, view } = this;
    header.filtersShown = !header.filtersShown;
    buttonFor("filter").setAttribute("aria-pressed", header.filtersShown);
    header.draw();
    if (view.filters.size) view.arrange({ filters: new Map() });
    this.grid.head.querySelectorAll("input")[this.selection.active.c]?.focus();
  }

  showAll() {
    byId("search").value = "";
    this.view.arrange({ search: "", filters: new Map(), sort: null });
    this.header.draw();
    this.selection.moveTo(this.selection.active);
  }

  /** A filter that cannot be seen would hide rows for no visible reason. */
  #dropHiddenFilters() {
    const kept = [...this.view.filters].filter(([key]) => this.layout.columns.some((column) => column.key === key));
    if (kept.length < this.view.filters.size) this.view.arrange({ filters: new Map(kept) });
  }

  #update() {
    const { view, commands } = this;
    const total = this.sheet.rows.reduce((sum, row) => sum + !row.deleted, 0);
    const part = view.rows.length < total ? `${view.rows.length.toLocaleString("en")} of ` : "";
    const count = part + counted(total, "failure mode");
    if (byId("count").textContent !== count) byId("count").textContent = count;
    byId("no-rows").hidden = total > 0;
    buttonFor("showAll").hidden = !view.isArranged;
    buttonFor("undo")?.toggleAttribute("disabled", !commands.done.length);
    buttonFor("redo")?.toggleAttribute("disabled", !commands.undone.length);
  }

  /** The grid draws only the rows in sight, so paper gets a table of its own. */
  #print() {
    const { columns } = this.layout;
    const { rows } = this.view;
    const line = (row) => element("tr", {}, columns.map((column) => element("td", {}, cellContent(column, row))));
    const cut = `Only the first ${counted(MOST_PRINTED, "row")} are printed. The Excel export has all of them.`;
    byId("printed").replaceChildren(
      element("p", {}, rows.length > MOST_PRINTED && cut),
      element("table", {},
        element("thead", {}, element("tr", {}, columns.map(({ title }) => element("th", {}, title)))),
        element("tbody", {}, rows.slice(0, MOST_PRINTED).map(line))),
    );
  }
}
