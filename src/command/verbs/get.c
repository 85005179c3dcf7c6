/* get and status. */
#include "command/json.h"
#include "command/verb.h"

static void put(struct call *call, cJSON *object, const struct value *value)
{
    if (object) {
        cJSON_DeleteItemFromObject(object, value->row->name);
        cJSON_AddItemToObject(object, value->row->name, json_of_value(value, call->identity));
        return;
    }
    struct text text = {0};
    value_write(&text, value, call->identity);
    say(call->context, "%s", text_string(&text));
    text_free(&text);
}

bool verb_get(struct call *call)
{
    for (size_t i = 0; call->check && i < call->count; i++) {
        const struct setting *setting = call_readable(call, call->args[i]);
        if (!setting)
            return false;
        call_is_check(call, need_of(setting));
    }
    if (call->check)
        return true;

    cJSON *object = call->json ? cJSON_CreateObject() : NULL;
    for (size_t i = 0; i < call->count; i++) {
        const struct setting *setting = call_readable(call, call->args[i]);
        struct value value;
        if (!setting || projector_read(call->projector, setting, call_how(call), &value,
                                       call->error) != READ_VALUE) {
            cJSON_Delete(object);
            return false;
        }
        put(call, object, &value);
    }
    if (object)
        say_json(call->context, object);
    return true;
}

bool verb_status(struct call *call)
{
    static const char *const names[] = {"power", "input", "signal"};
    struct value values[COUNT_OF(names)];
    bool known[COUNT_OF(names)] = {false};
    if (call_is_check(call, NEEDS_MODEL))
        return true;
    for (size_t i = 0;
         i < COUNT_OF(names) && (i == 0 || projector_is(call->projector, "power", "on")); i++) {
        enum read_result result = READ_ABSENT;
        for (int tries = 0; tries < 2 && result == READ_ABSENT; tries++)
            result = projector_read(call->projector, setting_named(names[i]), HOW_ONCE, &values[i],
                                    call->error);
        known[i] = result == READ_VALUE;
        if (result == READ_LOST || (!known[i] && i == 0))
            return false;
    }

    struct phrase model = identity_text(call->identity);
    if (!call->json) {
        for (size_t i = 0; i < COUNT_OF(names); i++)
            say(call->context, "%-7s %s", names[i],
                known[i] ? value_text(&values[i], call->identity).text : "unknown");
        say(call->context, "%-7s %s", "model", model.text);
        return true;
    }
    cJSON *object = cJSON_CreateObject();
    for (size_t i = 0; i < COUNT_OF(names); i++)
        cJSON_AddItemToObject(object, names[i],
                              json_of_value(known[i] ? &values[i] : NULL, call->identity));
    cJSON_AddStringToObject(object, "model", model.text);
    say_json(call->context, object);
    return true;
}
