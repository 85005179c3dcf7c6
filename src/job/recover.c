#include "job/recover.h"

#include "job/account.h"
#include "job/undo.h"

#include <stdlib.h>
#include <string.h>

static struct phrase shown(const struct setting *setting, const char *text)
{
    return setting->type == TYPE_TABLE ? phrase_of("%s", setting->name)
                                       : phrase_of("%s %s", setting_stored_name(setting), text);
}

/* Adds to `plan` what the copy is to be: as it was before the job, or as somebody has made it
 * since. Even one that is right already is planned, as putting back another may change it. */
static enum place_result plan_entry(struct job *job, const struct record_entry *entry,
                                    struct changes *plan, struct recovery *recovery)
{
    struct item item = {entry->setting};
    enum place_result result = place_read_one(job, &entry->place, &item, HOW_SURELY);
    progress_step(job->progress);
    if (result != PLACE_DONE) {
        error_prefix(job->error, "%s%s: ", place_prefix(&entry->place).text, entry->setting->name);
        return result;
    }
    /* Not the item's value: this job may itself have moved a selector, to get to another entry. */
    char *found = spelling_of(&account_find(job, &item.place, entry->setting)->original,
                              &job->projector->identity);
    bool ours = !*entry->next || strcmp(found, entry->next) == 0 ||
                strcmp(found, entry->now) == 0 || strcmp(found, entry->original) == 0;
    if (!ours)
        job_tell(job, "%s%s is left alone: somebody has changed it since; before the job it was %s",
                 place_prefix(&entry->place).text, shown(entry->setting, found).text,
                 entry->setting->type == TYPE_TABLE ? "another table" : entry->original);
    recovery->changed_since += !ours;
    changes_merge(plan, &(struct change){entry->setting, entry->place, found,
                                         ours ? entry->original : found});
    free(found);
    return PLACE_DONE;
}

static bool put_back(struct job *job, struct changes *plan, struct recovery *recovery)
{
    undo_sort(plan);
    for (size_t i = 0; i < plan->count; i++) {
        const struct change *change = &plan->items[i];
        if (!undo_put(job, change, change->after, NULL))
            return false;
        if (strcmp(change->before, change->after) == 0)
            continue;
        recovery->put_back++;
        job_tell(job, "put back %s%s", place_prefix(&change->place).text,
                 shown(change->setting, change->after).text);
    }
    return true;
}

bool recover_run(struct job *job, struct recovery *recovery)
{
    const struct recovery_record *record = &job->record;
    struct changes plan = {0};
    size_t out_of_reach = 0;
    enum place_result result = PLACE_DONE;
    job->holds_places = job->announces_writes = true;
    /* The dead job was told to move the lens, and its way back is part of what is asked for now. */
    for (size_t i = 0; i < record->count; i++)
        job->may_move_lens =
            job->may_move_lens || setting_has(record->entries[i].setting, TRAIT_INSTALLATION);
    if (record->damaged)
        job_warn(job,
                 "%zu line%s of the record cannot be read. A line that was cut off as dila died "
                 "has changed nothing; for other damage, see \"dila list backups\"",
                 record->damaged, record->damaged > 1 ? "s" : "");
    progress_plan(job->progress, 2 * record->count, loop_now(job->projector->loop));
    for (size_t i = 0; i < record->count && result != PLACE_LOST; i++) {
        result = plan_entry(job, &record->entries[i], &plan, recovery);
        if (result == PLACE_REFUSED)
            job_tell(job, "%s", job->error->text);
        out_of_reach += result == PLACE_REFUSED;
    }
    bool ok = result != PLACE_LOST && put_back(job, &plan, recovery);
    changes_free(&plan);
    return ok &&
           (!out_of_reach ||
            fail(job->error, STATUS_UNEXPECTED,
                 "%zu value%s could not be reached; \"recover --keep\" gives %s up", out_of_reach,
                 out_of_reach > 1 ? "s" : "", out_of_reach > 1 ? "them" : "it"));
}
