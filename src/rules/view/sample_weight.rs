//! Views that hold the weights of a Qualcomm image processing filter.

use crate::model::{Abilities, Extent, ImageDesc, Range, SampleWeight, View, ViewRequest};
use crate::registry::{Aspects, Feature, ImageType, Usage, ViewType};
use crate::rules::rules;

/// The width that holds a separable filter: for each phase, the longer of its padded row and its column.
fn separable_width(weight: &SampleWeight) -> u64 {
    let row = u64::from(weight.size.width).next_multiple_of(4);
    row.max(weight.size.height.into()).saturating_mul(weight.phases.into())
}

/// Help for a centre that lies past the filter's `length`. An empty filter has no place for one.
fn centre_help(coordinate: &str, axis: &str, centre: i32, length: u32) -> String {
    let wider = format!("set filterSize.{axis} = {}", i64::from(centre) + 1);
    match length.checked_sub(1) {
        Some(last) => format!("set filterCenter.{coordinate} = {last}, or {wider}"),
        None => wider,
    }
}

rules! {
    pub fn check(device: &Abilities, request: &ViewRequest, weight: &SampleWeight, image: &ImageDesc, view: &View) {
        let View { view_type, range: Range { aspects, mips, layers, .. }, .. } = *view;
        let ImageDesc { image_type, extent, usage, .. } = *image;
        let SampleWeight { center: [x, y], size: Extent { width, height, .. }, phases } = *weight;
        let (max_size, max_phases) = (device.limits.max_weight_filter_dimension, device.limits.max_weight_filter_phases);
        let (separable, full) = (view_type == ViewType::TYPE_1D_ARRAY, view_type == ViewType::TYPE_2D_ARRAY);
        let components = request.components;

        because "The filtering hardware reads the weights directly, from one of two fixed layouts." {
            rule ["VkImageViewCreateInfo-pNext-06944"] {
                means "A weight view needs the textureSampleWeighted feature.";
                when (!device.has(Feature::TextureSampleWeighted));
                let feature = Feature::TextureSampleWeighted;
                cause "weight views need a feature that is not enabled";
                show "the chain holds a VkImageViewSampleWeightCreateInfoQCOM";
                help "enable {feature}";
                fix "enable textureSampleWeighted";
            }
            rule ["VkImageViewCreateInfo-pNext-06945"] {
                means "A weight view needs an image with sample weight usage.";
                when (!usage.has(Usage::SAMPLE_WEIGHT_QCOM));
                cause "this weight view's image was not created to hold weights";
                show "the image's usage = {usage}";
                help "add VK_IMAGE_USAGE_SAMPLE_WEIGHT_BIT_QCOM to the image's usage";
            }
            rule ["VkImageViewCreateInfo-pNext-06946"] {
                means "A weight view has the identity swizzle.";
                when (!components.is_identity());
                cause "this weight view swizzles";
                show "pCreateInfo->components = {components}";
                help "set components = VK_COMPONENT_SWIZZLE_IDENTITY throughout";
            }
            rule ["VkImageViewCreateInfo-pNext-06947"] {
                means "A weight view has the colour aspect.";
                when (aspects != Aspects::COLOR && !aspects.is_empty());
                cause "this weight view does not have the colour aspect alone";
                show "subresourceRange.aspectMask = {aspects}";
                help "keep the weights in a colour image, and set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT";
            }
            rule ["VkImageViewCreateInfo-pNext-06948"] {
                means "A weight view has one mip.";
                when (mips > 1);
                cause "this weight view covers {mips} mips";
                show "levelCount comes to {mips}";
                help "set levelCount = 1";
            }
            rule ["VkImageViewCreateInfo-pNext-06949"] {
                means "A weight view is a 1D array or a 2D array.";
                when (!separable && !full && device.understands(view_type));
                let array_type = if image_type == ImageType::TYPE_1D { ViewType::TYPE_1D_ARRAY } else { ViewType::TYPE_2D_ARRAY };
                cause "this weight view is not a 1D or 2D array";
                show "pCreateInfo->viewType = {view_type}";
                help "set viewType = {array_type}";
                fix "use the array view type that suits the image";
            }
            rule [
                "VkImageViewCreateInfo-pNext-06950" => (ViewType::TYPE_1D_ARRAY, ImageType::TYPE_1D),
                "VkImageViewCreateInfo-pNext-06953" => (ViewType::TYPE_2D_ARRAY, ImageType::TYPE_2D),
            ] {
                for (kind, needed);
                means "A {kind} weight view needs a {needed} image.";
                when (view_type == kind && image_type != needed);
                cause "this weight view's image is of another type";
                show "pCreateInfo->viewType = {view_type}", "the image's imageType = {image_type}";
                help "create the image as {needed}";
            }
            rule ["VkImageViewCreateInfo-pNext-06951"] {
                means "A 1D weight view has two layers: the horizontal weights and the vertical ones.";
                when (separable && layers != 2 && layers != 0);
                cause "a separable filter takes 2 layers, not {layers}";
                show "layerCount comes to {layers}";
                help "set layerCount = 2";
            }
            rule ["VkImageViewCreateInfo-pNext-06952"] {
                means "The image of a 1D weight view is wide enough for every phase's weights.";
                when (separable && u64::from(extent.width) < separable_width(weight));
                let needed_width = separable_width(weight);
                cause "the image is too narrow for this separable filter";
                show "filterSize = {width}x{height}, numPhases = {phases}", "the image's extent = {extent}";
                help "create the image with a width of {needed_width} or more";
                fix "create the image wide enough for the weights of every phase";
            }
            rule ["VkImageViewCreateInfo-pNext-06954"] {
                means "A 2D weight view has a layer for each phase.";
                when (full && layers < phases && layers != 0);
                cause "this weight view has fewer layers than phases";
                show "layerCount comes to {layers}", "numPhases = {phases}";
                help "set layerCount = {phases}, with an image that has that many layers";
                fix "give the image and the view at least numPhases layers";
            }
            rule ["VkImageViewCreateInfo-pNext-06955"] {
                means "The image of a 2D weight view is as wide as the filter.";
                when (full && extent.width < width);
                cause "the image is narrower than the filter";
                show "filterSize.width = {width}", "the image's extent = {extent}";
                help "create the image with a width of {width} or more";
                fix "create the image at least as wide as filterSize";
            }
            rule ["VkImageViewCreateInfo-pNext-06956"] {
                means "The image of a 2D weight view is as tall as the filter.";
                when (full && extent.height < height);
                cause "the image is shorter than the filter";
                show "filterSize.height = {height}", "the image's extent = {extent}";
                help "create the image with a height of {height} or more";
                fix "create the image at least as tall as filterSize";
            }
        }

        because "A filter has to fit the hardware's window, with its centre inside and its phases on a square grid." {
            rule ["VkImageViewSampleWeightCreateInfoQCOM-filterSize-06958"] {
                means "The filter's width is within maxWeightFilterDimension.";
                when (width > max_size.width);
                let limit = max_size.width;
                cause "this filter is wider than the device allows";
                show "filterSize.width = {width}", "maxWeightFilterDimension = {max_size}";
                help "set filterSize.width = {limit}, or less";
                fix "keep filterSize.width within maxWeightFilterDimension";
            }
            // The specification states this twice, and a filter may name either id.
            rule [
                "VkImageViewCreateInfo-pNext-06957" => "the view",
                "VkImageViewSampleWeightCreateInfoQCOM-filterSize-06959" => "the weight struct",
            ] {
                for (stated_for);
                means "The filter's height is within maxWeightFilterDimension, as stated for {stated_for}.";
                when (height > max_size.height);
                let limit = max_size.height;
                cause "this filter is taller than the device allows";
                show "filterSize.height = {height}", "maxWeightFilterDimension = {max_size}";
                help "set filterSize.height = {limit}, or less";
                fix "keep filterSize.height within maxWeightFilterDimension";
            }
            rule ["VkImageViewSampleWeightCreateInfoQCOM-filterCenter-06960"] {
                means "The filter's centre lies within its width.";
                when (i64::from(x) >= i64::from(width));
                let help = centre_help("x", "width", x, width);
                cause "this filter's centre lies to the right of it";
                show "filterCenter.x = {x}, filterSize.width = {width}";
                help "{help}";
                fix "keep filterCenter.x below filterSize.width";
            }
            rule ["VkImageViewSampleWeightCreateInfoQCOM-filterCenter-06961"] {
                means "The filter's centre lies within its height.";
                when (i64::from(y) >= i64::from(height));
                let help = centre_help("y", "height", y, height);
                cause "this filter's centre lies below it";
                show "filterCenter.y = {y}, filterSize.height = {height}";
                help "{help}";
                fix "keep filterCenter.y below filterSize.height";
            }
            rule ["VkImageViewSampleWeightCreateInfoQCOM-numPhases-06962"] {
                means "The number of phases is a power of four.";
                when (!phases.is_power_of_two() || phases.ilog2() % 2 == 1);
                let power_of_four = 4_u32.pow(phases.max(1).ilog(4));
                cause "the number of phases is not a power of four";
                show "numPhases = {phases}";
                help "set numPhases = {power_of_four}";
                fix "make numPhases 1, 4, 16 or another power of four";
            }
            rule ["VkImageViewSampleWeightCreateInfoQCOM-numPhases-06963"] {
                means "The number of phases is within maxWeightFilterPhases.";
                when (phases > max_phases);
                cause "this filter has more phases than the device allows";
                show "numPhases = {phases}", "maxWeightFilterPhases = {max_phases}";
                help "set numPhases = {max_phases}, or a smaller power of four";
                fix "keep numPhases within maxWeightFilterPhases";
            }
        }
    }
}
