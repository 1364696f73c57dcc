//! Applies a help to a [`Bind`].

use ash::vk;

use super::{Bind, Owner};
use crate::case::*;
use crate::help::uses::index_in;
use crate::help::{Edit, Repairable, edit_struct, first_word, number, remove_struct};
use crate::support::fake::{find, slice};
use crate::support::{Chain, Message, RawStruct};

impl Repairable for Bind {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let flags = |names: &str| Some(Create::from_raw(number(names)? as u32));
        match edit {
            Edit::Barrier { .. } => return None,
            Edit::Enable(_) => self.device.apply(edit, finding)?,
            Edit::Set { member, value } => match (member.as_str(), value.as_str()) {
                ("memoryOffset", _) => self.offset = Some(number(value)?),
                ("allocationSize", _) => self.size = Some(number(value)?),
                ("memoryTypeIndex", _) => self.memory_type = Some(number(value)? as u32),
                (_, "VkMemoryDedicatedAllocateInfo") => self.owner = Some(Owner::Itself),
                (_, "VkDedicatedAllocationMemoryAllocateInfoNV") => self.owner_nv = Some(Owner::Itself),
                _ => self.set_in_group(member, number(value)? as u32, finding)?,
            },
            Edit::Add { bits, to } => match to.as_str() {
                "the memory type" => self.choose_memory_type(bits, true)?,
                "handleTypes" => {
                    add_bits(&mut self.image_chain, vk::ExternalMemoryImageCreateInfo::default().into(), number(bits)?)
                }
                "VkMemoryAllocateFlagsInfo" => {
                    add_bits(&mut self.memory_chain, vk::MemoryAllocateFlagsInfo::default().into(), number(bits)?)
                }
                _ => self.image.flags |= flags(bits)?,
            },
            Edit::Remove { what, from } => match from.as_str() {
                "the memory type" => self.choose_memory_type(what, false)?,
                "the chain" => remove_struct(&mut self.chain, what)?,
                _ => self.image.flags &= !flags(what)?,
            },
        }
        Some(())
    }
}

/// Adds to the first member of the struct like `empty`, which is chained if there is none.
fn add_bits(chain: &mut Chain, empty: RawStruct, bits: u64) {
    let (own, others): (Vec<_>, Vec<_>) = chain.items().iter().cloned().partition(|it| it.s_type() == empty.s_type());
    let item = own.into_iter().next().unwrap_or(empty);
    let word = (first_word(&item) | bits) as u32;
    *chain = others.into_iter().fold(Chain::new(), Chain::with).with(item.u32_at(0, word));
}

impl Bind {
    fn choose_memory_type(&mut self, property: &str, wanted: bool) -> Option<()> {
        let property =
            (property == "VK_MEMORY_PROPERTY_PROTECTED_BIT").then_some(vk::MemoryPropertyFlags::PROTECTED)?;
        let types = self.device.fake_rig().fake().script.memory_types.clone();
        self.memory_type = Some(types.iter().position(|kind| kind.property_flags.contains(property) == wanted)? as u32);
        Some(())
    }

    fn set_in_group(&mut self, member: &str, value: u32, finding: &Message) -> Option<()> {
        // SAFETY: the chain is alive, and so are the arrays that it points to.
        let (mut indices, mut regions) = unsafe {
            let group: &vk::BindImageMemoryDeviceGroupInfo = find(self.chain.head())?;
            let regions = slice(group.p_split_instance_bind_regions, group.split_instance_bind_region_count);
            (slice(group.p_device_indices, group.device_index_count).to_vec(), regions.to_vec())
        };
        let region = index_in(&finding.text, "pSplitInstanceBindRegions");
        match member {
            "deviceIndexCount" => indices.resize(value as usize, 0),
            "splitInstanceBindRegionCount" => regions.resize(value as usize, Default::default()),
            "offset.x" => regions[region?].offset.x = value as i32,
            "offset.y" => regions[region?].offset.y = value as i32,
            "extent.width" => regions[region?].extent.width = value,
            "extent.height" => regions[region?].extent.height = value,
            _ => indices[index_in(member, "pDeviceIndices")?] = value,
        }
        let group = vk::BindImageMemoryDeviceGroupInfo::default().device_indices(indices.leak());
        let group = group.split_instance_bind_regions(regions.leak());
        edit_struct(&mut self.chain, "VkBindImageMemoryDeviceGroupInfo", |_| group.into())
    }
}
