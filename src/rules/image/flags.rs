//! What each creation flag demands of an image. Sparse flags have a file of their own.

use super::shape::is_multisampled;
use crate::model::{Abilities, Axis, ImageCreation, ImageDesc, list};
use crate::registry::{Aspects, Feature, ImageFlags as Flags, ImageType, Tiling};
use crate::rules::rules;

const D1: ImageType = ImageType::TYPE_1D;
const D2: ImageType = ImageType::TYPE_2D;
const D3: ImageType = ImageType::TYPE_3D;
const CUBE: Flags = Flags::CUBE_COMPATIBLE;
const CORNER: Flags = Flags::CORNER_SAMPLED_NV;
const SUBSAMPLED: Flags = Flags::SUBSAMPLED_EXT;
const BLOCK_TEXEL: Flags = Flags::BLOCK_TEXEL_VIEW_COMPATIBLE;
const SPLIT: Flags = Flags::SPLIT_INSTANCE_BIND_REGIONS;
const TO_SINGLE_SAMPLED: Flags = Flags::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT;
const SINGLE_LAYER_ALIAS: Flags = Flags::ALIAS_SINGLE_LAYER_DESCRIPTOR_KHR;

rules! {
    pub fn check(device: &Abilities, creation: &ImageCreation) {
        let image = &creation.image.desc;
        let ImageDesc { flags, image_type, format, extent, mip_levels, array_layers, samples, tiling, .. } = *image;
        let facts = format.facts().filter(|_| device.allows(format));
        let cube = flags.has(CUBE) && image_type == D2;

        because "Each flag prepares the image for a kind of view or sampling that exists for some image types only." {
            rule [
                "VkImageCreateInfo-flags-00949" => (CUBE, D2, D2, "2D"),
                "VkImageCreateInfo-flags-00950" => (Flags::TYPE_2D_ARRAY_COMPATIBLE, D3, D3, "3D"),
                "VkImageCreateInfo-flags-07755" => (Flags::TYPE_2D_VIEW_COMPATIBLE_EXT, D3, D3, "3D"),
                "VkImageCreateInfo-flags-02050" => (CORNER, D2, D3, "2D and 3D"),
                "VkImageCreateInfo-flags-02566" => (SUBSAMPLED, D2, D2, "2D"),
                "VkImageCreateInfo-flags-13356" => (SINGLE_LAYER_ALIAS, D2, D1, "1D and 2D"),
            ] {
                for (flag, one, other, types);
                means "{flag} is for {types} images only.";
                when (flags.has(flag) && image_type != one && image_type != other && device.understands(image_type));
                let other_flags = flags.without(flag);
                cause "{flag} is for {types} images only";
                show "pCreateInfo->flags = {flags}, imageType = {image_type}";
                help "set flags = {other_flags}, or make the image {one}";
                fix "take {flag} out of flags, or change the image's type";
            }
            rule ["VkImageCreateInfo-flags-08865"] {
                means "A cube compatible image is square.";
                when (cube && extent.width != extent.height && extent.width.min(extent.height) > 0);
                let width = extent.width;
                cause "this image is cube compatible, but not square";
                show "pCreateInfo->flags = {flags}, extent = {extent}";
                help "set extent.height = {width}: the extent is that of one face";
                fix "make the width and the height equal: the extent is that of one face";
            }
            rule ["VkImageCreateInfo-flags-08866"] {
                means "A cube compatible image has at least six layers.";
                when (cube && (1..6).contains(&array_layers));
                cause "this image is cube compatible, but has too few layers for six faces";
                show "pCreateInfo->flags = {flags}, arrayLayers = {array_layers}";
                help "set arrayLayers = 6, or more";
            }
        }

        because "A flag that changes how memory is laid out or guarded is offered only with its feature." {
            rule [
                "VkImageCreateInfo-flags-01890" => (Flags::PROTECTED, Feature::ProtectedMemory),
                "VkImageCreateInfo-multisampledRenderToSingleSampled-06882" => (TO_SINGLE_SAMPLED, Feature::MultisampledRenderToSingleSampled),
                "VkImageCreateInfo-flags-08328" => (Flags::VIDEO_PROFILE_INDEPENDENT_KHR, Feature::VideoMaintenance1),
                "VkImageCreateInfo-flags-13355" => (SINGLE_LAYER_ALIAS, Feature::Maintenance11),
                "VkImageCreateInfo-flags-00969" => (Flags::SPARSE_BINDING, Feature::SparseBinding),
                "VkImageCreateInfo-flags-01924" => (Flags::SPARSE_ALIASED, Feature::SparseResidencyAliased),
            ] {
                for (flag, feature);
                means "{flag} needs {feature}.";
                when (flags.has(flag) && !device.has(feature));
                cause "{flag} needs a feature that is not enabled";
                show "pCreateInfo->flags = {flags}";
                help "enable {feature}, or drop the flag";
            }
            rule ["VkImageCreateInfo-flags-08104"] {
                means "The capture and replay flag needs descriptorBufferCaptureReplay or descriptorHeapCaptureReplay.";
                when (flags.has(Flags::DESCRIPTOR_HEAP_CAPTURE_REPLAY_EXT)
                    && !device.has(Feature::DescriptorBufferCaptureReplay) && !device.has(Feature::DescriptorHeapCaptureReplay));
                let (buffer_feature, heap_feature) = (Feature::DescriptorBufferCaptureReplay, Feature::DescriptorHeapCaptureReplay);
                cause "capture and replay needs a feature that is not enabled";
                show "pCreateInfo->flags = {flags}";
                help "enable {buffer_feature}, or enable {heap_feature}";
                fix "enable descriptorBufferCaptureReplay or descriptorHeapCaptureReplay";
            }
        }

        because "These flags speak of blocks, planes or depth, which only some formats have." {
            rule ["VkImageCreateInfo-flags-01572"] {
                means "Only a compressed image is block-texel compatible.";
                when (flags.has(BLOCK_TEXEL) && facts.is_some_and(|facts| !facts.is_compressed()));
                let other_flags = flags.without(BLOCK_TEXEL);
                cause "this image is block-texel compatible, but its format has no blocks";
                show "pCreateInfo->flags = {flags}, format = {format}";
                help "set flags = {other_flags}";
                fix "take VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT out of flags";
            }
            rule ["VkImageCreateInfo-flags-01573"] {
                means "A block-texel compatible image is mutable.";
                when (flags.has(BLOCK_TEXEL) && image.lacks(Flags::MUTABLE_FORMAT));
                let with_mutable = flags | Flags::MUTABLE_FORMAT;
                cause "this image is block-texel compatible, but its views cannot have another format";
                show "pCreateInfo->flags = {flags}";
                help "set flags = {with_mutable}";
                fix "add VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT to flags";
            }
            rule ["VkImageCreateInfo-format-01577"] {
                means "A disjoint image is multi-planar, or aliases a plane of one that is.";
                when (flags.has(Flags::DISJOINT) && image.lacks(Flags::ALIAS) && facts.is_some_and(|facts| !facts.is_multi_planar()));
                let other_flags = flags.without(Flags::DISJOINT);
                cause "this image is disjoint, but has one plane";
                show "pCreateInfo->flags = {flags}, format = {format}";
                help "set flags = {other_flags}";
                fix "take VK_IMAGE_CREATE_DISJOINT_BIT out of flags";
            }
            rule ["VkImageCreateInfo-flags-01533"] {
                means "Only an image with depth is compatible with custom sample locations.";
                when (flags.has(Flags::SAMPLE_LOCATIONS_COMPATIBLE_DEPTH_EXT) && facts.is_some_and(|facts| !facts.aspects.has(Aspects::DEPTH)));
                let other_flags = flags.without(Flags::SAMPLE_LOCATIONS_COMPATIBLE_DEPTH_EXT);
                cause "the sample locations flag is for depth images, and this one has no depth";
                show "pCreateInfo->flags = {flags}, format = {format}";
                help "set flags = {other_flags}";
                fix "take VK_IMAGE_CREATE_SAMPLE_LOCATIONS_COMPATIBLE_DEPTH_BIT_EXT out of flags";
            }
        }

        because "Corner-sampled and subsampled images place their texels differently, which few features can follow." {
            rule ["VkImageCreateInfo-flags-02051"] {
                means "A corner-sampled image is neither cube compatible nor depth/stencil.";
                when (flags.has(CORNER) && (flags.has(CUBE) || facts.is_some_and(|facts| facts.is_depth_or_stencil())));
                let other_flags = flags.without(CORNER);
                cause "a cube or depth/stencil image cannot be corner sampled";
                show "pCreateInfo->flags = {flags}, format = {format}";
                help "set flags = {other_flags}";
                fix "take VK_IMAGE_CREATE_CORNER_SAMPLED_BIT_NV out of flags";
            }
            rule ["VkImageCreateInfo-flags-02052" => D2, "VkImageCreateInfo-flags-02053" => D3] {
                for (kind);
                means "A corner-sampled {kind} image is at least 2 texels in each of its dimensions.";
                when (flags.has(CORNER) && image_type == kind && (extent.width == 1 || extent.height == 1 || (kind == D3 && extent.depth == 1)));
                let axes = &[Axis::Width, Axis::Height, Axis::Depth][..if kind == D3 { 3 } else { 2 }];
                let changes = list(axes.iter().filter(|&&axis| extent.along(axis) == 1).map(|axis| format!("extent.{axis} = 2")));
                cause "this corner-sampled image is one texel across, and needs one at each edge";
                show "pCreateInfo->flags = {flags}, extent = {extent}";
                help "set {changes}, or more";
                fix "make each of its dimensions at least 2";
            }
            rule ["VkImageCreateInfo-flags-02565"] {
                means "A subsampled image has optimal tiling.";
                when (flags.has(SUBSAMPLED) && tiling != Tiling::OPTIMAL && device.understands(tiling));
                cause "a subsampled image must have optimal tiling";
                show "pCreateInfo->flags = {flags}, tiling = {tiling}";
                help "set tiling = VK_IMAGE_TILING_OPTIMAL";
            }
            rule ["VkImageCreateInfo-flags-02567"] {
                means "A subsampled image is not cube compatible.";
                when (flags.has_all(SUBSAMPLED | CUBE));
                let other_flags = flags.without(CUBE);
                cause "a subsampled image cannot be cube compatible";
                show "pCreateInfo->flags = {flags}";
                help "set flags = {other_flags}";
                fix "choose between the subsampled flag and the cube compatible one";
            }
            rule ["VkImageCreateInfo-flags-02568"] {
                means "A subsampled image has one mip.";
                when (flags.has(SUBSAMPLED) && mip_levels > 1);
                cause "a subsampled image cannot have mips";
                show "pCreateInfo->flags = {flags}, mipLevels = {mip_levels}";
                help "set mipLevels = 1";
            }
            rule ["VkImageCreateInfo-flags-06883"] {
                means "An image for multisampled rendering to a single sample has one sample itself.";
                when (flags.has(TO_SINGLE_SAMPLED) && is_multisampled(image));
                cause "this image is the single-sampled target of multisampled rendering, but is multisampled";
                show "pCreateInfo->flags = {flags}, samples = {samples}";
                help "set samples = VK_SAMPLE_COUNT_1_BIT";
            }
        }

        because "Split binding deals rectangles of one flat image out to the GPUs of a device group." {
            rule ["VkImageCreateInfo-physicalDeviceCount-01421"] {
                means "An image is split only on a device of several physical devices.";
                when (flags.has(SPLIT) && device.physical_devices == 1);
                let other_flags = flags.without(SPLIT);
                cause "this image is to be split between GPUs, but the device has one";
                show "pCreateInfo->flags = {flags}";
                help "set flags = {other_flags}";
                fix "take VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT out of flags";
            }
            rule ["VkImageCreateInfo-flags-02259"] {
                means "A split image is 2D with one mip and one layer, and not linear.";
                when (flags.has(SPLIT) && (mip_levels > 1 || array_layers > 1 || matches!(image_type, D1 | D3) || creation.may_be_linear()));
                let other_flags = flags.without(SPLIT);
                cause "only a plain, tiled 2D image can be split between GPUs";
                show "pCreateInfo->imageType = {image_type}, mipLevels = {mip_levels}, arrayLayers = {array_layers}, tiling = {tiling}";
                help "set flags = {other_flags}, or make the image 2D and optimal with one mip and layer";
                fix "leave the image unsplit, or make it 2D and optimal with one mip and layer";
            }
        }
    }

    pub fn check_portability(device: &Abilities, image: &ImageDesc) {
        because "A portability driver runs on another graphics API, which may have no way to do this." {
            rule ["VkImageCreateInfo-imageView2DOn3DImage-04459"] {
                is needs_feature("Under the portability subset, a 2D array compatible image", image.flags.has(Flags::TYPE_2D_ARRAY_COMPATIBLE), device, Feature::ImageView2DOn3DImage)
            }
            rule ["VkImageCreateInfo-multisampleArrayImage-04460"] {
                is needs_feature("Under the portability subset, a multisampled array", is_multisampled(image) && image.array_layers > 1, device, Feature::MultisampleArrayImage)
            }
        }
    }
}
