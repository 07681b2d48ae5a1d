"""How quickly the widgets respond in JupyterLab, timed inside headless Chromium."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from tests.support.lab import FLAGS, Lab, find_chromium, serving

READING_MS = 1000  # between drags
# To the paint after the click: a message that is posted from an animation frame arrives after it.
CLICK_TO_PICTURE = """async (cell, isStep) => {
    await new Promise(done => setTimeout(done, 400));
    const began = performance.now();
    if (isStep) cell.querySelector("button[aria-label=next]").click();
    else cell.querySelector(".pl-caption").append(".");
    cell.offsetHeight;
    const laidOut = performance.now();
    await new Promise(done => requestAnimationFrame(() => {
        const channel = new MessageChannel();
        channel.port1.onmessage = done;
        channel.port2.postMessage(0);
    }));
    return [laidOut - began, performance.now() - began];
}"""
TURN_TO_PICTURE = """async button => {
    const stage = button.closest(".pl-player").querySelector(".pl-stage");
    const began = performance.now();
    button.click();
    await new Promise(done => new MutationObserver(done).observe(stage, {childList: true}));
    return performance.now() - began;
}"""
CALLS = ("stories.filtering", "stories.searching")
WATCH = """root => {
    const times = window.times = {frames: []}, tick = now => {
        if (times.released) return;
        if (times.pressed) times.frames.push(now);
        requestAnimationFrame(tick);
    };
    root.addEventListener("pointerdown", () => times.pressed = true, {once: true});
    root.addEventListener("pointerup", () => times.released = performance.now(), {once: true});
    new MutationObserver(() => times.solved = performance.now())
        .observe(root, {attributeFilter: ["data-solve"]});
    requestAnimationFrame(tick);
}"""


def latencies() -> Iterator[str]:
    with (
        tempfile.TemporaryDirectory() as scratch,
        serving(Path(scratch, "chapters"), Path(scratch, "home")) as server,
        sync_playwright() as driver,
    ):
        lab = Lab(driver.chromium.launch(executable_path=find_chromium(), args=FLAGS), server)
        lab.open("01_filter.ipynb")
        lab.run_all()
        lab.page.wait_for_timeout(5 * READING_MS)
        yield f"adding one character to the page: {_steps(lab, is_step=False)}"
        yield f"a step: {_steps(lab)}"
        yield f"stepper, dial to picture: {_spread(list(_turns(lab)))} ms"
        lab.rewrite("lopsided = ...", "while True: pass", wait=False)
        yield f"a step, with the kernel busy: {_steps(lab)}"
        lab.command("notebook:interrupt-kernel")
        lab.wait_idle()
        for outliers in (0, 4):
            source = f"Playground(data.scattered(40), k=5, outliers={outliers})"
            root = lab.rewrite("Playground(", source).locator(".pl-playground")
            lab.page.wait_for_timeout(3 * READING_MS)
            rates, waits = zip(*(_drag(lab.page, root, i) for i in range(0, 40, 4)), strict=True)
            yield f"40 points, {outliers} outliers: {_spread(rates)} frames a second while dragging"
            yield f"40 points, {outliers} outliers: {_spread(waits)} ms from release to the answer"


def _steps(lab: Any, is_step: bool = True) -> str:
    times = []
    for cell in map(lab.goto, CALLS):
        times += [cell.evaluate(CLICK_TO_PICTURE, is_step) for _ in range(7)]
        cell.locator(".pl-player").press("Home")
    laid_out, painted = zip(*times, strict=True)
    return f"laid out after {_spread(laid_out)} ms, painted after {_spread(painted)} ms"


def _turns(lab: Any) -> Iterator[float]:
    cell = lab.goto(CALLS[0])
    for option in ("0.6", "0.85", "0.9", "1.5", "1"):
        yield cell.get_by_role("button", name=option, exact=True).evaluate(TURN_TO_PICTURE)
        cell.locator("[aria-busy=false]").wait_for()


def _drag(page: Any, root: Any, point: int) -> tuple[float, float]:
    box = root.locator(".grip").nth(point).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    root.evaluate(WATCH)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 60, y, steps=40)
    page.mouse.up()
    page.wait_for_timeout(2 * READING_MS)
    times = page.evaluate("window.times")
    frames = times["frames"]
    return 1000 * (len(frames) - 1) / (frames[-1] - frames[0]), max(
        times["solved"] - times["released"], 0
    )


def _spread(values: Any) -> str:
    return f"median {median(values):.0f} ({min(values):.0f} to {max(values):.0f})"
