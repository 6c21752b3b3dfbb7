// The sensitivity page's sliders. The weights always sum to 100%: as one moves, the others keep their proportions.

import { show, withChoices } from "./live.js";

const form = document.getElementById("weights");
const sliders = [...document.querySelectorAll("[data-factor]")];
// A slider snaps to whole per cent, so the exact share is kept beside it.
const shareOf = (slider) => Number(slider.dataset.share);
// Taken when another slider starts to move, so that the others recover after being squeezed to nothing.
let held = { moving: null, shares: [] };

function place(slider, share) {
  const label = `${Number((share * 100).toFixed(1))}%`;
  slider.dataset.share = share;
  slider.value = share * 100;
  slider.setAttribute("aria-valuetext", label);
  slider.parentElement.querySelector("output").value = label;
}

function rebalance(moving) {
  const others = sliders.filter((slider) => slider !== moving);
  if (held.moving !== moving) held = { moving, shares: others.map(shareOf) };
  const total = held.shares.reduce((sum, share) => sum + share, 0);
  const rest = 1 - shareOf(moving);
  others.forEach((slider, i) => place(slider, rest * (total ? held.shares[i] / total : 1 / others.length)));
  return sliders.map((slider) => `${slider.dataset.factor}:${Number(shareOf(slider).toFixed(6))}`).join(",");
}

document.querySelectorAll("[data-share]").forEach((slider) => place(slider, shareOf(slider)));

form?.addEventListener("submit", (event) => event.preventDefault());

form?.addEventListener("input", ({ target }) => {
  if (target.name === "top") {
    if (target.validity.valid) show(withChoices({ top: target.value }));
    return;
  }
  place(target, target.value / 100);
  show(withChoices(target.dataset.factor ? { weights: rebalance(target) } : { phi: shareOf(target) }));
});

form?.addEventListener("click", ({ target }) => {
  if (target.dataset.preset) location.assign(withChoices({ weights: target.dataset.preset, phi: null }));
});

document.getElementById("method")?.addEventListener("change", ({ target }) => {
  location.assign(withChoices({ method: target.value }));
});
