#include "calibration/account.h"

#include "format/store.h"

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
        job_tell(job, "the projector is not answering; waiting for up to %.0f s",
                 in_seconds(session_patience(job->projector->session)));
    job->progress->waiting_at = job->told_waiting_at = now;
}

void job_begin_waiting(struct job *job)
{
    job->outer_patience = session_set_patience(
        job->projector->session, (struct patience){DEAF_SPELL_LIMIT, note_waiting, job});
}

bool job_begin(struct job *job)
{
    job_begin_waiting(job);
    return projector_identify(job->projector, HOW_SURELY, job->error) &&
           projector_require_on(job->projector, job->error);
}

bool job_save_backup(struct job *job, const char *stem)
{
    char *path = store_dated_path(phrase_of("before-%s", stem).text, "dila", job->error);
    if (path && snapshot_store(&job->backup, path, job->error)) {
        job->backup_path = path;
        return true;
    }
    error_prefix(job->error, "nothing was changed, because no backup could be made: ");
    free(path);
    return false;
}

/* The innermost first, since getting to it may borrow its selectors again. */
static struct account *next_to_return(const struct job *job, bool visits_too)
{
    struct account *next = NULL;
    for (struct account *account = job->accounts; account; account = account->next)
        if (account->borrowed && !account->stuck && (visits_too || account->tentative) &&
            (!next || account->place.depth > next->place.depth ||
             (account->place.depth == next->place.depth &&
              setting_precedes(account->setting, next->setting))))
            next = account;
    return next;
}

static enum place_result return_all(struct job *job, bool visits_too)
{
    enum place_result worst = PLACE_DONE;
    struct error refusal;
    for (struct account *account; (account = next_to_return(job, visits_too));) {
        job->progress->work = phrase_of("putting back %s", account_name(account).text);
        enum place_result result = account_return(job, account);
        if (result == PLACE_DONE)
            continue;
        error_prefix(job->error, "%s could not be put back: ", account_name(account).text);
        if (result == PLACE_LOST)
            return result;
        refusal = *job->error;
        worst = result;
    }
    if (worst != PLACE_DONE)
        *job->error = refusal;
    return worst;
}

enum place_result job_revert(struct job *job)
{
    return return_all(job, false);
}

void job_commit(struct job *job)
{
    for (struct account *account = job->accounts; account; account = account->next)
        if (account->tentative && account->sure)
            account_keep(job, account);
}

static bool put_in_order(struct job *job)
{
    if (!next_to_return(job, true))
        session_set_patience(job->projector->session, job->outer_patience);
    for (struct account *account = job->accounts; account; account = account->next)
        if (account->in_doubt && account_resolve(job, account) == PLACE_LOST)
            return false;
    /* The projector may have left the mode or bank that the job is to end in. */
    for (struct account *account = job->accounts; account; account = account->next)
        account->borrowed |= account->setting->is_selector && !account->place.depth &&
                             account->sure && (account->sent.row || account->named);
    return return_all(job, true) == PLACE_DONE;
}

static struct phrase shown(const struct job *job, const struct value *value)
{
    return value->row->type == TYPE_TABLE ? phrase_of("a new table")
                                          : value_text(value, &job->projector->identity);
}

static void tell_if_changed(struct job *job, const struct account *account)
{
    bool table = account->setting->type == TYPE_TABLE;
    struct phrase name = account_name(account),
                  was = table ? phrase_of("another") : shown(job, &account->original);
    if (!account->sent.row)
        return;
    if (!account->sure)
        job_tell(job, "left in doubt: %s may be %s, and was %s%s", name.text,
                 shown(job, &account->sent).text, was.text,
                 account->in_doubt && account->place.depth
                     ? "; if the place changed just then, the value went there"
                     : "");
    else if (!value_equal(&account->value, &account->original) &&
             !(job->announces_writes && !account->side_effect &&
               value_equal(&account->value, &account->home)))
        job_tell(job, "left changed: %s is %s, and was %s", name.text,
                 shown(job, &account->value).text, was.text);
}

bool job_end(struct job *job, bool ok)
{
    struct loop *loop = job->projector->loop;
    const struct error failure = ok ? (struct error){0} : *job->error;
    task_shield(loop);
    bool in_order = put_in_order(job);
    task_unshield(loop);
    if (!ok) {
        const struct error trouble = *job->error;
        *job->error = failure;
        if (!in_order)
            job_tell(job, "%s", trouble.text);
    }
    if (ok && in_order)
        projector_save_gaps(job->projector);
    if (ok && in_order && job->strays)
        error_set(job->error, STATUS_UNEXPECTED, "%zu value%s may have gone to the wrong place",
                  job->strays, job->strays > 1 ? "s" : "");
    ok = ok && in_order && !job->strays;
    session_set_patience(job->projector->session, job->outer_patience);
    job->left_as_found = !job->strays;
    while (job->accounts) {
        struct account *account = job->accounts;
        if (account->sent.row &&
            !(account->sure && value_equal(&account->value, &account->original)))
            job->left_as_found = false;
        if (!ok)
            tell_if_changed(job, account);
        job->accounts = account->next;
        free(account);
    }
    snapshot_free(&job->backup);
    free(job->backup_path);
    return ok;
}

bool job_has_written(const struct job *job)
{
    for (const struct account *account = job->accounts; account; account = account->next)
        if (account->sent.row)
            return true;
    return false;
}
