/* watch. */
#include "base/number.h"
#include "base/portable.h"
#include "command/json.h"
#include "command/verb.h"
#include "loop/child.h"
#include "projector/poller.h"

#include <string.h>

/* Shorter than an idle poll, since someone waits for the command; long enough for others to get in.
 */
#define EXEC_PAUSE SECONDS(2)

struct watched {
    struct wanted names;
    struct phrase shown[WANTED_MAX];
    struct phrase known[WANTED_MAX]; /* the last value that was really read */
    bool lost;
};

static void tell(struct call *call, const char *name, const struct value *value, const char *text)
{
    const struct phrase stamp = phrase_of_now(call->json ? "%Y-%m-%dT%H:%M:%S%z" : "%H:%M:%S");
    if (!call->json) {
        say(call->context, "%s %s %s", stamp.text, name, text);
        return;
    }
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "time", stamp.text);
    cJSON_AddStringToObject(object, "name", name);
    cJSON_AddItemToObject(object, "value", json_of_value(value, call->identity));
    say_json(call->context, object);
}

static void relay(struct call *call, struct text *output, bool as_results)
{
    char *rest = output->length ? trim(output->data) : NULL;
    for (const char *line; (line = cut_at(&rest, "\n"));)
        (as_results ? say : notice)(call->context, "%s", line);
    text_free(output);
}

/* The values travel in the environment, where no shell takes them for code. */
static void run_command(struct call *call, const char *name, const char *previous,
                        const char *value)
{
    const char *target = call->context->target;
    const struct phrase variables[] = {
        phrase_of("DILA_NAME=%s", name), phrase_of("DILA_PREVIOUS=%s", previous),
        phrase_of("DILA_VALUE=%s", value), phrase_of("DILA_PROJECTOR=%s", target ? target : "")};
    const char *const list[] = {variables[0].text, variables[1].text, variables[2].text,
                                target ? variables[3].text : NULL, NULL};
    struct text said = {0}, complained = {0};
    struct error error;
    session_hand_over(call->projector->session);
    bool ok = child_run(call->projector->loop,
                        &(struct shell_command){"the command", call->options[OPT_EXEC], list, NEVER,
                                                &said, &complained},
                        &error);
    relay(call, &said, !call->json);
    relay(call, &complained, false);
    if (!ok && error.status != STATUS_CANCELLED)
        notice(call->context, "%s %s: %s", name, value, error.text);
}

/* One lost answer is no change, so silence gets a second try. */
static bool glance(struct call *call, const struct setting *setting, struct value *value,
                   struct error *error)
{
    enum read_result result = READ_ABSENT;
    for (int tries = 0; tries < 2 && result == READ_ABSENT; tries++)
        result = projector_read(call->projector, setting, HOW_POLL | call_how(call), value, error);
    return result == READ_VALUE;
}

static void look(struct call *call, struct watched *watched)
{
    struct projector *projector = call->projector;
    struct value power, value;
    struct error error;
    bool there = glance(call, setting_named("power"), &power, &error);
    if (!there && !watched->lost && error.status != STATUS_CANCELLED)
        notice(call->context, "%s", error.text);
    watched->lost = !there;
    for (size_t i = 0; i < watched->names.count; i++) {
        const struct setting *setting = watched->names.items[i];
        bool known = there && setting_is(setting, "power");
        if (known)
            value = power;
        else if (there && (projector_is(projector, "power", "on") || setting_is(setting, "model")))
            known = glance(call, setting, &value, &error);
        struct phrase text = known ? value_text(&value, call->identity) : phrase_of("unknown");
        if (task_cancelled(projector->loop))
            return;
        if (strcmp(text.text, watched->shown[i].text) != 0)
            tell(call, setting->name, known ? &value : NULL, text.text);
        /* The first look sees no change, and neither does a silence that ends as it began. */
        const struct phrase previous = watched->known[i];
        watched->shown[i] = text;
        if (known || !*previous.text)
            watched->known[i] = text;
        if (call->options[OPT_EXEC] && known && *previous.text &&
            strcmp(previous.text, text.text) != 0)
            run_command(call, setting->name, previous.text, text.text);
    }
}

bool verb_watch(struct call *call)
{
    static const char *const usual[] = {"power", "input", "signal"};
    struct watched watched = {0};
    struct loop *loop = call->projector->loop;
    usec start = loop_now(loop), duration = SECONDS(1e9);
    if (call->count > WANTED_MAX)
        return fail_usage(call->error, "watch takes at most %d names", WANTED_MAX);
    for (size_t i = 0; i < (call->count ? call->count : COUNT_OF(usual)); i++) {
        const struct setting *setting = call_readable(call, call->count ? call->args[i] : usual[i]);
        if (!setting)
            return false;
        if (setting->type == TYPE_TABLE)
            return fail_usage(call->error, "a table cannot be watched");
        wanted_add(&watched.names, setting);
    }
    if (call->options[OPT_FOR] &&
        !number_seconds("--for", call->options[OPT_FOR], 0, 1e7, &duration, call->error))
        return false;
    if (call_is_wait_check(call, NEEDS_MODEL, call->options[OPT_EXEC] ? duration : 0))
        return true;
    start -= call->context->waited;
    call->context->waited = 0;

    for (;;) {
        look(call, &watched);
        usec left = start + duration - loop_now(loop);
        usec pause = call->options[OPT_EXEC] ? EXEC_PAUSE : poll_pause(call->projector, start);
        if (call->options[OPT_EXEC])
            session_release(call->projector->session);
        if (!task_sleep(loop, LESSER(pause, left)))
            return call->depth == 0 || fail_cancelled(call->error); /* Ctrl-C is how a watch ends */
        if (pause >= left)
            return true;
    }
}
