// Shows the frames that the library has worked out. It computes positions, and never a total.
const data = JSON.parse(byId("data").textContent);
const frames = [];
for (const patch of data.frames) frames.push(patched(frames.at(-1), patch));
const last = frames.length - 1;
const PANELS = { grid: colourRows, gains: gainRows, rounds: roundRows };
let at = 0;
let timer = null;
let chosen = null; // the ticket that was last tapped, clicked or reached by a key
let hovered = null;

// An object has a patch for each key or place that has changed. Anything else is the new value.
function patched(old, patch) {
  if (!old || patch === null || typeof patch !== "object" || Array.isArray(patch)) return patch;
  const copy = Array.isArray(old) ? [...old] : { ...old };
  for (const [key, change] of Object.entries(patch)) copy[key] = patched(old[key], change);
  return copy;
}

// Rounds that are left out take one place on the circle, which says how many they are.
function drawCircle(stops) {
  const placed = stops.map((stop) => [stop[0], stop]);
  const slots = withGaps(placed, data.k);
  const parts = slots.flatMap((slot, place) => {
    const angle = (2 * Math.PI * place) / slots.length;
    const [x, y] = [Math.sin(angle), -Math.cos(angle)];
    if (isGap(slot))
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
}

function storyOf(frame, step) {
  return {
    count: `step ${step} of ${last}`,
    kind: frame.signed ? "signed total" : "total",
    total: frame.total,
    rise: frame.rise,
    goal: `optimum ${data.optimum}`,
    sentence: frame.sentence,
    "left-out": frame.left_out,
    ending: step === last ? data.ending : "",
  };
}

function lemmaOf({ lemma }) {
  return { lemma: `Lemma ${lemma}: ${data.lemmas[lemma]}.` };
}

function pushedOf({ pushed }) {
  return { pushed: pushed || "Each thick arc carries one unit." };
}

function verdictOf({ b, bound, gap }) {
  const above = gap === "0" ? "" : ` That is ${gap} above the optimum ${data.optimum}.`;
  return {
    "at-b": `At b = ${b} the bound is ${bound}.${above}`,
    touch: above ? "" : "It touches the optimum, so nothing wins more.",
  };
}

function show(step) {
  at = Math.min(Math.max(step, 0), last);
  const frame = frames[at];
  const focused = document.activeElement;
  const focusedIn = focused.closest(".rows");
  byId("step").value = at;
  byId("back").setAttribute("aria-disabled", at === 0);
  byId("forward").setAttribute("aria-disabled", at === last);
  write({ ...storyOf(frame, at), ...lemmaOf(frame), ...pushedOf(frame) });
  for (const [id, rowsOf] of Object.entries(PANELS)) fill(id, rowsOf(frame));
  drawCircle(frame.circle);
  if (data.network) drawNetwork(frame);

  // One ticket of each panel takes the Tab key, and the focus survives the redrawing.
  for (const panel of [byId("grid"), byId("rounds")]) {
    const find = (selector) => panel.querySelector(`[data-ticket]${selector}`);
    const kept = panel === focusedIn && find(`[data-ticket="${focused.dataset.ticket}"]`);
    const entry = kept || find(".moved") || find("");
    if (entry) entry.tabIndex = 0;
    if (entry && panel === focusedIn) focusQuietly(entry);
  }
  markChosen();
}

function focusQuietly(element) {
  const before = chosen;
  element.focus({ preventScroll: true });
  chosen = before;
}

function ticketAt({ target }) {
  return target.closest?.("[data-ticket]")?.dataset.ticket;
}

function choose(event) {
  chosen = ticketAt(event) ?? chosen;
  markChosen();
}

// The mouse marks a ticket only until one is chosen.
function hover(event) {
  hovered = event.pointerType === "mouse" ? ticketAt(event) : null;
  markChosen();
}

function markChosen() {
  for (const item of document.querySelectorAll("[data-ticket]"))
    item.classList.toggle("pointed", item.dataset.ticket === (chosen ?? hovered));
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
  const { stops } = data.slider;
  const stop = stops[byId("b").value];
  byId("b").setAttribute("aria-valuetext", stop.b);
  write(verdictOf(stop));
  fill("farthest", farthestRows(stop));
  markChosen();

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

// After the browser's Back, the sliders are where they were left, and the rest must follow them.
function followSliders() {
  show(Number(byId("step").value));
  showBound();
}

function sayHowManyRows(id, shown, all) {
  if (shown < all) write({ [`${id}-count`]: `(${shown} of ${all} shown)` });
}

// Every cell and every text has its room from the first step, so no step moves anything.
document.body.style.setProperty("--digits", data.digits);
for (const [id, rowsOf] of Object.entries(PANELS)) reserveCells(id, frames.flatMap(rowsOf));
reserveCells("farthest", farthestRows(data.slider.stops[0]));
reserve("story", frames.map(storyOf));
reserve("lemma", frames.map(lemmaOf));
reserve("pushed", frames.map(pushedOf));
reserve("verdict", data.slider.stops.map(verdictOf));

byId("summary").textContent =
  `${data.n} colours of ${counted(data.m, "ticket")}, ${counted(data.k, "round")}` +
  ` · threshold 2b = ${data.threshold}`;
sayHowManyRows("grid", frames[0].grid.length, data.n);
sayHowManyRows("rounds", frames[0].rounds.length, data.k);
sayHowManyRows("farthest", data.slider.values.length, data.n);
byId("gains-panel").hidden = !frames[0].gains.length;
byId("circle").toggleAttribute("hidden", !frames[0].circle.length);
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
document.addEventListener("click", choose);
document.addEventListener("focusin", choose);
document.addEventListener("pointerover", hover);
addEventListener("pageshow", () => setTimeout(followSliders));
followSliders();
