// The front page's look-up: the design values of a vehicle on a rail, interpolated in D.
"use strict";

{
  {% include "common.js" %}

  const NO_VALUE = "–";
  const UNIT_NAMES = {{ words.ui.units | tojson }};

  const panel = document.getElementById("design");
  const form = panel.querySelector("form");
  const answer = panel.lastElementChild;
  // A D that was typed in kip/in must not come back in another edition's form for kN/mm.
  const ENTRIES = form.elements.unit ? "design-with-unit" : "design";
  const spreads = JSON.parse(document.getElementById("openings").textContent);
  // An office's own front page may be older than the rules.
  const rules = JSON.parse(document.getElementById("rules")?.textContent ?? "[]");

  // The units in which D may be typed, each with how many of it make 1 kN/mm. The first spread's
  // comes first. The choice is the reader's alone, so that a typed number keeps its meaning.
  const SI = FIELDS.D;
  const scales = new Map(spreads.map(({ printed_D }) => [printed_D.unit, printed_D.per_kN_per_mm]));
  scales.set(SI.unit, 1);

  // A page with only SI units has no choice, and nor has an office's copy of an earlier page.
  function chosenUnit() {
    return form.elements.unit?.value ?? SI.unit;
  }

  // Read D in the chosen unit, unless another is typed after the number.
  function readD() {
    const unit = chosenUnit();
    const sizes = Object.entries(SI.units);
    for (const [name, scale] of scales) sizes.push([name.toLowerCase(), 1 / scale]);
    const inChosenUnit = sizes.map(([name, size]) => [name, size * scales.get(unit)]);
    FIELDS.D = { unit, units: Object.fromEntries(inChosenUnit) };
    return readInput(form.elements.D);
  }

  // Fill a phrase whose values of D are in the chosen unit. The phrases are written for kN/mm.
  function fillWithD(phrase, values) {
    return fill(phrase.replaceAll(SI.unit, chosenUnit()), values);
  }

  // A spread with its D in the chosen unit. Typing the head of a column gives that very column.
  function spreadInChosenUnit(spread) {
    const unit = chosenUnit();
    if (unit === SI.unit) return spread;
    const { printed_D } = spread;
    if (unit === printed_D.unit) return { ...spread, D: printed_D.texts.map(Number) };
    return { ...spread, D: spread.D.map((D) => Number(withDigits(D * scales.get(unit), 6))) };
  }

  // A rule's D comes in hundredths of a kN/mm, which give it back to a tenth of a kip/in.
  function ruleInChosenUnit(rule) {
    const unit = chosenUnit();
    if (unit === SI.unit) return rule;
    return { ...rule, D: rule.D.map((D) => Number((D * scales.get(unit)).toFixed(1))) };
  }

  // A spread's title with the D that was typed, and with that D in the spread's own unit too.
  function titleAt(spread, D) {
    const title = fillWithD(PHRASES.at_D, { title: spread.title, D: withDigits(D, 6) });
    const { unit } = spread.printed_D;
    if (unit === chosenUnit()) return title;
    const inOwnUnit = (D / scales.get(chosenUnit())) * scales.get(unit);
    return `${title} = ${withDigits(inOwnUnit, 4)} ${unit}`;
  }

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

  // Whether the error of interpolating could carry a value past its limit.
  function mayExceed(value, quantity, index) {
    return Math.abs(value) > (quantity.limits[index] ?? Infinity) * (1 - quantity.error / 100);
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
      } else if (!spread.D.includes(D) && mayExceed(value, quantity, index)) {
        cell.append(element("b", `?${withDecimals(value, quantity.decimals)}`, { className: "close" }));
      } else {
        cell.append(withDecimals(value, quantity.decimals));
      }
    }
  }

  function resultsTable(spread, D) {
    const table = element("table", "", { className: "plain stacked" });
    const head = table.createTHead();
    // A browser repeats a table's head on every printed page, so the case goes there too.
    const caption = element("th", titleAt(spread, D));
    caption.colSpan = spread.quantities.length + 1;
    const captionRow = head.insertRow();
    captionRow.className = "caption";
    captionRow.append(caption);
    const headings = head.insertRow();
    headings.append(element("th", panel.dataset.damage, { scope: "col", className: "stub" }));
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
    title.append(element("a", titleAt(spread, D), { href: spread.page }));
    const parts = [title];
    if (!spread.D.includes(D) && spread.quantities.some((quantity) => quantity.coarse)) {
      const low = spread.D.findLast((listed) => listed < D);
      const high = spread.D.find((listed) => listed > D);
      parts.push(element("p", fillWithD(PHRASES.coarse_D, { low, high }), { className: "warning" }));
    }
    const results = resultsTable(spread, D);
    if (results.querySelector(".close")) parts.push(element("p", PHRASES.close_to_limit, { className: "warning" }));
    return [...parts, results];
  }

  function spreadNotes(spread) {
    const notes = element("ul", "", { className: "notes" });
    notes.append(element("li", spread.facts.join(" · ")));
    for (const innerHTML of spread.notes_html) notes.append(element("li", "", { innerHTML }));
    return [element("h3", fill(PHRASES.notes_on, spread)), notes];
  }

  // The rules for the chosen rail and vehicle. One that lists its own wheels has no vehicle's name,
  // and comes last.
  function chosenRules() {
    const { rail, vehicle } = form.elements;
    const onRail = rules.filter((rule) => rule.rail === rail.value);
    return [vehicle.value, ""].flatMap((name) => onRail.filter((rule) => rule.vehicle === name));
  }

  // A speed is never interpolated. Between two of a rule's values of D, the least in that range counts.
  function speedsTable(rule, D) {
    const column = rule.D.findLastIndex((listed) => listed <= D);
    const table = element("table", "", { className: "plain speeds" });
    const headings = table.createTHead().insertRow();
    headings.append(element("th", PHRASES.up_to, { scope: "col", className: "stub" }));
    headings.append(element("th", fillWithD(PHRASES.rule_caption, { speed: rule.unit, D: withDigits(D, 6) }), { scope: "col" }));
    const body = table.createTBody();
    for (const entry of rule.rows) {
      const { speeds, marks } = rule.D[column] === D ? entry : entry.between;
      const row = body.insertRow();
      row.append(element("th", entry.damage, { scope: "row" }));
      row.insertCell().append(`${speeds[column]} ${marks[column]}`.trim());
    }
    return framed(table);
  }

  // A rule that lists its own wheels is shown under every vehicle, which may be a heavier one.
  function otherTrainWarning(rule) {
    if (rule.vehicle) return [];
    const vehicle = form.elements.vehicle.selectedOptions[0].text;
    return [element("p", fill(PHRASES.other_train, { vehicle }), { className: "warning" })];
  }

  function ruleAnswer(rule, D) {
    const title = element("h3");
    title.append(element("a", rule.title, { href: encodeURI(rule.page) }));
    const section = element("section", "", { className: "rule" });
    const [low, high] = [rule.D[0], rule.D.at(-1)];
    if (low <= D && D <= high) {
      const cautions = rule.cautions.map((text) => element("p", text, { className: "warning" }));
      const conditions = element("ul", "", { className: "conditions" });
      conditions.append(...rule.conditions.map((text) => element("li", text)));
      const basis = element("p", rule.basis.join(" · "), { className: "notes" });
      section.append(title, ...otherTrainWarning(rule), element("p", rule.headline), ...cautions, speedsTable(rule, D), conditions, basis);
    } else {
      section.className = "no-rule";
      section.append(title, element("p", fillWithD(PHRASES.rule_outside, { low, high })));
    }
    return section;
  }

  // Say which values of D the chosen tables cover: as a hint, or as a warning once D is typed.
  function rangeAnswer(chosen, isTyped) {
    const sentences = new Set();
    for (const spread of chosen) {
      sentences.add(fillWithD(panel.dataset.outside, { low: spread.D[0], high: spread.D.at(-1) }));
    }
    return [element("p", [...sentences].join(" "), { className: isTyped ? "warning" : "" })];
  }

  // The design values fill several screens of a phone.
  function linkToSpeeds(sections) {
    const first = sections.find((section) => section.matches(".rule"));
    if (!first) return [];
    first.id = "speeds";
    const paragraph = element("p", "", { className: "downloads" });
    paragraph.append(element("a", PHRASES.to_speeds, { href: "#speeds" }));
    return [paragraph];
  }

  function answerFor(reading) {
    if (reading.fault) return [element("p", reading.fault, { className: "warning" })];
    const D = reading.value;
    const chosen = chosenSpreads().map(spreadInChosenUnit);
    const covering = chosen.filter((spread) => spread.D[0] <= D && D <= spread.D.at(-1));
    const speeds = D === undefined ? [] : chosenRules().map((rule) => ruleAnswer(ruleInChosenUnit(rule), D));
    if (!covering.length) return [...rangeAnswer(chosen, D !== undefined), ...speeds];
    const values = covering.flatMap((spread) => spreadAnswer(spread, D));
    return [...linkToSpeeds(speeds), ...values, ...speeds, ...covering.flatMap(spreadNotes)];
  }

  function update(event) {
    const changes = matchChoices(event?.target);
    answer.replaceChildren(...changes, ...answerFor(readD()));
    saveEntries(form, ENTRIES);
  }

  function restore() {
    restoreEntries(form, ENTRIES);
    update();
  }

  fillSelect("rail");
  fillSelect("vehicle");
  for (const unit of scales.keys()) form.elements.unit?.add(new Option(UNIT_NAMES[unit] ?? unit, unit));
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("pageshow", restore); // after the Back button too
  panel.hidden = false;
}
