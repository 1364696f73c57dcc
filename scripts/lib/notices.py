"""Reads `cargo metadata` from stdin, and prints the licences of the crates that our binaries link."""

import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

Crate = dict[str, Any]

LICENCE_FILES = ("LICENSE", "LICENCE", "UNLICENSE", "COPYING", "COPYRIGHT", "NOTICE")


def linked_crates(metadata: dict[str, Any]) -> list[Crate]:
    """Leaves out what only runs at build time or in tests."""
    crates = {crate["id"]: crate for crate in metadata["packages"]}
    dependencies = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    found: dict[str, Crate] = {}
    pending = [metadata["resolve"]["root"]]
    while pending:
        for dependency in dependencies[pending.pop()]:
            crate = crates[dependency["pkg"]]
            is_normal = any(use["kind"] is None for use in dependency["dep_kinds"])
            is_macro = any("proc-macro" in target["kind"] for target in crate["targets"])
            if is_normal and not is_macro and crate["id"] not in found:
                found[crate["id"]] = crate
                pending.append(crate["id"])
    return sorted(found.values(), key=title)


def title(crate: Crate) -> str:
    return f"{crate['name']} {crate['version']}"


def licence_texts(crate: Crate) -> list[str]:
    folder = Path(crate["manifest_path"]).parent
    files = [
        file for file in sorted(folder.iterdir()) if file.is_file() and file.name.upper().startswith(LICENCE_FILES)
    ]
    if crate["license_file"]:
        files.append(folder / crate["license_file"])
    # Unlike MIT's, this licence's text names no holder, so any copy of it serves.
    if not files and "Apache-2.0" in (crate["license"] or "").split(" OR "):
        files = [Path("LICENSE-APACHE")]
    if not files:
        sys.exit(f"error: {title(crate)} comes without the text of its licence ({crate['license']})")
    return list(dict.fromkeys(file.read_text(encoding="utf-8").strip("\n") for file in files))


def main() -> None:
    lines = ["Viewfinder's binaries contain Rust's standard library (MIT OR Apache-2.0) and code of these crates.", ""]
    users: dict[str, list[str]] = defaultdict(list)
    for crate in linked_crates(json.load(sys.stdin.buffer)):
        lines.append(f"{title(crate)}: {crate['license'] or 'see below'}")
        for text in licence_texts(crate):
            users[text].append(title(crate))
    for text, titles in users.items():
        lines += ["", "=" * 79, *titles, "=" * 79, "", text]
    sys.stdout.buffer.write("\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main()
