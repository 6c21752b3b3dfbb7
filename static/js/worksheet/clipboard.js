// Blocks of cells to and from the clipboard, in the tab-separated text that spreadsheets use.

import { element } from "../dom.js";

const QUOTED = /"((?:[^"]|"")*)"(?=\t|\n|$)/y;
const PLAIN = /[^\t\n]*/y;

/** Spreadsheets quote a cell that holds a line break or a tab. Other quotation marks are the cell's own. */
export function parseBlock(clipboardText) {
  const text = clipboardText.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const block = [[]];
  for (let at = 0; at <= text.length; at += 1) {
    QUOTED.lastIndex = PLAIN.lastIndex = at;
    const quoted = QUOTED.exec(text);
    const isQuoted = quoted && /[\t\n"]/.test(quoted[1]);
    const [taken] = isQuoted ? quoted : PLAIN.exec(text);
    block.at(-1).push(isQuoted ? quoted[1].replaceAll('""', '"') : taken);
    at += taken.length;
    if (text[at] === "\n") block.push([]);
  }
  return block;
}

function asText(block) {
  const field = (text) => (/[\t\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return block.map((line) => `${line.map(field).join("\t")}\n`).join("");
}

/** Excel prefers this to the text. The cells' format asks it to keep "=1+1" and "0012" as they are. */
function asTable(block, columns) {
  const lines = (text) => text.split(/\r\n?|\n/).flatMap((line) => [element("br", { style: "mso-data-placement:same-cell" }), line]).slice(1);
  const cell = (text, c) => element("td", { style: !columns[c].figure && "mso-number-format:'\\@'" }, lines(text));
  const table = element("table");
  for (const line of block) table.append(element("tr", {}, line.map(cell)));
  return table.outerHTML;
}

export function listenToClipboard({ editor, selection, run }) {
  function copy(event) {
    event.preventDefault();
    const { rows, columns } = selection;
    const block = rows.map((row) => columns.map((column) => column.text(row)));
    const single = rows.length * columns.length === 1;
    event.clipboardData.setData("text/plain", single ? asText(block).slice(0, -1) : asText(block));
    event.clipboardData.setData("text/html", asTable(block, columns));
  }

  const atRest = (name, handle) => editor.box.addEventListener(name, (event) => editor.open || handle(event));
  atRest("copy", copy);
  atRest("cut", (event) => {
    copy(event);
    run("clear");
  });
  atRest("paste", (event) => {
    event.preventDefault();
    const { clipboardData } = event;
    if (clipboardData.types.includes("text/plain")) run("paste", parseBlock(clipboardData.getData("text/plain")));
  });
}
