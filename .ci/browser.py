"""Opens reports of the `linca` on PATH in headless Chromium: on a phone and a desktop, in light and dark."""

import itertools
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from playwright.sync_api import Browser, sync_playwright

MARKUP = "</pre><script>document.title='run'</script><img src=absent.png>"
SYSTEMS = [
    ["--rule", "90", "--cells", "5"],
    ["--rule", "150", "--cells", "2458"],
    ["--rule", "110", "--cells", "12"],
    ["--weights", "0,1,0;1,1,1;0,1,0", "--cells", "4x5", "--modulus", "6"],
    ["--program", f"x ^= x << 13; x ^= x >> 17; /* {MARKUP} */", "--bits", "32"],
]
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# The text and background colours of the page's words, and of those in its pictures.
COLOURS = """() => {
    const paper = getComputedStyle(document.body).backgroundColor;
    const fill = element => getComputedStyle(element).fill;
    const words = [...document.querySelectorAll('h1, dt, dd, th, td, p, footer')];
    const labels = [...document.querySelectorAll('svg text')];
    return words.map(element => [getComputedStyle(element).color, paper])
        .concat(labels.map(label => [fill(label), fill(label.ownerSVGElement.querySelector('rect'))]));
}"""
Scheme = Literal["light", "dark"]


def luminance(colour: str) -> float:
    """As WCAG defines it, plus the 0.05 that its contrast ratio adds."""
    channels = [int(value) / 255 for value in re.findall(r"\d+", colour)[:3]]
    linear = [c / 12.92 if c <= 0.04045 else float(((c + 0.055) / 1.055) ** 2.4) for c in channels]
    return 0.05 + sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def checks(browser: Browser, report: Path, width: int, scheme: Scheme) -> Iterator[tuple[str, bool]]:
    page = browser.new_page(viewport={"width": width, "height": 800}, color_scheme=scheme, offline=True)
    requests: list[str] = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    pairs = [sorted(map(luminance, pair)) for pair in page.evaluate(COLOURS)]
    paper = luminance(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    yield "loads nothing", requests == [report.as_uri()]
    yield "fits the screen", page.evaluate("document.documentElement.scrollWidth") <= width
    yield "follows the scheme", (paper < 0.2) == (scheme == "dark")
    yield "has contrast", min(light / dark for dark, light in pairs) >= 4.5
    yield "has its pictures", page.locator("figure svg").count() == 3
    yield "runs no markup", page.locator("script, img").count() == 0
    if page.locator("pre").count():
        yield "shows the source", MARKUP in page.locator("pre").inner_text()
    page.close()


def main() -> int:
    results = []
    schemes: list[Scheme] = ["light", "dark"]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        report = Path(folder, "report.html")
        for system in SYSTEMS:
            subprocess.run(["linca", "report", *system, "--output", report], check=True)
            for width, scheme in itertools.product([360, 1200], schemes):
                for name, passed in checks(browser, report, width, scheme):
                    results.append(passed)
                    if not passed:
                        print(f"FAIL {name}: {' '.join(system)}, {width} pixels, {scheme}")
    print(f"browser: {results.count(True)} passed, {results.count(False)} failed")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
