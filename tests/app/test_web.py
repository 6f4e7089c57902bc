"""Tests of the web page, which drive it in a browser as an engineer would, against a running service."""

import json
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from balancing import read_line
from tests.support.browser import Workbench, chromium
from tests.support.lines import CREW, EQUIPPED, HARD, SIDED
from tests.support.plant import running
from tests.support.sheets import xlsx

KEY = "page-key"
MARKUP = "<img src=x onerror=alert(1)>"
TABLE = f"Task,Name,Time (s),Preds,Cost\nA,{MARKUP},6\nB,Bolt,4,A\nC,Clip,5,B\nD,Dry,3\n"
TIME_STUDY = [
    ["Time study, gearbox cell"],
    [],
    ["No", "Element", "Obs 1", "Obs 2", "Obs 3", "Qty", "After", "Part"],
    [None, "HOUSING"],
    [1, "Load housing", 19, 20, 21, 1, None, "00417"],
    [2, "Fit bolt", 4, 5, 6, 4, 1, MARKUP],
    [3, "Old check", 9, 9, 9, 1, 2],
    [None, "COVER"],
    [4, "Seal cover", 24, 25, 26, 1, 3],
    [5, "Pack", 14, 15, 16, 1, 4],
]
BULLETIN = "No,Operation,M/C,SMV\n1,Hem pocket,SNLS,0.4\n2,Set placket,SNLS,1.4\n3,Side seam,OL,0.9\n4,Button,BS,0.3\n"
RUNNING = (
    "Task,Time (s),Side,Station,Predecessors\n"
    "L1,30,L,1,\nL2,25,L,1,L1\nR1,40,R,1,\nL3,15,L,2,L2\nR2,20,R,2,R1\nR3,10,R,2,\n"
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
    """Open the page and give it the API key. Fail on a script error, a dialog, or a request to another site."""
    incidents = []

    def record_if_external(request):
        if plant.url not in request.url and not request.url.startswith("data:"):
            incidents.append(request)

    with browser.new_context(viewport={"width": 1400, "height": 1000}) as context:
        page = context.new_page()
        page.on("pageerror", incidents.append)
        page.on("dialog", incidents.append)
        context.on("request", record_if_external)
        page.goto(plant.url)
        page.get_by_label("API key").fill(KEY)
        page.get_by_role("button", name="Continue").click()
        yield page
        assert incidents == []


@pytest.fixture
def bench(page):
    return Workbench(page)


def solve_table(bench):
    bench.upload(TABLE)
    expect(bench.page.locator("#reading-facts")).to_contain_text("Time: Time (s)")
    bench.solve("Fewest stations", cycle_time=10)


def count_stored_lines_and_balances(plant):
    return plant.sql("SELECT (SELECT count(*) FROM lines), (SELECT count(*) FROM balances)")


def test_a_messy_time_study_becomes_a_printed_balance(page, bench):
    """The user corrects how a workbook is read, solves it, and gets a report and a workbook that reads back."""
    bench.upload(xlsx(Study=TIME_STUDY), "gearbox.xlsx")
    expect(page.locator("#file-grid .skipped")).to_contain_text(["Time study", "HOUSING", "COVER"])
    bench.press("Time × Qty")
    expect(page.get_by_label("Role of Qty")).to_have_value("quantity")
    page.get_by_label("Row 7 is a task").click()
    expect(page.locator("#line-facts")).to_contain_text("4 tasks · 3 precedence links · 80")
    page.get_by_label("Role of Part").select_option("category")
    expect(page.locator("#reading-facts")).not_to_contain_text("Part")
    page.get_by_label("Role of Part").select_option("")
    expect(page.locator("#reading-facts")).to_contain_text("Kept with the tasks: Part")
    bench.show("Precedence")
    page.locator("#diagram [data-task='4']").click()
    expect(page.locator("#neighbours")).to_contain_text("After 2 Before 5")
    bench.solve("Fewest stations", cycle_time=40)
    expect(bench.loads).to_have_text(["40", "40"])
    with page.expect_popup() as popup:
        bench.press("Printable report")
    expect(popup.value.locator("section")).to_have_count(2)
    first = popup.value.locator("section").first
    expect(first).to_contain_text(re.compile(r"gearbox · Revision 1 · Printed \d{4}-.*00417.*Supervisor", re.DOTALL))
    expect(first).to_contain_text(MARKUP)
    with page.expect_download() as download:
        bench.press("Excel")
    content = download.value.path().read_bytes()
    assert read_line(content).line.current_stations() == {"1": 1, "2": 1, "4": 2, "5": 2}
    with download.value.path().open("rb") as file:
        assert "Standard deviation" in next(openpyxl.load_workbook(file)["Tasks"].values)


def test_a_bulletin_with_long_operations_gets_its_headcount(page, bench):
    """The user takes the offer of parallel stations, keeps a scenario, and compares it with the headcount curve."""
    bench.upload(BULLETIN, "shirt.csv")
    page.get_by_label("Fewest stations").check()
    bench.press("Work it out from demand")
    page.get_by_label("Units a shift").fill("960")
    expect(page.locator("#takt")).to_have_text("A takt of 0.5 min needs at least 6 people.")
    bench.press("Allow up to 3 parallel stations")
    bench.solve()
    expect(page.locator("#figures")).to_contain_text("People7")
    page.get_by_label("Colour").select_option("equipment")
    expect(page.locator("#board .legend")).to_contain_text("SNLS")
    page.get_by_label("Scenario's name").fill(MARKUP)
    bench.press("Keep scenario")
    expect(page.locator("#verdict")).to_have_text(MARKUP)
    bench.show("Scenarios")
    bench.press("Draw the curve")
    page.locator("#curve").get_by_role("button", name="5 people").click()
    expect(page.locator("#figures")).to_contain_text("People5")
    bench.show("Scenarios")
    expect(page.locator("#scenario-table tr", has_text="People")).to_have_text("People75")
    expect(page.locator("#curve-outdated")).to_be_hidden()
    bench.show("Tasks")
    bench.type("Time (min) of task 4", "0.9")
    bench.show("Scenarios")
    expect(page.locator("#curve-outdated")).to_be_visible()
    page.locator("#scenario-table").get_by_role("button", name=MARKUP, exact=True).click()
    expect(page.locator("#figures")).to_contain_text("People7")
    expect(page.locator("#balance-warnings")).to_contain_text("Undo brings yours back")


def test_a_running_two_sided_line_through_a_takt_change_a_move_an_undo_and_a_reload(page, bench, plant):
    """Moves on a rebalanced line can be undone across a reload, and none of them stores anything in the service."""
    bench.upload(RUNNING)
    expect(bench.loads).to_have_text(["55", "30"])
    page.get_by_label("Meet a new takt").check()
    page.get_by_label("Cycle time (s)").fill("45")
    expect(page.locator("#violations")).to_contain_text("station 1")
    bench.solve()
    expect(page.locator("#moves tbody tr")).to_have_text(["L212"])
    before = count_stored_lines_and_balances(plant)
    bench.task("R3").drag_to(page.locator("#board [data-station='1'] [data-slot='right']"))
    expect(page.locator("#message")).to_contain_text("1 rule broken")
    bench.task("R2").press("ArrowLeft")
    expect(bench.loads).to_have_text(["70", "40"])
    bench.press("Undo")
    expect(bench.loads).to_have_text(["50", "40"])
    bench.reload()
    expect(bench.loads).to_have_text(["50", "40"])
    expect(page.get_by_label("Cycle time (s)")).to_have_value("45")
    bench.press("Redo")
    expect(bench.loads).to_have_text(["70", "40"])
    for _ in range(2):
        page.keyboard.press("Control+z")
    expect(page.locator("#verdict")).to_have_text("Proved best")
    assert count_stored_lines_and_balances(plant) == before


def test_a_line_is_typed_and_pasted_from_nothing_and_faults_show_at_their_cell(page, bench, plant):
    """Links follow a task that is renamed or removed, and each save of an edited line makes a new revision."""
    bench.press("start from nothing")
    page.get_by_label("Task of a new task").click()
    for text, key in (("A", "Tab"), ("Load", "Tab"), ("6,5", "Enter")):
        page.keyboard.type(text)
        page.keyboard.press(key)
    bench.paste("Task of a new task", f'B\t"{MARKUP}\tx"\tfour\tA\nC\tClip\t5\tB; Z\n')
    time = page.get_by_label("Time (s) of task B")
    predecessors = page.get_by_label("Predecessors of task C")
    expect(time).to_have_attribute("aria-invalid", "true")
    expect(predecessors.locator("..")).to_contain_text("unknown predecessor Z")
    for cell, text in ((time, "4"), (predecessors, "B"), (page.get_by_label("Task of task B"), "B2")):
        cell.fill(text)
        page.keyboard.press("Enter")
    expect(predecessors).to_have_value("B2")
    expect(page.locator("#task-faults")).to_be_hidden()
    bench.press("Save revision")
    expect(page.locator("#revision")).to_have_text("Revision 1")
    bench.press("Remove task B2")
    expect(predecessors).to_have_value("A")
    bench.show("Plant")
    bench.paste("Product of a new product", "basic\t3\nsport\t1\n")
    bench.show("Tasks")
    page.get_by_label("sport (s) of task C").fill("9")
    bench.press("Save revision")
    expect(page.locator("#revision")).to_have_text("Revision 2")
    newest, first = plant.client.get("/v1/lines?name=New line").json()["items"]
    assert (first["summary"]["total_time"], newest["summary"]["total_time"]) == (15.5, 12.5)


def test_ids_that_are_pasted_keep_their_links_and_one_that_is_taken_is_refused(page, bench):
    """Renumbering keeps the links, an id must stay unique, and a half-typed cell outlasts a reload."""
    bench.upload("Task,Time (s),Predecessors\n10,1,\n20,2,10\n30,3,10\n40,4,20;30\n")
    bench.show("Tasks")
    bench.paste("Task of task 10", "20\n30\n40\n50")
    expect(page.get_by_label("Predecessors of task 50")).to_have_value("30, 40")
    for text, cause in (("40", "40 is taken"), ("", "cannot be blank")):
        bench.type("Task of task 30", text)
        expect(page.get_by_label("Task of task 30").locator("..")).to_contain_text(cause)
    page.get_by_label("Description of task 20").fill("half typed")
    bench.reload()
    expect(page.get_by_label("Description of task 20")).to_have_value("half typed")
    page.get_by_label("Remove task 50").press("Enter")
    expect(page.get_by_label("Remove task 40")).to_be_focused()


def test_times_stay_with_their_product_and_names_with_their_station(page, bench):
    """A renamed model keeps its times, and removing a station does not renumber the later ones."""
    bench.upload("Task,Time (s) X,Time (s) Y\nA,10,20\n")
    bench.show("Plant")
    bench.type("Product of product Y", "X")
    bench.type("Product of product Y", "Z")
    bench.paste("Name of a new station", "Press\nWeld")
    bench.press("Remove station Press")
    expect(page.locator("#stations-grid tbody tr").nth(1).locator("input").first).to_have_value("Weld")
    bench.show("Tasks")
    expect(page.get_by_label("X (s) of task A")).to_have_value("10")
    expect(page.get_by_label("Z (s) of task A")).to_have_value("20")


def test_the_balance_is_checked_again_once_a_fault_in_the_line_is_fixed(page, bench):
    """A balance shows no figures while its line is invalid, and is scored as soon as the line is valid."""
    solve_table(bench)
    for time, verdict, figures in (("x", "Not checked", re.compile("^$")), ("8", "Edited", re.compile("time by1 s"))):
        bench.show("Tasks")
        bench.type("Time (s) of task A", time)
        bench.show("Balance")
        expect(page.locator("#verdict")).to_have_text(verdict)
        expect(page.locator("#figures")).to_have_text(figures)


def test_move_by_mouse_and_keyboard_then_pin_and_solve_again(page, bench):
    """Each move is scored at once, and a pin outlasts a reload and binds the next job."""
    solve_table(bench)
    expect(bench.task("A")).to_contain_text(MARKUP)
    bench.task("A").drag_to(page.locator("#board [data-station='2']"))
    expect(bench.loads).to_have_text(["3", "15"])
    expect(page.locator("#violations")).to_contain_text("over the cycle time 10")
    bench.task("A").press("ArrowLeft")
    expect(page.locator("#violations")).to_be_hidden()
    bench.task("D").press("ArrowRight")
    expect(bench.loads).to_have_text(["6", "12"])
    page.keyboard.press("p")
    bench.reload()
    bench.press("Solve again")
    expect(page.locator("#verdict")).to_have_text("Proved best")
    expect(bench.loads).to_have_text(["10", "8"])
    expect(bench.task("D")).to_have_class(re.compile("pinned"))


def test_watch_stop_and_come_back_by_the_jobs_link(page, bench):
    """A reload goes on following a running job, and the list of jobs opens it again after it is stopped."""
    bench.upload(json.dumps(HARD["line"]), "hard.json")
    page.get_by_label("The most even loads").check()
    page.get_by_label("Stations", exact=True).fill("140")
    page.get_by_text("Kind of line and limits").click()
    page.get_by_label("Search up to").fill("3600")
    bench.press("Balance the line")
    expect(page.locator("#convergence")).to_contain_text("Gap")
    bench.reload()
    expect(page.locator("#verdict")).to_have_text("Searching")
    bench.press("Stop and keep the best")
    expect(page.locator("#message")).to_contain_text("Stopped. 140 stations")
    bench.press("pump")
    expect(page.locator("#drafts")).to_contain_text("hard")
    page.locator("#jobs a").first.click()
    expect(bench.loads).to_have_count(140)


def test_an_error_names_its_place_and_an_override_fixes_it_after_a_reload_too(page, bench):
    """An ambiguous number is marked in the file's grid, and choosing the decimal mark resolves it."""
    bench.upload('id,time\nA,"1,250"\n')
    expect(page.locator("#file-grid .wrong")).to_have_text("1,250")
    page.reload()  # There is no need to wait, because a file is stored before it is shown.
    expect(page.get_by_role("alert")).to_contain_text("row 2, column time: task A: '1,250' may be 1.250 or 1250")
    page.get_by_text("Read it another way").click()
    page.get_by_label("Decimal mark").select_option("comma")
    expect(page.locator("#line-facts")).to_contain_text("1.25 of work")
    expect(page.get_by_role("alert")).to_be_hidden()


def test_the_chosen_option_of_a_mixed_line_has_the_headline_and_outlasts_a_reload(page, bench):
    """Picking another of a mixed-model job's balances makes it the one that the page describes and stores."""
    bench.press("three dishwashers")
    page.get_by_text("Kind of line and limits").click()
    page.get_by_label("Search up to").fill("0.5")
    bench.solve("Even loads for every product", verdict=re.compile("Option 1"))
    second = page.get_by_role("button", name="Option 2.")
    second.press("Enter")
    headline = second.get_attribute("aria-label").removeprefix("Option 2. ")
    bench.reload()
    expect(page.locator("#verdict")).to_contain_text("Option 2 of")
    expect(page.locator("#message")).to_have_text(headline)


def test_a_station_that_is_only_renumbered_shows_no_move_and_stays_so_under_an_edit(page, bench):
    """Inserting a station does not count the later stations' tasks as moved, nor break their pins."""
    bench.upload("id,time,pred,station,allowed stations\nA,8,,1\nB,6,A,2\nC,6,B,2\nD,8,C,3,3\n")
    page.get_by_label("Meet a new takt").check()
    page.get_by_label("A new station may go anywhere").check()
    bench.solve(cycle_time=10, stations="")
    expect(page.locator("#board .task.moved")).to_have_count(1)
    expect(page.locator("#board [data-station='4']")).to_contain_text("was 3")
    bench.task("A").press("ArrowRight")
    expect(page.locator("#violations li")).to_have_text([re.compile("station 2 has a load of 14")])


def test_the_api_docs_need_no_internet(page, plant):
    page.goto(f"{plant.url}/docs")
    expect(page.get_by_text("Submit Job")).to_be_visible()


def test_a_job_from_elsewhere_keeps_its_kind_of_line_and_its_demand(page, bench, plant):
    """A job that was submitted through the API opens by its link, and can be edited and solved again."""
    demand = {"units": 6, "available_time": 60}
    job = plant.submit({"line": EQUIPPED, "layout": "u", "demand": demand, "parallel": {"max": 2}})
    page.goto(f"{plant.url}/#job={plant.ended(job)['id']}")
    expect(bench.loads).to_have_text(["10", "10"])
    expect(page.locator(".u-line .back span")).to_have_text(["3"])
    bench.task("3").drag_to(bench.task("2"))
    expect(bench.loads).to_have_text(["3", "13.5"])
    bench.solve()
    expect(bench.loads).to_have_text(["10", "10"])


def test_people_change_stations_in_the_list(page, bench, plant):
    """Putting a person of the roster at another station swaps them with whoever was there."""
    job = plant.ended(plant.submit({"line": EQUIPPED | {"roster": CREW}, "layout": "u"}))
    first, second = (station["operator"] for station in job["result"]["balance"]["stations"][:2])
    page.goto(f"{plant.url}/#job={job['id']}")
    bench.press("Station list")
    page.get_by_label("Who works at station 1").select_option(second)
    expect(page.locator("#found")).to_have_attribute("aria-busy", "false")
    expect(page.get_by_label("Who works at station 2")).to_have_value(first)


def test_multi_manned_stations_have_lanes_in_which_a_wait_shows(page, bench, plant):
    job = plant.submit({"line": SIDED, "layout": "two_sided", "cycle_time": 6})
    page.goto(f"{plant.url}/#job={plant.ended(job)['id']}")
    expect(bench.task("1")).to_have_count(2)
    bench.task("3").press("ArrowLeft")
    expect(page.locator("#board [data-slot='right'] .wait")).to_have_attribute("title", "Waits 4")
    expect(bench.loads.first).to_have_text("9")
