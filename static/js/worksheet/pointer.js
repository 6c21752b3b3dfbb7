// Selecting and editing by mouse and touch.

export function listenToPointer({ grid, selection, editor, openMenu }) {
  let touch = false;

  function placeOf({ target }) {
    const cell = target.closest("[data-c]");
    return cell && { r: Number(cell.parentElement.dataset.r), c: Number(cell.dataset.c) };
  }

  function selectTo({ r, c }, wholeRows, extend) {
    if (wholeRows) selection.selectRows(extend ? selection.active.r : r, r);
    else selection.moveTo({ r, c }, extend);
  }

  function drag(wholeRows) {
    const dragging = new AbortController();
    const { signal } = dragging;
    addEventListener("mousemove", ({ clientX, clientY }) => {
      const place = grid.placeAt(clientX, clientY);
      if (wholeRows || place.r !== selection.end.r || place.c !== selection.end.c) selectTo(place, wholeRows, true);
    }, { signal });
    addEventListener("mouseup", () => dragging.abort(), { signal });
  }

  grid.body.addEventListener("pointerdown", ({ pointerType }) => (touch = pointerType === "touch"));
  grid.body.addEventListener("mousedown", (event) => {
    const place = placeOf(event);
    if (!place) return;
    event.preventDefault();
    if (!editor.commit()) return;
    const again = place.r === selection.active.r && place.c === selection.active.c && document.activeElement === editor.box;
    const menuOnBlock = event.button === 2 && selection.contains(place.r, Math.max(place.c, 0));
    editor.focus();
    if (again && (touch || event.detail === 2)) return editor.edit();
    if (!menuOnBlock) selectTo(place, place.c < 0, event.shiftKey);
    if (event.button === 0) drag(place.c < 0);
  });
  grid.scroller.addEventListener("contextmenu", (event) => {
    if (editor.open || event.target.closest(".head")) return;
    event.preventDefault();
    openMenu(event.clientX, event.clientY);
  });
}
