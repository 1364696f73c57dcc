//! Turns bytes into members, arrays and pointers. A zero byte, or none, gives the usual value, so that inputs near
//! zero are nearly valid and reach the deep rules.

use std::any::Any;
use std::ptr::null_mut;

use VkLayer_viewfinder::registry::Format;
use VkLayer_viewfinder::registry::format::{FORMAT_COUNT, FormatFacts};
use ash::vk;

const EDGES: [u32; 8] = [0, u32::MAX, u32::MAX - 1, 0x7fff_ffff, 0x8000_0000, 0xffff, 1_000_000_000, 1_999_999_000];

pub struct Input<'a> {
    bytes: &'a [u8],
    /// What the pointers handed out so far point to.
    kept: Vec<Box<dyn Any>>,
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, kept: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn byte(&mut self) -> u8 {
        self.bytes.split_off_first().copied().unwrap_or(0)
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[usize::from(self.byte()) % items.len()]
    }

    pub fn word(&mut self, usual: u32) -> u32 {
        match self.byte() {
            0 => usual,
            small @ 1..48 => u32::from(small) % 8,
            bit @ 48..80 => 1 << (bit % 32),
            bit @ 80..144 => usual ^ 1 << (bit % 32),
            144..224 => self.pick(&EDGES),
            _ => u32::from_le_bytes([(); 4].map(|()| self.byte())),
        }
    }

    pub fn wide(&mut self, usual: u64) -> u64 {
        match self.byte() {
            0 => usual,
            1..64 => u64::MAX,
            64..128 => self.word(0).into(),
            _ => u64::from(self.word(0)) << 32 | u64::from(self.word(usual as u32)),
        }
    }

    /// An enumerant: one of `known`, of which the first is the usual one, or any number.
    pub fn among(&mut self, known: &[i32]) -> i32 {
        match usize::from(self.byte()) {
            index @ ..208 => known[index % known.len()],
            _ => self.word(0).cast_signed(),
        }
    }

    pub fn format(&mut self, usual: vk::Format) -> vk::Format {
        vk::Format::from_raw(match self.byte() {
            0 => usual.as_raw(),
            1..208 => {
                let index = usize::from(u16::from_le_bytes([self.byte(), self.byte()]));
                FormatFacts::all().nth(index % FORMAT_COUNT).map_or(0, |facts| facts.format.0)
            }
            _ => self.word(0).cast_signed(),
        })
    }

    pub fn layout(&mut self) -> vk::ImageLayout {
        let known = [1, 0, 2, 3, 4, 5, 6, 8, 1_000_117_000, 1_000_241_000, 1_000_314_000, 1_000_339_000];
        vk::ImageLayout::from_raw(self.among(&known))
    }

    /// Usually the first aspect or plane of the format.
    pub fn aspects(&mut self, format: vk::Format) -> vk::ImageAspectFlags {
        let usual = match Format(format.as_raw()).facts() {
            Some(facts) if facts.is_multi_planar() => vk::ImageAspectFlags::PLANE_0.as_raw(),
            Some(facts) if facts.is_depth_or_stencil() => 1 << facts.aspects.0.trailing_zeros(),
            _ => vk::ImageAspectFlags::COLOR.as_raw(),
        };
        vk::ImageAspectFlags::from_raw(self.word(usual))
    }

    pub fn range(&mut self) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange {
            aspect_mask: vk::ImageAspectFlags::from_raw(self.word(1)),
            base_mip_level: self.word(0),
            level_count: self.word(1),
            base_array_layer: self.word(0),
            layer_count: self.word(1),
        }
    }

    pub fn extent(&mut self) -> vk::Extent2D {
        vk::Extent2D { width: self.word(64), height: self.word(64) }
    }

    pub fn rect(&mut self) -> vk::Rect2D {
        let offset = vk::Offset2D { x: self.word(0).cast_signed(), y: self.word(0).cast_signed() };
        vk::Rect2D { offset, extent: self.extent() }
    }

    /// Usually the newest of `made`; else an older one, null, or one that was never made.
    pub fn handle<H: vk::Handle + Copy>(&mut self, made: &[H]) -> H {
        match usize::from(self.byte()) {
            age @ ..208 if !made.is_empty() => made[made.len() - 1 - age % made.len()],
            ..240 => H::from_raw(0),
            _ => H::from_raw(self.wide(0)),
        }
    }

    /// The items stay where they are for as long as the input lives.
    pub fn keep<T: 'static>(&mut self, mut items: Vec<T>) -> *mut T {
        let first = items.as_mut_ptr();
        self.kept.push(Box::new(items));
        first
    }

    /// A count with that many items, or any count with a null pointer.
    pub fn array<T: 'static>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> (u32, *mut T) {
        let count = match self.byte() {
            0 => 1,
            count @ 1..208 => u32::from(count) % 5,
            _ => return (self.word(u32::MAX), null_mut()),
        };
        let items = (0..count).map(|_| item(self)).collect();
        (count, self.keep(items))
    }

    /// Null, or a pointer to one item.
    pub fn optional<T: 'static>(&mut self, item: impl FnOnce(&mut Self) -> T) -> *mut T {
        if self.byte().is_multiple_of(2) {
            return null_mut();
        }
        let item = item(self);
        self.keep(vec![item])
    }
}
