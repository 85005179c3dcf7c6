#include "projector/poller.h"
#include "projector/inside.h"

#include <string.h>

#define BRISK SECONDS(1)
/* Heavy polling while it starts or stops has locked up a projector's network side. */
#define GENTLE SECONDS(2)
#define IDLE SECONDS(5)
#define IDLE_AFTER SECONDS(10)
#define QUIET MS(300)
/* One silence may be a lost answer, or a deaf spell. */
#define SECOND_TRY SECONDS(2)

enum { LOOKS_BESIDE_DILA = 6 };

void wanted_add(struct wanted *wanted, const struct setting *setting)
{
    for (size_t i = 0; i < wanted->count; i++)
        if (wanted->items[i] == setting)
            return;
    if (wanted->count < WANTED_MAX)
        wanted->items[wanted->count++] = setting;
}

static bool is_idle(const struct projector *projector, usec touched)
{
    return session_target(projector->session)->greets && !session_motor_runs(projector->session) &&
           loop_now(projector->loop) - touched >= IDLE_AFTER;
}

usec poll_pause(struct projector *projector, usec touched)
{
    if (is_idle(projector, touched)) {
        session_release(projector->session);
        return IDLE;
    }
    bool changing =
        projector_is(projector, "power", "warming") || projector_is(projector, "power", "cooling");
    return changing ? GENTLE : BRISK;
}

/* False once there is no point in going on. */
static bool poll_one(struct poller *poller, const struct setting *setting)
{
    struct projector *projector = poller->projector;
    struct value value;
    struct error error;
    /* A poll in flight would hold up the stop. */
    if (projector->lens.running)
        return false;
    if (projector_read(projector, setting, HOW_POLL, &value, &error) == READ_LOST)
        return false;
    return projector_is(projector, "power", "on");
}

static bool is_askable(const struct poller *poller, const struct setting *setting)
{
    const struct projector *projector = poller->projector;
    const struct record *record = record_of(projector, setting);
    bool rested = loop_now(projector->loop) - record->asked_at >= SECOND_TRY;
    return (record->silences == 0 || (record->silences == 1 && rested)) &&
           setting_support(setting, &projector->identity, ACCESS_READ) != UNSUPPORTED &&
           !projector_awaits_firmware(projector, setting);
}

static bool poll_if_told(struct poller *poller, const char *name)
{
    const struct setting *setting = setting_named(name);
    return !projector_can_read(poller->projector, setting) || poll_one(poller, setting);
}

static const struct setting *longest_unasked(const struct poller *poller)
{
    const struct projector *projector = poller->projector;
    const struct setting *oldest = NULL;
    for (size_t i = 0; i < poller->wanted.count; i++) {
        const struct setting *setting = poller->wanted.items[i];
        if (setting->type != TYPE_TABLE && projector_can_read(projector, setting) &&
            !has_word("picture-mode source hdr", setting->name) &&
            !projector_awaits_firmware(projector, setting) &&
            (!oldest ||
             record_of(projector, setting)->asked_at < record_of(projector, oldest)->asked_at))
            oldest = setting;
    }
    return oldest;
}

/* The handset in the room can change anything, and so can a new signal. Whatever is on show, each
 * round looks at the few values that would betray that, and at the one that has waited longest.
 * Beside another dila, it looks at more of those. */
static void look_around(struct poller *poller)
{
    const struct projector *projector = poller->projector;
    bool both =
        is_idle(projector, poller->touched) || !projector_can_read(projector, setting_named("hdr"));
    bool odd = poller->rounds++ % 2, signal = projector_is(projector, "signal", "ok");
    if (!poll_if_told(poller, "picture-mode") ||
        (signal && (both || !odd) && !poll_if_told(poller, "source")) ||
        (signal && (both || odd) && !poll_if_told(poller, "hdr")))
        return;
    const struct setting *oldest;
    for (size_t left = session_status(projector->session)->through_dila
                           ? LESSER(poller->wanted.count, LOOKS_BESIDE_DILA)
                           : 1;
         left && (oldest = longest_unasked(poller)) && poll_one(poller, oldest); left--)
        continue;
}

static void poll_round(struct poller *poller)
{
    struct projector *projector = poller->projector;
    struct error error;
    bool on = poll_one(poller, setting_named("power"));
    if (session_is_lost(projector->session) || projector->lens.running ||
        !projector_identify(projector, HOW_POLL, &error))
        return;
    if (on && poll_one(poller, setting_named("input")) && poll_one(poller, setting_named("signal")))
        look_around(poller);
}

static const struct setting *next_missing(const struct poller *poller)
{
    for (size_t i = 0; i < poller->wanted.count; i++) {
        const struct setting *setting = poller->wanted.items[i];
        const struct record *record = record_of(poller->projector, setting);
        bool aged = record->asked_at < poller->refresh_at && setting->type != TYPE_TABLE;
        if (is_askable(poller, setting) && (record->reading.certainty != VALUE_CONFIRMED || aged))
            return setting;
    }
    return NULL;
}

static void fill_in(struct poller *poller)
{
    struct projector *projector = poller->projector;
    const struct setting *setting;
    while (projector->identity.acquaintance != MODEL_ANY &&
           projector_is(projector, "power", "on") &&
           loop_now(projector->loop) >= poller->refresh_at &&
           loop_now(projector->loop) < poller->next_round + BRISK &&
           (setting = next_missing(poller)) && poll_one(poller, setting))
        continue;
}

static void run(void *argument)
{
    struct poller *poller = argument;
    struct loop *loop = poller->projector->loop;
    while (!task_cancelled(loop)) {
        if (loop_now(loop) >= poller->next_round) {
            poll_round(poller);
            poller->next_round = loop_now(loop) + BRISK;
            fill_in(poller);
            poller->next_round = loop_now(loop) + poll_pause(poller->projector, poller->touched);
        } else {
            fill_in(poller);
        }
        bool settling = poller->refresh_at > loop_now(loop);
        task_wait(loop, -1, IO_READ,
                  settling ? LESSER(poller->refresh_at, poller->next_round) : poller->next_round);
    }
}

void poller_start(struct poller *poller, struct projector *projector)
{
    *poller = (struct poller){.projector = projector, .touched = loop_now(projector->loop)};
    poller->task = task_start(projector->loop, run, poller);
}

void poller_stop(struct poller *poller)
{
    task_stop(poller->task);
    poller->task = NULL;
}

void poller_touch(struct poller *poller)
{
    usec now = loop_now(poller->projector->loop);
    if (is_idle(poller->projector, poller->touched)) {
        poller->next_round = LESSER(poller->next_round, now + QUIET);
        task_poke(poller->task);
    }
    poller->touched = now;
}

void poller_want(struct poller *poller, const struct wanted *wanted)
{
    struct projector *projector = poller->projector;
    bool same = wanted->count == poller->wanted.count;
    for (size_t i = 0; i < wanted->count; i++) {
        bool shown = false;
        for (size_t j = 0; j < poller->wanted.count; j++)
            shown = shown || poller->wanted.items[j] == wanted->items[i];
        /* Nobody has looked after it while it was out of sight. */
        struct record *record = record_of(projector, wanted->items[i]);
        if (!shown && record->reading.certainty == VALUE_CONFIRMED &&
            loop_now(projector->loop) - record->answered_at > IDLE)
            record->reading.certainty = VALUE_STALE;
        same = same && shown;
    }
    poller->wanted = *wanted;
    if (!same)
        task_poke(poller->task);
}

void poller_refresh(struct poller *poller)
{
    poller->refresh_at = loop_now(poller->projector->loop) + QUIET;
    if (!projector_is(poller->projector, "power", "warming") &&
        !projector_is(poller->projector, "power", "cooling"))
        poller->next_round = LESSER(poller->next_round, poller->refresh_at);
    task_poke(poller->task);
}
