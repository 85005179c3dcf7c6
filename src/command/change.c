#include "command/change.h"

#include "projector/walk.h"
#include "projector/write.h"

#include <stdlib.h>

/* Changes of one number this close together come from a held key, and are undone as one. */
#define HELD_GAP MS(150)

bool change_is_allowed(struct call *call)
{
    return !call->context->journal.showing_mark ||
           fail_usage(call->error,
                      "the marked state is on show; flip back before changing anything");
}

static bool is_undoable(const struct setting *setting)
{
    return setting_is_saved(setting) || setting_is(setting, "input");
}

/* How things stood before a change. */
struct before {
    struct change change;
    struct value value;
    bool known;
};

static bool look_before(struct call *call, const struct setting *setting, struct before *before)
{
    *before = (struct before){.change.setting = setting};
    if (!call->context->journal.on || !setting || !is_undoable(setting))
        return true;
    if (!change_is_allowed(call))
        return false;
    const struct reading *reading = projector_reading(call->projector, setting);
    if (!projector_can_read(call->projector, setting))
        return true;
    /* A table was read just now by whoever writes it, and takes long to read again. */
    before->value = reading->value;
    before->known = place_in_use(call->projector, setting, &before->change.place, call->error) &&
                    ((setting->type == TYPE_TABLE && reading->certainty == VALUE_CONFIRMED) ||
                     projector_recall(call->projector, setting, &before->value, call->error));
    return before->known || !projector_gave_up(call->projector, call->error);
}

static void note(struct call *call, struct before *before, const struct value *after)
{
    struct journal *journal = &call->context->journal;
    if (!before->known || value_equal(&before->value, after))
        return;
    before->change.before = spelling_of(&before->value, call->identity);
    before->change.after = spelling_of(after, call->identity);
    journal_add(journal, &before->change);
    journal->last_at = loop_now(call->projector->loop);
    free(before->change.before);
    free(before->change.after);
}

static bool is_held(const struct call *call, const struct setting *setting)
{
    const struct journal *journal = &call->context->journal;
    return call->context->full_screen && call->depth == 0 && setting->type == TYPE_NUMBER &&
           journal->cursor && journal->cursor == journal->history.count &&
           journal->history.items[journal->cursor - 1].setting == setting &&
           !journal->showing_mark && loop_now(call->projector->loop) - journal->last_at < HELD_GAP;
}

bool change_value(struct call *call, const struct value *value)
{
    const struct setting *setting = setting_first_row(value->row);
    struct before before = {0};
    bool held = is_held(call, setting);
    if (!held && !look_before(call, setting, &before))
        return false;
    bool written = write_value(call->projector, value, call->error);
    /* What counts is what the projector has now, which may be neither the old nor the new. */
    const struct reading *now = projector_reading(call->projector, setting);
    if (now->certainty != VALUE_CONFIRMED && !(written && now->certainty == VALUE_SENT))
        return written;
    note(call, &before, &now->value);
    if (held) {
        char *after = spelling_of(&now->value, call->identity);
        journal_extend(&call->context->journal, after);
        call->context->journal.last_at = loop_now(call->projector->loop);
        free(after);
    }
    return written;
}

bool change_by_key(struct call *call, const struct key *key)
{
    const char *suffix;
    const struct setting *setting = key_setting(key, &suffix);
    struct before before;
    struct value after;
    struct error ignored;
    if (!look_before(call, setting, &before) || !write_key(call->projector, key, call->error))
        return false;
    if (before.known && projector_read(call->projector, setting, HOW_BRIEFLY, &after, &ignored))
        note(call, &before, &after);
    return true;
}
