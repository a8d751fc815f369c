// The K form of a table's page. It marks the two listed values of K on either side of the
// reader's, and interpolates between them, unless the table is too coarse for that.
// K runs across (data-k on the headings) or down (data-k on the rows).
"use strict";

{
  {% include "common.js" %}

  const COARSE_REMARK = fill({{ words.ui.coarse_across | tojson }}, { axis: "K" });
  const NO_VALUE = "–";
  const SAME_K = 1e-12; // a relative difference that is only rounding
  const K_DIGITS = 5;

  const form = document.getElementById("interpolate");
  const output = form.querySelector("output");
  const tables = [...document.querySelectorAll("table.numbers")];

  function listedK(rowOrHeading) {
    return Number(rowOrHeading.dataset.k);
  }

  // A row's cell in the column of a heading. Count from the right, as the foot's label spans
  // several columns.
  function cellUnder(heading, row) {
    const fromRight = heading.parentElement.cells.length - heading.cellIndex;
    return row.cells[row.cells.length - fromRight];
  }

  // An office's copy of an earlier page has no data-coarse, but it prints the same verdicts.
  function isCoarseAcross(table) {
    if ("coarse" in table.dataset) return true;
    return table.closest("section")?.textContent.includes(COARSE_REMARK) ?? false;
  }

  function isCoarseDown(table, heading) {
    if ("coarse" in heading.dataset) return true;
    return table.tFoot !== null && cellUnder(heading, table.tFoot.rows[0]).textContent === "–";
  }

  // Each pair of neighbours that holds K between them, and K's share of the way from the low
  // one to the high one. A listed K is both ends of its pair.
  function findBrackets(table, K) {
    const listed = [...table.querySelectorAll("[data-k]")];
    const brackets = [];
    for (const [index, low] of listed.entries()) {
      const high = listed[index + 1];
      if (Math.abs(listedK(low) - K) <= SAME_K * K) {
        brackets.push({ low, high: low, share: 0 });
      } else if (high && listedK(low) < K && K < listedK(high) * (1 - SAME_K)) {
        const share = (K - listedK(low)) / (listedK(high) - listedK(low));
        brackets.push({ low, high, share });
      }
    }
    return brackets;
  }

  // The text of the value between two cells. Only a smooth quantity has one.
  function interpolate(lowCell, highCell, share, heading) {
    if (lowCell === highCell) return lowCell.textContent;
    const value = (1 - share) * cellNumber(lowCell) + share * cellNumber(highCell);
    if (Number.isNaN(value) || !("smooth" in heading.dataset)) return "";
    const [, decimals = ""] = lowCell.textContent.split(".");
    return withDecimals(value, decimals.length);
  }

  function warnAbove(table, text) {
    table.parentElement.before(element("p", text, { className: "warning no-value" }));
  }

  // Scroll to a column's edge: half a column would show its numbers without their signs.
  function scrollToColumn(table, heading) {
    const headings = [...heading.parentElement.cells];
    const stubs = headings.filter((each) => each.matches(".stub"));
    const stubsWidth = stubs.reduce((sum, stub) => sum + stub.offsetWidth, 0);
    const isWide = table.parentElement.clientWidth > 8 * heading.offsetWidth;
    const columnsBefore = isWide ? 3 : 0;
    const first = headings[Math.max(heading.cellIndex - columnsBefore, stubs.length)];
    table.parentElement.scrollLeft = first.offsetLeft - stubsWidth;
  }

  // Bring a row to the top of its table's frame, with the two rows before it.
  function scrollToRow(table, row) {
    table.parentElement.scrollTop = row.offsetTop - table.tHead.offsetHeight - 2 * row.offsetHeight;
  }

  // Where K runs across, add a column. Returns whether the table gives values.
  function addColumn(table, { low, high, share }, blanks) {
    for (const row of table.rows) {
      cellUnder(low, row).classList.add("bracket");
      cellUnder(high, row).classList.add("bracket");
    }
    if (low !== high && isCoarseAcross(table)) {
      warnAbove(table, fill(PHRASES.coarse_block, blanks));
      scrollToColumn(table, low);
      return false;
    }
    // The heading comes last, because `cellUnder` counts the cells beside it.
    for (const row of [...table.rows].reverse()) {
      const lowCell = cellUnder(low, row);
      let cell = element("td");
      if (row.parentElement === table.tHead) {
        cell = element("th", blanks.K);
        cell.dataset.symbol = "K";
      } else if (row.parentElement !== table.tFoot) {
        cell.textContent = interpolate(lowCell, cellUnder(high, row), share, low);
      }
      cell.className = "interpolated";
      lowCell.after(cell);
    }
    scrollToColumn(table, low);
    return true;
  }

  // Where K runs down, add a row. Returns the headings of the columns that are too coarse.
  function addRow(table, { low, high, share }, blanks) {
    const row = low.cloneNode(true);
    row.className = "interpolated";
    delete row.dataset.k;
    row.querySelector("th:last-of-type").textContent = blanks.K;
    const coarseHeadings = [];
    for (const cell of row.querySelectorAll("td")) {
      const column = cell.cellIndex;
      const heading = table.tHead.rows[0].cells[column];
      if (low !== high && isCoarseDown(table, heading)) {
        cell.textContent = NO_VALUE;
        coarseHeadings.push(heading);
      } else {
        cell.textContent = interpolate(low.cells[column], high.cells[column], share, heading);
      }
    }
    low.classList.add("bracket");
    high.classList.add("bracket");
    low.after(row);
    return coarseHeadings;
  }

  function blanksOf({ low, high }, K) {
    return { K: withDigits(K, K_DIGITS), low: listedK(low), high: listedK(high) };
  }

  // Add a row to each series of a table. Returns whether every column gives values.
  function addRows(table, brackets, K) {
    let coarseHeadings = [];
    for (const bracket of brackets) {
      coarseHeadings = addRow(table, bracket, blanksOf(bracket, K));
    }
    if (coarseHeadings.length) {
      warnAbove(table, fill(PHRASES.coarse_columns, blanksOf(brackets[0], K)));
    }
    scrollToRow(table, table.querySelector("tr.interpolated"));
    return coarseHeadings.length === 0;
  }

  // Show K in every table, and return a sentence that says what was done.
  function showInTables(K) {
    let found = null;
    let isComplete = true;
    for (const table of tables) {
      const brackets = findBrackets(table, K);
      if (!brackets.length) continue;
      found = brackets[0];
      if (found.low.tagName === "TR") {
        isComplete = addRows(table, brackets, K) && isComplete;
      } else {
        isComplete = addColumn(table, found, blanksOf(found, K)) && isComplete;
      }
    }
    if (!found) return fill(form.dataset.outside, { K: withDigits(K, K_DIGITS) });
    const blanks = blanksOf(found, K);
    if (found.low === found.high) return fill(form.dataset.listed, blanks);
    if (!document.querySelector(".interpolated")) return fill(PHRASES.coarse_block, blanks);
    return fill(isComplete ? form.dataset.between : PHRASES.partly_coarse, blanks);
  }

  function clearTables() {
    for (const added of document.querySelectorAll(".interpolated, .no-value")) added.remove();
    for (const marked of document.querySelectorAll(".bracket")) marked.classList.remove("bracket");
  }

  // K = DL³/24EI, from EI in kN·m², L in mm and D in kN/mm.
  function trackParameter({ EI, L, D }) {
    return (D * 1000 * (L / 1000) ** 3) / (24 * EI);
  }

  // Work out K from the other three fields. Returns their faults, or how they were read.
  function computeK() {
    const track = {};
    const faults = [];
    for (const name of ["EI", "L", "D"]) {
      const reading = readInput(form.elements[name]);
      track[name] = reading.value;
      if (reading.fault) faults.push(reading.fault);
    }
    const K = trackParameter(track);
    if (!Number.isFinite(K)) {
      form.elements.K.value = "";
      return faults;
    }
    form.elements.K.value = Number(K.toPrecision(K_DIGITS));
    return [fill(PHRASES.track, track)];
  }

  function update(event) {
    const { K: typedK, EI, L, D } = form.elements;
    if (event.target === typedK) {
      for (const input of [EI, L, D]) {
        input.value = "";
        input.removeAttribute("aria-invalid");
      }
    }
    const usesTrack = [EI, L, D].some((input) => input.value || input === event.target);
    const sentences = usesTrack ? computeK() : [];
    const K = readInput(typedK);
    clearTables();
    if (K.value) sentences.push(showInTables(K.value));
    if (K.fault) sentences.push(K.fault);
    output.textContent = sentences.join(" ") || form.dataset.invalid;
    form.classList.toggle("filled", "value" in K);
    saveEntries(form, "K");
    if (event.target !== form) revealFirstRow();
  }

  // The table may begin below the window's edge while the reader types.
  function revealFirstRow() {
    const row = document.querySelector("tr.interpolated");
    if (!row) return;
    const hiddenHeight = row.getBoundingClientRect().bottom + 2 * row.offsetHeight - innerHeight;
    if (hiddenHeight > 0) scrollBy(0, hiddenHeight);
  }

  // This runs once the page's other scripts are listening, and again after the Back button.
  function restore(event) {
    restoreEntries(form, "K");
    const hasEntries = [...form.querySelectorAll("input")].some((input) => input.value);
    if (hasEntries || event.persisted) form.dispatchEvent(new Event("input"));
  }

  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("pageshow", restore);
  form.hidden = false;
}
