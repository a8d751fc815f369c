// Draws each influence line for the reader's K, from the column that interpolate.js has added.
// A block that is too coarse to interpolate gets no such column, and so no line.
"use strict";

{
  {% include "common.js" %}

  // The picture's size and margins, in its own units.
  const WIDTH = 640;
  const HEIGHT = 190;
  const LEFT_MARGIN = 70;
  const MARGIN = 18;
  const MOST_TICKS = 14;
  const LEAST_VISIBLE = 1 / 200; // of the peak: about the thickness of the line

  function svgElement(tag, attributes, text = "") {
    const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    shape.textContent = text;
    return shape;
  }

  // A column as points, with the mirrored half that the table leaves out.
  function columnPoints(table, column) {
    const points = [];
    for (const row of table.tBodies[0].rows) {
      const x = cellNumber(row.cells[0]);
      const y = cellNumber(row.cells[column]);
      points.push({ x, y });
      if (table.dataset.centre) {
        points.push({ x: 2 * Number(table.dataset.centre) - x, y: Number(table.dataset.sign) * y });
      }
    }
    return points.sort((one, other) => one.x - other.x);
  }

  // Leave out the far ends, where the line cannot be told from the axis.
  function withoutFlatEnds(points) {
    const sizes = points.map((point) => Math.abs(point.y));
    const least = LEAST_VISIBLE * Math.max(...sizes);
    const visible = sizes.map((size) => size >= least);
    return points.slice(visible.indexOf(true), visible.lastIndexOf(true) + 1);
  }

  function draw(points, label) {
    const firstX = points[0].x;
    const lastX = points.at(-1).x;
    const values = points.map((point) => point.y);
    const lowest = Math.min(0, ...values);
    const highest = Math.max(0, ...values);

    function pictureX(x) {
      return LEFT_MARGIN + ((x - firstX) / (lastX - firstX)) * (WIDTH - LEFT_MARGIN - MARGIN);
    }

    function pictureY(y) {
      return MARGIN + ((highest - y) / (highest - lowest)) * (HEIGHT - 3 * MARGIN);
    }

    const svg = svgElement("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "line", role: "img" });

    function addText(x, y, anchor, text) {
      svg.append(svgElement("text", { x, y, "text-anchor": anchor }, text));
    }

    const step = Math.ceil((lastX - firstX) / MOST_TICKS);
    for (let x = Math.ceil(firstX / step) * step; x <= lastX; x += step) {
      const gridLine = `M${pictureX(x)} ${MARGIN}V${pictureY(lowest)}`;
      svg.append(svgElement("path", { d: gridLine, stroke: "#dde1e6" }));
      addText(pictureX(x), HEIGHT - 14, "middle", withDigits(x, 3));
    }
    for (const y of new Set([highest, lowest])) {
      addText(LEFT_MARGIN - 4, pictureY(y) + 4, "end", withDigits(y, 3));
    }
    const axis = `M${LEFT_MARGIN} ${pictureY(0)}H${WIDTH - MARGIN}`;
    svg.append(svgElement("path", { d: axis, stroke: "#525a63" }));
    const corners = points.map(({ x, y }) => `${pictureX(x)},${pictureY(y)}`);
    svg.append(svgElement("polyline", { points: corners.join(" ") }));
    addText(WIDTH - MARGIN, 13, "end", label);
    return svg;
  }

  function redraw() {
    for (const old of document.querySelectorAll("svg.line")) old.remove();
    for (const table of document.querySelectorAll("table.numbers")) {
      const heading = table.tHead.querySelector(".interpolated");
      if (!heading) continue;
      const points = withoutFlatEnds(columnPoints(table, heading.cellIndex));
      if (points.length > 1 && points.some((point) => point.y)) {
        table.parentElement.before(draw(points, `K = ${heading.textContent}`));
      }
    }
  }

  document.getElementById("interpolate").addEventListener("input", redraw);
}
