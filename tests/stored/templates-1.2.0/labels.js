// Keeps a table's labels in view while it scrolls. site.css pins them, at offsets measured here.
"use strict";

{
  const form = document.getElementById("interpolate");
  const tables = document.querySelectorAll("table.numbers");

  // Pin each column of row labels to the right of those before it.
  function placeRowLabels(table) {
    let left = 0;
    for (const stub of table.tHead.querySelectorAll(".stub")) {
      table.style.setProperty(`--label-${stub.cellIndex + 1}`, `${left}px`);
      left += stub.getBoundingClientRect().width;
    }
    table.parentElement.style.scrollPaddingLeft = `${left}px`;
    table.parentElement.classList.add("snaps");
  }

  // Pin the headings below the window's top, or below the K form where that stays in view.
  function placeHeadings() {
    const visibleFrom = Math.max(form?.getBoundingClientRect().bottom ?? 0, 0);
    for (const table of tables) {
      const covered = visibleFrom - table.parentElement.getBoundingClientRect().top;
      table.tHead.style.setProperty("--covered", `${Math.max(covered, 0)}px`);
    }
  }

  const observer = new ResizeObserver(() => {
    tables.forEach(placeRowLabels);
    placeHeadings();
  });
  tables.forEach((table) => observer.observe(table));
  if (form) observer.observe(form);
  addEventListener("scroll", placeHeadings);
}
