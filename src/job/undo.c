#include "job/undo.h"

#include "format/store.h"
#include "job/access.h"

#include <stdlib.h>
#include <string.h>

/* Values first, while their selectors can still lead to them; then the selectors, inside out. */
static int by_writing_order(const void *left, const void *right)
{
    const struct change *a = left, *b = right;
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

void undo_sort(struct changes *changes)
{
    if (changes->count)
        qsort(changes->items, changes->count, sizeof *changes->items, by_writing_order);
}

bool undo_put(struct job *job, const struct change *change, const char *text, char **found)
{
    const struct identity *identity = &job->projector->identity;
    struct item item = {change->setting};
    struct value value;
    job->progress->work =
        phrase_of("setting %s%s", place_prefix(&change->place).text, change->setting->name);
    if (place_read_one(job, &change->place, &item, HOW_SURELY) != PLACE_DONE) {
        error_prefix(job->error, "%s%s: ", place_prefix(&change->place).text,
                     change->setting->name);
        return false;
    }
    if (found)
        *found = spelling_of(&item.value, identity);
    progress_step(job->progress);
    return !text || (spelling_parse(item.value.row, identity, text, &value, job->error) &&
                     place_write(job, &item.place, &value, INTENT_FINAL) == PLACE_DONE);
}

size_t undo_plan(const struct history *history, bool back, struct changes *plan)
{
    const struct change *all = history->changes.items;
    size_t room = back ? history->cursor : history->changes.count - history->cursor, count = 0;
    *plan = (struct changes){0};
    for (; count < room; count++) {
        struct change change = all[back ? history->cursor - 1 - count : history->cursor + count];
        if (change.step != all[history->cursor - back].step)
            break;
        if (back) {
            char *after = change.after;
            change.after = change.before;
            change.before = after;
        }
        changes_merge(plan, &change);
    }
    undo_sort(plan);
    return count;
}

static bool is_this_projectors(struct job *job, struct history *history)
{
    if (history->takeovers == job->takeovers)
        return true;
    error_set(
        job->error, STATUS_UNEXPECTED,
        "another projector answers there now, so the changes made on the last one are forgotten");
    if (history->showing_mark && history->rescue_path)
        error_append(job->error, "; it was left on the mark, and %s has the changes since",
                     history->rescue_path);
    history_follow(history, job->takeovers);
    return false;
}

bool undo_run(struct job *job, struct history *history, bool back)
{
    struct changes plan;
    if (!is_this_projectors(job, history))
        return false;
    size_t count = undo_plan(history, back, &plan);
    struct phrase misplaced = {""};
    bool ok = true;
    job->holds_places = true;
    history->last_at = 0;
    progress_plan(job->progress, plan.count, loop_now(job->projector->loop));
    for (size_t i = 0; ok && i < plan.count; i++) {
        const struct change *change = &plan.items[i];
        if (change->misplaced)
            misplaced = phrase_of("%s%s%s", misplaced.text, *misplaced.text ? " with " : "",
                                  change->setting->name);
        else if ((ok = undo_put(job, change, change->after, NULL)))
            history_add_to_mark(history, change);
    }
    changes_free(&plan);
    if (ok)
        history->cursor = back ? history->cursor - count : history->cursor + count;
    return ok &&
           (!*misplaced.text || fail(job->error, STATUS_UNEXPECTED,
                                     "%s was passed over: the place changed as it was written, so "
                                     "it is not known where it went",
                                     misplaced.text));
}

/* While the mark is on show, the present state is nowhere but in our memory and in this file. */
static bool save_present(struct job *job, struct history *history)
{
    struct snapshot present;
    snapshot_init(&present, &job->projector->identity);
    for (size_t i = 0; i < history->since_mark.count; i++) {
        const struct change *change = &history->since_mark.items[i];
        snapshot_add(&present, &change->place, &(struct entry){change->setting, change->after});
    }
    if (!history->rescue_path)
        history->rescue_path = job_backup_path(job, "flip", "dila");
    bool saved = history->rescue_path && snapshot_store(&present, history->rescue_path, job->error);
    snapshot_free(&present);
    return saved;
}

/* The handset may have changed a value since we did, and that is work to keep too. */
static bool read_present(struct job *job, struct changes *changes)
{
    for (size_t i = 0; i < changes->count; i++) {
        struct change *change = &changes->items[i];
        char *found;
        if (change->setting->is_selector || change->setting->type == TYPE_TABLE)
            continue;
        if (!undo_put(job, change, NULL, &found))
            return false;
        free(change->after);
        change->after = found;
    }
    return true;
}

bool undo_flip(struct job *job, struct history *history)
{
    struct changes *changes = &history->since_mark;
    bool back = !history->showing_mark;
    if (!is_this_projectors(job, history))
        return false;
    job->holds_places = true;
    undo_sort(changes);
    progress_plan(job->progress, (back + 1) * changes->count, loop_now(job->projector->loop));
    if (back && !read_present(job, changes))
        return false;
    if (back && changes->count && !save_present(job, history)) {
        job_warn(job, "the changes since the mark are kept in memory only: %s", job->error->text);
        store_abandon(history->rescue_path);
        history->rescue_path = NULL;
    }
    history->showing_mark = true;
    for (size_t i = 0; i < changes->count; i++) {
        const struct change *change = &changes->items[i];
        /* One that another write sets too is put right even if both states agree on it. */
        if ((!change->setting->is_selector || strcmp(change->before, change->after) != 0) &&
            !undo_put(job, change, back ? change->before : change->after, NULL))
            return false;
    }
    history->showing_mark = back;
    return true;
}
