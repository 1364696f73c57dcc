//! Many threads at once. Each test runs in a child, where an alarm turns a deadlock into a failure.

use std::collections::BTreeSet;
use std::ffi::CString;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread;

use ash::ext::debug_utils;
use ash::vk::{self, Handle};

use crate::support::child::in_child;
use crate::support::descriptors::{binding, descriptor};
use crate::support::probes::*;
use crate::support::{Handles, Rig, image_info, view_info};

const THREADS: u64 = 8;
/// For each thread of each of four runs: a million in all.
const OBJECTS: usize = 31_250;
const STORAGE: vk::DescriptorType = vk::DescriptorType::STORAGE_IMAGE;

fn with_deadline(body: impl FnOnce()) {
    in_child(&[], || {
        // SAFETY: it has no preconditions.
        unsafe { libc::alarm(300) };
        body();
    });
}

struct Texture {
    image: vk::Image,
    memory: vk::DeviceMemory,
    /// Images differ in this, so a record that is read for the wrong one shows.
    mips: u32,
    views: Vec<vk::ImageView>,
}

struct Worker<'a> {
    rig: &'a Rig,
    names: debug_utils::Device,
    set: vk::DescriptorSet,
    random: fastrand::Rng,
    made: usize,
}

fn name_of(handle: u64) -> String {
    format!("object {handle:x}")
}

impl Worker<'_> {
    fn adopt<H: Handle + Copy>(&mut self, object: H) -> H {
        let name = CString::new(name_of(object.as_raw())).unwrap();
        let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(object).object_name(&name);
        // SAFETY: the name outlives the call.
        unsafe { self.names.set_debug_utils_object_name(&info) }.unwrap();
        self.made += 1;
        object
    }

    fn create(&mut self) -> Texture {
        let (rig, mips) = (self.rig, self.random.u32(1..=7));
        let info = image_info().mip_levels(mips).usage(vk::ImageUsageFlags::STORAGE);
        let image = self.adopt(rig.create_image(&info).unwrap());
        let memory = self.adopt(rig.bind_new_memory(image));
        let views = (0..self.random.usize(1..24)).map(|_| rig.create_view(&mip_view(image, mips - 1)).unwrap());
        let views: Vec<_> = views.map(|view| self.adopt(view)).collect();
        rig.write_images(self.set, 0, STORAGE, &views.iter().copied().map(descriptor).collect::<Vec<_>>());
        Texture { image, memory, mips, views }
    }

    /// Returns the one texture that it leaves alive.
    fn work(mut self) -> Texture {
        let (rig, mut live) = (self.rig, Vec::new());
        while self.made < OBJECTS || live.len() > 1 {
            if self.made < OBJECTS && self.random.usize(..64) >= live.len() {
                live.push(self.create());
                continue;
            }
            let Texture { image, memory, mips, views } = live.swap_remove(self.random.usize(..live.len()));
            if rig.fake().script.handles != Handles::Equal && self.random.usize(..200) == 0 {
                let messages = judge(rig, &mip_view(image, mips), &[NO_SUCH_MIP]);
                assert_eq!(messages[0].objects[0].name, Some(name_of(image.as_raw())));
            }
            views.into_iter().for_each(|view| rig.destroy_view(view));
            rig.destroy_image(image);
            rig.free(memory);
        }
        live.remove(0)
    }
}

fn churn(handles: Handles, devices: u64) {
    with_deadline(|| {
        let first = fake().quiet().script(|script| script.handles = handles).build();
        let rigs: Vec<Rig> = (0..devices).map(|_| first.sibling()).collect();
        let workers = (0..THREADS).map(|seed| {
            let rig = &rigs[(seed % devices) as usize];
            let set = rig.descriptor_set(rig.set_layout(&[binding(0, STORAGE).descriptor_count(24)]));
            let names = debug_utils::Device::new(&rig.instance, &rig.device);
            Worker { rig, names, set, random: fastrand::Rng::with_seed(seed), made: 0 }
        });
        let left: Vec<Texture> = thread::scope(|scope| {
            let threads: Vec<_> = workers.map(|worker| scope.spawn(|| worker.work())).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        assert_eq!(vuids(first.take_messages()), [""; 0]);

        // A lost record would have reported a finding at its destruction; one too many is listed as a leak now.
        for (number, rig) in rigs.iter().enumerate() {
            let own = left.iter().skip(number).step_by(rigs.len());
            let expected: BTreeSet<_> = own
                .flat_map(|texture| {
                    let views = texture.views.iter().map(|view| (vk::ObjectType::IMAGE_VIEW, view.as_raw()));
                    views.chain([(vk::ObjectType::IMAGE, texture.image.as_raw())])
                })
                .map(|(kind, handle)| (kind, handle, Some(name_of(handle))))
                .collect();
            let (_, leaks) = rig.expect(&vec![LEAK; expected.len()], || rig.destroy_device());
            let leaked = leaks.iter().map(|leak| leak.objects[0].clone());
            assert_eq!(
                leaked.map(|object| (object.kind, object.handle, object.name)).collect::<BTreeSet<_>>(),
                expected
            );
        }
    });
}

#[test]
fn threads_share_a_device_that_reuses_handles() {
    churn(Handles::ReuseAtOnce, 1);
}

#[test]
fn threads_share_a_device_that_hands_out_equal_handles() {
    churn(Handles::Equal, 1);
}

#[test]
fn threads_have_their_own_devices_that_reuse_handles() {
    churn(Handles::ReuseAtOnce, THREADS);
}

#[test]
fn threads_have_their_own_devices_that_hand_out_equal_handles() {
    churn(Handles::Equal, THREADS);
}

#[test]
fn of_two_threads_that_destroy_one_view_exactly_one_is_reported() {
    with_deadline(|| {
        let rig = fake().build();
        let info = view_info(rig.bound_image(&image_info()));
        let views: Vec<_> = (0..500).map(|_| rig.create_view(&info).unwrap()).collect();
        let arrivals = AtomicUsize::new(0);
        let destroy_all = || {
            for (round, &view) in views.iter().enumerate() {
                // A barrier that sleeps would wake one thread long after the other has finished.
                arrivals.fetch_add(1, SeqCst);
                while arrivals.load(SeqCst) < 2 * (round + 1) {
                    thread::yield_now();
                }
                rig.destroy_view(view);
            }
        };
        thread::scope(|scope| _ = [scope.spawn(destroy_all), scope.spawn(destroy_all)]);

        let (handles, messages) = (Vec::from_iter(views.iter().map(|view| view.as_raw())), rig.take_messages());
        assert!(messages.iter().all(|message| message.vuid == "VUID-vkDestroyImageView-imageView-parameter"));
        assert_eq!(Vec::from_iter(messages.iter().map(|message| message.objects[0].handle)), handles);
        let forwarded = rig.fake().take_calls().into_iter().filter(|call| call.command == "vkDestroyImageView");
        assert_eq!(Vec::from_iter(forwarded.map(|call| call.subject)), handles);
    });
}
