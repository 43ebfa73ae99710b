"""The page of `explain --html`, in headless Chromium."""

import itertools
import json
import shutil

import pytest
from playwright.sync_api import sync_playwright
from support import EXAMPLES, WORKED, needs

import crosscheck
import greedy
from crosscheck import generate
from crosscheck.gallery import fixed_halves
from crosscheck.pages import writing as writer
from tickets import format_answer, format_instance, upper_bound

pytestmark = needs("chromium")
FILES = (EXAMPLES / "worked.in", EXAMPLES / "worked-poor.out")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser, cli, tmp_path):
    """Write a page and open it. Any console message, error or other request fails the test."""
    path, trouble, page = tmp_path / "page.html", [], browser.new_page()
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
        assert texts(page, "#sentence, #total") == [step["description"], str(step["total"])]
        assert f"Lemma {2 if step['kind'] == 'swap' else 3}" in page.text_content("#lemma")
        after = greedy.improve(WORKED, [[0, 1, -1]] * 4, count).allocation
        assert tickets(page, "#grid .moved") == list(zip(*(before != after).nonzero(), strict=True))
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
    assert tickets(page, ".pointed") == [(2, 1)] * 3
    page.focus("#step")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    assert tickets(page, ".pointed") == [(0, 1)] * 3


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


def test_a_page_that_runs_out_of_room_says_so(visit, monkeypatch):
    monkeypatch.setattr(writer, "MOST_FRAME_BYTES", 2000)
    page, _ = visit(*FILES)
    page.keyboard.press("End")
    assert "no more of the 5 steps" in page.text_content("#ending")


def test_two_pages_stand_together_in_a_notebook(browser):
    pages = crosscheck.page(WORKED), crosscheck.page(WORKED, [[0, 1, -1]] * 4, title='"><b>')
    notebook = browser.new_page()
    notebook.set_content("".join(page._repr_html_() for page in pages))
    first, second = notebook.main_frame.child_frames
    second.click("#forward")
    assert texts(first, "#count") + texts(second, "#count") == ["step 0 of 10", "step 1 of 5"]
    assert second.text_content("#files") == '"><b>'
