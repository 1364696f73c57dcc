//! The state of fences, semaphores and deferred operations.

use ash::vk;

use super::Device;

impl Device {
    /// For a fence that the application has just waited for.
    pub fn is_unsignalled(&self, fence: vk::Fence) -> bool {
        // SAFETY: the wait shows that the fence is alive.
        unsafe { self.next.vkGetFenceStatus(self.handle, fence) == vk::Result::NOT_READY }
    }

    /// For an operation that the application has just asked about.
    pub fn is_complete(&self, operation: vk::DeferredOperationKHR) -> bool {
        // SAFETY: the application's own question shows that the operation is alive.
        unsafe { self.next.vkGetDeferredOperationResultKHR(self.handle, operation) != vk::Result::NOT_READY }
    }

    /// For a timeline semaphore that the application has just waited for.
    pub fn counter_value(&self, semaphore: vk::Semaphore) -> Option<u64> {
        let mut value = 0;
        // SAFETY: the wait shows that the semaphore is alive, and a timeline.
        let result = unsafe { self.next.vkGetSemaphoreCounterValue(self.handle, semaphore, &mut value) };
        (result == vk::Result::SUCCESS).then_some(value)
    }
}
