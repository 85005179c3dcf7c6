/* Tells a tap of a lens key from a hold. Terminals send no key-up, so it goes by the repeats. */
#ifndef DILA_UI_WORK_JOG_H
#define DILA_UI_WORK_JOG_H

#include "ui/work/queue.h"

/* Starts zeroed. */
struct jog {
    const struct direction *direction;
    usec last;
    unsigned repeats;
};

enum jog_result {
    JOG_TAPPED, /* the caller is to send a step */
    JOG_HELD,   /* the queue runs the motor */
    JOG_REFUSED
};

enum jog_result jog_press(struct jog *jog, struct queue *queue, const struct direction *direction,
                          struct error *error);

#endif
