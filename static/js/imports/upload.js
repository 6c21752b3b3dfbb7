// Keeps the chosen file in the browser, and sends it with the person's choices for each preview and for the import.

const form = document.getElementById("import");
const [picker, preview, progress, failure] = ["file", "preview", "progress", "failure"].map((id) => document.getElementById(id));
const drop = form.querySelector(".drop");
// Choices that mean nothing once an earlier one has changed.
const DEPENDENT = { sheet: ["header_row", "columns", "reverse"], header_row: ["columns", "reverse"] };

let file = null;
let mapping = {};
let latest = 0;
let saving = false;

function fail(message) {
  failure.textContent = message;
  failure.hidden = !message;
}

async function takeFile() {
  const chosen = picker.files[0];
  if (!chosen || saving) return;
  [file, mapping] = [null, {}];
  latest += 1;
  preview.replaceChildren();
  setBusy("", false);
  if (chosen.size > Number(form.dataset.maxBytes)) return fail("The file is larger than 20 MB, which is the limit.");
  try {
    // A copy, so that what is confirmed is what was previewed, even if the file is saved again meanwhile.
    file = new File([await chosen.arrayBuffer()], chosen.name);
  } catch {
    return fail("The file could not be opened. Choose it again.");
  }
  await send();
}

async function send({ confirm = false, query = "" } = {}) {
  if (saving) return;
  if (!file) return fail("Choose a file first.");
  const body = new FormData(form);
  body.set("file", file);
  body.set("mapping", JSON.stringify(mapping));
  body.set("confirm", confirm);
  const turn = ++latest;
  setBusy(confirm ? "Importing…" : "Reading the file…", confirm);
  fail("");
  try {
    const response = await fetch(location.pathname + query, { method: "POST", body });
    const text = await response.text();
    if (turn !== latest) return;
    if (response.redirected) fail("You have been signed out. Reload the page and sign in again.");
    else if (!response.ok) fail(refusalIn(text) || `The server answered ${response.status}. Nothing was saved.`);
    else if (response.headers.get("Content-Type").includes("json")) return location.assign(JSON.parse(text).location);
    else show(text);
  } catch {
    fail(`The server could not be reached. ${confirm ? "Preview again to see whether the import went through." : "Try again."}`);
  }
  setBusy("", false);
}

function setBusy(message, isSaving) {
  saving = isSaving;
  progress.textContent = message;
  preview.setAttribute("aria-busy", Boolean(message));
  // Nobody confirms a preview that they have not seen.
  document.getElementById("confirm")?.toggleAttribute("disabled", Boolean(message));
}

const parsed = (html) => new DOMParser().parseFromString(html, "text/html");
const refusalIn = (html) => parsed(html).querySelector("main p")?.textContent;

function show(html) {
  const focused = document.activeElement.id;
  preview.replaceChildren(...parsed(html).body.childNodes);
  document.getElementById("reset")?.toggleAttribute("hidden", Object.keys(mapping).length === 0);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

function choose(control) {
  const { choice, column, reverse } = control.dataset;
  if (choice) {
    mapping[choice] = control.type === "number" ? control.valueAsNumber : control.value;
    for (const later of DEPENDENT[choice] ?? []) delete mapping[later];
  } else if (column) {
    mapping.columns = { ...mapping.columns, [column]: control.value };
    // Only S, O and D are sure to be factors whatever the columns.
    if (mapping.reverse) mapping.reverse = mapping.reverse.filter((key) => ["S", "O", "D"].includes(key));
  } else if (reverse) {
    mapping.reverse = [...preview.querySelectorAll("[data-reverse]:checked")].map((box) => box.dataset.reverse);
  } else return;
  send();
}

form.addEventListener("change", ({ target }) => (target === picker ? takeFile() : choose(target)));

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!file && picker.files.length) takeFile();
  else send({ confirm: event.submitter?.name === "confirm" });
});

// Choosing the same file again, after mending it, fires no change unless the choice was cleared.
picker.addEventListener("click", () => (picker.value = ""));

preview.addEventListener("click", (event) => {
  const pageLink = event.target.closest("nav a");
  const { accept, reset } = event.target.dataset;
  if (pageLink) {
    event.preventDefault();
    send({ query: pageLink.search });
  } else if (accept !== undefined || reset !== undefined) {
    mapping = accept ? { ...mapping, columns: { [accept]: "name" } } : {};
    send();
  }
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    drop.classList.toggle("over", type === "dragover");
    if (type === "drop") {
      picker.files = event.dataTransfer.files;
      takeFile();
    }
  });
}

takeFile(); // A file may have been chosen before this script ran.
