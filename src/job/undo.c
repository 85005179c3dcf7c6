#include "job/undo.h"

#include "format/store.h"
#include "job/put_back.h"

#include <stdlib.h>
#include <string.h>

size_t undo_plan(const struct history *history, bool back, struct changes *plan)
{
    const struct change *all = history->changes.items;
    size_t room = back ? history->cursor : history->changes.count - history->cursor, count = 0;
    *plan = (struct changes){0};
    for (; count < room; count++) {
        struct change change = all[back ? history->cursor - 1 - count : history->cursor + count];
        if (change.step != all[history->cursor - back].step)
            break;
        changes_merge(plan, back ? &(struct change){change.setting, change.place, change.after,
                                                    change.before, .misplaced = change.misplaced}
                                 : &change);
    }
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

static bool none_is_left_alone(struct job *job)
{
    return !job->left_alone || fail(job->error, STATUS_UNEXPECTED, "%zu value%s left alone",
                                    job->left_alone, job->left_alone > 1 ? "s are" : " is");
}

bool undo_run(struct job *job, struct history *history, bool back)
{
    struct changes plan;
    struct phrase misplaced = {""};
    if (!is_this_projectors(job, history))
        return false;
    const size_t count = undo_plan(history, back, &plan);
    const bool ok = put_back(job, &plan, &(size_t){0});
    history->last_at = 0;
    for (size_t i = 0; ok && i < plan.count; i++) {
        history_add_to_mark(history, &plan.items[i]);
        if (plan.items[i].misplaced)
            misplaced = phrase_of("%s%s%s", misplaced.text, *misplaced.text ? " with " : "",
                                  plan.items[i].setting->name);
    }
    changes_free(&plan);
    if (ok)
        history->cursor = back ? history->cursor - count : history->cursor + count;
    return ok && none_is_left_alone(job) &&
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

bool undo_flip(struct job *job, struct history *history)
{
    const bool back = !history->showing_mark;
    struct changes plan = {0};
    if (!is_this_projectors(job, history))
        return false;
    if (back && history->since_mark.count && !save_present(job, history)) {
        job_warn(job, "the changes since the mark are kept in memory only: %s", job->error->text);
        store_abandon(history->rescue_path);
        history->rescue_path = NULL;
    }
    for (size_t i = 0; i < history->since_mark.count; i++) {
        const struct change *change = &history->since_mark.items[i];
        /* One that another write sets too is put right even if both states agree on it. */
        if (!change->setting->is_selector || strcmp(change->before, change->after) != 0)
            changes_merge(&plan, back ? &(struct change){change->setting, change->place,
                                                         change->after, change->before}
                                      : change);
    }
    const bool ok = put_back(job, &plan, &(size_t){0});
    history->showing_mark = back || !ok;
    changes_free(&plan);
    return ok && none_is_left_alone(job);
}
