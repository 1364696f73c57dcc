//! The set-ups that tests run on, and the views that show what the layer knows.

use ash::prelude::VkResult;
use ash::vk;

use super::{Backend, Builder, Chain, Loader, Message, Rig, Sink, image_info, view_info};

pub const NOT_CUBE: &str = "VUID-VkImageViewCreateInfo-image-01003";
pub const UNBOUND: &str = "VUID-VkImageViewCreateInfo-image-01020";
pub const NO_SUCH_IMAGE: &str = "VUID-VkImageViewCreateInfo-image-parameter";
pub const NO_SUCH_MIP: &str = "VUID-VkImageViewCreateInfo-subresourceRange-01478";
pub const NOT_MUTABLE: &str = "VUID-VkImageViewCreateInfo-image-12397";
pub const NOT_LISTED: &str = "VUID-VkImageViewCreateInfo-pNext-01585";
pub const NO_STORAGE: &str = "VUID-VkImageViewCreateInfo-usage-02275";
pub const BAD_CHAIN: &str = "VUID-VkImageViewCreateInfo-pNext-pNext";
pub const LEAK: &str = "VUID-vkDestroyDevice-device-05137";

pub const BLOCKED: VkResult<()> = Err(vk::Result::ERROR_VALIDATION_FAILED_EXT);
pub const PROPERTIES_2: &str = "VK_KHR_get_physical_device_properties2";

pub fn fake() -> Builder {
    Rig::on(Backend::Fake)
}

/// One driver under each loader.
pub fn both_loaders(backend: Backend) -> impl Iterator<Item = Builder> {
    backend.loaders().iter().map(move |&loader| Rig::on(backend).loader(loader))
}

/// Each real driver under each loader.
pub fn real() -> impl Iterator<Item = Builder> {
    Backend::REAL.into_iter().flat_map(both_loaders)
}

pub fn everywhere() -> impl Iterator<Item = Builder> {
    real().chain([fake()])
}

/// The system's lavapipe has no headless surfaces.
pub fn presenting() -> impl Iterator<Item = Builder> {
    both_loaders(Backend::SwiftShader).chain([fake()]).map(Builder::swapchains)
}

/// Asserts that a view reports exactly `vuids`, and is created only if there are none.
#[track_caller]
pub fn judge(rig: &Rig, view: &vk::ImageViewCreateInfo, vuids: &[&str]) -> Vec<Message> {
    let (result, messages) = rig.expect(vuids, || rig.try_view(view));
    assert_eq!(result, if vuids.is_empty() { Ok(()) } else { BLOCKED });
    messages
}

#[track_caller]
pub fn judge_chained(rig: &Rig, view: &vk::ImageViewCreateInfo, chain: &Chain, vuids: &[&str]) {
    judge(rig, &vk::ImageViewCreateInfo { p_next: chain.head(), ..*view }, vuids);
}

pub fn mip_view(image: vk::Image, level: u32) -> vk::ImageViewCreateInfo<'static> {
    let view = view_info(image);
    view.subresource_range(view.subresource_range.base_mip_level(level))
}

/// A view of six layers of a new image.
pub fn six_layers(rig: &Rig, flags: vk::ImageCreateFlags) -> vk::ImageViewCreateInfo<'static> {
    let view = view_info(rig.bound_image(&image_info().array_layers(6).flags(flags)));
    view.view_type(vk::ImageViewType::TYPE_2D_ARRAY).subresource_range(view.subresource_range.layer_count(6))
}

/// Reports [`NOT_CUBE`] alone, and does no harm if it reaches a driver.
pub fn faulty_view(rig: &Rig) -> vk::ImageViewCreateInfo<'static> {
    six_layers(rig, vk::ImageCreateFlags::empty()).view_type(vk::ImageViewType::CUBE)
}

/// Asserts that the layer is in the chain and tells right from wrong.
#[track_caller]
pub fn assert_checks(rig: &Rig) {
    let faulty = faulty_view(rig);
    judge(rig, &faulty, &[NOT_CUBE]);
    judge(rig, &faulty.view_type(vk::ImageViewType::TYPE_2D_ARRAY), &[]);
}

pub fn vuids(messages: Vec<Message>) -> Vec<String> {
    messages.into_iter().map(|message| message.vuid).collect()
}

/// A messenger besides the rig's own.
pub struct Messenger {
    pub sink: Box<Sink>,
    commands: ash::ext::debug_utils::Instance,
    handle: vk::DebugUtilsMessengerEXT,
}

type MessengerInfo = vk::DebugUtilsMessengerCreateInfoEXT<'static>;

impl Messenger {
    pub fn new(rig: &Rig, blocking: bool) -> Self {
        Self::with(rig, blocking, |info| info)
    }

    pub fn with(rig: &Rig, blocking: bool, edit: impl FnOnce(MessengerInfo) -> MessengerInfo) -> Self {
        let (sink, commands) = (Sink::new(blocking), ash::ext::debug_utils::Instance::new(&rig.entry, &rig.instance));
        // SAFETY: the sink outlives the messenger.
        let handle = unsafe { commands.create_debug_utils_messenger(&edit(sink.messenger_info()), None) }.unwrap();
        Self { sink, commands, handle }
    }

    pub fn destroy(&mut self) {
        // SAFETY: the handle is null or alive, and tests drop a messenger before its rig.
        unsafe { self.commands.destroy_debug_utils_messenger(std::mem::take(&mut self.handle), None) }
    }
}

impl Drop for Messenger {
    fn drop(&mut self) {
        self.destroy();
    }
}

/// Leaves the messengers to the test.
pub fn unheard(builder: Builder) -> Builder {
    builder.without_messenger().instance_extensions(&["VK_EXT_debug_utils"])
}
