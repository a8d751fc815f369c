// What the scripts share: their phrases, the reading of typed numbers, and the memory of forms.
// Each script includes this file, so that it also works in an office's copy of an earlier page.

const PHRASES = {{ words.scripts | tojson }};

// The fields that take a number. `units` gives the size of each unit that may be typed, in the
// field's own unit, and is keyed in lower case without spaces and dots.
const FIELDS = {
  K: { unit: "", units: {} },
  D: { unit: "kN/mm", units: { "kn/mm": 1, "mn/m": 1, "kn/m": 1e-3, "n/mm": 1e-3, "千牛/毫米": 1 } },
  L: { unit: "mm", units: { mm: 1, cm: 10, m: 1000, in: 25.4, 毫米: 1, 厘米: 10, 米: 1000 } },
  // A rail's EI is some thousands of kN·m², so "6,380" cannot mean 6.38 here.
  EI: { unit: "kN·m²", units: { knm2: 1, mnm2: 1000, nm2: 1e-3, 千牛米2: 1 }, thousands: true },
};

// Fill a phrase's blanks from an object of values.
function fill(phrase, values) {
  return phrase.replace(/\{(\w+)\}/g, (blank, name) => values[name] ?? blank);
}

// Make an element that holds plain text.
function element(tag, text = "", properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

// Write a number as the tables do: with a real minus, and never as −0.000.
function withDecimals(value, decimals) {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) !== 0 ? `−${digits}` : digits;
}

// Write a number with at most so many significant digits.
function withDigits(value, digits) {
  return String(Number(value.toPrecision(digits))).replace("-", "−");
}

// The number in a table's cell, or NaN if it holds none.
function cellNumber(cell) {
  const text = cell.textContent.trim().replace("−", "-");
  return text ? Number(text) : NaN;
}

// The values that digits can stand for: with a decimal point first, then with a decimal comma.
// "6.380" is always read with a decimal point, as the tables print it.
function possibleValues(digits) {
  if (/^\d*\.?\d*$/.test(digits)) return [Number(digits)];
  const values = [];
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits)) {
    values.push(Number(digits.replaceAll(",", "")));
  }
  if (/^(\d*|[1-9]\d{0,2}(\.\d{3})+),\d*$/.test(digits)) {
    values.push(Number(digits.replaceAll(".", "").replace(",", ".")));
  }
  return values;
}

// Read a positive number, perhaps with a unit, as typed into the field of that name.
// Returns { value } in the field's unit, or { fault } with a sentence, or {} for an empty field.
function readNumber(name, typed) {
  const field = FIELDS[name];
  const plain = typed.normalize("NFKC").replaceAll("。", ".").trim().toLowerCase();
  if (!plain) return {};
  const blanks = { name, text: typed.trim(), unit: field.unit };
  const notANumber = { fault: fill(PHRASES.not_a_number, blanks) };
  // Unicode's normal form would turn 10³ into 103, and 1½ into 11⁄2.
  if (/\p{Nd}\p{No}/u.test(typed)) return notANumber;

  const ungrouped = plain.replace(/(\d)[ '’](?=\d{3}(?!\d))/g, "$1").replaceAll("−", "-");
  const match = ungrouped.match(/^\+?([\d.,]+)(?:e([-+]?\d+))?\s*(\p{L}.*)?$/u);
  if (!match) return notANumber;
  const [, digits, exponent = "0", typedUnit = ""] = match;

  const unit = typedUnit.replace(/[\s·⋅.*^-]/g, "");
  if (unit && !Object.hasOwn(field.units, unit)) {
    return field.unit ? { fault: fill(PHRASES.unknown_unit, blanks) } : notANumber;
  }
  const unitSize = unit ? field.units[unit] : 1;

  const [first, second] = possibleValues(digits);
  const meansThousands = field.thousands && unitSize === 1 && exponent === "0";
  if (second !== undefined && !meansThousands) {
    return { fault: fill(PHRASES.ambiguous, { ...blanks, first, second }) };
  }
  // Twelve digits drop the rounding error of a unit, so that 0.6 m is exactly 600 mm.
  const value = Number((first * 10 ** Number(exponent) * unitSize).toPrecision(12));
  return value > 0 && Number.isFinite(value) ? { value } : notANumber;
}

// Read an input as `readNumber` does, and mark it if it is at fault.
function readInput(input) {
  const reading = readNumber(input.name, input.value);
  input.setAttribute("aria-invalid", "fault" in reading);
  return reading;
}

// Keep a form's entries for the other pages and languages, until the browser's tab is closed.
// A browser may refuse to store anything; the form then works as if it were new.
function saveEntries(form, key) {
  const entries = Object.fromEntries(new FormData(form));
  try {
    sessionStorage.setItem(`trackgen-${key}`, JSON.stringify(entries));
  } catch {}
}

function restoreEntries(form, key) {
  let entries = {};
  try {
    entries = JSON.parse(sessionStorage.getItem(`trackgen-${key}`)) ?? {};
  } catch {}
  for (const [name, value] of Object.entries(entries)) {
    const control = form.elements[name];
    if (!control) continue;
    // The entry may come from another edition, which has other rails and vehicles.
    if (control.options && ![...control.options].some((option) => option.value === value)) continue;
    control.value = value;
  }
}
