// A program that calls Vulkan where a process is ending, has forked, or is unloading a library.
// Usage: endings WHEN [mistake]. Built with -DPLUGIN, it is the library that "unload" and "fini" load.
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

#define CHECK(call) \
    if ((call) != VK_SUCCESS) { \
        fprintf(stderr, "%s failed\n", #call); \
        _exit(70); \
    }

typedef struct {
    VkInstance instance;
    VkPhysicalDevice physical;
    VkDevice device;
} Gpu;

static Gpu gpu;
static int makes_mistake;

static void create_instance(Gpu *made) {
    VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
    VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    CHECK(vkCreateInstance(&info, NULL, &made->instance));
    vkEnumeratePhysicalDevices(made->instance, &(uint32_t){1}, &made->physical);
}

static void create_device(Gpu *made) {
    VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo info = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1,
                               .pQueueCreateInfos = &queue};
    CHECK(vkCreateDevice(made->physical, &info, NULL, &made->device));
}

// No command here has been called before, and the layer has yet to ask the driver about the format.
static void use_an_image(VkDevice device) {
    VkImageCreateInfo info = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D,
                              .format = VK_FORMAT_R8G8B8A8_UNORM, .extent = {8, 8, 1}, .mipLevels = 1, .arrayLayers = 1,
                              .samples = VK_SAMPLE_COUNT_1_BIT, .usage = VK_IMAGE_USAGE_SAMPLED_BIT};
    VkImage image;
    CHECK(vkCreateImage(device, &info, NULL, &image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, image, &needs);
    VkMemoryAllocateInfo allocation = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size};
    VkDeviceMemory memory;
    CHECK(vkAllocateMemory(device, &allocation, NULL, &memory));
    CHECK(vkBindImageMemory(device, image, memory, 0));
    VkImageViewCreateInfo view_info = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = image, .format = info.format,
                                       .viewType = makes_mistake ? VK_IMAGE_VIEW_TYPE_1D : VK_IMAGE_VIEW_TYPE_2D,
                                       .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    VkImageView view;
    CHECK(vkCreateImageView(device, &view_info, NULL, &view));
    vkDestroyImageView(device, view, NULL);
    vkDestroyImage(device, image, NULL);
    vkFreeMemory(device, memory, NULL);
}

static void finish(Gpu *used) {
    CHECK(vkDeviceWaitIdle(used->device));
    use_an_image(used->device);
    vkDestroyDevice(used->device, NULL);
    vkDestroyInstance(used->instance, NULL);
    puts("finished");
    fflush(stdout);
}

#ifdef PLUGIN

void start(int mistake) {
    makes_mistake = mistake;
    create_instance(&gpu);
    create_device(&gpu);
}

__attribute__((destructor)) static void stop(void) { finish(&gpu); }

#else

static void finish_at_exit(void) { finish(&gpu); }

static void wait_at_exit(void) {
    CHECK(vkDeviceWaitIdle(gpu.device));
    puts("finished");
}

static void finish_with_thread(void *used) { finish(used); }

static void *end_a_thread(void *key) {
    use_an_image(gpu.device);
    pthread_setspecific(*(pthread_key_t *)key, &gpu);
    return NULL;
}

static void wait_for(pid_t child) {
    int status;
    if (waitpid(child, &status, 0) != child || status != 0) {
        fprintf(stderr, "a child ended with status %#x\n", status);
        _exit(71);
    }
}

static atomic_int passes, stops;

// Each pass takes the locks that the layer keeps for the whole process.
static void *keep_busy(void *unused) {
    PFN_vkGetPhysicalDeviceToolPropertiesEXT list_tools =
        (PFN_vkGetPhysicalDeviceToolPropertiesEXT)vkGetInstanceProcAddr(gpu.instance, "vkGetPhysicalDeviceToolPropertiesEXT");
    while (!stops) {
        list_tools(gpu.physical, &(uint32_t){0}, NULL);
        use_an_image(gpu.device);
        passes++;
    }
    return unused;
}

// Each child has a Vulkan instance of its own, as in a test runner.
static void fork_while_busy(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, keep_busy, NULL);
    // The first finding at a place takes a lock of the C library's, which no child can get back.
    while (!passes) usleep(1000);
    for (int count = 0; count < 25; count++) {
        pid_t child = fork();
        if (child == 0) {
            alarm(60);
            Gpu own;
            create_instance(&own);
            create_device(&own);
            finish(&own);
            _exit(0);
        }
        wait_for(child);
    }
    stops = 1;
    pthread_join(thread, NULL);
}

int main(int count, char **arguments) {
    const char *when = arguments[1];
    makes_mistake = count > 2;
    if (!strcmp(when, "unload") || !strcmp(when, "fini")) {
        void *plugin = dlopen("./plugin.so", RTLD_NOW);
        ((void (*)(int))dlsym(plugin, "start"))(makes_mistake);
        return !strcmp(when, "unload") && dlclose(plugin);
    }
    create_instance(&gpu);
    // A handler runs after those that are registered later, such as a layer's for what it sets up with a device.
    if (!strcmp(when, "wait-at-exit")) atexit(wait_at_exit);
    if (!strcmp(when, "early-exit")) atexit(finish_at_exit);
    create_device(&gpu);
    if (!strcmp(when, "late-exit")) atexit(finish_at_exit);
    if (!strcmp(when, "thread-exit")) {
        pthread_key_t key;
        pthread_t thread;
        pthread_key_create(&key, finish_with_thread);
        pthread_create(&thread, NULL, end_a_thread, &key);
        pthread_join(thread, NULL);
    }
    if (!strcmp(when, "fork")) {
        pid_t child = fork();
        // The driver's threads are gone, so the child can neither wait for the device nor destroy it.
        if (child == 0) use_an_image(gpu.device), _exit(0);
        wait_for(child);
        finish(&gpu);
    }
    if (!strcmp(when, "busy-fork")) fork_while_busy(), finish(&gpu);
    return 0;
}

#endif
