"""Lays a report's page out in headless Chromium, at phone and desktop width, and checks it."""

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
  document.getElementById('result').textContent = JSON.stringify({{
    'nothing scrolls sideways': page.documentElement.scrollWidth <= {width},
    'the conclusion is on the first screen': box(page.querySelector('.lead')).bottom <= {height},
    'figures are drawn': all('svg').length > 0 && all('svg').every(svg => box(svg).width > 250),
    'no label is cut off': !all('svg text').some(spills),
    'formulas are set': all('math').length > 0 && all('math').every(math => box(math).height > 0),
    'nothing is fetched': all('script, link, [src], [href^=http]').length == 0,
  }});"></iframe>"""


def checks(page: str, width: int, height: int) -> dict[str, bool]:
    """What holds of the page on a screen of this size."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        harness = Path(folder, "harness.html")
        harness.write_text(HARNESS.format(width=width, height=height, page=html.escape(page)), encoding="utf-8")
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
        flags += ["--disable-background-networking", "--disable-component-update", f"--user-data-dir={folder}/profile"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")
        command = ["chromium", *flags, "--dump-dom", harness.as_uri()]
        dom = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=180).stdout
    found = re.search(r'<pre id="result">(.+?)</pre>', dom)
    return dict(json.loads(html.unescape(found[1]))) if found else {"the page loads": False}


def main(path: Path) -> int:
    """Prints each check, and returns the exit code."""
    results = {f"under {MAX_BYTES} bytes": path.stat().st_size < MAX_BYTES}
    for width, height in SCREENS:
        on_screen = checks(path.read_text(encoding="utf-8"), width, height)
        results |= {f"{name} at {width} px": passed for name, passed in on_screen.items()}
    for name, passed in results.items():
        print("ok    " if passed else "FAILED", name)
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
