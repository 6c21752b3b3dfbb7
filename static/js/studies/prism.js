// PRISM's controls, and the click on a map's cell.

import { show, withChoices } from "./live.js";

const form = document.getElementById("prism-controls");
const slider = document.getElementById("threshold-slider");

form?.addEventListener("input", ({ target }) => {
  const { aggregation, threshold } = form.elements;
  if (target === aggregation) {
    // Each aggregation has a scale of its own, on which the old threshold would mean something else.
    location.assign(withChoices({ aggregation: aggregation.value, threshold: null }));
  } else if (target === slider) {
    threshold.value = slider.value;
    show(withChoices({ threshold: slider.value }));
  } else if (target.value !== "" && target.reportValidity()) {
    if (target === threshold) slider.value = threshold.value;
    show(withChoices({ [target.name]: target.value }));
  }
});

document.addEventListener("chart:click", ({ target, detail }) => {
  if (target.closest("#maps") && detail.customdata) {
    show(withChoices({ cell: detail.customdata, show: null }), { reveal: true });
  }
});
