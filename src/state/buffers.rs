//! Recording the memory of buffers.

use std::mem::offset_of;

use super::DeviceState;
use crate::model::{Binding, Buffer, BufferTraits, ObjectRef};

impl DeviceState {
    /// `memory` is 0 where it is not known.
    pub fn bind_buffer(&self, buffer: u64, memory: u64, offset: u64) {
        let Some(entry) = self.buffers.sole_entry(buffer) else { return };
        let record = entry.payload();
        let traits: BufferTraits = record.member(offset_of!(Buffer, traits));
        record.set_member(offset_of!(Buffer, offset), offset);
        record.set_member(offset_of!(Buffer, memory), self.memory.object_ref(memory));
        record.set_member(offset_of!(Buffer, traits), traits.with(BufferTraits::MAY_BE_BOUND, true));
    }

    #[inline]
    pub fn buffer_binding(&self, buffer: &Buffer) -> Binding {
        match buffer.memory {
            _ if buffer.is_sparse() => Binding::Backed,
            ObjectRef::NONE if buffer.traits.has(BufferTraits::MAY_BE_BOUND) => Binding::Backed,
            ObjectRef::NONE => Binding::Unbound,
            memory if self.memory.is_live(memory) => Binding::Backed,
            _ => Binding::Freed,
        }
    }
}
