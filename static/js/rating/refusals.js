// Tells the expert, on whatever page they open next, which of their waiting ratings were not taken.

import { element } from "../dom.js";
import { outbox } from "./outbox.js";

const notice = element("div", { class: "notice error stack tight", id: "not-taken", role: "alert", hidden: true });
let shown = "";

function show() {
  const { refused } = outbox;
  const latest = refused.map(({ text }) => text).join();
  if (latest === shown) return;
  shown = latest;
  notice.hidden = !refused.length;
  const causes = [...new Set(refused.map(({ refusal }) => refusal))];
  const line = ({ round, words, reason }) => element("li", {}, `${round.name}, ${words}`, reason && ` (“${reason}”)`);
  notice.replaceChildren(
    element("strong", {}, refused.length === 1 ? "1 rating was not taken." : `${refused.length} ratings were not taken.`),
    ...causes.flatMap((cause) => [
      element("p", {}, cause),
      element("ul", {}, refused.filter(({ refusal }) => refusal === cause).map(line).sort(inTextOrder)),
    ]),
    element("div", { class: "row" }, "Pass them on to the facilitator if they matter.",
      element("button", { class: "button small", onclick: () => outbox.forgetRefused() }, "Dismiss")),
  );
  if (refused.length) notice.scrollIntoView({ block: "nearest" });
}

const inTextOrder = (a, b) => a.textContent.localeCompare(b.textContent, "en", { numeric: true });

document.getElementById("main").prepend(notice);
outbox.addEventListener("change", show);
outbox.send();
