"""Runs piglit's tests under each layer and compares the findings. scripts/piglit calls it, with an X server."""

import ast
import gzip
import hashlib
import json
import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from glob import glob
from pathlib import Path
from xml.etree import ElementTree

WANTED = re.compile(r"tex|fbo|framebuffer|copy|blit|clear|mipmap|pixels")
# These test OpenGL's own errors and queries, or exhaust memory.
UNWANTED = re.compile(r"vertex|context|error|minmax|negative|invalid|api|query|max|large|leak|dma_buf|^egl|^glx")
MOST_OF_ONE_PROGRAM = 3
WALL_SECONDS = 60
FINISHED = re.compile(r'^PIGLIT: \{"result": "(pass|fail|warn)"', re.MULTILINE)

# The layers file each of these mistakes under different rules, which count as one.
KINDS = {
    "a wrong layout": r"01197|00900|03100|00004|00011|00128|00133|00221|00226|00260|00262|00180|00189"
    r"|0958[89]|0959[0-3]|09600|00344|01430",
    # The Khronos layer names only the first axis.
    "a resolve that leaves its source": r"00269|00270",
    "a write to read-only depth or stencil": r"0617[2-7]|0688[67]",
}

# Zink's mistakes that the Khronos layer misses, by program and rule. docs/contributing/testing.md explains them.
SETTLED = {("ext_framebuffer_multisample_blit_scaled-blit-scaled", "VUID-vkCmdResolveImage-srcImageLayout-00260")}


@dataclass
class Layer:
    name: str
    library: Path
    finding: str
    cpu_seconds: int
    logs: Path

    def __post_init__(self) -> None:
        self.logs /= f"{self.name}-{hashlib.sha256(self.library.read_bytes()).hexdigest()[:8]}"
        self.logs.mkdir(parents=True, exist_ok=True)
        layer = {
            "name": self.name,
            "type": "GLOBAL",
            "library_path": str(self.library),
            "api_version": "1.4.360",
            "implementation_version": "1",
            "description": self.name,
        }
        (self.logs / "layer.json").write_text(json.dumps({"file_format_version": "1.2.0", "layer": layer}))

    def log(self, piglit: Path, command: list[str]) -> Path:
        """Runs a test, unless an earlier run has left its log."""
        log = self.logs / (re.sub(r"[^\w.-]+", "_", " ".join(command)) + ".log")
        if not log.exists():
            limits = ["timeout", "--signal=KILL", str(WALL_SECONDS), "prlimit", f"--cpu={self.cpu_seconds}", "--core=0"]
            test = [str(piglit / "bin" / command[0]), *command[1:], "-auto", "-fbo"]
            variables = self.variables() | {"PIGLIT_SOURCE_DIR": str(piglit)}
            run = subprocess.run(
                limits + test, env=variables, cwd=self.logs, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
            )
            log.write_bytes(run.stdout)
        return log

    def variables(self) -> dict[str, str]:
        return {name: os.environ[name] for name in ("PATH", "DISPLAY", "XAUTHORITY")} | {
            "VK_ICD_FILENAMES": ":".join(glob("/usr/share/vulkan/icd.d/lvp_icd*.json")),
            "VK_LAYER_PATH": str(self.logs),
            "VK_INSTANCE_LAYERS": self.name,
            "VK_LOADER_LAYERS_DISABLE": "~implicit~",
            "LIBGL_ALWAYS_SOFTWARE": "1",
            "MESA_LOADER_DRIVER_OVERRIDE": "zink",
            "GALLIUM_DRIVER": "zink",
            "GALLIVM_PERF": "nopt",
            "MESA_SHADER_CACHE_DISABLE": "true",
            "PIGLIT_PLATFORM": "glx",
        }

    def findings(self, log: Path) -> set[str] | None:
        """None for a test that is skipped, crashes or runs out of time."""
        text = log.read_text(errors="replace")
        return set(re.findall(self.finding, text)) if FINISHED.search(text) else None


def kinds(rules: set[str]) -> set[str]:
    return {next((kind for kind, ids in KINDS.items() if re.search(f"-({ids})$", rule)), rule) for rule in rules}


def commands(piglit: Path) -> list[list[str]]:
    """In an order that is always the same, and of which any start is a fair sample."""
    with gzip.open(piglit / "tests/quick_gl.xml.gz") as file:
        options = ElementTree.parse(file).findall("Test[@type='gl']/option[@name='command']")
    every: list[list[str]] = [ast.literal_eval(option.attrib["value"]) for option in options]
    every.sort(key=lambda command: hashlib.sha256(" ".join(command).encode()).digest())
    chosen: list[list[str]] = []
    for command in every:
        is_wanted = WANTED.search(command[0]) and not UNWANTED.search(command[0])
        if is_wanted and command not in chosen and sum(c[0] == command[0] for c in chosen) < MOST_OF_ONE_PROGRAM:
            chosen.append(command)
    return chosen


def main() -> int:
    piglit, count, logs = Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2] else None, Path(sys.argv[3])
    # The short limit picks the quick tests. The long one leaves room for a debug build.
    khronos = Layer("VK_LAYER_KHRONOS_validation", Path(sys.argv[5]), r"Validation Error: \[ (\S+) \]", 3, logs)
    ours = Layer("VK_LAYER_IMAGE_viewfinder", Path(sys.argv[4]), r"(?:error|warning)\[(\S+)\]: ", 30, logs)
    compared, faults, agreed = 0, 0, Counter[str]()
    for command in commands(piglit)[:count]:
        their_log = khronos.log(piglit, command)
        if (theirs := khronos.findings(their_log)) is None:
            continue
        compared += 1
        our_log = ours.log(piglit, command)
        if (found := ours.findings(our_log)) is None:
            faults += 1
            print(f"does not end under Viewfinder: {our_log}")
            continue
        for rule in sorted(rule for rule in found if (command[0], rule) in SETTLED):
            found.remove(rule)
            print(f"only Viewfinder reports {rule}, and rightly: {' '.join(command)}")
        found, theirs = kinds(found), kinds(theirs)
        agreed.update(found & theirs)
        for rule in sorted(found - theirs):
            faults += 1
            print(f"only Viewfinder reports {rule}: {our_log}")
        for kind in sorted((theirs - found) & KINDS.keys()):
            print(f"only the Khronos layer reports {kind}: {their_log}")
    print(f"{compared} tests ran to their end under the Khronos layer. Both layers report:")
    for rule, tests in agreed.most_common():
        print(f"{tests:5} {rule}")
    if not agreed:
        print("nothing, though Zink has known mistakes: too few tests ran, or a layer was not loaded")
    return 1 if faults or not agreed else 0


if __name__ == "__main__":
    sys.exit(main())
