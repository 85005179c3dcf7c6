/* Writing at a place, and finding out where a write went if the place moved meanwhile. */
#include "job/account.h"

enum { SENDINGS = 6, SLOW_SENDINGS = 4 };

static struct phrase described(const struct job *job, const struct value *value)
{
    if (value->row->type == TYPE_TABLE)
        return phrase_of("%s", value->row->name);
    return phrase_of("%s %s", value->row->name, value_text(value, &job->projector->identity).text);
}

static enum place_result refresh(struct job *job, const struct place *place,
                                 const struct setting *setting, struct account **account)
{
    struct item item = {setting};
    enum place_result result = place_read_one(job, place, &item, HOW_SURELY);
    *account = result == PLACE_DONE ? account_find(job, &item.place, setting) : NULL;
    return result;
}

static void note_sending(struct account *account, const struct value *value,
                         enum account_state state, enum intent intent)
{
    account->sent = *value;
    account->state = state;
    account->intent = account->intent == INTENT_STUCK ? intent : GREATER(account->intent, intent);
}

/* Writing another setting changes this one too, to a value that only the projector knows. */
static void note_side_effect(struct account *account, enum intent intent)
{
    note_sending(account, &account->value, ACCOUNT_UNREAD, intent);
}

static void report_stray(struct job *job, const struct account *account, const char *where)
{
    const struct setting *also_set = setting_also_set(account->sent.row, &job->projector->identity);
    job->strays++;
    job_warn(job,
             "the place changed during a write: %s was meant for %s and may have gone to "
             "%s, whose own value is not known%s%s",
             described(job, &account->sent).text, place_text(&account->place).text, where,
             also_set ? "; it also sets " : "", also_set ? also_set->name : "");
}

/* `there` is the copy that was in use after the write, and holds what was sent. */
static enum place_result mend(struct job *job, struct account *account, const struct item *there)
{
    struct account *hit = account_find(job, &there->place, account->setting);
    const struct setting *also_set = setting_also_set(account->sent.row, &job->projector->identity);
    struct account *also_hit = also_set ? account_find(job, &there->place, also_set) : NULL;
    if (account_is_sure(hit) && (!also_set || account_is_sure(also_hit))) {
        if (also_hit)
            note_side_effect(also_hit, INTENT_VISIT);
        if (value_equal(&hit->value, &account->sent))
            return PLACE_DONE;
        job_warn(job,
                 "the place changed during a write: %s went to %s, and is being put back there",
                 described(job, &account->sent).text, place_text(&there->place).text);
        hit->value = account->sent;
        note_sending(hit, &account->sent, ACCOUNT_PROVED, INTENT_VISIT);
        return account_return(job, hit) == PLACE_LOST ? PLACE_LOST : PLACE_DONE;
    }
    /* It was sent once, so if it is where it belongs, the other is only alike. */
    struct account *home;
    enum place_result result = refresh(job, &account->place, account->setting, &home);
    if (!home || !value_equal(&home->value, &account->sent))
        report_stray(job, account, place_text(&there->place).text);
    return result;
}

enum place_result account_resolve(struct job *job, struct account *account)
{
    struct item there = {account->setting};
    enum place_result result = place_peek(job, &there);
    if (result == PLACE_LOST)
        return result;
    bool acked = account->state == ACCOUNT_ACKED;
    account->state = ACCOUNT_UNREAD;
    if (result == PLACE_REFUSED) {
        if (there.unknown_selector)
            report_stray(job, account, "another place");
    } else if (place_same_store(&there.place, &account->place)) {
        account_note(job, &account->place, &there.value);
        if (acked && account->place.depth && !value_equal(&there.value, &account->sent))
            report_stray(job, account, "another place");
    } else if (value_equal(&there.value, &account->sent)) {
        return mend(job, account, &there);
    }
    return PLACE_DONE;
}

enum place_result account_return(struct job *job, struct account *account)
{
    const struct value home = account->home;
    const enum intent before = account->intent;
    account->intent = INTENT_RETURN;
    enum place_result result = place_write(job, &account->place, &home, INTENT_VISIT);
    account->intent = result == PLACE_DONE      ? INTENT_FINAL
                      : result == PLACE_REFUSED ? INTENT_STUCK
                                                : before;
    return result;
}

/* Banks are put back before their picture mode is left, so that little is ever out of place. */
static enum place_result leave(struct job *job, const struct account *selector)
{
    struct place here = selector->place;
    place_add_value(&here, &selector->value, &job->projector->identity);
    for (size_t depth = PLACE_DEPTH; depth >= here.depth; depth--)
        for (struct account *inner = job->accounts; inner; inner = inner->next)
            if (inner->intent == INTENT_VISIT && inner->place.depth == depth &&
                place_shared(&inner->place, &here) == here.depth &&
                account_return(job, inner) == PLACE_LOST)
                return PLACE_LOST;
    return PLACE_DONE;
}

/* Sends once. The account is sure again only if nothing casts doubt on where the value went. */
static enum write_result send_and_prove(struct job *job, struct account *account,
                                        const struct value *value, enum intent intent)
{
    struct projector *projector = job->projector;
    const struct place *place = &account->place;
    const uint64_t since = projector->changes;
    usec start = loop_now(projector->loop);
    bool sent;
    job->proved_until = 0;
    enum write_result result = write_attempt(projector, value, &sent, job->error);
    if (result == WRITE_UNCHECKED)
        result = WRITE_LOST;
    if (!sent)
        return result;
    bool acked = result == WRITE_CONFIRMED || result == WRITE_SENT || result == WRITE_REFUSED;
    note_sending(account, value, acked ? ACCOUNT_ACKED : ACCOUNT_UNACKED, intent);
    const struct reading now = *projector_reading(projector, value->row);
    const struct error trouble = *job->error;
    enum place_result proof = result == WRITE_LOST ? PLACE_LOST : place_prove(job, place, since);
    if (proof == PLACE_LOST)
        return WRITE_LOST;
    *job->error = trouble;
    if (proof == PLACE_REFUSED ||
        (place->depth && place_may_have_slipped(job, start + value->row->slow)))
        return WRITE_MISSED;
    place_note_proved(job, place);
    account->state = ACCOUNT_UNREAD;
    if (now.certainty == VALUE_CONFIRMED) {
        account_note(job, place, &now.value);
        if (result == WRITE_REFUSED && !account_record(job, account, &now.value))
            return WRITE_LOST;
    }
    if (result == WRITE_SENT)
        error_set(job->error, STATUS_SILENT, "it was acked, but could not be read back");
    return result == WRITE_SENT ? WRITE_REFUSED : result;
}

static enum place_result prepare(struct job *job, struct account *account,
                                 const struct value *value, enum intent intent)
{
    if (intent != INTENT_VISIT && !account_back_up(job, account))
        return PLACE_LOST;
    if (account->setting->is_selector && leave(job, account) == PLACE_LOST)
        return PLACE_LOST;
    return account_record(job, account, value) ? place_enter(job, &account->place) : PLACE_LOST;
}

static enum place_result write_alone(struct job *job, const struct place *place,
                                     const struct value *value, enum intent intent)
{
    const struct setting *setting = value->row->first;
    struct account *account = account_find(job, place, setting);
    struct error missed = {STATUS_UNEXPECTED, "the place changed each time that it was written"};
    enum place_result result;
    for (unsigned sendings = 0;; sendings++) {
        if (account_is_in_doubt(account) && (result = account_resolve(job, account)) != PLACE_DONE)
            return result;
        /* The projector changes selectors by itself, so what was known of one is worth little. */
        if ((!account_is_sure(account) || setting->is_selector) &&
            (result = refresh(job, place, setting, &account)) != PLACE_DONE)
            return result;
        if (value_equal(&account->value, value))
            break;
        if (sendings == (setting->slow ? SLOW_SENDINGS : SENDINGS)) {
            *job->error = missed;
            return PLACE_REFUSED;
        }
        if (account->intent != INTENT_RETURN)
            account->place = *place; /* a shared bank has many ways to it */
        if ((result = prepare(job, account, value, intent)) != PLACE_DONE)
            return result;
        enum write_result written = send_and_prove(job, account, value, intent);
        if (written == WRITE_CONFIRMED)
            break;
        /* A mode that reads back as another may have been taken, and left again for a new signal.
         */
        bool overtaken =
            written == WRITE_REFUSED && !sendings && setting_is(setting, "picture-mode");
        if (written != WRITE_MISSED && !overtaken)
            return written == WRITE_LOST ? PLACE_LOST : PLACE_REFUSED;
        if (!account_is_in_doubt(account))
            missed = *job->error;
    }
    if (intent == INTENT_FINAL) {
        if (!value_equal(&account->value, &account->home) && !account_back_up(job, account))
            return PLACE_LOST;
        account_keep(job, account);
    } else if (account->intent != INTENT_RETURN) {
        account->intent = value_equal(&account->value, &account->home) ? INTENT_FINAL
                          : account->intent == INTENT_TENTATIVE        ? INTENT_TENTATIVE
                                                                       : intent;
    }
    return PLACE_DONE;
}

enum place_result place_write(struct job *job, const struct place *place, const struct value *value,
                              enum intent intent)
{
    const struct place at = *place; /* it may be an account's own, which changes */
    const struct setting *also_set = setting_also_set(value->row, &job->projector->identity);
    const struct account *own = account_find(job, &at, value->row->first);
    struct account *other = NULL;
    if (account_is_sure(own) && value_equal(&own->value, value))
        also_set = NULL;
    if (also_set && (refresh(job, &at, also_set, &other) == PLACE_LOST ||
                     (other && !(account_back_up(job, other) && account_record(job, other, NULL)))))
        return PLACE_LOST;
    if (!other)
        return write_alone(job, &at, value, intent);

    /* The other setting is accounted for as if it were written too. */
    note_side_effect(other, intent);
    enum place_result result = write_alone(job, &at, value, intent);
    const struct error error = *job->error;
    if (result == PLACE_LOST || refresh(job, &at, also_set, &other) == PLACE_LOST ||
        (other && !account_record(job, other, &other->value)))
        return PLACE_LOST;
    if (other && intent == INTENT_FINAL)
        account_keep(job, other);
    *job->error = error;
    return result;
}
