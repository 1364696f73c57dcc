"""A row for each command that the layer hooks or calls: its names, its signature, and the function that serves it.

The layer's source says which those are. A function serves the commands that its first comment line names after
"Hooks", and gets the parameters that it names. `next.vkName` is a call to the next layer.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from spelling import snake_case
from structs import NEWER_THAN_ASH
from vulkan_object import Command, Param, VulkanObject

SOURCE = Path(__file__).resolve().parents[2] / "src"
HOOK = re.compile(r"^/// Hooks ([^.]+)\..*?^pub (unsafe )?fn (\w+)[^(]*\((.*?)\)(?: ->| \{)", re.MULTILINE | re.DOTALL)
# No floats: `with_caller!` takes their registers.
SCALARS = {
    "char": "c_char",
    "int32_t": "i32",
    "size_t": "usize",
    "uint32_t": "u32",
    "uint64_t": "u64",
    "void": "c_void",
}


@dataclass
class Function:
    path: str
    parameters: list[str]
    # An unsafe function is part of the chain: it takes the raw parameters, and forwards the call itself.
    is_unsafe: bool


def hooking_functions(registry: VulkanObject) -> dict[str, Function]:
    functions: dict[str, Function] = {}
    for path in sorted([*SOURCE.glob("calls/*.rs"), *SOURCE.glob("layer/*.rs")]):
        for listed, unsafe, name, parameters in HOOK.findall(path.read_text()):
            for command in re.findall(r"vk\w+", listed):
                if command not in registry.commands or registry.commands[command].alias or command in functions:
                    raise ValueError(f"{path}: {command} is unknown, an alias, or hooked twice")
                wanted = [
                    parameter for parameter in re.findall(r"(\w+): ", parameters) if parameter not in ("call", "_")
                ]
                functions[command] = Function(f"{path.stem}::{name}", wanted, bool(unsafe))
    return functions


def called_commands() -> set[str]:
    return {name for path in SOURCE.rglob("*.rs") for name in re.findall(r"\bnext\s*\.(vk\w+)", path.read_text())}


def rust_name(name: str) -> str:
    spelled = snake_case(re.sub(r"^p+(?=[A-Z])", "", name))
    return "kind" if spelled == "type" else spelled


def rust_type(registry: VulkanObject, name: str) -> str:
    if name in SCALARS:
        return SCALARS[name]
    if name in NEWER_THAN_ASH:
        return f"structs::{name.removeprefix('Vk')}"
    if not name.startswith("Vk"):
        raise ValueError(f"a parameter of type {name} cannot be hooked")
    struct = registry.structs.get(name)
    # ash has what Vulkan 1.4 promoted under the name of its extension.
    if struct and struct.version and struct.version.name == "VK_VERSION_1_4" and struct.aliases:
        name = struct.aliases[0]
    return f"vk::{name.removeprefix('Vk').replace('FlagBits', 'Flags')}"


def declaration(registry: VulkanObject, parameter: Param, is_read: bool) -> str:
    """A pointer that is only passed on has no type, so that ash need not know it."""
    if parameter.pointer or parameter.fixedSizeArray:
        target = rust_type(registry, parameter.type) if is_read else "c_void"
        return f"{rust_name(parameter.name)}: *{'const' if parameter.const else 'mut'} {target}"
    return f"{rust_name(parameter.name)}: {rust_type(registry, parameter.type)}"


def safe_argument(registry: VulkanObject, parameter: Param) -> str:
    """Calls the function of src/decode/parameters.rs that fits the parameter."""
    name, length = rust_name(parameter.name), parameter.length
    if not parameter.pointer:
        return name
    if parameter.type == "VkAllocationCallbacks":
        return f"allocation_callbacks({name})"
    if not length:
        return f"{'output' if not parameter.const else 'given_data' if parameter.type == 'void' else 'given'}({name})"
    owner, _, member = length.partition("->")
    count = f"given({rust_name(owner)}).map_or(0, |info| info.{rust_name(member)})" if member else rust_name(length)
    if parameter.const:
        return f"{'given_array' if parameter.type in registry.structs else 'array'}({name}, {count})"
    if parameter.type == "void":
        return f"output_bytes({name}, {count})"
    return f"{'enumerated' if re.fullmatch(r'p[A-Z].*Count', length) and not member else 'outputs'}({name}, {count})"


def row(registry: VulkanObject, command: Command, names: list[str], function: Function | None, is_called: bool) -> str:
    by_name = {rust_name(parameter.name): parameter for parameter in command.params}
    wanted = function.parameters if function else []
    if unknown := set(wanted) - set(by_name):
        raise ValueError(f"{command.name} has no parameter {min(unknown)}; it has {', '.join(by_name)}")
    counts = {rust_name((by_name[name].length or "").partition("->")[0]) for name in wanted}
    read = {*by_name} if is_called else {*wanted, *counts}
    text = " | ".join(names)
    if len(names) > 1 and command.version:
        text += f" in V{command.version.name.removeprefix('VK_VERSION_')}"
    text += f"({', '.join(declaration(registry, parameter, name in read) for name, parameter in by_name.items())})"
    if command.returnType != "void":
        text += f" -> {rust_type(registry, command.returnType)}"
    if function and function.is_unsafe:
        text += f" => {function.path}[{', '.join(wanted)}]"
    elif function:
        text += f" => {function.path}({', '.join(safe_argument(registry, by_name[name]) for name in wanted)})"
    return f"    {text};"


def tables(registry: VulkanObject) -> list[str]:
    functions, called = hooking_functions(registry), called_commands()
    rows: dict[str, list[str]] = {"instance": [], "device": []}
    for name in sorted({*functions, *(registry.commands[name].alias or name for name in called)}):
        command = registry.commands[name]
        aliases = [alias.name for alias in registry.commands.values() if alias.alias == name]
        names = [name, *sorted(aliases, key=lambda alias: (not alias.endswith("KHR"), alias))]
        # Which name may be called on a physical device depends on that device, so each has a row of its own.
        for group in [names] if command.device else [[own] for own in names]:
            line = row(registry, command, group, functions.get(name), not called.isdisjoint(names))
            rows["device" if command.device else "instance"].append(line)
    return [
        line
        for level, lines in rows.items()
        for line in [
            f"macro_rules! {level}_commands {{ ($define:ident!($name:ident)) => {{ $define! {{ $name:",
            *lines,
            "} }; }",
            f"pub(crate) use {level}_commands;",
        ]
    ]
