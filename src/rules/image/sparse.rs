//! Sparse images.

use super::SparseUse;
use crate::model::{Abilities, ImageDesc, ImageTraits};
use crate::registry::{Feature, ImageFlags as Flags, ImageType, Samples, Tiling, Usage};
use crate::rules::rules;

const D2: ImageType = ImageType::TYPE_2D;

/// The address space that an image has to fit in, and how much of it is taken.
fn address_space(device: &Abilities, used: SparseUse, extended: bool, ordinary_only: bool) -> (u64, u64) {
    match (extended, ordinary_only) {
        (true, false) => (device.limits.extended_sparse_address_space, used.total),
        (true, true) => (device.limits.sparse_address_space, used.ordinary),
        (false, _) => (device.limits.sparse_address_space, used.total),
    }
}

rules! {
    pub fn check(device: &Abilities, image: &ImageDesc, used: SparseUse) {
        let ImageDesc { flags, usage, image_type, samples, tiling, .. } = *image;
        let resident = flags.has(Flags::SPARSE_RESIDENCY);
        let takes_addresses = flags.has(Flags::SPARSE_BINDING) && device.has(Feature::SparseBinding);
        let not_sparse = flags.without(Flags::SPARSE);

        because "Sparse residency maps fixed blocks of texels to pages, which hardware offers for some kinds of image only." {
            rule ["VkImageCreateInfo-flags-00987"] {
                means "Sparse residency and aliasing come with sparse binding.";
                when (image.lacks(Flags::SPARSE_BINDING));
                let with_binding = flags | Flags::SPARSE_BINDING;
                cause "this image is sparse, but lacks the sparse binding flag";
                show "pCreateInfo->flags = {flags}";
                help "set flags = {with_binding}";
                fix "add VK_IMAGE_CREATE_SPARSE_BINDING_BIT to flags";
            }
            rule ["VkImageCreateInfo-tiling-04121"] {
                means "A linear image is not sparsely resident.";
                when (resident && tiling == Tiling::LINEAR);
                cause "a linear image cannot be sparsely resident";
                show "pCreateInfo->flags = {flags}, tiling = {tiling}";
                help "set tiling = VK_IMAGE_TILING_OPTIMAL";
            }
            rule ["VkImageCreateInfo-imageType-00970"] {
                means "A 1D image is not sparsely resident.";
                when (resident && image_type == ImageType::TYPE_1D);
                cause "a 1D image cannot be sparsely resident";
                show "pCreateInfo->flags = {flags}, imageType = {image_type}";
                help "set imageType = VK_IMAGE_TYPE_2D: its height can stay 1";
            }
            rule [
                "VkImageCreateInfo-imageType-00971" => (D2, Samples::KNOWN, Feature::SparseResidencyImage2D, "2D image"),
                "VkImageCreateInfo-imageType-00972" => (ImageType::TYPE_3D, Samples::KNOWN, Feature::SparseResidencyImage3D, "3D image"),
                "VkImageCreateInfo-imageType-00973" => (D2, Samples::TYPE_2, Feature::SparseResidency2Samples, "image of 2 samples"),
                "VkImageCreateInfo-imageType-00974" => (D2, Samples::TYPE_4, Feature::SparseResidency4Samples, "image of 4 samples"),
                "VkImageCreateInfo-imageType-00975" => (D2, Samples::TYPE_8, Feature::SparseResidency8Samples, "image of 8 samples"),
                "VkImageCreateInfo-imageType-00976" => (D2, Samples::TYPE_16, Feature::SparseResidency16Samples, "image of 16 samples"),
            ] {
                for (kind, counts, feature, what);
                means "A sparsely resident {what} needs {feature}.";
                when (resident && image_type == kind && counts.has_all(samples) && !samples.is_empty() && !device.has(feature));
                cause "a sparsely resident {what} needs a feature that is not enabled";
                show "pCreateInfo->flags = {flags}, imageType = {image_type}, samples = {samples}";
                help "enable {feature}";
            }
        }

        because "A sparse image's pages come and go, which other ways of laying out or guarding an image cannot follow." {
            rule [
                "VkImageCreateInfo-flags-09403" => (Flags::TYPE_2D_ARRAY_COMPATIBLE, "2D array compatible"),
                "VkImageCreateInfo-None-01891" => (Flags::PROTECTED, "protected"),
            ] {
                for (flag, what);
                means "A sparse image is not {what}.";
                when (flags.has(flag));
                let only_sparse = flags.without(flag);
                cause "a sparse image cannot be {what}";
                show "pCreateInfo->flags = {flags}";
                help "set flags = {not_sparse}, or set flags = {only_sparse}";
                fix "drop the sparse flags, or {flag}";
            }
            rule ["VkImageCreateInfo-imageType-10197"] {
                means "A sparse image is 2D view compatible only with maintenance9, on a device that has image2DViewOf3DSparse.";
                when (flags.has(Flags::TYPE_2D_VIEW_COMPATIBLE_EXT) && !(device.has(Feature::Maintenance9) && device.limits.sparse_2d_views_of_3d));
                let feature = Feature::Maintenance9;
                cause "this sparse image cannot be 2D view compatible here";
                show "pCreateInfo->flags = {flags}";
                help "set flags = {not_sparse}: to have both takes {feature}, on a device with image2DViewOf3DSparse";
                fix "drop the sparse flags, or enable maintenance9 on a device with image2DViewOf3DSparse";
            }
            rule ["VkImageCreateInfo-None-01925"] {
                means "A sparse image is not transient.";
                when (usage.has(Usage::TRANSIENT_ATTACHMENT));
                cause "a sparse image cannot be transient";
                show "pCreateInfo->flags = {flags}, usage = {usage}";
                help "set flags = {not_sparse}, or drop VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT";
                fix "drop the sparse flags, or VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT";
            }
            rule ["VkDedicatedAllocationImageCreateInfoNV-dedicatedAllocation-00994"] {
                means "A sparse image has no dedicated allocation.";
                when (image.is(ImageTraits::DEDICATED_NV));
                cause "a sparse image cannot have a dedicated allocation";
                show "pCreateInfo->flags = {flags}", "VkDedicatedAllocationImageCreateInfoNV::dedicatedAllocation = VK_TRUE";
                help "set dedicatedAllocation = VK_FALSE";
            }
        }

        because "Every sparse image reserves addresses for all its texels, bound or not, and the device has only so many." {
            rule [
                "vkCreateImage-flags-00939" => (false, false, "sparseAddressSpaceSize", "Sparse resources"),
                "vkCreateImage-flags-09385" => (true, true, "sparseAddressSpaceSize", "Sparse resources whose usage is not for the extended space"),
                "vkCreateImage-flags-09386" => (true, false, "extendedSparseAddressSpaceSize", "With the extended space, sparse resources"),
            ] {
                for (extended, ordinary_only, limit_name, which);
                means "{which} together fit in {limit_name}. Viewfinder counts the first mips of images.";
                when (takes_addresses && device.has(Feature::ExtendedSparseAddressSpace) == extended
                    && !(ordinary_only && device.limits.extended_sparse_usage.has_all(usage))
                    && let (space, taken) = address_space(device, used, extended, ordinary_only)
                    && taken.saturating_add(image.least_bytes()) > space);
                let bytes = image.least_bytes();
                cause "this image does not fit in what is left of the sparse address space";
                show "it takes at least {bytes} bytes, and live sparse images at least {taken}", "{limit_name} = {space}";
                help "make the image smaller, or destroy other sparse images first";
            }
        }
    }
}
