#include "command/unfinished.h"

#include "format/store.h"
#include "format/textfile.h"
#include "projector/unit.h"

#include <stdlib.h>

#define EXTENSION ".ended"

enum record_owner unfinished_warning(struct context *context, struct error *warning)
{
    struct projector *projector = context->projector;
    struct error ignored;
    /* Where locks are POSIX's, a look at our own running job's record would take it for dead. */
    bool possible = !context->in_job && !projector->simulated && record_any_unfinished();
    if (!possible || !unit_recognise(projector, &ignored))
        return RECORD_ANOTHERS;
    const struct unit unit = unit_of(projector);
    return record_find_warning(&unit, warning);
}

void unfinished_leave_word(struct context *context, const char *command, const struct error *error)
{
    struct text text = {0};
    struct error ignored;
    text_printf(&text, "%s\"%s\" went on after a hang-up, on %s, and %s%s\n",
                text_string(&context->unheard), command,
                session_target(context->projector->session)->label.text,
                error ? "failed: " : "ended well", error ? error->text : "");
    char *path = store_dated_path("jobs/hang-up", EXTENSION, &ignored);
    if (path)
        store_write(path, &text, &ignored);
    store_abandon(path);
    text_free(&text);
    text_clear(&context->unheard);
}

static void tell(void *context, const char *path)
{
    struct error ignored;
    char *text = textfile_read(path, &ignored);
    struct lines lines = lines_of(text);
    for (const char *line; (line = lines_next(&lines));)
        notice(context, "%s", line);
    free(text);
    store_remove(path);
}

void unfinished_tell(struct context *context)
{
    store_list("jobs/", EXTENSION, tell, context);
}
