// The rating page: its two views, the progress, and whether everything is saved.

import { element, pageData } from "../dom.js";
import { Answers } from "./answers.js";
import { listenToKeys } from "./keys.js";
import { OneView } from "./one.js";
import { outbox } from "./outbox.js";
import "./refusals.js";
import { TableView } from "./table.js";

const byId = (id) => document.getElementById(id);
const root = byId("view");
const answers = new Answers(pageData("rating-data"));
const views = { one: new OneView(answers, root), table: new TableView(answers, root) };

function draw() {
  const name = location.hash === "#table" ? "table" : "one";
  for (const view in views) byId(`${view}-tab`).removeAttribute("aria-current");
  byId(`${name}-tab`).setAttribute("aria-current", "page");
  views[name].draw();
}

function editReason() {
  history.replaceState(null, "", "#one");
  draw();
  views.one.editReason();
}

function showSaving() {
  const ofThisRound = (entry) => entry.round.id === answers.round.id;
  const count = outbox.waiting.filter(ofThisRound).length;
  const refused = outbox.refused.some(ofThisRound);
  const where = outbox.survivesReload ? "in this browser" : "on this page, so keep it open";
  const waiting = `${count === 1 ? "1 rating waits" : `${count} ratings wait`} ${where}.`;
  const signIn = `${root.dataset.signIn}?next=${encodeURIComponent(location.pathname)}`;
  const state = count ? outbox.obstacle ?? "saving" : refused ? "refused" : "saved";
  const words = {
    saved: [answers.answered ? "All saved" : "Saves as you rate"],
    saving: ["Saving…"],
    refused: ["Some ratings were not taken"],
    unreachable: [`No connection. ${waiting}`],
    "signed-out": [`You are signed out. ${waiting} `, element("a", { href: signIn }, "Sign in to send them")],
    barred: [`${outbox.explanation} ${waiting}`],
  }[state];
  byId("saving").dataset.state = state;
  byId("saving").replaceChildren(...words);

  const { answered, asked } = answers;
  Object.assign(byId("progress"), { max: asked, value: answered });
  byId("count").textContent = `${answered} of ${asked}`;
  byId("finished").hidden = answered < asked || refused;
}

function offerWords() {
  const box = byId("in-words");
  byId("in-words-label").hidden = !answers.factors.some(({ numbers, words }) => numbers.length && words.length);
  // Carry on in the manner of the last rating given.
  const last = answers.rows.flatMap((row) => answers.factors.map((factor) => factor.numbers.length ? answers.of(row, factor).value : null));
  answers.inWords = box.checked = typeof last.findLast((value) => value != null) === "string";
  box.addEventListener("change", () => {
    answers.inWords = box.checked;
    draw();
  });
}

if (root) {
  offerWords();
  listenToKeys(answers, root, editReason);
  addEventListener("hashchange", draw);
  outbox.addEventListener("change", showSaving);
  answers.addEventListener("moved", draw);
  answers.addEventListener("rated", ({ detail }) => {
    // After the move that follows a rating, so that a screen reader hears what comes next.
    queueMicrotask(() => { byId("spoken").textContent = `${detail}. Now ${answers.row.code}, ${answers.factor.name}.`; });
  });
  draw();
  showSaving();
}
