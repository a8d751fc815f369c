// Keeps a table readable while it scrolls in its frame. Its labels stay in view, a line above it
// says that it scrolls, and a column that is partly hidden is blurred, or 114.6 would read as 14.6.
// site.css pins the labels, at offsets measured here.
"use strict";

{
  const HINT = {{ words.web.scrolls | tojson }};
  const SLACK = 2; // px of a cell's padding that may be hidden

  const form = document.getElementById("interpolate");
  const hints = new WeakMap(); // by table
  const blurred = new WeakMap(); // by table: its cells that are blurred

  function headingsOf(table) {
    return [...[...table.tHead.rows].at(-1).cells];
  }

  function widthOf(element) {
    return element.getBoundingClientRect().width;
  }

  // Pin each column of row labels to the right of those before it.
  function placeRowLabels(table) {
    const frame = table.parentElement;
    const stubs = headingsOf(table).filter((heading) => heading.matches(".stub"));
    const others = headingsOf(table).filter((heading) => !stubs.includes(heading));
    let left = 0;
    for (const stub of stubs) {
      table.style.setProperty(`--label-${stub.cellIndex + 1}`, `${left}px`);
      left += widthOf(stub);
    }
    // Labels that leave no room for some column would hide it for good.
    const isCramped = left + Math.max(...others.map(widthOf)) > frame.clientWidth + SLACK;
    table.classList.toggle("unpinned", isCramped);
    frame.style.scrollPaddingLeft = `${isCramped ? 0 : left}px`;
    frame.classList.add("snaps");
  }

  function sayIfItScrolls(table) {
    const frame = table.parentElement;
    if (frame.scrollWidth <= frame.clientWidth + SLACK) {
      hints.get(table)?.remove();
    } else if (!hints.get(table)?.isConnected) {
      const hint = document.createElement("p");
      hint.className = "scrolls notes screen-only";
      hint.textContent = HINT;
      frame.before(hint);
      hints.set(table, hint);
    }
  }

  // The headings of the columns that lie partly under a label, or partly outside the frame.
  function cutHeadings(table) {
    const frame = table.parentElement;
    const start = frame.getBoundingClientRect().left;
    const end = start + frame.clientWidth;
    let left = start;
    const cut = [];
    for (const heading of headingsOf(table)) {
      const box = heading.getBoundingClientRect();
      const isOutside = box.left < left - SLACK || box.right > end + SLACK;
      const isInside = box.right > left && box.left < end;
      const canFit = box.width <= end - start;
      if (isOutside && isInside && canFit) cut.push(heading);
      if (heading.matches(":not(.unpinned) > * > * > .stub")) left = Math.max(left, box.right);
    }
    return cut;
  }

  function blurCutColumns(table) {
    const count = headingsOf(table).length;
    const cells = [];
    for (const heading of cutHeadings(table)) {
      for (const row of table.rows) {
        // Count from the right, as a foot's label spans several columns.
        const cell = row.cells[row.cells.length - count + heading.cellIndex];
        if (cell?.colSpan === 1) cells.push(cell);
      }
    }
    // An interpolated row is a copy of its neighbour, blurs and all.
    const earlier = [...(blurred.get(table) ?? []), ...table.querySelectorAll(".interpolated > .cut")];
    const kept = new Set(cells);
    for (const cell of earlier) cell.classList.toggle("cut", kept.has(cell));
    for (const cell of cells) cell.classList.toggle("cut", true);
    blurred.set(table, cells);
  }

  // Pin the headings below the window's top, or below whatever stays in view there.
  function placeHeadings() {
    const above = [form, document.querySelector("header.bar")].filter(Boolean);
    const visibleFrom = Math.max(0, ...above.map((each) => each.getBoundingClientRect().bottom));
    for (const table of document.querySelectorAll("table.numbers")) {
      const covered = visibleFrom - table.parentElement.getBoundingClientRect().top;
      table.tHead.style.setProperty("--covered", `${Math.max(covered, 0)}px`);
    }
  }

  function tableIn(frame) {
    return frame.querySelector(":scope > table:not(.for-print)");
  }

  function arrange(resized) {
    const frames = new Set(resized.map(({ target }) => target.closest(".scroll")));
    const tables = [...frames].filter((frame) => frame?.clientWidth).map(tableIn);
    for (const step of [placeRowLabels, sayIfItScrolls, blurCutColumns]) tables.forEach(step);
    placeHeadings();
  }

  // A hint changes sizes, which must wait until the browser has reported these.
  const sizes = new ResizeObserver((resized) => requestAnimationFrame(() => arrange(resized)));

  function watchTables() {
    for (const frame of document.querySelectorAll(".scroll")) {
      if (!tableIn(frame)?.tHead) continue;
      sizes.observe(frame);
      sizes.observe(tableIn(frame));
    }
  }

  function onScroll({ target }) {
    if (target === document) placeHeadings();
    else if (blurred.has(tableIn(target))) blurCutColumns(tableIn(target));
  }

  watchTables();
  // The look-up makes new tables for each D.
  const lookUp = document.getElementById("design");
  if (lookUp) new MutationObserver(watchTables).observe(lookUp, { childList: true, subtree: true });
  if (form) sizes.observe(form);
  addEventListener("scroll", onScroll, { capture: true });
}
