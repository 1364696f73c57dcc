//! The forms in which a help names a new value.

use crate::support::helps::{advice, values_in};

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Set {
        member: String,
        value: String,
    },
    Add {
        bits: String,
        to: String,
    },
    /// `from` is empty where the help leaves it to the name of the bits.
    Remove {
        what: String,
        from: String,
    },
    Enable(String),
    /// `members` are those of its range that differ from the whole image's.
    Barrier {
        before: String,
        old: String,
        new: String,
        members: Vec<(String, String)>,
    },
}

fn set(member: &str, value: &str) -> Edit {
    Edit::Set { member: member.into(), value: value.into() }
}

/// The value that `text` starts with: a number, or constants joined by `|`.
fn leading_value(text: &str) -> Option<&str> {
    let is_value = |word: &&str| ["|", "NULL"].contains(word) || word.starts_with("VK_") || word.parse::<f64>().is_ok();
    let words = text.split(' ').map(|word| word.trim_end_matches(',')).take_while(is_value);
    let length: usize = words.map(|word| word.len() + 1).sum();
    length.checked_sub(1).map(|length| &text[..length])
}

/// Writes `{0, 1}` as `0 | 1`, which no comma splits.
fn join_list(text: &str) -> String {
    match text.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?))) {
        Some((before, (items, after))) => format!("{before}{}{after}", items.replace(", ", " | ")),
        None => text.into(),
    }
}

/// Each way of repairing that `help` offers, or the step that names a value in an unknown form.
pub fn repairs(help: &str) -> Result<Vec<Vec<Edit>>, String> {
    let advice = advice(help).replace("; or ", ", or ");
    let advice = advice.replace(" and stencilUsage", " & stencilUsage");
    let advice = advice.replace(" and to the view's", " & the view's chain");
    let advice = advice.replace("in the image and in the view", "in both");
    let advice = join_list(&advice);
    let mut all: Vec<Vec<Edit>> = Vec::new();
    for option in advice.split(", or ") {
        if let Some(barriers) = super::barriers::edits(option) {
            all.push(barriers);
            continue;
        }
        // "set levelCount = 1, or VK_REMAINING_MIP_LEVELS"
        if let (Some(value), Some([.., Edit::Set { member, .. }])) = (leading_value(option), all.last().map(|e| &e[..]))
        {
            all.push(complete(option, vec![set(member, value)]).ok_or(option)?);
            continue;
        }
        let mut ways = vec![Vec::new()];
        for step in option.replace(", and ", ", ").replace(" and ", ", ").split(", ") {
            let choices = super::uses::choices(step).or_else(|| choices(step));
            let choices = choices.and_then(|choices| complete(step, choices)).ok_or(step)?;
            if !choices.is_empty() {
                let extended = |way: &Vec<Edit>, edit: &Edit| way.iter().chain([edit]).cloned().collect();
                ways = ways.iter().flat_map(|way| choices.iter().map(move |edit| extended(way, edit))).collect();
            }
        }
        all.extend(ways.into_iter().filter(|way| !way.is_empty()));
    }
    Ok(all)
}

/// `edits`, provided that they hold every value in `step`.
fn complete(step: &str, edits: Vec<Edit>) -> Option<Vec<Edit>> {
    let mut read = values_in(&format!("{edits:?}").replace('"', " "));
    let mut take = |value: &String| read.iter().position(|held| held == value).map(|place| read.remove(place));
    values_in(step).iter().all(|value| take(value).is_some()).then_some(edits)
}

/// The edits of which any one carries out `step`; none for advice without a value.
fn choices(step: &str) -> Option<Vec<Edit>> {
    let (verb, rest) = step.split_once(' ').unwrap_or((step, ""));
    let names_something =
        rest.starts_with("Vk") || rest.starts_with("an unknown struct") || leading_value(rest).is_some();
    let words: Vec<_> = step.split(' ').collect();
    Some(match words[..] {
        ["use", member, first, "to", last] if last.parse::<u32>().is_ok() => {
            vec![set(member, first), set(member, last)]
        }
        ["chain", "a", "VkImageViewUsageCreateInfo", "with", "usage", "=", ..] => {
            vec![set("usage", leading_value(step.split_once(" = ")?.1)?)]
        }
        ["create", "the", "image", "with", "a", axis, "of", length, ..] => vec![set(&format!("extent.{axis}"), length)],
        ["create", "the", "image", "with", bit] if bit.starts_with("VK_IMAGE_CREATE_") => {
            vec![Edit::Add { bits: bit.into(), to: "the image's flags".into() }]
        }
        ["create", "the", "image", "with", member @ "arrayLayers", "=", count] => vec![set(member, count)],
        ["create", "the", "swapchain", "with", "imageArrayLayers", "=", count] => vec![set("imageArrayLayers", count)],
        ["create", "the", "swapchain", "with", flags] => vec![set("the swapchain's flags", flags)],
        ["set", "format", "=", format, "in", "both"] => vec![set("the format of both", format)],
        ["chain", .., "conversion", "created", "for", format] => vec![set("the conversion's format", format)],
        ["chain", .., "conversion", "created", "with", _, "=", format] => {
            vec![set("the conversion's externalFormat", format)]
        }
        ["give", "it", "a", axis, "of", length, ..] => vec![set(&format!("the view's {axis}"), length)],
        ["make", "the", "image", kind] | ["create", "the", "image", "as", kind]
            if kind.starts_with("VK_IMAGE_TYPE_") =>
        {
            vec![set("imageType", kind)]
        }
        ["use", "a", "view", "with", member, "=", value] => vec![set(&format!("the view's {member}"), value)],
        ["use", "an", "array", "view", "with", count, ..] => vec![set("the view's layers", count)],
        [.., "view", "with", swizzle, "throughout"] => vec![set("the view's components", swizzle)],
        ["allocate", "at", "least", size, "bytes"] => vec![set("allocationSize", size)],
        ["create", "the", "framebuffer", "with", member, "=", ..] => {
            vec![set(&format!("the promised {member}"), leading_value(step.split_once(" = ")?.1)?)]
        }
        ["set", member, "=", ..] | [member, "=", ..] => vec![set(member, leading_value(step.split_once(" = ")?.1)?)],
        ["enable", ..] => match rest.split_once(" (from ") {
            Some((feature, providers)) => {
                let providers = providers.split(')').next()?.split(" or ");
                providers.map(|provider| Edit::Enable(format!("{feature} (from {provider})"))).collect()
            }
            None => rest.split(" or ").map(|option| Edit::Enable(option.into())).collect(),
        },
        ["add", ..] if names_something => {
            let (bits, to) = rest.split_once(" to ")?;
            bits.split(" or ").map(|bits| Edit::Add { bits: bits.into(), to: to.into() }).collect()
        }
        ["take" | "drop", ..] if names_something => {
            let (what, from) = rest.split_once(" out of ").unwrap_or((rest, ""));
            vec![Edit::Remove { what: what.into(), from: from.into() }]
        }
        _ if verb == "set" && !rest.starts_with("the ") || step.contains(" = ") => return None,
        _ => Vec::new(),
    })
}

#[test]
fn every_alternative_is_a_repair_of_its_own() {
    let both = [vec![set("levelCount", "2")], vec![set("levelCount", "VK_REMAINING_MIP_LEVELS")]];
    assert_eq!(repairs("set levelCount = 2, or VK_REMAINING_MIP_LEVELS").unwrap(), both);
    assert_eq!(repairs("use baseMipLevel 0 to 3").unwrap(), [[set("baseMipLevel", "0")], [set("baseMipLevel", "3")]]);
    assert_eq!(repairs("set x = 1 and y = 2: why").unwrap(), [[set("x", "1"), set("y", "2")]]);
    let providers = ["f (from Vulkan 1.1)", "f (from VK_KHR_b)"].map(|what| [Edit::Enable(what.into())]);
    assert_eq!(repairs("enable f (from Vulkan 1.1 or VK_KHR_b)").unwrap(), providers);
}

#[test]
fn a_value_in_an_unknown_form_is_refused() {
    assert_eq!(repairs("try levelCount = 1"), Err("try levelCount = 1".into()));
    assert_eq!(repairs("set levelCount to 1"), Err("set levelCount to 1".into()));
    for prose in ["prefer VK_FORMAT_R8_UINT", "keep it below 4", "set x = 1 where y is 1", "stay within 64x64"] {
        assert_eq!(repairs(prose), Err(prose.into()));
    }
    assert_eq!(repairs("set x = 1, or 2 with 3"), Err("2 with 3".into()));
    assert_eq!(repairs("use a 2D image: this has 3 layers"), Ok(Vec::new()));
    assert_eq!(repairs("bind memory first"), Ok(Vec::new()));
}
