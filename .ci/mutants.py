"""Mutation testing with one build: each mutant is compiled in, and switched on by an environment variable.

Usage, in a spare clone, after `pip install tree-sitter tree-sitter-rust`:

    python3 .ci/mutants.py [COUNT [SEED [SECONDS]]]

It edits the sources. A mutant meets the tests that reach it, the quickest first, for up to SECONDS.
"""

import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

FOLDERS = ["src/stability", "src/audit", "src/claims/proof"]
SWAPS = {"+": "-", "-": "+", "*": "/", "/": "*", "<": ">", ">": "<", "<=": ">", ">=": "<", "==": "!=", "!=": "=="}
SWAPS |= {"&&": "||", "||": "&&"}

SWITCH = """
#[doc(hidden)]
pub fn mutant(id: usize) -> bool {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    static ON: std::sync::LazyLock<Option<usize>> = std::sync::LazyLock::new(|| std::env::var("MUTANT").ok()?.parse().ok());
    static SEEN: [AtomicBool; 4096] = [const { AtomicBool::new(false) }; 4096];
    if !SEEN[id].load(Relaxed) && !SEEN[id].swap(true, Relaxed) && let Ok(folder) = std::env::var("REACHED") {
        let _ = std::fs::write(format!("{folder}/{id}"), "");
    }
    *ON == Some(id)
}
"""


@dataclass(frozen=True)
class Mutant:
    """An expression, and the one that takes its place."""

    path: Path
    line: int
    start: int
    end: int
    original: str
    mutated: str


def expressions(node: Any) -> Iterator[Any]:
    """The binary expressions that are evaluated at run time, outside the tests."""
    if node.type not in ("mod_item", "const_item", "array_type", "type_arguments"):
        if node.type == "binary_expression":
            yield node
        for child in node.children:
            yield from expressions(child)


def candidates() -> Iterator[Mutant]:
    """Every swap of an operator."""
    library = import_module("tree_sitter")
    parser = library.Parser(library.Language(import_module("tree_sitter_rust").language()))
    for path in sorted(path for folder in FOLDERS for path in Path(folder).rglob("*.rs") if path.name != "tests.rs"):
        for node in expressions(parser.parse(path.read_bytes()).root_node):
            left, operator, right = (
                node.child_by_field_name(part).text.decode() for part in ("left", "operator", "right")
            )
            if operator in SWAPS:
                mutated = f"({left}) {SWAPS[operator]} ({right})"
                yield Mutant(path, node.start_point[0] + 1, node.start_byte, node.end_byte, node.text.decode(), mutated)


def sample(count: int, seed: int) -> list[Mutant]:
    """Mutants that do not overlap, in a seeded order."""
    pool, chosen = list(candidates()), list[Mutant]()
    for new in random.Random(seed).sample(pool, len(pool)):
        if len(chosen) < count and all(
            new.path != old.path or new.end <= old.start or old.end <= new.start for old in chosen
        ):
            chosen.append(new)
    return chosen


def plant(mutants: dict[int, Mutant], sources: dict[Path, bytes]) -> dict[int, range]:
    """Writes the sources with all mutants in them, and gives the bytes that each takes up."""
    places = {}
    for path, source in sources.items():
        text, done = b"", 0
        for number, mutant in sorted(mutants.items(), key=lambda item: item[1].start):
            if mutant.path == path:
                text += source[done : mutant.start]
                choice = f"(if crate::mutant({number}) {{ {mutant.mutated} }} else {{ {mutant.original} }})".encode()
                places[number] = range(len(text), len(text) + len(choice))
                text, done = text + choice, mutant.end
        path.write_bytes(text + source[done:])
    return places


def cargo(*arguments: str) -> list[Any]:
    """The messages of a cargo command."""
    printed = subprocess.run(["cargo", *arguments, "--message-format=json"], stdout=subprocess.PIPE, check=False).stdout
    return [json.loads(line) for line in printed.splitlines()]


def keep_those_that_compile(mutants: dict[int, Mutant]) -> None:
    """Plants the mutants, and drops the one nearest to each error until there is none."""
    sources = {mutant.path: mutant.path.read_bytes() for mutant in mutants.values()}
    while True:
        places = plant(mutants, sources)
        messages = [line["message"] for line in cargo("check", "--lib") if "message" in line]
        spans = [span for message in messages if message["level"] == "error" for span in message["spans"][:1]]
        if not spans:
            return
        for number in {nearest(span, mutants, places) for span in spans}:
            del mutants[number]


def nearest(span: Any, mutants: dict[int, Mutant], places: dict[int, range]) -> int:
    """The mutant that is nearest to the place of an error."""
    byte, in_that_file = span["byte_start"], [n for n in mutants if str(mutants[n].path) == span["file_name"]]
    return min(in_that_file, key=lambda number: max(places[number].start - byte, byte - places[number].stop))


def passes(test: list[str], seconds: float, **variables: str) -> bool:
    """Whether a test passes in time."""
    environment = {**os.environ, "RUST_BACKTRACE": "0", **variables}
    command = ["sh", "-c", 'ulimit -v 6000000; exec "$@"', "sh", *test]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, env=environment, stdout=quiet, stderr=quiet, start_new_session=True) as process:
        try:
            return process.wait(seconds) == 0
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return False


def survey(test: list[str]) -> tuple[float, list[str], set[int]]:
    """The seconds of a test with no mutant, and the mutants that it reaches if it passes."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.monotonic()
        reached = passes(test, 600, REACHED=folder) and os.listdir(folder)
        return time.monotonic() - start, test, set(map(int, reached or []))


def fate(number: int, tests: list[tuple[float, list[str], set[int]]], budget: float) -> str:
    """Whether a test catches a mutant."""
    reaching = [(seconds, test) for seconds, test, reached in tests if number in reached]
    for seconds, test in reaching:
        if (budget := budget - seconds) + seconds < 0:
            return "survives the quicker tests"
        if not passes(test, 2 + 5 * seconds, MUTANT=str(number)):
            return "caught"
    return "survives" if reaching else "not reached"


def main(count: int = 170, seed: int = 1, seconds: int = 600) -> None:
    """Prints the fate of each mutant."""
    with open("src/lib.rs", "a", encoding="utf-8") as library:
        library.write(SWITCH)
    mutants = dict(enumerate(sample(count, seed)))
    keep_those_that_compile(mutants)
    built = cargo("test", "--no-run", "--lib", "--test", "suite")
    programs = [line["executable"] for line in built if line.get("executable") and line["profile"]["test"]]
    listed = {program: subprocess.check_output([program, "--list"], text=True).splitlines() for program in programs}
    commands = [
        [program, "--exact", line[:-6]] for program in programs for line in listed[program] if line.endswith(": test")
    ]
    with ThreadPoolExecutor(os.cpu_count()) as workers:
        tests = sorted(workers.map(survey, commands), key=lambda test: test[0])
        for (number, mutant), found in zip(
            mutants.items(), workers.map(lambda number: fate(number, tests, seconds), mutants)
        ):
            print(f"{found}: {number} {mutant.path}:{mutant.line}: {' '.join(mutant.mutated.split())}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
