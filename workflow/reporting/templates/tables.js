// A table that is too wide for its place becomes a list of cards, so that it hides no column.

const isSqueezed = (cell) => cell.textContent.length > (innerWidth < 600 ? 60 : 80) && cell.clientWidth < 150;
const isLong = (word) => word.length > 12;

function fitTable(table) {
  table.classList.remove("stacked");
  const headings = [...(table.tHead?.rows[0]?.cells ?? [])].map((cell) => cell.textContent.trim());
  const cells = [...table.querySelectorAll("tbody td:not([colspan])")];
  if (table.getBoundingClientRect().width <= table.parentElement.clientWidth + 1 && !cells.some(isSqueezed)) return;
  for (const cell of cells) {
    if (headings.length) cell.dataset.heading = headings[cell.cellIndex];
    cell.classList.toggle("sentence", cell.textContent.length > 24 || cell.textContent.split(" ").some(isLong));
    cell.classList.toggle("blank", !cell.textContent.trim() && !cell.querySelector(":not(p)"));
  }
  table.classList.add("stacked");
}

for (const event of ["DOMContentLoaded", "resize"]) {
  addEventListener(event, () => document.querySelectorAll("main table").forEach(fitTable));
}
