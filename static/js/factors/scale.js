// The scale editor: adds and removes levels, and asks the server for the plot of what is typed so far.

import { drawCharts, releaseCharts } from "../charts.js";

const form = document.getElementById("scale-form");
const levels = document.getElementById("levels");
const plot = document.getElementById("plot");
let asked = 0;
let timer;

function showTriangles() {
  const keys = [...levels.querySelectorAll("[name=key]")].map((input) => input.value.trim().replace(",", "."));
  levels.classList.toggle("numbers", keys.every((key) => Number.isFinite(Number(key))));
}

async function redraw() {
  const turn = ++asked;
  const response = await fetch(form.dataset.plot, { method: "POST", body: new URLSearchParams(new FormData(form)) }).catch(() => null);
  const fragment = response?.ok && !response.redirected ? await response.text() : "The plot could not be refreshed.";
  if (turn !== asked) return;
  releaseCharts(plot);
  plot.innerHTML = fragment;
  drawCharts(plot);
}

function changed() {
  showTriangles();
  clearTimeout(timer);
  timer = setTimeout(redraw, 400);
}

form.addEventListener("input", ({ target }) => target.name !== "criteria" && changed());

document.getElementById("add-level").addEventListener("click", () => {
  levels.append(document.getElementById("new-level").content.cloneNode(true));
  levels.lastElementChild.querySelector("input").focus();
});

levels.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-remove-level]")) return;
  const level = target.closest(".level");
  (level.nextElementSibling?.querySelector("input") ?? document.getElementById("add-level")).focus();
  level.remove();
  changed();
});

showTriangles();
