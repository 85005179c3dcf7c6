#include "loop/loop.h"

#include "loop/fiber.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/select.h>
#include <time.h>

struct task {
    struct loop *loop;
    struct task *next, *stopper;
    struct fiber fiber;
    int fd;
    enum io io;
    usec deadline;
    bool ready, poked, cancelled;
    unsigned shields;
};

struct loop {
    struct task root; /* heads the list of tasks */
    struct task *running;
    enum clock_kind clock;
    usec virtual_now;
};

struct loop *loop_new(enum clock_kind clock)
{
    struct loop *loop = allocate(sizeof *loop);
    loop->root.loop = loop;
    loop->running = &loop->root;
    loop->clock = clock;
    loop->virtual_now = SECONDS(1000);
    return loop;
}

void loop_free(struct loop *loop)
{
    free(loop);
}

usec loop_now(const struct loop *loop)
{
    if (loop->clock == CLOCK_KIND_VIRTUAL)
        return loop->virtual_now;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return SECONDS(now.tv_sec) + now.tv_nsec / 1000;
}

struct task *loop_task(const struct loop *loop)
{
    return loop->running;
}

static bool watches(const struct task *task)
{
    return !task->fiber.ended && task->fd >= 0 && task->fd < FD_SETSIZE;
}

/* The only place where the program waits. */
static void select_once(struct loop *loop)
{
    fd_set sets[2];
    FD_ZERO(&sets[IO_READ]);
    FD_ZERO(&sets[IO_WRITE]);
    int highest = -1;
    usec deadline = NEVER;
    for (const struct task *task = &loop->root; task; task = task->next) {
        if (!task->fiber.ended)
            deadline = LESSER(deadline, task->poked ? 0 : task->deadline);
        if (watches(task)) {
            FD_SET(task->fd, &sets[task->io]);
            highest = GREATER(highest, task->fd);
        }
    }

    bool virtual = loop->clock == CLOCK_KIND_VIRTUAL;
    usec left = virtual ? 0 : deadline - loop_now(loop);
    left = GREATER(left, 0);
    struct timeval timeout = {.tv_sec = left / SECONDS(1), .tv_usec = left % SECONDS(1)};
    int count = select(highest + 1, &sets[IO_READ], &sets[IO_WRITE], NULL,
                       deadline == NEVER ? NULL : &timeout);
    bool broken = count < 0 && errno != EINTR; /* each task's own read or write will say why */
    for (struct task *task = &loop->root; task; task = task->next)
        task->ready =
            watches(task) && (broken || (count > 0 && FD_ISSET(task->fd, &sets[task->io])));
    /* A turn takes some virtual time, or a peer that never stops talking would stop the clock. */
    if (virtual)
        loop->virtual_now = GREATER(loop->virtual_now + 50, count ? 0 : deadline);
}

static bool is_due(const struct task *task, usec now)
{
    return !task->fiber.ended && (task->ready || task->poked || task->deadline <= now);
}

static void turn_until_root_is_due(struct loop *loop)
{
    do {
        select_once(loop);
        for (struct task *task = loop->root.next; task; task = task->next) {
            if (!is_due(task, loop_now(loop)))
                continue;
            loop->running = task;
            fiber_switch(&loop->root.fiber, &task->fiber);
            loop->running = &loop->root;
            if (task->fiber.ended)
                task_poke(task->stopper);
        }
    } while (!is_due(&loop->root, loop_now(loop)));
}

bool task_wait(struct loop *loop, int fd, enum io io, usec deadline)
{
    struct task *task = loop->running;
    task->fd = fd;
    task->io = io;
    task->deadline = deadline;
    task->ready = false;
    if (task == &loop->root)
        turn_until_root_is_due(loop);
    else
        fiber_switch(&task->fiber, &loop->root.fiber);
    task->poked = false;
    return task->ready;
}

bool task_wait_io(struct loop *loop, int fd, enum io io, usec deadline)
{
    while (!task_cancelled(loop) && loop_now(loop) < deadline)
        if (task_wait(loop, fd, io, deadline))
            return true;
    return false;
}

bool task_sleep(struct loop *loop, usec duration)
{
    task_wait_io(loop, -1, IO_READ, loop_now(loop) + duration);
    return !task_cancelled(loop);
}

void task_yield(struct loop *loop)
{
    task_wait(loop, -1, IO_READ, 0);
}

struct task *task_start(struct loop *loop, void (*run)(void *), void *argument)
{
    struct task *task = allocate(sizeof *task), *last = &loop->root;
    task->loop = loop;
    task->fd = -1;
    fiber_init(&task->fiber, run, argument);
    while (last->next)
        last = last->next;
    last->next = task;
    return task;
}

void task_stop(struct task *task)
{
    if (!task)
        return;
    struct loop *loop = task->loop;
    task_cancel(task);
    task->stopper = loop->running;
    while (!task->fiber.ended)
        task_wait(loop, -1, IO_READ, NEVER);
    struct task *before = &loop->root;
    while (before->next != task)
        before = before->next;
    before->next = task->next;
    fiber_release(&task->fiber);
    free(task);
}

void task_poke(struct task *task)
{
    if (task)
        task->poked = true;
}

void task_cancel(struct task *task)
{
    task->cancelled = task->poked = true;
}

bool task_cancelled(const struct loop *loop)
{
    return loop->running->cancelled && !loop->running->shields;
}

void task_forgive(struct loop *loop)
{
    loop->running->cancelled = false;
}

void task_shield(struct loop *loop)
{
    loop->running->shields++;
}

void task_unshield(struct loop *loop)
{
    loop->running->shields--;
}
