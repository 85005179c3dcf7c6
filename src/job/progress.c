#include "job/progress.h"

/* A waiting job says so at least this often. */
#define WAITING_LIFE SECONDS(3)

void progress_plan(struct progress *progress, size_t more_steps, usec now)
{
    if (!progress->total)
        progress->started = now;
    progress->total += more_steps;
}

void progress_step(struct progress *progress)
{
    progress->done += progress->done < progress->total;
    progress->waiting_at = 0;
}

bool progress_is_waiting(const struct progress *progress, usec now)
{
    return progress->waiting_at && now - progress->waiting_at < WAITING_LIFE;
}

struct phrase progress_outlook(const struct progress *progress, usec now)
{
    if (progress_is_waiting(progress, now))
        return phrase_of("waiting for the projector");
    if (!progress->done || progress->done == progress->total)
        return (struct phrase){""};
    size_t percent = progress->done * 100 / progress->total;
    double left = in_seconds(now - progress->started) * (double)(progress->total - progress->done) /
                  (double)progress->done;
    if (percent < 3)
        return phrase_of("%zu %%", percent);
    return left < 100 ? phrase_of("%zu %%, about %.0f s left", percent, left + 0.5)
                      : phrase_of("%zu %%, about %.0f min left", percent, left / 60);
}
