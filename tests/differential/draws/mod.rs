//! Draws against their attachments, and dispatches against their sets, their samplers and the texels that they write.

mod attachments;
mod sets;
mod texels;

use ash::vk;

use crate::pair::{Both, Pair};
use crate::support::{Backend, Builder, Layer, Loader, Rig};

fn device(backend: Backend) -> Builder {
    Rig::on(backend).loader(Loader::Chromium).for_drawing()
}

fn pair(device: Builder) -> Pair {
    let pair =
        Both { ours: Layer::Ours, khronos: Layer::Khronos }.map(|&layer| device.clone().layers(&[layer]).build());
    pair.assert_silent(&device.backend);
    pair
}

fn dispatch_and_restart(rig: &Rig, buffer: vk::CommandBuffer) {
    // SAFETY: the buffer is recording, and is never submitted.
    unsafe { rig.device.cmd_dispatch(buffer, 1, 1, 1) };
    restart(rig, buffer);
}

fn restart(rig: &Rig, buffer: vk::CommandBuffer) {
    // SAFETY: the buffer is never pending.
    unsafe { rig.device.reset_command_buffer(buffer, Default::default()) }.unwrap();
    rig.begin(buffer);
}

/// A test for each driver, of the module's `compare`.
macro_rules! on_each_driver {
    () => {
        super::on_each_driver!(on_lavapipe: Lavapipe, on_lavapipe_25: Lavapipe25, on_swiftshader: SwiftShader);
    };
    ($($name:ident: $backend:ident),+) => {$(
        #[test]
        fn $name() {
            compare(Backend::$backend, &mut Rng::with_seed(crate::random::seed()));
        }
    )+};
}
use on_each_driver;
