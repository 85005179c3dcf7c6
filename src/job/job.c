#include "job/account.h"

#include "format/own/backups.h"
#include "format/store.h"
#include "projector/unit.h"

#include <stdlib.h>

/* Silences closer together than this are told of as one. */
#define ONE_SPELL SECONDS(6)

static void PRINTF_LIKE(3, 0)
    pass_on(struct job *job, bool is_warning, const char *format, va_list args)
{
    struct text news = {0};
    text_vprintf(&news, format, args);
    job->tell(job->owner, text_string(&news), is_warning);
    text_free(&news);
}

void job_tell(struct job *job, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    pass_on(job, false, format, args);
    va_end(args);
}

void job_warn(struct job *job, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    pass_on(job, true, format, args);
    va_end(args);
}

static void note_waiting(void *owner)
{
    struct job *job = owner;
    usec now = loop_now(job->projector->loop);
    if (!job->told_waiting_at || now - job->told_waiting_at > ONE_SPELL)
        job_tell(job, "%s; waiting for up to %.0f s",
                 session_status(job->projector->session)->rebuff
                     ? "the link seems to be held by another controller"
                     : "the projector is not answering",
                 in_seconds(session_patience(job->projector->session)));
    job->progress->waiting_at = job->told_waiting_at = now;
}

void job_begin_waiting(struct job *job)
{
    job->outer_patience = session_set_patience(
        job->projector->session, (struct patience){DEAF_SPELL_LIMIT, note_waiting, job});
}

/* RECORD_BUSY, with `other` filled in, while another dila's job is in the way. */
static enum record_opening take_projector(struct job *job, struct holder *other)
{
    struct projector *projector = job->projector;
    const struct unit unit = unit_of(projector);
    if (projector->simulated)
        return RECORD_NEW;
    if (!claim_take(&job->claim, session_location(projector->session).text,
                    job->kind >= JOB_CHANGING, job->name, other))
        return RECORD_BUSY;
    if (job->kind < JOB_CHANGING)
        return RECORD_NEW;
    const enum record_opening opening = record_open(
        &job->record, job->record_path, &unit, unit_key(projector).text, job->name, job->error);
    *other = (struct holder){job->record.job, job->record.process};
    if (opening == RECORD_BUSY) {
        record_close(&job->record, true);
        claim_release(&job->claim);
    }
    return opening;
}

static enum record_opening wait_for_projector(struct job *job)
{
    struct projector *projector = job->projector;
    const usec start = loop_now(projector->loop),
               patience = session_wait_for_others(projector->session);
    struct holder other;
    enum record_opening opening;
    for (bool told = false; (opening = take_projector(job, &other)) == RECORD_BUSY; told = true) {
        const struct phrase who =
            phrase_of("the %s that another dila is running (process %ld)",
                      *other.job.text ? other.job.text : "job", other.process);
        job->progress->work = phrase_of("waiting for %s", who.text);
        if (!told && patience)
            job_tell(job, "%s, for up to %.0f s", job->progress->work.text, in_seconds(patience));
        error_set(job->error, STATUS_CONNECT,
                  "nothing was done, because %s has the projector. Let it end, or end it; if it is "
                  "suspended, \"fg\" resumes it",
                  who.text);
        if (loop_now(projector->loop) - start >= patience ||
            !(task_sleep(projector->loop, MS(100)) || fail_cancelled(job->error)))
            break;
    }
    return opening;
}

static bool may_start(struct job *job)
{
    switch (wait_for_projector(job)) {
    case RECORD_NEW:
        return true;
    case RECORD_UNFINISHED:
        if (job->kind == JOB_RECOVERING || (job->kind == JOB_RESUMABLE && job->record.resumable))
            return true;
        error_set(job->error, STATUS_UNEXPECTED, "nothing was changed: %s",
                  record_warning(&job->record, RECORD_OURS).text);
        record_close(&job->record, true);
        return false;
    case RECORD_UNWRITABLE:
        if (job->kind >= JOB_GOING_BACK)
            return account_lacks_record(job, *job->error);
        error_prefix(job->error, "nothing was changed, because no record of the job can be kept: ");
        return false;
    default:
        return false;
    }
}

static bool may_leave_installation(struct job *job)
{
    const struct setting *selector = setting_named("lens-memory");
    struct value value;
    if (!job->may_move_lens || !identity_has_installation_modes(&job->projector->identity))
        return true;
    return projector_read(job->projector, selector, HOW_SURELY, &value, job->error) != READ_LOST &&
           (job->force || projector_tells(job->projector, selector) ||
            fail(job->error, STATUS_UNEXPECTED,
                 "nothing was changed: the projector does not tell its installation mode, so the "
                 "lens cannot come back to the one in use (--force goes ahead)"));
}

bool job_begin(struct job *job)
{
    struct projector *projector = job->projector;
    if (job->kind != JOB_SINGLE) {
        job_begin_waiting(job);
        if (!projector_identify(projector, HOW_SURELY, job->error) ||
            !projector_require_on(projector, job->error) || !unit_recognise(projector, job->error))
            return false;
    }
    job->takeovers = projector->takeovers;
    if (job->history)
        history_follow(job->history, projector->takeovers);
    if (!may_start(job) || !may_leave_installation(job))
        return false;
    if (job->kind >= JOB_CHANGING)
        session_keep(projector->session, job->keeps_link = true);
    return true;
}

char *job_backup_path(const struct job *job, const char *stem, const char *extension)
{
    const struct projector *projector = job->projector;
    return backup_path(stem, unit_name(projector).text, extension, job->error);
}

bool job_save_backup(struct job *job, const char *stem)
{
    char *path = job_backup_path(job, stem, "dila");
    if (path && snapshot_store(&job->backup, path, job->error)) {
        job->backup_path = path;
        return true;
    }
    error_prefix(job->error, "nothing was changed, because no backup could be made: ");
    store_abandon(path);
    return false;
}

bool job_has_written(const struct job *job)
{
    for (const struct account *account = job->accounts; account; account = account->next)
        if (account->sent.row)
            return true;
    return false;
}
