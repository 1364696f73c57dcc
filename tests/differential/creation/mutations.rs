//! Small changes to a valid image. Many leave it valid, and those find false alarms.

use ash::vk::{self, ImageCreateFlags as Flags, ImageUsageFlags as Usage};

use super::Case;
use crate::formats;
use crate::random::{BAD_ENUMS, Choose, Rng};

pub fn mutate(case: &mut Case, random: &mut Rng) {
    let image = &mut case.image;
    match random.u32(..100) {
        0..18 => image.flags ^= Flags::from_raw(1 << random.pick(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 17])),
        18..30 => image.usage ^= usage_bit(random),
        30..39 => image.format = formats::any(random),
        39..45 => image.image_type = vk::ImageType::from_raw(random.i32(0..=2)),
        45..57 => {
            let side = [&mut image.extent.width, &mut image.extent.height, &mut image.extent.depth];
            *side[random.usize(..3)] = random.pick(&[0, 1, 2, 3, 16, 17, 1 << 16]);
        }
        57..63 => image.mips = random.pick(&[0, 1, 2, image.mips + 1, 40]),
        63..69 => image.layers = random.pick(&[0, 1, 2, 5, 6, 2049]),
        69..75 => image.samples = vk::SampleCountFlags::from_raw(random.pick(&[1, 2, 4, 4, 64])),
        75..79 => image.tiling = vk::ImageTiling::from_raw(random.i32(0..=1)),
        79..83 => image.stencil_usage = Some(random.pick(&[image.usage, Usage::empty()]) ^ usage_bit(random)),
        83..87 => {
            let format = image.format;
            let entry = |random: &mut Rng| match random.percent(70) {
                true => formats::compatible_with(format, random),
                false => formats::any(random),
            };
            image.format_list = Some((0..random.u32(..3)).map(|_| entry(random)).collect());
        }
        87..90 => {
            case.sharing = vk::SharingMode::from_raw(random.i32(0..=1));
            case.queue_families = random.pick(&[&[][..], &[0], &[0, 0], &[0, 7]]);
        }
        90..93 => case.layout = vk::ImageLayout::from_raw(random.pick(&[1, 2, 8, 8])),
        93..96 => case.external = Some(vk::ExternalMemoryHandleTypeFlags::from_raw(random.pick(&[0, 1, 1, 2, 3]))),
        _ => break_member(case, random),
    }
}

fn usage_bit(random: &mut Rng) -> Usage {
    Usage::from_raw(1 << random.u32(..8))
}

fn break_member(case: &mut Case, random: &mut Rng) {
    let (image, bad_enum) = (&mut case.image, random.pick(BAD_ENUMS));
    match random.u32(..12) {
        0 => case.s_type = vk::StructureType::BUFFER_CREATE_INFO,
        1 => case.misplaced = true,
        2 => case.sharing = vk::SharingMode::from_raw(bad_enum),
        3 => case.layout = vk::ImageLayout::from_raw(bad_enum),
        4 => image.image_type = vk::ImageType::from_raw(bad_enum),
        5 => image.tiling = vk::ImageTiling::from_raw(bad_enum),
        6 => image.format = vk::Format::from_raw(bad_enum),
        7 => image.format = vk::Format::UNDEFINED,
        8 => image.samples = vk::SampleCountFlags::from_raw(random.pick(&[0, 3, 128])),
        9 => image.usage = Usage::empty(),
        10 => image.usage |= Usage::from_raw(1 << 30),
        _ => image.flags |= Flags::from_raw(1 << 30),
    }
}
