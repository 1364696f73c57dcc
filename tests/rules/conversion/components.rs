//! The swizzle against the format, the model and the range.

use ash::vk::{self, SamplerYcbcrModelConversion as Model};

use super::conversion_case::*;
use crate::case::*;

const SAME: Swizzle = Swizzle::IDENTITY;
const FULL_CHROMA: Format = Format::G8_B8_R8_3PLANE_444_UNORM;

#[test]
fn subsampled_formats_may_only_swap_their_chroma() {
    use Swizzle as S;
    let faulty = [
        ([SAME, S::R, SAME, SAME], "components-02581"),
        ([SAME, SAME, SAME, S::G], "components-02582"),
        ([S::G, SAME, S::R, SAME], "components-02583"),
        ([S::B, SAME, S::ZERO, SAME], "components-02584"),
        ([S::B, SAME, SAME, SAME], "components-02585"),
        ([S::R, SAME, S::R, SAME], "components-02585"),
    ];
    for subsampled in [conversion(), conversion_of(Format::G8B8G8R8_422_UNORM)] {
        for valid in [[S::R, S::G, S::B, S::A], [S::B, SAME, S::R, S::ONE], [S::R, SAME, SAME, S::ZERO]] {
            subsampled.swizzle(valid).is_valid();
        }
        faulty.iter().for_each(|&(swizzle, rule)| subsampled.swizzle(swizzle).reports(rule));
    }
    faulty.iter().for_each(|&(swizzle, _)| conversion_of(FULL_CHROMA).swizzle(swizzle).is_valid());
}

#[test]
fn a_colour_model_takes_three_real_components() {
    let modelled = |format| conversion_of(format).with(|info| info.ycbcr_model(Model::YCBCR_709));
    for constant in [Swizzle::ZERO, Swizzle::ONE, Swizzle::A] {
        conversion_of(FULL_CHROMA).swizzle([SAME, constant, SAME, SAME]).is_valid();
        modelled(FULL_CHROMA).swizzle([SAME, constant, SAME, SAME]).reports("ycbcrModel-01655");
        modelled(FULL_CHROMA).swizzle([SAME, SAME, SAME, constant]).is_valid();
    }
    modelled(Format::R8G8B8A8_UNORM).swizzle([Swizzle::A, SAME, SAME, SAME]).is_valid();
    modelled(Format::R8G8_UNORM).reports("ycbcrModel-01655");
    modelled(Format::R8G8_UNORM).swizzle([SAME, SAME, Swizzle::G, SAME]).is_valid();
    // A compressed format has components, though they have no width.
    modelled(Format::BC1_RGB_UNORM_BLOCK).is_valid();
    modelled(Format::BC5_UNORM_BLOCK).reports("ycbcrModel-01655");
}

#[test]
fn the_narrow_range_takes_eight_bits() {
    let ranged = |format, model| {
        conversion_of(format).with(|info| info.ycbcr_model(model).ycbcr_range(vk::SamplerYcbcrRange::ITU_NARROW))
    };
    let narrow = |format| ranged(format, Model::YCBCR_IDENTITY);
    narrow(Format::R8G8B8A8_UNORM).is_valid();
    narrow(Format::BC1_RGB_UNORM_BLOCK).is_valid();
    narrow(Format::R5G6B5_UNORM_PACK16).reports("ycbcrRange-02748");
    narrow(Format::R5G6B5_UNORM_PACK16).with(|info| info.ycbcr_range(vk::SamplerYcbcrRange::ITU_FULL)).is_valid();
    narrow(Format::A2B10G10R10_UNORM_PACK32).is_valid();
    narrow(Format::A2B10G10R10_UNORM_PACK32).swizzle([Swizzle::A, SAME, SAME, SAME]).reports("ycbcrRange-02748");
    // The range is ignored with this model.
    ranged(Format::R5G6B5_UNORM_PACK16, Model::RGB_IDENTITY).is_valid();
}
