"""The page on a line of 1,000 tasks: from an edit or a drop until the browser has painted what it changed."""

import json
from statistics import median

from playwright.sync_api import expect

from benchmarks.harness import Setup
from benchmarks.service import throwaway
from tests.support.browser import Workbench, chromium
from tests.support.lines import random_line

_ROUNDS = 15
_TIMED = """async (round) => {
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const dragging = { bubbles: true, dataTransfer: new DataTransfer() };
  const fire = (node, type) => node.dispatchEvent(new DragEvent(type, dragging));
  await painted();
  const began = performance.now();
  STEP
  await painted();
  if (!isShown()) throw new Error("the change is not on the page");
  return performance.now() - began;
}"""
_STEPS = {
    "Balance": """const stations = document.querySelectorAll("#board .station");
      const task = stations[round].querySelector(".task");
      fire(task, "dragstart");
      fire(stations[round + 1], "drop");
      const isShown = () => document.querySelector(`#board [data-station="${round + 2}"] .chosen`);""",
    "Tasks": """const facts = document.getElementById("line-facts"), before = facts.textContent;
      const cell = document.querySelectorAll("#task-grid tbody tr")[round].querySelector(".number");
      cell.value = Number(cell.value) + 1;
      cell.dispatchEvent(new Event("change", { bubbles: true }));
      const isShown = () => facts.textContent !== before;""",
}


def page(setup: Setup) -> None:
    with throwaway("sqlite") as plant, chromium() as browser:
        tab = browser.new_page(viewport={"width": 1440, "height": 900})
        tab.goto(plant.url)
        bench = Workbench(tab)
        bench.upload(json.dumps(random_line(1000)), "line.json")
        expect.set_options(timeout=60_000)
        bench.solve("Fewest stations", cycle_time=400)
        print(f"{bench.loads.count()} stations")
        for view, step in _STEPS.items():
            bench.show(view)
            times = []
            for number in range(_ROUNDS):
                tab.wait_for_timeout(600)  # as a person would, by which time the service has scored the last change
                times.append(tab.evaluate(_TIMED.replace("STEP", step), number))
            print(f"{view}: {median(times):.0f} ms in the median, {max(times):.0f} ms at most")
