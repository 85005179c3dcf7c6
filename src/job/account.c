#include "job/account.h"

#include <stdlib.h>

bool account_is_sure(const struct account *account)
{
    return account && (account->state == ACCOUNT_READ || account->state == ACCOUNT_PROVED);
}

bool account_holds(const struct account *account, const struct value *value)
{
    return account_is_sure(account) && value_equal(&account->value, value);
}

bool account_is_in_doubt(const struct account *account)
{
    return account && (account->state == ACCOUNT_UNACKED || account->state == ACCOUNT_ACKED);
}

struct account *account_find(const struct job *job, const struct place *place,
                             const struct setting *setting)
{
    for (struct account *account = job->accounts; account; account = account->next)
        if (account->setting == setting && place_same_store(&account->place, place))
            return account;
    return NULL;
}

struct account *account_of(struct job *job, const struct place *place,
                           const struct setting *setting)
{
    struct account *account = account_find(job, place, setting);
    if (!account) {
        account = allocate(sizeof *account);
        *account =
            (struct account){setting, *place, .state = ACCOUNT_UNREAD, .next = job->accounts};
        job->accounts = account;
    }
    return account;
}

struct account *account_note(struct job *job, const struct place *place, const struct value *value)
{
    struct account *account = account_of(job, place, value->row->first);
    if (!account->original.row && !account->sent.row)
        account->state = ACCOUNT_READ;
    if (account->state != ACCOUNT_READ)
        account->state = ACCOUNT_PROVED;
    else if (!account->original.row || job->stage == JOB_LOOKING || !value->row->is_selector)
        account->original = account->home = *value;
    account->value = *value;
    return account;
}

void account_move_home(struct job *job, struct account *account, const struct value *home)
{
    const struct identity *identity = &job->projector->identity;
    if (job->history && job->history->on && account->home.row &&
        !value_equal(&account->home, home)) {
        struct change change = {account->setting, account->place,
                                spelling_of(&account->home, identity), spelling_of(home, identity)};
        history_add(job->history, &change);
        free(change.before);
        free(change.after);
    }
    account->home = *home;
}

void account_keep(struct job *job, struct account *account)
{
    account_move_home(job, account, &account->value);
    account->intent = INTENT_FINAL;
    account->state = ACCOUNT_PROVED;
}

bool account_lacks_record(struct job *job, struct error cause)
{
    if (!job->record.lacks_lines)
        job_warn(job, "going on with no record for \"recover\": %s", cause.text);
    return job->record.lacks_lines = true;
}

bool account_record(struct job *job, const struct account *account, const struct value *next)
{
    const struct identity *identity = &job->projector->identity;
    struct error error;
    if (!record_is_open(&job->record))
        return true;
    struct record_entry entry = {
        account->setting, account->place, spelling_of(&account->original, identity),
        spelling_of(&account->value, identity), next ? spelling_of(next, identity) : duplicate("")};
    /* A full disk must not stand in the way of putting things back. */
    bool recorded = record_add(&job->record, &entry, &error) || job->stage == JOB_ENDING ||
                    (job->kind >= JOB_GOING_BACK && account_lacks_record(job, error));
    record_entry_free(&entry);
    job->disk_failed = job->disk_failed || !recorded;
    return recorded || fail(job->error, STATUS_UNEXPECTED,
                            "%s is left as it is, because its value could not be put on record: %s",
                            account->setting->name, error.text);
}

bool account_back_up(struct job *job, const struct account *account)
{
    if (!job->backup_path || job->stage == JOB_ENDING ||
        snapshot_find(&job->backup, &account->place, account->setting))
        return true;

    struct entry entry = {account->setting,
                          spelling_of(&account->original, &job->projector->identity)};
    snapshot_add(&job->backup, &account->place, &entry);
    free(entry.text);
    job->disk_failed = !snapshot_store(&job->backup, job->backup_path, job->error);
    return !job->disk_failed;
}

struct phrase account_name(const struct account *account)
{
    return phrase_of("%s%s", place_prefix(&account->place).text, account->setting->name);
}

struct phrase value_shown(const struct job *job, const struct value *value, const char *table)
{
    return value->row->type == TYPE_TABLE ? phrase_of("%s", table)
                                          : value_text(value, &job->projector->identity);
}

void account_leave_alone(struct job *job, const struct account *account, const struct value *found,
                         const char *wanted)
{
    job->left_alone++;
    const struct setting *installation = setting_named("lens-memory");
    const bool untold = setting_depends_on(account->setting, installation) &&
                        !place_selection(&account->place, installation) &&
                        identity_has_installation_modes(&job->projector->identity);
    job_tell(job, "%s %s is left alone: somebody has changed it since%s; %s %s",
             account_name(account).text, value_shown(job, found, "(a table)").text,
             untold ? ", or another installation mode is in use" : "",
             job->kind == JOB_GOING_BACK ? "it would have been set to" : "before the job it was",
             account->setting->type == TYPE_TABLE ? "another table" : wanted);
}
