#include "command/tally.h"

#include "format/store.h"

void tally_begin(struct tally *tally, const struct call *call, bool tap)
{
    *tally = (struct tally){.tap = tap,
                            .keep_going = call->options[OPT_KEEP_GOING] != NULL,
                            .junit = call->options[OPT_JUNIT]};
    tally->report.junit = tally->junit != NULL;
    if (tap)
        say(call->context, "TAP version 13");
    call->context->tally = tally;
    call->context->commenting = tap;
}

void tally_add(struct context *context, const struct outcome *outcome)
{
    struct text lines = {0};
    report_add(&context->tally->report, outcome, &lines);
    if (context->tally->tap)
        context->say(context->owner, CHANNEL_RESULT, lines.data);
    text_free(&lines);
}

bool tally_forgives(struct context *context, const struct error *error)
{
    struct tally *tally = context->tally;
    if (!tally || !tally->keep_going || error->status == STATUS_CANCELLED)
        return false;
    if (!tally->first_failure)
        tally->first_failure = error->status;
    if (!tally->tap)
        notice(context, "%s", error->text);
    return true;
}

bool tally_end(struct call *call, const char *suite, bool ok)
{
    struct context *context = call->context;
    struct tally *tally = context->tally;
    struct report *report = &tally->report;
    /* A run that was cut short must not look like one that passed. */
    if (!ok && report->failures == 0)
        tally_add(context, &(struct outcome){suite, VERDICT_FAIL, call->error->text, 0});
    context->tally = NULL;
    context->commenting = false;
    if (tally->tap)
        say(context, "1..%zu", report->count);
    if (ok && (report->failures || tally->first_failure))
        ok = fail(call->error, tally->first_failure ? tally->first_failure : STATUS_UNEXPECTED,
                  "%zu of %zu failed", GREATER(report->failures, 1), report->count);

    struct text xml = {0};
    struct error trouble;
    report_junit(report, suite, &xml);
    if (tally->junit && !context_write(context, tally->junit, &xml, ok ? call->error : &trouble)) {
        if (!ok)
            notice(context, "%s", trouble.text);
        ok = false;
    }
    text_free(&xml);
    report_free(report);
    return ok;
}
