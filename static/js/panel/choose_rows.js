// Choosing the failure modes of a new round.

const form = document.getElementById("round-form");
const boxes = [...document.querySelectorAll("#rows input")];
const CHOICES = {
  all: () => true,
  none: () => false,
  shown: (box) => !box.parentElement.hidden,
  unrated: (box) => "unrated" in box.dataset,
};

function count() {
  const chosen = boxes.filter((box) => box.checked);
  form.elements.failure_modes.value = chosen.map((box) => box.value).join();
  form.querySelector("button").disabled = !chosen.length;
  document.getElementById("chosen").textContent = `${chosen.length} of ${boxes.length} chosen`;
}

if (form) {
  document.getElementById("rows").addEventListener("change", count);
  document.getElementById("filter").addEventListener("input", ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    for (const { parentElement: line } of boxes) line.hidden = !line.textContent.toLowerCase().includes(wanted);
  });
  for (const button of document.querySelectorAll("[data-choose]")) {
    button.addEventListener("click", () => {
      for (const box of boxes) box.checked = CHOICES[button.dataset.choose](box);
      count();
    });
  }
  count();
}
