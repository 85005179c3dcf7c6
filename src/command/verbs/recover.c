/* recover. */
#include "command/unfinished.h"
#include "command/verb.h"
#include "job/put_back.h"
#include "projector/unit.h"

#include <stdlib.h>

static bool there_is_nothing(struct call *call)
{
    if (unfinished_warning(call->context, call->error) == RECORD_PERHAPS_OURS)
        return false;
    notice(call->context, "there is nothing to recover");
    return true;
}

/* It sends nothing but enquiries, and so works in standby too. */
static bool keep(struct call *call, const char *path)
{
    struct projector *projector = call->projector;
    struct recovery_record record;
    if (!unit_recognise(projector, call->error))
        return false;
    if (!path && unfinished_warning(call->context, &(struct error){0}) != RECORD_OURS)
        return there_is_nothing(call);
    const struct unit unit = unit_of(projector);
    const enum record_opening opening =
        record_open(&record, path, &unit, unit_key(projector).text, "recover", call->error);
    char *filed = opening == RECORD_UNFINISHED
                      ? record_file_away(&record, unit_name(projector).text, call->error)
                      : NULL;
    if (filed)
        notice(call->context,
               "the projector is accepted as the %s of %s left it; \"dila recover %s\" would still "
               "put the old values back",
               record.job.text, record.date.text, filed);
    if (opening == RECORD_BUSY)
        error_set(call->error, STATUS_CONNECT, "that %s is still running (process %ld)",
                  record.job.text, record.process);
    const bool ok = filed || opening == RECORD_NEW;
    record_close(&record, !ok || filed);
    free(filed);
    return ok;
}

static bool recover(struct call *call, const char *path)
{
    struct job job = call_job(call, "recover", JOB_RECOVERING);
    size_t written = 0;
    job.record_path = path;
    job.announces_writes = true;
    const bool begun = job_begin(&job), unfinished = job.record.inherited;
    const size_t damaged = job.record.damaged;
    if (begun && damaged)
        job_warn(&job,
                 "%zu line%s of the record cannot be read. A line that was cut off as dila died "
                 "has changed nothing; for other damage, see \"dila list backups\"",
                 damaged, damaged > 1 ? "s" : "");
    /* It is the only way to a mode that the dead job selected and the projector does not tell. */
    job.may_move_lens = call->force;
    if (!job_end(&job, begun && put_back_record(&job, false, &written))) {
        if (begun && call->error->status == STATUS_UNEXPECTED)
            notice(call->context, "%zu put back; \"recover --keep\" gives the rest up", written);
        return false;
    }
    call->context->in_job = call->context->in_job && unfinished;
    if (!unfinished)
        return there_is_nothing(call);
    if (job.left_alone)
        caution(call->context,
                "recovered: %zu put back, and %zu left as somebody has set them since", written,
                job.left_alone);
    else
        notice(call->context, "recovered: %zu put back%s", written,
               damaged ? "" : ", and everything is as it was");
    return true;
}

bool verb_recover(struct call *call)
{
    const char *path = call->count ? call->args[0] : NULL;
    if (call->check)
        call->check->recovers = true;
    if (call_is_job_check(call))
        return true;
    return call->options[OPT_KEEP] ? keep(call, path)
                                   : call_may_change(call) && recover(call, path);
}
