//! Unmodified programs under the layer, on lavapipe. docs/contributing/testing.md says what is proved of each.

#[allow(dead_code, reason = "these tests start processes, and load no library themselves")]
#[path = "../support/environment.rs"]
mod environment;

mod display;
mod probe;
mod program;

use program::Program;

const ZINK: &[(&str, &str)] =
    &[("LIBGL_ALWAYS_SOFTWARE", "1"), ("MESA_LOADER_DRIVER_OVERRIDE", "zink"), ("GALLIUM_DRIVER", "zink")];

#[test]
fn vkcube() {
    Program { command: "vkcube --c 30", variables: &[], mistakes: &[] }.check();
}

#[test]
fn glmark2_through_zink() {
    // `--validate` draws one frame of each scene and judges its pixels, so the output holds no timings.
    let command = "glmark2 --validate -b texture:texture-filter=mipmap -b desktop:effect=blur -b effect2d -b shadow";
    let mistakes = &["VUID-vkDestroyDevice-device-05137", "VUID-VkImageMemoryBarrier2-srcQueueFamilyIndex-07006"];
    let output = Program { command, variables: ZINK, mistakes }.check();
    assert!(output.contains("zink") && output.contains("Validation: Success"), "{output}");
}

#[test]
fn ffmpeg() {
    let command = "ffmpeg -nostdin -v warning -init_hw_device vulkan -f lavfi -i testsrc=size=320x240 -frames:v 5
        -vf format=yuv420p,hwupload,hflip_vulkan,hwdownload,format=yuv420p -f framecrc -";
    let checksums = Program { command, variables: &[], mistakes: &[] }.check();
    assert_eq!(checksums.lines().filter(|line| !line.starts_with('#')).count(), 5, "{checksums}");
}
