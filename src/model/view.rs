//! Image views, with remaining counts, usage and extent resolved.

use std::fmt;

use bytemuck::{Pod, Zeroable};

use super::{Extent, ImageDesc, ImageTraits, ObjectRef, Slices, ViewRequest, count, traits};
use crate::registry::{Aspects, Format, FormatFeatures, ImageFlags, ImageType, Swizzle, Usage, ViewType};

/// In the order of their layers.
const FACES: [&str; 6] = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"];

/// The swizzles of r, g, b and a.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
pub struct Components(pub [Swizzle; 4]);

impl Components {
    pub const OWN: [Swizzle; 4] = [Swizzle::R, Swizzle::G, Swizzle::B, Swizzle::A];

    /// With `IDENTITY` spelled as the component itself.
    #[inline]
    pub fn resolved(self) -> [Swizzle; 4] {
        std::array::from_fn(|i| if self.0[i] == Swizzle::IDENTITY { Self::OWN[i] } else { self.0[i] })
    }

    #[inline]
    pub fn is_identity(self) -> bool {
        self.resolved() == Self::OWN
    }

    /// One byte of "RGBA01" for each component.
    #[inline]
    fn letters(self) -> [u8; 4] {
        if self == Self::default() {
            return *b"RGBA";
        }
        self.resolved().map(|swizzle| *b"?01RGBA".get(swizzle.0 as usize).unwrap_or(&b'?'))
    }
}

impl fmt::Display for Components {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [r, g, b, a] = self.0;
        write!(f, "{{ r = {r}, g = {g}, b = {b}, a = {a} }}")
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
pub struct Range {
    pub aspects: Aspects,
    pub base_mip: u32,
    pub mips: u32,
    pub base_layer: u32,
    pub layers: u32,
}

impl Range {
    pub const REMAINING: u32 = u32::MAX;
}

traits!(ViewTraits {
    HAS_ALLOCATOR = 0,
    /// It broke a rule or its image is unjudged, so its uses are not judged.
    UNJUDGED = 1,
    /// A struct newer than the registry, here or on the image, may have changed its usage and format features.
    USAGE_UNSURE = 2,
    HAS_OWN_USAGE = 3,
    FEATURES_KNOWN = 4,
    HAS_MIN_LOD = 5,
    /// Its own usage is from a `VkImageViewUsage2CreateInfoKHR`.
    HAS_WIDE_USAGE = 6,
    OF_SWAPCHAIN = 7,
    /// A 3D view whose range has the slices of its `VkImageViewSlicedCreateInfoEXT` as layers.
    SLICED = 8,
});

/// The record of a live view.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct View {
    pub image: ObjectRef,
    pub image_handle: u64,
    pub usage: Usage,
    pub features: FormatFeatures,
    /// Equal for identically defined conversions; zero without one.
    pub conversion: u32,
    pub view_type: ViewType,
    pub format: Format,
    /// With real counts.
    pub range: Range,
    pub swizzle: [u8; 4],
    pub traits: ViewTraits,
}

impl View {
    #[inline]
    pub fn resolve(request: &ViewRequest, image_ref: ObjectRef, image: &ImageDesc) -> Self {
        let Range { aspects, base_mip, mips, base_layer, layers } = request.range;
        let remaining =
            |count, total: u32, base| if count == Range::REMAINING { total.saturating_sub(base) } else { count };
        let mips = remaining(mips, image.mip_levels, base_mip);
        let takes_remaining_slices = layers == Range::REMAINING && Self::takes_slices(image, request.view_type);
        let mut layers = remaining(layers, Self::layers_offered(image, request.view_type, base_mip), base_layer);
        if takes_remaining_slices && request.view_type == ViewType::TYPE_2D {
            // What remains can also be read as the image's one array layer, and only by that reading is the view valid.
            layers = layers.min(1);
        }
        let min_lod = request.extras.as_ref().and_then(|extras| extras.min_lod);
        let traits = ViewTraits::default()
            .with(ViewTraits::USAGE_UNSURE, request.chain.has_unknown || image.is(ImageTraits::HAS_UNKNOWN_STRUCT))
            .with(ViewTraits::HAS_OWN_USAGE, request.own_usage().is_some())
            .with(ViewTraits::HAS_WIDE_USAGE, request.usage2.is_some())
            .with(ViewTraits::OF_SWAPCHAIN, image.is(ImageTraits::PRESENTABLE))
            .with(ViewTraits::HAS_MIN_LOD, min_lod.is_some_and(|lod| lod != 0.0));
        Self {
            image: image_ref,
            image_handle: request.image,
            usage: request.own_usage().unwrap_or_else(|| image.inherited_usage(aspects)),
            features: FormatFeatures::EMPTY,
            conversion: 0,
            view_type: request.view_type,
            format: request.format,
            range: Range { aspects, base_mip, mips, base_layer, layers },
            swizzle: request.components.letters(),
            traits,
        }
    }

    /// Keeps the slices of a valid sliced view, in place of its one layer.
    pub fn slice(&mut self, Slices { offset, count }: Slices, image: &ImageDesc) {
        let remaining = image.mip_extent(self.range.base_mip).depth.saturating_sub(offset);
        self.range = Range { base_layer: offset, layers: count.min(remaining), ..self.range };
        self.traits = self.traits.with(ViewTraits::SLICED, true);
    }

    /// What a shader can reach through it, with a 3D image's slices as layers.
    #[inline]
    pub fn shader_range(&self) -> Range {
        let has_every_slice = self.view_type == ViewType::TYPE_3D && !self.is(ViewTraits::SLICED);
        if has_every_slice { Range { layers: Range::REMAINING, ..self.range } } else { self.range }
    }

    /// The record of a view that we cannot describe.
    pub fn unjudged() -> Self {
        Self { traits: ViewTraits::UNJUDGED, ..Self::zeroed() }
    }

    #[inline]
    pub fn is(&self, fact: ViewTraits) -> bool {
        self.traits.has(fact)
    }

    /// The struct that gave it a usage of its own.
    pub fn usage_struct(&self) -> Option<&'static str> {
        let is_wide = self.is(ViewTraits::HAS_WIDE_USAGE);
        let name = if is_wide { "VkImageViewUsage2CreateInfoKHR" } else { "VkImageViewUsageCreateInfo" };
        self.is(ViewTraits::HAS_OWN_USAGE).then_some(name)
    }

    #[inline]
    pub fn has_identity_swizzle(&self) -> bool {
        self.swizzle == *b"RGBA"
    }

    /// Whether its format certainly has none of `features`.
    #[inline]
    pub fn lacks_feature(&self, features: FormatFeatures) -> bool {
        self.is(ViewTraits::FEATURES_KNOWN) && !self.features.has(features)
    }

    /// Whether a view of this type takes its layers from the depth of `image`.
    #[inline]
    pub fn takes_slices(image: &ImageDesc, view_type: ViewType) -> bool {
        image.image_type == ImageType::TYPE_3D && matches!(view_type, ViewType::TYPE_2D | ViewType::TYPE_2D_ARRAY)
    }

    #[inline]
    pub fn layers_offered(image: &ImageDesc, view_type: ViewType, base_mip: u32) -> u32 {
        if Self::takes_slices(image, view_type) { image.mip_extent(base_mip).depth } else { image.array_layers }
    }

    /// The size of its first mip: of one plane, or in blocks, if that is what it views.
    #[inline]
    pub fn extent(&self, image: &ImageDesc) -> Extent {
        let mut extent = image.mip_extent(self.range.base_mip);
        if self.view_type != ViewType::TYPE_3D {
            extent.depth = 1;
        }
        if self.range.aspects.has(Aspects::PLANES)
            && let Some(plane) = image.format.facts().and_then(|facts| facts.plane(self.range.aspects))
        {
            extent.in_units_of([plane.divisor[0], plane.divisor[1], 1])
        } else if self.views_blocks(image)
            && let Some(facts) = image.format.facts()
        {
            extent.in_units_of(facts.block_extent)
        } else {
            extent
        }
    }

    /// Whether each of its texels is a compressed block of the image.
    #[inline]
    pub fn views_blocks(&self, image: &ImageDesc) -> bool {
        image.flags.has(ImageFlags::BLOCK_TEXEL_VIEW_COMPATIBLE)
            && self.format.facts().is_some_and(|f| !f.is_compressed())
    }

    /// The face that a view of one layer shows, in an image that holds cubes.
    fn cube_face(&self, image: &ImageDesc) -> Option<&'static str> {
        (self.range.layers == 1 && image.flags.has(ImageFlags::CUBE_COMPATIBLE))
            .then(|| FACES[self.range.base_layer as usize % FACES.len()])
    }

    pub fn describe(&self, image: Option<&ImageDesc>) -> String {
        let Range { aspects, base_mip, mips, base_layer, layers } = self.range;
        let kind = self.view_type.to_string().replace("VK_IMAGE_VIEW_TYPE_", "").replace("_ARRAY", " array");
        let size = image.map(|image| {
            let unit = if self.views_blocks(image) { " blocks as" } else { "" };
            format!(" {}{unit}", self.extent(image))
        });
        let sliced =
            self.is(ViewTraits::SLICED) || image.is_some_and(|image| Self::takes_slices(image, self.view_type));
        let mut parts = vec![
            format!("{}{} {}", kind.replace("CUBE", "cube"), size.unwrap_or_default(), self.format),
            span("mip", base_mip, mips),
            span(if sliced { "slice" } else { "layer" }, base_layer, layers),
        ];
        if matches!(self.view_type, ViewType::CUBE | ViewType::CUBE_ARRAY) && layers % 6 == 0 {
            parts.push(format!("{} of faces {}", count(layers / 6, "cube"), FACES.join(" ")));
        }
        if let Some(face) = image.and_then(|image| self.cube_face(image)) {
            parts.push(format!("face {face} of cube {}", base_layer / 6));
        }
        if aspects != Aspects::COLOR {
            parts.push(aspects.to_string());
        }
        if !self.has_identity_swizzle() {
            parts.push(format!("swizzled {}", String::from_utf8_lossy(&self.swizzle)));
        }
        parts.join(", ")
    }
}

/// "mip 2", "layers 0 to 5".
pub fn span(noun: &str, first: u32, count: u32) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("{noun} {first}"),
        _ => format!("{noun}s {first} to {}", u64::from(first) + u64::from(count) - 1),
    }
}
