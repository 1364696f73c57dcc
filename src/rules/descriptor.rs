//! The rules on writing a view into a descriptor, by any command.

use super::used_view::{fault, swizzle, usage_words};
use super::{Case, Sink, rules};
use crate::model::{
    Abilities, Element, HandleStatus, Range, Reference, Sampler, SamplerTraits, UsedView, View, ViewFacts, ViewTraits,
};
use crate::registry::{Aspects, DescriptorType as Type, Feature, ImageFlags, Layout, Usage, ViewType};

const COMBINED: Type = Type::COMBINED_IMAGE_SAMPLER;

pub struct WriteImage<'a> {
    pub device: &'a Abilities,
    pub kind: Type,
    /// `None` for a descriptor that is in no set.
    pub element: Option<Element>,
    pub layout: Layout,
    pub view: &'a UsedView,
    pub sampler: SamplerSource<'a>,
}

#[derive(Clone, Copy)]
pub enum SamplerSource<'a> {
    /// The type has no sampler, or the layout is unknown.
    None,
    Written(Reference),
    Immutable(&'a Sampler),
}

struct Place(Option<Element>);

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if let Some(element) = self.0 { element.fmt(f) } else { f.write_str("pDescriptorInfo") }
    }
}

impl WriteImage<'_> {
    #[inline]
    fn has_converting_sampler(&self) -> bool {
        self.kind == COMBINED && self.sampler_conversion().is_some_and(|conversion| conversion != 0)
    }

    /// The conversion that the binding's sampler has: 0 for none, `None` if that cannot be known.
    #[inline]
    fn sampler_conversion(&self) -> Option<u32> {
        match self.sampler {
            SamplerSource::Immutable(sampler) => sampler.traits.has(SamplerTraits::KNOWN).then_some(sampler.conversion),
            SamplerSource::Written(_) => Some(0),
            SamplerSource::None => None,
        }
    }
}

impl Case for WriteImage<'_> {
    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        check_handle(sink, self);
        if let Some(facts) = &self.view.facts {
            check_view(sink, self, facts);
            if View::takes_slices(&facts.image, facts.view.view_type) {
                check_slices(sink, self, facts);
            }
        }
    }
}

#[inline]
fn is_for_depth_or_stencil(layout: Layout) -> bool {
    matches!(
        layout,
        Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL
            | Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL
            | Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL
            | Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL
            | Layout::DEPTH_ATTACHMENT_OPTIMAL
            | Layout::DEPTH_READ_ONLY_OPTIMAL
            | Layout::STENCIL_ATTACHMENT_OPTIMAL
            | Layout::STENCIL_READ_ONLY_OPTIMAL
    )
}

rules! {
    fn check_handle(case: &WriteImage) {
        let WriteImage { device, kind, view, .. } = *case;
        let element = Place(case.element);
        let reference = view.reference;
        let foreign = match case.sampler {
            SamplerSource::Written(sampler @ Reference { status: HandleStatus::Foreign, .. }) => sampler,
            _ => reference,
        };

        because "Writing a descriptor copies the view's address and layout, so the view and its memory have to exist." {
            rule ["VkWriteDescriptorSet-descriptorType-02996"] {
                means "A sampled or storage image descriptor gets a live view, whose image and memory are alive too, or null.";
                when (kind.is_shader_image() && view.is_dead());
                let (cause, help) = fault(view);
                cause "{cause}";
                show "{element}, {kind}: imageView = {reference}";
                help "{help}";
                fix "write the descriptor while the view, its image and its memory are alive";
            }
            rule ["VkWriteDescriptorSet-descriptorType-07683"] {
                means "An input attachment, weight or block match descriptor gets a view; it cannot be null.";
                when (!kind.is_shader_image() && (reference.is_null() || view.is_dead()));
                let (cause, help) = fault(view);
                cause "{cause}";
                show "{element}, {kind}: imageView = {reference}";
                help "{help}";
                fix "pass a live view";
            }
            rule ["VkWriteDescriptorSet-descriptorType-02997"] {
                means "A null view in a descriptor needs the nullDescriptor feature.";
                when (reference.is_null() && kind.is_shader_image() && !device.has(Feature::NullDescriptor));
                let help = match case.has_converting_sampler() {
                    true => "write a view created with the sampler's Y'CbCr conversion".to_owned(),
                    false => format!("write a placeholder view, or enable {}", Feature::NullDescriptor),
                };
                cause "a null view is written without the nullDescriptor feature";
                show "{element}, {kind}: imageView = VK_NULL_HANDLE";
                help "{help}";
                fix "write a placeholder view, or enable the nullDescriptor feature";
            }
            rule ["VkWriteDescriptorSet-descriptorType-09506"] {
                means "A descriptor whose immutable sampler has a Y'CbCr conversion is never null.";
                when (reference.is_null() && case.has_converting_sampler());
                cause "a null view is written where the sampler has a Y'CbCr conversion";
                show "{element}, {kind}: imageView = VK_NULL_HANDLE";
                help "write a view created with that conversion";
            }
            rule ["VkDescriptorImageInfo-commonparent"] { is same_device("VkDescriptorImageInfo::imageView or sampler", foreign) }
        }
    }

    fn check_view(case: &WriteImage, facts: &ViewFacts) {
        let WriteImage { kind, layout, .. } = *case;
        let element = Place(case.element);
        let View { range: Range { aspects, .. }, conversion, .. } = facts.view;
        let sampler_conversion = case.sampler_conversion().filter(|_| kind == COMBINED);

        because "The driver builds a descriptor only for the usages that the view has." {
            rule [
                "VkWriteDescriptorSet-descriptorType-00337" => (Type::SAMPLED_IMAGE, COMBINED, Usage::SAMPLED, "sampled"),
                "VkWriteDescriptorSet-descriptorType-00338" => (Type::INPUT_ATTACHMENT, Type::INPUT_ATTACHMENT, Usage::INPUT_ATTACHMENT, "input attachment"),
                "VkWriteDescriptorSet-descriptorType-00339" => (Type::STORAGE_IMAGE, Type::STORAGE_IMAGE, Usage::STORAGE, "storage"),
                "VkWriteDescriptorSet-descriptorType-06942" => (Type::SAMPLE_WEIGHT_IMAGE_QCOM, Type::SAMPLE_WEIGHT_IMAGE_QCOM, Usage::SAMPLE_WEIGHT_QCOM, "sample weight"),
                "VkWriteDescriptorSet-descriptorType-06943" => (Type::BLOCK_MATCH_IMAGE_QCOM, Type::BLOCK_MATCH_IMAGE_QCOM, Usage::SAMPLE_BLOCK_MATCH_QCOM, "block match"),
            ] {
                for (one, other, needed, role);
                means "In {role} descriptors, the view has {needed}.";
                when ((kind == one || kind == other) && facts.lacks_usage(needed) && (Usage::EVERYDAY.has(needed) || facts.image_lacks_usage(needed)));
                let (usage, help) = usage_words(facts, needed);
                cause "this view has no {role} usage, which this type of descriptor needs";
                show "{element}, {kind}", "the view's usage = {usage}";
                help "{help}";
                fix "add {needed} to the image's usage, and to the view's if it has its own";
            }
        }

        because "Only the sampling hardware can swizzle or clamp, and a shader reads one aspect at a time." {
            rule ["VkWriteDescriptorSet-descriptorType-00336"] {
                means "A storage image or input attachment view has the identity swizzle.";
                when (matches!(kind, Type::STORAGE_IMAGE | Type::INPUT_ATTACHMENT) && !facts.view.has_identity_swizzle());
                let swizzle = swizzle(facts);
                cause "this view swizzles, which only sampling can do";
                show "{element}, {kind}", "the view's components come to {swizzle}";
                help "write a second view with VK_COMPONENT_SWIZZLE_IDENTITY throughout, and swizzle in the shader";
            }
            rule ["VkWriteDescriptorSet-descriptorType-06450"] {
                means "An input attachment view has no minimum LOD.";
                when (kind == Type::INPUT_ATTACHMENT && facts.view.is(ViewTraits::HAS_MIN_LOD));
                cause "this input attachment's view clamps its LOD";
                show "{element}, {kind}", "the view's VkImageViewMinLodCreateInfoEXT::minLod is not 0";
                help "write a second view with minLod = 0";
            }
            rule ["VkDescriptorImageInfo-imageView-01976"] {
                means "A view of a depth/stencil image in a descriptor has one of the two aspects.";
                when (aspects.has_all(Aspects::DEPTH_STENCIL));
                cause "this view has both depth and stencil, and a shader can read only one";
                show "{element}, {kind}", "the view's aspectMask = {aspects}";
                help "write a second view with aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT or VK_IMAGE_ASPECT_STENCIL_BIT";
            }
            rule ["VkDescriptorImageInfo-imageLayout-09425"] {
                means "A depth or stencil view is not described with the colour attachment layout.";
                when (layout == Layout::COLOR_ATTACHMENT_OPTIMAL && aspects.has(Aspects::DEPTH_STENCIL));
                let fitting = kind.usual_layout();
                cause "this depth or stencil view is given a colour layout";
                show "{element}, {kind}: imageLayout = {layout}", "the view's aspectMask = {aspects}";
                help "set imageLayout = {fitting}, and move the image to it with a barrier";
                fix "give imageLayout the general layout, or the read-only layout that the image will be in";
            }
            rule ["VkDescriptorImageInfo-imageLayout-09426"] {
                means "A colour view is not described with a depth or stencil layout.";
                when (aspects.has(Aspects::COLOR) && is_for_depth_or_stencil(layout));
                let fitting = kind.usual_layout();
                cause "this colour view is given a depth or stencil layout";
                show "{element}, {kind}: imageLayout = {layout}", "the view's aspectMask = {aspects}";
                help "set imageLayout = {fitting}, and move the image to it with a barrier";
                fix "give imageLayout the general layout, or the read-only layout that the image will be in";
            }
        }

        because "A Y'CbCr conversion is compiled into the pipeline from the layout's immutable sampler, so the view has to match it." {
            rule ["VkWriteDescriptorSet-descriptorType-01946"] {
                means "A view with a conversion is not written as a separate sampled image.";
                when (kind == Type::SAMPLED_IMAGE && conversion != 0);
                cause "this view has a Y'CbCr conversion, which needs a combined image sampler";
                show "{element}, {kind}";
                help "set descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, and give the binding an immutable sampler that has the conversion";
            }
            rule ["VkWriteDescriptorSet-descriptorType-02738"] {
                means "A view with a conversion goes only where an immutable sampler has that conversion.";
                when (conversion != 0 && sampler_conversion == Some(0));
                cause "this view has a Y'CbCr conversion, but the binding has no immutable sampler with one";
                show "{element}, {kind}";
                help "put a sampler created with the view's conversion in the layout's pImmutableSamplers";
            }
            rule ["VkWriteDescriptorSet-descriptorType-01948"] {
                means "Where the immutable sampler has a conversion, the view has one that is identically defined.";
                when (sampler_conversion.is_some_and(|expected| expected != 0 && expected != conversion));
                let own = if conversion == 0 { "none" } else { "one with other parameters" };
                cause "the immutable sampler has a Y'CbCr conversion, and this view has {own}";
                show "{element}, {kind}";
                help "create the view with a VkSamplerYcbcrConversionInfo that names the sampler's conversion";
            }
            rule ["VkDescriptorImageInfo-sampler-01564"] {
                means "With an ordinary sampler, a multi-planar image is mutable and is viewed one plane at a time.";
                when (matches!(case.sampler, SamplerSource::Written(_)) && conversion == 0
                    && facts.image.format.facts().is_some_and(|format| format.is_multi_planar())
                    && (facts.image.lacks(ImageFlags::MUTABLE_FORMAT) || !aspects.has(Aspects::PLANES)));
                let (flags, luma) = (facts.image.flags, facts.image.format.facts().and_then(|format| format.planes.first()));
                let luma = luma.map_or(facts.view.format, |plane| plane.format);
                let first = if flags.has(ImageFlags::MUTABLE_FORMAT) { "" } else { "add VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT to the image's flags and " };
                cause "an ordinary sampler can read a multi-planar image only one plane at a time";
                show "{element}, {kind}", "the view's aspectMask = {aspects}, the image's flags = {flags}";
                help "sample through a Y'CbCr conversion, or {first}write a view with aspectMask = VK_IMAGE_ASPECT_PLANE_0_BIT and format = {luma}: each further plane takes a view of its own";
                fix "sample through a conversion, or view one plane of an image that has VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT";
            }
        }
    }

    fn check_slices(case: &WriteImage, facts: &ViewFacts) {
        let WriteImage { device, kind, .. } = *case;
        let element = Place(case.element);
        let (single, flags) = (facts.view.view_type == ViewType::TYPE_2D, facts.image.flags);

        because "Slices of a 3D image can always be rendered to, but a shader can address one only where the hardware allows." {
            rule ["VkDescriptorImageInfo-imageView-06712"] {
                means "A 2D array view of a 3D image is not written to a descriptor.";
                when (!single);
                cause "a 2D array view of a 3D image is for attachments only";
                show "{element}, {kind}", "the view's viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY";
                help "write a view with viewType = VK_IMAGE_VIEW_TYPE_3D, and pick the slice in the shader";
            }
            rule ["VkDescriptorImageInfo-imageView-07795"] {
                means "A 2D view of a 3D image is written only as a sampled or storage image.";
                when (single && !kind.is_shader_image());
                cause "a 2D view of a 3D image cannot be this type of descriptor";
                show "{element}, {kind}";
                help "use a 2D image, or read the slice as a sampled image";
            }
            rule ["VkDescriptorImageInfo-imageView-07796"] {
                means "A 2D view of a 3D image in a descriptor needs an image created 2D view compatible.";
                when (single && facts.image.lacks(ImageFlags::TYPE_2D_VIEW_COMPATIBLE_EXT));
                cause "this 3D image was not created for 2D views in descriptors";
                show "{element}, {kind}", "the image's flags = {flags}";
                help "add VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT to the image's flags, or write a 3D view";
            }
            // Read literally the two would forbid every such view, so each is held to its own descriptor types.
            rule [
                "VkDescriptorImageInfo-descriptorType-06713" => (true, Feature::Image2DViewOf3D, "storage"),
                "VkDescriptorImageInfo-descriptorType-06714" => (false, Feature::Sampler2DViewOf3D, "sampled"),
            ] {
                for (storage, feature, role);
                means "A 2D view of a 3D image as a {role} image needs {feature}.";
                when (single && kind.is_shader_image() && (kind == Type::STORAGE_IMAGE) == storage && !device.has(feature));
                cause "a 2D view of a 3D image as a {role} image needs a feature that is not enabled";
                show "{element}, {kind}";
                help "enable {feature}, or write a 3D view";
            }
        }
    }
}
