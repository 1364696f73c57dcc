//! A `VkRenderingInfo`, described in one expression and judged under both names of the command.

use ash::vk;
pub use ash::vk::{ImageLayout as Layout, ResolveModeFlags as Mode};

pub use self::Role::*;
pub use crate::attachment::views::*;
pub use crate::case::*;
use crate::help::{Edit, edit_struct, first_word, number, set_chained};
use crate::support::fake::{find, slice};
use crate::support::{Chain, Message, RawStruct, Rig};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Color,
    Depth,
    Stencil,
}

pub const ROLES: [Role; 3] = [Color, Depth, Stencil];

impl Role {
    /// A view that suits the role.
    pub fn view(self) -> Case {
        if self == Color { color() } else { depth_stencil() }
    }

    /// A mode that every device has for that view.
    pub fn mode(self) -> Mode {
        if self == Color { Mode::AVERAGE } else { Mode::SAMPLE_ZERO }
    }
}

#[derive(Clone)]
struct Target {
    role: Role,
    view: View,
    resolve: View,
    info: vk::RenderingAttachmentInfo<'static>,
    chain: Chain,
}

#[derive(Clone)]
pub struct Scene {
    device: Case,
    info: vk::RenderingInfo<'static>,
    chain: Chain,
    targets: Vec<Target>,
    density: Option<(View, Layout)>,
    rate: Option<(View, Layout, vk::Extent2D)>,
    commands: &'static [&'static str],
}

/// Vulkan 1.3 with dynamic rendering and multiview, and the extension that has the alias.
pub fn device() -> Case {
    let dynamic = vk::PhysicalDeviceDynamicRenderingFeatures::default().dynamic_rendering(true);
    let resolve = vk::PhysicalDeviceDepthStencilResolveProperties::default()
        .supported_depth_resolve_modes(Mode::SAMPLE_ZERO)
        .supported_stencil_resolve_modes(Mode::SAMPLE_ZERO);
    let device = case().api(3).extensions(&["VK_KHR_dynamic_rendering"]).features(dynamic).with_multiview();
    device.script(|script| script.answer(resolve))
}

/// 64x64x1 without attachments.
pub fn scene_on(device: Case) -> Scene {
    let info = vk::RenderingInfo::default().render_area(rect(0, 0, 64, 64)).layer_count(1);
    let commands = &["vkCmdBeginRendering", "vkCmdBeginRenderingKHR"];
    Scene { device, info, chain: Chain::new(), targets: Vec::new(), density: None, rate: None, commands }
}

pub fn scene() -> Scene {
    scene_on(device())
}

fn clipped(area: &vk::Rect2D, width: u32, height: u32) -> vk::Rect2D {
    let (x, y) = ((area.offset.x as u32).min(width - 1), (area.offset.y as u32).min(height - 1));
    rect(x as i32, y as i32, area.extent.width.min(width - x), area.extent.height.min(height - y))
}

/// An id of `VkRenderingAttachmentInfo`.
pub fn of_attachment(id: &str) -> String {
    format!("VkRenderingAttachmentInfo-{id}")
}

/// The whole.
impl Scene {
    /// For devices older than Vulkan 1.3.
    pub fn by_alias_only(&self) -> Self {
        self.edited(|scene| scene.commands = &["vkCmdBeginRenderingKHR"])
    }

    pub fn area(&self, area: vk::Rect2D) -> Self {
        self.edited(|scene| scene.info.render_area = area)
    }

    /// Chains these, and fills the render area that they replace with junk.
    pub fn device_areas(&self, areas: &'static [vk::Rect2D]) -> Self {
        let group = vk::DeviceGroupRenderPassBeginInfo::default().device_mask(1).device_render_areas(areas);
        self.edited(|scene| scene.device = scene.device.fake_only()).area(rect(9, 9, 9999, 9999)).chained(group)
    }

    pub fn layers(&self, count: u32) -> Self {
        self.edited(|scene| scene.info.layer_count = count)
    }

    pub fn view_mask(&self, mask: u32) -> Self {
        self.edited(|scene| scene.info.view_mask = mask)
    }

    pub fn chained(&self, item: impl Into<RawStruct>) -> Self {
        self.edited(|scene| scene.chain.push(item))
    }

    pub fn density(&self, view: impl Into<View>) -> Self {
        self.density_in(view, Layout::FRAGMENT_DENSITY_MAP_OPTIMAL_EXT)
    }

    pub fn density_in(&self, view: impl Into<View>, layout: Layout) -> Self {
        self.edited(|scene| scene.density = Some((view.into(), layout)))
    }

    pub fn rate(&self, view: impl Into<View>) -> Self {
        self.rate_in(view, Layout::FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR, [16, 16])
    }

    pub fn rate_in(&self, view: impl Into<View>, layout: Layout, [width, height]: [u32; 2]) -> Self {
        self.edited(|scene| scene.rate = Some((view.into(), layout, vk::Extent2D { width, height })))
    }
}

/// The attachments. All but the first two methods edit the one that was added last.
impl Scene {
    pub fn with(&self, role: Role, view: impl Into<View>) -> Self {
        let info =
            vk::RenderingAttachmentInfo::default().image_layout(Layout::GENERAL).resolve_image_layout(Layout::GENERAL);
        self.edited(|scene| {
            scene.targets.push(Target { role, view: view.into(), resolve: View::Null, info, chain: Chain::new() })
        })
    }

    /// Adds a multisampled attachment of four layers that is resolved into `view`.
    pub fn resolving(&self, role: Role, view: impl Into<View>) -> Self {
        self.with(role, role.view().array_of(4).four_samples()).resolve(role.mode(), view)
    }

    fn last(&self, edit: impl FnOnce(&mut Target)) -> Self {
        self.edited(|scene| edit(scene.targets.last_mut().expect("there is an attachment")))
    }

    pub fn resolve(&self, mode: Mode, view: impl Into<View>) -> Self {
        self.last(|target| (target.info.resolve_mode, target.resolve) = (mode, view.into()))
    }

    pub fn layout(&self, layout: Layout) -> Self {
        self.last(|target| target.info.image_layout = layout)
    }

    pub fn resolve_layout(&self, layout: Layout) -> Self {
        self.last(|target| target.info.resolve_image_layout = layout)
    }

    pub fn discarded(&self) -> Self {
        self.last(|target| target.info.store_op = vk::AttachmentStoreOp::DONT_CARE)
    }

    pub fn attachment_struct(&self, item: impl Into<RawStruct>) -> Self {
        self.last(|target| target.chain.push(item))
    }

    /// Repeats the depth attachment as the stencil attachment.
    pub fn and_stencil(&self) -> Self {
        self.edited(|scene| {
            scene.targets.push(Target { role: Stencil, ..scene.targets[scene.targets.len() - 1].clone() })
        })
    }

    pub fn mode(&self, mode: Mode) -> Self {
        self.last(|target| target.info.resolve_mode = mode)
    }
}

/// The verdict. An id that names no struct is `VkRenderingInfo`'s.
impl Scene {
    #[track_caller]
    pub fn is_valid(&self) {
        self.reports_all(&[]);
    }

    #[track_caller]
    pub fn reports(&self, id: &str) {
        self.reports_all(&[id]);
    }

    #[track_caller]
    pub fn reports_all(&self, ids: &[&str]) {
        for rig in self.device.rigs() {
            self.judge_on(&rig, ids);
        }
        self.follow_help(Self::findings);
    }

    /// What it reports on the fake driver.
    pub fn findings(&self) -> (Vec<Message>, Made) {
        let (rig, mut findings) = (self.device.fake_rig(), Vec::new());
        let made = self.with_info(&rig, |buffer, info| {
            // SAFETY: the type is the command's, the info points to locals, and the driver is the fake.
            let begin = || unsafe { rig.command::<vk::PFN_vkCmdBeginRendering>(self.commands[0])(buffer, info) };
            findings = rig.capture(begin).1;
        });
        (findings, made)
    }

    #[track_caller]
    fn judge_on(&self, rig: &Rig, ids: &[&str]) {
        self.with_info(rig, |buffer, info| {
            for command in self.commands {
                // SAFETY: the type is the command's, the info points to locals, and a mistake is kept from the driver.
                let begin = || unsafe { rig.command::<vk::PFN_vkCmdBeginRendering>(command)(buffer, info) };
                judge_under(rig, [command, "VkRenderingInfo"], ids, begin);
                if ids.is_empty() {
                    // SAFETY: the type is the command's, and rendering has begun.
                    unsafe { rig.command::<vk::PFN_vkCmdEndRendering>("vkCmdEndRenderingKHR")(buffer) };
                }
            }
        });
    }

    fn with_info(&self, rig: &Rig, action: impl FnOnce(vk::CommandBuffer, &vk::RenderingInfo)) -> Made {
        if self.targets.iter().any(|target| target.info.resolve_mode == Mode::EXTERNAL_FORMAT_DOWNSAMPLE_ANDROID) {
            ask_about_buffer(rig);
        }
        let (buffer, mut views, mut chain) = (rig.recording(), Views::on(rig), self.chain.clone());
        let [colors, depth, stencil] = ROLES.map(|role| {
            let attachment = |target: &Target| vk::RenderingAttachmentInfo {
                p_next: target.chain.head(),
                image_view: views.handle(&target.view),
                resolve_image_view: views.handle(&target.resolve),
                ..target.info
            };
            self.targets.iter().filter(|target| target.role == role).map(attachment).collect::<Vec<_>>()
        });
        if let Some((view, layout)) = &self.density {
            let density = vk::RenderingFragmentDensityMapAttachmentInfoEXT::default();
            chain.push(density.image_view(views.handle(view)).image_layout(*layout));
        }
        if let Some((view, layout, texel)) = &self.rate {
            let rate = vk::RenderingFragmentShadingRateAttachmentInfoKHR::default().image_view(views.handle(view));
            chain.push(rate.image_layout(*layout).shading_rate_attachment_texel_size(*texel));
        }
        let info = vk::RenderingInfo {
            p_next: chain.head(),
            color_attachment_count: colors.len() as u32,
            p_color_attachments: if colors.is_empty() { junk() } else { colors.as_ptr() },
            p_depth_attachment: depth.first().map_or(std::ptr::null(), std::ptr::from_ref),
            p_stencil_attachment: stencil.first().map_or(std::ptr::null(), std::ptr::from_ref),
            ..self.info
        };
        action(buffer, &info);
        views.made
    }
}

impl Scene {
    /// Clips every render area to an extent such as `64x32`.
    fn clip_areas(&mut self, extent: &str) -> Option<()> {
        let (width, height) = extent.split_once('x')?;
        let (width, height) = (number(width)? as u32, number(height)? as u32);
        self.info.render_area = clipped(&self.info.render_area, width, height);
        // SAFETY: the chain is alive, and so are the areas that it points to, if there are any.
        unsafe {
            let group = find::<vk::DeviceGroupRenderPassBeginInfo>(self.chain.head()).copied();
            let Some(group) = group.filter(|group| group.device_render_area_count > 0) else { return Some(()) };
            let areas: Vec<_> = slice(group.p_device_render_areas, group.device_render_area_count)
                .iter()
                .map(|area| clipped(area, width, height))
                .collect();
            let group = group.device_render_areas(areas.leak());
            edit_struct(&mut self.chain, "VkDeviceGroupRenderPassBeginInfo", |_| group.into())
        }
    }
}

impl Attachments for Scene {
    fn device(&mut self) -> &mut Case {
        &mut self.device
    }

    fn views(&mut self) -> Vec<&mut View> {
        let maps = self.density.iter_mut().map(|map| &mut map.0).chain(self.rate.iter_mut().map(|map| &mut map.0));
        self.targets.iter_mut().flat_map(|target| [&mut target.view, &mut target.resolve]).chain(maps).collect()
    }

    fn apply_to_call(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let says = |words| finding.text.contains(words);
        let role = [("pColorAttachments[", Color), ("pDepthAttachment->", Depth), ("pStencilAttachment->", Stencil)];
        let role = role.into_iter().find(|named| says(named.0)).map(|named| named.1);
        let target = self.targets.iter_mut().rfind(|target| Some(target.role) == role);
        let (member, value) = match edit {
            Edit::Set { member, value } if member == "the render area's bounds" => return self.clip_areas(value),
            Edit::Set { member, value } => (member.as_str(), number(value)? as u32),
            Edit::Remove { what, .. } if what.starts_with("VK_RENDERING_ATTACHMENT_") => {
                let bits = number(what)?;
                let kept = |item: RawStruct| item.clone().u64_at(0, first_word(&item) & !bits);
                return edit_struct(&mut target?.chain, "VkRenderingAttachmentFlagsInfo", kept);
            }
            _ => return None,
        };
        let layout = Layout::from_raw(value as i32);
        match member {
            "layerCount" => self.info.layer_count = value,
            "resolveMode" => target?.info.resolve_mode = Mode::from_raw(value),
            "both resolveModes" => {
                let both = self.targets.iter_mut().filter(|target| target.role != Color);
                both.for_each(|target| target.info.resolve_mode = Mode::from_raw(value));
            }
            "imageView" => self.targets.last_mut()?.view = View::Null,
            "resolveImageView" => target?.resolve = View::Null,
            "resolveImageLayout" => target?.info.resolve_image_layout = layout,
            "imageLayout" if role.is_some() => target?.info.image_layout = layout,
            "imageLayout" if says("density map") => self.density.as_mut()?.1 = layout,
            "imageLayout" => self.rate.as_mut()?.1 = layout,
            "shadingRateAttachmentTexelSize.width" => self.rate.as_mut()?.2.width = value,
            "shadingRateAttachmentTexelSize.height" => self.rate.as_mut()?.2.height = value,
            _ => set_chained(&mut self.chain, member, value)?,
        }
        Some(())
    }
}
