//! Images for video decoding and encoding.

use super::features::needs_feature;
use crate::case::*;

fn video() -> Case {
    fake().api(3).extensions(&[
        "VK_KHR_video_queue",
        "VK_KHR_video_decode_queue",
        "VK_KHR_video_encode_queue",
        "VK_KHR_video_encode_quantization_map",
    ])
}

#[test]
fn each_video_usage_needs_its_feature() {
    let rows = [
        (Usage::VIDEO_DECODE_DST_KHR, Feature::VIDEO_DECODE_OUTPUT_KHR, "image-08333"),
        (Usage::VIDEO_DECODE_DPB_KHR, Feature::VIDEO_DECODE_DPB_KHR, "image-08334"),
        (Usage::VIDEO_ENCODE_SRC_KHR, Feature::VIDEO_ENCODE_INPUT_KHR, "image-08336"),
        (Usage::VIDEO_ENCODE_DPB_KHR, Feature::VIDEO_ENCODE_DPB_KHR, "image-08337"),
        (DELTA_MAP, Feature::from_raw(1 << 49), "usage-10259"),
        (EMPHASIS_MAP, Feature::from_raw(1 << 50), "usage-10260"),
    ];
    for (usage, feature, vuid) in rows {
        needs_feature(&video(), usage, feature, vuid);
    }
}

#[test]
fn bitstream_usages_are_not_for_views() {
    for (usage, vuid) in [(Usage::VIDEO_DECODE_SRC_KHR, "image-08335"), (Usage::VIDEO_ENCODE_DST_KHR, "image-08338")] {
        let image = video().usage(usage | Usage::SAMPLED);
        image.reports(vuid);
        image.view_usage(Usage::SAMPLED).is_valid();
    }
}

#[test]
fn video_images_have_2d_views_whatever_the_views_usage() {
    let rows: [(&[Usage], _); 3] = [
        (&[Usage::VIDEO_DECODE_DST_KHR, Usage::VIDEO_DECODE_SRC_KHR, Usage::VIDEO_DECODE_DPB_KHR], "image-04817"),
        (&[Usage::VIDEO_ENCODE_DST_KHR, Usage::VIDEO_ENCODE_SRC_KHR, Usage::VIDEO_ENCODE_DPB_KHR], "image-04818"),
        (&[DELTA_MAP, EMPHASIS_MAP], "image-10261"),
    ];
    for (usages, vuid) in rows {
        for &usage in usages {
            let image = video().usage(usage | Usage::SAMPLED).flags(Create::CUBE_COMPATIBLE).image_layers(6);
            let view = image.view_usage(Usage::SAMPLED);
            view.is_valid();
            view.layers(0, 6).view_type(Type::TYPE_2D_ARRAY).is_valid();
            view.layers(0, 6).view_type(Type::CUBE).reports(vuid);
        }
    }
}
