//! Allocating memory that is dedicated to an image.

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handle};

use super::external::sharing_device;
use crate::case::*;
use crate::help::{Edit, Repairable, follow, number};
use crate::support::{Chain, Message, RawStruct, Rig, image_info};

const TOO_SMALL: &str = "image-02964";

#[derive(Clone)]
struct Allocation {
    image: Option<vk::Image>,
    size: u64,
    chain: Chain,
}

impl Allocation {
    fn new(image: vk::Image, size: u64) -> Self {
        Self { image: Some(image), size, chain: Chain::new() }
    }

    fn try_on(&self, rig: &Rig) -> vk::Result {
        let dedicated = self.image.map(|image| vk::MemoryDedicatedAllocateInfo::default().image(image));
        let chain = dedicated.into_iter().fold(self.chain.clone(), Chain::with);
        let info = vk::MemoryAllocateInfo { p_next: chain.head(), ..Default::default() }.allocation_size(self.size);
        // SAFETY: the chain outlives the call.
        unsafe { rig.device.allocate_memory(&info, None) }.map(|memory| rig.free(memory)).err().unwrap_or_default()
    }

    #[track_caller]
    fn reports(&self, rig: &Rig, rules: &[&str]) {
        let findings =
            judge_call(rig, ["vkAllocateMemory", "VkMemoryDedicatedAllocateInfo"], rules, || self.try_on(rig));
        follow(self, &findings, |repaired| rig.capture(|| repaired.try_on(rig)).1);
    }
}

impl Repairable for Allocation {
    fn apply(&mut self, edit: &Edit, _: &Message) -> Option<()> {
        match edit {
            Edit::Set { member, value } if member == "allocationSize" => self.size = number(value)?,
            Edit::Remove { what, .. } if what == "VkMemoryDedicatedAllocateInfo" => self.image = None,
            _ => return None,
        }
        Some(())
    }
}

#[test]
fn dedicated_memory_holds_the_whole_image() {
    for rig in case().api(1).rigs() {
        let [asked, unasked] = [(); 2].map(|()| rig.unbound_image(&image_info()));
        // SAFETY: the image is alive.
        let needed = unsafe { rig.device.get_image_memory_requirements(asked) }.size;
        for image in [asked, unasked] {
            Allocation::new(image, needed).reports(&rig, &[]);
            Allocation::new(image, needed + 1).reports(&rig, &[]);
            Allocation::new(image, needed - 1).reports(&rig, &[TOO_SMALL]);
        }
        Allocation::new(vk::Image::null(), 1).reports(&rig, &[]);
    }
}

#[test]
fn a_sparse_or_disjoint_image_has_no_dedicated_memory_and_is_not_asked_about() {
    let rig = fake().ycbcr().device(|device| device.core_features(|core| core.sparse_binding(true))).fake_rig();
    let planar = image_info().format(TWO_PLANES);
    for (info, rule) in
        [(image_info().flags(Create::SPARSE_BINDING), "image-01434"), (planar.flags(Create::DISJOINT), "image-01797")]
    {
        Allocation::new(rig.unbound_image(&info), 1).reports(&rig, &[rule]);
    }
    assert_eq!(rig.fake().count("vkGetImageMemoryRequirements2"), 0);
    Allocation::new(rig.unbound_image(&planar), 1 << 20).reports(&rig, &[]);
}

#[test]
fn a_size_that_comes_from_elsewhere_is_not_judged() {
    let rig = sharing_device(&[ANDROID, QNX]).fake_rig();
    let image = rig.unbound_image(&image_info());
    let sources: [RawStruct; 4] = [
        vk::ImportAndroidHardwareBufferInfoANDROID::default().buffer(std::ptr::dangling_mut()).into(),
        vk::ImportScreenBufferInfoQNX { buffer: std::ptr::dangling_mut(), ..Default::default() }.into(),
        vk::ImportMemoryWin32HandleInfoKHR::default().handle_type(Handle::D3D11_TEXTURE).into(),
        RawStruct::new(NEWER_THAN_REGISTRY),
    ];
    for source in sources {
        Allocation { chain: Chain::new().with(source), ..Allocation::new(image, 1) }.reports(&rig, &[]);
    }
    let by_fd = Chain::new().with(vk::ImportMemoryFdInfoKHR::default().handle_type(Handle::OPAQUE_FD));
    Allocation { chain: by_fd, ..Allocation::new(image, 1) }.reports(&rig, &[TOO_SMALL]);
    Allocation::new(vk::Handle::from_raw(0xbad0), 1).reports(&rig, &[]);
}
