#include "job/account.h"

#include <stdlib.h>

bool account_is_sure(const struct account *account)
{
    return account && (account->state == ACCOUNT_READ || account->state == ACCOUNT_PROVED);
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

struct account *account_note(struct job *job, const struct place *place, const struct value *value)
{
    struct account *account = account_find(job, place, value->row->first);
    bool untouched = !account || (account->state == ACCOUNT_READ &&
                                  !(job->holds_places && value->row->is_selector));
    if (!account) {
        account = allocate(sizeof *account);
        *account = (struct account){value->row->first, *place, .next = job->accounts};
        job->accounts = account;
    }
    if (untouched)
        account->original = account->home = *value;
    account->value = *value;
    if (account->state != ACCOUNT_READ)
        account->state = ACCOUNT_PROVED;
    return account;
}

void account_move_home(struct job *job, struct account *account, const struct value *home)
{
    const struct identity *identity = &job->projector->identity;
    if (job->history && job->history->on && !value_equal(&account->home, home)) {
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

bool account_record(struct job *job, const struct account *account, const struct value *next)
{
    const struct identity *identity = &job->projector->identity;
    struct error error;
    struct record_entry entry = {
        account->setting, account->place, spelling_of(&account->original, identity),
        spelling_of(&account->value, identity), next ? spelling_of(next, identity) : duplicate("")};
    /* A full disk must not stand in the way of putting things back. */
    bool recorded = record_add(&job->record, &entry, &error) || job->ending;
    record_entry_free(&entry);
    job->disk_failed = job->disk_failed || !recorded;
    return recorded || fail(job->error, STATUS_UNEXPECTED,
                            "%s is left as it is, because its value could not be put on record: %s",
                            account->setting->name, error.text);
}

bool account_back_up(struct job *job, const struct account *account)
{
    if (!job->backup_path || job->ending ||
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
