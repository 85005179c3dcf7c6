#include "ui/work/queue.h"

#include "command/runner.h"

#include <stdlib.h>
#include <string.h>

enum { QUEUE_LIMIT = 1024 };

static void order_free(struct order *order)
{
    free(order->line);
    free(order);
}

static size_t drop_waiting(struct queue *queue, bool only_jogs)
{
    size_t count = 0;
    for (struct order **at = &queue->waiting; *at;) {
        struct order *order = *at;
        if (only_jogs && order->kind != ORDER_JOG) {
            at = &order->next;
            continue;
        }
        *at = order->next;
        order_free(order);
        count++;
    }
    return count;
}

/* A held key is recorded as what it came to. */
static bool run_hold(struct queue *queue, const struct direction *direction, struct error *error)
{
    struct context *context = queue->context;
    const struct lens_count *lens = &context->projector->lens, before = *lens;
    bool ran = context_await_jobs(context, error) &&
               lens_run(context->projector, direction, &queue->hold, error);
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
    struct order *order = queue->running = queue->waiting;
    struct error error;
    queue->waiting = order->next;
    queue->started = loop_now(projector->loop);
    queue->starting(queue->owner, order);
    queue->context->history.step -= order->joins_previous;
    write_supersede(projector, NULL);
    write_take_ack_time(projector);
    session_refuse_when_lost(projector->session, order->kind != ORDER_LONG);
    bool ok = order->kind == ORDER_HOLD ? run_hold(queue, order->direction, &error)
                                        : line_run(queue->context, order->line, &error);
    session_refuse_when_lost(projector->session, false);
    /* Nothing typed while the link was down is sent later. */
    size_t dropped = !ok && session_is_lost(projector->session) ? drop_waiting(queue, false) : 0;
    queue->running = NULL;
    queue->done(queue->owner, order, ok ? NULL : &error, dropped);
    order_free(order);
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
        const struct order *order = queue->running ? queue->running : queue->waiting;
        if (!order || order->kind == ORDER_LONG)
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

static bool sets(const struct order *order, const struct setting *setting)
{
    return order && order->value.row && order->value.row->first == setting;
}

const struct value *queue_pending(const struct queue *queue, const struct setting *setting)
{
    const struct value *value = sets(queue->running, setting) ? &queue->running->value : NULL;
    for (const struct order *order = queue->waiting; order; order = order->next)
        if (sets(order, setting))
            value = &order->value;
    return value;
}

static bool is_harmless_to(const struct order *order, const struct setting *setting)
{
    return order->kind == ORDER_VALUE &&
           (sets(order, setting) || order->value.row->type == TYPE_NUMBER);
}

bool queue_is_calm(const struct queue *queue, const struct setting *setting)
{
    for (const struct order *order = queue->waiting; order; order = order->next)
        if (!is_harmless_to(order, setting))
            return false;
    return !queue->running || is_harmless_to(queue->running, setting);
}

/* True if a waiting order has taken the place of this one. */
static bool merge(struct queue *queue, const struct order *order)
{
    const struct setting *setting = order->kind == ORDER_VALUE ? order->value.row->first : NULL;
    if (setting && sets(queue->running, setting) && queue_is_calm(queue, setting))
        write_supersede(queue->context->projector, setting);
    for (struct order *other = queue->waiting; other; other = other->next) {
        if (order->kind == ORDER_JOG && other->kind == ORDER_JOG &&
            strcmp(other->line, order->line) == 0)
            return true;
        if (setting && sets(other, setting) && queue_is_calm(queue, setting)) {
            free(other->line);
            other->line = duplicate(order->line);
            other->value = order->value;
            return true;
        }
    }
    return false;
}

bool queue_add(struct queue *queue, const struct order *order, struct error *error)
{
    const struct order *running = queue->running;
    /* A jog that waited out a lens memory would move the lens long after its key was let go. */
    bool late = (order->kind == ORDER_JOG || order->kind == ORDER_HOLD) && running &&
                running->kind == ORDER_PLAIN &&
                loop_now(queue->context->projector->loop) - queue->started > SECONDS(1);
    if (running && (running->kind == ORDER_LONG || late))
        return fail_usage(error, "not sent: busy with \"%.60s\"", running->line);
    if (order->kind == ORDER_HOLD)
        drop_waiting(queue, true);
    if (merge(queue, order))
        return true;

    size_t count = 0;
    struct order **end = &queue->waiting;
    for (; *end; end = &(*end)->next)
        count++;
    if (count == QUEUE_LIMIT)
        return fail_usage(error, "not sent: %d commands are waiting", QUEUE_LIMIT);
    *end = allocate(sizeof **end);
    **end = *order;
    (*end)->line = duplicate(order->line);
    (*end)->next = NULL;
    task_poke(queue->task);
    return true;
}

bool queue_measures(const struct queue *queue)
{
    for (const struct order *order = queue->waiting; order; order = order->next)
        if (order->measures)
            return true;
    return queue->running && queue->running->measures;
}

const struct order *queue_hold(const struct queue *queue)
{
    for (const struct order *order = queue->waiting; order; order = order->next)
        if (order->kind == ORDER_HOLD)
            return order;
    return queue->running && queue->running->kind == ORDER_HOLD ? queue->running : NULL;
}

void queue_end_hold(struct queue *queue)
{
    queue->hold.until = 0;
    if (queue_hold(queue))
        task_poke(queue->task);
}
