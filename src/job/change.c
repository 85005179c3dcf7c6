#include "job/change.h"

#include <stdlib.h>

/* Changes of one number this close together come from a held key, and are undone as one. */
#define HELD_GAP MS(150)

bool change_is_kept(const struct history *history, const struct setting *setting)
{
    return history->on && setting && (setting_is_saved(setting) || setting_is(setting, "input"));
}

/* The selectors are read outermost last, so that the picture mode is the freshest. */
static enum read_result find_place(const struct editing *editing, const struct setting *setting,
                                   unsigned how, struct place *place)
{
    struct projector *projector = editing->projector;
    const struct setting *chain[PLACE_DEPTH];
    struct value values[PLACE_DEPTH] = {0};
    size_t depth = place_selectors(setting, &projector->identity, chain);
    struct error error;
    for (size_t i = depth; i--;) {
        bool told = projector_tells(projector, chain[i]);
        enum read_result result = projector_read(
            projector, chain[i], told ? how : HOW_RECENT | HOW_UNNAMED, &values[i], &error);
        if (result == READ_LOST ||
            (result == READ_ABSENT && told && projector_tells(projector, chain[i]))) {
            *editing->error = error;
            return result;
        }
        if (result == READ_ABSENT)
            values[i].row = NULL;
    }
    *place = (struct place){0};
    for (size_t i = 0; i < depth; i++)
        if (values[i].row)
            place_add_value(place, &values[i], &projector->identity);
    return READ_VALUE;
}

enum read_result change_look(const struct editing *editing, const struct setting *setting,
                             unsigned how, struct before *before)
{
    unsigned recent = editing->polled ? HOW_RECENT : 0;
    *before = (struct before){setting};
    enum read_result result = find_place(editing, setting, recent, &before->place);
    before->since = guard_moment(editing->projector);
    if (result == READ_VALUE)
        result = projector_read(editing->projector, setting, how, &before->value, editing->error);
    before->known = result == READ_VALUE;
    if (!before->known)
        return result;
    /* Only now, since it may have taken these enquiries to connect again. */
    if (guard_prove(editing->projector, &(struct place){0}, before->since, editing->error) ==
        PROOF_HOLDS)
        return READ_VALUE;
    before->known = false;
    return editing->projector->takeovers == before->since.takeovers
               ? READ_LOST
               : change_look(editing, setting, how, before);
}

static bool can_be_undone(const struct editing *editing, const struct setting *setting)
{
    return change_is_kept(editing->history, setting) &&
           projector_can_read(editing->projector, setting);
}

static bool look_for_history(const struct editing *editing, const struct setting *setting,
                             struct before *before)
{
    *before = (struct before){setting};
    return !can_be_undone(editing, setting) ||
           change_look(editing, setting, editing->polled ? HOW_RECENT : HOW_SURELY, before) !=
               READ_LOST;
}

/* Only the history needs the old value, but every write needs its place. */
static bool look_before_write(const struct editing *editing, const struct setting *setting,
                              struct before *before)
{
    if (can_be_undone(editing, setting))
        return look_for_history(editing, setting, before);
    const enum read_result result =
        find_place(editing, setting, editing->polled ? HOW_RECENT : HOW_SURELY, &before->place);
    before->since = guard_moment(editing->projector);
    return result != READ_LOST;
}

static void note(const struct editing *editing, const struct before *before,
                 const struct value *after, bool misplaced)
{
    const struct identity *identity = &editing->projector->identity;
    if (!before->known || !change_is_kept(editing->history, before->setting) ||
        (!misplaced && value_equal(&before->value, after)))
        return;
    history_follow(editing->history, before->since.takeovers);
    struct change change = {before->setting, before->place, spelling_of(&before->value, identity),
                            spelling_of(after, identity), .misplaced = misplaced};
    history_add(editing->history, &change);
    editing->history->last_at = loop_now(editing->projector->loop);
    free(change.before);
    free(change.after);
}

/* The change that a held key carries on, or NULL. */
static const struct change *held_change(const struct editing *editing,
                                        const struct setting *setting)
{
    const struct history *history = editing->history;
    const struct change *last =
        history->cursor ? &history->changes.items[history->cursor - 1] : NULL;
    return editing->polled && setting->type == TYPE_NUMBER && last &&
                   history->cursor == history->changes.count && last->setting == setting &&
                   !last->misplaced &&
                   loop_now(editing->projector->loop) - history->last_at < HELD_GAP
               ? last
               : NULL;
}

/* False, with an error that says where `value` may be, unless the place is proved again. */
static bool is_still_in_place(const struct editing *editing, const struct before *before,
                              const struct value *value)
{
    const struct identity *identity = &editing->projector->identity;
    const struct setting *also_set = setting_also_set(before->setting, identity);
    struct phrase what = phrase_of("%s %s", value->row->name, value_text(value, identity).text);
    struct place now;
    enum proof proof =
        guard_prove(editing->projector, &before->place, before->since, editing->error);
    if (proof == PROOF_HOLDS)
        return true;
    if (proof == PROOF_LOST || find_place(editing, before->setting, HOW_SURELY, &now) != READ_VALUE)
        error_prefix(editing->error,
                     "%s was sent, but its place could not be read again: ", what.text);
    else if (place_equal(&now, &before->place))
        error_append(editing->error, " as %s was sent, so the value may be elsewhere", what.text);
    else if (place_same_store(&now, &before->place))
        return true;
    else
        error_set(editing->error, STATUS_UNEXPECTED,
                  "the projector went from %s to %s as %s was sent, so the value may be in either",
                  place_text(&before->place).text, place_text(&now).text, what.text);
    if (also_set)
        error_append(editing->error, "; it also sets %s", also_set->name);
    return false;
}

/* Sends a value for as long as the place stays the same. */
static enum write_result send_in_place(const struct editing *editing, const struct before *before,
                                       const struct value *value, bool *misplaced)
{
    struct projector *projector = editing->projector;
    usec since = loop_now(projector->loop);
    for (unsigned sendings = 1;; sendings++) {
        bool sent;
        enum write_result result = write_attempt(projector, value, &sent, editing->error);
        /* A value that was not read back has a newer one behind it, whose proof covers both. */
        bool provable =
            result == WRITE_CONFIRMED || result == WRITE_REFUSED || result == WRITE_MISSED;
        *misplaced = sent && before->place.depth &&
                     (provable ? !is_still_in_place(editing, before, value) : result != WRITE_SENT);
        if (*misplaced && provable)
            return WRITE_REFUSED;
        if (result == WRITE_MISSED && write_may_repeat(projector, value, sendings, since))
            continue;
        if (result == WRITE_MISSED && sendings > 1)
            error_append(editing->error, " (sent %u times)", sendings);
        return result;
    }
}

enum write_result change_value(const struct editing *editing, const struct value *value,
                               const struct before *basis)
{
    struct projector *projector = editing->projector;
    const struct setting *setting = value->row->first;
    const struct change *held = basis ? NULL : held_change(editing, setting);
    struct before before = {setting}, also;
    struct value also_after;
    struct error ignored;
    bool misplaced;
    if (basis)
        before = *basis;
    else if (held)
        before = (struct before){setting, held->place, .since = guard_moment(projector)};
    else if (!look_before_write(editing, setting, &before))
        return WRITE_LOST;
    if (!held && !before.known && !before.place.depth)
        return send_in_place(editing, &before, value, &misplaced);
    if (!look_for_history(editing, setting_also_set(setting, &projector->identity), &also))
        return WRITE_LOST;

    enum write_result result = send_in_place(editing, &before, value, &misplaced);
    /* What counts is what the projector has now, which may be neither the old nor the new. */
    const struct reading now = *projector_reading(projector, setting);
    if (misplaced) {
        if (held)
            before = (struct before){setting, held->place, *value, true, before.since};
        note(editing, &before, value, true);
        note(editing, &also, &also.value, true);
    } else if (now.certainty == VALUE_CONFIRMED ||
               (write_succeeded(result) && now.certainty == VALUE_SENT)) {
        note(editing, &before, &now.value, false);
        if (held) {
            char *after = spelling_of(&now.value, &projector->identity);
            history_extend(editing->history, after);
            editing->history->last_at = loop_now(projector->loop);
            free(after);
        }
        if (also.known && projector_read(projector, also.setting, HOW_SURELY, &also_after,
                                         &ignored) == READ_VALUE)
            note(editing, &also, &also_after, false);
    }
    return result;
}

bool change_by_key(const struct editing *editing, const struct key *key)
{
    const char *suffix;
    struct before before;
    struct value after;
    struct error ignored;
    if (!look_for_history(editing, key_setting(key, &suffix), &before) ||
        !write_key(editing->projector, key, editing->error))
        return false;
    if (!before.known && (ends_with(key->name, "-plus") || ends_with(key->name, "-minus")))
        editing->history->unkept = key;
    /* The key was acked, which is all that was asked. The rest is for undo. */
    const struct editing quietly = {editing->projector, editing->history, editing->polled,
                                    &ignored};
    if (before.known && projector_read(editing->projector, before.setting, HOW_SURELY, &after,
                                       &ignored) == READ_VALUE)
        note(editing, &before, &after,
             before.place.depth && !is_still_in_place(&quietly, &before, &after));
    return true;
}
