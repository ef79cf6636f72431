"use strict";
// Draws states and the table from the page's data, follows links, and searches.
// Text from the grammar only ever goes into text nodes.

/** @typedef {Node | string} Part */
/** @typedef {number | null} SetIndex */
/**
 * Symbols are numbered with the tokens first. Token 0 is the end of input.
 * @typedef {object} GrammarData
 * @property {string[]} names
 * @property {(string | null)[]} aliases One for each token.
 * @property {[lhs: number, rhs: number[], isUseless: boolean][]} rules
 * @property {number[][]} sets
 */
/**
 * A transition is on the symbol of its target.
 * @typedef {[symbol: number, kernel: [rule: number, dot: number, set: SetIndex][],
 *   closure: [lhs: number, set: SetIndex][], targets: number[],
 *   reductions: [rule: number, set: number][], forbidden: number[], accepts: boolean,
 *   conflicts: [token: number, cell: string][], merged: number[]]} StateData
 */

/** @type {(id: string) => HTMLElement} */
const byId = (id) => document.getElementById(id);
/** @type {GrammarData} */
const { names, aliases, rules, sets } = JSON.parse(byId("grammar-data").textContent);
/** @type {StateData[]} */
const states = JSON.parse(byId("state-data")?.textContent ?? "[]");
const isLarge = document.body.classList.contains("large");
/** @type {(symbol: number) => boolean} */
const isToken = (symbol) => symbol < aliases.length;

/** @type {number[][]} The useful rules of each symbol. */
const rulesOf = names.map(() => []);
rules.forEach(([lhs, , isUseless], rule) => isUseless || rulesOf[lhs].push(rule));

/** @type {(tag: string, properties?: object, parts?: Part[]) => HTMLElement} */
function make(tag, properties = {}, parts = []) {
  const element = Object.assign(document.createElement(tag), properties);
  for (const part of parts) element.append(part);
  return element;
}

/** @type {(id: string, text: string | number, className?: string) => HTMLElement} */
const link = (id, text, className = "") => make("a", { href: `#${id}`, className }, [`${text}`]);
/** @type {(symbol: number) => HTMLElement} */
const symbolLink = (symbol) => link(`symbol-${symbol}`, names[symbol], isToken(symbol) ? "t" : "n");
/** @type {(state: number) => HTMLElement} */
const stateLink = (state) => link(`state-${state}`, state);

/**
 * The first `limit` of `values`, and a button that draws the rest.
 * @type {<T>(values: T[], draw: (value: T) => Part, separator: string, limit?: number) => Part[]}
 */
function several(values, draw, separator, limit = 12) {
  const joined = (some) => some.flatMap((value) => [separator, draw(value)]);
  if (values.length <= limit + 2) return joined(values).slice(1);
  const more = make("button", { className: "more" }, [`${values.length - limit} more`]);
  more.addEventListener("click", () => {
    const rest = make("span", { tabIndex: -1 }, joined(values.slice(limit)));
    more.replaceWith(rest);
    rest.focus({ preventScroll: true });
  });
  return [...joined(values.slice(0, limit)).slice(1), " ", more];
}

/** @type {(set: number) => Part[]} */
const lookaheads = (set) => several(sets[set], symbolLink, "/", 6);
/** @type {(parts: Part[]) => HTMLElement} */
const line = (parts) => make("div", { className: "line" }, parts);

/** @type {(item: [number, number, SetIndex]) => HTMLElement} */
function itemLine([rule, dot, set]) {
  const [lhs, rhs] = rules[rule];
  const words = rhs.map(symbolLink);
  words.splice(dot, 0, make("span", { className: "dot" }, ["•"]));
  const ending = set === null ? [] : [", ", ...lookaheads(set)];
  return line([link(`rule-${rule}`, names[lhs]), " →", ...words.flatMap((w) => [" ", w]), ...ending]);
}

/** Links for a cell such as `s5/r2`. @type {(cell: string) => Part[]} */
function cellLinks(cell) {
  const draw = (action) => {
    const [, kind, number] = action.match(/^([sr])(\d+)$/) ?? [];
    return kind ? link(`${kind === "s" ? "state" : "rule"}-${number}`, action) : action;
  };
  return several(cell.split("/"), draw, "/");
}

/** @type {(state: number) => Part[]} */
function actionLines(state) {
  const [, , , , reductions, forbidden, accepts] = states[state];
  return [
    ...(accepts ? [line(["acc on ", symbolLink(0)])] : []),
    ...reductions.map(([rule, set]) => line([...cellLinks(`r${rule}`), " on ", ...lookaheads(set)])),
    ...(forbidden.length ? [line(["err on ", ...several(forbidden, symbolLink, "/")])] : []),
  ];
}

/** @type {(state: number) => Part[]} */
function conflictLines(state) {
  const conflicts = states[state][7];
  if (!conflicts.length) return [];
  const draw = ([token, cell]) =>
    line([make("span", { className: "bad" }, cellLinks(cell)), " on ", symbolLink(token)]);
  const mentions = document.querySelectorAll(`.places a[href="#state-${state}"]`);
  const examples = [...mentions].map((a) => line([link(a.closest("article").id, "see an example")]));
  return [...several(conflicts, draw, ""), ...examples];
}

/** Draws the body of a state, once. @type {(details: HTMLDetailsElement) => void} */
function fillState(details) {
  if (details.children.length > 1) return;
  const state = Number(details.id.slice("state-".length));
  const [, kernel, closure, targets, , , , , merged] = states[state];
  const closureItems = closure.flatMap(([lhs, set]) => rulesOf[lhs].map((rule) => [rule, 0, set]));
  const move = (target) => line(["on ", symbolLink(states[target][0]), " go to ", stateLink(target)]);
  const sources = states.flatMap((other, source) => (other[3].includes(state) ? [source] : []));
  const parts = [
    ["Kernel", several(kernel, itemLine, "", 40)],
    ["Closure", several(closureItems, itemLine, "")],
    ["Moves", several(targets, move, "")],
    ["Actions", actionLines(state)],
    ["Conflicts", conflictLines(state)],
    ["Reached from", several(sources, stateLink, " ")],
    ["Merges", merged.length > 1 ? ["canonical states ", ...several(merged, String, ", ")] : []],
  ].filter(([, body]) => body.length);
  const entries = parts.flatMap(([title, body]) => [make("dt", {}, [title]), make("dd", {}, body)]);
  details.append(make("dl", {}, entries));
}

/** The cells of one state, by symbol. @type {(state: number) => Map<number, string>} */
function cellsOf(state) {
  const [, , , targets, reductions, forbidden, accepts, conflicts] = states[state];
  const symbolOf = (target) => states[target][0];
  return new Map([
    ...targets.map((to) => [symbolOf(to), isToken(symbolOf(to)) ? `s${to}` : `${to}`]),
    ...reductions.flatMap(([rule, set]) => sets[set].map((token) => [token, `r${rule}`])),
    ...forbidden.map((token) => [token, "err"]),
    ...(accepts ? [[0, "acc"]] : []),
    ...conflicts,
  ]);
}

const PAGE_ROWS = Math.max(5, Math.min(100, Math.floor(30000 / names.length / 5) * 5));

/** Draws a page of the table, with only the columns that it uses. @type {(first: number) => void} */
function drawTable(first) {
  const rows = states.slice(first, first + PAGE_ROWS).map((_, offset) => cellsOf(first + offset));
  const rank = (symbol) => symbol || aliases.length - 0.5;
  const columns = [...new Set(rows.flatMap((cells) => [...cells.keys()]))];
  columns.sort((a, b) => rank(a) - rank(b));
  const firstGoto = columns.find((symbol) => !isToken(symbol));
  const border = (symbol) => (symbol === firstGoto ? "goto" : "");
  const head = (symbol) => make("th", { scope: "col", className: border(symbol) }, [symbolLink(symbol)]);
  const cell = (symbol, text = "") => {
    const parts = !text ? [] : isToken(symbol) ? cellLinks(text) : [stateLink(Number(text))];
    return make("td", { className: text.includes("/") ? "bad" : border(symbol) }, parts);
  };
  const row = (cells, offset) => {
    const state = make("th", { scope: "row" }, [stateLink(first + offset)]);
    return make("tr", {}, [state, ...columns.map((symbol) => cell(symbol, cells.get(symbol)))]);
  };
  const header = make("tr", {}, [make("th", { scope: "col" }, ["State"]), ...columns.map(head)]);
  byId("grid").replaceChildren(make("thead", {}, [header]), make("tbody", {}, rows.map(row)));
}

/** Draws the table and its pager, once. @type {() => void} */
function fillTable() {
  if (!byId("grid") || byId("grid").children.length) return;
  const pages = make("select", { ariaLabel: "States shown" });
  for (let first = 0; first < states.length; first += PAGE_ROWS) {
    const last = Math.min(first + PAGE_ROWS, states.length) - 1;
    pages.append(make("option", { value: first }, [`States ${first} to ${last}`]));
  }
  const turn = (step) => {
    pages.selectedIndex = (pages.selectedIndex + step + pages.length) % pages.length;
    drawTable(Number(pages.value));
  };
  const button = (text, step) => make("button", { onclick: () => turn(step) }, [text]);
  pages.addEventListener("change", () => turn(0));
  byId("pager").append(button("Previous", -1), pages, button("Next", 1));
  byId("pager").hidden = pages.length < 2;
  turn(0);
}

/** Tells the style sheet how much of the window the bar covers. @type {() => void} */
function measureBar() {
  document.documentElement.style.setProperty("--bar", `${document.querySelector("header").offsetHeight}px`);
}

/** Shows whatever the address names, and puts the keyboard there. @type {() => void} */
function follow() {
  const target = byId(location.hash.slice(1));
  const section = target?.closest("section") ?? byId("rules");
  for (const tab of document.querySelectorAll("nav a")) {
    const isShown = tab.hash === `#${section.id}`;
    byId(tab.hash.slice(1)).classList.toggle("shown", isShown);
    tab.ariaCurrent = isShown && isLarge ? "page" : null;
  }
  if (section.id === "table") fillTable();
  if (!target) return;
  if (target.matches(".state")) openState(target);
  measureBar();
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  target.scrollIntoView({ block: target.matches("tr") ? "center" : "start" });
}

/** @type {(details: HTMLDetailsElement) => void} */
function openState(details) {
  fillState(details);
  details.open = true;
}

/** @typedef {{id: string, kind: string, text: string, rank: number}} Match */

/** The best first: numbers, whole names, starts of names, other names, rules. @type {(query: string) => Match[]} */
function search(query) {
  const wanted = query.toLowerCase().replace(/\s+/g, " ");
  const matches = [];
  const ruleText = ([lhs, rhs]) => `${names[lhs]} → ${rhs.map((it) => names[it]).join(" ") || "ε"}`;
  const [, kind, digits] = wanted.match(/^(state|s|rule|r|) ?(\d+)$/) ?? [];
  const number = Number(digits);
  if (number < states.length && kind[0] !== "r") {
    matches.push({ id: `state-${number}`, kind: "state", text: `State ${number}`, rank: 0 });
  }
  names.forEach((name, symbol) => {
    const text = aliases[symbol] ? `${name} ${JSON.stringify(aliases[symbol])}` : name;
    const at = text.toLowerCase().indexOf(wanted);
    const rank = name === query ? 1 : name.toLowerCase() === wanted ? 2 : at === 0 ? 3 : 4;
    const kind = isToken(symbol) ? "token" : "nonterminal";
    if (at >= 0) matches.push({ id: `symbol-${symbol}`, kind, text, rank });
  });
  const asRule = wanted.replace(/^(\w+) ?(:|->) ?/, "$1 → ");
  rules.forEach((rule, index) => {
    const [text, isNamed] = [ruleText(rule), index === number && kind[0] !== "s"];
    if (isNamed || [wanted, asRule].some((it) => text.toLowerCase().includes(it))) {
      matches.push({ id: `rule-${index}`, kind: `rule ${index}`, text, rank: isNamed ? 0 : 5 });
    }
  });
  return matches.sort((a, b) => a.rank - b.rank);
}

/** @type {() => void} */
function showResults() {
  const SHOWN = 50;
  const query = byId("search").value.trim();
  const matches = query ? search(query) : [];
  const items = matches.slice(0, SHOWN).map(({ id, kind, text }) => {
    const parts = [make("small", {}, [kind]), make("code", {}, [text])];
    return make("li", {}, [make("a", { href: `#${id}` }, parts)]);
  });
  const remark = matches.length ? `${matches.length - SHOWN} more` : "Nothing found";
  if (!matches.length || matches.length > SHOWN) items.push(make("li", { className: "remark" }, [remark]));
  byId("results").replaceChildren(...items);
  byId("results").hidden = !query;
}

/** `/` searches, the arrows choose, Enter follows and Escape closes. @type {(event: KeyboardEvent) => void} */
function onKey(event) {
  const stops = [byId("search"), ...byId("results").querySelectorAll("a")];
  const at = stops.indexOf(document.activeElement);
  const step = { ArrowDown: 1, ArrowUp: stops.length - 1 }[event.key];
  if (event.key === "/" && at !== 0 && !event.ctrlKey && !event.metaKey) {
    stops[0].focus();
    stops[0].select();
  } else if (at >= 0 && step) {
    stops[(at + step) % stops.length].focus();
  } else if (at === 0 && event.key === "Enter") {
    stops[1]?.click();
  } else if (at >= 0 && event.key === "Escape") {
    stops[0].focus();
    byId("results").hidden = true;
  } else {
    return;
  }
  event.preventDefault();
}

for (const place of document.querySelectorAll("[data-set]")) {
  place.append(...several(sets[place.dataset.set], symbolLink, " "));
}
if (!isLarge) {
  document.querySelectorAll(".state").forEach(openState);
  fillTable();
}
document.addEventListener("toggle", ({ target }) => target.matches(".state") && fillState(target), true);
document.addEventListener("keydown", onKey);
document.addEventListener("click", ({ target }) => {
  if (target !== byId("search")) byId("results").hidden = true;
  // A link to where the address already points raises no event.
  if (target.closest("a")?.getAttribute("href") === location.hash) follow();
});
byId("search").addEventListener("input", showResults);
byId("search").addEventListener("focus", showResults);
addEventListener("hashchange", follow);
addEventListener("resize", measureBar);
measureBar();
follow();
