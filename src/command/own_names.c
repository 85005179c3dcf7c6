#include "command/own_names.h"

#include "base/names.h"

#include <string.h>
#include <strings.h>

enum { NAME_LENGTH = 10 };

static const struct setting *name_setting(const struct identity *identity,
                                          const struct setting *selector,
                                          const struct choice *choice)
{
    const struct setting *name = setting_name_of(selector, choice->name);
    return name && setting_is_offered(name, identity) ? name : NULL;
}

static bool may_be_a_name(const struct call *call, const struct setting *selector,
                          const char *typed)
{
    const struct setting *row = setting_row(selector, call->identity);
    struct nearest nearest = {.typed = typed};
    bool has_names = false;
    for (const struct choice *choice = NULL;
         row->type == TYPE_CHOICE && (choice = choice_after(row, call->identity, choice));) {
        has_names = has_names || name_setting(call->identity, selector, choice);
        if (strlen(choice->name) > 2)
            nearest_offer(&nearest, choice->name);
    }
    /* A near miss of a built-in name is a slip, and is found with no projector. */
    return has_names && strlen(typed) <= NAME_LENGTH && typed[strspn(typed, "0123456789")] &&
           !nearest.count && (call->context->files_unchecked || call->context->has_target);
}

enum naming own_name_find(struct call *call, const struct setting *selector, const char *typed,
                          const char **choice)
{
    const struct identity *identity = call->identity;
    const struct setting *row = setting_row(selector, identity);
    if (!may_be_a_name(call, selector, typed))
        return NAMING_NONE;
    if (call->check && (!call->check->may_ask || call->check->renames)) {
        call->check->wants_to_ask = true;
        return NAMING_LATER;
    }
    *choice = NULL;
    for (const struct choice *each = NULL; (each = choice_after(row, identity, each));) {
        const struct setting *name = name_setting(identity, selector, each);
        struct value value;
        struct error error;
        const enum read_result result =
            name ? projector_read(call->projector, name, HOW_UNNAMED | HOW_RECENT, &value, &error)
                 : READ_ABSENT;
        if (result == READ_LOST) {
            *call->error = error;
            return NAMING_FAILED;
        }
        if (result != READ_VALUE ||
            strcasecmp(trim((struct phrase[]) { value_text(&value, identity) } -> text), typed) !=
                0)
            continue;
        if (*choice) {
            error_set(call->error, STATUS_USAGE,
                      "%s and %s are both named \"%s\"; give one of those, or rename one", *choice,
                      each->name, typed);
            return NAMING_FAILED;
        }
        *choice = each->name;
    }
    return *choice ? NAMING_FOUND : NAMING_NONE;
}
