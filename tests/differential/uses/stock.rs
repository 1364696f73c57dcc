//! The views of one device, each made when a case first asks for it.

use std::cell::RefCell;

use ash::vk::{self, Handle};
use rustc_hash::FxHashMap;

use super::target::{PLANAR, Target};
use crate::pair::{Both, Pair, take_errors};
use crate::profiles::Profile;
use crate::random::UNKNOWN_HANDLE;
use crate::support::{Rig, view_info_for};

pub struct Stock {
    profile: &'static Profile,
    /// None for a target that is not valid.
    views: RefCell<FxHashMap<Target, Option<vk::ImageView>>>,
    /// Two that are identically defined and one that differs, where the device can convert.
    pub conversions: Vec<vk::SamplerYcbcrConversion>,
}

impl Stock {
    pub fn new(rig: &Rig, profile: &'static Profile) -> Self {
        let plain = Rig::conversion_info(PLANAR);
        let infos = [plain, plain, plain.ycbcr_model(vk::SamplerYcbcrModelConversion::YCBCR_709)];
        let conversions = infos.iter().filter(|_| profile.converts_ycbcr(rig.backend)).map(|info| rig.conversion(info));
        Self { profile, views: RefCell::default(), conversions: conversions.collect() }
    }

    pub fn view(&self, target: &Target) -> vk::ImageView {
        if target.unknown { Handle::from_raw(UNKNOWN_HANDLE) } else { self.views.borrow()[target].unwrap() }
    }

    fn create(&self, rig: &Rig, target: &Target) -> Option<vk::ImageView> {
        let case = target.image();
        let is_enabled = (target.view_usage.is_none() || self.profile.has_view_usage())
            && (target.stencil_usage.is_none() || self.profile.has_stencil_usage())
            && (!target.listed || self.profile.has_format_list());
        let image = (is_enabled && case.is_supported(rig)).then(|| case.create(rig))??;
        let mut info =
            view_info_for(image.handle, target.format).view_type(target.view_type).subresource_range(target.range());
        rig.defer(move |rig| image.destroy(rig));

        info.components.r = target.red;
        let mut usage = target.view_usage.map(|usage| vk::ImageViewUsageCreateInfo::default().usage(usage));
        let mut conversion = target
            .conversion
            .map(|index| vk::SamplerYcbcrConversionInfo::default().conversion(self.conversions[index]));
        info = usage.iter_mut().fold(info, |info, usage| info.push_next(usage));
        info = conversion.iter_mut().fold(info, |info, conversion| info.push_next(conversion));
        let view = rig.create_view(&info).ok()?;
        rig.defer(move |rig| rig.destroy_view(view));
        Some(view)
    }
}

impl Both<Stock> {
    /// Whether both devices now have such a view. Other families compare the verdicts on its creation.
    pub fn provide(&self, pair: &Pair, target: &Target) -> bool {
        if let Some(view) = self.ours.views.borrow().get(target) {
            return view.is_some();
        }
        let khronos = self.khronos.create(&pair.khronos, target);
        let ours = khronos.and_then(|_| self.ours.create(&pair.ours, target));
        pair.map(take_errors);
        self.khronos.views.borrow_mut().insert(*target, khronos);
        self.ours.views.borrow_mut().insert(*target, ours);
        ours.is_some()
    }
}
