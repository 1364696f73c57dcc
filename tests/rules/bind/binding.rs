//! An image, its memory and a bind of the two, judged through both commands.

mod repair;

use ash::vk::{self, Handle};

use crate::case::*;
use crate::help::follow;
use crate::support::{Chain, Message, RawStruct, Rig, image_info, unblocked};

type ImageInfo = vk::ImageCreateInfo<'static>;

/// What the memory is dedicated to.
#[derive(Clone, Copy)]
pub enum Owner {
    Itself,
    /// An image with the same chain, and the bound one's parameters after this edit.
    Another(fn(ImageInfo) -> ImageInfo),
    Buffer,
    Nothing,
}

#[derive(Clone)]
pub struct Bind {
    device: Case,
    image: ImageInfo,
    image_chain: Chain,
    /// The allocation's size and the bind's offset, given the image's size and alignment.
    placement: fn(u64, u64) -> (u64, u64),
    /// These two replace what the placement gives.
    size: Option<u64>,
    offset: Option<u64>,
    memory_type: Option<u32>,
    memory_chain: Chain,
    owner: Option<Owner>,
    owner_nv: Option<Owner>,
    chain: Chain,
}

/// The default image, at the start of memory that just fits it.
pub fn bind_on(device: &Case) -> Bind {
    Bind {
        device: device.clone(),
        image: image_info(),
        image_chain: Chain::new(),
        placement: |size, _| (size, 0),
        size: None,
        offset: None,
        memory_type: None,
        memory_chain: Chain::new(),
        owner: None,
        owner_nv: None,
        chain: Chain::new(),
    }
}

impl Bind {
    pub fn image(&self, edit: impl FnOnce(ImageInfo) -> ImageInfo) -> Self {
        self.edited(|bind| bind.image = edit(bind.image))
    }

    pub fn flags(&self, flags: Create) -> Self {
        self.image(|image| image.flags(flags))
    }

    pub fn image_struct(&self, item: impl Into<RawStruct>) -> Self {
        self.edited(|bind| bind.image_chain.push(item))
    }

    pub fn external(&self, types: vk::ExternalMemoryHandleTypeFlags) -> Self {
        self.image_struct(vk::ExternalMemoryImageCreateInfo::default().handle_types(types))
    }

    pub fn placed(&self, placement: fn(u64, u64) -> (u64, u64)) -> Self {
        self.edited(|bind| bind.placement = placement)
    }

    /// One alignment into memory that has room for that.
    pub fn at_an_offset(&self) -> Self {
        self.placed(|size, alignment| (size + alignment, alignment))
    }

    pub fn memory_type(&self, index: u32) -> Self {
        self.edited(|bind| bind.memory_type = Some(index))
    }

    pub fn memory_struct(&self, item: impl Into<RawStruct>) -> Self {
        self.edited(|bind| bind.memory_chain.push(item))
    }

    pub fn dedicated(&self, owner: Owner) -> Self {
        self.edited(|bind| bind.owner = Some(owner))
    }

    pub fn dedicated_nv(&self, owner: Owner) -> Self {
        self.edited(|bind| bind.owner_nv = Some(owner))
    }

    /// Chains a struct to `VkBindImageMemoryInfo`.
    pub fn chained(&self, item: impl Into<RawStruct>) -> Self {
        self.edited(|bind| bind.chain.push(item))
    }

    #[track_caller]
    pub fn is_valid(&self) {
        self.first_reports(&[]);
        self.second_reports(&[]);
    }

    /// A rule that both commands have under one name.
    #[track_caller]
    pub fn reports(&self, rule: &str) {
        self.reports_each(rule, rule);
    }

    #[track_caller]
    pub fn reports_each(&self, first: &str, second: &str) {
        self.first_reports(&[first]);
        self.second_reports(&[second]);
    }

    /// Through `vkBindImageMemory`.
    #[track_caller]
    pub fn first_reports(&self, rules: &[&str]) {
        for rig in self.device.rigs() {
            let (image, memory, offset) = rig.expect_silence(|| self.set_up(&rig));
            let findings = judge_bind(&rig, image, memory, offset, rules);
            if rig.backend == Backend::Fake {
                follow(self, &findings, Self::first_findings);
            }
        }
    }

    /// Through `vkBindImageMemory2`, or its alias on Vulkan 1.0.
    #[track_caller]
    pub fn second_reports(&self, rules: &[&str]) {
        for rig in self.device.rigs() {
            let (image, memory, offset) = rig.expect_silence(|| self.set_up(&rig));
            let findings = judge_binds(&rig, &[entry(image, memory, &self.chain).memory_offset(offset)], rules);
            if rig.backend == Backend::Fake {
                follow(self, &findings, |repaired| repaired.findings(|rig, bind| bind_all(rig, &[bind])));
            }
        }
    }

    pub fn first_findings(&self) -> Vec<Message> {
        // SAFETY: the driver is the fake.
        self.findings(|rig, bind| unsafe { rig.device.bind_image_memory(bind.image, bind.memory, bind.memory_offset) })
    }

    /// What `call` reports on the fake driver.
    fn findings<R>(&self, call: fn(&Rig, vk::BindImageMemoryInfo) -> R) -> Vec<Message> {
        let rig = self.device.fake_rig();
        let (image, memory, offset) = unblocked(|| self.set_up(&rig));
        rig.capture(|| call(&rig, entry(image, memory, &self.chain).memory_offset(offset))).1
    }

    pub fn set_up(&self, rig: &Rig) -> (vk::Image, vk::DeviceMemory, u64) {
        let info = ImageInfo { p_next: self.image_chain.head(), ..self.image };
        let image = rig.unbound_image(&info);
        let handles = |owner| match owner {
            Owner::Itself => (image, vk::Buffer::null()),
            Owner::Another(edit) => (rig.unbound_image(&edit(info)), vk::Buffer::null()),
            // The layer does not look this buffer up.
            Owner::Buffer => (vk::Image::null(), vk::Buffer::from_raw(0xb0f0)),
            Owner::Nothing => Default::default(),
        };
        let mut chain = self.memory_chain.clone();
        if let Some((image, buffer)) = self.owner.map(handles) {
            chain.push(vk::MemoryDedicatedAllocateInfo::default().image(image).buffer(buffer));
        }
        if let Some((image, buffer)) = self.owner_nv.map(handles) {
            chain.push(vk::DedicatedAllocationMemoryAllocateInfoNV::default().image(image).buffer(buffer));
        }
        let needs = requirements(rig, image, info.flags);
        let (size, offset) = (self.placement)(needs.size, needs.alignment);
        let memory_type = self.memory_type.unwrap_or(needs.memory_type_bits.trailing_zeros());
        (image, allocate(rig, self.size.unwrap_or(size), memory_type, &chain), self.offset.unwrap_or(offset))
    }
}

/// The fake is not asked, so that its log holds the layer's queries alone.
fn requirements(rig: &Rig, image: vk::Image, flags: Create) -> vk::MemoryRequirements {
    match rig.backend {
        Backend::Fake => rig.fake().script.memory_requirements,
        // SAFETY: the image is alive.
        _ if !flags.contains(Create::DISJOINT) => unsafe { rig.device.get_image_memory_requirements(image) },
        _ => {
            let (info, mut answer) = (vk::ImageMemoryRequirementsInfo2::default().image(image), Default::default());
            // SAFETY: the image is alive, and both structs are locals.
            unsafe { rig.device.get_image_memory_requirements2(&info, &mut answer) };
            answer.memory_requirements
        }
    }
}

pub fn allocate(rig: &Rig, size: u64, memory_type: u32, chain: &Chain) -> vk::DeviceMemory {
    let info = vk::MemoryAllocateInfo { p_next: chain.head(), ..Default::default() };
    // SAFETY: the chain outlives the call.
    let memory =
        unsafe { rig.device.allocate_memory(&info.allocation_size(size).memory_type_index(memory_type), None) };
    let memory = memory.expect("memory is allocated");
    rig.defer(move |rig| rig.free(memory));
    memory
}

/// Memory with room for any of these tests' images, or planes of them.
pub fn ample_memory(rig: &Rig) -> vk::DeviceMemory {
    allocate(rig, 1 << 20, 0, &Chain::new())
}

pub fn disjoint_image(rig: &Rig, format: Format) -> vk::Image {
    rig.unbound_image(&image_info().format(format).flags(Create::DISJOINT))
}

pub fn entry<'a>(image: vk::Image, memory: vk::DeviceMemory, chain: &'a Chain) -> vk::BindImageMemoryInfo<'a> {
    vk::BindImageMemoryInfo { p_next: chain.head(), image, memory, ..Default::default() }
}

pub fn plain_entry(image: vk::Image, memory: vk::DeviceMemory) -> vk::BindImageMemoryInfo<'static> {
    vk::BindImageMemoryInfo::default().image(image).memory(memory)
}

pub fn plane(aspect: Aspect) -> Chain {
    Chain::new().with(vk::BindImagePlaneMemoryInfo::default().plane_aspect(aspect))
}

#[track_caller]
pub fn judge_bind(rig: &Rig, image: vk::Image, memory: vk::DeviceMemory, offset: u64, rules: &[&str]) -> Vec<Message> {
    // SAFETY: the layer keeps an invalid call from the driver.
    let call = || unsafe { (rig.device.fp_v1_0().bind_image_memory)(rig.device.handle(), image, memory, offset) };
    judge_call(rig, ["vkBindImageMemory"; 2], rules, call)
}

pub const SECOND: [&str; 2] = ["vkBindImageMemory2", "VkBindImageMemoryInfo"];

#[track_caller]
pub fn judge_binds(rig: &Rig, binds: &[vk::BindImageMemoryInfo], rules: &[&str]) -> Vec<Message> {
    judge_call(rig, SECOND, rules, || bind_all(rig, binds))
}

/// What binding reports, whatever that is.
pub fn bind_findings(rig: &Rig, binds: &[vk::BindImageMemoryInfo]) -> Vec<Message> {
    rig.capture(|| bind_all(rig, binds)).1
}

/// Takes the alias where `VK_KHR_bind_memory2` is enabled.
pub fn bind_all(rig: &Rig, binds: &[vk::BindImageMemoryInfo]) -> vk::Result {
    // SAFETY: the alias has the core command's type, the chains outlive the call, and the layer keeps an invalid call
    // from the driver.
    unsafe {
        let alias = rig.instance.get_device_proc_addr(rig.device.handle(), c"vkBindImageMemory2KHR".as_ptr());
        let command = alias.map_or(rig.device.fp_v1_1().bind_image_memory2, |alias| {
            std::mem::transmute::<unsafe extern "system" fn(), vk::PFN_vkBindImageMemory2>(alias)
        });
        command(rig.device.handle(), binds.len() as u32, binds.as_ptr())
    }
}

/// Binds these planes of `image` in one call, each to new memory.
#[track_caller]
pub fn judge_planes(rig: &Rig, image: vk::Image, planes: &[Aspect], rules: &[&str]) -> Vec<Message> {
    let chains: Vec<_> = planes.iter().map(|&aspect| plane(aspect)).collect();
    let binds: Vec<_> = chains.iter().map(|chain| entry(image, ample_memory(rig), chain)).collect();
    judge_binds(rig, &binds, rules)
}

/// A device with Y'CbCr conversions through the extensions of Vulkan 1.0.
pub fn ycbcr_by_extension() -> Case {
    let names = ["VK_KHR_maintenance1", "VK_KHR_bind_memory2", "VK_KHR_get_memory_requirements2"];
    let device = case().ycbcr().api(0).extensions(&names).extensions(&["VK_KHR_sampler_ycbcr_conversion"]);
    device.device(|device| device.instance_extensions(&["VK_KHR_get_physical_device_properties2"]))
}

/// Gives the fake these memory types, each on a heap of its own.
pub fn with_memory_types(device: &Case, types: &[(vk::MemoryPropertyFlags, vk::MemoryHeapFlags)]) -> Case {
    device.script(|script| {
        let numbered = (0..).zip(types);
        script.memory_types =
            numbered.map(|(heap_index, kind)| vk::MemoryType { property_flags: kind.0, heap_index }).collect();
        script.memory_heaps = types.iter().map(|kind| vk::MemoryHeap { size: 1 << 40, flags: kind.1 }).collect();
        script.memory_requirements.memory_type_bits = u32::MAX >> (32 - types.len());
        script
    })
}
