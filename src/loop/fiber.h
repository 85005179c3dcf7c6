/* A stack to run on, and the switch from one to another. Only the loop uses it. It is built on
 * makecontext where there is one, and else on threads that take turns. */
#ifndef DILA_LOOP_FIBER_H
#define DILA_LOOP_FIBER_H

#include "base/base.h"

#if defined(FIBERS_ON_THREADS)
#include <pthread.h>
typedef struct {
    pthread_t thread;
    bool has_turn;
} fiber_context;
#elif defined(HAVE_LIBUCONTEXT)
#include <libucontext/libucontext.h>
typedef libucontext_ucontext_t fiber_context;
#else
#include <ucontext.h>
typedef ucontext_t fiber_context;
#endif

/* Zeroed, it stands for the program's own stack. */
struct fiber {
    fiber_context context;
    void *mapping;
    const void *stack;
    size_t stack_size;
    struct fiber *resumer;
    void (*run)(void *);
    void *argument;
    bool ended;
};

void fiber_init(struct fiber *fiber, void (*run)(void *), void *argument);
void fiber_release(struct fiber *fiber);
/* Returns when something switches back to `from`, or when `to` ends. */
void fiber_switch(struct fiber *from, struct fiber *to);

#endif
