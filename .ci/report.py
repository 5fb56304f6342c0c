#!/usr/bin/env python3
"""Checks the page of `jsonloom explain --html` in headless Chromium.

    report.py BINARY [PICTURE]

It loads only pages that it has just made from data of its own. With PICTURE, it also saves a
screenshot there, which is how docs/report.png is made.
"""

import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from playwright.sync_api import Locator, Page, expect, sync_playwright

# Each would run a script, or hide the rest of the page, if it were taken for markup.
MARKUP = [
    "</script><script>document.title='run'</script>",
    "\"'><img src=x onerror=alert(1)>",
    "<!--<script>&amp;{content}",
]


def shop() -> Iterator[object]:
    """The events of a shop, a few of them dirty."""
    dice = random.Random(1)
    for line in range(1, 5001):
        event: dict[str, object] = {
            "at": f"2026-03-{1 + line // 200:02}T{dice.randrange(24):02}:{line % 60:02}:00Z",
            "customer": {"id": dice.randrange(900), "country": dice.choice(["DE", "FR", "NL"])},
        }
        kind = dice.choices(["order", "payment", "shipment", "refund"], [45, 32, 18, 5])[0]
        amount = dice.randrange(100, 20000) / 100
        if kind == "order":
            event["items"] = {f"SKU-{dice.randrange(999)}": dice.randint(1, 4) for _ in range(3)}
            if dice.random() < 0.2:
                event["coupon"] = f"{dice.getrandbits(32):X}"
        elif kind == "payment" and dice.random() < 0.7:
            event |= {"method": "card", "amount": amount, "last4": f"{dice.randrange(9999):04}"}
        elif kind == "payment":
            event |= {"method": "invoice", "amount": amount, "due": f"2026-04-{1 + line % 28:02}"}
        elif kind == "shipment":
            event |= {"carrier": dice.choice(["post", "courier"]), "grams": dice.randrange(9000)}
        else:
            event |= {"amount": amount, "reason": dice.choice(["damaged", "late", "unwanted"])}
        if line in (812, 4077):
            event["customer"] = {"id": str(line), "country": "DE"}
        if line == 2950:
            del event["at"]
        yield {"kind": kind} | event


class Checks:
    """Each `check_` method raises if something is wrong."""

    def __init__(self, binary: str, folder: Path, page: Page) -> None:
        self.binary = binary
        self.folder = folder
        self.page = page
        self.chosen = page.get_by_role("treeitem", selected=True).locator(".label")
        self.details = page.get_by_label("Details")
        self.faults: list[str] = []
        self.url = (folder / "report.html").as_uri()
        page.on("pageerror", lambda error: self.faults.append(error.message))
        page.on("console", lambda message: self.faults.append(message.text))
        page.on("request", lambda request: self.note_request(request.url))

    def note_request(self, url: str) -> None:
        if url != self.url:
            self.faults.append(f"a request for {url}")

    def run(self, *arguments: str) -> str:
        return subprocess.check_output([self.binary, *arguments], cwd=self.folder, text=True)

    def open(self, documents: Iterable[object]) -> None:
        self.open_text("".join(json.dumps(document) + "\n" for document in documents))

    def open_text(self, text: str) -> None:
        (self.folder / "events.jsonl").write_text(text)
        self.run("explain", "events.jsonl", "--html", "report.html")
        self.page.goto(self.url)

    def press(self, *keys: str) -> None:
        for key in keys:
            self.page.keyboard.press(key)

    def search(self, text: str) -> None:
        self.press("/")
        self.page.keyboard.insert_text(text)
        self.press("Enter")

    def labels(self) -> Locator:
        return self.page.get_by_role("treeitem").locator(".label")

    def check_the_tree_folds_and_searches_by_keyboard(self) -> None:
        self.open(shop())
        self.press("Tab", "Tab", "Tab", "Tab", "Tab", "ArrowDown", "ArrowDown")
        expect(self.chosen).to_have_text("customer")
        country = self.labels().get_by_text("country")
        self.press("ArrowLeft")
        expect(country).to_have_count(0)
        self.press("ArrowRight", "ArrowRight")
        expect(self.details.get_by_role("heading", level=2)).to_have_text("/customer/country")
        expect(self.details).to_contain_text("--enum /customer/country")
        self.search("COUPON")
        expect(self.labels()).to_have_text(["(document)", '◆ kind = "order"', "coupon?"])
        expect(self.chosen).to_have_text("coupon?")
        self.search("no such key")
        expect(self.page.get_by_role("status")).to_have_text("0 found")
        self.press("ArrowDown", "End", "Enter")
        expect(self.labels()).to_have_count(0)

    def check_bars_and_unions_are_drawn_to_scale(self) -> None:
        self.open([{"t": "a", "x": 1, "y": 1}] * 300 + [{"t": "b", "z": "1"}] * 100)
        widths = "all => all.map(fill => fill.offsetWidth / fill.parentNode.offsetWidth)"
        assert self.page.locator(".line.variant .fill").evaluate_all(widths) == [0.75, 0.25]
        self.open(shop())
        expect(self.details.locator(".question")).to_have_text(["kind?", "method?"])
        expect(self.details.locator("path")).to_have_count(6)
        self.details.get_by_role("button", name='method = "invoice"').click()
        expect(self.chosen).to_have_text('◆ method = "invoice"')

    def check_dirt_leads_to_its_row_and_the_schema_is_copied(self) -> None:
        self.open(shop())
        self.press("Tab", "ArrowRight")
        expect(self.page.get_by_role("tabpanel")).to_contain_text("events.jsonl:812:")
        self.page.get_by_role("button", name="/customer/id").press("Enter")
        expect(self.chosen).to_have_text("id")
        self.page.get_by_role("tab", name="Schema").click()
        self.press("Tab", "Enter")
        expect(self.page.get_by_role("button", name="Copied")).to_be_visible()
        copied = self.page.evaluate("navigator.clipboard.readText()")
        assert copied == self.run("infer", "events.jsonl")

    def check_keys_and_values_stay_text(self) -> None:
        usual = [{"t": text, text: text, "n": 1} for text in MARKUP] * 200
        self.open([*usual, {"t": MARKUP[0], MARKUP[0]: MARKUP[0], "n": MARKUP[1]}])
        for text in MARKUP:
            self.search(text)
            expect(self.labels().get_by_text(text, exact=True)).to_have_count(1)
            self.press("End")
            expect(self.details).to_contain_text(json.dumps(text[:20])[:-1])
        expect(self.page.locator("#dirt")).to_contain_text(json.dumps(MARKUP[1]))
        assert self.page.locator("#schema-text").text_content() == self.run("infer", "events.jsonl")
        expect(self.page.locator("script, img")).to_have_count(2)
        expect(self.page).to_have_title(re.compile("^events.jsonl"))

    def check_light_and_dark(self) -> None:
        self.open([{}])
        body = self.page.locator("body")
        self.page.emulate_media(color_scheme="dark")
        expect(body).to_have_css("background-color", "rgb(17, 20, 26)")
        self.page.emulate_media(color_scheme="light")
        expect(body).to_have_css("background-color", "rgb(243, 244, 247)")

    def check_a_deep_tree_draws_only_what_is_in_sight(self) -> None:
        self.open_text("".join(f'{{"k{n}":' for n in range(1000)) + "1" + "}" * 1000)
        self.page.get_by_role("button", name="Unfold all").click()
        self.page.get_by_role("tree").press("End")
        expect(self.chosen).to_have_text("k999")
        expect(self.chosen).to_be_in_viewport()
        assert self.labels().count() < 100


def main() -> int:
    binary, *picture = sys.argv[1:]
    chromium = shutil.which("chromium") or sys.exit("chromium is not installed")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(
            viewport={"width": 1280, "height": 790},
            offline=True,
            permissions=["clipboard-read", "clipboard-write"],
        )
        checks = Checks(str(Path(binary).resolve()), Path(folder), page)
        for name in [name for name in vars(Checks) if name.startswith("check_")]:
            print(name.removeprefix("check_").replace("_", " "), flush=True)
            getattr(checks, name)()
            assert not checks.faults, checks.faults
        for path in picture:
            checks.open(shop())
            page.screenshot(path=path)
    return 0


if __name__ == "__main__":
    sys.exit(main())
