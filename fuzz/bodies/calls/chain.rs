//! `pNext` chains with any structs, members, repeats and loops, in memory that may be read as the `sType`s say.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::null;

use VkLayer_viewfinder::registry::{ChainHead, structs, video};
use ash::vk::{self, Handle, StructureType as S, TaggedStructure};

use super::{Input, Objects};

/// Larger than any struct that the layer reads from a chain.
#[repr(C)]
pub struct Node {
    kind: S,
    next: *const c_void,
    /// A typed struct brings padding.
    members: MaybeUninit<[u32; 28]>,
}

impl Node {
    pub fn empty(kind: S) -> Self {
        Self { kind, next: null(), members: MaybeUninit::zeroed() }
    }

    /// Starts with `handles`, and goes on with as many arbitrary members as any struct without pointers has.
    fn plain(input: &mut Input, kind: S, handles: &[u64]) -> Self {
        let (mut members, given) = ([0; 28], bytemuck::cast_slice(handles));
        members[..given.len()].copy_from_slice(given);
        members[given.len()..5].fill_with(|| input.word(1));
        Self { members: MaybeUninit::new(members), ..Self::empty(kind) }
    }

    fn of<T: TaggedStructure + Copy>(value: T) -> Self {
        const { assert!(size_of::<T>() <= size_of::<Self>()) };
        let mut node = Self::empty(T::STRUCTURE_TYPE);
        // SAFETY: the struct fits, and starts with the same header.
        unsafe { (&raw mut node).cast::<T>().write(value) };
        node
    }
}

pub fn extenders(head: &ChainHead) -> Vec<S> {
    head.extenders.iter().map(|extender| S::from_raw(extender.kind.0)).collect()
}

/// Mostly structs of `kinds`. A struct with another `sType` has zeros for members, since any of them may be a pointer.
pub fn chain(input: &mut Input, objects: &Objects, kinds: &[S]) -> *const c_void {
    let length = usize::from(input.byte() % 6);
    if length == 0 {
        return null();
    }
    let any = |_| match usize::from(input.byte()) {
        index @ ..232 => node(input, objects, kinds[index % kinds.len()]),
        _ => Node::empty(S::from_raw(input.word(0).cast_signed())),
    };
    let nodes = (0..length).map(any).collect();
    let loops_to = input.byte().checked_sub(240).map(|index| usize::from(index) % length);
    link(input, nodes, loops_to)
}

/// Joins the nodes in order, and the last to the one at `loops_to`.
pub fn link(input: &mut Input, nodes: Vec<Node>, loops_to: Option<usize>) -> *const c_void {
    let (length, first) = (nodes.len(), input.keep(nodes));
    for index in 0..length {
        let next = if index + 1 < length { Some(index + 1) } else { loops_to };
        // SAFETY: the index is below the length, and nothing else refers to the nodes yet.
        unsafe { (*first.add(index)).next = next.map_or(null(), |next| first.wrapping_add(next).cast_const().cast()) };
    }
    first.cast()
}

/// A struct of type `$type` whose two named members are an [`Input::array`].
macro_rules! listing {
    ($type:ident { $count:ident, $first:ident $(, $member:ident: $value:expr)* } = $array:expr) => {{
        let ($count, $first) = $array;
        Node::of(vk::$type { $count, $first, $($member: $value,)* ..Default::default() })
    }};
}

fn node(input: &mut Input, objects: &Objects, kind: S) -> Node {
    match kind {
        S::IMAGE_FORMAT_LIST_CREATE_INFO => listing!(
            ImageFormatListCreateInfo { view_format_count, p_view_formats } =
                input.array(|input| input.format(objects.format))
        ),
        S::IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT => listing!(
            ImageDrmFormatModifierListCreateInfoEXT { drm_format_modifier_count, p_drm_format_modifiers } =
                input.array(|input| input.wide(0))
        ),
        S::IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT => listing!(
            ImageDrmFormatModifierExplicitCreateInfoEXT {
                drm_format_modifier_plane_count,
                p_plane_layouts,
                drm_format_modifier: input.wide(0)
            } = input.array(plane_layout)
        ),
        S::IMAGE_COMPRESSION_CONTROL_EXT => listing!(
            ImageCompressionControlEXT {
                compression_control_plane_count,
                p_fixed_rate_flags,
                flags: vk::ImageCompressionFlagsEXT::from_raw(input.word(2))
            } = input.array(|input| vk::ImageCompressionFixedRateFlagsEXT::from_raw(input.word(1)))
        ),
        S::VIDEO_PROFILE_LIST_INFO_KHR => listing!(
            VideoProfileListInfoKHR { profile_count, p_profiles } = input.array(|input| video_profile(input, objects))
        ),
        structs::OpaqueCaptureDataCreateInfoEXT::STRUCTURE_TYPE => {
            let range = input.optional(|input| [0, input.wide(0) as usize]);
            Node::plain(input, kind, &[range.expose_provenance() as u64])
        }
        S::OPAQUE_CAPTURE_DESCRIPTOR_DATA_CREATE_INFO_EXT => Node::empty(kind),
        S::BIND_IMAGE_MEMORY_DEVICE_GROUP_INFO => {
            let (count, regions) = input.array(Input::rect);
            listing!(
                BindImageMemoryDeviceGroupInfo {
                    device_index_count,
                    p_device_indices,
                    split_instance_bind_region_count: count,
                    p_split_instance_bind_regions: regions
                } = input.array(|input| input.word(0))
            )
        }
        S::BIND_MEMORY_STATUS_KHR => Node::of(vk::BindMemoryStatusKHR {
            p_result: input.optional(|_| vk::Result::SUCCESS),
            ..Default::default()
        }),
        S::DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO => listing!(
            DescriptorSetLayoutBindingFlagsCreateInfo { binding_count, p_binding_flags } =
                input.array(|input| vk::DescriptorBindingFlags::from_raw(input.word(8)))
        ),
        S::DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO => listing!(
            DescriptorSetVariableDescriptorCountAllocateInfo { descriptor_set_count, p_descriptor_counts } =
                input.array(|input| input.word(1))
        ),
        S::RENDER_PASS_MULTIVIEW_CREATE_INFO => {
            listing!(RenderPassMultiviewCreateInfo { subpass_count, p_view_masks } = input.array(|input| input.word(1)))
        }
        S::SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE => Node::of(vk::SubpassDescriptionDepthStencilResolve {
            p_depth_stencil_resolve_attachment: input.optional(reference2),
            ..Default::default()
        }),
        S::FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR => Node::of(vk::FragmentShadingRateAttachmentInfoKHR {
            p_fragment_shading_rate_attachment: input.optional(reference2),
            shading_rate_attachment_texel_size: input.extent(),
            ..Default::default()
        }),
        S::FRAMEBUFFER_ATTACHMENTS_CREATE_INFO => listing!(
            FramebufferAttachmentsCreateInfo { attachment_image_info_count, p_attachment_image_infos } =
                input.array(|input| promised_image(input, objects))
        ),
        S::RENDER_PASS_ATTACHMENT_BEGIN_INFO => listing!(
            RenderPassAttachmentBeginInfo { attachment_count, p_attachments } =
                input.array(|input| input.handle(&objects.views))
        ),
        S::DEVICE_GROUP_RENDER_PASS_BEGIN_INFO => listing!(
            DeviceGroupRenderPassBeginInfo { device_render_area_count, p_device_render_areas } =
                input.array(Input::rect)
        ),
        _ => {
            let handles = match kind {
                S::IMAGE_SWAPCHAIN_CREATE_INFO_KHR | S::BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR => {
                    vec![input.handle(&objects.swapchains).as_raw()]
                }
                S::SAMPLER_YCBCR_CONVERSION_INFO => vec![input.handle(&objects.conversions).as_raw()],
                S::MEMORY_DEDICATED_ALLOCATE_INFO | S::DEDICATED_ALLOCATION_MEMORY_ALLOCATE_INFO_NV => {
                    vec![input.handle(&objects.images).as_raw(), input.wide(0)]
                }
                S::RENDERING_FRAGMENT_DENSITY_MAP_ATTACHMENT_INFO_EXT
                | S::RENDERING_FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR => vec![input.handle(&objects.views).as_raw()],
                _ => Vec::new(),
            };
            Node::plain(input, kind, &handles)
        }
    }
}

fn plane_layout(input: &mut Input) -> vk::SubresourceLayout {
    let [offset, size, row_pitch, array_pitch, depth_pitch] = [(); 5].map(|()| input.wide(0));
    vk::SubresourceLayout { offset, size, row_pitch, array_pitch, depth_pitch }
}

fn video_profile(input: &mut Input, objects: &Objects) -> vk::VideoProfileInfoKHR<'static> {
    let parts: Vec<_> = video::PROFILE_PARTS.iter().map(|part| S::from_raw(part.0)).collect();
    vk::VideoProfileInfoKHR {
        p_next: chain(input, objects, &parts),
        video_codec_operation: vk::VideoCodecOperationFlagsKHR::from_raw(input.word(1)),
        chroma_subsampling: vk::VideoChromaSubsamplingFlagsKHR::from_raw(input.word(2)),
        luma_bit_depth: vk::VideoComponentBitDepthFlagsKHR::from_raw(input.word(1)),
        chroma_bit_depth: vk::VideoComponentBitDepthFlagsKHR::from_raw(input.word(1)),
        ..Default::default()
    }
}

pub fn reference2(input: &mut Input) -> vk::AttachmentReference2<'static> {
    vk::AttachmentReference2::default().attachment(input.word(0)).layout(input.layout())
}

fn promised_image(input: &mut Input, objects: &Objects) -> vk::FramebufferAttachmentImageInfo<'static> {
    let wide = [
        structs::ImageCreateFlags2CreateInfoKHR::STRUCTURE_TYPE,
        structs::ImageUsageFlags2CreateInfoKHR::STRUCTURE_TYPE,
    ];
    let (view_format_count, formats) = input.array(|input| input.format(objects.format));
    vk::FramebufferAttachmentImageInfo {
        p_next: chain(input, objects, &wide),
        flags: vk::ImageCreateFlags::from_raw(input.word(0)),
        usage: vk::ImageUsageFlags::from_raw(input.word(super::USAGE)),
        width: input.word(64),
        height: input.word(64),
        layer_count: input.word(1),
        view_format_count,
        p_view_formats: formats,
        ..Default::default()
    }
}
