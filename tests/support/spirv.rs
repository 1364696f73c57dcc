//! SPIR-V made at test time, by Debian's `glslang-tools` and `spirv-tools`.

use std::collections::HashMap;
use std::process::Command;
use std::sync::LazyLock;

use parking_lot::Mutex;

/// Compiles GLSL for Vulkan 1.0. `stage` is a file ending such as `comp`; the `#version` line is added.
pub fn glsl(stage: &str, source: &str) -> Vec<u32> {
    glsl_with(&[], stage, source)
}

pub fn glsl_with(options: &[&str], stage: &str, source: &str) -> Vec<u32> {
    run("glslangValidator", &[&["-V", "-S", stage], options].concat(), format!("#version 460\n{source}\n").as_bytes())
}

pub fn assemble(source: &str) -> Vec<u32> {
    run("spirv-as", &["--target-env", "vulkan1.0"], source.as_bytes())
}

pub fn optimise(passes: &[&str], code: &[u32]) -> Vec<u32> {
    run("spirv-opt", passes, bytemuck::cast_slice(code))
}

/// Runs `tool OPTIONS INPUT -o OUTPUT`, once for each distinct input: starting the compiler outweighs a test.
fn run(tool: &str, options: &[&str], input: &[u8]) -> Vec<u32> {
    type Job = (String, Vec<u8>);
    static DONE: LazyLock<Mutex<HashMap<Job, Vec<u32>>>> = LazyLock::new(Mutex::default);
    let job = (format!("{tool} {options:?}"), input.to_vec());
    if let Some(code) = DONE.lock().get(&job) {
        return code.clone();
    }
    let folder = tempfile::tempdir().expect("a temporary folder");
    let [from, to] = ["input", "output"].map(|name| folder.path().join(name));
    std::fs::write(&from, input).expect("the input is written");
    let output = Command::new(tool).args(options).arg(from).arg("-o").arg(&to).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {tool}: {error}"));
    let said = [output.stdout, output.stderr, input.to_vec()].concat();
    assert!(output.status.success(), "{tool} failed: {}", String::from_utf8_lossy(&said));
    let bytes = std::fs::read(to).expect("the tool wrote its output");
    let code: Vec<u32> = bytes.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect();
    DONE.lock().insert(job, code.clone());
    code
}

/// A `comp` or `frag` shader that writes a float texel of that many components to binding 0, as HLSL can and GLSL cannot.
pub fn writing_texel(stage: &str, components: u32, is_computed: bool) -> Vec<u32> {
    let texel = ["%float", "%vec2", "%vec3", "%vec4"][components as usize - 1];
    let value = if is_computed { "%sum" } else { "%zero" };
    let (model, mode) =
        if stage == "comp" { ("GLCompute", "LocalSize 1 1 1") } else { ("Fragment", "OriginUpperLeft") };
    assemble(&format!(
        r#"OpCapability Shader  OpCapability StorageImageWriteWithoutFormat  OpMemoryModel Logical GLSL450
        OpEntryPoint {model} %main "main"  OpExecutionMode %main {mode}
        OpDecorate %target DescriptorSet 0  OpDecorate %target Binding 0  OpDecorate %target NonReadable
        %void = OpTypeVoid  %signature = OpTypeFunction %void  %int = OpTypeInt 32 1  %ivec2 = OpTypeVector %int 2
        %float = OpTypeFloat 32  %vec2 = OpTypeVector %float 2  %vec3 = OpTypeVector %float 3
        %vec4 = OpTypeVector %float 4  %origin = OpConstantNull %ivec2  %zero = OpConstantNull {texel}
        %image = OpTypeImage %float 2D 0 0 0 2 Unknown  %pointer = OpTypePointer UniformConstant %image
        %target = OpVariable %pointer UniformConstant
        %main = OpFunction %void None %signature  %1 = OpLabel  %sum = OpFAdd {texel} %zero %zero
        %loaded = OpLoad %image %target  OpImageWrite %loaded %origin {value}  OpReturn  OpFunctionEnd"#
    ))
}
