//! A conversion, described in one expression.

use ash::vk;

use crate::bind::binding::{TWO_PLANES, judge_call};
use crate::case::*;
use crate::support::{Chain, RawStruct, Rig};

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
        self.draws_all(&[]);
    }

    #[track_caller]
    pub fn draws(&self, rule: &str) {
        self.draws_all(&[rule]);
    }

    #[track_caller]
    pub fn draws_all(&self, rules: &[&str]) {
        for rig in self.device.rigs() {
            self.judge(&rig, rules);
        }
    }

    #[track_caller]
    pub fn judge(&self, rig: &Rig, rules: &[&str]) {
        let info = Info { p_next: self.chain.head(), ..self.info };
        // SAFETY: the chain outlives the call, and the layer keeps an invalid one from the driver.
        judge_call(rig, CREATE, rules, || unsafe {
            let created = rig.device.create_sampler_ycbcr_conversion(&info, None);
            let destroyed = created.map(|conversion| rig.device.destroy_sampler_ycbcr_conversion(conversion, None));
            destroyed.err().unwrap_or(vk::Result::SUCCESS)
        });
    }
}
