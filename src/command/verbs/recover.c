/* recover. */
#include "job/recover.h"
#include "command/verb.h"

/* It sends nothing but enquiries, and so works in standby too. */
static bool keep(struct call *call)
{
    struct recovery_record record;
    if (!unit_recognise(call->projector, call->error))
        return false;
    enum record_opening opening = record_open(&record, call->projector, "recover", call->error);
    if (opening == RECORD_UNFINISHED)
        notice(call->context, "the projector is accepted as the %s of %s left it", record.job.text,
               record.date.text);
    else if (opening != RECORD_FAILED)
        notice(call->context, "there is nothing to recover");
    record_close(&record, false);
    return opening != RECORD_FAILED;
}

static bool put_back(struct call *call)
{
    struct job job = call_job(call, "recover");
    struct recovery recovery = {0};
    bool begun = job_begin_recovering(&job), unfinished = job.record.inherited,
         whole = !job.record.damaged;
    if (!job_end(&job, begun && recover_run(&job, &recovery)))
        return false;
    if (!unfinished)
        notice(call->context, "there is nothing to recover");
    else if (recovery.changed_since)
        caution(call->context,
                "recovered: %zu put back, and %zu left as somebody has set them since",
                recovery.put_back, recovery.changed_since);
    else
        notice(call->context, "recovered: %zu put back%s", recovery.put_back,
               whole ? ", and everything is as it was" : "");
    return true;
}

bool verb_recover(struct call *call)
{
    if (call->check)
        call->check->recovers = true;
    if (call_is_job_check(call))
        return true;
    return call->options[OPT_KEEP] ? keep(call) : call_may_change(call) && put_back(call);
}
