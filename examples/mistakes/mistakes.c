// The ten mistakes of docs/mistakes.md, each with its fix under FIXED. build.sh builds both programs.
// Some would crash a driver, so run them with the layer's fail action, as that page does.

#include <stdio.h>
#include <string.h>

#include "gpu.h"

#define TEXTURE (VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)
#define TARGET (VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)

static void missing_barrier(void) {
    Image albedo = make_image((Image){"albedo", .usage = TEXTURE});
    VkCommandBuffer loading = begin_commands();
    transition(loading, albedo, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    upload(loading, make_staging_buffer(256 * 256 * 4), albedo, 0, 256, 256);
#ifdef FIXED
    transition(loading, albedo, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
#endif
    end_commands(loading);
    submit(loading);

    VkCommandBuffer frame = begin_commands();
    sample(frame, make_set(make_view(albedo, VK_IMAGE_VIEW_TYPE_2D)));
    end_commands(frame);
    submit(frame);
}

static void last_mip(void) {
    Image albedo = make_image((Image){"albedo", .mips = 9, .usage = TEXTURE});
    VkImageLayout source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, target = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    VkCommandBuffer commands = begin_commands();
    transition(commands, albedo, VK_IMAGE_LAYOUT_UNDEFINED, target);
    for (uint32_t mip = 1; mip < albedo.mips; mip++) {
        transition_mip(commands, albedo, mip - 1, target, source);
        blit_mip(commands, albedo, mip);
    }
#ifdef FIXED
    transition_mip(commands, albedo, albedo.mips - 1, target, source);
#endif
    transition(commands, albedo, source, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    end_commands(commands);
    submit(commands);
}

static void missing_usage(void) {
#ifndef FIXED
    VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
#else
    VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
#endif
    Image scene = make_image((Image){"scene", .usage = usage});
    make_set(make_view(scene, VK_IMAGE_VIEW_TYPE_2D));
}

static void short_buffer(void) {
    Image photo = make_image((Image){"photo", .format = VK_FORMAT_R8G8B8A8_SRGB, .usage = TEXTURE});
    VkCommandBuffer commands = begin_commands();
    transition(commands, photo, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
#ifndef FIXED
    VkBuffer staging = make_staging_buffer(photo.width * photo.height * 3);
#else
    VkBuffer staging = make_staging_buffer(photo.width * photo.height * 4);
#endif
    upload(commands, staging, photo, 0, photo.width, photo.height);
}

static void mip_size(void) {
    Image banner = make_image((Image){"banner", .width = 256, .height = 128, .mips = 9, .usage = TEXTURE});
    VkBuffer staging = make_staging_buffer(256 * 128 * 4);
    VkCommandBuffer commands = begin_commands();
    transition(commands, banner, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (uint32_t mip = 0; mip < banner.mips; mip++) {
        uint32_t width = banner.width >> mip, height = banner.height >> mip;
#ifndef FIXED
        upload(commands, staging, banner, mip, width, height);
#else
        upload(commands, staging, banner, mip, width ? width : 1, height ? height : 1);
#endif
    }
}

static void depth_only(void) {
    VkImageUsageFlags usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    Image depth = make_image((Image){"depth", .format = VK_FORMAT_D32_SFLOAT_S8_UINT, .usage = usage});
    VkImageLayout layout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
#ifndef FIXED
    VkImageAspectFlags aspects = VK_IMAGE_ASPECT_DEPTH_BIT;
#else
    VkImageAspectFlags aspects = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
#endif
    transition_aspects(begin_commands(), depth, aspects, VK_IMAGE_LAYOUT_UNDEFINED, layout);
}

static void cube_view(void) {
#ifndef FIXED
    Image sky = make_image((Image){"sky", .layers = 6, .usage = TEXTURE});
#else
    Image sky = make_image((Image){"sky", .layers = 6, .usage = TEXTURE, .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT});
#endif
    make_view(sky, VK_IMAGE_VIEW_TYPE_CUBE);
}

static VkCommandBuffer record_frame(VkPipeline pipeline, Image target, VkImageView view) {
    VkCommandBuffer commands = begin_commands();
    transition(commands, target, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    draw(commands, pipeline, view);
    end_commands(commands);
    return commands;
}

static void pipeline_format(void) {
    Image target = make_image((Image){"target", .format = VK_FORMAT_R8G8B8A8_UNORM, .usage = TARGET});
#ifndef FIXED
    VkPipeline pipeline = make_pipeline(VK_FORMAT_B8G8R8A8_UNORM);
#else
    VkPipeline pipeline = make_pipeline(target.format);
#endif
    submit(record_frame(pipeline, target, make_view(target, VK_IMAGE_VIEW_TYPE_2D)));
}

static void still_in_use(void) {
    Image target = make_image((Image){"target", .usage = TARGET});
    VkImageView view = make_view(target, VK_IMAGE_VIEW_TYPE_2D);
    submit(record_frame(make_pipeline(target.format), target, view));
#ifdef FIXED
    vkDeviceWaitIdle(device);
#endif
    vkDestroyImageView(device, view, NULL);
}

static void resize(void) {
    Image target = make_image((Image){"target", .usage = TARGET});
    VkImageView view = make_view(target, VK_IMAGE_VIEW_TYPE_2D);
    VkPipeline pipeline = make_pipeline(target.format);
    VkCommandBuffer frame = record_frame(pipeline, target, view);

    VkImageView old_view = view;
    target = make_image((Image){"target", .width = 512, .height = 512, .usage = TARGET});
    view = make_view(target, VK_IMAGE_VIEW_TYPE_2D);
    vkDestroyImageView(device, old_view, NULL);
#ifdef FIXED
    frame = record_frame(pipeline, target, view);
#endif
    submit(frame);
}

#define NAMED(function) {#function, function}

static const struct {
    const char *name;
    void (*run)(void);
} mistakes[] = {
    NAMED(missing_barrier), NAMED(last_mip),  NAMED(missing_usage),   NAMED(short_buffer), NAMED(mip_size),
    NAMED(depth_only),      NAMED(cube_view), NAMED(pipeline_format), NAMED(still_in_use), NAMED(resize),
};

// Runs the mistake that is named, or all of them.
int main(int argc, char **argv) {
    int ran = 0;
    open_gpu();
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        if (argc > 1 && strcmp(argv[1], mistakes[i].name) != 0) continue;
        mistakes[i].run();
        vkDeviceWaitIdle(device);
        ran++;
    }
    if (!ran) fprintf(stderr, "there is no mistake named %s\n", argv[1]);
    return !ran;
}
