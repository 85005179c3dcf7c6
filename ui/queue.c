#include "ui/queue.h"

#include "command/runner.h"

#include <stdlib.h>
#include <string.h>

enum { QUEUE_LIMIT = 1024 };

static void job_free(struct job *job)
{
    free(job->line);
    free(job);
}

static size_t drop_waiting(struct queue *queue, bool only_jogs)
{
    size_t count = 0;
    for (struct job **at = &queue->waiting; *at;) {
        struct job *job = *at;
        if (only_jogs && job->kind != JOB_JOG) {
            at = &job->next;
            continue;
        }
        *at = job->next;
        job_free(job);
        count++;
    }
    return count;
}

/* A held key is recorded as what it came to. */
static bool run_hold(struct queue *queue, const struct direction *direction, struct error *error)
{
    struct context *context = queue->context;
    const struct lens_count *lens = &context->projector->lens, before = *lens;
    bool ran = lens_run(context->projector, direction, &queue->hold, error);
    int steps = abs(lens->steps[direction->axis] - before.steps[direction->axis]);
    if (steps)
        context->did(context->owner, phrase_of("lens step %s %d", direction->name, steps).text);
    for (usec left = llabs(lens->motor_time[direction->axis] - before.motor_time[direction->axis]);
         left >= MS(10); left -= SECONDS(10))
        context->did(context->owner, phrase_of("lens move %s %.2f", direction->name,
                                               in_seconds(LESSER(left, SECONDS(10))))
                                         .text);
    return ran;
}

static void run_next(struct queue *queue)
{
    struct projector *projector = queue->context->projector;
    struct job *job = queue->running = queue->waiting;
    struct error error;
    queue->waiting = job->next;
    queue->started = loop_now(projector->loop);
    projector->superseded = NULL;
    projector->last_ack = 0;
    session_set_hasty(projector->session, job->kind != JOB_LONG);
    bool ok = job->kind == JOB_HOLD ? run_hold(queue, job->direction, &error)
                                    : line_run(queue->context, job->line, &error);
    session_set_hasty(projector->session, false);
    /* Nothing typed while the link was down is sent later. */
    size_t dropped = !ok && session_is_lost(projector->session) ? drop_waiting(queue, false) : 0;
    queue->running = NULL;
    queue->done(queue->owner, job, ok ? NULL : &error, dropped);
    job_free(job);
}

static void work(void *argument)
{
    struct queue *queue = argument;
    struct loop *loop = queue->context->projector->loop;
    while (queue->task) {
        task_forgive(loop);
        if (queue->waiting)
            run_next(queue);
        else
            task_wait(loop, -1, IO_READ, NEVER);
    }
}

void queue_start(struct queue *queue)
{
    queue->task = task_start(queue->context->projector->loop, work, queue);
}

void queue_stop(struct queue *queue, bool grace)
{
    struct task *task = queue->task;
    struct loop *loop = queue->context->projector->loop;
    queue_end_hold(queue);
    for (usec until = loop_now(loop) + SECONDS(1); grace && loop_now(loop) < until;
         task_sleep(loop, MS(5))) {
        const struct job *job = queue->running ? queue->running : queue->waiting;
        if (!job || job->kind == JOB_LONG)
            break;
    }
    queue->task = NULL;
    drop_waiting(queue, false);
    task_stop(task);
}

bool queue_cancel(struct queue *queue)
{
    if (queue->running)
        task_cancel(queue->task);
    return drop_waiting(queue, false) || queue->running;
}

static bool sets(const struct job *job, const struct setting *setting)
{
    return job && job->value.row && setting_first_row(job->value.row) == setting;
}

const struct value *queue_pending(const struct queue *queue, const struct setting *setting)
{
    const struct value *value = sets(queue->running, setting) ? &queue->running->value : NULL;
    for (const struct job *job = queue->waiting; job; job = job->next)
        if (sets(job, setting))
            value = &job->value;
    return value;
}

static bool is_harmless_to(const struct job *job, const struct setting *setting)
{
    return job->kind == JOB_VALUE && (sets(job, setting) || job->value.row->type == TYPE_NUMBER);
}

bool queue_is_calm(const struct queue *queue, const struct setting *setting)
{
    for (const struct job *job = queue->waiting; job; job = job->next)
        if (!is_harmless_to(job, setting))
            return false;
    return !queue->running || is_harmless_to(queue->running, setting);
}

/* True if a waiting job has taken the place of this one. */
static bool merge(struct queue *queue, const struct job *job)
{
    const struct setting *setting =
        job->kind == JOB_VALUE ? setting_first_row(job->value.row) : NULL;
    if (setting && sets(queue->running, setting) && queue_is_calm(queue, setting))
        queue->context->projector->superseded = setting;
    for (struct job *other = queue->waiting; other; other = other->next) {
        if (job->kind == JOB_JOG && other->kind == JOB_JOG && strcmp(other->line, job->line) == 0)
            return true;
        if (setting && sets(other, setting) && queue_is_calm(queue, setting)) {
            free(other->line);
            other->line = duplicate(job->line);
            other->value = job->value;
            return true;
        }
    }
    return false;
}

bool queue_add(struct queue *queue, const struct job *job, struct error *error)
{
    const struct job *running = queue->running;
    /* A jog that waited out a lens memory would move the lens long after its key was let go. */
    bool late = (job->kind == JOB_JOG || job->kind == JOB_HOLD) && running &&
                running->kind == JOB_PLAIN &&
                loop_now(queue->context->projector->loop) - queue->started > SECONDS(1);
    if (running && (running->kind == JOB_LONG || late))
        return fail_usage(error, "not sent: busy with \"%.60s\"", running->line);
    if (job->kind == JOB_HOLD)
        drop_waiting(queue, true);
    if (merge(queue, job))
        return true;

    size_t count = 0;
    struct job **end = &queue->waiting;
    for (; *end; end = &(*end)->next)
        count++;
    if (count == QUEUE_LIMIT)
        return fail_usage(error, "not sent: %d commands are waiting", QUEUE_LIMIT);
    *end = allocate(sizeof **end);
    **end = *job;
    (*end)->line = duplicate(job->line);
    (*end)->next = NULL;
    task_poke(queue->task);
    return true;
}

const struct job *queue_hold(const struct queue *queue)
{
    for (const struct job *job = queue->waiting; job; job = job->next)
        if (job->kind == JOB_HOLD)
            return job;
    return queue->running && queue->running->kind == JOB_HOLD ? queue->running : NULL;
}

void queue_end_hold(struct queue *queue)
{
    queue->hold.until = 0;
    if (queue_hold(queue))
        task_poke(queue->task);
}
