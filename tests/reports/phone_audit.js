// Lists whatever would mislead a reader of this page. It judges by what is painted where.
async () => {
  const faults = new Set();
  const settle = async () => {
    for (let count = 0; count < 3; count++) await new Promise(requestAnimationFrame);
  };
  const box = (element) => element.getBoundingClientRect();
  const isPinned = (cell) => getComputedStyle(cell).position === "sticky" && getComputedStyle(cell).left !== "auto";
  const isBlurred = (element) => getComputedStyle(element).color === "rgba(0, 0, 0, 0)";

  function* numbersIn(root) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.parentElement.closest("svg, option") || !node.parentElement.checkVisibility()) continue;
      for (const match of node.data.matchAll(/−?\d+(\.\d+)?/g)) {
        const range = new Range();
        range.setStart(node, match.index);
        range.setEnd(node, match.index + match[0].length);
        yield { text: match[0], range, parent: node.parentElement };
      }
    }
  }

  // Checks a table as it is scrolled now, and notes each column that can be read.
  function look(frame, table, readable) {
    const rows = [...table.rows].filter((row) => row.cells[0].colSpan === 1);
    const [head] = rows;
    for (const row of rows.slice(0, 8)) {
      let left = box(frame).left;
      const right = left + frame.clientWidth;
      for (const cell of row.cells) {
        if (Math.abs(box(cell).left - box(head.cells[cell.cellIndex]).left) > 1) {
          faults.add(`${cell.textContent} is not under its heading`);
        }
        if (!isBlurred(cell)) {
          if (box(cell).left > left - 3 && box(cell).right < right + 3) readable.add(cell.cellIndex);
          for (const { text, range } of numbersIn(cell)) {
            const crosses = (edge) => box(range).left < edge - 1 && box(range).right > edge + 1;
            if (crosses(left) || crosses(right)) faults.add(`${text} is cut`);
          }
        }
        if (isPinned(cell)) left = Math.max(left, box(cell).right);
      }
    }
  }

  for (const fold of document.querySelectorAll("details")) fold.open = true;
  await document.fonts.ready;
  await settle();
  if (document.documentElement.scrollWidth > 360) faults.add("the page is too wide");
  const prose = document.querySelectorAll("main :is(p, li, dd, th, .data td, .stacked td)");
  for (const { text, range } of [...prose].flatMap((each) => [...numbersIn(each)])) {
    const lines = new Set([...range.getClientRects()].map((each) => Math.round(each.bottom / 8)));
    if (lines.size > 1 && box(range).height > 1.5 * range.getClientRects()[0].height) faults.add(`${text} is broken`);
  }

  const wide = [...document.querySelectorAll(".scroll")].filter((each) => each.scrollWidth > each.clientWidth + 2);
  const readable = wide.map(() => new Set());
  for (const frame of wide) {
    const before = frame.previousElementSibling;
    if (!frame.parentElement.querySelector(":scope > .scrolls")) faults.add(`no hint after ${before?.textContent}`);
    if (![...frame.querySelector("tbody tr").cells].some(isPinned)) {
      faults.add(`no label is pinned in ${frame.querySelector("thead").textContent}`);
    }
  }
  const farthest = Math.max(0, ...wide.map((frame) => frame.scrollWidth - frame.clientWidth));
  for (let left = 0; left < farthest + 37; left += 37) {
    for (const frame of wide) frame.scrollLeft = left;
    await settle();
    wide.forEach((frame, index) => look(frame, frame.firstElementChild, readable[index]));
  }
  wide.forEach((frame, index) => {
    for (const heading of [...frame.firstElementChild.tHead.rows].at(-1).cells) {
      if (!readable[index].has(heading.cellIndex)) faults.add(`${heading.textContent} is never whole`);
    }
  });
  return [...faults];
}
