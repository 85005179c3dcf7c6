#include "calibration/journal.h"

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

void journal_add_to_mark(struct journal *journal, const struct change *change)
{
    if (journal->marked && !change->misplaced)
        changes_merge(&journal->since_mark, change);
}

void journal_add(struct journal *journal, const struct change *change)
{
    struct changes *history = &journal->history;
    journal->unkept = NULL;
    drop_from(history, journal->cursor);
    if (history->count == JOURNAL_LIMIT) {
        struct change oldest = history->items[0];
        memmove(history->items, history->items + 1, (history->count - 1) * sizeof oldest);
        history->items[history->count - 1] = oldest;
        drop_from(history, history->count - 1);
    }
    append(history, *change);
    history->items[history->count - 1].step = journal->step;
    journal->cursor = history->count;
    journal_add_to_mark(journal, change);
}

void journal_extend(struct journal *journal, const char *after)
{
    struct change *last = &journal->history.items[journal->cursor - 1];
    replace_after(last, after);
    journal_add_to_mark(journal, last);
}

void journal_follow(struct journal *journal, unsigned takeovers)
{
    const struct journal empty = {journal->on, journal->step, takeovers};
    if (journal->takeovers == takeovers)
        return;
    journal_free(journal);
    *journal = empty;
}

void journal_mark(struct journal *journal)
{
    drop_from(&journal->since_mark, 0);
    free(journal->rescue_path);
    journal->rescue_path = NULL;
    journal->marked = true;
    journal->last_at = 0;
}

void journal_free(struct journal *journal)
{
    changes_free(&journal->history);
    changes_free(&journal->since_mark);
    free(journal->rescue_path);
    *journal = (struct journal){0};
}
