/* undo, redo, mark and flip. */
#include "job/undo.h"
#include "command/verb.h"

static bool is_check(struct call *call)
{
    call->context->history.on = true; /* from the start of a script that will need it */
    return call_is_job_check(call);
}

static bool has_tables(const struct changes *changes)
{
    for (size_t i = 0; i < changes->count; i++)
        if (changes->items[i].setting->type == TYPE_TABLE)
            return true;
    return false;
}

static struct phrase worded(const struct change *change, const char *text)
{
    return phrase_of("%s %s", change->setting->name,
                     change->setting->type == TYPE_TABLE ? "" : text);
}

static void record(struct context *context, const struct change *change, const char *text)
{
    if (context->did && change->setting->type != TYPE_TABLE && !starts_with(text, "raw:"))
        context->did(context->owner, phrase_of("set %s", worded(change, text).text).text);
}

/* The history is what is being replayed, so it does not hear of the job. */
static struct job replaying_job(const struct call *call, const char *name)
{
    struct job job = call_job(call, name, JOB_GOING_BACK);
    job.history = NULL;
    return job;
}

static bool follow(struct call *call, const struct changes *plan, bool back)
{
    struct job job = replaying_job(call, back ? "undo" : "redo");
    if (!call_may_change(call))
        return false;
    const struct key *unkept = back ? call->context->history.unkept : NULL;
    call->context->history.unkept = NULL;
    /* A script has said what it wants, but one key press may be meant for the last. */
    if (unkept && call->context->full_screen && !call->depth)
        return fail(call->error, STATUS_UNEXPECTED, "%s cannot be undone%s%s", unkept->name,
                    plan->count ? "; undo again takes back " : ": its value cannot be read",
                    plan->count ? plan->items->setting->name : "");
    if (unkept)
        caution(call->context, "%s cannot be undone, since its value cannot be read", unkept->name);
    if (plan->count == 0)
        return fail(call->error, STATUS_UNEXPECTED, "there is nothing to %s",
                    back ? "undo" : "redo");
    if (!job_end(&job, job_begin(&job) && undo_run(&job, &call->context->history, back)))
        return false;
    for (size_t i = 0; i < plan->count; i++)
        record(call->context, &plan->items[i], plan->items[i].after);
    notice(call->context, "%s: %s", back ? "undone" : "redone",
           (plan->count == 1 ? worded(plan->items, plan->items->after)
                             : phrase_of("%zu changes", plan->count))
               .text);
    return true;
}

static bool undo_or_redo(struct call *call, bool back)
{
    struct changes plan;
    undo_plan(&call->context->history, back, &plan);
    if (has_tables(&plan))
        call_asks(call, "That writes tables to the projector's EEPROM. Go on?");
    bool ok = is_check(call) || follow(call, &plan, back);
    changes_free(&plan);
    return ok;
}

bool verb_undo(struct call *call)
{
    return undo_or_redo(call, true);
}

bool verb_redo(struct call *call)
{
    return undo_or_redo(call, false);
}

bool verb_mark(struct call *call)
{
    if (is_check(call))
        return true;
    if (!call_may_change(call))
        return false;
    history_mark(&call->context->history);
    notice(call->context, "marked: flip goes between this state and the changes that follow");
    return true;
}

bool verb_flip(struct call *call)
{
    struct history *history = &call->context->history;
    if (has_tables(&history->since_mark))
        call_asks(call, "Each flip writes tables to the projector's EEPROM. Go on?");
    if (is_check(call))
        return true;
    if (!history->marked)
        return fail(call->error, STATUS_UNEXPECTED, "nothing is marked; use mark first");
    struct job job = replaying_job(call, "flip");
    if (!job_end(&job, job_begin(&job) && undo_flip(&job, history)))
        return false;
    for (size_t i = 0; i < history->since_mark.count; i++) {
        const struct change *change = &history->since_mark.items[i];
        record(call->context, change, history->showing_mark ? change->before : change->after);
    }
    notice(call->context,
           history->showing_mark ? "showing A, the marked state" : "showing B, the present state");
    return true;
}
