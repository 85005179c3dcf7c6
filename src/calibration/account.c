#include "calibration/account.h"

#include <stdlib.h>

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
    bool untouched = !account || (!account->sent.row && !account->named &&
                                  !(job->holds_places && value->row->is_selector));
    if (!account) {
        account = allocate(sizeof *account);
        *account = (struct account){value->row->first, *place, .next = job->accounts};
        job->accounts = account;
    }
    if (untouched)
        account->original = account->home = *value;
    account->value = *value;
    account->sure = true;
    return account;
}

void account_keep(struct job *job, struct account *account)
{
    const struct identity *identity = &job->projector->identity;
    if (job->journal && job->journal->on && !value_equal(&account->home, &account->value)) {
        struct change change = {account->setting, account->place,
                                spelling_of(&account->home, identity),
                                spelling_of(&account->value, identity)};
        journal_add(job->journal, &change);
        free(change.before);
        free(change.after);
    }
    account->home = account->value;
    account->borrowed = account->tentative = false;
    account->named = true;
}

bool account_back_up(struct job *job, const struct account *account)
{
    if (!job->backup_path || snapshot_find(&job->backup, &account->place, account->setting))
        return true;

    struct entry entry = {account->setting,
                          spelling_of(&account->original, &job->projector->identity)};
    snapshot_add(&job->backup, &account->place, &entry);
    free(entry.text);
    return snapshot_store(&job->backup, job->backup_path, job->error);
}

struct phrase account_name(const struct account *account)
{
    return phrase_of("%s%s", place_prefix(&account->place).text, account->setting->name);
}
