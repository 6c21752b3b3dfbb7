// A click on a bar opens the rows behind it. The table beside each chart has the same links, for the keyboard.

document.addEventListener("chart:click", ({ detail }) => {
  if (detail.customdata) location.assign(detail.customdata);
});
