/* undo, redo, mark and flip. */
#include "command/change.h"
#include "projector/walk.h"
#include "projector/write.h"

#include <string.h>

static bool is_check(struct call *call)
{
    call->context->journal.on = true; /* from the start of a script that will need it */
    return call_is_check(call, NEEDS_MODEL);
}

/* Goes to the picture mode and bank that a change was made in, so that it cannot land in another.
 */
static bool put(struct call *call, const struct change *change, const char *text)
{
    struct context *context = call->context;
    struct walk walk = {.projector = call->projector};
    bool ok = walk_to(&walk, &change->place, call->error) &&
              write_spelled(call->projector, change->setting, text, call->error);
    if (!walk_home(&walk, ok, call->error))
        return false;
    context->progress =
        phrase_of("%s %s", change->setting->name, change->setting->type == TYPE_TABLE ? "" : text);
    if (context->did && change->setting->type != TYPE_TABLE && !starts_with(text, "raw:"))
        context->did(context->owner, phrase_of("set %s %s", change->setting->name, text).text);
    return true;
}

/* The changes of the next command in one direction. `first` is the nearest to the cursor. */
static size_t span(const struct journal *journal, bool back, const struct change **first)
{
    size_t room = back ? journal->cursor : journal->history.count - journal->cursor, count = 0;
    *first = room ? &journal->history.items[journal->cursor - back] : NULL;
    while (count < room && (back ? *first - count : *first + count)->step == (*first)->step)
        count++;
    return count;
}

static bool travel(struct call *call, bool back)
{
    struct journal *journal = &call->context->journal;
    const struct change *first;
    size_t count = span(journal, back, &first);
    bool tables = false;
    for (size_t i = 0; i < count; i++)
        tables = tables || (back ? first - i : first + i)->setting->type == TYPE_TABLE;
    if (tables)
        call_asks(call, "That writes tables to the projector's EEPROM. Go on?");
    if (is_check(call))
        return true;
    if (!change_is_allowed(call))
        return false;
    if (count == 0)
        return fail(call->error, STATUS_UNEXPECTED, "there is nothing to %s",
                    back ? "undo" : "redo");

    journal->last_at = 0;
    for (size_t i = 0; i < count; i++) {
        struct change change = back ? *(first - i) : first[i];
        if (back) {
            change.before = change.after;
            change.after = (first - i)->before;
        }
        if (!put(call, &change, change.after))
            return false;
        journal->cursor = back ? journal->cursor - 1 : journal->cursor + 1;
        journal_add_to_mark(journal, &change);
    }
    notice(call->context, "%s: %s", back ? "undone" : "redone",
           count == 1 ? call->context->progress.text : phrase_of("%zu changes", count).text);
    return true;
}

bool verb_undo(struct call *call)
{
    return travel(call, true);
}

bool verb_redo(struct call *call)
{
    return travel(call, false);
}

bool verb_mark(struct call *call)
{
    if (is_check(call))
        return true;
    if (!change_is_allowed(call))
        return false;
    journal_mark(&call->context->journal);
    notice(call->context, "marked: flip goes between this state and the changes that follow");
    return true;
}

bool verb_flip(struct call *call)
{
    struct journal *journal = &call->context->journal;
    const struct changes *changes = &journal->since_mark;
    bool back = !journal->showing_mark, tables = false;
    for (size_t i = 0; i < changes->count; i++)
        tables = tables || changes->items[i].setting->type == TYPE_TABLE;
    if (tables)
        call_asks(call, "Each flip writes tables to the projector's EEPROM. Go on?");
    if (is_check(call))
        return true;
    if (!journal->marked)
        return fail(call->error, STATUS_UNEXPECTED, "nothing is marked; use mark first");

    /* Set before the first write: after a failure half-way, the next flip goes to the present. */
    journal->showing_mark = true;
    for (size_t i = 0; i < changes->count; i++) {
        const struct change *change = &changes->items[back ? changes->count - 1 - i : i];
        if (strcmp(change->before, change->after) != 0 &&
            !put(call, change, back ? change->before : change->after))
            return false;
    }
    journal->showing_mark = back;
    notice(call->context, back ? "showing A, the marked state" : "showing B, the present state");
    return true;
}
