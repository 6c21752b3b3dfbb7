// Follows the run in runs/progress.html, and reloads the page when it has ended.

import { api, ApiError } from "../api.js";

const card = document.querySelector("[data-run]");
const [heading, bar, notice, cancel] = ["[data-heading]", "progress", "[data-waiting]", "[data-cancel]"]
  .map((selector) => card.querySelector(selector));

function say(text) {
  // A screen reader would announce the same words again.
  if (notice.textContent !== text) notice.textContent = text;
  notice.hidden = !text;
}

/** Returns whether the run is still going. */
function show(run) {
  if (!["queued", "running"].includes(run.status)) {
    location.reload();
    return false;
  }
  const share = run.simulation ? `: ${Math.floor(run.progress * 100)}% done` : "";
  heading.textContent = run.status === "queued" ? "Queued" : `Running${share}`;
  if (run.simulation) bar.value = run.progress;
  say(run.waiting);
  return true;
}

async function follow(pause) {
  try {
    if (!show(await api("GET", card.dataset.run))) return;
  } catch (error) {
    // Signed out, or no longer a member: the page itself explains that best.
    if (error instanceof ApiError && [401, 403, 404].includes(error.status)) return location.reload();
    say("The server does not answer. The run is kept, and this page keeps trying.");
  }
  setTimeout(follow, pause, Math.min(pause * 1.5, 1500));
}

cancel?.addEventListener("click", async () => {
  try {
    show(await api("POST", cancel.dataset.cancel));
  } catch (error) {
    alert(`The run was not cancelled. ${error instanceof ApiError ? error.message : "The server does not answer."}`);
  }
});

follow(200);
