#include "job/look.h"

#include "job/account.h"
#include "job/guard.h"

#include <string.h>

enum { READS_BETWEEN_CHECKS = 16 };

enum selector_state {
    SELECTOR_TOLD,
    SELECTOR_KNOWN,  /* not asked: the job has read this copy from another mode, or selected it */
    SELECTOR_UNTOLD, /* this projector never answers for it */
    SELECTOR_SILENT, /* it should have answered, so what lies under it has no known place */
};

/* One selector, as it was found. */
struct sighting {
    const struct setting *selector;
    struct place outer;
    const struct setting *unknown_above; /* so `outer` is not whole */
    enum selector_state state;
    struct value value;
    uint64_t since;
    bool relied_on; /* something under it has been asked for */
};

struct sightings {
    struct look *look;
    struct sighting of[16]; /* more than the catalogue has selectors */
    size_t count;
};

bool look_may_have_slipped(const struct job *job, usec start)
{
    const struct projector *projector = job->projector;
    return loop_now(projector->loop) - start >
           SECONDS(2) + 8 * session_status(projector->session)->round_trip;
}

const struct setting *look_root(const struct setting *setting, const struct identity *identity)
{
    const struct setting *chain[PLACE_DEPTH];
    return place_selectors(setting, identity, chain) ? chain[0]
           : setting_selects(setting, identity)      ? setting
                                                     : NULL;
}

static struct phrase why_unread(const struct projector *projector, const struct setting *setting)
{
    if (setting_support(setting, &projector->identity, ACCESS_READ) == UNSUPPORTED)
        return phrase_of("this model does not have it");
    if (projector_awaits_firmware(projector, setting))
        return phrase_of("it needs firmware %s", projector_awaits_firmware(projector, setting));
    return phrase_of("no answer%s",
                     projector_can_read(projector, setting) ? "" : "; unverified on this model");
}

static struct sighting *sighting_of(struct sightings *all, const struct setting *selector)
{
    for (size_t i = 0; i < all->count; i++)
        if (all->of[i].selector == selector)
            return &all->of[i];
    return NULL;
}

static void rely_on_selectors_of(struct sightings *all, const struct setting *setting)
{
    for (size_t i = 0; i < all->count; i++)
        all->of[i].relied_on |= setting_depends_on(setting, all->of[i].selector);
}

/* Nobody named it, it is unverified, and the selector that it stands under is not answered. */
static bool is_pointless(struct sightings *all, const struct setting *setting)
{
    const struct projector *projector = all->look->job->projector;
    const struct sighting *above =
        sighting_of(all, setting_selector(setting, &projector->identity));
    return all->look->how & HOW_UNNAMED && !projector_can_read(projector, setting) && above &&
           above->state == SELECTOR_UNTOLD && !setting_has(above->selector, TRAIT_INSTALLATION);
}

static enum read_result ask_selector(const struct look *look, const struct setting *selector,
                                     struct value *value)
{
    struct job *job = look->job;
    size_t at = 0;
    while (at + 1 < COUNT_OF(job->untold) && job->untold[at] && job->untold[at] != selector)
        at++;
    if (job->untold[at] && job->untold[at] == selector)
        return READ_ABSENT;
    unsigned how = place_selection(look->request, selector)
                       ? HOW_SURELY
                       : look->how & (HOW_UNNAMED | HOW_RECENT);
    /* A single change comes often, and must not wait each time for what is never told. */
    if (job->kind == JOB_SINGLE && !projector_tells(job->projector, selector))
        how = HOW_RECENT | (setting_has(selector, TRAIT_INSTALLATION) ? HOW_ONCE : HOW_UNNAMED);
    enum read_result result = projector_read(job->projector, selector, how, value, job->error);
    if (result == READ_ABSENT && !projector_tells(job->projector, selector))
        job->untold[at] = selector;
    return result;
}

static enum look_result prove(const struct look *look, const struct place *place, uint64_t since)
{
    struct job *job = look->job;
    const enum proof proof =
        guard_prove(job->projector, place, (struct moment){job->takeovers, since}, job->error);
    return proof == PROOF_HOLDS ? LOOK_DONE : proof == PROOF_MOVED ? LOOK_MOVED : LOOK_LOST;
}

static enum look_result find_selector(struct sightings *all, struct sighting *seen)
{
    const struct look *look = all->look;
    struct job *job = look->job;
    const struct setting *selector = seen->selector;
    const struct account *account = account_find(job, &seen->outer, selector);
    if (look->purpose == LOOK_AT_UNREAD && !seen->unknown_above && account_is_sure(account) &&
        account->intent == INTENT_FINAL && !place_equal(&account->place, &seen->outer) &&
        !place_selection(look->request, selector)) {
        seen->state = SELECTOR_KNOWN;
        seen->value = account->value;
        return LOOK_DONE;
    }
    const enum read_result result =
        is_pointless(all, selector) ? READ_ABSENT : ask_selector(look, selector, &seen->value);
    if (result == READ_LOST || prove(look, &(struct place){0}, 0) == LOOK_LOST)
        return LOOK_LOST;
    if (result == READ_VALUE) {
        rely_on_selectors_of(all, selector);
    } else if (setting_has(selector, TRAIT_INSTALLATION) && job->installation.row) {
        seen->state = SELECTOR_KNOWN;
        seen->value = job->installation;
    } else {
        seen->state = projector_tells(job->projector, selector) ? SELECTOR_SILENT : SELECTOR_UNTOLD;
    }
    return LOOK_DONE;
}

/* Whether a selector is as the request, or else the job's own start, wants it. */
static enum look_result check_selected(struct look *look, const struct sighting *seen,
                                       const struct item *item)
{
    struct job *job = look->job;
    const struct setting *selector = seen->selector;
    const char *text = place_selection(look->request, selector);
    const bool selects_untold = seen->state == SELECTOR_UNTOLD && job->may_move_lens &&
                                setting_has(selector, TRAIT_INSTALLATION);
    if (text && seen->state >= SELECTOR_UNTOLD && !selects_untold) {
        error_set(job->error, STATUS_SILENT, "%s cannot be read: %s", setting_stored_name(selector),
                  why_unread(job->projector, selector).text);
        return LOOK_REFUSED;
    }
    if (look->purpose == LOOK_HERE || seen->unknown_above ||
        (!text && seen->state != SELECTOR_TOLD))
        return LOOK_DONE;
    const struct account *account = account_find(job, &seen->outer, selector);
    look->outer = seen->outer;
    look->wanted = look->found = seen->value;
    if (account && account->home.row && job->kind >= JOB_CHANGING &&
        !(look->purpose == LOOK_AT_FOUND && selector == item->setting) &&
        (job->stage != JOB_LOOKING || account->intent != INTENT_FINAL))
        look->wanted = account->intent == INTENT_TENTATIVE ? account->sent : account->home;
    if (text && !spelling_parse(projector_row(job->projector, selector), &job->projector->identity,
                                text, &look->wanted, job->error))
        return LOOK_REFUSED;
    if (!seen->outer.depth && seen->state == SELECTOR_TOLD)
        account_note(job, &seen->outer, &seen->value);
    return value_equal(&look->wanted, &seen->value) ? LOOK_DONE : LOOK_ELSEWHERE;
}

/* `item` holds the place of `selector` so far. */
static enum look_result sight(struct sightings *all, const struct setting *selector,
                              const struct item *item, struct sighting **seen)
{
    if ((*seen = sighting_of(all, selector)))
        return LOOK_DONE;
    *seen = &all->of[all->count++];
    **seen = (struct sighting){selector, item->place, item->unknown_selector};
    const enum look_result result = find_selector(all, *seen);
    (*seen)->since =
        (*seen)->state == SELECTOR_KNOWN ? UINT64_MAX : all->look->job->projector->changes;
    return result == LOOK_DONE ? check_selected(all->look, *seen, item) : result;
}

static enum look_result locate(struct sightings *all, struct item *item)
{
    const struct identity *identity = &all->look->job->projector->identity;
    const struct setting *chain[PLACE_DEPTH];
    const size_t depth = place_selectors(item->setting, identity, chain);
    *item = (struct item){.setting = item->setting};
    for (size_t i = 0; i < depth; i++) {
        struct sighting *seen;
        const enum look_result result = sight(all, chain[i], item, &seen);
        if (result != LOOK_DONE)
            return result;
        if (seen->state < SELECTOR_UNTOLD)
            place_add_value(&item->place, &seen->value, identity);
        else if (seen->state == SELECTOR_SILENT && !item->unknown_selector)
            item->unknown_selector = chain[i];
        else if (setting_has(chain[i], TRAIT_INSTALLATION))
            item->installation_unknown = true;
    }
    return LOOK_DONE;
}

static enum look_result ask_item(struct sightings *all, struct item *item)
{
    struct job *job = all->look->job;
    struct error obstacle;
    if (setting_is_gamma_table(item->setting) &&
        !place_has_tables(&item->place, &job->projector->identity, &obstacle)) {
        item->why = phrase_of("%.200s", obstacle.text);
        return LOOK_DONE;
    }
    const enum read_result result = is_pointless(all, item->setting)
                                        ? READ_ABSENT
                                        : projector_read(job->projector, item->setting,
                                                         all->look->how, &item->value, job->error);
    if (result == READ_VALUE && value_has_shape(&item->value))
        item->state = ITEM_READ;
    else
        item->why = result == READ_VALUE ? phrase_of("the answer makes no sense")
                                         : why_unread(job->projector, item->setting);
    return result == READ_LOST ? LOOK_LOST : LOOK_DONE;
}

static enum look_result read_item(struct sightings *all, struct item *item)
{
    struct job *job = all->look->job;
    struct sighting *seen;
    enum look_result result = locate(all, item);
    if (result != LOOK_DONE || all->look->purpose == LOOK_FOR_PLACE)
        return result;
    job->progress->work = phrase_of("reading %s%s", place_prefix(&item->place).text,
                                    setting_stored_name(item->setting));
    const struct account *account =
        item->unknown_selector ? NULL : account_find(job, &item->place, item->setting);
    if (setting_selects(item->setting, &job->projector->identity)) {
        result = sight(all, item->setting, item, &seen);
        item->state = seen->state == SELECTOR_TOLD    ? ITEM_READ
                      : seen->state == SELECTOR_KNOWN ? ITEM_KNOWN
                                                      : ITEM_UNREAD;
        item->value = seen->value;
        item->why = why_unread(job->projector, item->setting);
    } else if (all->look->purpose == LOOK_AT_UNREAD && account && account_is_sure(account)) {
        item->state = ITEM_KNOWN;
        item->value = account->value;
    } else {
        result = ask_item(all, item);
    }
    /* What can only be unread needs no proof. */
    if (item->state == ITEM_READ ||
        (item->state == ITEM_UNREAD && projector_can_read(job->projector, item->setting)))
        rely_on_selectors_of(all, item->setting);
    return result;
}

static enum look_result check_again(const struct look *look, const struct sighting *seen)
{
    struct place step = {0};
    if (seen->relied_on && seen->state < SELECTOR_UNTOLD)
        place_add_value(&step, &seen->value, &look->job->projector->identity);
    else if (seen->relied_on && seen->state == SELECTOR_SILENT)
        place_add(&step, seen->selector, "");
    return prove(look, &step, seen->since);
}

/* The root's proofs come often, since it could change and change back. */
static enum look_result read_items(struct sightings *all, const struct setting *root,
                                   struct item *items, size_t count)
{
    struct job *job = all->look->job;
    enum look_result result = LOOK_DONE;
    for (size_t i = 0, proved = 0, reads = 0, redone_to = 0; i < count && result == LOOK_DONE;
         i++) {
        if (look_root(items[i].setting, &job->projector->identity) != root)
            continue;
        const usec start = loop_now(job->projector->loop);
        result = read_item(all, &items[i]);
        if (i >= redone_to)
            progress_step(job->progress);
        if (!root || result != LOOK_DONE)
            continue;
        const bool stalled = !items[i].setting->is_selector && i >= redone_to &&
                             items[i].state == ITEM_READ && look_may_have_slipped(job, start);
        reads += items[i].state == ITEM_READ;
        if (!stalled && reads < READS_BETWEEN_CHECKS)
            continue;
        result = check_again(all->look, &all->of[0]);
        reads = 0;
        if (stalled) {
            redone_to = i + 1;
            i = proved - 1;
        } else {
            proved = i + 1;
        }
    }
    return result;
}

enum look_result look_under(struct look *look, const struct setting *root, struct item *items,
                            size_t count)
{
    struct job *job = look->job;
    struct sightings all = {look};
    enum look_result result = read_items(&all, root, items, count);
    for (size_t i = all.count; i-- && result == LOOK_DONE;)
        result = check_again(look, &all.of[i]);
    if (result == LOOK_DONE)
        result = prove(look, &(struct place){0}, 0);
    if (result != LOOK_DONE || look->purpose == LOOK_HERE)
        return result;
    for (const struct sighting *seen = all.of; seen < all.of + all.count; seen++)
        if (seen->state == SELECTOR_TOLD && !seen->unknown_above)
            account_note(job, &seen->outer, &seen->value);
    for (const struct item *item = items; item < items + count; item++)
        if (item->state == ITEM_READ && !item->unknown_selector &&
            look_root(item->setting, &job->projector->identity) == root)
            account_note(job, &item->place, &item->value);
    return LOOK_DONE;
}
