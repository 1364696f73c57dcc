// A library for app.c that repeats a mistake, and prints for each call whether the layer looked at its stack.
// It must also be preloaded.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <stdio.h>
#include <vulkan/vulkan.h>

static int listings;

// Naming the frames of a stack starts with a look at the list of modules.
int dl_iterate_phdr(int (*visit)(struct dl_phdr_info *, size_t, void *), void *data) {
    listings++;
    return ((__typeof__(&dl_iterate_phdr))dlsym(RTLD_NEXT, "dl_iterate_phdr"))(visit, data);
}

void plugin(VkDevice device, VkImageViewCreateInfo *info) {
    const char *took[4];
    for (int round = 0; round < 4; round++) {
        VkImageView view = VK_NULL_HANDLE;
        listings = 0;
        vkCreateImageView(device, info, NULL, &view);
        took[round] = listings ? "yes" : "no";
        vkDestroyImageView(device, view, NULL);
    }
    printf("took a stack: %s %s %s %s.\n", took[0], took[1], took[2], took[3]);
}
