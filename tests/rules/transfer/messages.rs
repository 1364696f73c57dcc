//! The arithmetic that messages show.

use super::memory::TOO_SMALL;
use super::trial::*;
use crate::support::Message;

fn upload() -> Trial {
    trial(Upload, Form::Original)
}

fn padded_rows() -> Trial {
    upload().extent([16, 16, 1]).rows(32, 0).memory_offset(256).buffer_size(1280)
}

pub fn examples() -> Vec<(&'static str, Vec<Message>)> {
    let mips = |image: &Case| image.size(21, 13).image_mips(3);
    let texels = trial(Copy, Form::Second).formats(Format::R32G32_UINT, BC1);
    let examples = [
        ("a buffer too small for an upload", padded_rows()),
        ("an upload past the edge of its mip", upload().image(mips).mip(2).extent([6, 3, 1])),
        ("rows that split a block", upload().format(BC1).rows(10, 0)),
        ("more texels than the destination has blocks", texels.extent([5, 4, 1])),
        ("two regions that overlap", upload().again().at([4, 4, 0])),
        ("a blit without usage", trial(Blit, Form::Original).image(|image| image.usage(Usage::SAMPLED))),
    ];
    examples.map(|(title, it)| (title, it.findings())).into()
}

#[test]
fn a_small_buffer_shows_the_sum() {
    padded_rows().reports(TOO_SMALL).says(&["1,984 bytes", "15 rows of 128", "64 for the last", "1,024 after"]);
}

#[test]
fn a_finding_names_its_region() {
    for it in each_side(WITH_REGIONS) {
        let third = it.again().both(|it| it.at([8, 0, 0])).memory_offset(256).again().both(|it| it.at([0, 8, 0]));
        third.memory_offset(512).is_valid();
        third.memory_offset(512).at([0, 9, 0]).reports(super::boxes::OFF_IN_Y).says(&["pRegions[2]"]);
    }
}
