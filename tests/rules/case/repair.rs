//! Applies a help to a [`Case`].

use ash::vk;

use super::*;
use crate::help::{Edit, Repairable, edit_struct, enable, first_word, is_named, number, remove_struct, set_chained};
use crate::support::fake::{find, slice};

impl Repairable for Case {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        // A bare "flags", "usage" or "format" is that of the object being created.
        let of_view = !finding.text.lines().nth(1)?.split([' ', ',']).any(|word| word == "vkCreateImage");
        match edit {
            Edit::Barrier { .. } => return None,
            Edit::Enable(what) => self.device = enable(self.device.clone(), what)?,
            Edit::Set { member, value } if member == "pQueueFamilyIndices" => {
                let families = value.split(" | ").map(|family| family.parse().ok()).collect::<Option<Vec<_>>>()?;
                self.image = self.image.queue_family_indices(families.leak());
            }
            Edit::Set { member, value } => {
                let (member, value) = (member.trim_start_matches("the view's "), number(value)?);
                of_view
                    .then(|| self.set_in_view(member, value))
                    .flatten()
                    .or_else(|| self.set_in_image(member, value))?
            }
            Edit::Add { bits, .. } if bits.starts_with("VK_FORMAT_") => self.set_listed(number(bits)?, true)?,
            Edit::Add { bits, to } => {
                to.split(" & ").try_for_each(|place| self.change_bits(bits, place, |old, bits| old | bits))?
            }
            Edit::Remove { what, from } if from == "the chain" => {
                remove_struct(if of_view { &mut self.view_chain } else { &mut self.image_chain }, what)?
            }
            Edit::Remove { what, from } if what.starts_with("VK_FORMAT_") || from == "the list" => {
                self.set_listed(number(what)?, false)?
            }
            Edit::Remove { what, from } => self.change_bits(what, from, |old, bits| old & !bits)?,
        }
        Some(())
    }
}

impl Case {
    fn set_in_view(&mut self, member: &str, value: u64) -> Option<()> {
        let (word, view) = (value as u32, &mut self.view);
        match member {
            "sType" => view.s_type = vk::StructureType::from_raw(word as i32),
            "the conversion's format" => *self = self.conversion(Format::from_raw(word as i32)),
            "the conversion's externalFormat" => {
                let external = self.image_chain.items().iter().find(|item| is_named(item, "VkExternalFormat"))?;
                *self = self.external_conversion(external.clone().u64_at(0, value));
            }
            // An image of another kind has other aspects to view.
            "the format of both" if word as i32 == Format::D16_UNORM.as_raw() => {
                *self = self.format(Format::D16_UNORM).aspect(Aspect::DEPTH)
            }
            "the format of both" => *self = self.format(Format::from_raw(word as i32)),
            "viewType" => view.view_type = Type::from_raw(word as i32),
            "format" => view.format = Format::from_raw(word as i32),
            "flags" => view.flags = ViewFlags::from_raw(word),
            "components" => *self = self.swizzle([Swizzle::from_raw(word as i32); 4]),
            "aspectMask" => view.subresource_range.aspect_mask = Aspect::from_raw(word),
            "baseMipLevel" => view.subresource_range.base_mip_level = word,
            "levelCount" => view.subresource_range.level_count = word,
            "baseArrayLayer" => view.subresource_range.base_array_layer = word,
            "layerCount" => view.subresource_range.layer_count = word,
            "width" => self.image.extent.width = word << view.subresource_range.base_mip_level,
            "height" => self.image.extent.height = word << view.subresource_range.base_mip_level,
            "layers" => (view.view_type, view.subresource_range.layer_count) = (Type::TYPE_2D_ARRAY, word),
            "usage" => {
                if edit_struct(&mut self.view_chain, "VkImageViewUsage", |item| item.u64_at(0, value)).is_none() {
                    *self = self.view_usage(Usage::from_raw(word));
                }
            }
            _ => set_chained(&mut self.view_chain, member, word)?,
        }
        Some(())
    }

    fn set_in_image(&mut self, member: &str, value: u64) -> Option<()> {
        let (word, image) = (value as u32, &mut self.image);
        match member {
            "flags" => self.change_image_flags(|_| value),
            "usage" => self.change_image_usage(|_| value),
            "sType" => image.s_type = vk::StructureType::from_raw(word as i32),
            "imageType" => image.image_type = vk::ImageType::from_raw(word as i32),
            "format" => image.format = Format::from_raw(word as i32),
            "extent.width" => image.extent.width = word,
            "extent.height" => image.extent.height = word,
            "extent.depth" => image.extent.depth = word,
            "mipLevels" => image.mip_levels = word,
            "arrayLayers" => image.array_layers = word,
            "samples" => image.samples = vk::SampleCountFlags::from_raw(word),
            "tiling" => image.tiling = vk::ImageTiling::from_raw(word as i32),
            "sharingMode" => image.sharing_mode = vk::SharingMode::from_raw(word as i32),
            "initialLayout" => image.initial_layout = vk::ImageLayout::from_raw(word as i32),
            "size" => self.edit_plane_layouts(|layout| layout.size(value))?,
            "arrayPitch" => self.edit_plane_layouts(|layout| layout.array_pitch(value))?,
            "depthPitch" => self.edit_plane_layouts(|layout| layout.depth_pitch(value))?,
            "pData->size" => {
                let data = vec![0u8; value as usize].leak();
                let range = Box::leak(Box::new([data.as_ptr().expose_provenance(), data.len()]));
                let address = range.as_ptr().expose_provenance() as u64;
                edit_struct(&mut self.image_chain, "VkOpaqueCaptureDataCreateInfoEXT", |item| item.u64_at(0, address))?
            }
            _ => set_chained(&mut self.image_chain, member, word)?,
        }
        Some(())
    }

    fn edit_plane_layouts(&mut self, edit: impl Fn(vk::SubresourceLayout) -> vk::SubresourceLayout) -> Option<()> {
        // SAFETY: the chain is alive, and so are the layouts that it points to.
        let (modifier, layouts) = unsafe {
            let given: &vk::ImageDrmFormatModifierExplicitCreateInfoEXT = find(self.image_chain.head())?;
            (given.drm_format_modifier, slice(given.p_plane_layouts, given.drm_format_modifier_plane_count))
        };
        let layouts = layouts.iter().copied().map(edit).collect::<Vec<_>>().leak();
        let edited = vk::ImageDrmFormatModifierExplicitCreateInfoEXT::default()
            .drm_format_modifier(modifier)
            .plane_layouts(layouts);
        edit_struct(&mut self.image_chain, "VkImageDrmFormatModifierExplicit", |_| edited.into())
    }

    /// The name of the bits says which member holds them, but for the stencil's usage.
    fn change_bits(&mut self, names: &str, place: &str, change: fn(u64, u64) -> u64) -> Option<()> {
        let bits = number(names)?;
        let change = |old| change(old, bits);
        let change_struct = |item: RawStruct| item.clone().u64_at(0, change(first_word(&item)));
        if place.ends_with("stencilUsage") {
            edit_struct(&mut self.image_chain, "VkImageStencilUsage", change_struct)?;
        } else if place.ends_with("the view's chain") {
            edit_struct(&mut self.view_chain, "VkImageViewUsage", change_struct)?;
        } else if names.starts_with("VK_IMAGE_VIEW_CREATE_") {
            self.view.flags = ViewFlags::from_raw(change(self.view.flags.as_raw().into()) as u32);
        } else if names.starts_with("VK_IMAGE_CREATE_") {
            self.change_image_flags(change);
        } else if names.starts_with("VK_IMAGE_USAGE_") {
            self.change_image_usage(change);
        } else {
            return None;
        }
        Some(())
    }

    fn change_image_flags(&mut self, change: impl Fn(u64) -> u64) {
        self.image.flags = Create::from_raw(change(self.image.flags.as_raw().into()) as u32);
        self.change_override("VkImageCreateFlags2", change);
    }

    fn change_image_usage(&mut self, change: impl Fn(u64) -> u64) {
        self.image.usage = Usage::from_raw(change(self.image.usage.as_raw().into()) as u32);
        self.change_override("VkImageUsageFlags2", change);
    }

    fn change_override(&mut self, name: &str, change: impl Fn(u64) -> u64) {
        edit_struct(&mut self.image_chain, name, |item| item.clone().u64_at(0, change(first_word(&item))));
    }

    fn set_listed(&mut self, format: u64, is_listed: bool) -> Option<()> {
        let format = Format::from_raw(format as i32);
        // SAFETY: the chain is alive, and so is the list of formats that it points to.
        let listed = unsafe {
            let list: &vk::ImageFormatListCreateInfo = find(self.image_chain.head())?;
            slice(list.p_view_formats, list.view_format_count)
        };
        let others = listed.iter().copied().filter(|&listed| listed != format);
        let kept = others.chain(is_listed.then_some(format)).collect::<Vec<_>>().leak();
        let list = vk::ImageFormatListCreateInfo::default().view_formats(kept);
        edit_struct(&mut self.image_chain, "VkImageFormatListCreateInfo", |_| list.into())
    }
}
