/* Reading and writing at a place. They are one file because each needs the other: a write reads its
 * place, and a read writes the selectors that lead there. */
#include "job/access.h"

#include "job/account.h"
#include "job/guard.h"
#include "job/look.h"

#include <stdlib.h>

/* A proof is as good as new for this long, if nothing was sent since. */
#define PROOF_LIFE MS(20)

enum { MOVES = 12, SELECTIONS = 40, SENDINGS = 6, SLOW_SENDINGS = 4 };

static struct phrase described(const struct job *job, const struct value *value)
{
    if (value->row->type == TYPE_TABLE)
        return phrase_of("%s", value->row->name);
    return phrase_of("%s %s", value->row->name, value_text(value, &job->projector->identity).text);
}

/* Nothing can prove it, so it counts as in use for the rest of this job, and no longer. */
static enum place_result select_untold_installation(struct job *job, const struct value *mode)
{
    bool sent;
    const enum write_result result = write_attempt(job->projector, mode, &sent, job->error);
    job->proved_until = 0;
    job->installation = write_succeeded(result) ? *mode : (struct value){0};
    return job->installation.row ? PLACE_DONE : result == WRITE_LOST ? PLACE_LOST : PLACE_REFUSED;
}

static enum place_result select_wanted(const struct look *look)
{
    struct job *job = look->job;
    const struct setting *selector = look->wanted.row->first;
    const struct phrase its = value_text(&look->wanted, &job->projector->identity),
                        now = look->found.row ? value_shown(job, &look->found, "")
                                              : phrase_of("none");
    if (setting_has(selector, TRAIT_INSTALLATION) && !job->may_move_lens)
        error_set(job->error, STATUS_UNEXPECTED, LEFT_IN_INSTALLATION, its.text, now.text,
                  its.text);
    else if (job->kind < JOB_CHANGING)
        error_set(job->error, STATUS_UNEXPECTED, "%s changed from %s to %s", selector->name,
                  its.text, now.text);
    else
        return projector_tells(job->projector, selector)
                   ? place_write(job, &look->outer, &look->wanted, INTENT_VISIT)
                   : select_untold_installation(job, &look->wanted);
    return PLACE_REFUSED;
}

static enum place_result read_under(struct look look, const struct setting *root,
                                    struct item *items, size_t count)
{
    struct job *job = look.job;
    for (unsigned moves = 0, selections = 0; moves < MOVES && selections < SELECTIONS;) {
        const size_t done = job->progress->done;
        const enum look_result result = look_under(&look, root, items, count);
        if (result < LOOK_MOVED)
            return result == LOOK_DONE   ? PLACE_DONE
                   : result == LOOK_LOST ? PLACE_LOST
                                         : PLACE_REFUSED;
        progress_plan(job->progress, job->progress->done - done, loop_now(job->projector->loop));
        const enum place_result selected = result == LOOK_MOVED ? PLACE_DONE : select_wanted(&look);
        if (selected != PLACE_DONE)
            return selected;
        /* What the job has read before may be the very cause. */
        if (++*(result == LOOK_MOVED ? &moves : &selections) && moves == 2 &&
            look.purpose == LOOK_AT_UNREAD)
            look.purpose = LOOK_AT_ALL;
    }
    error_set(
        job->error, STATUS_UNEXPECTED,
        "a picture mode, installation mode or bank keeps changing; is another controller at work?");
    return PLACE_LOST;
}

static enum place_result read_all(struct look look, struct item *items, size_t count)
{
    struct job *job = look.job;
    const struct setting *roots[COUNT_OF(job->untold)];
    size_t root_count = 0;
    enum place_result result = PLACE_DONE;
    for (size_t i = 0; i < count && result == PLACE_DONE; i++) {
        size_t at = 0;
        roots[root_count] = look_root(items[i].setting, &job->projector->identity);
        while (roots[at] != roots[root_count])
            at++;
        if (at == root_count)
            result = read_under(look, roots[root_count++], items, count);
    }
    if (result == PLACE_DONE && job->stage == JOB_LOOKING)
        job->stage = JOB_WORKING;
    return result;
}

enum place_result place_read(struct job *job, const struct place *request, struct item *items,
                             size_t count, unsigned how)
{
    return read_all((struct look){job, request, LOOK_AT_UNREAD, how}, items, count);
}

enum place_result place_read_afresh(struct job *job, const struct place *request,
                                    struct item *items, size_t count)
{
    return read_all((struct look){job, request, LOOK_AT_FOUND}, items, count);
}

/* It is no step of the job's progress. */
static enum place_result read_alone(struct look look, struct item *item)
{
    struct job *job = look.job;
    const struct progress before = *job->progress;
    const enum place_result result = read_all(look, item, 1);
    job->progress->work = before.work;
    job->progress->done = before.done;
    job->progress->total = before.total;
    if (result != PLACE_DONE || look.purpose == LOOK_FOR_PLACE ||
        (item->state != ITEM_UNREAD && !item->unknown_selector))
        return result;
    if (item->state == ITEM_UNREAD)
        error_set(job->error, STATUS_SILENT, "%s cannot be read: %s", item->setting->name,
                  item->why.text);
    else
        error_set(job->error, STATUS_SILENT, "%s cannot be read, so it is not known where %s is",
                  item->unknown_selector->name, item->setting->name);
    return PLACE_REFUSED;
}

void place_note_proved(struct job *job, const struct place *place)
{
    job->proved = *place;
    job->proved_until = loop_now(job->projector->loop) + PROOF_LIFE;
}

enum place_result place_read_one(struct job *job, const struct place *request, struct item *item,
                                 unsigned how)
{
    const enum place_result result =
        read_alone((struct look){job, request, LOOK_AT_FOUND, how}, item);
    if (result == PLACE_DONE)
        place_note_proved(job, &item->place);
    return result;
}

enum place_result place_find(struct job *job, struct item *item, unsigned how)
{
    return read_alone((struct look){job, &(struct place){0}, LOOK_FOR_PLACE, how}, item);
}

/* Selects the account's place, and proves it. */
static enum place_result enter(struct job *job, const struct account *account)
{
    const struct place place = account->place;
    return loop_now(job->projector->loop) < job->proved_until && place_equal(&job->proved, &place)
               ? PLACE_DONE
               : read_alone((struct look){job, &place, LOOK_FOR_PLACE},
                            &(struct item){account->setting});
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
        return place_return(job, hit) == PLACE_LOST ? PLACE_LOST : PLACE_DONE;
    }
    /* It was sent once, so if it is where it belongs, the other is only alike. */
    struct account *home;
    enum place_result result = refresh(job, &account->place, account->setting, &home);
    if (!home || !value_equal(&home->value, &account->sent))
        report_stray(job, account, place_text(&there->place).text);
    return result;
}

enum place_result place_resolve(struct job *job, struct account *account)
{
    struct item there = {account->setting};
    enum place_result result =
        read_alone((struct look){job, &(struct place){0}, LOOK_HERE}, &there);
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

enum place_result place_return(struct job *job, struct account *account)
{
    const struct value home = account->home, left = account->value;
    const struct place place = account->place;
    const enum intent before = account->intent;
    enum place_result result = PLACE_DONE;
    /* A selector has to go home whoever has moved it, since the job itself keeps doing so. */
    const bool compares = account_is_sure(account) && !account->setting->is_selector;
    account->intent = INTENT_RETURN;
    if (compares)
        result = refresh(job, &place, account->setting, &(struct account *){0});
    if (result == PLACE_DONE && compares && !value_equal(&account->value, &left) &&
        !value_equal(&account->value, &home))
        account_leave_alone(job, account, &account->value, value_shown(job, &home, "").text);
    else if (result == PLACE_DONE)
        result = place_write(job, &place, &home, INTENT_VISIT);
    if (result == PLACE_DONE)
        account->home = account->value;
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
                place_return(job, inner) == PLACE_LOST)
                return PLACE_LOST;
    return PLACE_DONE;
}

/* Sends once. The account is sure again only if nothing casts doubt on where the value went. */
static enum write_result send_and_prove(struct job *job, struct account *account,
                                        const struct value *value, enum intent intent)
{
    struct projector *projector = job->projector;
    const struct place *place = &account->place;
    const struct moment since = {job->takeovers, projector->changes};
    const usec start = loop_now(projector->loop);
    bool sent;
    job->proved_until = 0;
    const enum write_result result = write_attempt(projector, value, &sent, job->error);
    if (!sent)
        return result;
    const bool acked = result == WRITE_CONFIRMED || result == WRITE_SENT || result == WRITE_REFUSED;
    note_sending(account, value, acked ? ACCOUNT_ACKED : ACCOUNT_UNACKED, intent);
    /* A single change may be of what is never told, or have a newer one behind it whose proof
     * covers both. */
    if (job->kind == JOB_SINGLE && (result == WRITE_SENT || !place->depth))
        account->state = ACCOUNT_UNREAD;
    if (result == WRITE_LOST || result == WRITE_UNCHECKED)
        return result == WRITE_UNCHECKED && !account_is_in_doubt(account) ? result : WRITE_LOST;
    const struct reading now = *projector_reading(projector, value->row);
    struct error trouble;
    const enum proof proof =
        account_is_in_doubt(account) ? guard_prove(projector, place, since, &trouble) : PROOF_HOLDS;
    if (proof != PROOF_HOLDS)
        *job->error = trouble;
    if (proof != PROOF_HOLDS || (job->kind != JOB_SINGLE && place->depth &&
                                 look_may_have_slipped(job, start + value->row->slow)))
        return proof == PROOF_LOST ? WRITE_LOST : WRITE_MISSED;
    place_note_proved(job, place);
    account->state = ACCOUNT_UNREAD;
    if (now.certainty == VALUE_CONFIRMED || (result == WRITE_SENT && job->kind == JOB_SINGLE)) {
        account_note(job, place, result == WRITE_SENT ? value : &now.value);
        if (result == WRITE_REFUSED && !account_record(job, account, &now.value))
            return WRITE_LOST;
    }
    if (result != WRITE_SENT || job->kind == JOB_SINGLE)
        return result;
    error_set(job->error, STATUS_SILENT, "it was acked, but could not be read back");
    return WRITE_REFUSED;
}

static enum place_result prepare(struct job *job, struct account *account,
                                 const struct value *value, enum intent intent)
{
    if (intent != INTENT_VISIT && !account_back_up(job, account))
        return PLACE_LOST;
    if (account->setting->is_selector && account->value.row && leave(job, account) == PLACE_LOST)
        return PLACE_LOST;
    return account_record(job, account, value) ? enter(job, account) : PLACE_LOST;
}

/* Makes sure of what the copy holds before a write. A single change has looked, or need not. */
static enum place_result catch_up(struct job *job, const struct place *place,
                                  struct account *account)
{
    if (job->kind == JOB_SINGLE)
        return account_is_in_doubt(account) ? PLACE_REFUSED : PLACE_DONE;
    const enum place_result result =
        account_is_in_doubt(account) ? place_resolve(job, account) : PLACE_DONE;
    /* The projector changes selectors by itself, so what was known of one is worth little. */
    return result == PLACE_DONE && (!account_is_sure(account) || account->setting->is_selector)
               ? refresh(job, place, account->setting, &(struct account *){0})
               : result;
}

static bool may_send_again(const struct job *job, const struct value *value, unsigned sendings,
                           usec since)
{
    return job->kind == JOB_SINGLE ? write_may_repeat(job->projector, value, sendings, since)
                                   : sendings < (value->row->slow ? SLOW_SENDINGS : SENDINGS);
}

static enum place_result send_until_there(struct job *job, const struct place *place,
                                          struct account *account, const struct value *value,
                                          enum intent intent)
{
    const usec since = loop_now(job->projector->loop);
    struct error missed = {STATUS_UNEXPECTED, "the place changed each time that it was written"};
    for (unsigned sendings = 0;; sendings++) {
        enum place_result result = catch_up(job, place, account);
        if (result != PLACE_DONE || (job->kind != JOB_SINGLE && account_holds(account, value)))
            return result;
        if (sendings && !may_send_again(job, value, sendings, since)) {
            *job->error = missed;
            if (sendings > 1)
                error_append(job->error, " (sent %u times)", sendings);
            return PLACE_REFUSED;
        }
        if (account->intent != INTENT_RETURN)
            account->place = *place; /* a shared bank has many ways to it */
        if ((result = prepare(job, account, value, intent)) != PLACE_DONE)
            return result;
        const enum write_result written = send_and_prove(job, account, value, intent);
        if (written == WRITE_UNCHECKED)
            job_warn(job, "%s", job->error->text);
        if (write_succeeded(written))
            return PLACE_DONE;
        /* A mode that reads back as another may have been taken, and left for a new signal. */
        const bool overtaken = written == WRITE_REFUSED && !sendings && job->kind != JOB_SINGLE &&
                               setting_is(account->setting, "picture-mode");
        if (written != WRITE_MISSED && !overtaken)
            return written == WRITE_LOST ? PLACE_LOST : PLACE_REFUSED;
        if (!account_is_in_doubt(account))
            missed = *job->error;
    }
}

static enum place_result write_alone(struct job *job, const struct place *place,
                                     const struct value *value, enum intent intent)
{
    struct account *account = account_of(job, place, value->row->first);
    const enum place_result result = send_until_there(job, place, account, value, intent);
    if (result != PLACE_DONE || !account_is_sure(account))
        return result;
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
    if (job->kind == JOB_SINGLE ? !own : account_holds(own, value))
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
