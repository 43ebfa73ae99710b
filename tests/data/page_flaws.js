// Steps through the page, and gives what is wrong with its layout at the first step that has a flaw.
(stride) => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const box = (element) => element.getBoundingClientRect();
    const places = () => JSON.stringify([scrollY, all(".row, #forward, svg, #bound").map(box)]);
    const rows = () => all("#grid .row, #rounds .row").map((row) => [row.querySelector(".title").textContent, box(row).y]);
    const isSeen = (element) => {
        const { left, right, top, bottom } = [...element.getClientRects()].at(-1);
        return element.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
    };
    const isCut = (each) => each.scrollWidth > each.clientWidth + 1 || each.scrollHeight > each.clientHeight + 1;
    const longestBlank = () => {
        const drawn = all(".items > *, svg, h2, p:not(.reserved), footer").map(box).sort((a, b) => a.top - b.top);
        let [reached, longest] = [0, 0];
        for (const { top, bottom } of drawn) [reached, longest] = [Math.max(reached, bottom), Math.max(longest, top - reached)];
        return longest;
    };
    const [slider, first] = [document.getElementById("step"), places()];
    for (let step = 0; step < Number(slider.max) + stride; step += stride) {
        const before = new Map(rows());
        slider.value = step;
        slider.dispatchEvent(new Event("input"));
        const flaws = [
            ...(places() === first ? [] : ["something moved"]),
            ...(stride > 1 ? [] : rows().filter(([name, y]) => (before.get(name) ?? y) !== y)),
            ...(longestBlank() > innerHeight / 4 ? ["a blank stretch"] : []),
            ...(document.documentElement.scrollWidth > innerWidth ? ["too wide"] : []),
            ...all("#story [id]:not(:empty), #forward").filter((each) => !isSeen(each)).map((each) => each.id),
            ...all(".ticket, .name, .items").filter(isCut).map((each) => each.textContent),
        ];
        if (flaws.length) return [step, ...flaws];
    }
    return [];
}
