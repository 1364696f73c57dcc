//! All of one device's objects.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::Mutex;

use super::images::SparseLedger;
use super::layouts::DeviceLayouts;
use super::map::{AnyMap, CacheLine, Counted, Exclusive, HandleMap, plain};
use super::platform::BufferCollections;
use super::pools::Pools;
use super::recording::Recording;
use super::work::{Signal, Work};
use crate::model::{
    AnyRef, Buffer, Conversion, DescriptorSet, Framebuffer, Identity, Image, ImageChain, LabelStack, Memory, Notes,
    Object, ObjectKind, PipelineLayout, Program, RenderPass, Sampler, SetLayout, ShaderModule, Subject, Swapchain,
    UpdateTemplate, View, count,
};

#[derive(Default)]
pub struct DeviceState {
    pub images: HandleMap<plain!(Image, CacheLine)>,
    /// Under the handle of each image that has [`crate::model::ImageTraits::HAS_CHAIN_RECORD`].
    pub(super) image_chains: HandleMap<Counted<ImageChain>>,
    pub views: HandleMap<plain!(View)>,
    pub buffers: HandleMap<plain!(Buffer)>,
    pub memory: HandleMap<plain!(Memory)>,
    pub conversions: HandleMap<plain!(Conversion)>,
    pub swapchains: HandleMap<Counted<Swapchain>>,
    /// Held while swapchain images, which swapchains can share, are added or dropped.
    pub(super) presentable_images: Mutex<()>,
    pub samplers: HandleMap<plain!(Sampler)>,
    pub set_layouts: HandleMap<Counted<SetLayout>>,
    pub pipeline_layouts: HandleMap<Counted<PipelineLayout>>,
    pub templates: HandleMap<Counted<UpdateTemplate>>,
    pub descriptor_pools: Pools,
    pub sets: HandleMap<Counted<DescriptorSet>>,
    pub modules: HandleMap<Counted<ShaderModule>>,
    pub pipelines: HandleMap<Counted<Program>>,
    pub shaders: HandleMap<Counted<Program>>,
    pub render_passes: HandleMap<Counted<RenderPass>>,
    pub framebuffers: HandleMap<Counted<Framebuffer>>,
    pub command_pools: Pools,
    pub command_buffers: HandleMap<Exclusive<Recording>>,
    pub queues: HandleMap<Exclusive<LabelStack>>,
    /// How many values each query has, for the types whose results we can read.
    pub query_pools: HandleMap<Counted<Option<u32>>>,
    pub fences: HandleMap<Exclusive<Signal>>,
    pub(super) semaphores: HandleMap<Exclusive<Signal>>,
    pub(super) work: Work,
    pub(super) layouts: DeviceLayouts,
    pub sparse: SparseLedger,
    pub collections: BufferCollections,
    own_notes: Mutex<Notes>,
    /// Until memory that an image was bound to is freed, no image's memory needs looking up.
    pub(super) has_freed_image_memory: AtomicBool,
    incomplete: AtomicBool,
}

impl DeviceState {
    fn map(&self, kind: ObjectKind) -> Option<&dyn AnyMap> {
        Some(match kind {
            ObjectKind::Buffer => &self.buffers,
            ObjectKind::CommandBuffer => &self.command_buffers,
            ObjectKind::Conversion => &self.conversions,
            ObjectKind::DescriptorSet => &self.sets,
            ObjectKind::Fence => &self.fences,
            ObjectKind::Framebuffer => &self.framebuffers,
            ObjectKind::Pipeline => &self.pipelines,
            ObjectKind::Queue => &self.queues,
            ObjectKind::RenderPass => &self.render_passes,
            ObjectKind::Sampler => &self.samplers,
            ObjectKind::Semaphore => &self.semaphores,
            ObjectKind::Shader => &self.shaders,
            ObjectKind::Device => return None,
            ObjectKind::Image => &self.images,
            ObjectKind::Memory => &self.memory,
            ObjectKind::Swapchain => &self.swapchains,
            ObjectKind::View => &self.views,
        })
    }

    pub fn owns(&self, object: Object) -> bool {
        self.map(object.kind).is_some_and(|map| map.contains(object.handle))
    }

    /// `None` for an object that is neither live nor remembered as destroyed.
    pub fn notes(&self, object: Object) -> Option<Notes> {
        self.map(object.kind).map_or_else(|| Some(self.own_notes.lock().clone()), |map| map.notes(object.handle))
    }

    /// Unlike [`DeviceState::notes`], it is not misled by a handle that a later object has taken over.
    pub fn identify(&self, (kind, object): AnyRef) -> Option<Identity> {
        self.map(kind)?.identify(object)
    }

    pub fn annotate(&self, object: Object, mut change: impl FnMut(&mut Notes)) {
        match self.map(object.kind) {
            Some(map) => map.annotate(object.handle, &mut change),
            None => change(&mut self.own_notes.lock()),
        }
    }

    /// Notes that a call may have gone unrecorded, so that the absence of a record proves nothing any more.
    pub fn mark_incomplete(&self) {
        self.incomplete.store(true, Relaxed);
    }

    pub fn is_incomplete(&self) -> bool {
        self.incomplete.load(Relaxed)
    }

    pub fn subject(&self, object: Object) -> Subject {
        let Object { kind, handle } = object;
        let description = match kind {
            ObjectKind::Buffer => self.buffers.get(handle).live().map(|buffer| count(buffer.size, "byte").to_string()),
            ObjectKind::Conversion => self.conversions.get(handle).live().map(|conversion| conversion.to_string()),
            ObjectKind::Image => self.images.get(handle).live().map(|image| image.desc.to_string()),
            ObjectKind::Memory => self
                .memory
                .get(handle)
                .live()
                .map(|memory| format!("{} of type {}", count(memory.size, "byte"), memory.type_index)),
            ObjectKind::View => self
                .views
                .get(handle)
                .live()
                .filter(|view| view.image_handle != 0)
                .map(|view| view.describe(self.images.follow(view.image).live().as_ref().map(|image| &image.desc))),
            _ => None,
        };
        let labels = match kind {
            ObjectKind::CommandBuffer => self.command_buffers.lock(handle).map(|recording| recording.labels.to_vec()),
            ObjectKind::Queue => self.queues.lock(handle).map(|labels| labels.to_vec()),
            _ => None,
        };
        Subject {
            object,
            notes: self.notes(object).unwrap_or_default(),
            description,
            labels: labels.unwrap_or_default(),
            created: None,
            destroyed: None,
        }
    }

    /// The image of a view, while the handle still means that image.
    pub fn image_behind(&self, object: Object) -> Option<Object> {
        let view = (object.kind == ObjectKind::View).then(|| self.views.get(object.handle).live())??;
        let image = ObjectKind::Image.of(view.image_handle);
        (self.images.is_live(view.image) || !self.owns(image)).then_some(image)
    }
}
