//! A swapchain's parameters as plain values, for tests that vary them.

use ash::vk;

use super::{Chain, Rig};

#[derive(Clone, Debug)]
pub struct SwapchainInput {
    pub info: vk::SwapchainCreateInfoKHR<'static>,
    pub view_formats: Option<Vec<vk::Format>>,
}

impl SwapchainInput {
    /// A valid one, on a new surface.
    pub fn new(rig: &Rig) -> Self {
        Self { info: rig.swapchain_info(), view_formats: None }
    }

    pub fn with(
        &self,
        edit: impl FnOnce(vk::SwapchainCreateInfoKHR<'static>) -> vk::SwapchainCreateInfoKHR<'static>,
    ) -> Self {
        Self { info: edit(self.info), ..self.clone() }
    }

    pub fn sized(&self, width: u32, height: u32) -> Self {
        self.with(|info| info.image_extent(vk::Extent2D { width, height }))
    }

    pub fn mutable(&self) -> Self {
        self.with(|info| info.flags(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT))
    }

    pub fn listing(&self, formats: &[vk::Format]) -> Self {
        Self { view_formats: Some(formats.into()), ..self.clone() }
    }

    /// `chain` outlives the result.
    pub fn chained(&self, chain: &Chain) -> Self {
        self.with(|info| vk::SwapchainCreateInfoKHR { p_next: chain.head(), ..info })
    }

    /// Creates the swapchain and, if that succeeds, destroys it.
    pub fn try_on(&self, rig: &Rig) -> vk::Result {
        let formats = self.view_formats.as_deref().unwrap_or_default();
        let list =
            vk::ImageFormatListCreateInfo { p_next: self.info.p_next, ..Default::default() }.view_formats(formats);
        let p_next = if self.view_formats.is_some() { (&raw const list).cast() } else { self.info.p_next };
        let info = vk::SwapchainCreateInfoKHR { p_next, ..self.info };
        // SAFETY: the chain outlives the call, and the layer keeps other mistakes from a real driver.
        let made = unsafe { rig.swapchain_commands().create_swapchain(&info, None) };
        made.map(|made| rig.destroy_swapchain(made)).err().unwrap_or(vk::Result::SUCCESS)
    }
}

impl Rig {
    pub fn surface_commands(&self) -> ash::khr::surface::Instance {
        ash::khr::surface::Instance::new(&self.entry, &self.instance)
    }

    pub fn surface_capabilities(&self, surface: vk::SurfaceKHR) -> vk::SurfaceCapabilitiesKHR {
        // SAFETY: the caller's surface is alive.
        unsafe { self.surface_commands().get_physical_device_surface_capabilities(self.physical_device, surface) }
            .expect("the surface has capabilities")
    }

    pub fn surface_formats(&self, surface: vk::SurfaceKHR) -> Vec<vk::SurfaceFormatKHR> {
        // SAFETY: the caller's surface is alive, or null for a query that needs none.
        unsafe { self.surface_commands().get_physical_device_surface_formats(self.physical_device, surface) }
            .expect("the surface has formats")
    }
}
