/* discover. */
#include "command/json.h"
#include "command/verb.h"
#include "link/discovery.h"

bool verb_discover(struct call *call)
{
    const char *to = call->options[OPT_TO];
    struct address address;
    struct discovered found;
    if (to && !address_parse(to, SDDP_PORT, &address, call->error))
        return false;
    if (call_is_check(call, NEEDS_NOTHING))
        return true;
    call->context->progress.work = phrase_of("listening for projectors");
    if (!discovery_search(call->projector->loop, to, &found, call->error))
        return false;

    cJSON *list = call->json ? cJSON_CreateArray() : NULL;
    for (const struct sighting *at = found.items; at < found.items + found.count; at++) {
        if (!list) {
            say(call->context, "%-16s %-14s %s", at->address.text, at->answer.model.text,
                at->answer.host.text);
            continue;
        }
        cJSON *object = cJSON_CreateObject();
        cJSON_AddStringToObject(object, "address", at->address.text);
        cJSON_AddStringToObject(object, "model", at->answer.model.text);
        cJSON_AddStringToObject(object, "host", at->answer.host.text);
        cJSON_AddItemToArray(list, object);
    }
    if (list)
        say_json(call->context, list);
    return found.count || fail(call->error, STATUS_SILENT, DISCOVERY_EMPTY);
}
