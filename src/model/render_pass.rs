//! Render pass objects.

use std::fmt;

use super::{Extent, traits};
use crate::registry::{Aspects, Format, Layout, Samples};

traits!(Roles {
    COLOR = 0,
    RESOLVE = 1,
    DEPTH_STENCIL = 2,
    DEPTH_STENCIL_RESOLVE = 3,
    INPUT = 4,
    DENSITY_MAP = 5,
    SHADING_RATE = 6,
});

/// A layout member, and its counterpart in a chained stencil layout struct.
#[derive(Clone, Copy, Debug, Default)]
pub struct AspectLayouts {
    pub layout: Layout,
    pub stencil: Option<Layout>,
}

impl AspectLayouts {
    /// Unknown if the layout is one for the other aspect alone.
    #[inline]
    pub fn of(self, aspect: Aspects) -> Layout {
        let layout = self.stencil.filter(|_| aspect == Aspects::STENCIL).unwrap_or(self.layout);
        match (layout, aspect) {
            (Layout::DEPTH_ATTACHMENT_OPTIMAL | Layout::DEPTH_READ_ONLY_OPTIMAL, Aspects::STENCIL)
            | (Layout::STENCIL_ATTACHMENT_OPTIMAL | Layout::STENCIL_READ_ONLY_OPTIMAL, Aspects::DEPTH) => {
                Layout::UNKNOWN
            }
            _ => layout,
        }
    }
}

/// One attachment of a render pass, and what its subpasses do with it.
#[derive(Clone, Debug, Default)]
pub struct PassAttachment {
    pub format: Format,
    pub samples: Samples,
    pub external_format: u64,
    pub initial: AspectLayouts,
    pub last: AspectLayouts,
    /// `loadOp` is `VK_ATTACHMENT_LOAD_OP_LOAD`.
    pub loads: bool,
    pub loads_stencil: bool,
    pub roles: Roles,
    /// The largest texel size with which it is a shading rate attachment.
    pub rate_texel: Extent,
    /// The external format into which it is resolved, or 0.
    pub resolves_to_external: u64,
    /// The sample counts with which subpasses render to it if it has one sample.
    pub rendered_samples: Samples,
}

impl PassAttachment {
    /// Empty for a format that is external or unknown.
    #[inline]
    pub fn aspects(&self) -> Aspects {
        self.format.facts().map_or(Aspects::EMPTY, |facts| facts.aspects)
    }
}

/// A `VkAttachmentReference` of either version.
#[derive(Clone, Copy, Debug)]
pub struct AttachmentReference {
    /// `None` for the fragment density map, which every subpass uses.
    pub subpass: Option<u32>,
    pub role: Roles,
    /// Its place in the subpass's array for that role.
    pub index: u32,
    pub attachment: u32,
    pub layouts: AspectLayouts,
    /// Those that an input attachment reads, where it says so.
    pub aspects: Aspects,
}

impl AttachmentReference {
    #[inline]
    fn layout_of(&self, aspect: Aspects) -> Layout {
        // Beside a layout for both aspects, the text can be read to let either that or the stencil layout count.
        let plain = AspectLayouts { stencil: None, ..self.layouts }.of(aspect);
        Some(self.layouts.of(aspect)).filter(|&layout| layout.matches(plain, aspect)).unwrap_or(Layout::UNKNOWN)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutMember {
    Initial,
    Final,
    Reference,
    StencilInitial,
    StencilFinal,
    StencilReference,
}

impl LayoutMember {
    #[inline]
    pub fn is_stencil(self) -> bool {
        matches!(self, Self::StencilInitial | Self::StencilFinal | Self::StencilReference)
    }
}

impl fmt::Display for LayoutMember {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let names =
            ["initialLayout", "finalLayout", "layout", "stencilInitialLayout", "stencilFinalLayout", "stencilLayout"];
        f.write_str(names[*self as usize])
    }
}

/// A layout that a render pass names, and where.
#[derive(Clone, Copy, Debug)]
pub struct NamedLayout<'a> {
    pub member: LayoutMember,
    pub layout: Layout,
    pub attachment: u32,
    /// `None` in the attachment's description.
    pub reference: Option<&'a AttachmentReference>,
}

impl NamedLayout<'_> {
    /// The way to its struct from the render pass's create-info.
    pub fn place(&self) -> String {
        let Some(&AttachmentReference { subpass, role, index, .. }) = self.reference else {
            return format!("pAttachments[{}]", self.attachment);
        };
        let Some(subpass) = subpass else { return "fragmentDensityMapAttachment".into() };
        match role {
            Roles::INPUT => format!("pSubpasses[{subpass}].pInputAttachments[{index}]"),
            Roles::COLOR => format!("pSubpasses[{subpass}].pColorAttachments[{index}]"),
            Roles::RESOLVE => format!("pSubpasses[{subpass}].pResolveAttachments[{index}]"),
            Roles::DEPTH_STENCIL => format!("pSubpasses[{subpass}].pDepthStencilAttachment"),
            Roles::SHADING_RATE => format!("the pFragmentShadingRateAttachment of pSubpasses[{subpass}]"),
            _ => format!("the pDepthStencilResolveAttachment of pSubpasses[{subpass}]"),
        }
    }
}

#[derive(Debug, Default)]
pub struct RenderPass {
    /// Empty if the pass has a struct newer than the registry.
    pub attachments: Vec<PassAttachment>,
    /// Those to `VK_ATTACHMENT_UNUSED` included.
    pub references: Vec<AttachmentReference>,
    /// The view masks of all subpasses together.
    pub view_mask: u32,
    pub has_density_map: bool,
    /// A subpass renders multisampled to single-sampled attachments.
    pub renders_to_single_sampled: bool,
    pub has_invalid_layout: bool,
}

impl RenderPass {
    /// All but those of a description's stencil struct that is ignored, for a format without stencil.
    #[inline]
    pub fn named_layouts(&self) -> impl Iterator<Item = NamedLayout<'_>> {
        use LayoutMember::{Final, Initial, Reference, StencilFinal, StencilInitial, StencilReference};
        let described = (0..).zip(&self.attachments).flat_map(|(attachment, described)| {
            let PassAttachment { initial, last, .. } = described;
            let stencil =
                |layouts: &AspectLayouts| layouts.stencil.filter(|_| described.aspects().has(Aspects::STENCIL));
            [
                (Initial, Some(initial.layout)),
                (Final, Some(last.layout)),
                (StencilInitial, stencil(initial)),
                (StencilFinal, stencil(last)),
            ]
            .map(|(member, layout)| Some(NamedLayout { member, layout: layout?, attachment, reference: None }))
        });
        let referred = self.references.iter().flat_map(|reference| {
            let AttachmentReference { attachment, layouts, .. } = *reference;
            [(Reference, Some(layouts.layout)), (StencilReference, layouts.stencil)].map(|(member, layout)| {
                Some(NamedLayout { member, layout: layout?, attachment, reference: Some(reference) })
            })
        });
        described.chain(referred).flatten()
    }

    /// The references of one subpass to one attachment.
    #[inline]
    pub fn uses(&self, subpass: u32, attachment: u32) -> impl Iterator<Item = &AttachmentReference> + Clone {
        let is_in_subpass = move |reference: &AttachmentReference| reference.subpass.is_none_or(|own| own == subpass);
        self.references.iter().filter(move |reference| reference.attachment == attachment && is_in_subpass(reference))
    }

    /// Unknown if the subpass does not use that aspect, or names two layouts for it.
    #[inline]
    pub fn layout_in(&self, subpass: u32, attachment: u32, aspect: Aspects) -> Layout {
        let uses = self.uses(subpass, attachment).filter(|used| used.aspects.is_empty() || used.aspects.has(aspect));
        let mut layouts = uses.map(|used| used.layout_of(aspect)).filter(|&layout| layout != Layout::UNKNOWN);
        let first = layouts.next().filter(|first| layouts.all(|other| other.matches(*first, aspect)));
        first.unwrap_or(Layout::UNKNOWN)
    }
}
