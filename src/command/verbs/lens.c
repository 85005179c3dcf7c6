/* lens. */
#include "projector/lens.h"

#include "base/names.h"
#include "base/number.h"
#include "command/verb.h"

enum { STEPS_MAX = 1000, SECONDS_MAX = 10 };

bool verb_lens(struct call *call)
{
    static const char *const ways[] = {"step", "move"};
    const char *const *way = NAME_LOOKUP("lens command", call->args[0], ways, call->error);
    const struct direction *direction =
        way ? NAME_LOOKUP("direction", call->args[1], lens_directions, call->error) : NULL;
    if (!direction)
        return false;
    bool moving = way != ways;
    struct lens_hold hold = {0};
    int count = 1;
    if (moving && call->count < 3)
        return fail_usage(call->error, "usage: lens move DIRECTION SECONDS");
    if (moving ? !number_seconds("the time in seconds", call->args[2], 0.01, SECONDS_MAX,
                                 &hold.duration, call->error)
               : call->count > 2 &&
                     !number_whole("the count", call->args[2], 1, STEPS_MAX, &count, call->error))
        return false;
    if (call_is_check(call, NEEDS_MODEL))
        return true;

    if (!context_await_jobs(call->context, call->error))
        return false;
    call->context->progress.work = phrase_of("moving the lens: %s", direction->name);
    if (moving)
        return lens_run(call->projector, direction, &hold, call->error);
    for (int done = 0; done < count; done++) {
        if (!lens_step(call->projector, direction, call->error)) {
            if (done)
                error_prefix(call->error, "after %d of %d steps: ", done, count);
            return false;
        }
    }
    return true;
}
