// A library for app.c that repeats a mistake, and prints for each call whether the layer looked at its stack.
// It must also be preloaded.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <stdio.h>
#include <vulkan/vulkan.h>

static int listings;

// Naming a new frame starts with a look at the list of modules.
int dl_iterate_phdr(int (*visit)(struct dl_phdr_info *, size_t, void *), void *data) {
    listings++;
    return ((__typeof__(&dl_iterate_phdr))dlsym(RTLD_NEXT, "dl_iterate_phdr"))(visit, data);
}

// Each use has a return address of its own, which the layer has yet to name.
#define ROUND(round)                                  \
    listings = 0;                                     \
    vkCreateImageView(device, info, NULL, &view);     \
    took[round] = listings ? "yes" : "no";            \
    vkDestroyImageView(device, view, NULL);

void plugin(VkDevice device, VkImageViewCreateInfo *info) {
    const char *took[4];
    VkImageView view = VK_NULL_HANDLE;
    ROUND(0) ROUND(1) ROUND(2) ROUND(3)
    printf("took a stack: %s %s %s %s.\n", took[0], took[1], took[2], took[3]);
}
