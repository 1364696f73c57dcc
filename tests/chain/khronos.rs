//! In one chain with the Khronos layer.

use ash::vk;

use crate::support::probes::*;
use crate::support::{Layer, Message, Rig, Sink, image_info, view_info_for};

const ABOVE_IT: [Layer; 2] = [Layer::Ours, Layer::Khronos];
const BELOW_IT: [Layer; 2] = [Layer::Khronos, Layer::Ours];

fn both_orders() -> impl Iterator<Item = (Rig, [Layer; 2])> {
    let orders = real().flat_map(|builder| [(builder.clone(), ABOVE_IT), (builder, BELOW_IT)]);
    orders.map(|(builder, layers)| (builder.layers(&layers).blocking(false).build(), layers))
}

fn is_ours(message: &Message) -> bool {
    message.text.starts_with("error[")
}

#[test]
fn both_layers_report_in_the_order_of_the_chain_under_one_id_number() {
    for (rig, layers) in both_orders() {
        let faulty = faulty_view(&rig);
        judge(&rig, &faulty.view_type(vk::ImageViewType::TYPE_2D_ARRAY), &[]);
        let (result, messages) = rig.expect(&[NOT_CUBE; 2], || rig.try_view(&faulty));
        assert_eq!(result, Ok(()));
        assert_eq!(messages.iter().map(is_ours).collect::<Vec<_>>(), layers.map(|layer| layer == Layer::Ours));
        assert_eq!(messages[0].id_number, messages[1].id_number);

        // The upper layer keeps a blocked call from the lower one.
        rig.set_blocking(true);
        assert_eq!(is_ours(&judge(&rig, &faulty, &[NOT_CUBE])[0]), layers == ABOVE_IT);
        rig.expect_silence(|| rig.destroy_device());
    }
}

#[test]
fn names_reach_both_layers() {
    for (rig, _) in both_orders() {
        let faulty = faulty_view(&rig);
        rig.name(faulty.image, "sky");
        let (_, messages) = rig.expect(&[NOT_CUBE; 2], || rig.try_view(&faulty));
        assert!(messages.iter().all(|message| message.objects[0].name.as_deref() == Some("sky")), "{messages:#?}");
    }
}

/// Makes the layer ask for limits and for the features of several formats.
fn make_valid_views(rig: &Rig) {
    for format in [vk::Format::R8G8B8A8_UNORM, vk::Format::B8G8R8A8_SRGB, vk::Format::R16G16_SFLOAT] {
        rig.try_view(&view_info_for(rig.bound_image(&image_info().format(format)), format)).unwrap();
    }
}

#[test]
fn our_queries_report_nothing_from_it_in_any_version() {
    for builder in real() {
        for (minor, extensions) in (0..=4).flat_map(|minor| [(minor, &[][..]), (minor, &[PROPERTIES_2])]) {
            let creation = Sink::new(false);
            let builder = builder.clone().layers(&ABOVE_IT).api(1, minor).instance_extensions(extensions);
            let rig = builder.instance_struct(creation.messenger_info()).blocking(false).build();
            make_valid_views(&rig);
            rig.destroy_device();
            let reported = [rig.take_messages(), creation.take()].concat();
            assert!(reported.is_empty(), "1.{minor} with {extensions:?} on {}: {reported:#?}", rig.backend);
        }
    }
}
