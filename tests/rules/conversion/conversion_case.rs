//! A conversion, described in one expression.

use std::ffi::c_void;

use ash::vk;

use crate::case::*;
use crate::help::{Edit, Repairable, follow, number, remove_struct};
use crate::support::{Chain, Message, RawStruct, Rig};

pub type Info = vk::SamplerYcbcrConversionCreateInfo<'static>;

pub const CREATE: [&str; 2] = ["vkCreateSamplerYcbcrConversion", "VkSamplerYcbcrConversionCreateInfo"];

#[derive(Clone)]
pub struct Conversion {
    device: Case,
    info: Info,
    chain: Chain,
}

/// Of a 420 format, with cosited chroma, the identity model and the full range.
pub fn conversion_on(device: &Case) -> Conversion {
    Conversion { device: device.clone(), info: Rig::conversion_info(TWO_PLANES), chain: Chain::new() }
}

pub fn conversion() -> Conversion {
    conversion_on(&case().ycbcr())
}

/// On the fake, where every format can be converted.
pub fn conversion_of(format: Format) -> Conversion {
    conversion_on(&fake().ycbcr()).format(format)
}

impl Conversion {
    pub fn with(&self, edit: impl FnOnce(Info) -> Info) -> Self {
        Self { info: edit(self.info), ..self.clone() }
    }

    pub fn format(&self, format: Format) -> Self {
        self.with(|info| info.format(format))
    }

    pub fn swizzle(&self, [r, g, b, a]: [Swizzle; 4]) -> Self {
        self.with(|info| info.components(vk::ComponentMapping { r, g, b, a }))
    }

    pub fn chained(&self, item: impl Into<RawStruct>) -> Self {
        Self { chain: self.chain.clone().with(item), ..self.clone() }
    }

    #[track_caller]
    pub fn is_valid(&self) {
        self.reports_all(&[]);
    }

    #[track_caller]
    pub fn reports(&self, rule: &str) {
        self.reports_all(&[rule]);
    }

    #[track_caller]
    pub fn reports_all(&self, rules: &[&str]) {
        for rig in self.device.rigs() {
            self.judge(&rig, rules);
        }
    }

    #[track_caller]
    pub fn judge(&self, rig: &Rig, rules: &[&str]) {
        let findings = judge_call(rig, CREATE, rules, || self.create(rig));
        if rig.backend == Backend::Fake {
            follow(self, &findings, Self::findings);
        }
    }

    /// What it reports on the fake driver.
    pub fn findings(&self) -> Vec<Message> {
        let rig = self.device.fake_rig();
        rig.capture(|| self.create(&rig)).1
    }

    fn create(&self, rig: &Rig) -> vk::Result {
        self.create_with(rig, self.chain.head())
    }

    /// Creates and destroys it with another chain than its own.
    pub fn create_with(&self, rig: &Rig, p_next: *const c_void) -> vk::Result {
        let info = Info { p_next, ..self.info };
        // SAFETY: the chain outlives the call, and the layer keeps an invalid one from the driver.
        unsafe {
            let created = rig.device.create_sampler_ycbcr_conversion(&info, None);
            let destroyed = created.map(|conversion| rig.device.destroy_sampler_ycbcr_conversion(conversion, None));
            destroyed.err().unwrap_or(vk::Result::SUCCESS)
        }
    }
}

impl Repairable for Conversion {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let (member, value) = match edit {
            Edit::Set { member, value } => (member.as_str(), number(value)? as i32),
            Edit::Remove { what, .. } => return remove_struct(&mut self.chain, what),
            Edit::Barrier { .. } => return None,
            Edit::Enable(_) => return self.device.apply(edit, finding),
            Edit::Add { .. } => return None,
        };
        let info = &mut self.info;
        match member {
            "sType" => info.s_type = vk::StructureType::from_raw(value),
            "format" => info.format = Format::from_raw(value),
            "components.r" => info.components.r = Swizzle::from_raw(value),
            "components.g" => info.components.g = Swizzle::from_raw(value),
            "components.b" => info.components.b = Swizzle::from_raw(value),
            "components.a" => info.components.a = Swizzle::from_raw(value),
            "ycbcrModel" => info.ycbcr_model = vk::SamplerYcbcrModelConversion::from_raw(value),
            "ycbcrRange" => info.ycbcr_range = vk::SamplerYcbcrRange::from_raw(value),
            "xChromaOffset" => info.x_chroma_offset = vk::ChromaLocation::from_raw(value),
            "yChromaOffset" => info.y_chroma_offset = vk::ChromaLocation::from_raw(value),
            "chromaFilter" => info.chroma_filter = vk::Filter::from_raw(value),
            "forceExplicitReconstruction" => info.force_explicit_reconstruction = value as u32,
            _ => return None,
        }
        Some(())
    }
}
