// Puts the worksheet page together.

import { element, pageData } from "../dom.js";
import { showDetail } from "./cells.js";
import { listenToClipboard } from "./clipboard.js";
import { connectColumnControls } from "./column_dialog.js";
import { Commands } from "./commands.js";
import { chooseBetween } from "./conflicts.js";
import { Editor } from "./editor.js";
import { Grid } from "./grid.js";
import { Header } from "./header.js";
import { listenToKeys } from "./keyboard.js";
import { Layout } from "./layout.js";
import { Notices, READ_ONLY, say } from "./notices.js";
import { listenToPointer } from "./pointer.js";
import { Saver } from "./saver.js";
import { Selection } from "./selection.js";
import { Sheet } from "./sheet.js";
import { Sync } from "./sync.js";
import { Toolbar } from "./toolbar.js";
import { View } from "./view.js";

const byId = (id) => document.getElementById(id);
const setup = pageData("setup");

const sheet = new Sheet();
const layout = new Layout(sheet, setup);
const view = new View(sheet, layout, setup.canEdit);
const selection = new Selection(view, layout);
const grid = new Grid(byId("scroller"), view, layout, selection);
const header = new Header(grid, view, layout, (focus) => toolbar.toTop(focus));
const saver = new Saver(sheet, setup.urls.edits, settle);
const commands = new Commands(sheet, view, selection, saver);
const editor = new Editor(byId("editor"), byId("choices"), grid, selection, commands);
const sync = new Sync(sheet, saver, setup.urls, () => editor.open !== null);
const notices = new Notices({ saver, sync, editor }, correct);
const toolbar = new Toolbar({ setup, sheet, layout, view, selection, grid, header, saver, commands, editor, notices });

/** Lets the user finish the cell that they are typing in first. */
async function settle(conflicts) {
  if (editor.open) await new Promise((resolve) => editor.addEventListener("close", resolve, { once: true }));
  return chooseBetween(conflicts, layout, setup.urls.changes);
}

function correct({ row, key, text }) {
  if (!layout.columns.some((column) => column.key === key)) layout.show([key], true);
  if (row && !view.rows.includes(row)) toolbar.showAll();
  if (!selection.show(row, key)) selection.moveTo({ r: view.length, c: layout.columns.findIndex((column) => column.key === key) });
  editor.edit(text);
}

function explainRefusal({ detail: { caret } }) {
  const { column } = selection;
  if (!setup.canEdit) say(READ_ONLY, true);
  else if (column.computed) say(`${column.name} is computed from the ratings.`, true);
  else if (caret) toolbar.actions();
  else say("This row has several actions. Press F2 to open them.", true);
}

function start() {
  const controls = { editor, selection, grid, run: toolbar.run.bind(toolbar), openMenu: toolbar.openMenu.bind(toolbar) };
  for (const listen of [listenToKeys, listenToPointer, listenToClipboard]) listen(controls);
  editor.addEventListener("refused", explainRefusal);
  view.arrange();
  const wanted = sheet.byId.get(Number(new URLSearchParams(location.search).get("row")));
  selection.moveTo({ r: view.rows.indexOf(wanted), c: layout.columns.findIndex(({ key }) => key === "name") });
  grid.scroller.scrollLeft = 0;
  if (document.activeElement === document.body) editor.focus();
  grid.table.dataset.ready = "true";
}

connectColumnControls(layout);
selection.addEventListener("change", () => showDetail(byId("detail"), selection.column, selection.row));
sync.load().then(start, (error) => {
  byId("count").textContent = "";
  const reason = error.status ? error.message : "The server cannot be reached.";
  byId("notices").append(element("p", { class: "notice error" }, `The worksheet could not be loaded. ${reason} Reload the page to try again.`));
});
