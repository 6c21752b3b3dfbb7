// Excel's keys. Whatever is not handled here types into the editor.

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export function listenToKeys({ editor, selection, grid, run }) {
  // Enter after a run of Tabs returns to the column where the run began.
  let runStart = null;
  let mayLeave = false;

  function step(key, back) {
    const { r, c } = selection.active;
    const way = back ? -1 : 1;
    const start = runStart ?? c;
    if (key === "Enter") selection.moveTo({ r: r + way, c: start });
    else if (selection.layout.columns[c + way]) selection.moveTo({ r, c: c + way });
    else if (r + way >= 0 && r + way < selection.view.length) selection.moveTo({ r: r + way, c: back ? selection.lastColumn : 0 });
    else return false;
    if (key === "Tab") runStart = start;
    return true;
  }

  function destination({ key, shiftKey }, control) {
    const from = shiftKey ? selection.end : selection.active;
    if (ARROWS[key]) {
      const [down, across] = ARROWS[key];
      return control ? selection.jump(from, down, across) : { r: from.r + down, c: from.c + across };
    }
    return {
      Home: { r: control ? 0 : from.r, c: 0 },
      End: { r: control ? selection.lastRow : from.r, c: selection.lastColumn },
      PageUp: { ...from, r: from.r - grid.rowsInSight },
      PageDown: { ...from, r: from.r + grid.rowsInSight },
    }[key];
  }

  function shortcut({ key, code, shiftKey }) {
    // On a keyboard with other letters, such as Cyrillic, the key's place counts.
    const letter = (/^[^ -~]$/.test(key) ? code.replace("Key", "") : key).toLowerCase();
    const { box, isWholeRows } = selection;
    const named = { z: shiftKey ? "redo" : "undo", y: "redo", d: "fillDown", f: "search" };
    const command = { ...named, ...(isWholeRows && { "+": "insert", "-": "remove" }) }[letter];
    if (command) run(command);
    else if (letter === "a") selection.selectColumns(0, selection.lastColumn);
    else if (key === " ") selection.selectColumns(box.left, box.right);
    else return false;
    return true;
  }

  /** Each of these two returns whether it took the key. */
  function atRest(event, control) {
    const { key, shiftKey, altKey } = event;
    const leaving = mayLeave;
    if (key !== "Shift") mayLeave = key === "Escape";
    const place = !altKey && destination(event, control);
    if (place) selection.moveTo(place, shiftKey);
    else if (control) return shortcut(event);
    else if (key === "Tab" || key === "Enter") return !(key === "Tab" && leaving) && step(key, shiftKey);
    else if (key === "F2" || (altKey && key === "ArrowDown")) editor.edit();
    else if (key === "Delete") run("clear");
    else if (key === "Backspace") editor.edit("");
    else if (key === " " && shiftKey) selection.selectRows(selection.box.top, selection.box.bottom);
    else return false;
    return true;
  }

  function whileEditing(event, control) {
    const { key, shiftKey, altKey } = event;
    if (key === "Escape") editor.cancel();
    else if (key === "F2") editor.open.caret = !editor.open.caret;
    else if (key === "Enter" && altKey) editor.newLine();
    else if (key === "Enter" && control) editor.commit({ everywhere: true });
    else if (key === "Enter" || key === "Tab") editor.commit() && step(key, shiftKey);
    else if (ARROWS[key] && !editor.open.caret && !shiftKey) editor.commit() && atRest(event, control);
    else return false;
    return true;
  }

  selection.addEventListener("move", () => (runStart = null));
  editor.box.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    // AltGr, which types letters on many keyboards, reports as Ctrl and Alt.
    const control = (event.ctrlKey && !event.altKey) || event.metaKey;
    if ((editor.open ? whileEditing : atRest)(event, control)) event.preventDefault();
  });
}
