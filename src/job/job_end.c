/* The end of a job: putting back, reading once more, and saying what is left where. */
#include "catalog/label.h"
#include "job/access.h"
#include "job/account.h"

#include <stdlib.h>
#include <string.h>

/* The innermost first, since getting to it may borrow its selectors again. */
static struct account *next_to_return(const struct job *job, bool visits_too)
{
    struct account *next = NULL;
    for (struct account *account = job->accounts; account; account = account->next)
        if ((account->intent == INTENT_TENTATIVE ||
             (visits_too && account->intent == INTENT_VISIT)) &&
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
        enum place_result result = place_return(job, account);
        if (result == PLACE_DONE)
            continue;
        error_prefix(job->error, "%s could not be put back: ", account_name(account).text);
        if (worst != PLACE_DONE)
            job_tell(job, "%s", refusal.text);
        if (result == PLACE_LOST)
            return result;
        refusal = *job->error;
        worst = result;
    }
    if (worst != PLACE_DONE)
        *job->error = refusal;
    return worst;
}

enum place_result job_revert(struct job *job, const struct setting *setting)
{
    for (struct account *account = job->accounts; setting && account; account = account->next)
        if (account->setting == setting && account->intent == INTENT_TENTATIVE)
            return place_return(job, account);
    return setting ? PLACE_DONE : return_all(job, false);
}

void job_commit(struct job *job)
{
    for (struct account *account = job->accounts; account; account = account->next)
        if (account->intent == INTENT_TENTATIVE && account_is_sure(account))
            account_keep(job, account);
}

void job_list_changes(const struct job *job,
                      void (*changed)(void *owner, const char *name, const char *from,
                                      const char *to),
                      void *owner)
{
    for (const struct setting *setting = NULL; (setting = setting_after(setting));)
        for (const struct account *account = job->accounts; account; account = account->next)
            if (account->setting == setting && account->sent.row &&
                account->intent != INTENT_VISIT &&
                !value_equal(&account->value, &account->original))
                changed(owner, label_on_model(setting->name, &job->projector->identity).text,
                        value_shown(job, &account->original, "the old table").text,
                        value_shown(job, &account->value, "a new table").text);
}

/* Makes even the final writes ones to put back. */
static void take_back(struct job *job)
{
    for (struct account *account = job->accounts; account; account = account->next) {
        if (account->original.row)
            account_move_home(job, account, &account->original);
        if (account->sent.row && account->intent == INTENT_FINAL)
            account->intent = account->setting->is_selector ? INTENT_VISIT : INTENT_TENTATIVE;
    }
}

static bool is_outermost_selector(const struct job *job, const struct account *account)
{
    return !account->place.depth && setting_selects(account->setting, &job->projector->identity);
}

static enum place_result go_home(struct job *job)
{
    for (struct account *account = job->accounts; account; account = account->next)
        if (account_is_in_doubt(account) && place_resolve(job, account) == PLACE_LOST)
            return PLACE_LOST;
    /* The projector may have left the mode or bank that the job is to end in. */
    for (struct account *account = job->accounts; account; account = account->next)
        if (is_outermost_selector(job, account) && account->state == ACCOUNT_PROVED &&
            account->intent == INTENT_FINAL)
            account->intent = INTENT_VISIT;
    return return_all(job, true);
}

static bool is_to_check(const struct job *job, const struct account *account)
{
    return account->state == ACCOUNT_PROVED && account->intent == INTENT_FINAL &&
           !is_outermost_selector(job, account);
}

/* The accounts in one picture mode or installation mode stand together, so that it is visited once.
 */
static int by_place(const void *left, const void *right)
{
    const struct account *a = *(struct account *const *)left, *b = *(struct account *const *)right;
    int order = strcmp(place_text(&a->place).text, place_text(&b->place).text);
    return order                                      ? order
           : a->setting == b->setting                 ? 0
           : setting_precedes(a->setting, b->setting) ? -1
                                                      : 1;
}

/* `accounts` are of one place. */
static enum place_result check_place(struct job *job, struct account *const *accounts, size_t count,
                                     size_t *wrong)
{
    struct item *items = allocate(count * sizeof *items);
    const struct place place = accounts[0]->place;
    for (size_t i = 0; i < count; i++)
        items[i].setting = accounts[i]->setting;
    enum place_result result = place_read_afresh(job, &place, items, count);
    for (size_t i = 0; result != PLACE_LOST && i < count; i++) {
        const struct account *account = accounts[i];
        bool read =
            result == PLACE_DONE && items[i].state != ITEM_UNREAD && !items[i].unknown_selector;
        if (read && value_equal(&items[i].value, &account->home))
            continue;
        *wrong += read;
        if (read)
            job_tell(job,
                     "%s is %s at the end, though it was %s: a later write has changed it, or "
                     "somebody else",
                     account_name(account).text,
                     value_shown(job, &items[i].value, "different").text,
                     value_shown(job, &account->home, "right").text);
        else
            job_tell(job, "%s was right, but could not be read again at the end: %s",
                     account_name(account).text,
                     result == PLACE_DONE ? items[i].why.text : job->error->text);
    }
    free(items);
    return result;
}

/* Where a value is kept is partly a guess, so one write may have changed what another had set. */
static bool check_all(struct job *job)
{
    struct account **accounts = NULL;
    size_t count = 0, wrong = 0;
    for (struct account *account = job->accounts; account; account = account->next) {
        if (is_to_check(job, account)) {
            accounts = grow(accounts, count, sizeof(struct account *));
            accounts[count++] = account;
        }
    }
    if (count)
        qsort(accounts, count, sizeof(struct account *), by_place);
    progress_plan(job->progress, count, loop_now(job->projector->loop));
    enum place_result result = PLACE_DONE;
    for (size_t first = 0, end = 0; first < count && result != PLACE_LOST; first = end) {
        while (end < count && place_equal(&accounts[end]->place, &accounts[first]->place))
            end++;
        result = check_place(job, accounts + first, end - first, &wrong);
    }
    free(accounts);
    return result != PLACE_LOST &&
           (!wrong || fail(job->error, STATUS_UNEXPECTED, "%zu value%s did not hold to the end",
                           wrong, wrong > 1 ? "s" : ""));
}

/* Cannot be cancelled. An error that is set already is kept, and a new one is only told. */
static bool put_in_order(struct job *job, bool ok)
{
    struct loop *loop = job->projector->loop;
    const struct error failure = ok ? (struct error){0} : *job->error;
    if (failure.status == STATUS_CANCELLED || job->disk_failed)
        take_back(job);
    if (!ok && !next_to_return(job, true))
        session_set_patience(job->projector->session, job->outer_patience);
    task_shield(loop);
    bool in_order = go_home(job) == PLACE_DONE;
    task_unshield(loop);
    if (!ok && !in_order)
        job_tell(job, "%s", job->error->text);
    if (!ok)
        *job->error = failure;
    return ok && in_order;
}

static void tell_if_changed(struct job *job, const struct account *account)
{
    const struct phrase name = account_name(account),
                        was = value_shown(job, &account->original, "another");
    if (!account_is_sure(account))
        job_tell(job, "left in doubt: %s may be %s, and was %s%s", name.text,
                 value_shown(job, &account->sent, "a new table").text, was.text,
                 account_is_in_doubt(account) && account->place.depth
                     ? "; if the place changed just then, the value went there"
                     : "");
    else if (!(job->announces_writes && account_holds(account, &account->sent) &&
               account_holds(account, &account->home)))
        job_tell(job, "left changed: %s is %s, and was %s", name.text,
                 value_shown(job, &account->value, "a new table").text, was.text);
}

/* True if anything is neither as the job wanted to leave it, nor as the job found it. */
static bool close_accounts(struct job *job, bool tells)
{
    bool astray = false;
    job->left_as_found = !job->strays;
    while (job->accounts) {
        struct account *account = job->accounts;
        if (account->sent.row && !account_holds(account, &account->original)) {
            job->left_as_found = false;
            astray |= account->intent != INTENT_FINAL && !account_holds(account, &account->home);
            if (tells)
                tell_if_changed(job, account);
        }
        job->accounts = account->next;
        free(account);
    }
    return astray;
}

static bool finish(struct job *job, bool ok)
{
    const size_t left_by_the_work = job->left_alone;
    if (ok && job_has_written(job))
        ok = put_in_order(job, ok) && check_all(job);
    if (!ok || next_to_return(job, true) || !job_has_written(job))
        ok = put_in_order(job, ok);
    if (job->keeps_link)
        session_keep(job->projector->session, false);
    projector_save_unanswered(job->projector, ok);
    session_set_patience(job->projector->session, job->outer_patience);
    if (job->installation.row)
        job_warn(job, "the projector is left in installation mode %s",
                 value_shown(job, &job->installation, "").text);
    if (ok && job->strays)
        return fail(job->error, STATUS_UNEXPECTED, "%zu value%s may have gone to the wrong place",
                    job->strays, job->strays > 1 ? "s" : "");
    return ok && (job->left_alone == left_by_the_work ||
                  fail(job->error, STATUS_UNEXPECTED, "somebody else changed a value meanwhile"));
}

bool job_end(struct job *job, bool ok)
{
    const bool stopped = !ok && job->error->status != STATUS_CANCELLED;
    job->stage = JOB_ENDING;
    if (job->kind != JOB_SINGLE)
        ok = finish(job, ok);
    bool stays =
        close_accounts(job, !ok && job->kind != JOB_SINGLE) || (!ok && job->record.inherited);
    const bool resumable = job->kind == JOB_RESUMABLE && !ok &&
                           (stopped || session_is_lost(job->projector->session)) &&
                           (!job->left_as_found || job->record.resumable);
    if ((stays |= resumable) && record_is_open(&job->record))
        job_tell(job, "the old values are on record: \"dila recover\" puts them back%s",
                 resumable && record_mark_resumable(&job->record)
                     ? ", and running the restore again finishes it"
                     : "");
    const struct phrase path = phrase_of("%s", job->record.path ? job->record.path : "");
    if (!record_close(&job->record, stays))
        job_warn(job, "the record is done with, but cannot be removed: %s", path.text);
    claim_release(&job->claim);
    snapshot_free(&job->backup);
    free(job->backup_path);
    return ok;
}
