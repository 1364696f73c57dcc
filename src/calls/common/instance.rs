//! What is kept for an instance.

use std::sync::Arc;

use ash::vk;
use parking_lot::ReentrantMutex;

use super::guard::Guard;
use super::live::Live;
use crate::decode::{self, Given};
use crate::driver;
use crate::report::{Listener, Reporter};
use crate::settings::{Loaded, Settings};
use crate::state::Surfaces;

pub static INSTANCES: Live<Instance> = Live::new();
/// The only lock that is held across a call out of the layer.
static BROADCAST: ReentrantMutex<()> = ReentrantMutex::new(());

pub struct Instance {
    pub driver: Arc<driver::Instance>,
    pub settings: Settings,
    pub reporter: Reporter,
    pub surfaces: Surfaces,
    pub(super) guard: Guard,
    /// They listen only while the instance is being created or destroyed.
    chained_listeners: Vec<Listener>,
}

impl Instance {
    /// Reads the settings and adds the instance to the live ones. `None` after a panic.
    pub fn start(
        info: Given<vk::InstanceCreateInfo>,
        load_settings: fn(&[(String, String)]) -> Loaded,
        driver: impl FnOnce() -> driver::Instance,
    ) -> Option<()> {
        Guard::start(|guard| {
            let mut loaded = load_settings(&decode::settings::given(info));
            let (reporter, chained_listeners) =
                (Reporter::new(&loaded.settings, &mut loaded.problems), decode::debug::chained_listeners(info));
            reporter.tell_of_instance(&loaded);
            let Loaded { settings, problems, .. } = loaded;
            let (driver, surfaces) = (Arc::new(driver()), Surfaces::default());
            let instance = Self { driver, settings, reporter, surfaces, guard, chained_listeners };
            instance.wake_chained_listeners();
            problems
                .into_iter()
                .for_each(|problem| instance.reporter.warn("VIEWFINDER-settings", "vkCreateInstance", problem));
            instance.reporter.subscribers.remove(|_, _| true);
            INSTANCES.add(Arc::new(instance));
        })
    }

    pub fn end(&self) -> Option<Arc<Self>> {
        let ended = INSTANCES.remove(self);
        Self::await_broadcast();
        ended
    }

    pub fn wake_chained_listeners(&self) {
        self.chained_listeners.iter().for_each(|&listener| self.reporter.subscribers.add(0, listener));
    }

    /// Visits every instance. The application cannot know that, so it may be destroying one of their callbacks meanwhile.
    pub fn broadcast(visit: impl Fn(&Self)) {
        let _turn = BROADCAST.lock();
        INSTANCES.all().iter().for_each(|instance| visit(instance));
    }

    /// Afterwards no other instance's thread still calls a callback that has been removed.
    pub fn await_broadcast() {
        // A valid program never takes the lock, so a child that it forks cannot find it held.
        if BROADCAST.is_locked() {
            drop(BROADCAST.lock());
        }
    }
}
