// Behaviour that any page gets by a data attribute.

import { drawCharts } from "./charts.js";

drawCharts();

// Ratings that waited in this browser are sent from whichever page opens next.
try {
  const { ratingsKey } = document.body.dataset;
  if (ratingsKey && Object.keys(localStorage).some((key) => key.startsWith(ratingsKey))) import("./rating/refusals.js");
} catch { /* storage is switched off, so nothing waits there */ }

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  if (target.closest("[data-autosubmit]")) target.form?.requestSubmit();
});

document.addEventListener("click", async ({ target }) => {
  const menu = target.closest("[data-menu]");
  if (menu) menu.setAttribute("aria-expanded", menu.getAttribute("aria-expanded") !== "true");

  const copy = target.closest("[data-copy]");
  if (copy) {
    const field = document.getElementById(copy.dataset.copy);
    field.select();
    // The clipboard API exists only on HTTPS and localhost.
    await (navigator.clipboard?.writeText(field.value) ?? document.execCommand("copy"));
    copy.textContent = "Copied";
  }
});
