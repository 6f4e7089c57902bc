"""This suite times the web page on a line of 1,000 tasks, from a drop or an edit until the change is painted.

The timing runs inside the browser. Each action is a piece of JavaScript that changes something different in each
`round`, and defines `isShown()` to tell whether the change has reached the page.
"""

import json
from statistics import median

from playwright.sync_api import expect

from benchmarks.harness import Harness
from benchmarks.service import temporary_service
from tests.support.browser import Workbench, chromium
from tests.support.lines import random_line

_ROUNDS = 15
# A person would pause about this long, by which time the service has scored the previous change.
_PAUSE_MILLISECONDS = 600

# This function returns the milliseconds that an action takes, once the action's code has replaced the word ACTION.
_TIMING_SCRIPT = """async (round) => {
  const nextPaint = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const dragOptions = { bubbles: true, dataTransfer: new DataTransfer() };
  const fireDragEvent = (node, type) => node.dispatchEvent(new DragEvent(type, dragOptions));
  await nextPaint();
  const startedAt = performance.now();
  ACTION
  await nextPaint();
  if (!isShown()) throw new Error("the change is not on the page");
  return performance.now() - startedAt;
}"""
_DRAG_TASK_TO_NEXT_STATION = """
  const stations = document.querySelectorAll("#board .station");
  const task = stations[round].querySelector(".task");
  fireDragEvent(task, "dragstart");
  fireDragEvent(stations[round + 1], "drop");
  const isShown = () => document.querySelector(`#board [data-station="${round + 2}"] .chosen`);
"""
_RAISE_TASK_TIME = """
  const facts = document.getElementById("line-facts");
  const factsBefore = facts.textContent;
  const cell = document.querySelectorAll("#task-grid tbody tr")[round].querySelector(".number");
  cell.value = Number(cell.value) + 1;
  cell.dispatchEvent(new Event("change", { bubbles: true }));
  const isShown = () => facts.textContent !== factsBefore;
"""
_ACTION_BY_VIEW = {"Balance": _DRAG_TASK_TO_NEXT_STATION, "Tasks": _RAISE_TASK_TIME}


def run_page(_harness: Harness) -> None:
    """Balance a long line in Chromium, and then time dragging tasks on the board and editing them in the table."""
    with temporary_service("sqlite") as plant, chromium() as browser:
        tab = browser.new_page(viewport={"width": 1440, "height": 900})
        tab.goto(plant.url)
        workbench = Workbench(tab)
        workbench.upload(json.dumps(random_line(1000)), "line.json")
        expect.set_options(timeout=60_000)
        workbench.solve("Fewest stations", cycle_time=400)
        print(f"{workbench.loads.count()} stations")
        for view, action in _ACTION_BY_VIEW.items():
            workbench.show(view)
            script = _TIMING_SCRIPT.replace("ACTION", action)
            milliseconds = []
            for round_number in range(_ROUNDS):
                tab.wait_for_timeout(_PAUSE_MILLISECONDS)
                milliseconds.append(tab.evaluate(script, round_number))
            print(f"{view}: {median(milliseconds):.0f} ms in the median, {max(milliseconds):.0f} ms at most")
