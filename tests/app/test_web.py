import json
import re

import pytest
from playwright.sync_api import expect

from balancing import read_line
from tests.support.browser import chromium
from tests.support.lines import EQUIPPED, HARD, SIDED
from tests.support.plant import running
from tests.support.sheets import xlsx

KEY = "page-key"
MARKUP = "<img src=x onerror=alert(1)>"
TABLE = xlsx(
    Line=[
        ["Task", "Name", "Time (s)", "Preds", "Cost"],
        ["A", MARKUP, 6],
        ["B", "Bolt", 4, "A"],
        ["C", "Clip", 5, "B"],
        ["D", "Dry", 3],
    ]
)

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    with running("sqlite", tmp_path_factory.mktemp("plant"), api_keys=KEY) as plant:
        yield plant


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, plant):
    with browser.new_context(viewport={"width": 1400, "height": 1000}) as context:
        page, troubles = context.new_page(), []
        page.on("pageerror", troubles.append)
        page.on("dialog", troubles.append)
        context.on(
            "request", lambda sent: plant.url in sent.url or sent.url.startswith("data:") or troubles.append(sent)
        )
        page.goto(plant.url)
        page.get_by_label("API key").fill(KEY)
        page.get_by_role("button", name="Continue").click()
        yield page
        assert troubles == []


def upload(page, content, name="line.xlsx"):
    page.locator("#file").set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def solve_table(page):
    upload(page, TABLE)
    expect(page.locator("#reading-facts")).to_contain_text("Kept with the tasks: Cost")
    page.get_by_label("Fewest stations").check()
    page.get_by_label("Cycle time (s)").fill("10")
    page.get_by_role("button", name="Balance the line").click()
    expect(page.locator("#verdict")).to_have_text("Proved best")


def task(page, name):
    return page.locator(f"#board [data-task='{name}']")


def loads(page):
    return page.locator("#board .load")


def test_upload_solve_download_and_print(page):
    solve_table(page)
    expect(loads(page)).to_have_text(["9", "9"])
    expect(task(page, "A")).to_contain_text(MARKUP)
    with page.expect_download() as download:
        page.get_by_role("button", name="Excel", exact=True).click()
    assert read_line(download.value.path().read_bytes()).line.current_stations() == {"A": 1, "D": 1, "B": 2, "C": 2}
    with page.expect_popup() as report:
        page.get_by_role("button", name="Printable report").click()
    expect(report.value.locator("section")).to_have_count(2)


def test_move_by_mouse_and_keyboard_then_pin_and_solve_again(page):
    solve_table(page)
    task(page, "A").drag_to(page.locator("#board [data-station='2']"))
    expect(loads(page)).to_have_text(["3", "15"])
    expect(page.locator("#violations")).to_contain_text("over the cycle time 10")
    task(page, "A").press("ArrowLeft")
    expect(page.locator("#violations")).to_be_hidden()
    task(page, "D").press("ArrowRight")
    expect(loads(page)).to_have_text(["6", "12"])
    page.keyboard.press("p")
    page.get_by_role("button", name="Solve again").click()
    expect(page.locator("#verdict")).to_have_text("Proved best")
    expect(loads(page)).to_have_text(["10", "8"])
    expect(task(page, "D")).to_have_class(re.compile("pinned"))


def test_watch_stop_and_come_back_by_the_jobs_link(page):
    upload(page, json.dumps(HARD["line"]).encode(), "hard.json")
    page.get_by_label("The most even loads").check()
    page.get_by_label("Stations", exact=True).fill("140")
    page.get_by_label("Search up to").fill("3600")
    page.get_by_role("button", name="Balance the line").click()
    expect(page.locator("#convergence")).to_contain_text("Gap")
    expect(page.locator("#verdict")).to_have_text("Searching")
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("#message")).to_contain_text("Stopped. 140 stations")
    page.get_by_role("link", name="Linebalance").click()
    page.locator("#jobs a").first.click()
    expect(loads(page)).to_have_count(140)


def test_a_running_line_shows_before_and_after(page):
    page.get_by_role("button", name="running e-bike line").click()
    expect(page.locator("#verdict")).to_have_text("Today")
    page.get_by_role("button", name="Balance the line").click()
    expect(page.locator("#moves")).to_contain_text("to move")
    assert page.locator("#board .task.moved").count() == page.locator("#moves tbody tr").count() > 0


def test_an_error_names_its_place_and_an_override_cures_it(page):
    upload(page, b'id,time\nA,"1,250"\n', "times.csv")
    expect(page.get_by_role("alert")).to_contain_text("row 2, column time: task A: '1,250' may be 1.250 or 1250")
    page.get_by_label("Decimal mark").select_option("comma")
    page.get_by_role("button", name="Read it again").click()
    expect(page.locator("#line-facts")).to_contain_text("1.25 of work")
    expect(page.get_by_role("alert")).to_be_hidden()


def test_the_api_docs_need_no_internet(page, plant):
    page.goto(f"{plant.url}/docs")
    expect(page.get_by_text("Submit Job")).to_be_visible()


def test_a_job_of_another_kind_is_shown_and_stays_that_kind_when_it_is_edited(page, plant):
    job = plant.submit({"line": EQUIPPED, "layout": "u", "cycle_time": 10, "parallel": {"max": 2}})
    plant.ended(job)
    page.goto(f"{plant.url}/#job={job}")
    expect(loads(page)).to_have_text(["10", "10"])
    expect(task(page, "3")).to_contain_text("↩")
    task(page, "3").drag_to(task(page, "2"))
    expect(loads(page)).to_have_text(["3", "13.5"])


def test_operators_at_once_stand_side_by_side_and_an_edit_is_scheduled(page, plant):
    job = plant.submit({"line": SIDED, "layout": "two_sided", "cycle_time": 6})
    plant.ended(job)
    page.goto(f"{plant.url}/#job={job}")
    expect(task(page, "1")).to_have_count(2)
    task(page, "3").press("ArrowLeft")
    expect(loads(page).first).to_have_text("9")
    left, right = (task(page, name).bounding_box() for name in "23")
    assert (left["x"] < right["x"], left["y"] > right["y"]) == (True, True)


def test_a_question_is_answered_with_a_click(page):
    upload(page, b"id,Manual time,Machine time\nA,2,3\nB,4,1\n", "times.csv")
    page.locator("#questions").get_by_role("button", name="Add").first.click()
    expect(page.locator("#line-facts")).to_contain_text("10 of work")
    expect(page.locator("#questions")).to_be_hidden()
