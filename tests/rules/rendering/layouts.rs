//! Every layout in every place.

use super::scene::*;

/// A layout, and the numbers of the rules against it for colour, depth and stencil: as `imageLayout`, then as
/// `resolveImageLayout`.
const BY_ROLE: [(Layout, [&str; 3], [&str; 3]); 11] = [
    (Layout::GENERAL, ["", "", ""], ["", "", ""]),
    (Layout::ATTACHMENT_OPTIMAL, ["", "", ""], ["", "", ""]),
    (Layout::COLOR_ATTACHMENT_OPTIMAL, ["", "06092", "06094"], ["", "06093", "06095"]),
    (Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, ["06090", "", ""], ["06091", "", ""]),
    (Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL, ["06090", "", ""], ["06091 06136", "06136", "06136"]),
    (Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL, ["06096", "", ""], ["06097", "06098", ""]),
    (Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL, ["06096", "", ""], ["06097", "", "06099"]),
    (Layout::DEPTH_ATTACHMENT_OPTIMAL, ["06100", "", "07734"], ["06101", "", "07735"]),
    (Layout::DEPTH_READ_ONLY_OPTIMAL, ["06100", "", "07734"], ["06101 06137", "06137", "07735 06137"]),
    (Layout::STENCIL_ATTACHMENT_OPTIMAL, ["06100", "07732", ""], ["06101", "07733", ""]),
    (Layout::STENCIL_READ_ONLY_OPTIMAL, ["06100", "07732", ""], ["06101 06137", "07733 06137", "06137"]),
];

const ZERO_INITIALIZED: Layout = Layout::from_raw(1_000_620_000);

/// The same where the role plays no part.
const FOR_ANY_ROLE: [(Layout, &str, &str); 11] = [
    (Layout::UNDEFINED, "06135", "06136"),
    (Layout::SHADER_READ_ONLY_OPTIMAL, "06135", "06136"),
    (Layout::TRANSFER_SRC_OPTIMAL, "06135", "06136"),
    (Layout::TRANSFER_DST_OPTIMAL, "06135", "06136"),
    (Layout::PREINITIALIZED, "06135", "06136"),
    (ZERO_INITIALIZED, "06135", "06136"),
    // One value with two names, and a rule for each.
    (Layout::SHADING_RATE_OPTIMAL_NV, "06138 06143", "06139 06144"),
    (Layout::FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR, "06143 06138", "06144 06139"),
    (Layout::FRAGMENT_DENSITY_MAP_OPTIMAL_EXT, "06140", "06141"),
    (Layout::READ_ONLY_OPTIMAL, "", "06142"),
    (Layout::PRESENT_SRC_KHR, "06145", "06146"),
];

#[track_caller]
fn reports_numbers(scene: &Scene, role: Role, numbers: &str) {
    let member = ["colorAttachmentCount", "pDepthAttachment", "pStencilAttachment"][role as usize];
    let id = |number| match ("06135"..="06146").contains(&number) {
        true => of_attachment(&format!("imageView-{number}")),
        false => format!("{member}-{number}"),
    };
    let ids: Vec<_> = numbers.split_whitespace().map(id).collect();
    scene.reports_all(&ids.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn layouts_of_one_aspect() {
    for role in ROLES {
        let scene = scene().resolving(role, role.view());
        for (layout, numbers, resolve_numbers) in BY_ROLE {
            reports_numbers(&scene.layout(layout), role, numbers[role as usize]);
            reports_numbers(&scene.resolve_layout(layout), role, resolve_numbers[role as usize]);
        }
    }
}

#[test]
fn layouts_for_other_work() {
    for ((layout, numbers, resolve_numbers), role) in FOR_ANY_ROLE.into_iter().zip(ROLES.into_iter().cycle()) {
        let scene = scene().resolving(role, role.view());
        reports_numbers(&scene.layout(layout), role, numbers);
        reports_numbers(&scene.resolve_layout(layout), role, resolve_numbers);
    }
}
