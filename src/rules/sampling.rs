//! A view against the sampler that a shader filters it with.

use super::rules;
use crate::model::{ImageUse, Place, Range, SamplerTraits, View};
use crate::registry::{FormatFeatures as Can, ViewType};

rules! {
    pub(super) fn check_sampling(used: &ImageUse, place: Place, view: &View, sampler_place: Place, sampler: SamplerTraits) {
        let View { format, view_type, range: Range { mips, layers, .. }, .. } = *view;
        let unnormalized = sampler.has(SamplerTraits::UNNORMALIZED);

        because "Hardware interpolates some formats only; integers never, and 32-bit floats and depth not everywhere." {
            rule [
                "*-magFilter-04553" | "vkCmdDraw-magFilter-04553" => (true, "texels", "magFilter = VK_FILTER_NEAREST and minFilter = VK_FILTER_NEAREST"),
                "*-mipmapMode-04770" | "vkCmdDraw-mipmapMode-04770" => (false, "mips", "mipmapMode = VK_SAMPLER_MIPMAP_MODE_NEAREST"),
            ] {
                for (of_texels, between, nearest);
                means "A sampler interpolates between {between} only in a format that supports linear filtering.";
                when (sampler.has(if of_texels { SamplerTraits::BLENDS_TEXELS } else { SamplerTraits::BLENDS_MIPS })
                    && view.lacks_feature(Can::SAMPLED_IMAGE_FILTER_LINEAR));
                cause "the sampler interpolates between {between}, which the format of the view in {place} does not support";
                show "{place}: {used}, with the sampler of {sampler_place}", "the view's format = {format}: no VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT";
                help "use a sampler with {nearest}";
            }
        }

        because "Hardware takes the minimum or maximum of neighbouring texels for some formats only, often just those with one component." {
            rule [
                "*-magFilter-09598" | "vkCmdDraw-magFilter-09598" => (true, "texels", "magFilter = VK_FILTER_NEAREST and minFilter = VK_FILTER_NEAREST"),
                "*-mipmapMode-09599" | "vkCmdDraw-mipmapMode-09599" => (false, "mips", "mipmapMode = VK_SAMPLER_MIPMAP_MODE_NEAREST"),
            ] {
                for (of_texels, between, nearest);
                means "A sampler takes the minimum or maximum of several {between} only in a format that supports that.";
                when (sampler.has(if of_texels { SamplerTraits::REDUCES_TEXELS } else { SamplerTraits::REDUCES_MIPS })
                    && view.lacks_feature(Can::SAMPLED_IMAGE_FILTER_MINMAX));
                cause "the sampler takes the minimum or maximum of several {between}, which the format of the view in {place} does not support";
                show "{place}: {used}, with the sampler of {sampler_place}", "the view's format = {format}: no VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_MINMAX_BIT";
                help "use a sampler with {nearest}, or a view of a format that supports the reduction";
            }
        }

        because "Unnormalized coordinates count the texels of one flat picture, and cannot select a mip, layer or face." {
            rule ["*-unnormalizedCoordinates-09635" | "vkCmdDraw-unnormalizedCoordinates-09635"] {
                means "A view sampled with unnormalized coordinates has one mip and one layer.";
                when (unnormalized && (mips > 1 || layers > 1));
                cause "the sampler has unnormalized coordinates, but the view in {place} has several mips or layers";
                show "{place}: {used}, with the sampler of {sampler_place}", "levelCount comes to {mips}, layerCount to {layers}";
                help "bind a view with levelCount = 1 and layerCount = 1";
            }
            rule ["*-None-08609" | "vkCmdDraw-None-08609"] {
                means "A view sampled with unnormalized coordinates is 1D or 2D.";
                when (unnormalized && !matches!(view_type, ViewType::TYPE_1D | ViewType::TYPE_2D));
                cause "the sampler has unnormalized coordinates, but the view in {place} is not plain 1D or 2D";
                show "{place}: {used}, with the sampler of {sampler_place}", "the view's viewType = {view_type}";
                help "use a sampler with unnormalizedCoordinates = VK_FALSE, or fetch the texels without a sampler";
            }
        }
    }
}
