//! The formats and ranges of clears.

use super::trial::*;

fn color() -> Trial {
    trial(ClearColor, Form::Original)
}

fn depth_stencil() -> Trial {
    trial(ClearDepthStencil, Form::Original)
}

#[test]
fn a_color_clear_takes_plain_color_formats() {
    color().format(BC1).reports("00007");
    color().format(Format::D16_UNORM).reports("00007");
    color().format(Format::D16_UNORM).aspect(Aspect::DEPTH).reports("00007");
    color().format(TWO_PLANES).reports("01545");
    color().format(Format::G8B8G8R8_422_UNORM).reports("01545");
    color().format(Format::R10X6_UNORM_PACK16).is_valid();
    color().fake_only().format(Format::R64G64_UINT).is_valid();
    color().fake_only().format(Format::R64G64B64_UINT).reports("09678");
    color().fake_only().format(Format::R64G64B64A64_SFLOAT).reports("09678");
    color().format(Format::R32G32B32A32_SFLOAT).is_valid();
}

#[test]
fn a_color_clear_has_a_color_and_the_color_aspect() {
    color().call(|transfer| transfer.has_color = false).reports("04961");
    for wrong in [Aspect::DEPTH, Aspect::COLOR | Aspect::STENCIL, Aspect::PLANE_0] {
        color().aspect(wrong).reports("02498");
    }
}

#[test]
fn a_depth_stencil_clear_takes_the_aspects_that_its_format_has() {
    depth_stencil().format(Format::R8G8B8A8_UNORM).reports("00014");
    depth_stencil().aspect(Aspect::COLOR).reports("02824");
    depth_stencil().aspect(Aspect::DEPTH | Aspect::COLOR).reports("02824");
    for (format, own, rule) in
        [(Format::D16_UNORM, Aspect::DEPTH, "02825"), (Format::S8_UINT, Aspect::STENCIL, "02826")]
    {
        depth_stencil().aspect(own).is_valid();
        depth_stencil().format(format).aspect(own).is_valid();
        depth_stencil().format(format).reports(rule);
        depth_stencil().format(format).aspect(DEPTH_STENCIL & !own).reports(rule);
    }
}

#[test]
fn a_clear_that_names_no_depth_needs_no_usage_for_it() {
    let unusable = depth_stencil().image(|image| image.usage(Usage::TRANSFER_SRC));
    unusable.aspect(Aspect::DEPTH).reports("02660");
    unusable.format(Format::R8G8B8A8_UNORM).aspect(Aspect::COLOR).reports("00014");
}

#[test]
fn a_range_lies_within_the_image() {
    for it in [color(), depth_stencil()].map(|it| it.image(|image| image.image_mips(3).image_layers(4))) {
        let second = |range| it.call(|transfer| transfer.ranges.push(range));
        let mips = |base, count| second(it.transfer.ranges[0].base_mip_level(base).level_count(count));
        let layers = |base, count| second(it.transfer.ranges[0].base_array_layer(base).layer_count(count));
        [mips(2, 1), mips(0, 3), mips(2, REMAINING)].iter().for_each(Trial::is_valid);
        [layers(3, 1), layers(0, 4), layers(3, REMAINING)].iter().for_each(Trial::is_valid);
        for (wrong, rule) in [
            (mips(3, 1), "01470 01474"),
            (mips(u32::MAX, REMAINING), "01470 01474"),
            (mips(1, 3), "01692 01694"),
            (mips(2, u32::MAX - 1), "01692 01694"),
            (layers(4, 1), "01472 01476"),
            (layers(u32::MAX, REMAINING), "01472 01476"),
            (layers(1, 4), "01693 01695"),
            (layers(2, u32::MAX - 1), "01693 01695"),
        ] {
            wrong.reports(rule).says(&["pRanges[1]"]);
        }
    }
}

#[test]
fn the_slices_of_a_3d_image_are_no_layers_to_a_clear() {
    let it = color().image(volume);
    it.call(|transfer| transfer.ranges[0].layer_count = REMAINING).is_valid();
    it.call(|transfer| transfer.ranges[0].layer_count = 8).reports("01693");
    let sliced = it.maintenance(9).image(|image| image.flags(Create::TYPE_2D_ARRAY_COMPATIBLE));
    sliced.call(|transfer| transfer.ranges[0].layer_count = 8).reports("01693");
}
