#include "ui/work/live.h"

#include <math.h>

/* Faster than this, the bars would only flicker. */
#define LEAST_ROUND MS(400)

int live_percent(const struct live *live)
{
    return live->percent ? live->percent : LIVE_USUAL_PERCENT;
}

static void read_until_stopped(struct live *live, struct instruments *instruments,
                               struct error *error)
{
    for (struct loop *loop = instruments->loop;;) {
        struct measurement reading;
        usec start = loop_now(loop);
        int percent = live->percent;
        /* The error of a grey, and the luminance that it should have, hang on white's. */
        if (instruments_read(instruments, patch_grey(live->white_nits > 0 ? percent / 100.0 : 1),
                             &reading, error) != METER_READ)
            return;
        if (reading.patch.of[0] == 1)
            live->white_nits = fmax(light_nits(reading.light), 1e-6);
        if (reading.patch.of[0] == 1 && percent < 100)
            continue;
        live->reading = reading;
        live->has_reading = percent == live->percent;
        live->attendant.tell(live->attendant.owner, "");
        task_sleep(loop, start + LEAST_ROUND - loop_now(loop));
    }
}

static void run(void *argument)
{
    struct live *live = argument;
    struct instruments instruments;
    struct error error;
    if (measuring_open(live->context, &live->plan, &instruments, &error))
        read_until_stopped(live, &instruments, &error);
    live->has_reading = false;
    instruments_close(&instruments);
    live->on = false;
    if (error.status != STATUS_CANCELLED)
        live->trouble = error;
    live->attendant.tell(live->attendant.owner, "");
}

bool live_start(struct live *live, int percent, struct error *error)
{
    live->has_reading = live->has_reading && percent == live->percent;
    live->percent = percent;
    if (live->on)
        return true;
    struct instruments_plan *instruments = &live->plan.instruments;
    if (!measuring_plan(live->context, (const char *const[OPTIONS]){0}, &live->plan, error))
        return false;
    if (instruments->meter && instruments->meter->by_hand)
        return fail_usage(error, "live readings need a meter that reads by itself");
    instruments->meter_setup.attendant = instruments->patterns_setup.attendant = live->attendant;
    task_stop(live->task);
    live->on = true;
    live->white_nits = 0;
    live->trouble.status = STATUS_OK;
    live->task = task_start(live->context->projector->loop, run, live);
    return true;
}

void live_cancel(struct live *live)
{
    if (live->on && live->task)
        task_cancel(live->task);
}

void live_stop(struct live *live)
{
    struct task *task = live->task;
    live->task = NULL;
    task_stop(task);
}
