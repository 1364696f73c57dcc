//! What only the host's copies need.

use super::trial::*;

fn memcpy(it: &Trial) -> Trial {
    it.call(|transfer| transfer.host_flags = vk::HostImageCopyFlagsEXT::MEMCPY)
}

#[test]
fn the_device_lists_the_layout_for_its_side() {
    let [src, dst] = [Layout::TRANSFER_SRC_OPTIMAL, Layout::SHADER_READ_ONLY_OPTIMAL];
    for it in each_side(COPIES).filter(on_host) {
        let lists = [src, dst].map(|own| vec![Layout::GENERAL, own]);
        let it = it.device(|device| device.script(|script| script.host_layouts = lists));
        let (own, opposite) = if it.is_source() { (src, dst) } else { (dst, src) };
        if !it.is_source() {
            it.images(|image| image.usage(Usage::HOST_TRANSFER_EXT | Usage::SAMPLED)).layout(own).is_valid();
        }
        it.layout(opposite).reports("09060 09065 09072/09073");
    }
}

#[test]
fn the_hosts_memory_is_there() {
    for it in each_form(WITH_MEMORY).filter(on_host) {
        it.tampered(|_, _, transfer, _| transfer.host_memory = std::ptr::null_mut()).reports("09061 09066");
    }
}

#[test]
fn a_memcpy_takes_a_whole_mip() {
    for it in each_side(COPIES).filter(on_host).map(|it| memcpy(&it).images(|image| image.image_mips(2))) {
        it.extent([16, 16, 1]).is_valid();
        it.both(|it| it.mip(1)).is_valid();
        it.other(|it| it.mip(1)).reports("09115");
        it.extent([16, 16, 1]).at([0, 1, 0]).reports("09114");
        let volumes = it.images(volume).extent([16, 16, 8]);
        volumes.is_valid();
        volumes.extent([16, 16, 7]).in_extent().reports("09115");
        it.fake_only().format(TWO_PLANES).images(|image| image.image_mips(1)).aspects(Aspect::PLANE_1).is_valid();
    }
}

#[test]
fn a_memcpy_has_no_rows() {
    for it in each_form(WITH_MEMORY).filter(on_host).map(|it| memcpy(&it).extent([16, 16, 1])) {
        it.rows(16, 0).reports("09393 09394");
        it.rows(0, 16).reports("09393 09394");
    }
}

#[test]
fn the_images_of_a_copy_are_created_alike() {
    let differences: [fn(&Case) -> Case; 7] = [
        |image| image.format(Format::R8G8B8A8_SRGB),
        |image| image.size(16, 32),
        |image| image.image_mips(2),
        |image| image.image_layers(2),
        |image| image.flags(Create::MUTABLE_FORMAT),
        |image| image.usage(Usage::HOST_TRANSFER_EXT),
        linear,
    ];
    for it in each_side(&[Copy]).filter(on_host) {
        for difference in differences {
            it.images(difference).is_valid();
            it.image(difference).reports("09069");
        }
    }
}
