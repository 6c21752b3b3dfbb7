// Draws each chart of partials/chart.html. A click on a point reaches the page as a "chart:click" event.

// Plotly's default toolbar has a button that uploads the chart's data.
const CONFIG = { responsive: true, displayModeBar: false, showSendToCloud: false };

let loading;

function plotly(url) {
  loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: url, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.append(script);
  });
  return loading;
}

async function draw(chart) {
  const Plotly = await plotly(chart.dataset.chart);
  if (!chart.isConnected) return;
  const { data, layout } = JSON.parse(chart.nextElementSibling.textContent);
  await Plotly.newPlot(chart, data, layout, CONFIG);
  chart.on("plotly_click", ({ points }) => {
    chart.dispatchEvent(new CustomEvent("chart:click", { bubbles: true, detail: points[0] }));
  });
  chart.dataset.drawn = "true";
}

export function drawCharts(root = document) {
  return Promise.all([...root.querySelectorAll("[data-chart]:not([data-started])")].map((chart) => {
    chart.dataset.started = "true";
    return draw(chart);
  }));
}

export function releaseCharts(root) {
  root.querySelectorAll("[data-drawn]").forEach((chart) => window.Plotly.purge(chart));
}

// A chart drawn inside a closed <details> has no width until it opens.
document.addEventListener("toggle", ({ target }) => {
  if (target.open) target.querySelectorAll("[data-drawn]").forEach((chart) => window.Plotly.Plots.resize(chart));
}, true);
