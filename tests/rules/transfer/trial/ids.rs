//! From the numbers that a rule has under different commands to the id under one of them.
//!
//! A rule is written as the ends of its ids, with spaces between them: `"00144/00150 07971"`. A pair is for the source
//! and the destination. Exactly one of them must belong to the command.

use std::sync::LazyLock;

use VkLayer_viewfinder::rules::catalog;

use super::*;

/// The command, and the structs that it takes.
fn owners(Transfer { kind, form, .. }: &Transfer) -> Vec<String> {
    let region = match (kind, form) {
        (Copy, Form::Host) => "ImageCopy2",
        (Upload, Form::Host) => "MemoryToImageCopy",
        (Download, Form::Host) => "ImageToMemoryCopy",
        (Upload | Download, _) => "BufferImageCopy",
        (Copy, _) => "ImageCopy",
        (Blit, _) => "ImageBlit",
        (Resolve, _) => "ImageResolve",
        (ClearColor | ClearDepthStencil, _) => return vec![kind.command(*form), "VkImageSubresourceRange".into()],
    };
    let (command, two) = (kind.command(*form), if *form == Form::Second { "2" } else { "" });
    let info = format!("Vk{}Info{two}", command.trim_start_matches("vk").trim_start_matches("Cmd").replace('2', ""));
    let mut owners = vec![command, format!("Vk{region}{two}"), "VkImageSubresourceLayers".into()];
    if *form != Form::Original {
        owners.extend([format!("{info}KHR"), info]);
    }
    owners
}

#[track_caller]
pub fn id_of(rule: &str, transfer: &Transfer, side: Side) -> String {
    static IDS: LazyLock<Vec<String>> = LazyLock::new(|| catalog::all().into_iter().map(|rule| rule.id).collect());
    let prefixes: Vec<_> = owners(transfer).iter().map(|owner| format!("VUID-{owner}-")).collect();
    let ends = rule.split(' ').map(|end| end.split_once('/').map_or(end, |pair| [pair.0, pair.1][side as usize]));
    let ids = ends.flat_map(|end| IDS.iter().filter(move |id| id.ends_with(end)));
    let mut ids: Vec<_> = ids.filter(|id| prefixes.iter().any(|prefix| id.starts_with(prefix))).collect();
    ids.dedup();
    if ids.len() > 1 {
        ids.retain(|id| id.contains(["-src", "-dst"][side as usize]));
    }
    assert!(ids.len() == 1, "{rule} under {prefixes:?} is {ids:?}");
    ids[0].clone()
}
