#include "projector/lens.h"

#include "projector/inside.h"

#include <string.h>

/* Often enough that the projector, which closes after 5 s of silence, is there for the stop. */
#define KEEP_ALIVE SECONDS(2)
#define KEY_PACE MS(100)

static enum support direct_support(const struct identity *identity)
{
    return setting_presence(setting_named(lens_directions[0].name), identity);
}

/* Motors cannot be asked. Where they are unverified, the lens lock stands in: it is of the same
 * family of commands, and can be. */
bool lens_has_motors(const struct projector *projector)
{
    enum support support = direct_support(&projector->identity);
    return projector->identity.model && !projector->lens.by_keys &&
           (support == SUPPORTED ||
            (support == UNVERIFIED && projector_can_read(projector, setting_named("lens-lock"))));
}

static bool check_lock(struct projector *projector, struct error *error)
{
    struct value lock;
    enum read_result result = projector_read(projector, setting_named("lens-lock"),
                                             HOW_RECENT | HOW_UNNAMED, &lock, error);
    if (result != READ_VALUE)
        return result == READ_ABSENT;
    return !value_is(&lock, &projector->identity, "on") ||
           fail(error, STATUS_UNEXPECTED, "the lens is locked; \"set lens-lock off\" frees it");
}

static bool send_direct(struct projector *projector, const struct request *request,
                        const char *what, struct error *error)
{
    enum write_result result = write_once(projector, request, what, error);
    if (result == WRITE_SENT)
        projector->lens.unacked = 0;
    if (result != WRITE_REFUSED)
        return result == WRITE_SENT;
    if (direct_support(&projector->identity) == UNVERIFIED && ++projector->lens.unacked > 1) {
        projector->lens.by_keys = true;
        error_append(error, "; direct lens commands are unverified on this model: try its keys");
    }
    return false;
}

bool lens_step(struct projector *projector, const struct direction *direction, struct error *error)
{
    if (!check_lock(projector, error))
        return false;
    if (!lens_has_motors(projector))
        return write_key(projector, key_find(direction->key, NULL), error);
    const struct setting *step = setting_named(phrase_of("%s-step", direction->name).text);
    const struct request request = {.frame = frame_build(HEADER_OPERATION, step->code, NULL)};
    if (!send_direct(projector, &request, step->name, error))
        return false;
    projector->lens.steps[direction->axis] += direction->sign;
    return true;
}

static bool run_by_keys(struct projector *projector, const struct direction *direction,
                        struct lens_hold *hold, struct error *error)
{
    struct loop *loop = projector->loop;
    do {
        usec next = loop_now(loop) + KEY_PACE;
        if (!write_key(projector, key_find(direction->key, NULL), error))
            return false;
        if (!task_sleep(loop, LESSER(next, hold->until) - loop_now(loop)))
            return fail_cancelled(error);
    } while (loop_now(loop) < hold->until);
    return true;
}

static bool keep_running(struct projector *projector, struct lens_hold *hold, struct error *error)
{
    struct loop *loop = projector->loop;
    usec check = loop_now(loop) + KEEP_ALIVE;
    struct answer answer;
    while (loop_now(loop) < hold->until) {
        bool runs = session_watch_motor(projector->session, LESSER(hold->until, check));
        if (task_cancelled(loop))
            return fail_cancelled(error);
        if (!runs)
            return fail(error, STATUS_SILENT,
                        "the move was cut short by a break in the link, or by Ctrl-Z");
        if (loop_now(loop) < check)
            continue;
        check = loop_now(loop) + KEEP_ALIVE;
        /* Its answer is of no interest, and must not hold up the stop. */
        struct request power = projector_enquiry(setting_named("power"));
        power.give_up_at = LESSER(hold->until, check);
        if (hold->until - loop_now(loop) > MS(100) &&
            projector_exchange(projector, &power, &answer, error) == EXCHANGE_LOST)
            return false;
    }
    return true;
}

bool lens_run(struct projector *projector, const struct direction *direction,
              struct lens_hold *hold, struct error *error)
{
    if (!check_lock(projector, error))
        return false;
    if (hold->duration)
        hold->until = loop_now(projector->loop) + hold->duration;
    if (loop_now(projector->loop) >= hold->until) /* the key was let go before its turn came */
        return true;
    if (!lens_has_motors(projector))
        return run_by_keys(projector, direction, hold, error);

    const char *code = setting_named(direction->name)->code;
    const struct bytes on = bytes_of("1", 1), off = bytes_of("0", 1);
    const struct bytes stop = frame_build(HEADER_OPERATION, code, &off);
    const struct request start = {frame_build(HEADER_OPERATION, code, &on), .stop = &stop,
                                  .give_up_at = hold->until};
    struct lens_count *lens = &projector->lens;
    bool started = send_direct(projector, &start, direction->name, error);
    lens->running = started ? direction : NULL;
    lens->started = loop_now(projector->loop);
    bool ran = started && keep_running(projector, hold, error);
    if (started)
        lens->motor_time[direction->axis] +=
            direction->sign * (loop_now(projector->loop) - lens->started);
    bool stopped = session_stop_motor(projector->session, error);
    lens->running = NULL;
    return ran && stopped;
}
