#version 450

layout(binding = 0) uniform sampler2D image;
shared vec4 texel;

void main() { texel = textureLod(image, vec2(0.5), 0); }
