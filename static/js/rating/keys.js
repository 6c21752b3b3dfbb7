// Rating by keyboard alone.

import { CANT_JUDGE } from "./answers.js";

export function listenToKeys(answers, root, editReason) {
  const byRows = (rows) => () => answers.goTo(answers.at.row + rows, location.hash === "#table" ? answers.at.factor : 0);
  const commands = {
    ArrowLeft: () => answers.step(-1),
    Backspace: () => answers.step(-1),
    ArrowRight: () => answers.step(1),
    ArrowUp: byRows(-1),
    ArrowDown: byRows(1),
    n: () => answers.goToUnanswered(),
    r: editReason,
    x: () => answers.rateAndMoveOn(CANT_JUDGE.value),
  };

  function inField({ key, target }) {
    if (key === "Escape" || (key === "Enter" && "reason" in target.dataset)) return () => root.focus();
    if (key !== "Enter") return null;
    return () => {
      target.dispatchEvent(new Event("change"));
      if (target.validity.valid) answers.step(1);
    };
  }

  function outsideFields({ key, code, repeat }) {
    // The top row of a French keyboard gives digits only with Shift, so go by the key's place too.
    const digit = /^[0-9]$/.test(key) ? key : code.match(/^Digit([0-9])$/)?.[1];
    const choices = answers.choices(answers.factor);
    const choice = digit && (choices.find(({ mark }) => mark === digit) ?? choices.find(({ mark }) => digit === "0" && mark === "10"));
    const command = choice ? () => answers.rateAndMoveOn(choice.value) : commands[key.length === 1 ? key.toLowerCase() : key];
    // A key held down must not rate row after row.
    return command && repeat && !key.startsWith("Arrow") ? () => {} : command;
  }

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const command = event.target.matches("input:not([type=checkbox])") ? inField(event) : outsideFields(event);
    if (!command) return;
    event.preventDefault();
    command();
  });
}
