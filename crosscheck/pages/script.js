// Shows the frames that the library has worked out. It computes positions, and never a total.
const data = JSON.parse(byId("data").textContent);
const frames = [];
for (const patch of data.frames) frames.push(patched(frames.at(-1), patch));
const last = frames.length - 1;
const SIGNS = { 1: ["plus", "+"], "-1": ["minus", "−"], 0: ["", ""] };
let at = 0;
let timer = null;
let pointedAt = null;

// An object has a patch for each key or place that has changed. Anything else is the new value.
function patched(old, patch) {
  if (!old || patch === null || typeof patch !== "object" || Array.isArray(patch)) return patch;
  const copy = Array.isArray(old) ? [...old] : { ...old };
  for (const [key, change] of Object.entries(patch)) copy[key] = patched(old[key], change);
  return copy;
}

function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

function draw(tag, attributes, ...children) {
  const element = document.createElementNS(byId("curve").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// The elements of [place, element] pairs, with a gap wherever places below `size` are left out.
function withGaps(placed, size, gap) {
  const elements = [];
  let next = 0;
  for (const [place, element] of [...placed, [size, ""]]) {
    if (place > next) elements.push(gap(place - next));
    elements.push(element);
    next = place + 1;
  }
  return elements;
}

function row(name, placed, size, ...after) {
  const items = withGaps(placed, size, (count) => make("span", "gap", `… ${count}`));
  return make("div", "row", make("span", "name", name), make("div", "items", ...items, ...after));
}

function fill(panel, rows, size, noun) {
  const gap = (count) => make("div", "gap", `⋮ ${counted(count, noun)} not shown`);
  byId(panel).replaceChildren(...withGaps(rows, size, gap));
}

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

function roundRow({ number, size, tickets, median, prize }) {
  const placed = tickets.map(([place, item]) => [place, ticket(item, true)]);
  const pay = make("span", "pay");
  if (prize !== null) pay.append(make("b", "", `prize ${prize}`), `median ${median}`);
  return row(`round ${number}`, placed, size, pay);
}

function gainRow(gains, colour) {
  const placed = gains.map(([place, gain, taken, marked]) => {
    const element = chip(gain, taken ? 1 : 0, marked, taken ? "taken" : "");
    element.classList.add("gain");
    return [place, element];
  });
  return row(`colour ${colour}`, placed, data.k);
}

// Rounds that are left out take one place on the circle, which says how many they are.
function drawCircle(stops) {
  const placed = stops.map((stop) => [stop[0], stop]);
  const slots = withGaps(placed, data.k, (count) => count).filter(Boolean);
  const parts = slots.flatMap((slot, place) => {
    const angle = (2 * Math.PI * place) / slots.length;
    const [x, y] = [Math.sin(angle), -Math.cos(angle)];
    if (!Array.isArray(slot))
      return [draw("text", { x: 76 * x, y: 76 * y + 4, class: "skipped" }, `${slot} more`)];
    const [round, pluses, laid] = slot;
    return [
      draw("circle", { cx: 76 * x, cy: 76 * y, r: 14, class: laid ? "laid" : "" }),
      draw("text", { x: 76 * x, y: 76 * y + 4 }, `${pluses}+`),
      draw("text", { x: 103 * x, y: 101 * y + 4, class: "label" }, `${round}`),
    ];
  });
  const caption = draw("text", { y: 4, class: "label" }, "pluses in each round");
  byId("circle").replaceChildren(draw("circle", { r: 76, class: "ring" }), caption, ...parts);
  byId("circle").toggleAttribute("hidden", !stops.length);
}

function show(step) {
  at = Math.min(Math.max(step, 0), last);
  const frame = frames[at];
  const focused = document.activeElement.closest(".rows") && document.activeElement;
  const focusedIn = focused && focused.closest(".rows");
  byId("step").value = at;
  byId("count").textContent = `step ${at} of ${last}`;
  byId("back").setAttribute("aria-disabled", at === 0);
  byId("forward").setAttribute("aria-disabled", at === last);
  byId("sentence").textContent = frame.sentence;
  byId("lemma").textContent = `Lemma ${frame.lemma}: ${data.lemmas[frame.lemma]}.`;
  byId("ending").textContent = at === last ? data.ending : "";
  byId("kind").textContent = frame.signed ? "signed total" : "total";
  byId("total").textContent = frame.total;
  byId("rise").textContent = frame.rise;
  byId("left-out").textContent = frame.left_out;

  const colours = frame.grid.map((items) => items[0][0]);
  const colourRow = (items, colour) =>
    row(`colour ${colour}`, items.map((item) => [item[1], ticket(item, false)]), data.m);
  const byColour = (rows, asRow) => colours.map((colour, at) => [colour, asRow(rows[at], colour)]);
  const { gains, rounds } = frame;
  fill("grid", byColour(frame.grid, colourRow), data.n, "colour");
  if (gains.length) fill("rounds", byColour(gains, gainRow), data.n, "colour");
  else fill("rounds", rounds.map((round) => [round.number, roundRow(round)]), data.k, "round");
  byId("beside").textContent = gains.length ? "Gains, largest first" : "Rounds, each in order";
  drawCircle(frame.circle);
  if (data.network) drawNetwork(frame);

  // One ticket of each panel takes the Tab key, and the focus survives the redrawing.
  for (const panel of [byId("grid"), byId("rounds")]) {
    const find = (selector) => panel.querySelector(`[data-ticket]${selector}`);
    const kept = panel === focusedIn && find(`[data-ticket="${focused.dataset.ticket}"]`);
    const entry = kept || find(".moved") || find("");
    if (entry) entry.tabIndex = 0;
    if (entry && panel === focusedIn) focusInPlace(entry);
  }
  point(pointedAt);
  keepSizes();
  offerChanges();
}

function point(key) {
  pointedAt = key;
  for (const item of document.querySelectorAll("[data-ticket]"))
    item.classList.toggle("pointed", item.dataset.ticket === key);
}

function play(on) {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = on ? "Pause" : "Play";
  if (!on) return;
  if (at === last) show(0);
  timer = setInterval(() => {
    show(at + 1);
    if (at === last) play(false);
  }, 1400);
}

function go(step) {
  play(false);
  show(step);
}

function onKey(event) {
  if (event.altKey || event.ctrlKey || event.metaKey || event.target.matches("input")) return;
  const steps = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last };
  const along = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (event.key in steps) {
    go(steps[event.key]);
  } else if (along && event.target.dataset.ticket) {
    const all = [...event.target.closest(".rows").querySelectorAll("[data-ticket]")];
    all[all.indexOf(event.target) + along]?.focus();
  } else {
    return;
  }
  event.preventDefault();
}

function showBound() {
  const { tickets, values, stops } = data.slider;
  const stop = stops[byId("b").value];
  const touch = stop.gap === "0" ? make("strong", "", "It touches the optimum, so nothing wins more.")
    : `That is ${stop.gap} above the optimum ${data.optimum}.`;
  byId("b").setAttribute("aria-valuetext", stop.b);
  byId("verdict").replaceChildren(`At b = ${stop.b} the bound is ${stop.bound}. `, touch);
  const rows = values.map((items, colour) => {
    const chips = items.map((value, j) => {
      const element = chip(value, stop.sides[colour][j], false);
      element.dataset.ticket = `${colour},${tickets[j]}`;
      return [tickets[j], element];
    });
    return [colour, row(`colour ${colour}`, chips, data.m)];
  });
  fill("farthest", rows, data.n, "colour");
  point(pointedAt);

  const [low, high] = [stops[0].b, stops.at(-1).b];
  const tallest = Math.max(1, ...stops.map(({ gap }) => Number(gap)));
  const place = ({ b, gap }) => [10 + (380 * (b - low)) / (high - low), 150 - (138 * gap) / tallest];
  const [cx, cy] = place(stop);
  byId("curve").replaceChildren(
    draw("line", { x1: 10, x2: 390, y1: 150, y2: 150 }),
    draw("polyline", { points: stops.map(place).join(" ") }),
    draw("circle", { cx, cy, r: 6 }),
    draw("text", { x: 10, y: 168 }, `optimum ${data.optimum}`),
    draw("text", { x: 10, y: 186 }, `b = ${low}`),
    draw("text", { x: 390, y: 186, class: "end" }, `b = ${high}`),
  );
}

// Columns line up because every ticket and every name is as wide as the longest.
document.body.style.setProperty("--digits", data.digits);
if (!data.whole) document.body.style.setProperty("--name", "5.2rem");

byId("summary").textContent =
  `${data.n} colours of ${counted(data.m, "ticket")}, ${counted(data.k, "round")}` +
  ` · threshold 2b = ${data.threshold}`;
byId("goal").textContent = `optimum ${data.optimum}`;
byId("partial").hidden = data.whole;
byId("third").hidden = !data.network;
byId("no-flow").hidden = data.network;
byId("step").max = last;
byId("b").max = data.slider.stops.length - 1;
byId("back").addEventListener("click", () => go(at - 1));
byId("forward").addEventListener("click", () => go(at + 1));
byId("play").addEventListener("click", () => play(timer === null));
byId("step").addEventListener("input", (event) => go(Number(event.target.value)));
byId("b").addEventListener("input", showBound);
document.addEventListener("keydown", onKey);
for (const name of ["pointerover", "focusin"])
  document.addEventListener(name, (event) => point(event.target.closest?.("[data-ticket]")?.dataset.ticket));
byId("reveal").addEventListener("click", revealChange);
document.addEventListener("focusin", uncover);
addEventListener("scroll", offerChanges, { passive: true });
addEventListener("resize", reserveSizes);
showBound();
reserveSizes();
