// Shows the index while the grades are chosen. The server computes the one that is stored.

const form = document.getElementById("grades");
const shown = (number) => String(Number(number.toFixed(2)));

function showIndex() {
  const grades = [...form.querySelectorAll("[data-weight]")].map((grade) => ({
    weight: Number(grade.dataset.weight),
    value: grade.querySelector(":checked")?.value,
  }));
  const indexWith = (rest) => grades.reduce((sum, { weight, value }) => sum + weight * (value ?? rest), 0) / 10;
  const left = grades.filter(({ value }) => value === undefined).length;
  document.getElementById("index").value = left ? "–" : shown(indexWith());
  document.getElementById("index-note").textContent = left
    ? `${left} of ${grades.length} left to grade. It will lie between ${shown(indexWith(1))} and ${shown(indexWith(10))}.`
    : "Out of 10.";
}

if (form) {
  form.addEventListener("change", showIndex);
  showIndex();
}
