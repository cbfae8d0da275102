"use strict";
// The page reads well without this script, which adds the filters and the links into them.
const FIRST_CASES = 100;
const form = document.getElementById("filters");
const { search, status: statusChoice, rule, fault } = form.elements;
const choices = [statusChoice, rule, fault];
const showAll = document.getElementById("show-all");
const rows = [...document.getElementById("case-list").children];

const labels = (select) => new Map([...select.options].map(({ value, text }) => [value, text]));
const [ruleNames, faultNames] = [labels(rule), labels(fault)];
const values = (row, name) => row.dataset[name].split(" ").filter(Boolean);

const texts = new Map();
function searchText(row) {
  if (!texts.has(row)) {
    const rules = values(row, "rule").map((place) => ruleNames.get(place));
    texts.set(row, [row.textContent, ...rules].join(" ").toLowerCase());
  }
  return texts.get(row);
}

function filter(most = FIRST_CASES) {
  const terms = search.value.toLowerCase().matchAll(/"([^"]+)"|\S+/g);
  const words = [...terms].map(([word, quoted]) => quoted ?? word);
  const chosen = choices.filter((select) => select.value);
  const matches = rows.filter((row) =>
    chosen.every((select) => values(row, select.name).includes(select.value)) &&
    words.every((word) => searchText(row).includes(word)));
  const shown = new Set(matches.slice(0, most));
  for (const row of rows) row.hidden = !shown.has(row);
  document.getElementById("matches").textContent = `${matches.length} of ${rows.length}`;
  showAll.hidden = shown.size === matches.length;
  showAll.textContent = `Show all ${matches.length}`;
  return matches;
}

// A case's links to its rules and faults are made when it is first opened.
function addLinks(row) {
  const line = Object.assign(document.createElement("p"), { className: "links" });
  const link = (textContent, href) =>
    line.append(Object.assign(document.createElement("a"), { textContent, href }));
  line.append(...values(row, "status").slice(1));
  for (const place of values(row, "fault")) {
    const [name] = faultNames.get(place).split(" ");
    link(name, `#${name}`);
  }
  for (const place of values(row, "rule")) link(ruleNames.get(place), `#rule-${place}`);
  row.lastElementChild.prepend(line);
}

function openFault(hash) {
  const target = document.getElementById(hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link) return;
  openFault(link.hash);
  if (Object.keys(link.dataset).length === 0) return;
  for (const field of form.elements) field.value = link.dataset[field.name] ?? "";
  const exact = filter().find((row) => row.querySelector("code").textContent === search.value);
  if (exact) exact.open = true;
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || form.contains(event.target)) return;
  event.preventDefault();
  search.focus();
});
for (const row of rows) row.addEventListener("toggle", () => addLinks(row), { once: true });
form.addEventListener("input", () => filter());
form.addEventListener("submit", (event) => event.preventDefault());
showAll.addEventListener("click", () => filter(Infinity)[FIRST_CASES].firstElementChild.focus());

form.hidden = false;
filter();
openFault(location.hash);
