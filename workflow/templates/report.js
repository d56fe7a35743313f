// What the report gains from JavaScript. Without it, the controls of this file stay hidden.

for (const element of document.querySelectorAll("[data-needs-script]")) element.hidden = false;

// A figure's button opens its samples in the viewer.
const dialog = document.querySelector("dialog");
const viewer = new Viewer(dialog.querySelector(".viewer"), dialog);
for (const button of document.querySelectorAll("[data-opens]")) {
  button.addEventListener("click", () => {
    const { exhibit, layer } = JSON.parse(button.dataset.opens);
    dialog.querySelector("h2").textContent = button.dataset.title;
    dialog.showModal();
    viewer.open(new StoredSource(JSON.parse(document.getElementById(`samples-${exhibit}`).textContent)), layer);
    viewer.picture.focus();
  });
}

// The ledger shows the rows that match every filter.
const filters = document.getElementById("filters"), rows = [...document.querySelectorAll("#rows li")];
function filterLedger() {
  const { words, ...chosen } = Object.fromEntries(new FormData(filters));
  for (const row of rows) {
    row.hidden =
      Object.entries(chosen).some(([key, value]) => value && row.dataset[key] !== value) ||
      words.toLowerCase().split(" ").some((word) => !row.textContent.toLowerCase().includes(word));
  }
  filters.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
}
filters.addEventListener("input", filterLedger);
filters.addEventListener("submit", (event) => event.preventDefault());
filterLedger();

// Folded parts open when a link leads into them, and for printing.
function unfoldTarget() {
  const folded = document.querySelector(":target")?.closest("details");
  if (folded) folded.open = true;
}
addEventListener("hashchange", unfoldTarget);
unfoldTarget();
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll("main details:not(.listing)")) folded.open = true;
});
