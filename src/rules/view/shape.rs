//! The view's type against the image's, and the layers that each type takes.

use crate::model::{Abilities, ImageDesc, Range, View, ViewRequest};
use crate::registry::{Feature, ImageFlags, ImageType, Samples, ViewType};
use crate::rules::rules;

#[inline]
fn image_type_for(view_type: ViewType) -> ImageType {
    match view_type {
        ViewType::TYPE_1D | ViewType::TYPE_1D_ARRAY => ImageType::TYPE_1D,
        ViewType::TYPE_3D => ImageType::TYPE_3D,
        _ => ImageType::TYPE_2D,
    }
}

/// The plain view type for `layers` layers of an image.
pub fn view_type_for(image_type: ImageType, layers: u32) -> ViewType {
    match (image_type, layers) {
        (ImageType::TYPE_1D, 0..=1) => ViewType::TYPE_1D,
        (ImageType::TYPE_1D, _) => ViewType::TYPE_1D_ARRAY,
        (ImageType::TYPE_3D, _) => ViewType::TYPE_3D,
        (_, 0..=1) => ViewType::TYPE_2D,
        _ => ViewType::TYPE_2D_ARRAY,
    }
}

fn single_layer_help(view_type: ViewType, layers: u32) -> String {
    match view_type {
        ViewType::TYPE_3D => "set layerCount = 1: a 3D view takes its depth from the image".into(),
        _ => format!("set layerCount = 1, or set viewType = {}", view_type_for(image_type_for(view_type), layers)),
    }
}

fn cube_help(view_type: ViewType, layers: u32, base_layer: u32, image_layers: u32) -> String {
    match image_layers.saturating_sub(base_layer) {
        _ if image_layers < 6 => {
            "set arrayLayers = 6 in the image, and baseArrayLayer = 0 and layerCount = 6 here".into()
        }
        0..6 => {
            format!("set baseArrayLayer = {} and layerCount = 6, or add layers to the image", image_layers / 6 * 6 - 6)
        }
        _ if view_type == ViewType::CUBE => "set layerCount = 6".into(),
        available => format!("set layerCount = {}", layers.clamp(6, available) / 6 * 6),
    }
}

/// Any 2D image takes a 2D array view, and a 2D view of one layer.
#[inline(always)]
pub fn applies(image: &ImageDesc, view: &View) -> bool {
    let is_flat =
        view.view_type == ViewType::TYPE_2D_ARRAY || (view.view_type == ViewType::TYPE_2D && view.range.layers <= 1);
    !is_flat || image.image_type != ImageType::TYPE_2D
}

rules! {
    pub fn check_alone(device: &Abilities, request: &ViewRequest) {
        let view_type = request.view_type;

        because "Not all hardware can index an array of cubes, so it has to be asked for." {
            rule ["VkImageViewCreateInfo-viewType-01004"] {
                means "A cube array view needs the imageCubeArray feature.";
                when (view_type == ViewType::CUBE_ARRAY && !device.has(Feature::ImageCubeArray));
                cause "cube array views need the imageCubeArray feature, which is not enabled";
                show "pCreateInfo->viewType = {view_type}";
                help "enable VkPhysicalDeviceFeatures::imageCubeArray when you create the device";
            }
        }
    }

    pub fn check(given: &Range, image: &ImageDesc, view: &View) {
        let ImageDesc { image_type, flags, samples, .. } = *image;
        let View { view_type, range: Range { mips, base_layer, layers, .. }, .. } = *view;
        let sliced = View::takes_slices(image, view_type);
        let types_agree = sliced || image_type == image_type_for(view_type);
        // No other image type or flag would help a multisampled image, so its own rule speaks alone.
        let unfit_for_samples = samples != Samples::TYPE_1 && !matches!(view_type, ViewType::TYPE_2D | ViewType::TYPE_2D_ARRAY);
        let cube = matches!(view_type, ViewType::CUBE | ViewType::CUBE_ARRAY);
        let single = matches!(view_type, ViewType::TYPE_1D | ViewType::TYPE_2D | ViewType::TYPE_3D);
        let remaining = given.layers == Range::REMAINING;

        because "The driver lays an image out for the kinds of view that its type and flags announce." {
            rule ["VkImageViewCreateInfo-subResourceRange-01021"] {
                means "1D views take a 1D image, 2D and cube views a 2D image, and 3D views a 3D image.";
                when (!types_agree && !unfit_for_samples);
                let (needed, fitting_type) = (image_type_for(view_type), view_type_for(image_type, layers));
                cause "this type of view cannot be made of this type of image";
                show "pCreateInfo->viewType = {view_type}, which takes a {needed} image", "the image's imageType = {image_type}";
                help "set viewType = {fitting_type}";
                fix "choose a view type with the image's number of dimensions";
            }
            rule ["VkImageViewCreateInfo-image-01003"] {
                means "A cube or cube array view needs an image created as cube compatible.";
                when (cube && types_agree && !unfit_for_samples && image.lacks(ImageFlags::CUBE_COMPATIBLE));
                cause "this is a cube view, but its image was not created cube compatible";
                show "pCreateInfo->viewType = {view_type}", "the image's flags = {flags}";
                help "add VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT to the image's flags";
            }
            rule [
                "VkImageViewCreateInfo-image-06723" => (ViewType::TYPE_2D_ARRAY, ImageFlags::TYPE_2D_ARRAY_COMPATIBLE),
                "VkImageViewCreateInfo-image-06728" => (ViewType::TYPE_2D, ImageFlags::SLICES_AS_2D),
            ] {
                for (kind, needed);
                means "A {kind} view of a 3D image needs an image created with {needed:#}.";
                when (sliced && view_type == kind && image.lacks(needed));
                cause "this view takes slices of a 3D image that was not created to allow it";
                show "pCreateInfo->viewType = {view_type}", "the image's flags = {flags}";
                help "add {needed:#} to the image's flags, or set viewType = VK_IMAGE_VIEW_TYPE_3D";
            }
            rule ["VkImageViewCreateInfo-image-04970"] {
                means "A 2D or 2D array view of a 3D image has one mip.";
                when (sliced && mips > 1);
                cause "a view of a 3D image's slices covers {mips} mips, whose depths differ";
                show "pCreateInfo->viewType = {view_type}", "levelCount comes to {mips}";
                help "set levelCount = 1";
            }
            rule ["VkImageViewCreateInfo-image-04972"] {
                means "A multisampled image has only 2D and 2D array views.";
                when (unfit_for_samples);
                let fitting_type = view_type_for(ImageType::TYPE_2D, layers);
                cause "a multisampled image has only 2D and 2D array views";
                show "pCreateInfo->viewType = {view_type}", "the image's samples = {samples}";
                help "set viewType = {fitting_type}";
                fix "use VK_IMAGE_VIEW_TYPE_2D or VK_IMAGE_VIEW_TYPE_2D_ARRAY";
            }
        }

        because "A shader addresses no layer in a view that is not an array, and six faces in each cube." {
            rule [
                "VkImageViewCreateInfo-imageViewType-04973" => (false, "layerCount"),
                "VkImageViewCreateInfo-imageViewType-04974" => (true, "VK_REMAINING_ARRAY_LAYERS"),
            ] {
                for (is_remaining, source);
                means "In a 1D, 2D or 3D view, {source} comes to one layer.";
                when (single && remaining == is_remaining && layers > 1);
                let help = single_layer_help(view_type, layers);
                cause "this view is not an array, but covers {layers} layers";
                show "pCreateInfo->viewType = {view_type}", "{source} comes to {layers}";
                help "{help}";
                fix "set layerCount = 1, or use an array view type";
            }
            rule [
                "VkImageViewCreateInfo-viewType-02960" => (ViewType::CUBE, false, "layerCount", "6"),
                "VkImageViewCreateInfo-viewType-02961" => (ViewType::CUBE_ARRAY, false, "layerCount", "a multiple of 6"),
                "VkImageViewCreateInfo-viewType-02962" => (ViewType::CUBE, true, "VK_REMAINING_ARRAY_LAYERS", "6"),
                "VkImageViewCreateInfo-viewType-02963" => (ViewType::CUBE_ARRAY, true, "VK_REMAINING_ARRAY_LAYERS", "a multiple of 6"),
            ] {
                for (kind, is_remaining, source, needed);
                means "In a {kind} view, {source} comes to {needed}.";
                when (view_type == kind && remaining == is_remaining && (layers % 6 != 0 || (kind == ViewType::CUBE && layers > 6)));
                let help = cube_help(view_type, layers, base_layer, image.array_layers);
                cause "this type of view takes {needed} layers, but this one has {layers}";
                show "pCreateInfo->viewType = {view_type}", "{source} comes to {layers}, from baseArrayLayer = {base_layer}";
                help "{help}";
                fix "make layerCount {needed}";
            }
        }
    }
}
