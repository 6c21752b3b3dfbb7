// Edits one failure mode's counts. They go as JSON, since a history can be longer than a form may be.

import { api } from "../api.js";
import { element, pageData } from "../dom.js";

const form = document.getElementById("counts");
const body = form.querySelector("tbody");
const refusal = document.getElementById("refusal");
const inputsOf = (line) => line.querySelectorAll("input");
let unsaved = false;

// "Week 09" is followed by "Week 10". A name with several numbers, such as a date, is left to the user.
function following(period = "") {
  const parts = period.match(/^(\D*)(\d+)(\D*)$/);
  return parts ? parts[1] + String(Number(parts[2]) + 1).padStart(parts[2].length, "0") + parts[3] : "";
}

function addLine([period, count] = [following(body.lastElementChild?.querySelector("input").value), ""]) {
  const remove = () => {
    (line.nextElementSibling?.querySelector("input") ?? document.getElementById("add-period")).focus();
    line.remove();
    unsaved = true;
  };
  // Digits only: 1.200 is a fraction to some people and a thousand to others.
  const digits = { inputmode: "numeric", pattern: "[0-9]{1,10}", title: "A whole number, with no separators" };
  const line = element("tr", {},
    element("td", {}, element("input", { class: "period", value: period, maxlength: 200, "aria-label": "Period" })),
    element("td", { class: "num" }, element("input", { class: "count", value: count, "aria-label": "Failures", ...digits })),
    element("td", { class: "num" }, element("button", { type: "button", class: "button small", onclick: remove }, "Remove")));
  body.append(line);
  return line;
}

const lineAfter = (line) => line.nextElementSibling ?? addLine();

document.getElementById("add-period").addEventListener("click", () => inputsOf(addLine())[0].focus());
form.addEventListener("input", () => { unsaved = true; });
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

body.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  const line = event.target.closest("tr");
  const [period, count] = inputsOf(event.target.matches(".period") ? line : lineAfter(line));
  (period.value ? count : period).select();
});

body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!/[\t\n]/.test(text) || !event.target.matches("input")) return;
  event.preventDefault();
  const block = text.split(/\r?\n/).map((row) => row.split("\t"));
  if (block.some((cells) => cells.length > 2)) return refuse("Paste one or two columns: periods and counts. For a wider table, use Import counts.");
  const column = event.target.matches(".count") && block.every((cells) => cells.length === 1) ? 1 : 0;
  let line;
  for (const cells of block) {
    line = line ? lineAfter(line) : event.target.closest("tr");
    cells.forEach((cell, offset) => { inputsOf(line)[column + offset].value = cell.trim(); });
  }
  unsaved = true;
});

function refuse(message) {
  refusal.textContent = message;
  refusal.hidden = false;
  refusal.scrollIntoView({ block: "nearest" });
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const lines = [...body.rows].map(inputsOf).filter(([, count]) => count.value !== "");
  const counts = lines.map(([period, count]) => ({ period: period.value, count: Number(count.value) }));
  try {
    await api("PUT", form.dataset.url, { counts }, { headers: { "If-Match": `"${form.dataset.version}"` } });
    unsaved = false;
    location.reload();
  } catch (error) {
    if (error.status === 412) refuse("Someone changed this failure mode meanwhile, so nothing was saved. Open this page in another tab to compare.");
    else refuse(error.status ? error.message : "The server cannot be reached. Nothing was saved; try again.");
  }
});

const stored = pageData("stored-counts");
(stored.length ? stored : [["Week 1", ""]]).forEach((pair) => addLine(pair));
