#include "job/history.h"

#include <stdlib.h>
#include <string.h>

static void drop_from(struct changes *changes, size_t first)
{
    for (; changes->count > first; changes->count--) {
        free(changes->items[changes->count - 1].before);
        free(changes->items[changes->count - 1].after);
    }
}

static void append(struct changes *changes, struct change change)
{
    change.before = duplicate(change.before);
    change.after = duplicate(change.after);
    changes->items = grow(changes->items, changes->count, sizeof change);
    changes->items[changes->count++] = change;
}

static void replace_after(struct change *change, const char *after)
{
    char *copy = duplicate(after);
    free(change->after);
    change->after = copy;
}

void changes_merge(struct changes *changes, const struct change *change)
{
    for (size_t i = 0; i < changes->count; i++) {
        struct change *earlier = &changes->items[i];
        if (earlier->setting == change->setting &&
            place_same_store(&earlier->place, &change->place)) {
            replace_after(earlier, change->after);
            earlier->misplaced = earlier->misplaced || change->misplaced;
            return;
        }
    }
    append(changes, *change);
}

void changes_free(struct changes *changes)
{
    drop_from(changes, 0);
    free(changes->items);
    changes->items = NULL;
}

void history_add_to_mark(struct history *history, const struct change *change)
{
    if (history->marked && !change->misplaced)
        changes_merge(&history->since_mark, change);
}

void history_add(struct history *history, const struct change *change)
{
    struct changes *all = &history->changes;
    history->unkept = NULL;
    drop_from(all, history->cursor);
    if (all->count == HISTORY_LIMIT) {
        struct change oldest = all->items[0];
        memmove(all->items, all->items + 1, (all->count - 1) * sizeof oldest);
        all->items[all->count - 1] = oldest;
        drop_from(all, all->count - 1);
    }
    append(all, *change);
    all->items[all->count - 1].step = history->step;
    history->cursor = all->count;
    history_add_to_mark(history, change);
}

void history_extend(struct history *history, const char *after)
{
    struct change *last = &history->changes.items[history->cursor - 1];
    replace_after(last, after);
    history_add_to_mark(history, last);
}

void history_follow(struct history *history, unsigned takeovers)
{
    const struct history empty = {history->on, history->step, takeovers};
    if (history->takeovers == takeovers)
        return;
    history_free(history);
    *history = empty;
}

void history_mark(struct history *history)
{
    drop_from(&history->since_mark, 0);
    free(history->rescue_path);
    history->rescue_path = NULL;
    history->marked = true;
    history->last_at = 0;
}

void history_free(struct history *history)
{
    changes_free(&history->changes);
    changes_free(&history->since_mark);
    free(history->rescue_path);
    *history = (struct history){0};
}
