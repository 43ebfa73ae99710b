// The third panel: the flow network, with a frame's flow and its cycle.

// Each node's box, by its name: the sources on the left, then the tickets, then the colours.
function layOut(grid) {
  const tickets = grid.flat();
  const half = 8 + 3.8 * Math.max(2, ...tickets.map((item) => `${item[2]}`.length));
  const level = (colour, number) => 12 + colour * (data.m * 23 + 7) + number * 23;
  const height = level(data.n, 0) - 18;
  const nodes = new Map([
    ["plus", { x: 27, y: height * 0.25, half: 25, text: "plus", kind: "plus" }],
    ["minus", { x: 27, y: height * 0.75, half: 25, text: "minus", kind: "minus" }],
  ]);
  for (const [colour, number, value, , sign, mark] of tickets) {
    const [kind, symbol] = SIGNS[sign];
    const ticket = { x: 150 + half, y: level(colour, number), half, text: symbol + value };
    nodes.set(`ticket,${colour},${number}`, { ...ticket, kind: mark ? `${kind} moved` : kind, key: `${colour},${number}` });
    const y = level(colour, (data.m - 1) / 2);
    nodes.set(`colour,${colour}`, { x: 228 + 2 * half, y, half: 32, text: `colour ${colour}`, kind: "" });
  }
  return { nodes, width: 262 + 2 * half, height };
}

function drawNetwork({ grid, cycle }) {
  const { nodes, width, height } = layOut(grid);
  const hops = new Set(cycle.slice(1).map((head, place) => `${cycle[place]}>${head}`));

  // The cycle fills an arc that it runs along, and empties one that it runs against.
  function arc(tail, head, flow) {
    const [from, to] = [nodes.get(tail), nodes.get(head)];
    let ends = [[from.x + from.half, from.y], [to.x - to.half, to.y]];
    const [along, against] = [hops.has(`${tail}>${head}`), hops.has(`${head}>${tail}`)];
    if (against) ends = ends.reverse();
    const mark = along ? "cycle" : against ? "cycle emptied" : "";
    const points = ends.join(" ");
    const name = against ? `${head}>${tail}` : `${tail}>${head}`;
    return draw("polyline", { points, class: `arc ${flow} ${mark}`, "data-arc": name });
  }

  const arcs = grid.flat().flatMap(([colour, number, , , sign]) => {
    const [ticket, kind] = [`ticket,${colour},${number}`, SIGNS[sign][0]];
    const sources = ["plus", "minus"].map((name) => arc(name, ticket, name === kind ? kind : ""));
    return [...sources, arc(ticket, `colour,${colour}`, kind)];
  });
  arcs.sort((a, b) => a.classList.length - b.classList.length); // the marked ones on top
  const boxes = [...nodes.values()].map(({ x, y, half, text, kind, key }) =>
    draw("g", { class: kind, ...(key && { "data-ticket": key }) },
      draw("rect", { x: x - half, y: y - 9, width: 2 * half, height: 18, rx: 4 }),
      draw("text", { x, y: y + 4 }, text)));
  byId("network").setAttribute("viewBox", `0 0 ${width} ${height}`);
  byId("network").setAttribute("width", width);
  byId("flow").replaceChildren(...arcs, ...boxes);
}
