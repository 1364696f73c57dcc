//! Memory allocations and image binds.

use ash::vk::{self, Handle};

use super::chain;
use crate::model::BindRequest;
use crate::registry::Aspects;

#[inline]
pub unsafe fn bind(info: &vk::BindImageMemoryInfo) -> BindRequest {
    // SAFETY: the module's contract.
    let plane = unsafe { chain::find::<vk::BindImagePlaneMemoryInfo>(info.p_next) };
    BindRequest {
        image: info.image.as_raw(),
        memory: info.memory.as_raw(),
        plane: plane.map(|plane| Aspects(plane.plane_aspect.as_raw())),
    }
}

/// What the driver wrote for this one bind, if the application asked.
pub unsafe fn bind_result(info: &vk::BindImageMemoryInfo) -> Option<vk::Result> {
    // SAFETY: the module's contract.
    unsafe { chain::find::<vk::BindMemoryStatusKHR>(info.p_next)?.p_result.as_ref().copied() }
}
