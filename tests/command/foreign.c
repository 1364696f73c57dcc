// A library for app.c that makes a valid and an invalid view on the kind of stack that $STACK names. For x86-64.

#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <vulkan/vulkan.h>

enum { PAGE = 4096 };
static const uintptr_t NOWHERE = 0xdeaddeaddeaddead;

static VkDevice device;
static VkImageViewCreateInfo *invalid;
static size_t stack_size;

static void make_views(void) {
    VkImageViewCreateInfo valid = *invalid;
    valid.viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY;
    VkImageView views[2] = {0};
    vkCreateImageView(device, &valid, NULL, &views[0]);
    vkCreateImageView(device, invalid, NULL, &views[1]); // at:invalid
    vkDestroyImageView(device, views[0], NULL);
    vkDestroyImageView(device, views[1], NULL);
}

// Its frame takes a walk across pages.
static void job(void) {
    volatile char large[2 * PAGE];
    large[0] = 0;
    make_views(); // at:job
    large[1] = large[0];
}

// Between two guard pages.
static char *new_stack(void) {
    char *all = mmap(NULL, stack_size + 2 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED || mprotect(all + PAGE, stack_size, PROT_READ | PROT_WRITE)) exit(80);
    return all + PAGE;
}

// Starts a fiber as coroutine libraries do, with `last` as the return address at its top. `rbp` is left as given.
void run_fiber(char *top, uintptr_t last, uintptr_t rbp, void (*function)(void));
__asm__(".text\n.globl run_fiber\n.hidden run_fiber\nrun_fiber:\n"
        "push %rbp; push %rbx; mov %rsp, %rbx; mov %rdx, %rbp; mov %rdi, %rsp; push %rsi\n"
        ".cfi_startproc\n"
        "sub $8, %rsp\n.cfi_adjust_cfa_offset 8\ncall *%rcx\n"
        "mov %rbx, %rsp; pop %rbx; pop %rbp; ret\n"
        ".cfi_endproc\n"
        // Return addresses that are in a module, but that no call has left.
        ".cfi_startproc\nnop\n.globl with_rule\n.hidden with_rule\nwith_rule: ud2\n.cfi_endproc\n"
        "nop\n.globl without_rule\n.hidden without_rule\nwithout_rule: ud2\n");
extern char with_rule[], without_rule[];

static void on_context(void) {
    ucontext_t back, fiber;
    getcontext(&fiber);
    fiber.uc_stack = (stack_t){.ss_sp = new_stack(), .ss_size = stack_size};
    fiber.uc_link = &back;
    makecontext(&fiber, job, 0);
    swapcontext(&back, &fiber);
}

static void handle(int signal) { job(); }

static void on_signal_stack(void) {
    sigaltstack(&(stack_t){.ss_sp = new_stack(), .ss_size = stack_size}, NULL);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = handle, .sa_flags = SA_ONSTACK}, NULL);
    raise(SIGUSR1);
}

// Code in no module, which calls `function` with nonsense in rbp.
static void *compile(void *function) {
    // push %rbp; movabs $NOWHERE, %rbp; movabs $function, %rax; call *%rax; pop %rbp; ret
    unsigned char code[] = {0x55, 0x48, 0xbd, [11] = 0x48, 0xb8, [21] = 0xff, 0xd0, 0x5d, 0xc3};
    memcpy(code + 3, &NOWHERE, 8);
    memcpy(code + 13, &function, 8);
    char *page = new_stack();
    memcpy(page, code, sizeof code);
    if (mprotect(page, PAGE, PROT_READ | PROT_EXEC)) exit(81);
    return page;
}

static void from_compiled_code(void) {
    VkImageView view = VK_NULL_HANDLE;
    ((PFN_vkCreateImageView)compile(vkCreateImageView))(device, invalid, NULL, &view);
    ((PFN_vkDestroyImageView)compile(vkDestroyImageView))(device, view, NULL);
}

// Both walks read the word above the fiber's top, which is gone by the second.
static void on_reused_stack(void) {
    char *top = new_stack() + stack_size - PAGE;
    run_fiber(top, (uintptr_t)with_rule, 0, job);
    munmap(top, PAGE);
    run_fiber(top, (uintptr_t)with_rule, 0, job);
}

void plugin(VkDevice given, VkImageViewCreateInfo *info) {
    const char *kind = getenv("STACK"), *kilobytes = getenv("STACK_KB");
    device = given, invalid = info, stack_size = (kilobytes ? atoi(kilobytes) : 512) * 1024;
    char *top = new_stack() + stack_size;
    if (!strcmp(kind, "sentinel")) run_fiber(top, NOWHERE, NOWHERE, job);
    else if (!strcmp(kind, "past-the-top")) run_fiber(top, (uintptr_t)with_rule, 0, job);
    else if (!strcmp(kind, "wild-frame-pointer")) run_fiber(top, (uintptr_t)without_rule, (uintptr_t)top + 64, job);
    else if (!strcmp(kind, "reused")) on_reused_stack();
    else if (!strcmp(kind, "context")) on_context();
    else if (!strcmp(kind, "signal")) on_signal_stack();
    else if (!strcmp(kind, "compiled")) ((void (*)(void))compile(job))();
    else if (!strcmp(kind, "compiled-caller")) from_compiled_code();
    else exit(82);
    puts("survived");
}
