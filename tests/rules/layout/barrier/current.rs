//! Whether each subresource is in `oldLayout`.

use super::*;

const READ: L = L::SHADER_READ_ONLY_OPTIMAL;
const FOLLOWED: [Command; 5] = [Command::Pipeline, Command::Wait, Command::Pipeline2, Command::Wait2, Command::Host];

/// One image, and one command that moves it.
struct Moves<'a> {
    rig: &'a Rig,
    command: Command,
    buffer: vk::CommandBuffer,
    event: vk::Event,
    image: vk::Image,
}

impl Moves<'_> {
    /// The range is that of `part`'s view.
    fn call(&self, part: &Case, old: L, new: L) {
        let barrier = whole(self.image).subresource_range(part.view_create_info().subresource_range);
        self.command.call(self.rig, self.buffer, self.event, &[barrier.old_layout(old).new_layout(new)]);
    }

    #[track_caller]
    fn valid(&self, part: &Case, old: L, new: L) {
        self.rig.expect_silence(|| self.call(part, old, new));
    }

    #[track_caller]
    fn wrong(&self, part: &Case, old: L, new: L) -> String {
        let rule = if self.command == Command::Host { "oldLayout-09229" } else { "oldLayout-01197" };
        self.rig.expect(&[&vuid_of(self.command, rule)], || self.call(part, old, new)).1.remove(0).text
    }
}

fn by_each(commands: &[Command], case: &Case, test: impl Fn(Moves)) {
    for &command in commands {
        let case = adapted(case, command);
        for rig in &case.rigs().collect::<Vec<_>>() {
            test(Moves { rig, command, buffer: rig.recording(), event: rig.new_event(), image: case.image_on(rig) });
        }
    }
}

/// `moved` goes on alone, and `rest` stays behind. `name` is what the message calls the former.
fn has_its_own_layout(all: &Case, moved: &Case, rest: &Case, name: &'static str) {
    by_each(&FOLLOWED, all, |it| {
        it.valid(all, L::UNDEFINED, L::GENERAL);
        it.valid(moved, L::GENERAL, READ);
        // A second wait for an event may carry the transition that the first has made.
        let onward = if it.command == Command::Wait2 { L::TRANSFER_SRC_OPTIMAL } else { READ };
        let text = it.wrong(all, L::GENERAL, onward);
        assert!(text.lines().next().unwrap().contains(&format!("{name} of ")), "{text}");
        it.wrong(rest, READ, L::TRANSFER_SRC_OPTIMAL);
        it.valid(rest, L::GENERAL, READ);
        it.valid(all, READ, L::GENERAL);
    });
}

fn readable(case: &Case) -> Case {
    case.usage(Usage::SAMPLED | Usage::TRANSFER_SRC)
}

#[test]
fn each_mip_has_its_own_layout() {
    let all = readable(&case()).image_mips(3).mips(0, REMAINING);
    has_its_own_layout(&all, &all.mips(2, 1), &all.mips(0, 2), "mip 2");
}

#[test]
fn each_layer_has_its_own_layout() {
    let all = readable(&recent()).image_mips(2).image_layers(4).mips(0, 2).layers(0, REMAINING);
    has_its_own_layout(&all, &all.layers(1, REMAINING), &all.layers(0, 1), "layers 1 to 3");
}

#[test]
fn depth_and_stencil_each_have_their_own_layout() {
    let all = readable(&with_separate_layouts(&depth_stencil(&fake())));
    has_its_own_layout(&all, &all.aspect(Aspect::DEPTH), &all.aspect(Aspect::STENCIL), "depth");
    has_its_own_layout(&all, &all.aspect(Aspect::STENCIL), &all.aspect(Aspect::DEPTH), "stencil");
}

#[test]
fn each_disjoint_plane_has_its_own_layout() {
    let all = readable(&disjoint(THREE_PLANES));
    has_its_own_layout(&all, &all.aspect(Aspect::PLANE_1), &all.aspect(Aspect::PLANE_0 | Aspect::PLANE_2), "plane 1");
}

#[test]
fn under_maintenance9_each_slice_has_its_own_layout() {
    let all =
        readable(&with_maintenance9(&fake())).volume(8).flags(Create::TYPE_2D_ARRAY_COMPATIBLE).layers(0, REMAINING);
    has_its_own_layout(&all, &all.layers(5, 3), &all.layers(0, 5), "slices 5 to 7");
}

#[test]
fn without_maintenance9_one_layer_is_every_slice() {
    let first = fake().api(1).volume(8).flags(Create::TYPE_2D_ARRAY_COMPATIBLE);
    by_each(&FOLLOWED, &first, |it| {
        it.valid(&first.layers(0, REMAINING), L::UNDEFINED, L::GENERAL);
        it.valid(&first, L::GENERAL, READ);
        it.valid(&first.layers(0, REMAINING), READ, L::GENERAL);
    });
}

#[test]
fn the_last_mip_of_a_one_mip_image_is_moved_twice() {
    let image = recent().usage(Usage::SAMPLED | Usage::TRANSFER_DST);
    by_each(&[Command::Pipeline, Command::Wait, Command::Pipeline2, Command::Host], &image, |it| {
        it.valid(&image.mips(0, REMAINING), L::UNDEFINED, L::TRANSFER_DST_OPTIMAL);
        it.valid(&image.mips(0, REMAINING), L::TRANSFER_DST_OPTIMAL, READ);
        it.wrong(&image, L::TRANSFER_DST_OPTIMAL, READ);
    });
}

#[test]
fn equal_layouts_neither_need_nor_move_anything_under_synchronization2() {
    let image = with_synchronization2(&fake());
    by_each(&FOLLOWED[..4], &image, |it| {
        it.valid(&image, L::UNDEFINED, L::GENERAL);
        it.valid(&image, READ, READ);
        it.valid(&image, L::GENERAL, READ);
    });
    for (command, image) in [(Command::Pipeline, fake()), (Command::Host, image)] {
        by_each(&[command], &image, |it| {
            it.valid(&image, L::UNDEFINED, L::GENERAL);
            it.wrong(&image, READ, READ);
        });
    }
}

#[test]
fn an_event_makes_its_transition_once_at_the_wait() {
    let image = readable(&recent());
    by_each(&[Command::Pipeline2], &image, |it| {
        it.valid(&image, L::UNDEFINED, L::GENERAL);
        for command in [Command::Set2, Command::Wait2, Command::Wait2] {
            Moves { command, ..it }.valid(&image, L::GENERAL, READ);
        }
        it.wrong(&image, L::GENERAL, L::TRANSFER_SRC_OPTIMAL);
        it.valid(&image, READ, L::GENERAL);
    });
}

#[test]
fn the_combined_and_the_separate_names_are_equivalent_for_an_aspect() {
    let both = with_synchronization2(&with_separate_layouts(&depth_stencil(&fake())));
    let (depth, stencil) = (both.aspect(Aspect::DEPTH), both.aspect(Aspect::STENCIL));
    by_each(&FOLLOWED, &both, |it| {
        it.valid(&both, L::UNDEFINED, L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
        it.valid(&depth, L::DEPTH_ATTACHMENT_OPTIMAL, L::DEPTH_READ_ONLY_OPTIMAL);
        it.wrong(&both, L::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL, L::GENERAL);
        it.valid(&both, L::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL, L::ATTACHMENT_OPTIMAL);
        it.valid(&stencil, L::STENCIL_ATTACHMENT_OPTIMAL, L::READ_ONLY_OPTIMAL);
        it.wrong(&stencil, L::STENCIL_ATTACHMENT_OPTIMAL, L::GENERAL);
        it.valid(&stencil, L::STENCIL_READ_ONLY_OPTIMAL, L::GENERAL);
    });
}

#[test]
fn an_invalid_barrier_that_goes_through_is_the_only_finding() {
    let image = fake().device(|device| device.blocking(false));
    by_each(&FOLLOWED, &image, |it| {
        it.valid(&image, L::UNDEFINED, L::GENERAL);
        it.rig.expect(&[&vuid_of(it.command, "oldLayout-01208")], || {
            it.call(&image, L::COLOR_ATTACHMENT_OPTIMAL, L::GENERAL)
        });
        it.valid(&image, READ, L::GENERAL);
    });
}
