/* Commands wait here, and a task runs them in order, so that the keyboard never waits. */
#ifndef DILA_UI_WORK_QUEUE_H
#define DILA_UI_WORK_QUEUE_H

#include "command/context.h"
#include "projector/lens.h"

enum order_kind {
    ORDER_PLAIN,
    ORDER_JOG,   /* dropped if its twin is still waiting */
    ORDER_VALUE, /* replaced by a newer value of the same setting */
    ORDER_HOLD,  /* runs the lens while its key repeats */
    ORDER_LONG,
    /* has the projector to itself */
};

struct order {
    enum order_kind kind;
    char *line;
    struct value value; /* what it will set; `row` is NULL if that is not known */
    const struct direction *direction;
    bool joins_previous;    /* it is undone together with the order before it */
    bool is_button;         /* of the handset, which it lights */
    bool measures, watches; /* it needs the meter; it prints as it goes, without end */
    struct order *next;
};

struct queue {
    struct context *context;
    struct task *task;
    struct order *running, *waiting;
    usec started;
    struct lens_hold hold;
    /* Called in the queue's task before each order, so it may wait. */
    void (*starting)(void *owner, const struct order *order);
    /* `error` is NULL if the order went well. `dropped` counts those that were given up after it.
     */
    void (*done)(void *owner, const struct order *order, const struct error *error, size_t dropped);
    void *owner;
};

/* Set `context`, `starting`, `done` and `owner` first. */
void queue_start(struct queue *queue);
/* Cancels what runs, and waits until it has put things in order. With `grace`, short orders first
 * get a moment to finish. */
void queue_stop(struct queue *queue, bool grace);
/* Copies the order and its line. Fails if the projector is busy with long work. */
bool queue_add(struct queue *queue, const struct order *order, struct error *error);
/* False if there was nothing to cancel. */
bool queue_cancel(struct queue *queue);

/* The newest value that is on its way to a setting, or NULL. */
const struct value *queue_pending(const struct queue *queue, const struct setting *setting);
/* Whether nothing is in the queue that could change what `setting` now is, but values for it. */
bool queue_is_calm(const struct queue *queue, const struct setting *setting);
/* Whether an order that needs the meter is running or waiting. */
bool queue_measures(const struct queue *queue);
/* The ORDER_HOLD that is running or waiting, or NULL. */
const struct order *queue_hold(const struct queue *queue);
void queue_end_hold(struct queue *queue);

#endif
