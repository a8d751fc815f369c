// The front page's look-up: the design values of a vehicle on a rail, interpolated in D.
"use strict";

{
  {% include "common.js" %}

  const NO_VALUE = "–";

  const panel = document.getElementById("design");
  const form = panel.querySelector("form");
  const answer = panel.lastElementChild;
  const spreads = JSON.parse(document.getElementById("openings").textContent);
  // An office's own front page may be older than the rules.
  const rules = JSON.parse(document.getElementById("rules")?.textContent ?? "[]");

  // Offer every rail or every vehicle. The values are the same in every language.
  function fillSelect(name) {
    const labels = new Map(spreads.map((spread) => [spread[name], spread.labels[name]]));
    for (const [value, label] of labels) form.elements[name].add(new Option(label, value));
  }

  function chosenSpreads() {
    const { rail, vehicle } = form.elements;
    return spreads.filter((spread) => spread.rail === rail.value && spread.vehicle === vehicle.value);
  }

  // If the edition lacks the chosen pair, keep the choice that was just made and change the
  // other. Returns the paragraphs that say so.
  function matchChoices(justChosen) {
    if (chosenSpreads().length) return [];
    const { rail, vehicle } = form.elements;
    const blanks = { rail: rail.selectedOptions[0].text, vehicle: vehicle.selectedOptions[0].text };
    const kept = justChosen === rail ? rail : vehicle;
    const spread = spreads.find((each) => each[kept.name] === kept.value);
    rail.value = spread.rail;
    vehicle.value = spread.vehicle;
    blanks.other = kept === rail ? spread.labels.vehicle : spread.labels.rail;
    return [element("p", fill(PHRASES.no_pair, blanks), { className: "changed" })];
  }

  // One damage's value at D, or null if the listed values of D are too far apart for it.
  function valueAt(D, listedD, values, isCoarse) {
    const high = listedD.findIndex((listed) => listed >= D);
    if (listedD[high] === D) return values[high];
    if (isCoarse) return null;
    const low = high - 1;
    const share = (D - listedD[low]) / (listedD[high] - listedD[low]);
    // The largest moment changes sign where hogging takes over, so interpolate its size.
    const size = (1 - share) * Math.abs(values[low]) + share * Math.abs(values[high]);
    const nearer = share < 0.5 ? low : high;
    return size * Math.sign(values[nearer]);
  }

  function addDamageRow(body, spread, index, D) {
    const row = body.insertRow();
    row.append(element("th", spread.damages[index], { scope: "row" }));
    for (const quantity of spread.quantities) {
      const cell = row.insertCell();
      if (!quantity.values[index]) continue;
      const value = valueAt(D, spread.D, quantity.values[index], quantity.coarse);
      if (value === null) {
        cell.append(NO_VALUE);
      } else if (Math.abs(value) > (quantity.limits[index] ?? Infinity)) {
        cell.append(element("b", `*${withDecimals(value, quantity.decimals)}`));
        row.className = "fails";
      } else {
        cell.append(withDecimals(value, quantity.decimals));
      }
    }
  }

  function resultsTable(spread, D) {
    const table = element("table", "", { className: "plain" });
    const head = table.createTHead();
    // A browser repeats a table's head on every printed page, so the case goes there too.
    const caption = element("th", fill(PHRASES.at_D, { title: spread.title, D }));
    caption.colSpan = spread.quantities.length + 1;
    const captionRow = head.insertRow();
    captionRow.className = "caption";
    captionRow.append(caption);
    const headings = head.insertRow();
    headings.append(element("th", panel.dataset.damage, { scope: "col" }));
    for (const quantity of spread.quantities) {
      headings.append(element("th", quantity.caption, { scope: "col" }));
    }
    const body = table.createTBody();
    for (const index of spread.damages.keys()) addDamageRow(body, spread, index, D);
    return framed(table);
  }

  // A table scrolls inside its frame, which also keeps its headings above its rows.
  function framed(table) {
    const frame = element("div", "", { className: "scroll", tabIndex: 0 });
    frame.append(table);
    return frame;
  }

  function spreadAnswer(spread, D) {
    const title = element("h3");
    title.append(element("a", fill(PHRASES.at_D, { title: spread.title, D }), { href: spread.page }));
    const parts = [title, element("p", spread.facts.join(" · "), { className: "notes" })];
    if (!spread.D.includes(D) && spread.quantities.some((quantity) => quantity.coarse)) {
      const low = spread.D.findLast((listed) => listed < D);
      const high = spread.D.find((listed) => listed > D);
      parts.push(element("p", fill(PHRASES.coarse_D, { low, high }), { className: "warning" }));
    }
    const notes = element("ul", "", { className: "notes" });
    for (const innerHTML of spread.notes_html) notes.append(element("li", "", { innerHTML }));
    return [...parts, notes, resultsTable(spread, D)];
  }

  // The rules for the chosen rail and vehicle. One that lists its own wheels has no vehicle's name.
  function chosenRules() {
    const { rail, vehicle } = form.elements;
    return rules.filter((rule) => rule.rail === rail.value && [vehicle.value, ""].includes(rule.vehicle));
  }

  // A speed is never interpolated. Between two of a rule's values of D, the lower one counts.
  function speedsTable(rule, D) {
    const columns = [rule.D.findLastIndex((listed) => listed <= D), rule.D.findIndex((listed) => listed >= D)];
    const table = element("table", "", { className: "plain" });
    const headings = table.createTHead().insertRow();
    headings.append(element("th", PHRASES.up_to, { scope: "col" }));
    headings.append(element("th", fill(PHRASES.rule_caption, { speed: rule.unit, D }), { scope: "col" }));
    const body = table.createTBody();
    for (const { damage, speeds, marks } of rule.rows) {
      const row = body.insertRow();
      row.append(element("th", damage, { scope: "row" }));
      const speed = Math.min(...columns.map((column) => speeds[column]));
      const mark = columns.map((column) => marks[column]).find(Boolean) ?? "";
      row.insertCell().append(`${speed} ${mark}`.trim());
    }
    return framed(table);
  }

  function ruleAnswer(rule, D) {
    const title = element("h3");
    title.append(element("a", rule.title, { href: encodeURI(rule.page) }));
    const section = element("section", "", { className: "rule" });
    const [low, high] = [rule.D[0], rule.D.at(-1)];
    if (low <= D && D <= high) {
      section.append(title, element("p", PHRASES.rule_note, { className: "notes" }), speedsTable(rule, D));
    } else {
      section.className = "no-rule";
      section.append(title, element("p", fill(PHRASES.rule_outside, { low, high })));
    }
    return section;
  }

  // Say which values of D the chosen tables cover: as a hint, or as a warning once D is typed.
  function rangeAnswer(chosen, isTyped) {
    const sentences = new Set();
    for (const spread of chosen) {
      sentences.add(fill(panel.dataset.outside, { low: spread.D[0], high: spread.D.at(-1) }));
    }
    return [element("p", [...sentences].join(" "), { className: isTyped ? "warning" : "" })];
  }

  function answerFor(reading) {
    if (reading.fault) return [element("p", reading.fault, { className: "warning" })];
    const D = reading.value;
    const chosen = chosenSpreads();
    const covering = chosen.filter((spread) => spread.D[0] <= D && D <= spread.D.at(-1));
    const speeds = D === undefined ? [] : chosenRules().map((rule) => ruleAnswer(rule, D));
    if (!covering.length) return [...rangeAnswer(chosen, D !== undefined), ...speeds];
    return [...covering.flatMap((spread) => spreadAnswer(spread, D)), ...speeds];
  }

  function update(event) {
    const changes = matchChoices(event?.target);
    answer.replaceChildren(...changes, ...answerFor(readInput(form.elements.D)));
    saveEntries(form, "design");
  }

  function restore() {
    restoreEntries(form, "design");
    update();
  }

  fillSelect("rail");
  fillSelect("vehicle");
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("pageshow", restore); // after the Back button too
  panel.hidden = false;
}
