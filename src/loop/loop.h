/* The one select loop, and the tasks that take turns on it.
 *
 * A task is a function with a stack of its own. It reads top to bottom, and wherever it waits the
 * loop runs the others, so nothing needs a lock and nothing blocks. The code that made the loop is
 * a task too: the loop turns whenever that code waits. */
#ifndef DILA_LOOP_LOOP_H
#define DILA_LOOP_LOOP_H

#include "base/base.h"

struct loop;
struct task;

/* A virtual clock jumps to the next deadline whenever nothing is ready. */
enum clock_kind { CLOCK_KIND_REAL, CLOCK_KIND_VIRTUAL };
enum io { IO_READ, IO_WRITE };

struct loop *loop_new(enum clock_kind clock);
/* Every task must have been stopped. */
void loop_free(struct loop *loop);
usec loop_now(const struct loop *loop);
struct task *loop_task(const struct loop *loop);

/* The task first runs when the caller next waits. Its owner must task_stop it. */
struct task *task_start(struct loop *loop, void (*run)(void *), void *argument);
/* Cancels a task, waits for its end and frees it. Takes NULL. */
void task_stop(struct task *task);
/* Ends the task's present or next task_wait early. Takes NULL. */
void task_poke(struct task *task);

/* Cancelling asks a task to wind up: its waits fail until it forgives. */
void task_cancel(struct task *task);
bool task_cancelled(const struct loop *loop);
void task_forgive(struct loop *loop);
/* Between these two, cancellation is held back: for putting things back in order. They nest. */
void task_shield(struct loop *loop);
void task_unshield(struct loop *loop);

/* Waits for `fd` (or -1), the deadline or a poke. True if `fd` is ready. */
bool task_wait(struct loop *loop, int fd, enum io io, usec deadline);
/* As task_wait, but only cancellation ends it early. */
bool task_wait_io(struct loop *loop, int fd, enum io io, usec deadline);
/* False if cancelled. */
bool task_sleep(struct loop *loop, usec duration);
/* Lets every other task that is ready run first. */
void task_yield(struct loop *loop);

#endif
