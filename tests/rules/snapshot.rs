//! The whole text of typical messages. `VIEWFINDER_REWRITE_SNAPSHOT=1` rewrites `snapshot.txt` after a change of wording.

use ash::vk;

use crate::attachment::pass::{Role, pass};
use crate::attachment::views::{color, depth_stencil};
use crate::bind::binding::bind_on;
use crate::case::*;
use crate::conversion::conversion_case::conversion_of;
use crate::descriptor::Kind;
use crate::rendering::scene::{Color, Layout, Mode, rect, scene};
use crate::support::{Message, image_info, view_info};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rules/snapshot.txt");

type Examples = Vec<(&'static str, Vec<Message>)>;

fn creation() -> Examples {
    let no_storage =
        fake().api(1).refusing(|query| query.usage.contains(Usage::STORAGE)).usage(Usage::SAMPLED | Usage::STORAGE);
    let cube = fake().flags(Create::CUBE_COMPATIBLE).image_layers(6);
    let narrowed = fake().api(1).view_usage(Usage::SAMPLED | Usage::STORAGE);
    let swizzled = conversion_of(TWO_PLANES).swizzle([Swizzle::R, Swizzle::A, Swizzle::B, Swizzle::A]);
    vec![
        ("a mip past the end", fake().image_mips(4).mips(4, 1).view_findings()),
        ("too many layers", fake().array_of(4).layers(1, 4).view_findings()),
        ("a slice past the depth of its mip", fake().api(1).slices_from(3).image_mips(2).mips(1, 1).view_findings()),
        ("another format", fake().view_format(Format::R8G8B8A8_SRGB).view_findings()),
        ("the wrong aspect", depth_stencil().aspect(Aspect::COLOR).view_findings()),
        ("a missing feature", cube.view_type(Type::CUBE_ARRAY).layers(0, 6).view_findings()),
        ("usage beyond the image's", narrowed.view_findings()),
        ("an image without memory", fake().binding(Binding::Unbound).view_findings()),
        ("too many mips", fake().image_mips(8).image_findings()),
        ("a cube that is not square", cube.size(64, 32).image_findings()),
        ("an unsupported image", no_storage.image_findings()),
        ("a misaligned bind", bind_on(&fake()).placed(|size, alignment| (size + alignment, 1)).first_findings()),
        ("too little memory", bind_on(&fake()).placed(|size, _| (size - 1, 0)).first_findings()),
        ("a swizzled conversion", swizzled.findings()),
    ]
}

/// Each view lacks storage usage, so that its message shows how it resolves.
fn descriptions() -> Examples {
    let cubes = fake().cube_arrays().flags(Create::CUBE_COMPATIBLE).image_layers(18);
    let planar = fake().ycbcr().format(TWO_PLANES).flags(Create::MUTABLE_FORMAT);
    let compressed = fake().bc_formats().format(Format::BC1_RGB_UNORM_BLOCK).size(60, 60).image_mips(2);
    let blocks = compressed.flags(Create::MUTABLE_FORMAT | Create::BLOCK_TEXEL_VIEW_COMPATIBLE).mips(1, 1);
    let views = [
        ("remaining mips and layers", fake().array_of(8).layers(3, REMAINING).image_mips(5).mips(2, REMAINING)),
        ("a cube", cubes.view_type(Type::CUBE).layers(6, 6)),
        ("a cube array", cubes.view_type(Type::CUBE_ARRAY).layers(6, REMAINING)),
        ("one face of a cube", cubes.layers(9, 1)),
        ("a swizzle", fake().swizzle([Swizzle::B, Swizzle::IDENTITY, Swizzle::R, Swizzle::ONE])),
        ("a plane", planar.aspect(Aspect::PLANE_1).view_format(Format::R8G8_UNORM)),
        ("blocks as texels", blocks.view_format(Format::R32G32_UINT)),
        ("a mip of a volume", fake().volume(8).image_mips(2).mips(1, 1)),
    ];
    views.map(|(title, view)| (title, view.write_findings(vk::ImageLayout::GENERAL, Kind::STORAGE_IMAGE))).into()
}

fn uses() -> Examples {
    let rig = fake().fake_rig();
    let image = rig.bound_image(&image_info());
    let view = rig.create_view(&view_info(image)).unwrap();
    rig.destroy_view(view);
    let drawn = scene().with(Color, color());
    vec![
        ("a view destroyed twice", rig.capture(|| rig.destroy_view(view)).1),
        ("a small attachment", pass().with(Role::Color, color().half_of(64, 128)).creation_findings().0),
        ("a render area past the edge", drawn.area(rect(8, 0, 64, 64)).findings().0),
        ("an attachment's layout", drawn.layout(Layout::TRANSFER_DST_OPTIMAL).findings().0),
        ("resolving one sample", drawn.resolve(Mode::AVERAGE, color()).findings().0),
        ("a view that its shader does not expect", crate::shader::mismatch_findings()),
        ("a view in use", vec![crate::pending::messages::in_use_finding()]),
    ]
}

/// Keeps the events of a line. Which of their places are known depends on whether ash was inlined.
fn without_places(line: &str) -> String {
    let has_places = line.starts_with("  -->") || line.contains(", since ");
    let events = line.split("), ").map(|part| part.split(" at ").next().unwrap_or(part));
    if has_places { Vec::from_iter(events).join(", ").replace(", recorded", "") } else { line.into() }
}

/// Without call sites, and with handles numbered in the order of the message's objects.
fn normalised(message: &Message) -> String {
    let lines = message.text.lines().filter(|line| !line.starts_with("        "));
    let lines = lines.map(|line| {
        let starts = [", called from ", ", created at ", ": created at "].iter().filter_map(|place| line.find(place));
        without_places(&line[..starts.min().unwrap_or(line.len())])
    });
    let text = lines.collect::<Vec<_>>().join("\n");
    let word = |piece: &str| {
        let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
        match message.objects.iter().position(|object| format!("{:#x}", object.handle) == word) {
            Some(index) => piece.replace(word, &format!("<{}>", index + 1)),
            None => piece.to_owned(),
        }
    };
    text.split_inclusive(|c: char| !c.is_ascii_alphanumeric()).map(word).collect()
}

#[test]
fn messages_read_as_recorded() {
    let mut text = String::new();
    let (layouts, transfers) = (crate::layout::uses::messages::examples(), crate::transfer::messages::examples());
    for (title, messages) in [creation(), descriptions(), uses(), layouts, transfers].concat() {
        assert!(!messages.is_empty(), "{title} reports nothing");
        text += &format!("# {title}\n{}\n\n", messages.iter().map(normalised).collect::<Vec<_>>().join("\n"));
    }
    if std::env::var_os("VIEWFINDER_REWRITE_SNAPSHOT").is_some() {
        std::fs::write(FILE, &text).unwrap();
    }
    let recorded = std::fs::read_to_string(FILE).unwrap();
    for (now, before) in text.split("\n\n").zip(recorded.split("\n\n")) {
        assert!(now == before, "was:\n{before}\nis:\n{now}\nVIEWFINDER_REWRITE_SNAPSHOT=1 accepts the new text");
    }
    assert_eq!(text.len(), recorded.len(), "the number of examples has changed");
}
