"""How the registry's names and requirements are spelled in Rust."""

import re
from collections.abc import Iterable


def extension_variant(name: str) -> str:
    return name.removeprefix("VK_")


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z][a-z])|(?<=[a-z])(?=[A-Z0-9])", "_", name).lower()


def needs(requirements: Iterable[str], extensions: Iterable[str]) -> str:
    """A `Needs` value: the core version that has something, and the extensions that also add it."""
    sources = [*requirements, *extensions]
    minors = [int(source.rsplit("_", 1)[1]) for source in sources if "_VERSION_" in source]
    adders = sorted({f"Extension::{extension_variant(source)}" for source in sources if "_VERSION_" not in source})
    if not minors and not adders:
        return "Needs::NOTHING"
    version = f"Some(Version::new(1, {min(minors)}))" if minors else "None"
    return f"Needs {{ version: {version}, extensions: &[{', '.join(adders)}] }}"
