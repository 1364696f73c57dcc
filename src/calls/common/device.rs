//! What is kept for a device, and what a handle stands for there.

use std::sync::Arc;

use ash::vk::{self, Handle};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::instance::Instance;
use super::live::Live;
use super::tally::Tally;
use crate::decode::DeferredOutputs;
use crate::driver;
use crate::model::{
    Abilities, Binding, Buffer, ExternalFormat, HandleStatus, Image, ImageChain, ImageTraits, Object, ObjectKind,
    Program, Reference, Subject, UsedView,
};
use crate::registry::Aspects;
use crate::report::Stage;
use crate::state::{DeviceState, Found, HandleMap, Payload, Recording};

pub static DEVICES: Live<Device> = Live::new();

pub struct Device {
    pub instance: Arc<Instance>,
    pub driver: driver::Device,
    pub state: DeviceState,
    pub deferred_pipelines: Mutex<FxHashMap<vk::DeferredOperationKHR, DeferredPipelines>>,
    /// Only under `viewfinder run`.
    pub(super) tally: Option<Box<Tally>>,
}

/// Pipelines that a deferred operation has yet to give their handles.
pub struct DeferredPipelines {
    pub handles: DeferredOutputs<vk::Pipeline>,
    pub programs: Vec<Arc<Program>>,
}

impl Device {
    pub fn new(instance: Arc<Instance>, driver: driver::Device) -> Self {
        let tally = instance.reporter.tells_details().then(Tally::new);
        let device =
            Self { instance, driver, state: DeviceState::default(), deferred_pipelines: Mutex::default(), tally };
        device.tell_counts(Stage::Created);
        device
    }

    pub fn abilities(&self) -> &Abilities {
        &self.driver.abilities
    }

    /// What a handle stands for, and its record if it has one of its own.
    #[inline]
    pub fn find<P: Payload>(&self, map: &HandleMap<P>, object: Object) -> (Reference, Option<P::Value>) {
        let found = map.get(object.handle);
        (self.reference(object, &found), found.live())
    }

    /// A view with what is known of its image. The caller gives the room, since moving it costs a tenth of a hook's time.
    #[inline]
    pub fn use_view<'a>(&self, handle: u64, room: &'a mut Option<UsedView>) -> &'a UsedView {
        let found = self.state.views.get(handle);
        let used = room.insert(UsedView::new(self.reference(ObjectKind::View.of(handle), &found), found.object_ref()));
        if let Found::Live(_, view) = &found {
            self.state.complete_view(used, view, &self.abilities().memory_types);
        }
        used
    }

    /// Whether what `aspects` covers of an image has memory. It has wherever we cannot be sure.
    #[inline]
    pub fn binding(&self, handle: u64, image: &Image, chain: Option<&ImageChain>, aspects: Aspects) -> Binding {
        match self.state.binding(image, chain, aspects) {
            Binding::Unbound if self.may_have_missed_binds() => Binding::Backed,
            Binding::Backed if image.desc.is(ImageTraits::MEMORY_DEFERRED) && !self.state.is_incomplete() => {
                self.state.never_acquired(handle).map_or(Binding::Backed, Binding::NeverAcquired)
            }
            binding => binding,
        }
    }

    /// Whether a buffer has memory. It has wherever we cannot be sure.
    #[inline]
    pub fn buffer_binding(&self, buffer: &Buffer) -> Binding {
        match self.state.buffer_binding(buffer) {
            Binding::Unbound if self.may_have_missed_binds() => Binding::Backed,
            binding => binding,
        }
    }

    /// A newer extension may have another way to give a resource memory.
    fn may_have_missed_binds(&self) -> bool {
        self.abilities().is_newer_than_registry() || self.state.is_incomplete()
    }

    /// Changes a command buffer's record, under its lock.
    #[inline]
    pub fn record(&self, command_buffer: vk::CommandBuffer, change: impl FnOnce(&mut Recording)) {
        if let Some(mut recording) = self.state.command_buffers.lock(command_buffer.as_raw()) {
            change(&mut recording);
        }
    }

    /// Whether an external format is one that the platform has told the application of on no device.
    pub fn is_unseen(&self, format: ExternalFormat) -> bool {
        let seen = |device: &Device| device.driver.formats.external(format).is_some();
        format.is_some() && !seen(self) && !self.state.is_incomplete() && !DEVICES.all().iter().any(|other| seen(other))
    }

    /// What a handle stands for, given the result of looking it up.
    #[inline]
    pub fn reference<T>(&self, object: Object, found: &Found<T>) -> Reference {
        let status = match found {
            Found::Live(..) => HandleStatus::Live,
            _ if object.handle == 0 => HandleStatus::Null,
            Found::Ambiguous(_) => HandleStatus::Unjudged,
            Found::Missing => self.status_of_missing(object),
        };
        Reference { object, status }
    }

    #[cold]
    fn status_of_missing(&self, object: Object) -> HandleStatus {
        // A newer extension may hand out images or buffers by a command that we do not know, as swapchains do.
        let made_unseen =
            matches!(object.kind, ObjectKind::Image | ObjectKind::Buffer) && self.abilities().is_newer_than_registry();
        if made_unseen || self.state.is_incomplete() {
            return HandleStatus::Unjudged;
        }
        let notes = self.state.notes(object);
        let destroyed_here = notes.is_some();
        match self.other_owner(object) {
            Some(owner) if !destroyed_here || Arc::ptr_eq(&owner.instance, &self.instance) => HandleStatus::Foreign,
            _ if notes.is_some_and(|notes| notes.went_with_swapchain.is_some()) => HandleStatus::WentWithSwapchain,
            _ if destroyed_here => HandleStatus::Destroyed,
            _ => HandleStatus::Unknown,
        }
    }

    /// Another device that has this handle, preferably one of the same instance.
    fn other_owner(&self, object: Object) -> Option<Arc<Device>> {
        let others = DEVICES.all().into_iter().filter(|other| other.driver.handle != self.driver.handle);
        others.filter(|other| other.state.owns(object)).max_by_key(|owner| Arc::ptr_eq(&owner.instance, &self.instance))
    }

    /// Each object once, a view followed by its image. Where there is none, the device itself.
    pub(super) fn describe(&self, objects: &[Object]) -> Vec<Subject> {
        let mut subjects: Vec<Subject> = Vec::new();
        let named = objects.iter().filter(|object| object.handle != 0);
        for object in named.flat_map(|&object| [Some(object), self.state.image_behind(object)]).flatten() {
            if subjects.iter().all(|subject| subject.object != object) {
                let owner = self.other_owner(object).filter(|_| self.state.notes(object).is_none());
                subjects.push(owner.as_deref().unwrap_or(self).state.subject(object));
            }
        }
        if subjects.is_empty() {
            subjects.push(self.state.subject(ObjectKind::Device.of(self.driver.handle.as_raw())));
        }
        subjects
    }
}
