// Keeps an open round's progress current while the facilitator watches.

const EVERY_MS = 5000;

async function refresh() {
  if (document.hidden) return;
  const reply = await fetch(location.href).catch(() => null);
  if (!reply?.ok) return;
  const latest = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("progress");
  const shown = document.getElementById("progress");
  if (latest && latest.textContent !== shown.textContent) shown.replaceWith(latest);
}

setInterval(refresh, EVERY_MS);
