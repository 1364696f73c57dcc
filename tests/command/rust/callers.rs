//! A library for app.c that reaches one faulty line through a generic function, a trait and closures.

use std::ffi::c_void;
use std::hint::black_box;

type Pointer = *const c_void;

#[link(name = "vulkan")]
unsafe extern "C" {
    fn vkCreateImageView(device: Pointer, info: Pointer, allocator: Pointer, view: &mut u64) -> i32;
    fn vkDestroyImageView(device: Pointer, view: u64, allocator: Pointer);
}

struct Sky<T>(Pointer, Pointer, T);

impl<T> Sky<T> {
    fn make_view(&self) {
        let mut view = 0;
        // SAFETY: app.c gives a device and a description of a view.
        unsafe {
            vkCreateImageView(self.0, self.1, std::ptr::null(), &mut view);
            vkDestroyImageView(self.0, view, std::ptr::null());
        }
    }
}

impl<T> Drop for Sky<T> {
    fn drop(&mut self) {
        self.make_view();
    }
}

#[unsafe(no_mangle)]
extern "C" fn plugin(device: Pointer, info: Pointer) {
    let sky = Sky(device, info, 0_u8);
    (0..black_box(2)).for_each(|_| sky.make_view());
    black_box::<&dyn Fn()>(&|| sky.make_view())();
    if std::env::var("EXTRA").is_ok_and(|extra| extra == "new") {
        sky.make_view(); // at:new
    }
}
