"""Lays each page of a report out in headless Chromium, at phone and desktop width, and checks it.

Usage: check_page.py DIR/index.html
"""

import html
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

MAX_BYTES = 3_000_000
SCREENS = [(360, 740), (1280, 800)]

# The page goes into a frame, since a window cannot be as narrow as a phone.
HARNESS = """<!doctype html><meta charset="utf-8"><pre id="result"></pre>
<iframe width="{width}" height="{height}" srcdoc="{page}" onload="
  const page = this.contentDocument, all = name => [...page.querySelectorAll(name)];
  const box = element => element.getBoundingClientRect();
  const spills = text => {{
    const inner = box(text), outer = box(text.ownerSVGElement);
    return inner.left < outer.left - 1 || inner.right > outer.right + 1 || inner.bottom > outer.bottom + 1;
  }};
  const isFront = all('.cards').length > 0;
  const longTables = all('table').filter(table => table.rows.length > 25 && !table.closest('details'));
  all('details').forEach(fold => fold.open = true);
  document.getElementById('result').textContent = JSON.stringify({{
    'nothing scrolls sideways': page.documentElement.scrollWidth <= {width},
    'the conclusion is on the first screen': box(page.querySelector('.lead')).bottom <= {height},
    'a front page has its table on the first screen': !isFront || box(all('table')[0]).bottom <= {height},
    'a front page is one wide screen': !isFront || {width} < 800 || page.documentElement.scrollHeight <= {height},
    'long tables are folded': longTables.length == 0,
    'figures are drawn': (isFront || all('svg').length > 0) && all('svg').every(svg => box(svg).width > 250),
    'no label is cut off': !all('svg text').some(spills),
    'formulas are set': all('math').every(math => box(math).height > 0),
    'nothing is fetched': all('script, link, [src], [href^=http]').length == 0,
  }});"></iframe>"""


def layout_checks(page: str, width: int, height: int) -> dict[str, bool]:
    """What holds of the page on a screen of this size."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        harness = Path(folder, "harness.html")
        harness.write_text(HARNESS.format(width=width, height=height, page=html.escape(page)), encoding="utf-8")
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
        flags += ["--disable-background-networking", "--disable-component-update", f"--user-data-dir={folder}/profile"]
        flags.append("--hide-scrollbars")
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")
        command = ["chromium", *flags, "--dump-dom", harness.as_uri()]
        dom = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=180).stdout
    found = re.search(r'<pre id="result">(.+?)</pre>', dom)
    return dict(json.loads(html.unescape(found[1]))) if found else {"the page loads": False}


def links(path: Path) -> list[tuple[Path, str]]:
    """The file and the anchor that each link of a page leads to."""
    addresses = re.findall(r'<a href="([^"#]*)#?([^"]*)"', path.read_text(encoding="utf-8"))
    return [(path.parent / file if file else path, anchor) for file, anchor in addresses]


def leads_somewhere(file: Path, anchor: str) -> bool:
    """Whether the file exists, and has the anchor if there is one."""
    return file.is_file() and (not anchor or f'id="{anchor}"' in file.read_text(encoding="utf-8"))


def checks(path: Path) -> dict[str, bool]:
    """What holds of one page."""
    results = {
        f"under {MAX_BYTES} bytes": path.stat().st_size < MAX_BYTES,
        "every link leads somewhere": all(leads_somewhere(file, anchor) for file, anchor in links(path)),
    }
    for width, height in SCREENS:
        on_screen = layout_checks(path.read_text(encoding="utf-8"), width, height)
        results |= {f"{name} at {width} px": passed for name, passed in on_screen.items()}
    return results


def main(front: Path) -> int:
    """Prints each check of the front page and of the pages that it leads to, and returns the exit code."""
    parts = {file for file, _ in links(front) if file.suffix == ".html" and file.is_file()}
    all_passed = True
    for page in sorted(parts | {front}):
        for name, passed in checks(page).items():
            print("ok    " if passed else "FAILED", f"{page.name}: {name}")
            all_passed &= passed
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
