"""The page of `explain --html`, in headless Chromium."""

import itertools
import json
import shutil

import pytest
from playwright.sync_api import sync_playwright
from support import DATA, EXAMPLES, WORKED, needs, wait_until

import crosscheck
import greedy
from crosscheck import generate
from crosscheck.cases.generator import RandomGenerator
from crosscheck.gallery import fixed_halves
from crosscheck.pages import packing
from flowmodel.flow.residual import signs_of
from tickets import Instance, format_answer, format_instance, referee, upper_bound

pytestmark = needs("chromium")
FILES = (EXAMPLES / "worked.in", EXAMPLES / "worked-poor.out")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser, cli, tmp_path):
    """Write a page and open it. Any console message, error or other request fails the test."""
    path, trouble, page = tmp_path / "page.html", [], browser.new_page(has_touch=True)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))

    def open_page(*words):
        report = json.loads(cli("explain", *words, "--html", path, "--json").out)
        page.goto(path.as_uri())
        return page, report

    yield open_page
    page.close()
    assert trouble == []


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def tickets(page, selector):
    found = page.locator(selector).evaluate_all("all => all.map(item => item.dataset.ticket)")
    return [tuple(map(int, key.split(","))) for key in found]


def test_the_walk_is_what_json_says(visit):
    page, report = visit(*FILES)
    before = greedy.improve(WORKED, [[0, 1, -1]] * 4, 0).allocation
    assert texts(page, "#total") == [str(report["start"])]
    assert tickets(page, ".moved[data-ticket]") == []
    for count, step in enumerate(report["steps"], start=1):
        page.keyboard.press("ArrowRight") if count % 2 else page.click("#forward")
        assert texts(page, "#total, #sentence") == [str(step["total"]), step["description"]]
        assert f"Lemma {2 if step['kind'] == 'swap' else 3}" in page.text_content("#lemma")
        after = greedy.improve(WORKED, [[0, 1, -1]] * 4, count).allocation
        changed = (before != after) | (signs_of(WORKED, before) != signs_of(WORKED, after))
        assert tickets(page, "#grid .moved") == list(zip(*changed.nonzero(), strict=True))
        assert tickets(page, "#network .moved") == tickets(page, "#grid .moved")
        assert page.text_content("#rise") == f"(+{step['total'] - referee(WORKED, before)})"
        names = [
            node if isinstance(node, str) else ",".join(map(str, node)) for node in step["cycle"]
        ]
        marked = page.locator(".arc.cycle").evaluate_all("all => all.map(arc => arc.dataset.arc)")
        assert sorted(marked) == sorted(map(">".join, itertools.pairwise(names)))
        assert page.locator(".arc.plus, .arc.minus").count() == 2 * WORKED.n * WORKED.k
        prizes = []
        for r in range(WORKED.k):
            row = f"#rounds .row:nth-child({r + 1})"
            places = tickets(page, f"{row} .ticket")
            values = [WORKED.values[place] for place in places]
            assert [after[place] for place in places] == [r] * 4
            assert values == sorted(values)
            prizes.append(sum(abs(value - values[1]) for value in values))
            assert texts(page, f"{row} .pay") == [f"prize {prizes[-1]}median {values[1]}"]
        assert sum(prizes) == step["total"]
        before = after
    assert "optimal" in page.text_content("#ending")
    page.keyboard.press("ArrowLeft")
    page.click("#back")
    assert page.text_content("#count") == "step 3 of 5"


def test_play_runs_to_the_end_and_stops(visit):
    page, _ = visit(*FILES)
    page.clock.install()
    page.click("#play")
    assert page.text_content("#play") == "Pause"
    page.clock.run_for(20_000)
    assert texts(page, "#play, #count") == ["Play", "step 5 of 5"]


def test_pointing_marks_a_ticket_in_every_panel(visit):
    page, _ = visit(*FILES)
    page.hover('#grid [data-ticket="2,1"]')
    assert tickets(page, ".pointed[data-ticket]") == [(2, 1)] * 4
    page.focus("#step")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    assert tickets(page, ".pointed[data-ticket]") == [(0, 1)] * 4
    page.click('#farthest [data-ticket="3,2"]')
    assert tickets(page, ".pointed[data-ticket]") == [(3, 2)] * 3  # it is in no round
    assert page.text_content("main").count("threshold 2b = 11") == 1


def test_the_greedys_own_steps(visit):
    page, report = visit(FILES[0])
    totals = [page.text_content("#total")]
    while not page.text_content("#ending"):
        page.keyboard.press("ArrowRight")
        totals.append(page.text_content("#total"))
        if "is the threshold" in page.text_content("#sentence"):
            gains = [gain for row in report["gains"] for gain in row]
            assert list(map(int, texts(page, ".gain .value"))) == gains
            assert page.locator(".gain.plus").count() == sum(report["pluses"])
    assert totals == ["-23", "-8", "6", "19", *["30"] * 7]
    assert texts(page, ".pay b") == [f"prize {prize}" for prize in report["prizes"]]


def test_the_slider_touches_the_optimum(visit):
    page, report = visit(FILES[0])
    page.focus("#b")
    for twice_b in range(25):
        verdict = page.text_content("#verdict")
        assert f"b = {twice_b / 2:g} the bound is {upper_bound(WORKED, twice_b)}." in verdict
        assert ("touches" in verdict) == (twice_b == report["certificate"])
        marked = [
            abs(int(text[1:]) - twice_b / 2) for text in texts(page, "#farthest :is(.plus, .minus)")
        ]
        assert len(marked) == 8
        assert sum(marked) == upper_bound(WORKED, twice_b)
        page.keyboard.press("ArrowRight")
    assert page.text_content("#count").startswith("step 0 ")


def test_file_names_stay_text_and_a_phone_needs_no_scrolling_sideways(visit, tmp_path):
    name = "<img src=x onerror=alert(1)>$data&amp;" + "long" * 20
    page, _ = visit(shutil.copy(FILES[0], tmp_path / name))
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.text_content("#files") == name
    assert page.locator("img").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    light = page.evaluate("getComputedStyle(document.body).backgroundColor")
    page.emulate_media(color_scheme="dark")
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") != light


def test_full_size_stays_under_two_megabytes(visit, tmp_path):
    instance = generate(1500, 1500, 750)
    (tmp_path / "in").write_text(format_instance(instance))
    (tmp_path / "out").write_text(format_answer(fixed_halves(instance)))
    page, report = visit(tmp_path / "in", tmp_path / "out")
    assert (tmp_path / "page.html").stat().st_size < 2_000_000
    page.keyboard.press("End")
    assert texts(page, "#count, #total") == ["step 1000 of 1000", str(report["total"])]
    assert {colour for colour, _ in tickets(page, "#grid .moved")} == set(
        report["steps"][-1]["colours"]
    )
    assert "short of the optimum" in page.text_content("#ending")
    assert not page.is_visible("#third")
    assert "The flow is left out" in page.inner_text("#no-flow")


def test_a_page_that_runs_out_of_room_says_so(visit, monkeypatch):
    monkeypatch.setattr(packing, "MOST_FRAME_BYTES", 2000)
    page, _ = visit(*FILES)
    page.keyboard.press("End")
    assert "no more of the 5 steps" in page.text_content("#ending")
    page, _ = visit(FILES[0])
    page.keyboard.press("End")
    assert "no more of the 10 steps" in page.text_content("#ending")


@pytest.fixture
def written(tmp_path):
    """The files of an instance, and of any allocation."""

    def write(instance, allocation=None):
        (tmp_path / "in").write_text(format_instance(instance))
        if allocation is None:
            return [tmp_path / "in"]
        (tmp_path / "out").write_text(format_answer((referee(instance, allocation), allocation)))
        return [tmp_path / "in", tmp_path / "out"]

    return write


@pytest.mark.parametrize("family", ["maximal", "uniform"])
def test_sixteen_by_sixteen_fits_whole(visit, written, tmp_path, family):
    page, report = visit(*written(generate(16, 16, 16, family)))
    page.keyboard.press("End")
    assert texts(page, "#count, #total") == ["step 146 of 146", str(report["total"])]
    assert texts(page, ".pay b") == [f"prize {prize}" for prize in report["prizes"]]
    assert (tmp_path / "page.html").stat().st_size < 300_000


def test_a_larger_instance_says_what_it_leaves_out(visit, written):
    page, _ = visit(*written(generate(40, 30, 15)))
    said, circles = {}, []
    for step in range(1, 15):
        page.keyboard.press("ArrowRight")
        said[step] = page.text_content("#left-out")
        if page.is_visible("#circle"):
            skipped = sum(int(text.split()[0]) for text in texts(page, "#circle .skipped"))
            circles.append(skipped + page.locator("#circle circle:not(.ring)").count())
    assert {step: text.split()[2:5] for step, text in said.items() if text} == {
        7: ["294", "more", "gains"],
        14: ["34", "more", "colours"],
    }
    assert circles == [15] * 14
    assert texts(page, "#grid-count, #rounds-count") == ["(6 of 40 shown)", "(6 of 15 shown)"]


def test_a_ticket_that_only_changes_its_sign_is_marked(visit, written):
    game = Instance([[1, 1], [2, 5], [4, 4], [3, 9]], 2)
    page, _ = visit(*written(game, [[0, 1], [1, 0], [1, 0], [1, 0]]))
    page.keyboard.press("ArrowRight")
    assert {colour for colour, _ in tickets(page, "#grid .moved")} == {1, 2, 3}
    assert "was a plus" in page.text_content('#grid [data-ticket="3,0"]')


LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 664}
FLAWS = (DATA / "page_flaws.js").read_text()


@pytest.mark.parametrize("walks", [False, True])
@pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])
@pytest.mark.parametrize(
    ("shape", "stride"), [((4, 3, 2), 1), ((16, 16, 16), 9), ((40, 30, 15), 1)]
)
def test_no_step_moves_a_row_or_leaves_a_blank_or_hides_its_sentence(
    visit, written, shape, stride, screen, walks
):
    game = generate(*shape)
    start = RandomGenerator(0).allocation(game) if walks else None
    page, _ = visit(*written(game, start), *["--steps", 30] * walks)
    page.set_viewport_size(screen)
    page.evaluate("scrollTo(0, 200); document.getElementById('grid').scrollLeft = 1e4")
    assert page.evaluate(FLAWS, stride) == []
    assert page.locator("#stepper").bounding_box()["height"] <= screen["height"] / 3


def test_the_circle_stands_above_rounds_that_are_there_from_the_first_step(visit):
    page, _ = visit(FILES[0])
    assert page.locator("#rounds .slot").count() == WORKED.n * WORKED.k
    page.keyboard.press("End")
    assert page.locator("#rounds .slot").count() == 0
    assert texts(page, "#circle text:not(.label)") == ["2+", "2+"]
    circle, rounds = (page.locator(each).bounding_box() for each in ("#circle", "#rounds"))
    assert circle["y"] + circle["height"] <= rounds["y"]


@pytest.mark.parametrize("files", [FILES, FILES[:1]])
def test_a_laptop_shows_the_worked_instances_flow_at_once(visit, files):
    page, _ = visit(*files)
    page.set_viewport_size(LAPTOP)
    flow = page.locator("#network").bounding_box()
    assert flow["y"] + flow["height"] <= LAPTOP["height"]


def swipe(page, element, right=0, down=0):
    box, session = page.locator(element).bounding_box(), page.context.new_cdp_session(page)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for part in range(11):
        point = {"x": x + right * part / 10, "y": y + down * part / 10}
        kind = "touchMove" if part else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_tapped_ticket_keeps_its_mark_through_swipes_and_steps(visit, written):
    page, _ = visit(*written(generate(6, 6, 3)))
    page.set_viewport_size(PHONE)
    page.tap('#grid [data-ticket="0,1"]')
    swipe(page, '#grid [data-ticket="1,2"]', right=-150)
    wait_until(lambda: page.evaluate("document.getElementById('grid').scrollLeft") > 50)
    swipe(page, '#grid [data-ticket="2,3"]', down=-200)
    wait_until(lambda: page.evaluate("scrollY") > 50)
    page.hover('#grid [data-ticket="3,3"]')
    page.click("#forward")
    assert set(tickets(page, ".pointed[data-ticket]")) == {(0, 1)}
    assert page.evaluate("scrollX") == 0
    colour = "(element) => getComputedStyle(element).backgroundColor"
    chosen = page.eval_on_selector("#grid .pointed", colour)
    assert chosen not in {each.evaluate(colour) for each in page.locator(".moved").all()}


@pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])
@pytest.mark.parametrize("shape", [(4, 3, 2), (16, 16, 4)])
def test_the_slider_for_b_is_free_at_the_foot_of_the_page(visit, written, shape, screen):
    page, _ = visit(*written(generate(*shape)))
    page.set_viewport_size(screen)
    page.evaluate("scrollTo(0, 1e6)")
    box = page.locator("#b").bounding_box()
    page.touchscreen.tap(box["x"] + box["width"] - 3, box["y"] + box["height"] / 2)
    wait_until(lambda: page.input_value("#b") == page.get_attribute("#b", "max"))
    assert page.locator("#b").bounding_box() == box


def test_after_back_the_texts_are_those_of_the_sliders(visit):
    page, _ = visit(*FILES)
    page.fill("#step", "3")
    page.fill("#b", "11")
    page.goto("about:blank")
    page.go_back()
    wait_until(lambda: page.text_content("#count") == "step 3 of 5")
    assert "At b = 5.5 " in page.text_content("#verdict")
    assert (page.input_value("#step"), page.input_value("#b")) == ("3", "11")


def test_the_focus_stays_clear_of_the_controls(visit):
    page, _ = visit(*FILES)
    page.set_viewport_size(PHONE)
    page.evaluate("scrollTo(0, 500)")
    page.focus("#rounds .row:last-child .ticket >> nth=-1")
    for key in [*["ArrowUp"] * 7, "Shift+Tab", "ArrowUp"]:
        page.keyboard.press(key)
        bar, focus = (page.locator(each).bounding_box() for each in ("#stepper", ":focus"))
        assert focus["y"] >= bar["y"] + bar["height"]


def test_one_of_a_thing_and_a_ticket_that_changes_twice(visit, written):
    page, _ = visit(*written(generate(2, 1, 1)))
    assert "2 colours of 1 ticket, 1 round " in page.text_content("#summary")
    page, _ = visit(*written(Instance([[1, 2], [0, 3]], 2), [[0, 1], [0, 1]]))
    page.keyboard.press("ArrowRight")
    assert texts(page, '#grid [data-ticket="0,0"] small') == ["round 1", "was + in 0"]


def test_two_pages_stand_together_in_a_notebook(browser):
    pages = crosscheck.page(WORKED), crosscheck.page(WORKED, [[0, 1, -1]] * 4, title='"><b>')
    notebook = browser.new_page()
    notebook.set_content("".join(page._repr_html_() for page in pages))
    first, second = notebook.main_frame.child_frames
    second.click("#forward")
    assert texts(first, "#count") + texts(second, "#count") == ["step 0 of 10", "step 1 of 5"]
    assert second.text_content("#files") == '"><b>'
