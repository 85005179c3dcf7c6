#include "job/put_back.h"

#include "job/access.h"
#include "job/account.h"

#include <stdlib.h>
#include <string.h>

struct step {
    const struct change *change;
    const char *also_ours; /* a second value that dila may have left; empty if it can be any */
};

/* Values first, while their selectors can still lead to them; then the selectors, inside out. */
static int by_writing_order(const void *left, const void *right)
{
    const struct change *a = ((const struct step *)left)->change,
                        *b = ((const struct step *)right)->change;
    if (a->setting->is_selector != b->setting->is_selector)
        return a->setting->is_selector ? 1 : -1;
    int way = a->setting->is_selector ? -1 : 1;
    if (a->place.depth && b->place.depth && way > 0 &&
        strcmp(a->place.steps[0].text, b->place.steps[0].text) != 0)
        return strcmp(a->place.steps[0].text, b->place.steps[0].text);
    if (!a->place.depth != !b->place.depth)
        return a->place.depth ? -1 : 1;
    return a->setting == b->setting ? 0 : setting_precedes(a->setting, b->setting) ? -way : way;
}

/* Even a copy that is right, or left alone, is written: putting back another may have changed it.
 */
static enum place_result take_step(struct job *job, const struct step *step, size_t *written)
{
    const struct change *change = step->change;
    const struct identity *identity = &job->projector->identity;
    struct item item = {change->setting};
    enum place_result result = place_read_one(job, &change->place, &item, HOW_SURELY);
    if (result != PLACE_DONE)
        return result;
    /* Not the item's value, which this job may itself have changed on its way here. */
    const struct account *account = account_find(job, &item.place, change->setting);
    struct value value = account->original;
    char *found = spelling_of(&value, identity);
    const bool ours = strcmp(found, change->before) == 0 || !*step->also_ours ||
                      strcmp(found, step->also_ours) == 0,
               right = strcmp(found, change->after) == 0;
    free(found);
    /* In an unknown installation mode, a value that looks right may be another mode's. */
    if (!ours && (!right || item.installation_unknown))
        account_leave_alone(job, account, &value, change->after);
    if (ours && !spelling_parse(value.row, identity, change->after, &value, job->error))
        return PLACE_REFUSED;
    result = place_write(job, &item.place, &value, INTENT_FINAL);
    if (result == PLACE_DONE && ours && !right && ++*written && job->announces_writes)
        job_tell(job, "put back %s%s %s", place_prefix(&item.place).text,
                 setting_stored_name(item.setting), value_shown(job, &value, "(a table)").text);
    return result;
}

/* Frees `steps`. */
static bool take_steps(struct job *job, struct step *steps, size_t count, size_t *written)
{
    size_t refused = 0;
    enum place_result result = PLACE_DONE;
    qsort(steps, count, sizeof *steps, by_writing_order);
    progress_plan(job->progress, count, loop_now(job->projector->loop));
    for (const struct step *step = steps; step < steps + count && result != PLACE_LOST; step++) {
        const struct phrase name =
            phrase_of("%s%s", place_prefix(&step->change->place).text, step->change->setting->name);
        job->progress->work = phrase_of("putting back %s", name.text);
        result = take_step(job, step, written);
        progress_step(job->progress);
        if (result == PLACE_REFUSED && ++refused)
            job_tell(job, "%s: %s", name.text, job->error->text);
    }
    free(steps);
    return result != PLACE_LOST &&
           (!refused || fail(job->error, STATUS_UNEXPECTED, "%zu value%s could not be put back",
                             refused, refused > 1 ? "s" : ""));
}

bool put_back(struct job *job, const struct changes *plan, size_t *written)
{
    struct step *steps = allocate((plan->count + 1) * sizeof *steps);
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++)
        if (!plan->items[i].misplaced)
            steps[count++] = (struct step){&plan->items[i], plan->items[i].before};
    return take_steps(job, steps, count, written);
}

bool put_back_record(struct job *job, bool selectors_only, size_t *written)
{
    const struct recovery_record *record = &job->record;
    struct change *changes = allocate((record->count + 1) * sizeof *changes);
    struct step *steps = allocate((record->count + 1) * sizeof *steps);
    size_t count = 0;
    for (size_t i = 0; i < record->count; i++) {
        const struct record_entry *entry = &record->entries[i];
        /* The dead job was told to move the lens, and its way back is part of what is asked for. */
        job->may_move_lens |= setting_has(entry->setting, TRAIT_INSTALLATION);
        changes[count] = (struct change){entry->setting, entry->place, entry->now, entry->original};
        steps[count] = (struct step){&changes[count], entry->next};
        count += !selectors_only || entry->setting->is_selector;
    }
    const bool ok = take_steps(job, steps, count, written);
    free(changes);
    return ok;
}
