//! The forms that only helps about binding memory and using views take.

use super::Edit;

/// The edits of which any one carries out `step`, or `None` if it has none of these forms.
pub fn choices(step: &str) -> Option<Vec<Edit>> {
    let set = |member: &str, values: &[&str]| {
        let values = values.iter().filter(|&&word| word != "or");
        values.map(|&value| Edit::Set { member: member.into(), value: value.into() }).collect()
    };
    let add = |bits: &[&str], to: &str| {
        bits.iter().filter(|&&word| word != "or").map(|&bits| Edit::Add { bits: bits.into(), to: to.into() }).collect()
    };
    let remove = |what: &str, from: &str| vec![Edit::Remove { what: what.into(), from: from.into() }];
    Some(match step.split(' ').collect::<Vec<_>>()[..] {
        ["set", member @ ("planeAspect" | "rasterizationSamples"), "=", ref values @ ..] => set(member, values),
        ["set", member @ "aspectMask", "=", ref values @ ..] if values.contains(&"or") => set(member, values),
        ["set", member @ "VkExternalFormatANDROID::externalFormat", "=", value, ..] => set(member, &[value]),
        ["set", "resolveMode", "=", mode, "for", "both"] => set("both resolveModes", &[mode]),
        ["keep", "the", "render", "area", "within", extent] => set("the render area's bounds", &[extent]),
        ["write" | "bind", "a", "view", "with", member, "=", ref values @ ..]
        | ["write", "a", "second", "view", "with", member, "=", ref values @ ..] => {
            set(&format!("the view's {member}"), values)
        }
        ["use", "an", "image", "with", "format", "=", format, ..] => set("the format of both", &[format]),
        ["use", "an", "image", "with", member @ "samples", "=", value, ..]
        | ["use", "a", "sampler", "with", member, "=", value]
        | ["write", "texels", "with", member, "=", value]
        | ["declare", "the", "variable", "with", member, "=", value] => set(member, &[value]),
        ["declare", "the", "variable", "as", name] => set("the variable's type", &[name]),
        ["declare", "the", "variable", "for", scalar, ..] => set("the variable's scalar", &[scalar]),
        ["declare", "the", "variable", "with", "a", bits, "sampled", "type"] => set("the variable's width", &[bits]),
        [_, _, _, "with", "a", _, "whose", member @ "handleTypes", "has", ref bits @ ..] => add(bits, member),
        ["allocate", "with", "a", name, "whose", "flags", "has", bit] => add(&[bit], name),
        ["allocate", "from", "a", "memory", "type", "with", bit] => add(&[bit], "the memory type"),
        ["allocate", "from", "a", "memory", "type", "without", bit] => remove(bit, "the memory type"),
        ["allocate", "its", "memory", "with", "a", name, "that", "names", "the", "image"] => {
            set("the dedicating struct", &[name])
        }
        ["bind", .., "heap", "without", bit] => remove(bit, "the heap"),
        ["give", "this", "call", "an", "entry", "for", plane] | ["one", "for", plane] => add(&[plane], "the call"),
        ["bind", "once", .., "index", index] => set("the acquired index", &[index]),
        ["first", "wait", "for", "fence", fence, ..] => set("the awaited fence", &[fence]),
        ["first", "wait", "for", "semaphore", semaphore, "to", "reach", value, ..] => set(semaphore, &[value]),
        _ => return None,
    })
}

/// The first index into `array` that `text` holds.
pub fn index_in(text: &str, array: &str) -> Option<usize> {
    text.split_once(&format!("{array}["))?.1.split_once(']')?.0.parse().ok()
}
