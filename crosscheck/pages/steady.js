// Keeps the page still under the hand: a step moves nothing, and scrolls only when asked to.
const byId = (id) => document.getElementById(id);
const box = (element) => element.getBoundingClientRect();
const VARYING = ["story", "remarks", "grid", "rounds", "second", "pushed"];
const MOST_MEASURED = 12; // frames, at even steps
const MARGIN = 8;
let measuredWidth = null;
let isRestoringFocus = false;

// A part that has been so large stays so large. Otherwise all that follows it would move.
function keepSizes() {
  const sizes = VARYING.map((id) => box(byId(id)));
  VARYING.forEach((id, place) => {
    const { style } = byId(id);
    // The gains stand where the rounds will. Their height must not push the circle down later.
    if (id !== "rounds" || !frames[at].gains.length) style.minHeight = `${sizes[place].height}px`;
    if (id === "grid" || id === "rounds") style.minWidth = `${sizes[place].width}px`;
  });
}

// Draws a sample of the frames once, so that each part has its full size from the start.
function reserveSizes() {
  if (innerWidth === measuredWidth) return; // a phone changes only its height as it scrolls
  measuredWidth = innerWidth;
  for (const id of VARYING) Object.assign(byId(id).style, { minHeight: "", minWidth: "" });
  const current = at;
  const largest = (size) => frames.indexOf(frames.reduce((a, b) => (size(b) > size(a) ? b : a)));
  const sample = [
    largest((frame) => frame.sentence.length),
    largest((frame) => frame.left_out.length),
    largest((frame) => frame.pushed.length),
    largest((frame) => frame.grid.flat().length),
    largest((frame) => frame.rounds.flatMap((round) => round.tickets).length),
  ];
  for (let place = 0; place <= MOST_MEASURED; place++) sample.push(Math.round((place * last) / MOST_MEASURED));
  for (const step of new Set(sample)) show(step);
  show(current);
}

// The upper edge of what the controls leave free.
function freeTop() {
  return Math.max(box(byId("stepper")).bottom, 0);
}

// The changed tickets that no panel shows on the screen.
function unseenChanges() {
  const top = freeTop();
  const isSeen = (element) => box(element).top >= top && box(element).bottom <= innerHeight;
  const changed = [...document.querySelectorAll(".moved[data-ticket]")];
  const seen = new Set(changed.filter(isSeen).map((element) => element.dataset.ticket));
  return changed.filter((element) => byId("grid").contains(element) && !seen.has(element.dataset.ticket));
}

// The next of them down the page, or else the first.
function nextChange() {
  const unseen = unseenChanges();
  return unseen.find((element) => box(element).top >= freeTop()) ?? unseen[0];
}

function offerChanges() {
  const change = nextChange();
  byId("reveal").hidden = !change;
  if (change) byId("reveal").textContent = `Show a change ${box(change).top < freeTop() ? "↑" : "↓"}`;
}

function revealChange() {
  const change = nextChange();
  if (!change) return;
  change.scrollIntoView({ block: "center" });
  change.focus();
  offerChanges();
}

function focusInPlace(element) {
  isRestoringFocus = true;
  element.focus({ preventScroll: true });
  isRestoringFocus = false;
}

// The browser brings the focus onto the screen, but may leave it behind the controls.
function uncover({ target }) {
  if (isRestoringFocus || byId("stepper").contains(target)) return;
  requestAnimationFrame(() => scrollBy(0, Math.min(box(target).top - freeTop() - MARGIN, 0)));
}
