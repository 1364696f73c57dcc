#version 460
#extension GL_EXT_nonuniform_qualifier : require
layout(binding = 0) uniform sampler2DShadow shadow;
layout(binding = 1) uniform samplerCube skies[4];
layout(binding = 2) uniform isampler2DMS samples;
layout(binding = 3, input_attachment_index = 0) uniform subpassInput before;
layout(location = 0) flat in int choice;
layout(location = 0) out vec4 color;

void main() {
    color = subpassLoad(before) * texture(shadow, vec3(0)) + textureSize(skies[0], 0).x;
    switch (choice) {
        case 0: discard;
        case 1: color += textureGather(skies[nonuniformEXT(choice)], vec3(1)); break;
        default: color += texelFetch(samples, ivec2(0), 1);
    }
}
