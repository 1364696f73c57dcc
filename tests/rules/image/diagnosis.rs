//! Why the driver refuses an image, and the smallest change that it accepts.

use super::*;

const SRGB: Format = Format::R8G8B8A8_SRGB;

fn real() -> Case {
    case().not_on(Backend::Fake)
}

/// The alternatives that the help for a refused image offers, smallest first. Each of them reports nothing.
#[track_caller]
fn advice(rig: &Rig, image: &Case) -> Vec<String> {
    let findings = judge_creation(rig, &image.create_info(), &[UNSUPPORTED]);
    follow(image, &findings, |changed| judge_creation(rig, &changed.create_info(), &[]));
    findings[0].help().split("; or ").map(String::from).collect()
}

/// The first advice is `expected`, and `changed`, which follows it, reports nothing.
#[track_caller]
fn advises(image: &Case, expected: &str, changed: &Case) {
    for rig in image.rigs() {
        assert_eq!(advice(&rig, image)[0], expected, "on {}", rig.backend);
        judge_creation(&rig, &changed.create_info(), &[]);
    }
}

#[test]
fn a_usage_bit() {
    let image = case().format(SRGB).usage(Usage::SAMPLED | Usage::STORAGE | Usage::TRANSFER_DST);
    let help = "set usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT";
    let changed = image.usage(Usage::SAMPLED | Usage::TRANSFER_DST);
    advises(&image.refusing(|query| query.usage.contains(Usage::STORAGE)), help, &changed);
    advises(&image.not_on(Backend::Fake), help, &changed);
}

#[test]
fn several_usage_bits() {
    let writing = Usage::STORAGE | Usage::COLOR_ATTACHMENT;
    let image = case().bc_formats().format(Format::BC3_UNORM_BLOCK).usage(Usage::SAMPLED | writing);
    let (help, changed) = ("set usage = VK_IMAGE_USAGE_SAMPLED_BIT", image.usage(Usage::SAMPLED));
    advises(&image.refusing(move |query| query.usage.intersects(writing)), help, &changed);
    advises(&image.not_on(Backend::Fake), help, &changed);
}

#[test]
fn a_flag() {
    let image =
        fake().api(1).flags(Create::MUTABLE_FORMAT | Create::ALIAS).refusing(|q| q.flags.contains(Create::ALIAS));
    advises(&image, "set flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT", &image.flags(Create::MUTABLE_FORMAT));
}

#[test]
fn the_tiling() {
    let help = "set tiling = VK_IMAGE_TILING_OPTIMAL";
    advises(&fake().linear().refusing(|query| query.tiling == Tiling::LINEAR), help, &fake());
    let depth = real().format(Format::D32_SFLOAT).usage(Usage::DEPTH_STENCIL_ATTACHMENT);
    advises(&depth.linear(), help, &depth);
}

#[test]
fn the_type() {
    let flat = fake().refusing(|query| query.ty != vk::ImageType::TYPE_2D);
    advises(&flat.line(), "set imageType = VK_IMAGE_TYPE_2D", &flat.size(64, 1));
    let help = "set imageType = VK_IMAGE_TYPE_2D, extent.depth = 1 and arrayLayers = 5";
    advises(&flat.volume(5), help, &flat.size(32, 32).image_layers(5));
    // The advice keeps the image's own depth when something else is wrong too.
    for rig in flat.rigs() {
        let messages =
            judge_creation(&rig, &flat.volume(5).image_mips(0).create_info(), &[UNSUPPORTED, "mipLevels-00947"]);
        assert!(messages.iter().any(|message| message.text.contains(help)), "{messages:#?}");
    }
}

#[test]
fn a_sibling_format() {
    let rows = [
        (Format::R8G8B8_UNORM, RGBA, "R8G8B8A8_UNORM"),
        (Format::B8G8R8_SRGB, Format::B8G8R8A8_SRGB, "B8G8R8A8_SRGB"),
        (Format::D24_UNORM_S8_UINT, DEPTH_STENCIL, "D32_SFLOAT_S8_UINT"),
    ];
    let three_bytes = [Format::R8G8B8_UNORM, Format::B8G8R8_UNORM, Format::R8G8B8_SRGB];
    for (format, sibling, name) in rows {
        let (image, help) = (case().format(format), format!("set format = VK_FORMAT_{name}"));
        let lacking = move |query: &Query| query.format == format || three_bytes.contains(&query.format);
        advises(&image.refusing(lacking), &help, &image.format(sibling));
        advises(&image.only_on(Backend::SwiftShader), &help, &image.format(sibling));
    }
    let storage = real().usage(Usage::STORAGE);
    advises(&storage.format(SRGB).not_on(Backend::SwiftShader), "set format = VK_FORMAT_R8G8B8A8_UNORM", &storage);
    // SwiftShader stores to one sRGB format, which keeps the values as they are.
    let (help, sibling) = ("set format = VK_FORMAT_B8G8R8A8_SRGB", storage.format(Format::B8G8R8A8_SRGB));
    advises(&storage.format(SRGB).only_on(Backend::SwiftShader), help, &sibling);
}

#[test]
fn a_handle_type() {
    let image = case().api(1).handles(HandleType::D3D11_TEXTURE);
    let changed = case().handles(HandleType::empty());
    let refusing = image.refusing(|query| chained::<vk::PhysicalDeviceExternalImageFormatInfo>(query).is_some());
    advises(&refusing, "set handleTypes = 0", &changed);
    // Both real drivers accept the query, and answer that no handle type is compatible.
    for rig in image.not_on(Backend::Fake).rigs() {
        let messages = judge_creation(&rig, &image.create_info(), &["pNext-00990"]);
        assert!(messages[0].text.contains("help: set handleTypes = 0"), "{messages:#?}");
        judge_creation(&rig, &changed.create_info(), &[]);
    }
}

#[test]
fn a_chained_struct() {
    let depth = fake().api(2).format(DEPTH_STENCIL).refusing(|query| {
        chained::<vk::ImageStencilUsageCreateInfo>(query).is_some_and(|s| s.stencil_usage.contains(Usage::STORAGE))
    });
    let help = "set stencilUsage = VK_IMAGE_USAGE_SAMPLED_BIT";
    advises(&depth.stencil(Usage::SAMPLED | Usage::STORAGE), help, &depth.stencil(Usage::SAMPLED));
    let mutable = fake().api(2).flags(Create::MUTABLE_FORMAT).refusing(|query| {
        chained::<vk::ImageFormatListCreateInfo>(query).is_some_and(|list| list.view_format_count > 1)
    });
    let help = "take VK_FORMAT_R8G8B8A8_SRGB out of the format list";
    advises(&mutable.listing(&[SRGB, RGBA]), help, &mutable.listing(&[RGBA]));
    let plain = fake().offering(controls::COMPRESSION).refusing(|query| !query.p_next.is_null());
    advises(
        &plain.image_struct(controls::fixed_rates(1)),
        "take VkImageCompressionControlEXT out of the chain",
        &plain,
    );
}

#[test]
fn extended_usage_is_advised_only_where_a_view_could_have_the_usage() {
    let device =
        fake().api(1).refusing(|query| query.usage != Usage::SAMPLED && !query.flags.contains(Create::EXTENDED_USAGE));
    for rig in device.rigs() {
        let offers_it = |usage| {
            advice(&rig, &device.format(SRGB).usage(Usage::SAMPLED | usage)).concat().contains("EXTENDED_USAGE")
        };
        assert!(offers_it(Usage::STORAGE));
        assert!(!offers_it(Usage::DEPTH_STENCIL_ATTACHMENT));
    }
}

#[test]
fn a_change_that_would_break_another_rule_is_not_advised() {
    let image = fake().sample_count(4).refusing(|query| query.tiling == Tiling::OPTIMAL);
    for rig in image.rigs() {
        assert!(advice(&rig, &image.sample_count(1)).concat().contains("VK_IMAGE_TILING_LINEAR"));
        assert!(advice(&rig, &image)[0].starts_with("choose another format"));
    }
}

#[test]
fn on_real_drivers_each_kind_of_advice_is_given_and_works() {
    let device = real().bc_formats();
    let formats =
        [RGBA, SRGB, Format::R8G8B8_UNORM, Format::D32_SFLOAT, Format::D24_UNORM_S8_UINT, Format::BC3_UNORM_BLOCK];
    let usages = [Usage::SAMPLED, Usage::SAMPLED | Usage::STORAGE, Usage::TRANSFER_SRC | Usage::COLOR_ATTACHMENT];
    let shapes = [device.clone(), device.line(), device.volume(4), device.cube(Create::empty())];
    let images = shapes.iter().flat_map(|shape| formats.map(|format| shape.format(format)));
    let images = images.flat_map(|image| usages.map(|usage| image.usage(usage)));
    let images: Vec<_> = images.flat_map(|image| [image.linear(), image]).collect();
    let mut members = std::collections::BTreeSet::new();
    for rig in device.rigs() {
        for given in &images {
            if !matches!(&image_findings(&rig, &given.create_info())[..], [only] if only.vuid.ends_with(UNSUPPORTED)) {
                continue;
            }
            for option in advice(&rig, given).iter().filter(|option| !option.starts_with("choose another format")) {
                members.extend(option.split(' ').nth(1).map(String::from));
            }
        }
    }
    assert_eq!(Vec::from_iter(members), ["flags", "format", "imageType", "tiling", "usage"]);
}
