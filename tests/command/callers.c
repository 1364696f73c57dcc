// A library for app.c whose one faulty line is reached in many ways. It is built as C and as C++.

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define APART __attribute__((noinline))

static VkDevice device;
static VkImageViewCreateInfo *info;
static VkImageView view;
// Keeps functions different, so that no compiler folds them by chance, and a call that it follows from being a jump.
static volatile int work;

static APART void make_view(int unused, int tag) {
    work = tag;
    vkCreateImageView(device, info, NULL, &view);
    vkDestroyImageView(device, view, NULL);
}

static void inlined(void) { make_view(0, 1); work = 1; }

static APART void by_jump(void) { make_view(0, 2); }

static APART void middle_jump(void) { make_view(0, 3); }
static APART void by_two_jumps(void) { work = 4; middle_jump(); }

APART void exported_jump(void) { make_view(0, 5); }

static APART void first_in_table(void) { make_view(0, 6); }
static APART void second_in_table(void) { make_view(0, 7); }
static void (*volatile table[])(void) = {first_in_table, second_in_table};

// Its Vulkan call is the jump.
static APART void create(void) { vkCreateImageView(device, info, NULL, &view); }

static void walk(int depth) {
    if (depth) walk(depth - 1);
    else make_view(0, 8);
    work = 8;
}

static __attribute__((cold)) APART void rarely(int tag) { make_view(0, tag); work = 9; }

static void *worker(void *unused) { make_view(0, 10); work = 10; return NULL; }

static APART void new_caller(void) { make_view(0, 11); work = 11; } // at:new

static APART void new_jump(void) { make_view(0, 12); }

// gcc folds these into one.
static APART void twin(void) { make_view(0, 13); work = 13; }
static APART void other_twin(void) { make_view(0, 13); work = 13; }

#ifdef __cplusplus
#include <functional>
#include <thread>

namespace gfx {
namespace {
template <class T> struct Pool {
    Pool() { make_view(0, 20); work = 20; }
    ~Pool() { make_view(0, 21); work = 21; }
    template <class U> APART U make(U tag) const { make_view(0, tag); return tag + work; }
    void operator+=(T tag) { make_view(0, tag); work = 22; }
};
}

struct Pass { virtual void draw() = 0; };
struct Named { virtual void name() {} };
struct Sky : Named, Pass { APART void draw() override { make_view(0, 23); work = 23; } };

void load() {
    Pool<int> pool;
    pool.make(24);
    pool.make(25L);
    pool += 26;
    Sky sky;
    Pass *volatile pass = &sky;
    pass->draw();
    std::function<void()> later = [] { make_view(0, 27); work = 27; };
    later();
    [](auto tag) { make_view(0, tag); work = 28; }(28);
    void (*volatile pointer)() = [] { make_view(0, 29); work = 29; };
    pointer();
    std::thread([] { make_view(0, 30); work = 30; }).join();
}
}

extern "C"
#endif
void plugin(VkDevice given_device, VkImageViewCreateInfo *given_info) {
    const char *extra = getenv("EXTRA") ? getenv("EXTRA") : "";
    device = given_device;
    info = given_info;
    inlined();
    if (strcmp(extra, "instead")) by_jump();
    by_two_jumps();
    exported_jump();
    for (work = 0; work < 2;) { int next = work + 1; table[work](); work = next; }
    create();
    vkDestroyImageView(device, view, NULL);
    walk(strlen(extra) * 10);
    if (work == 8) rarely(9);
    twin();
    other_twin();
    pthread_t thread;
    pthread_create(&thread, NULL, worker, NULL);
    pthread_join(thread, NULL);
#ifdef __cplusplus
    gfx::load();
#endif
    if (!strcmp(extra, "new")) {
        new_caller();
        inlined(); // at:again
    }
    if (!strcmp(extra, "instead")) new_jump();
    work = 0;
}
