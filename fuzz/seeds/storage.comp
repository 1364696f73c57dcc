#version 460
layout(binding = 0, r32ui) uniform uimage2D counters[2];
layout(binding = 1) uniform writeonly image3D volume;
layout(set = 1, binding = 0) uniform texture2DArray layers;
layout(set = 1, binding = 1) uniform sampler filtering;
layout(constant_id = 0) const int chosen = 1;
layout(constant_id = 1) const bool detailed = true;
layout(push_constant) uniform Pushed { int count; };

vec4 sampled(texture2DArray image, sampler how) { return textureLod(sampler2DArray(image, how), vec3(0), 0); }

bool is_wanted(int level, out int next) { next = level + 1; return detailed && level * 2 > chosen; }

void main() {
    int next;
    if (is_wanted(1, next)) imageStore(counters[next % 2], ivec2(0), uvec4(0));
    imageAtomicAdd(counters[chosen], ivec2(0), 1u);
    for (int i = 0; i < count; i++) {
        if (i == 3) return;
        imageStore(volume, ivec3(i), sampled(layers, filtering) + imageLoad(counters[i], ivec2(0)));
    }
}
