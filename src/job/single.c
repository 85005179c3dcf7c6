#include "job/single.h"

#include "job/account.h"
#include "job/guard.h"
#include "projector/unit.h"

#include <stdlib.h>

/* Changes of one number this close together come from a held key, and are undone as one. */
#define HELD_GAP MS(150)

bool single_is_kept(const struct history *history, const struct setting *setting)
{
    return history->on && setting && (setting_is_saved(setting) || setting_is(setting, "input"));
}

static bool can_be_undone(const struct job *job, const struct setting *setting)
{
    return single_is_kept(job->history, setting) && projector_can_read(job->projector, setting);
}

enum read_result single_look(struct job *job, struct item *item, unsigned how)
{
    struct projector *projector = job->projector;
    enum read_result result = READ_LOST;
    /* It may take these very enquiries to connect again, and to find another projector there. */
    do {
        job->takeovers = projector->takeovers;
        if (place_find(job, item, how & HOW_RECENT) == PLACE_DONE)
            result = projector_read(projector, item->setting, how, &item->value, job->error);
        if (result == READ_VALUE && job->history->on && !unit_recognise(projector, job->error))
            result = READ_LOST;
    } while (job->takeovers != projector->takeovers);
    history_follow(job->history, job->takeovers);
    if (result == READ_VALUE && !item->unknown_selector && can_be_undone(job, item->setting))
        account_note(job, &item->place, &item->value);
    return result;
}

/* The change that a held key carries on, or NULL. */
static const struct change *held_change(const struct job *job, const struct setting *setting)
{
    const struct history *history = job->history;
    const struct change *last =
        history->cursor ? &history->changes.items[history->cursor - 1] : NULL;
    return setting->type == TYPE_NUMBER && last && history->cursor == history->changes.count &&
                   last->setting == setting && !last->misplaced &&
                   loop_now(job->projector->loop) - history->last_at < HELD_GAP
               ? last
               : NULL;
}

/* Nobody knows where these went, so undo passes over them and says so. */
static void note_misplaced(struct job *job, const struct place *place, const struct value *value)
{
    const struct setting *both[] = {value->row->first,
                                    setting_also_set(value->row, &job->projector->identity)};
    const struct error cause = *job->error;
    struct item now = {both[0]};
    for (size_t i = COUNT_OF(both); i--;)
        if (single_is_kept(job->history, both[i]))
            history_add(job->history, &(struct change){both[i], *place, (char[]){""}, (char[]){""},
                                                       .misplaced = true});
    const struct phrase what =
        phrase_of("%s %s", value->row->name, value_shown(job, value, "").text);
    if (cause.status == STATUS_UNEXPECTED && place_find(job, &now, HOW_SURELY) == PLACE_DONE &&
        !now.unknown_selector && !place_equal(&now.place, place))
        error_set(job->error, STATUS_UNEXPECTED,
                  "the projector went from %s to %s as %s was sent, so the value may be in either",
                  place_text(place).text, place_text(&now.place).text, what.text);
    else
        error_set(job->error, cause.status, "%s was sent, and may not be in %s: %s", what.text,
                  place_text(place).text, cause.text);
    if (both[1])
        error_append(job->error, "; it also sets %s", both[1]->name);
}

bool single_write(struct job *job, const struct value *value, const struct item *basis,
                  unsigned how)
{
    struct item item = basis ? *basis : (struct item){value->row->first};
    const struct change *held = !basis && how & HOW_RECENT ? held_change(job, item.setting) : NULL;
    if (held)
        item.place = held->place;
    else if (!basis &&
             (can_be_undone(job, item.setting) ? single_look(job, &item, how) == READ_LOST
                                               : place_find(job, &item, how) != PLACE_DONE))
        return false;
    if (item.unknown_selector) /* as with no signal; it then goes unproved */
        item.place.depth = 0;
    place_note_proved(job, &item.place);
    const enum place_result result = place_write(job, &item.place, value, INTENT_FINAL);
    struct account *account = account_find(job, &item.place, item.setting);
    job->history->last_at = loop_now(job->projector->loop);
    if (account_is_in_doubt(account)) {
        note_misplaced(job, &item.place, value);
    } else if (account_is_sure(account) && held) {
        char *after = spelling_of(&account->value, &job->projector->identity);
        history_extend(job->history, after);
        free(after);
    } else if (account_is_sure(account)) { /* it may be neither the old value nor the new */
        account_keep(job, account);
    }
    return result == PLACE_DONE;
}

bool single_press(struct job *job, const struct key *key, unsigned how)
{
    struct projector *projector = job->projector;
    const char *suffix;
    struct item item = {key_setting(key, &suffix)};
    struct error ignored;
    if (can_be_undone(job, item.setting) && single_look(job, &item, how) == READ_LOST)
        return false;
    const struct moment since = guard_moment(projector);
    if (!write_key(projector, key, job->error))
        return false;
    /* The key was acked, which is all that was asked. The rest is for undo. */
    if (!account_find(job, &item.place, item.setting)) {
        if (ends_with(key->name, "-plus") || ends_with(key->name, "-minus"))
            job->history->unkept = key;
    } else if (projector_read(projector, item.setting, HOW_SURELY, &item.value, &ignored) ==
               READ_VALUE) {
        if (guard_prove(projector, &item.place, since, &ignored) == PROOF_HOLDS)
            account_keep(job, account_note(job, &item.place, &item.value));
        else
            note_misplaced(job, &item.place, &item.value);
    }
    return true;
}
