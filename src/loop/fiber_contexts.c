/* Fibers on makecontext. */
#include "loop/fiber.h"

#ifndef FIBERS_ON_THREADS

#include "base/extensions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define WITH_ASAN
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(WITH_ASAN)
#include <sanitizer/asan_interface.h>
#define LEAVING(save, to) __sanitizer_start_switch_fiber(save, (to)->stack, (to)->stack_size)
#define ARRIVED(saved, from) \
    __sanitizer_finish_switch_fiber(saved, &(from)->stack, &(from)->stack_size)
#define CLEAN(memory, size) __asan_unpoison_memory_region(memory, size)
#else
#define LEAVING(save, to) ((void)(save))
#define ARRIVED(saved, from) ((void)(saved))
#define CLEAN(memory, size) ((void)0)
#endif

#ifdef HAVE_LIBUCONTEXT
#define CONTEXT(verb) libucontext_##verb##context
#else
#define CONTEXT(verb) verb##context
#endif

/* Pages cost memory only once touched. The guard turns an overflow into a fault. */
enum { STACK_SIZE = 1024 * 1024, GUARD_SIZE = 64 * 1024 };

/* makecontext passes only ints, so the pointer travels as two. */
static void enter(unsigned first, unsigned second)
{
    const unsigned halves[2] = {first, second};
    void *pointer;
    memcpy(&pointer, halves, sizeof pointer);
    struct fiber *fiber = pointer;
    ARRIVED(NULL, fiber->resumer);
    fiber->run(fiber->argument);
    fiber->ended = true;
    fiber_switch(fiber, fiber->resumer);
}

void fiber_init(struct fiber *fiber, void (*run)(void *), void *argument)
{
    *fiber = (struct fiber){.run = run, .argument = argument, .stack_size = STACK_SIZE};
    fiber->mapping = extension_map(GUARD_SIZE + STACK_SIZE);
    if (fiber->mapping == MAP_FAILED || mprotect(fiber->mapping, GUARD_SIZE, PROT_NONE) != 0 ||
        CONTEXT(get)(&fiber->context) != 0) {
        perror("dila: cannot make a stack");
        exit(EXIT_FAILURE);
    }
    fiber->stack = fiber->context.uc_stack.ss_sp = (char *)fiber->mapping + GUARD_SIZE;
    fiber->context.uc_stack.ss_size = STACK_SIZE;
    unsigned halves[2] = {0};
    void *pointer = fiber;
    memcpy(halves, &pointer, sizeof pointer);
    CONTEXT(make)(&fiber->context, (void (*)(void))enter, 2, halves[0], halves[1]);
}

void fiber_release(struct fiber *fiber)
{
    CLEAN(fiber->mapping, GUARD_SIZE + STACK_SIZE);
    munmap(fiber->mapping, GUARD_SIZE + STACK_SIZE);
}

void fiber_switch(struct fiber *from, struct fiber *to)
{
    /* Not swapcontext: AddressSanitizer intercepts that one, and warns on stderr. */
    volatile bool resumed = false;
    void *fake_stack = NULL;
    to->resumer = from;
    CONTEXT(get)(&from->context);
    if (!resumed) {
        resumed = true;
        LEAVING(from->ended ? NULL : &fake_stack, to);
        CONTEXT(set)(&to->context);
    }
    ARRIVED(fake_stack, from->resumer);
}

#endif
