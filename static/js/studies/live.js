// Changes the choices in the URL and redraws the page's [data-live] parts from the server, without a reload.

import { drawCharts, releaseCharts } from "../charts.js";

let wanted = null;
let loading = false;

/** The present address, with these choices set, or removed where null. Any change returns to the first page. */
export function withChoices(choices) {
  const url = new URL(wanted?.url ?? location.href);
  url.hash = "";
  for (const [name, value] of Object.entries({ page: null, ...choices })) {
    if (value === null || value === "") url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url;
}

/** One request runs at a time. A slider that moves meanwhile gets one more, for where it then stands. */
export async function show(url, { reveal = false } = {}) {
  wanted = { url, reveal };
  if (loading) return;
  loading = true;
  const error = document.getElementById("live-error");
  for (let shown; shown !== wanted;) {
    shown = wanted;
    try {
      await redraw(shown);
      error.hidden = true;
    } catch {
      error.textContent = "The page could not be updated, so it still shows your earlier choices. Try again, or reload it.";
      error.hidden = false;
      error.scrollIntoView({ block: "nearest" });
    }
  }
  for (const part of parts()) part.removeAttribute("aria-busy");
  loading = false;
}

const parts = () => [...document.querySelectorAll("[data-live]")];

async function redraw({ url, reveal }) {
  for (const part of parts()) part.setAttribute("aria-busy", "true");
  const response = await fetch(url);
  if (!response.ok) throw new Error(response.statusText);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  // The session has ended, or the worksheet has changed so that the page has other parts now.
  if (parts().some(({ id }) => !fresh.getElementById(id))) return location.assign(url);

  const focused = document.activeElement;
  for (const part of parts()) replace(part, fresh.getElementById(part.id));
  document.querySelectorAll("[data-problem]").forEach((notice) => notice.remove());
  document.getElementById("live-error").after(...fresh.querySelectorAll("[data-problem]"));
  history.replaceState(null, "", url);
  document.getElementById("live-status").textContent = document.getElementById("findings").textContent;
  if (reveal) document.getElementById("rows").scrollIntoView({ block: "nearest" });
  if (reveal || !focused.isConnected) {
    const again = !reveal && focused.id && document.getElementById(focused.id);
    (again || document.getElementById("rows-title")).focus();
  }
  await drawCharts();
}

function replace(part, fresh) {
  for (const { id } of part.querySelectorAll("details[id][open]")) fresh.querySelector(`#${id}`)?.setAttribute("open", "");
  releaseCharts(part);
  part.replaceWith(fresh);
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-live-links] a[href^='?']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  show(new URL(link.href), { reveal: link.hash === "#rows" });
});
