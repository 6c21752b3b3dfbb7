// Shows the controls that belong to the current choice. Hidden ones are disabled, so they are not sent.

function showRelevant(form) {
  for (const group of form.querySelectorAll("[data-when]")) {
    group.hidden = group.disabled = form.elements[group.dataset.when].value !== group.dataset.is;
  }
}

document.addEventListener("change", ({ target }) => target.form && showRelevant(target.form));
// Going back restores a form's values but not which controls were shown.
window.addEventListener("pageshow", () => [...document.forms].forEach(showRelevant));
