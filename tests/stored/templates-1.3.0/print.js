// Prepares the tables for paper. Each prints with its caption in its head, which a browser repeats
// on every page. A table that is too wide prints as sets of columns, each with the row labels.
// If the reader has typed a K, only its column prints.
"use strict";

{
  // What fits across A4 or Letter at the size of type that site.css prints.
  const MOST_CELLS_IN_A_WHOLE_ROW = 15;
  const COLUMNS_IN_A_SET = 11;
  const MOST_ROWS_KEPT_TOGETHER = 30; // about half a page

  // The nearest heading of a block before a table, or null.
  function findCaption(table) {
    let sibling = table.parentElement.previousElementSibling;
    while (sibling && !sibling.matches("h3, .scroll")) sibling = sibling.previousElementSibling;
    return sibling?.matches("h3") ? sibling : null;
  }

  // The column of a typed K, or its two neighbours if they are too far apart to give one.
  function typedColumns(table, count) {
    const headings = [...table.tHead.rows[0].cells].slice(-count);
    const mark = table.tHead.querySelector(".interpolated") ? ".interpolated" : ".bracket";
    return [...headings.keys()].filter((index) => headings[index].matches(mark));
  }

  // The first and the last of each set's columns, counted from 0 after the row labels.
  // Where a reader interpolates across, each set starts with the last column of the one before.
  function columnSets(table, count) {
    const typed = typedColumns(table, count);
    if (typed.length) return [{ first: typed[0], last: typed.at(-1) }];
    if (table.rows[0].cells.length <= MOST_CELLS_IN_A_WHOLE_ROW) return [{ first: 0, last: count - 1 }];
    const overlap = table.matches(".design, [data-series]") ? 1 : 0;
    const sets = [];
    for (let first = 0; first + overlap < count; first += COLUMNS_IN_A_SET - overlap) {
      sets.push({ first, last: first + COLUMNS_IN_A_SET - 1 });
    }
    return sets;
  }

  function copyColumns(table, count, { first, last }) {
    const copy = table.cloneNode(true);
    copy.classList.replace("numbers", "for-print");
    copy.classList.toggle("long", copy.rows.length > MOST_ROWS_KEPT_TOGETHER);
    for (const row of copy.rows) {
      for (const [index, cell] of [...row.cells].slice(-count).entries()) {
        if (index < first || index > last) cell.remove();
      }
    }
    if (!copy.tFoot?.querySelector("td:not(:empty)")) copy.deleteTFoot();
    return copy;
  }

  function addCaption(table, caption) {
    const cell = document.createElement("th");
    cell.colSpan = table.rows[0].cells.length;
    cell.append(...caption.cloneNode(true).childNodes);
    const row = table.tHead.insertRow(0);
    row.className = "caption";
    row.append(cell);
  }

  function removeCopies() {
    for (const copy of document.querySelectorAll(".for-print")) copy.remove();
    for (const original of document.querySelectorAll(".wide")) original.classList.remove("wide");
  }

  function addCopies() {
    removeCopies();
    for (const table of document.querySelectorAll("table.numbers")) {
      const count = table.tHead.querySelectorAll("th:not(.stub)").length;
      const caption = findCaption(table);
      for (const columns of columnSets(table, count)) {
        const copy = copyColumns(table, count, columns);
        if (caption) addCaption(copy, caption);
        table.before(copy);
      }
      // Every release's style sheet, and so an office's copy, leaves this class out of print.
      table.classList.add("wide");
      caption?.classList.add("wide");
    }
  }

  addEventListener("beforeprint", addCopies);
  addEventListener("afterprint", removeCopies);
}
