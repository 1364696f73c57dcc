//! The layouts of a render pass object: at its creation, as it begins, and in a barrier inside it.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals. Nothing is submitted.

use std::sync::LazyLock;

use VkLayer_viewfinder::rules::catalog;
use ash::vk::{
    self, AttachmentLoadOp as Load, Format, ImageAspectFlags as Aspect, ImageLayout as L, ImageUsageFlags as Usage,
};

use crate::pair::{Both, Vuids, take_errors};
use crate::profiles::{PROFILES, Profile};
use crate::random::{Choose, Rng, seed};
use crate::support::passes::{Description, PassInfo, PassVersion, Reference, Used};
use crate::support::{AREA, Backend, Builder, Layer, Rig, color_range, image_info, view_info_for};
use crate::tally::{Allowances, Ids, Only, Premise, Settled, Tally};

const CASES_PER_PROFILE: usize = 700;
const LAYOUTS: &[L] = &[
    L::UNDEFINED,
    L::GENERAL,
    L::COLOR_ATTACHMENT_OPTIMAL,
    L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
    L::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
    L::SHADER_READ_ONLY_OPTIMAL,
    L::TRANSFER_SRC_OPTIMAL,
    L::TRANSFER_DST_OPTIMAL,
    L::PREINITIALIZED,
    L::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
    L::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
    L::DEPTH_ATTACHMENT_OPTIMAL,
    L::DEPTH_READ_ONLY_OPTIMAL,
    L::STENCIL_ATTACHMENT_OPTIMAL,
    L::STENCIL_READ_ONLY_OPTIMAL,
    L::READ_ONLY_OPTIMAL,
    L::ATTACHMENT_OPTIMAL,
    L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT,
    L::RENDERING_LOCAL_READ_KHR,
    L::PRESENT_SRC_KHR,
    L::from_raw(200),
];

const UNFIT_FOR_FORMAT: Ids = &[
    "03280", "03281", "03282", "03283", "03286", "03287", "03290", "03291", "03292", "03293", "06242", "06243",
    "06247", "06248", "06249", "06250", "06487", "06488", "06906", "06907",
];
const FEATURE_IN_DESCRIPTION: Ids = &["03284", "03285", "06908", "06909", "07309", "07310", "09544", "09545"];
const OTHERWISE_IN_DESCRIPTION: Ids = &["00843", "03308", "03309", "03310", "06699", "06700", "06704", "06705"];
const IN_REFERENCE: Ids = &["03077", "03313", "03318", "06910", "07311", "09546"];
const LACKS_USAGE: Ids = &[
    "00895", "00897", "00898", "00899", "01758", "02842", "02843", "07000", "07001", "09537", "02844", "02845",
    "03094", "03096", "03097", "03098", "03099", "07002", "07003", "09538",
];

const ALLOWANCES: Allowances<Pass> = Allowances {
    our_premises: &[
        Premise { failed: UNFIT_FOR_FORMAT, skipped: &["03284", "03285"] },
        Premise { failed: &["06699"], skipped: &["06700", "06704"] },
        Premise { failed: LACKS_USAGE, skipped: LACKS_USAGE },
        Premise { failed: LACKS_USAGE, skipped: &["00900", "03100"] },
        Premise { failed: &["01181", "04073"], skipped: &["10758"] },
        // Where the Khronos layer lets the pass be created, it goes on to the later calls.
        Premise { failed: &["03318"], skipped: LACKS_USAGE },
        Premise { failed: &["03318"], skipped: &["00900", "03100", "01181", "10758"] },
    ],
    khronos_premises: &[
        Premise { failed: &["parameter"], skipped: &[] },
        Premise { failed: UNFIT_FOR_FORMAT, skipped: IN_REFERENCE },
        Premise { failed: FEATURE_IN_DESCRIPTION, skipped: IN_REFERENCE },
        Premise { failed: OTHERWISE_IN_DESCRIPTION, skipped: IN_REFERENCE },
    ],
    settled: &[
        Settled {
            name: "A barrier for an attachment that the subpass does not read",
            only: Only::Ours,
            ids: &["04073"],
            decides_validity: true,
            when: |pass| pass.references.iter().all(|reference| reference.used != Used::Input),
        },
        Settled {
            name: "Equal layouts in a barrier inside a subpass",
            only: Only::Khronos,
            ids: &["10758"],
            decides_validity: true,
            when: |pass| pass.has_synchronization2,
        },
        Settled {
            name: "The stencil layout of a reference",
            only: Only::Ours,
            ids: &["03318"],
            decides_validity: true,
            when: |pass| pass.references.iter().any(|reference| reference.stencil.is_some()),
        },
        Settled {
            name: "Loading a stencil that has a layout of its own",
            only: Only::Khronos,
            ids: &["06704"],
            decides_validity: true,
            when: |pass| pass.aspects == Aspect::STENCIL && pass.described.stencil.is_some(),
        },
    ],
};

/// One attachment, which is in the general layout as the pass begins.
#[derive(Debug)]
struct Pass {
    has_synchronization2: bool,
    version: PassVersion,
    aspects: Aspect,
    usage: Usage,
    described: Description,
    references: Vec<Reference>,
    /// The layouts of a barrier inside the pass.
    barrier: Option<[L; 2]>,
}

impl Pass {
    fn valid(profile: &Profile, random: &mut Rng) -> Self {
        let (format, aspects) = random.pick(&[
            (Format::R8G8B8A8_UNORM, Aspect::COLOR),
            (Format::D32_SFLOAT, Aspect::DEPTH),
            (Format::S8_UINT, Aspect::STENCIL),
            (Format::D32_SFLOAT_S8_UINT, Aspect::DEPTH | Aspect::STENCIL),
        ]);
        let (used, usage) = match aspects {
            Aspect::COLOR => (Used::Color, Usage::COLOR_ATTACHMENT),
            _ => (Used::DepthStencil, Usage::DEPTH_STENCIL_ATTACHMENT),
        };
        let mut usage =
            usage | random.flags(&[(Usage::SAMPLED, 40), (Usage::TRANSFER_SRC, 40), (Usage::TRANSFER_DST, 40)]);
        let mut references = vec![used.of(0, L::GENERAL)];
        let reads = random.percent(30);
        if reads {
            references.push(Reference { aspects, ..Used::Input.of(0, L::GENERAL) });
            usage |= Usage::INPUT_ATTACHMENT;
        }
        let version = if profile.minor >= 2 && random.bool() { PassVersion::Two } else { PassVersion::One };
        let described = Description::new(format, random.pick(&[L::UNDEFINED, L::GENERAL]), L::GENERAL);
        Self {
            has_synchronization2: profile.has_features_of(3),
            version,
            aspects,
            usage,
            described,
            references,
            barrier: reads.then_some([L::GENERAL; 2]),
        }
    }

    fn mutate(&mut self, random: &mut Rng) {
        let (layout, which) = (random.pick(LAYOUTS), random.usize(..2));
        let may_part = self.version == PassVersion::Two && self.aspects.contains(Aspect::STENCIL);
        match random.u32(..12) {
            0..4 => self.described.layouts[which] = layout,
            4 => self.described.load[which] = Load::LOAD,
            5 | 6 if may_part => self.described.stencil.get_or_insert([L::GENERAL; 2])[which] = layout,
            7 if may_part => self.references.iter_mut().for_each(|reference| reference.stencil = Some(layout)),
            8 => {
                (self.usage, self.barrier) = (Usage::SAMPLED, None);
                self.references.clear();
                self.described.layouts[1] = layout;
            }
            9 if self.usage != Usage::SAMPLED => {
                let other = if self.aspects == Aspect::COLOR {
                    L::COLOR_ATTACHMENT_OPTIMAL
                } else {
                    L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL
                };
                self.barrier = Some([(); 2].map(|()| random.pick(&[L::GENERAL, other])));
            }
            _ => self.references.iter_mut().for_each(|reference| reference.layout = layout),
        }
    }

    /// The findings of the first call that has any.
    fn submit(&self, rig: &Rig, buffer: vk::CommandBuffer) -> Vuids {
        let info = PassInfo { has_self_dependency: true, ..PassInfo::new(&[self.described], &[&self.references]) };
        let Ok(pass) = info.create(rig, self.version) else { return take_errors(rig) };
        let (format, range) = (self.described.format, color_range().aspect_mask(self.aspects));
        let image = rig.create_image(&image_info().format(format).usage(self.usage)).unwrap();
        let memory = rig.bind_new_memory(image);
        let views = [rig.create_view(&view_info_for(image, format).subresource_range(range)).unwrap()];
        let info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views).width(64).height(64);
        let barrier = |[old, new]: [L; 2]| {
            let barrier = vk::ImageMemoryBarrier::default().image(image).subresource_range(range);
            let (stage, flags) = (vk::PipelineStageFlags::FRAGMENT_SHADER, vk::DependencyFlags::BY_REGION);
            let barriers = [barrier.old_layout(old).new_layout(new)];
            // SAFETY: see the module's comment.
            unsafe { rig.device.cmd_pipeline_barrier(buffer, stage, stage, flags, &[], &[], &barriers) }
        };
        // SAFETY: see the module's comment.
        let framebuffer = unsafe { rig.device.create_framebuffer(&info.layers(1), None) }.unwrap();
        barrier([L::UNDEFINED, L::GENERAL]);
        let begin = vk::RenderPassBeginInfo::default().render_pass(pass).framebuffer(framebuffer).render_area(AREA);
        self.version.begin(rig, buffer, &begin, vk::SubpassContents::INLINE);
        let mut found = take_errors(rig);
        if let (true, Some(layouts)) = (found.is_empty(), self.barrier) {
            barrier(layouts);
            found = take_errors(rig);
        }
        // SAFETY: see the module's comment.
        unsafe {
            rig.device.reset_command_buffer(buffer, Default::default()).unwrap();
            rig.device.destroy_framebuffer(framebuffer, None);
            rig.device.destroy_render_pass(pass, None);
        }
        rig.begin(buffer);
        rig.destroy_view(views[0]);
        rig.destroy_image(image);
        rig.free(memory);
        found
    }
}

fn with_layout_features(profile: &Profile, backend: Backend) -> Builder {
    let mut builder = profile.builder(backend);
    if profile.has_features_of(2) {
        let features = vk::PhysicalDeviceSeparateDepthStencilLayoutsFeatures::default();
        builder = builder.features(features.separate_depth_stencil_layouts(true));
    }
    if profile.has_features_of(3) {
        builder = builder.features(vk::PhysicalDeviceSynchronization2Features::default().synchronization2(true));
    }
    if profile.minor >= 3 && backend == Backend::Lavapipe25 {
        let feedback = vk::PhysicalDeviceAttachmentFeedbackLoopLayoutFeaturesEXT::default();
        let local_read = vk::PhysicalDeviceDynamicRenderingLocalReadFeaturesKHR::default();
        builder = builder
            .extensions(&["VK_EXT_attachment_feedback_loop_layout", "VK_KHR_dynamic_rendering_local_read"])
            .features(feedback.attachment_feedback_loop_layout(profile.has_features_of(3)))
            .features(local_read.dynamic_rendering_local_read(profile.has_features_of(3)));
    }
    builder
}

fn compare(backend: Backend) {
    static IN_SCOPE: LazyLock<Vuids> = LazyLock::new(|| catalog::all().into_iter().map(|rule| rule.id).collect());

    let (mut random, mut tally) = (Rng::with_seed(seed()), Tally::new(&ALLOWANCES));
    for profile in PROFILES {
        let layers = Both { ours: Layer::Ours, khronos: Layer::Khronos };
        let pair = layers.map(|&layer| with_layout_features(profile, backend).layers(&[layer]).build());
        let buffers = pair.map(Rig::recording);
        for _ in 0..CASES_PER_PROFILE {
            let mut case = Pass::valid(profile, &mut random);
            (0..random.changes()).for_each(|_| case.mutate(&mut random));
            let khronos = case.submit(&pair.khronos, buffers.khronos);
            // Viewfinder would let a mistake that is outside its scope through to the driver.
            if khronos.is_subset(&IN_SCOPE) {
                tally.add(&case, &Both { ours: case.submit(&pair.ours, buffers.ours), khronos });
            }
        }
        pair.finish(profile);
    }
    tally.conclude(PROFILES.len() * CASES_PER_PROFILE / 2, 50);
}

#[test]
fn on_lavapipe() {
    compare(Backend::Lavapipe);
}

#[test]
fn on_lavapipe_25() {
    compare(Backend::Lavapipe25);
}

#[test]
fn on_swiftshader() {
    compare(Backend::SwiftShader);
}
