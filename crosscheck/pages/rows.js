// The panels of rows. A row is data first: its name, and its cells.
// A cell is a function that makes its element, or else the number of places that a gap stands for.
const SIGNS = { 1: ["plus", "+"], "-1": ["minus", "−"], 0: ["", ""] };
const MOST_EMPTY_SLOTS = 4; // in a round of a large instance

// The items of [place, item] pairs, with a count wherever places below `size` are left out.
function withGaps(placed, size) {
  const items = [];
  let next = 0;
  for (const [place, item] of placed) {
    if (place > next) items.push(place - next);
    items.push(item);
    next = place + 1;
  }
  return size > next ? [...items, size - next] : items;
}

const isGap = (cell) => typeof cell === "number";

function chip(value, sign, marked, ...notes) {
  const [kind, symbol] = SIGNS[sign];
  const lines = notes.filter(Boolean).map((note) => make("small", "", note));
  const classes = `ticket ${kind} ${marked ? "moved" : ""}`;
  return make("div", classes, make("span", "value", symbol + value), ...lines);
}

function ticket([colour, number, value, round, sign, mark], inRound) {
  const where = round >= 0 ? `round ${round}` : sign ? "" : "unused";
  const element = chip(value, sign, mark, inRound ? `colour ${colour}` : where, mark);
  const words = [`colour ${colour}`, `ticket ${number}`, value, SIGNS[sign][0], where, mark];
  element.dataset.ticket = `${colour},${number}`;
  element.tabIndex = -1;
  element.title = words.filter((word) => word !== "").join(", ");
  element.setAttribute("role", "img");
  element.setAttribute("aria-label", element.title);
  return element;
}

function gainChip(gain, taken, marked) {
  const element = chip(gain, taken ? 1 : 0, marked, taken ? "taken" : "");
  element.classList.add("gain");
  return element;
}

function colourRows({ grid }) {
  return grid.map((items) => ({
    name: `colour ${items[0][0]}`,
    cells: withGaps(items.map((item) => [item[1], () => ticket(item, false)]), data.m),
  }));
}

function gainRows({ grid, gains }) {
  return gains.map((items, row) => ({
    name: `colour ${grid[row][0][0]}`,
    cells: withGaps(items.map(([place, ...gain]) => [place, () => gainChip(...gain)]), data.k),
  }));
}

function roundRows({ rounds }) {
  return rounds.map(({ number, size, tickets, median, prize }) => {
    const dealt = withGaps(tickets.map(([place, item]) => [place, () => ticket(item, true)]), size);
    const undealt = data.whole ? data.n - size : Math.min(data.n - size, MOST_EMPTY_SLOTS);
    const slots = Array(undealt).fill(() => make("div", "slot"));
    return { name: `round ${number}`, cells: [...dealt, ...slots], median, prize };
  });
}

function farthestRows({ sides }) {
  const { tickets, values } = data.slider;
  function marked(colour, place) {
    const element = chip(values[colour][place], sides[colour][place], false);
    element.dataset.ticket = `${colour},${tickets[place]}`;
    return element;
  }
  return values.map((_, colour) => ({
    name: `colour ${colour}`,
    cells: withGaps(tickets.map((number, place) => [number, () => marked(colour, place)]), data.m),
  }));
}

// Makes a panel as wide as the longest row that it will have. A gap is half a cell.
function reserveCells(id, allRows) {
  const width = ({ cells }) => cells.length - cells.filter(isGap).length / 2;
  byId(id).style.setProperty("--cells", allRows.reduce((most, row) => Math.max(most, width(row)), 0));
}

function fill(id, rows) {
  const gap = (count) => make("div", "gap", "…", make("small", "", count));
  const elements = rows.map(({ name, cells, median, prize }) => {
    const label = make("div", "name", make("span", "title", name));
    if (prize) label.append(make("span", "pay", make("b", "", `prize ${prize}`), `median ${median}`));
    const items = cells.map((cell) => (isGap(cell) ? gap(cell) : cell()));
    return make("div", "row", label, make("div", "items", ...items));
  });
  byId(id).replaceChildren(...elements);
}
