/* watch. */
#include "base/number.h"
#include "command/json.h"
#include "command/verb.h"
#include "projector/poller.h"

#include <string.h>
#include <time.h>

struct watched {
    struct wanted names;
    struct phrase shown[WANTED_MAX];
    bool lost;
};

static void tell(struct call *call, const char *name, const struct value *value, const char *text)
{
    char stamp[32];
    time_t now = time(NULL);
    struct tm local;
    strftime(stamp, sizeof stamp, call->json ? "%Y-%m-%dT%H:%M:%S%z" : "%H:%M:%S",
             localtime_r(&now, &local));
    if (!call->json) {
        say(call->context, "%s %s %s", stamp, name, text);
        return;
    }
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "time", stamp);
    cJSON_AddStringToObject(object, "name", name);
    cJSON_AddItemToObject(object, "value", json_of_value(value, call->identity));
    say_json(call->context, object);
}

static void look(struct call *call, struct watched *watched)
{
    struct projector *projector = call->projector;
    struct value power, value;
    struct error error;
    bool there = projector_read(projector, setting_named("power"), HOW_POLL, &power, &error);
    if (!there && !watched->lost && error.status != STATUS_CANCELLED)
        notice(call->context, "%s", error.text);
    watched->lost = !there;
    for (size_t i = 0; i < watched->names.count; i++) {
        const struct setting *setting = watched->names.items[i];
        bool known = there && setting_is(setting, "power");
        if (known)
            value = power;
        else if (there && (projector_is(projector, "power", "on") || setting_is(setting, "model")))
            known = projector_read(projector, setting, HOW_POLL | HOW_BRIEFLY | call_how(call),
                                   &value, &error);
        struct phrase text = known ? value_text(&value, call->identity) : phrase_of("unknown");
        if (task_cancelled(projector->loop))
            return;
        if (strcmp(text.text, watched->shown[i].text) != 0)
            tell(call, setting->name, known ? &value : NULL, text.text);
        watched->shown[i] = text;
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
    if (call_is_check(call, NEEDS_MODEL))
        return true;

    for (;;) {
        look(call, &watched);
        usec left = start + duration - loop_now(loop);
        usec pause = poll_pause(call->projector, start);
        if (!task_sleep(loop, LESSER(pause, left)))
            return call->depth == 0 || fail_cancelled(call->error); /* Ctrl-C is how a watch ends */
        if (pause >= left)
            return true;
    }
}
