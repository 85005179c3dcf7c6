/* Fibers with POSIX alone: a thread each, of which only one ever has the turn. */
#include "loop/fiber.h"

#ifdef FIBERS_ON_THREADS

#include <stdio.h>
#include <stdlib.h>

enum { STACK_SIZE = 1024 * 1024 };

/* Global, so that a zeroed fiber needs no setting up. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t turn_passed = PTHREAD_COND_INITIALIZER;

static void await_turn(struct fiber *fiber)
{
    pthread_mutex_lock(&lock);
    while (!fiber->context.has_turn)
        pthread_cond_wait(&turn_passed, &lock);
    fiber->context.has_turn = false;
    pthread_mutex_unlock(&lock);
}

static void give_turn(struct fiber *fiber)
{
    pthread_mutex_lock(&lock);
    fiber->context.has_turn = true;
    pthread_cond_broadcast(&turn_passed);
    pthread_mutex_unlock(&lock);
}

static void *enter(void *argument)
{
    struct fiber *fiber = argument;
    await_turn(fiber);
    fiber->run(fiber->argument);
    fiber->ended = true;
    give_turn(fiber->resumer);
    return NULL;
}

void fiber_init(struct fiber *fiber, void (*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    *fiber = (struct fiber){.run = run, .argument = argument};
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    if (pthread_create(&fiber->context.thread, &attributes, enter, fiber) != 0) {
        fputs("dila: cannot start a thread\n", stderr);
        exit(EXIT_FAILURE);
    }
    pthread_attr_destroy(&attributes);
}

void fiber_release(struct fiber *fiber)
{
    pthread_join(fiber->context.thread, NULL);
}

void fiber_switch(struct fiber *from, struct fiber *to)
{
    to->resumer = from;
    give_turn(to);
    await_turn(from);
}

#endif
