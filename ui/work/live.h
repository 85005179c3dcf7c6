/* Reads one grey again and again, in a task of its own, while a person works the gains. */
#ifndef DILA_UI_WORK_LIVE_H
#define DILA_UI_WORK_LIVE_H

#include "command/measuring.h"

enum { LIVE_USUAL_PERCENT = 80 };

/* Set `context` and `attendant`, and zero the rest. */
struct live {
    struct context *context;
    struct attendant attendant; /* told "" after each reading */

    struct task *task;
    struct measuring_plan plan;
    bool on, has_reading;
    int percent; /* 0 until one is chosen */
    struct measurement reading;
    double white_nits;    /* as last read */
    struct error trouble; /* why it stopped by itself; else STATUS_OK */
};

/* Starts, or goes to another grey. Neither waits. */
bool live_start(struct live *live, int percent, struct error *error);
void live_cancel(struct live *live);
/* Waits until the meter and the patterns are free. */
void live_stop(struct live *live);
int live_percent(const struct live *live);

#endif
