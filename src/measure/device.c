#include "measure/device.h"

#include "base/names.h"

#include <string.h>

const void *device_parse(const char *what, const char *text, const void *kinds, size_t count,
                         size_t item_size, struct device_setup *setup, struct error *error)
{
    size_t length = strcspn(text, ":");
    const struct device_kind *kind = name_lookup(what, phrase_of("%.*s", (int)length, text).text,
                                                 kinds, count, item_size, error);
    setup->argument = text + length + (text[length] == ':');
    if (!kind)
        return NULL;
    bool ok = true;
    if (kind->argument == ARGUMENT_NONE && *setup->argument)
        ok = fail_usage(error, "the %s \"%s\" takes nothing after it", what, kind->name);
    else if (kind->argument == ARGUMENT_COMMAND && !setup->argument[strspn(setup->argument, " ")])
        ok = fail_usage(error, "give the %s as command:COMMAND", what);
    else if (kind->argument == ARGUMENT_LISTENER)
        ok = address_parse_listener(setup->argument, kind->usual_port, &setup->address, error);
    else if (kind->argument == ARGUMENT_HOST)
        ok = *setup->argument
                 ? address_parse(setup->argument, kind->usual_port, &setup->address, error)
                 : fail_usage(error, "give the %s as %s:HOST", what, kind->name);
    return ok ? kind : NULL;
}

bool device_ask(const struct device_setup *setup, const char *prompt, struct phrase *answer,
                struct error *error)
{
    const struct attendant *attendant = &setup->attendant;
    if (attendant->enter && attendant->enter(attendant->owner, prompt, answer))
        return true;
    return task_cancelled(setup->loop)
               ? fail_cancelled(error)
               : fail(error, STATUS_SILENT, "the input ended with no answer to: %s", prompt);
}
