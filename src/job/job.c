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

static bool open_record(struct job *job, bool recovering)
{
    struct projector *projector = job->projector;
    for (bool told = false;; told = true) {
        switch (record_open(&job->record, projector, job->changes_as, job->error)) {
        case RECORD_NEW:
            return true;
        case RECORD_UNFINISHED:
            if (recovering)
                return true;
            error_set(job->error, STATUS_UNEXPECTED, "nothing was changed: %s",
                      record_warning(&job->record).text);
            record_close(&job->record, true);
            return false;
        case RECORD_FAILED:
            error_prefix(job->error,
                         "nothing was changed, because no record of the job can be kept: ");
            return false;
        case RECORD_BUSY:
            job->progress->work =
                phrase_of("waiting for the %s that another dila is running", job->record.job.text);
            if (!told)
                job_tell(job, "%s", job->progress->work.text);
            record_close(&job->record, true);
            if (!task_sleep(projector->loop, MS(250)))
                return fail_cancelled(job->error);
        }
    }
}

static bool begin(struct job *job, bool recovering)
{
    struct projector *projector = job->projector;
    job_begin_waiting(job);
    if (!projector_identify(projector, HOW_SURELY, job->error) ||
        !projector_require_on(projector, job->error) || !unit_recognise(projector, job->error))
        return false;
    job->takeovers = projector->takeovers;
    if (job->history)
        history_follow(job->history, projector->takeovers);
    if (!job->changes_as)
        return true;
    if (!open_record(job, recovering))
        return false;
    session_keep(projector->session, job->keeps_link = true);
    return true;
}

bool job_begin(struct job *job)
{
    return begin(job, false);
}

bool job_begin_recovering(struct job *job)
{
    return begin(job, true);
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
