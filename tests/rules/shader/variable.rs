//! A shader of one variable and the view that is bound to it, to both of which a help can be applied.

use ash::vk;

use super::dispatch;
use super::real_draw::draw_in_pass;
use crate::case::{Case, Create, Type};
use crate::descriptor::{COMBINED, Kind};
use crate::help::{Edit, Repairable, follow, number};
use crate::support::descriptors::{Compute, binding, descriptor};
use crate::support::{Backend, Message, Rig, spirv};

/// A variable `v` in binding 0, what is done with it, and with which sampler.
#[derive(Clone, Copy)]
pub struct Shader {
    pub variable: &'static str,
    pub statement: &'static str,
    pub sampler: vk::SamplerCreateInfo<'static>,
}

pub fn shader(variable: &'static str, statement: &'static str) -> Shader {
    Shader { variable, statement, sampler: Default::default() }
}

pub fn sampling(sampler: vk::SamplerCreateInfo<'static>) -> Shader {
    Shader { sampler, ..shader("uniform sampler2D", "textureLod(v, vec2(0), 0)") }
}

impl Shader {
    /// Dispatches and draws on each of the case's drivers. A rule of the commands is given without their name.
    #[track_caller]
    pub fn with(self, case: &Case, rule: Option<&str>) {
        let named = |command: &str| {
            rule.map(|rule| if rule.starts_with("Runtime") { rule.into() } else { format!("{command}-{rule}") })
        };
        let access = Access { shader: self, view: case.clone() };
        for rig in case.rigs() {
            let compute = access.compute(&rig);
            let findings = dispatch(&rig, compute, named("vkCmdDispatch").as_deref().as_slice());
            draw_in_pass(&rig, &self.code("frag"), compute, named("vkCmdDraw").as_deref().as_slice());
            if rig.backend == Backend::Fake {
                follow(&access, &findings, |repaired| dispatch(&rig, repaired.compute(&rig), &[]));
            }
        }
    }

    fn code(&self, stage: &str) -> Vec<u32> {
        let Self { variable, statement, .. } = self;
        let extensions =
            ["shader_image_load_formatted", "shader_image_int64", "shader_explicit_arithmetic_types_int64"];
        let header = extensions.map(|name| format!("#extension GL_EXT_{name} : enable\n")).concat();
        spirv::glsl(stage, &format!("{header} layout(binding = 0) {variable} v; void main() {{ {statement}; }}"))
    }

    /// Gives the variable another GLSL type, of which the shader then asks the size.
    fn declare_as(&mut self, name: &str) -> Option<()> {
        self.variable = format!("{} {name}", self.variable.rsplit_once(' ')?.0).leak();
        self.statement = if name.contains("image") { "imageSize(v)" } else { "textureSize(v, 0)" };
        Some(())
    }

    /// Changes one operand of the variable's `OpTypeImage`, and the coordinates to suit.
    fn declare(&mut self, operand: &str, value: &str) -> Option<()> {
        let (qualifiers, name) = self.variable.rsplit_once(' ')?;
        let kind = if name.contains("image") { "image" } else { "sampler" };
        let (mut scalar, shape) = name.split_once(kind)?;
        let (mut ms, array) = (shape.contains("MS"), shape.contains("Array"));
        let dim = shape.trim_end_matches("Array").trim_end_matches("MS");
        match (operand, value) {
            ("MS", _) => ms = value == "1",
            ("the variable's scalar", "floats") => scalar = "",
            ("the variable's scalar", "signed") => scalar = "i",
            ("the variable's scalar", "unsigned") | ("the variable's width", "32-bit") => scalar = "u",
            ("the variable's width", "64-bit") => scalar = "u64",
            _ => return None,
        }
        if kind == "sampler" {
            let coordinates = usize::from(array) + if dim == "2D" { 2 } else { 3 };
            self.statement = match ms {
                true => format!("texelFetch(v, ivec{coordinates}(0), 0)").leak(),
                false => format!("textureLod(v, vec{coordinates}(1), 0)").leak(),
            };
        }
        let (ms, array) = (if ms { "MS" } else { "" }, if array { "Array" } else { "" });
        self.variable = format!("{qualifiers} {scalar}{kind}{dim}{ms}{array}").leak();
        Some(())
    }
}

#[derive(Clone)]
pub struct Access {
    pub shader: Shader,
    pub view: Case,
}

impl Access {
    /// The shader's pipeline, and a set that holds the view.
    #[track_caller]
    pub fn compute(&self, rig: &Rig) -> Compute {
        let kind = if self.shader.variable.contains("image") { Kind::STORAGE_IMAGE } else { COMBINED };
        let compute = rig.compute(&self.shader.code("comp"), &[binding(0, kind)]);
        let image = descriptor(self.view.live_view(rig)).sampler(rig.sampler(&self.shader.sampler));
        rig.expect_silence(|| rig.write_images(compute.set, 0, kind, &[image]));
        compute
    }
}

impl Repairable for Access {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let Edit::Set { member, value } = edit else { return None };
        let sampler = &mut self.shader.sampler;
        match (member.as_str(), value.as_str()) {
            ("magFilter", _) => sampler.mag_filter = vk::Filter::from_raw(number(value)? as i32),
            ("minFilter", _) => sampler.min_filter = vk::Filter::from_raw(number(value)? as i32),
            ("mipmapMode", "VK_SAMPLER_MIPMAP_MODE_NEAREST") => sampler.mipmap_mode = vk::SamplerMipmapMode::NEAREST,
            ("unnormalizedCoordinates", _) => sampler.unnormalized_coordinates = number(value)? as u32,
            ("the variable's type", _) => self.shader.declare_as(value)?,
            // A view of another type may well be of another image.
            ("the view's viewType", _) => {
                let layered = self.view.image(|i| i.image_type(vk::ImageType::TYPE_2D).extent(i.extent.depth(1)));
                let cubes = layered.flags(Create::CUBE_COMPATIBLE).image_layers(6);
                self.view = cubes.view_type(Type::from_raw(number(value)? as i32));
            }
            _ => self.shader.declare(member, value).or_else(|| self.view.apply(edit, finding))?,
        }
        Some(())
    }
}
