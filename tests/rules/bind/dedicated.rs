//! Memory that is dedicated to one resource.

use ash::vk;

use super::binding::*;
use crate::case::*;
use crate::support::{Chain, image_info};

const TWIN: Owner = Owner::Another(|image| image);
const WIDER: Owner = Owner::Another(|image| image.extent(image.extent.width(128)));

#[test]
fn dedicated_memory_is_for_its_image_from_the_start() {
    let bind = bind_on(&case().api(1));
    bind.dedicated(Owner::Itself).is_valid();
    bind.dedicated(Owner::Nothing).at_an_offset().is_valid();
    bind.dedicated(TWIN).reports("memory-02628");
    bind_on(&fake().api(1)).dedicated(Owner::Itself).at_an_offset().reports("memory-02628");
    bind_on(&fake().api(1)).dedicated(Owner::Buffer).reports("memory-10926");
}

#[test]
fn a_real_buffers_dedicated_memory_is_not_for_an_image() {
    for rig in case().not_on(Backend::Fake).api(1).rigs() {
        let info = vk::BufferCreateInfo::default().size(1 << 20).usage(vk::BufferUsageFlags::TRANSFER_SRC);
        // SAFETY: the info points to nothing, and the rig destroys the buffer once.
        let (buffer, needs) = unsafe {
            let buffer = rig.device.create_buffer(&info, None).unwrap();
            rig.defer(move |rig| rig.device.destroy_buffer(buffer, None));
            (buffer, rig.device.get_buffer_memory_requirements(buffer))
        };
        let owner = Chain::new().with(vk::MemoryDedicatedAllocateInfo::default().buffer(buffer));
        let (image, memory) = (rig.unbound_image(&image_info()), allocate(&rig, needs.size, 0, &owner));
        judge_bind(&rig, image, memory, 0, &["memory-10926"]);
        judge_binds(&rig, &[plain_entry(image, memory)], &["memory-10926"]);
    }
}

#[test]
fn an_image_that_requires_dedicated_memory_gets_it() {
    let wants = |required: bool| vk::MemoryDedicatedRequirements {
        prefers_dedicated_allocation: vk::TRUE,
        requires_dedicated_allocation: required.into(),
        ..Default::default()
    };
    let extensions = ["VK_KHR_bind_memory2", "VK_KHR_get_memory_requirements2", "VK_KHR_dedicated_allocation"];
    for device in [fake().api(1), fake().extensions(&extensions)] {
        bind_on(&device.script(|script| script.answer(wants(false)))).is_valid();
        let bind = bind_on(&device.script(|script| script.answer(wants(true))));
        bind.dedicated(Owner::Itself).is_valid();
        bind.reports("image-01445");
        bind.dedicated(Owner::Nothing).reports("image-01445");
    }
}

#[test]
fn with_aliasing_the_image_may_be_smaller_but_not_different() {
    let features = vk::PhysicalDeviceDedicatedAllocationImageAliasingFeaturesNV::default()
        .dedicated_allocation_image_aliasing(true);
    let bind = bind_on(&fake().api(1).extensions(&["VK_NV_dedicated_allocation_image_aliasing"]).features(features));
    for owner in [Owner::Itself, TWIN, WIDER, Owner::Another(|image| image.array_layers(2))] {
        bind.dedicated(owner).is_valid();
    }
    bind.dedicated(Owner::Itself).at_an_offset().reports("memory-02629");
    bind.dedicated(Owner::Another(|image| image.extent(image.extent.width(128).height(63)))).reports("memory-02629");
    bind.dedicated(Owner::Another(|image| image.format(Format::B8G8R8A8_UNORM))).reports("memory-02629");
    bind.dedicated(Owner::Another(|image| image.mip_levels(2))).reports("memory-02629");
    let layered = bind.image(|image| image.array_layers(2));
    layered.dedicated(Owner::Another(|image| image.array_layers(1))).reports("memory-02629");
}

fn nvidia() -> Case {
    fake().extensions(&["VK_KHR_bind_memory2", "VK_NV_dedicated_allocation"])
}

fn asks_for_dedicated(asks: bool) -> vk::DedicatedAllocationImageCreateInfoNV<'static> {
    vk::DedicatedAllocationImageCreateInfoNV::default().dedicated_allocation(asks)
}

#[test]
fn an_nvidia_dedicated_image_gets_memory_made_for_an_identical_one() {
    let bind = bind_on(&nvidia()).image_struct(asks_for_dedicated(true));
    bind.dedicated_nv(Owner::Itself).is_valid();
    bind.dedicated_nv(TWIN).is_valid();
    bind.reports("image-01050");
    bind.dedicated_nv(WIDER).reports("image-01050");
    bind.dedicated_nv(Owner::Itself).at_an_offset().reports("image-01050");
    bind_on(&nvidia()).image_struct(asks_for_dedicated(false)).is_valid();
}

#[test]
fn on_an_old_device_only_a_dedicated_image_gets_dedicated_memory() {
    let old = nvidia().script(|script| script.version(1, 0));
    for owner in [Owner::Itself, Owner::Buffer] {
        bind_on(&old).dedicated_nv(owner).reports("apiVersion-07921");
    }
    bind_on(&old).dedicated(Owner::Itself).reports("apiVersion-07921");
    bind_on(&old).dedicated_nv(Owner::Nothing).is_valid();
    bind_on(&old).image_struct(asks_for_dedicated(true)).dedicated_nv(Owner::Itself).is_valid();
    let extended = old.extensions(&["VK_KHR_get_memory_requirements2", "VK_KHR_dedicated_allocation"]);
    bind_on(&extended).dedicated(Owner::Itself).is_valid();
    // The device's version counts, not the application's.
    bind_on(&nvidia()).dedicated_nv(Owner::Itself).is_valid();
}
