// @ts-check
"use strict";

/**
 * @typedef {{ column: number, value: number, name: string }} Choice
 * @typedef {{ categories: string[], choices: Choice[], frames: (number | null)[][],
 *   infeasible: [number, number][] }} PairData
 * @typedef {"covered" | "infeasible" | "uncovered"} State
 * @typedef {{ state: State, text: string, label: string }} Square
 * @typedef {{ label: string, short: string, group: number }} Heading
 * @typedef {(choices: Choice[]) => void} ShowCases
 */

/** With more choices, the matrix shows categories, and choices only for the two selected. */
const MOST_CHOICES = 40;

/** The characters of a heading in the matrix. */
const HEADING = 30;

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function make(name, className, ...children) {
  const element = document.createElement(name);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @param {Element} root @param {string} selector */
const find = (root, selector) => /** @type {HTMLElement} */ (root.querySelector(selector));

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Cuts the middle, as long names tend to differ at an end. @param {string} name @param {number} most */
function shortened(name, most) {
  const characters = [...name];
  if (characters.length <= most) return name;
  const start = Math.floor(most / 2);
  return [...characters.slice(0, start), "…", ...characters.slice(start + 1 - most)].join("");
}

/** @param {Element} article */
function enableFolding(article) {
  const button = find(article, ".unfold");
  const tree = find(article, ".tree");
  const lists = [...tree.querySelectorAll("details")];
  const isUnfolded = () => lists.every((list) => list.open);
  button.addEventListener("click", () => {
    const open = !isUnfolded();
    for (const list of lists) list.open = open;
  });
  tree.addEventListener("toggle", () => {
    button.textContent = isUnfolded() ? "Fold all" : "Unfold all";
  }, true);
}

/** @param {Element} cases @returns {ShowCases} */
function enableFilter(cases) {
  const selects = [...cases.querySelectorAll("select")];
  const rows = [...find(cases, "tbody").querySelectorAll("tr")];
  const frames = rows.map((row) => (row.dataset.frame ?? "").split(","));
  const apply = () => {
    const wanted = [...selects.entries()].filter(([, select]) => select.value !== "");
    rows.forEach((row, at) => {
      row.hidden = wanted.some(([column, select]) => frames[at][column] !== select.value);
    });
    const names = wanted.map(([, select]) =>
      `${select.previousSibling?.textContent}.${select.selectedOptions[0].text}`);
    const shown = rows.filter((row) => !row.hidden).length;
    find(cases, "[role=status]").textContent = names.length
      ? `${shown} of ${counted(rows.length, "case")} with ${names.join(" && ")}`
      : counted(rows.length, "case");
  };
  /** @type {ShowCases} */
  const choose = (choices) => {
    for (const select of selects) select.value = "";
    for (const { column, value } of choices) selects[column].value = String(value);
    apply();
  };
  cases.addEventListener("change", apply);
  find(cases, ".clear").addEventListener("click", () => choose([]));
  apply();
  return (choices) => {
    choose(choices);
    find(cases, ".scroll").focus({ preventScroll: true });
    find(cases, "[role=status]").scrollIntoView();
  };
}

/**
 * A table that is one tab stop, in which arrow keys move. It starts on its first worst square.
 * Each row's squares must start at the left, with no hole between them.
 * @param {string} name
 * @param {Heading[]} rows
 * @param {Heading[]} columns
 * @param {(row: number, column: number) => Square | null} squareAt
 * @param {(row: number, column: number) => void} onSelect
 */
function grid(name, rows, columns, squareAt, onSelect) {
  /** @param {"row" | "col"} scope @returns {(heading: Heading) => HTMLElement} */
  const heading = (scope) => ({ label, short }) =>
    Object.assign(make("th", "", make("span", "", short)), { scope, title: label });
  /** @param {Heading[]} all @param {number} at */
  const startsGroup = (all, at) => at > 0 && all[at].group !== all[at - 1].group;
  const [sides, tops] = [rows.map(heading("row")), columns.map(heading("col"))];
  const cells = rows.map((_, row) => columns.flatMap((_, column) => {
    const square = squareAt(row, column);
    if (!square) return [];
    const cell = make("td", square.state, square.text);
    cell.classList.toggle("first-column", startsGroup(columns, column));
    cell.title = cell.ariaLabel = `${columns[column].label} && ${rows[row].label}: ${square.label}`;
    cell.tabIndex = -1;
    return [cell];
  }));
  const lines = cells.map((line, row) =>
    make("tr", startsGroup(rows, row) ? "first-row" : "", sides[row], ...line));
  const head = make("thead", "", make("tr", "", make("td", ""), ...tops));
  const table = make("table", "matrix", head, make("tbody", "", ...lines));
  Object.assign(table, { role: "grid", ariaLabel: name });
  const box = make("div", "scroll", table);

  let [row, column] = [0, 0];
  /** @param {boolean} isOn */
  const highlight = (isOn) => {
    Object.assign(cells[row][column], { tabIndex: isOn ? 0 : -1, ariaSelected: String(isOn) });
    for (const th of [sides[row], tops[column]]) th.classList.toggle("current", isOn);
  };
  /** @param {HTMLTableCellElement} cell */
  const select = (cell) => {
    highlight(false);
    row = /** @type {HTMLTableRowElement} */ (cell.parentElement).sectionRowIndex;
    column = cell.cellIndex - 1;
    highlight(true);
    onSelect(row, column);
  };
  table.addEventListener("focusin", ({ target }) => {
    if (!(target instanceof HTMLTableCellElement)) return;
    if (target !== cells[row][column]) select(target);
    if (!target.matches(":focus-visible")) return;
    // The headings stay put, and would cover a square at the edge.
    box.style.scrollPadding = `${head.offsetHeight}px 0 0 ${sides[0].offsetWidth}px`;
    target.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
  table.addEventListener("keydown", (event) => {
    /** @type {Record<string, [number, number] | undefined>} */
    const moves = {
      ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1],
      PageUp: [-10, 0], PageDown: [10, 0], Home: [0, -Infinity], End: [0, Infinity],
    };
    const move = moves[event.key];
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    /** @template T @param {T[]} items @param {number} at */
    const nearest = (items, at) => items[Math.max(0, Math.min(at, items.length - 1))];
    nearest(nearest(cells, row + move[0]), column + move[1]).focus({ preventScroll: true });
  });
  select(table.querySelector("td.uncovered") ?? table.querySelector("td.infeasible") ?? cells[0][0]);
  return box;
}

/** The choices are named by their positions in `choices`, the earlier one first. */
class Pairs {
  /** @param {PairData} data @param {NodeListOf<Element>} reasons for the infeasible pairs */
  constructor({ categories, choices, frames, infeasible }, reasons) {
    this.categories = categories;
    this.choices = choices;
    this.reasons = new Map(infeasible.map(([a, b], at) => [this.key(a, b), reasons[at]]));
    this.holders = choices.map(({ column, value }) =>
      frames.filter((frame) => frame[column] === value));
    /** For each category that has any, its choices. @type {number[][]} */
    this.groups = categories
      .map((_, column) => choices.flatMap((choice, at) => (choice.column === column ? [at] : [])))
      .filter((group) => group.length > 0);
  }

  /** @param {number} a @param {number} b */
  key(a, b) {
    return a * this.choices.length + b;
  }

  /** @param {number} at @returns {Heading} */
  heading(at) {
    const { column, name } = this.choices[at];
    const category = this.categories[column];
    const choice = shortened(name, Math.max(HEADING / 2, HEADING - category.length));
    const short = `${shortened(category, Math.max(HEADING / 2, HEADING - choice.length))}.${choice}`;
    return { label: `${category}.${name}`, short, group: column };
  }

  /** @param {number} a @param {number} b @returns {Square} */
  square(a, b) {
    if (this.reasons.has(this.key(a, b))) return { state: "infeasible", text: "×", label: "infeasible" };
    const { column, value } = this.choices[b];
    const count = this.holders[a].filter((frame) => frame[column] === value).length;
    if (count === 0) return { state: "uncovered", text: "!", label: "feasible, but not covered" };
    return { state: "covered", text: String(count), label: `covered by ${counted(count, "ordinary case")}` };
  }

  /** @param {number[]} first @param {number[]} second */
  tally(first, second) {
    const tally = { covered: 0, infeasible: 0, uncovered: 0 };
    for (const a of first) {
      for (const b of second) {
        if (this.choices[a].column < this.choices[b].column) tally[this.square(a, b).state] += 1;
      }
    }
    const label = `${tally.covered} covered, ${tally.infeasible} infeasible, ${tally.uncovered} not covered`;
    return { ...tally, label };
  }
}

/**
 * @param {Pairs} pairs
 * @param {number[]} rows
 * @param {number[]} columns
 * @param {HTMLElement} answer says more about the selected pair
 * @param {ShowCases} showCases
 */
function choiceGrid(pairs, rows, columns, answer, showCases) {
  const [sides, tops] = [rows, columns].map((all) => all.map((at) => pairs.heading(at)));
  /** @param {number} row @param {number} column */
  const squareAt = (row, column) =>
    tops[column].group < sides[row].group ? pairs.square(columns[column], rows[row]) : null;
  return grid("Pairs of choices", sides, tops, squareAt, (row, column) => {
    const [a, b] = [columns[column], rows[row]];
    const { state, label } = pairs.square(a, b);
    const name = make("code", "", `${tops[column].label} && ${sides[row].label}`);
    const reason = pairs.reasons.get(pairs.key(a, b));
    const why = reason ? [": ", reason.cloneNode(true)] : [];
    answer.replaceChildren(make("p", "", name), make("p", "", `This pair is ${label}`, ...why, "."));
    if (state === "covered") {
      const button = make("button", "", "Show its cases");
      button.addEventListener("click", () => showCases([pairs.choices[a], pairs.choices[b]]));
      answer.append(make("p", "", button));
    }
  });
}

/** @param {Pairs} pairs @param {(rows: number[], columns: number[]) => void} onSelect */
function categoryGrid(pairs, onSelect) {
  const { groups } = pairs;
  const labels = groups.map(([at]) => pairs.categories[pairs.choices[at].column]);
  const names = labels.map((label) => ({ label, short: shortened(label, HEADING), group: 0 }));
  /** @param {number} row @param {number} column @returns {Square | null} */
  const squareAt = (row, column) => {
    if (column > row) return null;
    const { uncovered, infeasible, label } = pairs.tally(groups[column], groups[row + 1]);
    if (uncovered) return { state: "uncovered", text: "!", label };
    return infeasible ? { state: "infeasible", text: "×", label } : { state: "covered", text: "", label };
  };
  const box = grid("Pairs of categories", names.slice(1), names.slice(0, -1), squareAt,
    (row, column) => onSelect(groups[row + 1], groups[column]));
  box.classList.add("overview");
  return box;
}

/** @param {HTMLElement} root @param {ShowCases} showCases */
function drawPairs(root, showCases) {
  const reasons = /** @type {Element} */ (root.parentElement).querySelectorAll(".reasons td span");
  const pairs = new Pairs(JSON.parse(root.dataset.pairs ?? ""), reasons);
  const all = pairs.groups.flat();
  const answer = Object.assign(make("div", "answer"), { role: "status" });
  const [matrices, side] = [make("div", "matrices"), make("div", "side")];
  let hint = "Click a square, or move with the arrow keys.";
  if (all.length <= MOST_CHOICES || pairs.groups.length === 2) {
    const [rows, columns] = [pairs.groups.slice(1).flat(), pairs.groups.slice(0, -1).flat()];
    side.append(answer);
    matrices.append(choiceGrid(pairs, rows, columns, answer, showCases), side);
  } else {
    hint += " The large matrix marks the worst pair of each two categories, and the small one shows their choices.";
    const overview = categoryGrid(pairs, (rows, columns) =>
      side.replaceChildren(choiceGrid(pairs, rows, columns, answer, showCases), answer));
    matrices.append(overview, side);
  }
  const keys = [["covered", "2", "cases that cover it"], ["infeasible", "×", "infeasible"], ["uncovered", "!", "not covered"]];
  const legend = make("p", "legend", ...keys.map(([state, sign, meaning]) =>
    make("span", "", make("span", state, sign), meaning)));
  const total = make("p", "total", `Pairs of ordinary choices: ${pairs.tally(all, all).label}.`);
  root.append(total, make("p", "muted", hint), legend, matrices);
}

document.documentElement.classList.add("has-script");
for (const article of document.querySelectorAll("article")) {
  enableFolding(article);
  const [cases, pairs] = [".cases", ".pairs"].map((selector) => article.querySelector(selector));
  const showCases = cases && enableFilter(cases);
  if (showCases && pairs instanceof HTMLElement) drawPairs(pairs, showCases);
}
