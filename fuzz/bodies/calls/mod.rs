//! Calls with arbitrary members and chains, through the whole layer to the fake driver.
//!
//! An input takes an image from its creation to its use, round after round. The fake accepts everything, so an object
//! that reported findings goes on to be bound, viewed and used.

mod attachments;
mod barriers;
mod buffers;
pub mod chain;
mod descriptors;
mod draws;
mod images;
mod input;
mod queries;
mod transfers;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use VkLayer_viewfinder::registry::{EXTENSIONS, FEATURE_SWITCHES};
use ash::vk;
use parking_lot::Mutex;

pub use input::Input;

use crate::support::fake::DrmModifier;
use crate::support::{Backend, Message, RawStruct, Rig, Script, spirv};

/// What the uses in an input of zeros need.
const USAGE: u32 = vk::ImageUsageFlags::SAMPLED.as_raw()
    | vk::ImageUsageFlags::COLOR_ATTACHMENT.as_raw()
    | vk::ImageUsageFlags::INPUT_ATTACHMENT.as_raw()
    | vk::ImageUsageFlags::TRANSFER_SRC.as_raw()
    | vk::ImageUsageFlags::TRANSFER_DST.as_raw();

/// An allocation by an absurd count fails at this limit, and so aborts, even if its pages are never touched.
const MEMORY_LIMIT: u64 = 1 << 30;

type Step = fn(&Device, &mut Input, &mut Objects);

const ROUND: &[Step] = &[
    images::image,
    images::memory,
    images::bind,
    images::conversion,
    images::view,
    barriers::barriers,
    images::destroy,
    barriers::barriers,
    descriptors::sampler,
    descriptors::set,
    descriptors::update,
    descriptors::template,
    descriptors::dispatch,
    descriptors::push,
    attachments::render_pass,
    attachments::framebuffer,
    draws::draw,
    attachments::rendering,
    draws::draw,
];

/// Transfers need two images, and few of them get far in a round that has so much else to go wrong.
const TRANSFER_ROUND: &[Step] = &[
    images::image,
    images::memory,
    images::bind,
    images::image,
    images::memory,
    queries::requirements,
    images::bind,
    queries::layout,
    buffers::buffer,
    buffers::bind,
    transfers::transfer,
    transfers::transfer,
    transfers::transfer,
    transfers::transfer,
    barriers::barriers,
    images::destroy,
    buffers::destroy,
    transfers::transfer,
    transfers::transfer,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    /// Every extension of the registry, and every feature that a rule asks about.
    Everything,
    NoFeatures,
    Core,
    NewerThanRegistry,
}

impl Profile {
    pub const ALL: [Self; 4] = [Self::Everything, Self::NoFeatures, Self::Core, Self::NewerThanRegistry];

    fn has_extensions(self) -> bool {
        matches!(self, Self::Everything | Self::NoFeatures)
    }
}

/// What one input has made so far.
#[derive(Default)]
pub struct Objects {
    /// Of the latest image.
    format: vk::Format,
    swapchains: Vec<vk::SwapchainKHR>,
    images: Vec<vk::Image>,
    buffers: Vec<vk::Buffer>,
    memory: Vec<vk::DeviceMemory>,
    conversions: Vec<vk::SamplerYcbcrConversion>,
    views: Vec<vk::ImageView>,
    samplers: Vec<vk::Sampler>,
    set_layouts: Vec<vk::DescriptorSetLayout>,
    sets: Vec<vk::DescriptorSet>,
    passes: Vec<vk::RenderPass>,
    framebuffers: Vec<vk::Framebuffer>,
}

pub struct Device {
    pub rig: Rig,
    pub commands: vk::CommandBuffer,
    /// A secondary one.
    inheriting: vk::CommandBuffer,
    profile: Profile,
    pool: vk::DescriptorPool,
    shader: vk::ShaderModule,
    swapchain: vk::SwapchainKHR,
}

impl Device {
    pub fn new(profile: Profile) -> Self {
        let limit = libc::rlimit { rlim_cur: MEMORY_LIMIT, rlim_max: MEMORY_LIMIT };
        // SAFETY: the limit is a local.
        assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_DATA, &limit) }, 0);

        let mut builder = Rig::on(Backend::Fake).api(1, 3).blocking(false).swapchains().script(script);
        builder = match profile {
            Profile::Everything | Profile::NoFeatures => builder.extensions(&EXTENSIONS.map(|extension| extension.0)),
            Profile::Core => builder,
            Profile::NewerThanRegistry => builder.extensions(&["VK_EXT_yet_to_come"]),
        };
        if profile == Profile::Everything {
            let mut features = BTreeMap::new();
            for (s_type, index, _) in FEATURE_SWITCHES {
                let so_far = features.remove(&s_type).unwrap_or_else(|| RawStruct::new(s_type));
                features.insert(s_type, so_far.u32_at(index, vk::TRUE));
            }
            builder = features.into_values().fold(builder.api(1, 4), |builder, features| builder.features(features));
        }
        let rig = builder.build();
        Self {
            commands: rig.recording(),
            inheriting: rig.recording_in(rig.command_pool(0), vk::CommandBufferLevel::SECONDARY),
            pool: rig.descriptor_pool(Default::default()),
            shader: rig.module(&spirv::glsl("comp", descriptors::SHADER)),
            swapchain: rig.swapchain(&rig.swapchain_info()).0,
            profile,
            rig,
        }
    }

    /// Makes the calls that the bytes stand for, and returns what they reported. Panics if the layer was at fault.
    /// The first byte is odd for rounds of transfers.
    pub fn run(&self, bytes: &[u8]) -> Vec<Message> {
        let mut input = Input::new(bytes);
        let mut objects = Objects { swapchains: vec![self.swapchain], ..Default::default() };
        let mode = input.byte();
        self.rig.set_blocking(mode >= 240);
        for step in [ROUND, TRANSFER_ROUND][usize::from(mode % 2)].iter().cycle() {
            if input.is_empty() {
                break;
            }
            step(self, &mut input, &mut objects);
        }
        self.rig.set_blocking(false);
        self.clear(objects);
        self.take_findings()
    }

    /// Panics if the layer was at fault.
    pub fn take_findings(&self) -> Vec<Message> {
        let messages = self.rig.take_messages();
        if let Some(fault) = messages.iter().find(|message| message.vuid == "VIEWFINDER-internal-fault") {
            panic!("{}", fault.text);
        }
        // Any image with that tiling may be asked for its modifier, though the fake has no answer if none was given.
        let mut invalid = self.rig.fake().take_violations();
        invalid.retain(|query| !query.ends_with("has no modifier"));
        // Only the fake knows which formats an extension newer than the registry adds.
        assert!(invalid.is_empty() || self.profile == Profile::NewerThanRegistry, "invalid queries: {invalid:?}");
        messages
    }

    fn clear(&self, objects: Objects) {
        let (rig, device) = (&self.rig, &self.rig.device);
        rig.begin(self.commands);
        // SAFETY: the fake takes any handle, also one that is already destroyed.
        unsafe {
            device.reset_descriptor_pool(self.pool, Default::default()).expect("the pool is reset");
            objects.framebuffers.into_iter().for_each(|made| device.destroy_framebuffer(made, None));
            objects.buffers.into_iter().for_each(|made| device.destroy_buffer(made, None));
            objects.passes.into_iter().for_each(|made| device.destroy_render_pass(made, None));
            objects.set_layouts.into_iter().for_each(|made| device.destroy_descriptor_set_layout(made, None));
            objects.samplers.into_iter().for_each(|made| device.destroy_sampler(made, None));
            objects.conversions.into_iter().for_each(|made| device.destroy_sampler_ycbcr_conversion(made, None));
        }
        objects.views.into_iter().for_each(|made| rig.destroy_view(made));
        objects.images.into_iter().for_each(|made| rig.destroy_image(made));
        objects.memory.into_iter().for_each(|made| rig.free(made));
    }
}

fn script(script: &mut Script) {
    script.log_calls = false;
    let features = script.other_formats.optimal;
    script.drm_modifiers =
        (0..3).map(|index| DrmModifier { modifier: index.into(), planes: index + 1, features }).collect();
    let block = vk::Extent3D { width: 32, height: 32, depth: 1 };
    script.sparse_blocks = vec![vk::SparseImageFormatProperties::default().image_granularity(block)];
    // Some formats can do nothing, and others not everything, so that the search for a remedy runs too.
    script.format(vk::Format::R8_UNORM, vk::FormatFeatureFlags2::empty());
    script.image_format = std::sync::Arc::new(|info| match info.format.as_raw() % 4 {
        // The swapchain's.
        _ if info.format == vk::Format::B8G8R8A8_UNORM => Ok(Script::IMAGE_LIMITS),
        0 if info.usage.contains(vk::ImageUsageFlags::COLOR_ATTACHMENT) => Err(vk::Result::ERROR_FORMAT_NOT_SUPPORTED),
        _ => Ok(Script::IMAGE_LIMITS),
    });
}

/// The first byte chooses the device.
pub fn run(bytes: &[u8]) {
    static DEVICES: LazyLock<Mutex<[Device; 4]>> = LazyLock::new(|| Profile::ALL.map(Device::new).into());
    let (profile, bytes) = bytes.split_first().unwrap_or((&0, &[]));
    DEVICES.lock()[usize::from(*profile) % Profile::ALL.len()].run(bytes);
}
