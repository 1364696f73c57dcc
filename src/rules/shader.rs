//! The rules on a bound view against the shader that uses it, at every draw and dispatch command.

use smallvec::SmallVec;

use super::sampling::check_sampling;
use super::sink::Ids;
use super::used_view::fault;
use super::{Case, Sink, passes, rules};
use crate::model::{
    Abilities, Access, BoundDescriptor, Dim, ImageUse, Index, Place, RuleIds, SamplerTraits, Scalar, ShaderImage, View,
    ViewFacts, Wording, count,
};
use crate::registry::format::{COMPRESSED_BITS, Numeric};
use crate::registry::{Aspects, Feature, Format, FormatFeatures as Can, ImageFlags, Samples};

const DECLARE_FORMAT: &str =
    "give the variable a format qualifier that matches the view, or bind a view of another format";

/// One variable against one descriptor.
pub struct ShaderAccess<'a> {
    pub device: &'a Abilities,
    pub used: &'a ImageUse,
    pub descriptor: &'a BoundDescriptor,
    /// Those of the use's separate samplers that are known.
    pub samplers: SmallVec<[(Place, SamplerTraits); 4]>,
}

/// How well a view suits a variable, from best to worst.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Whole,
    /// It is of the declared type, but cannot do what the shader does with it.
    TypeOnly,
    None,
}

impl ShaderAccess<'_> {
    pub fn broken_rules(&self) -> RuleIds {
        let mut broken = RuleIds::new();
        self.check(&mut broken);
        broken
    }

    pub fn fit(&self) -> Fit {
        let mut broken = RuleIds::new();
        self.descriptor.facts().inspect(|facts| self.check_type(&mut broken, facts));
        match broken.is_empty() {
            true if passes(self) => Fit::Whole,
            true => Fit::TypeOnly,
            false => Fit::None,
        }
    }

    fn check_type(&self, sink: &mut impl Sink, facts: &ViewFacts) {
        let (used, place) = (self.used, self.descriptor.place);
        if used.access.has(Access::ANY) {
            check_shape(sink, self.device, used, place, facts);
        }
        if used.access.has(Access::TEXELS) {
            check_texels(sink, used, place, &facts.view);
        }
    }
}

impl Case for ShaderAccess<'_> {
    fn check(&self, sink: &mut impl Sink) {
        let (used, &BoundDescriptor { place, sampler, .. }) = (self.used, self.descriptor);
        check_valid(sink, used, self.descriptor);
        let Some(facts) = self.descriptor.facts() else { return };
        self.check_type(sink, facts);
        check_operations(sink, used, place, &facts.view);
        let own = used.access.has(Access::FILTERS_WITH_OWN_SAMPLER).then_some((place, sampler));
        for &(sampler_place, sampler) in own.iter().chain(&self.samplers) {
            if sampler.has(SamplerTraits::KNOWN) {
                check_sampling(sink, used, place, &facts.view, sampler_place, sampler);
            }
        }
    }
}

/// Lists the rules that are broken, without making their words.
impl Sink for RuleIds {
    fn report(&mut self, ids: Ids, _: impl FnOnce() -> Wording) {
        self.push(ids[0]);
    }
}

/// An access, held to some of the rules only.
pub struct Selected<'a> {
    pub access: ShaderAccess<'a>,
    pub rules: &'a RuleIds,
}

impl Case for Selected<'_> {
    fn check(&self, sink: &mut impl Sink) {
        struct Filter<'a, S>(&'a mut S, &'a RuleIds);
        impl<S: Sink> Sink for Filter<'_, S> {
            fn report(&mut self, ids: Ids, words: impl FnOnce() -> Wording) {
                if self.1.contains(&ids[0]) {
                    self.0.report(ids, words);
                }
            }
        }
        self.access.check(&mut Filter(sink, self.rules));
    }

    fn context(&self) -> Option<String> {
        let Index::AtRunTime { length } = self.access.used.index else { return None };
        let consequence = match self.access.descriptor.is_valid() {
            true => "and none would pass",
            false => "so each has to be valid unless the binding has VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT",
        };
        let elements = if length == u32::MAX { "the binding's elements".into() } else { count(length, "element") };
        Some(format!("the shader picks among {elements} at run time, {consequence}"))
    }
}

/// The cause and the help for a descriptor that is not valid.
fn invalid_words(descriptor: &BoundDescriptor) -> (String, String) {
    let (cause, help) = match &descriptor.view {
        None if descriptor.is_pushed => ("it has not been pushed", "push a view to it before this command"),
        None => ("it has never been written", "write a view to it before the set is bound"),
        Some(view) if view.outlived.is_some() => return fault(view),
        Some(view) if view.is_dead() => (
            "the view has been destroyed",
            "write a live view to the descriptor, or destroy this one only after its last use",
        ),
        Some(_) if descriptor.sampler_is_immutable => (
            "its immutable sampler has been destroyed",
            "destroy the sampler only after the last use of the set layout and its sets: a layout keeps no copy of it",
        ),
        Some(_) => (
            "its sampler has been destroyed",
            "write a live sampler to the descriptor, or destroy this one only after its last use",
        ),
    };
    (cause.into(), help.into())
}

/// The format that every device has atomics for, given the feature that lets a shader use them on such a variable.
fn atomic_format(image: &ShaderImage) -> Format {
    match (image.scalar, image.bits) {
        (Scalar::Float, _) => Format::R32_SFLOAT,
        (Scalar::Signed, 64) => Format::R64_SINT,
        (Scalar::Signed, _) => Format::R32_SINT,
        (Scalar::Unsigned, 64) => Format::R64_UINT,
        (Scalar::Unsigned, _) => Format::R32_UINT,
    }
}

/// How many components a texel has to have, to be written to a view of this format.
fn components_to_write(format: Format) -> u32 {
    let colors = format.facts().map_or(&[][..], |facts| &facts.bits[..4]);
    if format == Format::A8_UNORM { 4 } else { colors.iter().map(|&bits| u32::from(bits != 0)).sum() }
}

/// Whether the view differs from what the shader declares only in being an array, and may.
fn may_alias_layers(device: &Abilities, image: &ShaderImage, facts: &ViewFacts) -> bool {
    ShaderImage { arrayed: !image.arrayed, ..*image }.view_type() == Some(facts.view.view_type)
        && matches!(image.dim, Dim::One | Dim::Two)
        && facts.view.range.layers == 1
        && device.has(Feature::Maintenance11)
        && !facts.image.lacks(ImageFlags::ALIAS_SINGLE_LAYER_DESCRIPTOR_KHR)
}

/// What a shader gets from a view, and whether its components have 64 bits.
#[inline]
fn texel_type(view: &View) -> Option<(Scalar, bool)> {
    let facts = view.format.facts().filter(|facts| facts.format != Format::UNDEFINED)?;
    let scalar = match facts.numeric {
        _ if view.range.aspects.has_all(Aspects::DEPTH_STENCIL) => return None,
        _ if view.range.aspects.has(Aspects::STENCIL) => Scalar::Unsigned,
        Numeric::Uint => Scalar::Unsigned,
        Numeric::Sint => Scalar::Signed,
        Numeric::Bool | Numeric::Sfixed5 => return None,
        _ => Scalar::Float,
    };
    Some((scalar, facts.bits[0] >= 64 && facts.bits[0] != COMPRESSED_BITS))
}

#[inline]
fn scalars_agree(used: &ImageUse, scalar: Scalar) -> bool {
    let both_integers = scalar != Scalar::Float && used.image.scalar != Scalar::Float;
    scalar == used.image.scalar || (both_integers && used.access.has(Access::OVERRIDES_SIGN))
}

rules! {
    fn check_valid(used: &ImageUse, descriptor: &BoundDescriptor) {
        let place = descriptor.place;

        because "The device reads whatever the descriptor points to, and destroying a view or a sampler does not clear the descriptors that hold it." {
            rule ["*-None-08114" | "vkCmdDraw-None-08114"] {
                means "Each image descriptor that a bound shader uses has been written, and its view and its sampler are still alive. Descriptors of buffers and of samplers alone are not checked.";
                when (!descriptor.is_valid());
                let (cause, help) = invalid_words(descriptor);
                cause "the shader uses {place}, but {cause}";
                show "{place}: {used}";
                help "{help}";
                fix "write a live view to the descriptor before the set is bound, and keep it and its sampler alive while they are used";
            }
        }
    }

    fn check_shape(device: &Abilities, used: &ImageUse, place: Place, facts: &ViewFacts) {
        let (image, view_type, samples) = (&used.image, facts.view.view_type, facts.image.samples);
        // Such an attachment has one sample in memory and several while it is rendered to.
        let samples_vary = image.dim == Dim::Attachment && facts.image.flags.has(ImageFlags::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT);

        because "The shader is compiled for one way of addressing texels, and gets undefined values from a view of another." {
            rule ["*-viewType-07752" | "vkCmdDraw-viewType-07752"] {
                means "The view's type matches the shader's image, in SPIR-V its Dim and Arrayed: a 2D array view takes a sampler2DArray or a Texture2DArray.";
                when (let Some(declared) = image.view_type() && declared != view_type && !may_alias_layers(device, image, facts));
                let (name, other_names) = (image.glsl(), image.other_names());
                let fitting = image.for_view(view_type);
                let (fitting_name, other_fitting_names) = (fitting.glsl(), fitting.other_names());
                cause "the view in {place} is not the type of image that the shader declares";
                show "{place}: {used}", "its type is {name} in GLSL, {other_names}", "the view's viewType = {view_type}";
                help "bind a view with viewType = {declared}, or declare the variable as {fitting_name}: that is {other_fitting_names}";
                fix "bind a view of the type that the shader declares, or declare the variable to match the view";
            }
            rule [
                "RuntimeSpirv-samples-08725" => (false, "single-sampled", "resolve the image first, or declare the variable with MS = 1"),
                "RuntimeSpirv-samples-08726" => (true, "multisampled", "bind a multisampled image, or declare the variable with MS = 0"),
            ] {
                for (multisampled, declared, advice);
                means "A variable that is declared {declared} is bound to an image that is.";
                when (image.multisampled == multisampled && (samples != Samples::TYPE_1) != multisampled && !samples_vary);
                let ms = u8::from(multisampled);
                cause "the shader declares a {declared} image, but the one in {place} is not";
                show "{place}: {used}, with MS = {ms}", "the image's samples = {samples}";
                help "{advice}";
            }
        }
    }

    fn check_texels(used: &ImageUse, place: Place, view: &View) {
        let (image, format, texel) = (&used.image, view.format, texel_type(view));

        because "Texels are converted by their format alone; the shader then takes the bits for whatever type it declared." {
            rule ["*-format-07753" | "vkCmdDraw-format-07753"] {
                means "The view's format gives floats, signed or unsigned integers as the shader's image declares.";
                when (let Some((scalar, _)) = texel && !scalars_agree(used, scalar));
                let (declared, aspects) = (image.scalar, view.range.aspects);
                cause "the shader expects {declared}, but the view in {place} holds {scalar}";
                show "{place}: {used}", "the view's format = {format}, aspectMask = {aspects}";
                help "declare the variable for {scalar}, or bind a view whose format and aspect give {declared}";
                fix "declare the variable for what the view's format gives, or bind a view of another format";
            }
            rule [
                "*-SampledType-04470" | "vkCmdDraw-SampledType-04470" => (true, 64),
                "*-SampledType-04471" | "vkCmdDraw-SampledType-04471" => (false, 32),
            ] {
                for (is_wide, needed_bits);
                means "The shader's sampled type has {needed_bits} bits where the view's components call for that.";
                when (let Some((scalar, wide)) = texel && scalars_agree(used, scalar) && wide == is_wide && (image.bits == 64) != wide);
                let bits = image.bits;
                cause "the shader reads {bits}-bit values, but the view in {place} gives {needed_bits}-bit ones";
                show "{place}: {used}", "the view's format = {format}";
                help "declare the variable with a {needed_bits}-bit sampled type, or bind a view of another format";
            }
        }
    }

    fn check_operations(used: &ImageUse, place: Place, view: &View) {
        let (ImageUse { image, access, .. }, format) = (used, view.format);

        because "Hardware does these things for some formats only, and reports which in the format features." {
            rule [
                "*-None-06479" | "vkCmdDraw-None-06479" => (0, Can::SAMPLED_IMAGE_DEPTH_COMPARISON, "compares depths in", "bind a view of a depth format that supports comparison, or sample without comparison"),
                "*-None-02691" | "vkCmdDraw-None-02691" => (1, Can::STORAGE_IMAGE_ATOMIC, "uses atomics on", "use VK_FORMAT_R32_UINT or VK_FORMAT_R32_SINT, which support atomics with optimal tiling"),
                "*-OpTypeImage-07027" | "vkCmdDraw-OpTypeImage-07027" => (2, Can::STORAGE_WRITE_WITHOUT_FORMAT, "writes, without declaring a format, to", DECLARE_FORMAT),
                "*-OpTypeImage-07028" | "vkCmdDraw-OpTypeImage-07028" => (3, Can::STORAGE_READ_WITHOUT_FORMAT, "reads, without declaring a format, from", DECLARE_FORMAT),
            ] {
                for (kind, needed, does, advice);
                means "A shader {does} a view only if its format has {needed}.";
                when (access.has([Access::COMPARES, Access::ATOMIC, Access::WRITES, Access::READS][kind]) && view.lacks_feature(needed)
                    && (kind < 2 || (!image.has_format && image.dim != Dim::Attachment)));
                let help = match kind {
                    1 => format!("use an image with format = {} and tiling = VK_IMAGE_TILING_OPTIMAL", atomic_format(image)),
                    _ => advice.into(),
                };
                cause "the shader {does} the view in {place}, whose format does not support that";
                show "{place}: {used}", "the view's format = {format}: no {needed}";
                help "{help}";
                fix "{advice}";
            }
        }

        because "A write stores every component of the format, and has no value for one that the shader leaves out." {
            rule [
                "*-OpImageWrite-08795" | "vkCmdDraw-OpImageWrite-08795" => (false, "at least as many components as the view's format"),
                "*-OpImageWrite-08796" | "vkCmdDraw-OpImageWrite-08796" => (true, "four components if the view's format is VK_FORMAT_A8_UNORM, whose alpha is the fourth"),
            ] {
                for (is_alpha, enough);
                means "A texel that a shader writes has {enough}.";
                when (let Some(written) = access.short_texel() && (format == Format::A8_UNORM) == is_alpha && written < components_to_write(format));
                let (written, needed) = (count(written, "component"), components_to_write(format));
                cause "the shader writes texels with too few components for the view in {place}";
                show "{place}: {used}, written with {written}", "the view's format = {format}, which takes {needed}";
                help "write texels with components = {needed}: in HLSL, that is the length of the RWTexture's element type";
                fix "write texels with all the components of the format, or bind a view of a format with fewer";
            }
        }
    }
}
