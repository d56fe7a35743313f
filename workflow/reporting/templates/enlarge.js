// A click on a figure opens it larger, beside its caption, its settings and its verdicts.

function enlarge(link) {
  const dialog = document.querySelector("dialog.large"), figure = link.closest("figure");
  const small = link.querySelector("img"), picture = Object.assign(document.createElement("img"), { src: link.href, alt: small.alt });
  picture.addEventListener("error", () => (picture.src = small.src), { once: true }); // The page was copied alone.
  const text = document.createElement("div");
  text.append(...[figure.querySelector("figcaption"), figure.closest(".beside")?.lastElementChild].filter(Boolean).map((part) => part.cloneNode(true)));
  text.querySelectorAll("button").forEach((button) => button.remove());
  text.querySelectorAll("[id]").forEach((part) => part.removeAttribute("id"));
  text.addEventListener("click", (event) => event.target.closest("a[href^='#']") && dialog.close());
  dialog.querySelector("b").textContent = small.alt;
  dialog.querySelector(".enlarged").replaceChildren(picture, text);
  dialog.showModal();
  dialog.scrollTop = 0;
}

for (const link of document.querySelectorAll("a.enlarges")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    enlarge(link);
  });
  if (location.search === "?large" && location.hash === `#${link.dataset.figure}`) enlarge(link);
}
